"""The case of a line-commutated converter, and the ways in which its keys can contradict each other."""

import math
import re
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field

from spicebench.case.model import Case
from spicebench.case.problems import Problem, folded
from spicebench.case.quantities import BOUNDARY_QUANTITIES, NO_LOAD_QUANTITIES, RECTIFIER_QUANTITIES, Quantity
from spicebench.case.rectifier.load import Load
from spicebench.case.rectifier.operating_point import solve_for_torque
from spicebench.case.rectifier.source import Source
from spicebench.case.section import Section, parameters_of
from spicebench.case.units import (
    Amperes,
    FiringAngle,
    Ohms,
    PositiveVolts,
    Seconds,
    Unit,
)

_CHOICES = "line_voltage (line to line) or phase_voltage (line to neutral)"
_IMPEDANCES = (
    *(
        f"source.{part}{key}"
        for part in ("", "transformer.")
        for key in ("inductance", "reactance", "resistance")
    ),
    "valve.resistance",
)


class Valve(Section):
    """How every valve departs from the ideal."""

    drop: PositiveVolts = 0.0
    resistance: Ohms = 0.0
    holding_current: Amperes = 0.0
    """Once its gate has ended, a thyristor turns off below this current."""
    latching_current: Amperes = 0.0
    """The current that it must reach before its gate ends; at least the holding current."""
    turn_off_time: Seconds = 0.0
    """If forward voltage returns sooner after its current has ended, it conducts again."""


class RectifierCase(Case):
    QUANTITIES: ClassVar[Mapping[str, Quantity]] = RECTIFIER_QUANTITIES
    ECHOED: ClassVar[tuple[str, ...]] = ("speed",)
    PHASES: ClassVar[int] = 1
    SOURCE_PARTS: ClassVar[tuple[str, ...]] = ()
    """Which of `filter` and `transformer` the topology can put behind its source."""
    SECONDARIES: ClassVar[tuple[str, ...]] = ()
    """The connections that a three-phase transformer's secondary may have."""

    valves: Literal["diode", "thyristor", "semi"] = "diode"
    """When left out: thyristor if there is an alpha or a controller, else diode."""
    freewheel: bool = False
    """A diode across the load."""
    source: Source
    alpha: FiringAngle | None = None
    """The firing angle, from the natural commutation point."""
    gate_width: Annotated[float, Unit("deg", 0.01, 360, typical=30)] | None = None
    """How long a gate is held, if not for the default time."""
    load: Load
    valve: Valve = Field(default_factory=Valve)
    replace: dict[str, Literal["diode", "open"]] = Field(default_factory=dict)
    """Valves, `T1` to `T6` in firing order, that are open or are replaced by a diode."""

    @classmethod
    def prepare(cls, data: dict[str, Any]) -> Iterator[Problem]:
        yield from solve_for_torque(data)
        yield from super().prepare(data)
        if isinstance(data.get("replace"), Mapping):
            given, data["replace"] = data["replace"], {}
            for key, state in given.items():
                number = re.fullmatch(r"[td]([1-6])", folded(key))
                if not number:
                    yield Problem(("replace", str(key)), "is not a valve. Name one of T1 to T6.")
                elif f"T{number[1]}" in data["replace"]:
                    yield Problem(("replace", str(key)), f"repeats T{number[1]}. Keep one of them.")
                else:
                    data["replace"][f"T{number[1]}"] = state

    def model_post_init(self, context: Any) -> None:
        # Set past pydantic's record of what was given, so that a changed copy infers it afresh.
        super().model_post_init(context)
        inferred = "valves" not in self.model_fields_set and self.valves == "diode"
        if inferred and (self.alpha is not None or self.controller):
            self.__dict__["valves"] = "thyristor"
        if self.valves == "diode" and self.alpha == 0:
            self.__dict__["alpha"] = None

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        yield from self.voltage_conflicts()
        yield from self.firing_conflicts()
        yield from self._source_part_conflicts()
        yield from self._characteristic_conflicts()
        if self.source.frequency is None and (cause := self._needing_frequency()):
            yield Problem(
                ("source", "frequency"), f"is missing, and {cause} depends on it. Add it, as in 50 Hz."
            )

    def voltage_conflicts(self) -> Iterator[Problem]:
        source = self.source
        three_phase = [key for key in ("line_voltage", "phase_voltage") if getattr(source, key) is not None]
        if self.PHASES == 1:
            for key in three_phase:
                yield Problem(
                    ("source", key), f"is for three phases, and {self.topology} has one. Write voltage."
                )
            if not three_phase and source.voltage is None:
                yield Problem(("source", "voltage"), "is missing. Add it, as in 230 V.")
        elif source.voltage is not None:
            yield Problem(("source", "voltage"), f"is ambiguous in a three-phase circuit. Write {_CHOICES}.")
        elif not three_phase:
            yield Problem(("source",), f"has no voltage. Add {_CHOICES}.")
        elif len(three_phase) > 1:
            yield Problem(("source", "phase_voltage"), "says the same as line_voltage. Keep one of them.")

    def firing_conflicts(self) -> Iterator[Problem]:
        if self.valves == "diode":
            for key in ("alpha", "gate_width", "controller"):
                if getattr(self, key) is not None:
                    yield Problem(
                        (key,), "needs gates, and diodes have none. Write valves: thyristor, or remove it."
                    )
        elif self.alpha is None and self.controller is None:
            yield Problem(
                ("alpha",), "is missing, and thyristors need it. Add it, as in 60 deg, or find it with solve."
            )

    def no_load_obstacle(self) -> str | None:
        """The key that keeps the no-load speed from being found, if there is one."""
        paths = ("source.filter", "load.C", "gate_width", "replace", "controller", "events", "duration")
        limits = ("valve.holding_current", "valve.turn_off_time")
        return next((path for path in (*paths, *limits) if self.value_at(path)), None)

    def boundary_obstacle(self) -> str | None:
        """Likewise for the boundary of continuous conduction."""
        given = next((path for path in (*_IMPEDANCES, "load.I") if self.value_at(path)), None)
        return self.no_load_obstacle() or given or (None if self.load.R else "load.R at zero")

    def _characteristic_conflicts(self) -> Iterator[Problem]:
        load = self.load
        held = load.motor and load.motor.torque and math.isinf(load.L)
        if held and not (load.R or self.source.filter or any(map(self.value_at, _IMPEDANCES))):
            remedy = "Add it; to neglect it, write a small one such as 0.01 ohm."
            yield Problem(("load", "R"), f"is missing, and without it no speed sets the torque. {remedy}")
        for name in self.named_quantities:
            obstacle = self.boundary_obstacle() if name in BOUNDARY_QUANTITIES else None
            if obstacle := self.no_load_obstacle() if name in NO_LOAD_QUANTITIES else obstacle:
                place = ("claims", name) if name in self.claims else ("solve", "target")
                yield Problem(
                    place, f"cannot be worked out with {obstacle}. Sweep the speed to see the curve."
                )

    def _source_part_conflicts(self) -> Iterator[Problem]:
        for key in ("filter", "transformer"):
            if getattr(self.source, key) and key not in self.SOURCE_PARTS:
                yield Problem(("source", key), f"is not available on {self.topology}. Remove it.")
        if self.source.transformer and "transformer" in self.SOURCE_PARTS:
            for place, text in self.source.transformer.connection_conflicts(self.PHASES, self.SECONDARIES):
                yield Problem(("source", *place), text)

    def _needing_frequency(self) -> str | None:
        """The first part of the case whose effect depends on the supply's frequency."""
        for path, unit in parameters_of(type(self)).items():
            steady = path == "load.L" and self.load.I and not self.load.C
            if unit.symbol in ("H", "F", "s") and 0 < (self.value_at(path) or 0) < math.inf and not steady:
                return path
        for name in self.named_quantities:
            if (quantity := self.quantity(name)) and quantity.unit == "s":
                return name
        return next((key for key in ("controller", "events", "reference") if getattr(self, key)), None)
