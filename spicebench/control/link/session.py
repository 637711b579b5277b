"""Runs a plan: hands it to the native runtime, and starts ngspice. Only ever used inside a worker."""

import math
import mmap
import os
import re
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import asdict
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from spicebench.control.compiler.compiling import PROBE_READER
from spicebench.control.compiler.interfaces import ENTRY_POINTS, NO_ENTRY_POINT
from spicebench.control.link.library import NATIVE
from spicebench.control.link.plan import Plan, Recording
from spicebench.errors import InputError, SetupError
from spicebench.simulation.ngspice import Ngspice, ngspice
from spicebench.waveforms.record import Array

PROGRESS, PRINTED = "progress", "printed"
"""Files in the run's folder, which outlive a crash."""

WHOLE_RUN_ROWS = 60_000
"""A run of fewer points is kept whole."""
COURSE_SLOTS = 20_000
SIMULTANEOUS = 1e-4
"""Instants closer than this share of the longest step are one. ngspice merges breakpoints at half of it."""

_OPTIONAL = {"read_probes": PROBE_READER, "dll_main": "DllMain"}
_LOADER = """
void *dlopen(const char *, int); void *dlsym(void *, const char *); int dlclose(void *); char *dlerror(void);
"""


def run_plan(plan: Plan, folder: Path) -> Recording:
    spice, ffi, runtime = _linked(plan.runtime)
    native = _NativePlan(plan, ffi, runtime)
    native.plan.set_breakpoint = spice.ffi.cast("void *", spice.library.ngSpice_SetBkpt)
    with ExitStack() as stack:
        with (folder / PROGRESS).open("r+b") as file:
            progress = native.hold(ffi.from_buffer(mmap.mmap(file.fileno(), 0)))
        native.plan.progress = ffi.cast("struct progress *", progress)
        stack.enter_context(_printing_to(folder / PRINTED))
        if plan.controller is not None:
            native.plan.progress.inside = 1  # C++ constructors run on loading
            stack.enter_context(_controller(plan.controller, folder, native.plan, ffi, runtime))
        began = time.perf_counter()
        runtime.link_open(native.plan)
        stack.callback(runtime.link_close)
        # `.save none` still sends every point, but stores none. It lasts for the life of the process.
        with spice.loaded(re.sub(r"(?m)(^\.save .*\n)+", ".save none\n", plan.deck)):
            # The first number only sets the first step, whose end stands for t = 0.
            spice.command(f"tran {plan.max_step * 1e-3!r} {plan.duration!r} 0 {plan.max_step!r} uic")
            if (reached := native.plan.progress.time) < plan.duration - 2 * native.plan.tolerance:
                raise spice.aborted(f"the run stopped at {reached:.6g} s of {plan.duration:.6g} s")
        runtime.link_finish()
        return native.recording(time.perf_counter() - began)


@cache
def _linked(library: bytes) -> tuple[Ngspice, Any, Any]:
    """ngspice, with the runtime's functions in place of PySpice's callbacks."""
    from cffi import FFI

    spice, ffi = ngspice(send_data=True), FFI()
    ffi.cdef((NATIVE / "plan.h").read_text() + _LOADER)
    path = Path(f"link-{time.time_ns()}.so").absolute()
    path.write_bytes(library)
    try:
        runtime = ffi.dlopen(str(path))
    except OSError as error:
        raise SetupError(f"The compiled link does not load. Check CC and TMPDIR. {error}") from None

    def callback(kind: str, function: Any) -> Any:
        return spice.ffi.cast(f"{kind} *", int(ffi.cast("uintptr_t", function)))

    own, nothing = spice.pyspice, spice.ffi.NULL
    points, vectors = callback("SendData", runtime.link_point), callback("SendInitData", runtime.link_vectors)
    spice.library.ngSpice_Init(own._send_char_c, nothing, own._exit_c, points, vectors, nothing, own._self_c)
    source = callback("GetVSRCData", runtime.link_source)
    spice.library.ngSpice_Init_Sync(source, nothing, nothing, own._ngspice_id, own._self_c)
    spice.command("set no_mem_check")
    return spice, ffi, runtime


@contextmanager
def _printing_to(path: Path) -> Iterator[None]:
    saved = os.dup(1), os.dup(2)
    with path.open("ab") as file:
        os.dup2(file.fileno(), 1)
        os.dup2(file.fileno(), 2)
    try:
        yield
    finally:
        for stream, copy in enumerate(saved, start=1):
            os.dup2(copy, stream)
            os.close(copy)


@contextmanager
def _controller(library: bytes, folder: Path, plan: Any, ffi: Any, runtime: Any) -> Iterator[None]:
    """Load a copy under a new name, so that its statics are fresh even if an earlier one never unloaded."""
    path = folder / f"controller-{time.time_ns()}.so"
    path.write_bytes(library)
    system = ffi.dlopen(None)
    handle = system.dlopen(bytes(path), os.RTLD_NOW | os.RTLD_LOCAL)
    if not handle:
        raise InputError(f"the controller does not load: {ffi.string(system.dlerror()).decode()}")

    def find(name: str) -> Any:
        """A function by its C name, or as C++ names it without `extern "C"`."""
        mangled = re.findall(rb"_Z%d%s\w+" % (len(name), name.encode()), library)
        return next(
            filter(None, (system.dlsym(handle, each) for each in (name.encode(), *mangled))), ffi.NULL
        )

    try:
        interface = next((kind for kind, names in ENTRY_POINTS.items() if find(names["step"])), None)
        if interface is None or (interface == "PLECS" and not find("plecsSetSizes")):
            raise InputError(NO_ENTRY_POINT)
        plan.interface = getattr(runtime, interface)
        for role, name in {**ENTRY_POINTS[interface], **_OPTIONAL}.items():
            setattr(plan, role, find(name))
        yield
    finally:
        system.dlclose(handle)


class _NativePlan:
    """A `struct plan`, with everything that it points to kept alive."""

    def __init__(self, plan: Plan, ffi: Any, runtime: Any) -> None:
        self._ffi, self._given, self._held = ffi, plan, list[Any]()
        self.plan = ffi.new("struct plan *")
        for name in (
            "duration",
            "period",
            "sample_time",
            "carrier_period",
            "dead_time",
            "delay",
            "edge_limit",
        ):
            setattr(self.plan, name, getattr(plan, name))
        self.plan.max_step, self.plan.tolerance = plan.max_step, SIMULTANEOUS * plan.max_step
        self._describe_signals(plan)
        self._describe_controller(plan)
        self._describe_gates(plan, runtime)
        self.plan.keep_from = (plan.periods - plan.kept_periods) * plan.period
        self.plan.row_limit, self.plan.slot_count = WHOLE_RUN_ROWS, COURSE_SLOTS
        self.plan.period_count = plan.periods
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
        pairs = [(f"i_{name}", f"v_{name}") for name in plan.valves]
        valves = [
            [1 + plan.columns.index(x) for x in pair] for pair in pairs if set(pair) <= set(plan.signals)
        ]
        self._array("valves", valves, "valve_count")
        self.plan.valve_drop, self.plan.leakage = plan.valve_drop, plan.leakage

    def _describe_controller(self, plan: Plan) -> None:
        signals, names, values = list(plan.signals), list(plan.parameters), list(plan.parameters.values())
        inputs = [
            (
                *(
                    (1 + signals.index(each.name), -1)
                    if each.name in signals
                    else (-1, names.index(each.name))
                ),
                *(each.lowest, each.step, each.top_code, each.counts),
            )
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

    def _describe_gates(self, plan: Plan, runtime: Any) -> None:
        gates = [
            {"name": self._text(drive.name), "source": self._text(drive.source)}
            | {"drive": getattr(runtime, drive.kind), "output": drive.output}
            | {"inverted": drive.inverted, "partner": drive.partner, **asdict(drive.firing)}
            for drive in plan.drives
        ]
        self._array("gates", gates, "gate_count")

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
