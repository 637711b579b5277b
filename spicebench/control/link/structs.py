"""Turns a plan into the structures of native/plan.h, and those back into a recording."""

import math
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from spicebench.control.link.plan import MOST_EDGES, Plan, Recording
from spicebench.waveforms.record import Array

WHOLE_RUN_ROWS = 60_000
"""A run of fewer points is kept whole."""
COURSE_SLOTS = 20_000
SIMULTANEOUS = 1e-4
"""Instants closer than this share of the longest step are one. ngspice merges breakpoints at half of it."""


class NativePlan:
    """A `struct plan`, with everything that it points to kept alive."""

    def __init__(self, plan: Plan, ffi: Any, link: Any) -> None:
        self._ffi, self._given, self._held = ffi, plan, list[Any]()
        self.plan = ffi.new("struct plan *")
        for name in ("duration", "period", "max_step", "sample_time", "carrier_period", "dead_time", "delay"):
            setattr(self.plan, name, getattr(plan, name))
        self.plan.tolerance = SIMULTANEOUS * plan.max_step
        self.plan.resumption = getattr(link, plan.resumption)
        self._describe_signals(plan)
        self._describe_controller(plan)
        self._describe_gates(plan, link)
        self.plan.keep_from = (plan.periods - plan.kept_periods) * plan.period
        self.plan.row_limit, self.plan.slot_count = WHOLE_RUN_ROWS, COURSE_SLOTS
        self.plan.period_count, self.plan.edge_limit = plan.periods, MOST_EDGES + 1
        self._slots = self._zeros("slots", COURSE_SLOTS, 1 + len(plan.columns))
        self._means, self._squares, self._sines, self._cosines = (
            self._zeros(name, plan.periods, len(plan.signals))
            for name in ("means", "squares", "sines", "cosines")
        )

    def hold(self, data: Any) -> Any:
        self._held.append(data)
        return data

    def recording(self, seconds: float) -> Recording:
        rows = self._table(self.plan.rows).T.copy()
        return Recording(
            rows=rows,
            course=self._slots.T.copy() if rows[0, 0] > 0 else None,
            means=self._means,
            rms=np.sqrt(self._squares),
            fundamentals=math.sqrt(2) * np.hypot(self._sines, self._cosines),
            edges=self._table(self.plan.edges).copy(),
            last_read={name: self.plan.last_read[i] for i, name in enumerate(self._given.parameters)},
            samples=self.plan.samples,
            seconds=seconds,
        )

    def _describe_signals(self, plan: Plan) -> None:
        sums = [{"time": 1.0}, *plan.signals.values()]
        vectors = list(dict.fromkeys(vector for terms in sums for vector in terms))
        terms = [(i, vectors.index(name), w) for i, terms in enumerate(sums) for name, w in terms.items()]
        self._array("vectors", [self._text(vector) for vector in vectors], "vector_count")
        self._array("terms", terms, "term_count")
        self._array("continuous", [name in plan.continuous for name in plan.signals], "signal_count")
        valves = [(self._column(current), self._column(voltage)) for current, voltage in plan.valves]
        self._array("valves", valves, "valve_count")
        self.plan.valve_drop, self.plan.leakage = plan.valve_drop, plan.leakage

    def _describe_controller(self, plan: Plan) -> None:
        names, values = list(plan.parameters), list(plan.parameters.values())
        inputs = [
            {
                "column": self._column(each.name),
                "parameter": names.index(each.name) if each.name in names else -1,
            }
            | {"lowest": each.lowest, "step": each.step, "top_code": each.top_code, "counts": each.counts}
            for each in plan.inputs
        ]
        self._array("inputs", inputs, "input_count")
        used = {drive.output for drive in plan.drives if drive.kind != "IDLE"}
        outputs = [self._text(name) if i in used else self._ffi.NULL for i, name in enumerate(plan.outputs)]
        self._array("outputs", outputs, "output_count")
        places = [plan.outputs.index(name) if name in plan.outputs else -1 for name in plan.probes]
        self._array("probe_outputs", places, "probe_count")
        self._array("parameters", values, "parameter_count")
        self._array("parameter_names", [self._text(name) for name in names])
        self._array("parameter_texts", [self._text(repr(value).removesuffix(".0")) for value in values])
        self._array("last_read", [-1.0] * len(names))
        self._array(
            "changes", [(at, names.index(name), new) for at, name, new in plan.changes], "change_count"
        )

    def _describe_gates(self, plan: Plan, link: Any) -> None:
        gates = [
            {"name": self._text(drive.name), "source": self._text(drive.source)}
            | {"drive": getattr(link, drive.kind), "output": drive.output}
            | {"inverted": drive.inverted, "partner": drive.partner, **asdict(drive.firing)}
            for drive in plan.drives
        ]
        self._array("gates", gates, "gate_count")

    def _column(self, name: str | None) -> int:
        """A signal's place in a row, which starts with the time; -1 for what is no signal."""
        signals = list(self._given.signals)
        return 1 + signals.index(name) if name in signals else -1

    def _text(self, text: str) -> Any:
        return self.hold(self._ffi.new("char[]", text.encode(errors="replace")))

    def _array(self, field: str, items: Sequence[Any], count: str | None = None) -> None:
        kind = self._ffi.getctype(self._ffi.typeof(getattr(self.plan, field)).item, f"[{len(items) + 1}]")
        setattr(self.plan, field, self.hold(self._ffi.new(kind, list(items))))
        if count:
            setattr(self.plan, count, len(items))

    def _zeros(self, field: str, *shape: int) -> Array:
        array = np.zeros(shape)
        setattr(self.plan, field, self._ffi.cast("double *", array.ctypes.data))
        return array

    def _table(self, table: Any) -> Array:
        shape = table.rows, table.width
        data = self._ffi.buffer(table.values, 8 * math.prod(shape)) if table.rows else b""
        return np.frombuffer(data).reshape(shape)
