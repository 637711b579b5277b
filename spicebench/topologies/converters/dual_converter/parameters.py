"""A dual converter's case."""

import math
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, ClassVar

from pydantic import BeforeValidator, Field

from spicebench.case.problems import Problem
from spicebench.case.quantities import Quantity
from spicebench.case.rectifier import Load
from spicebench.case.section import Section
from spicebench.case.units import FiringAngle, Ohms, Seconds, SignedAmperes, Unit
from spicebench.topologies.families.bridges.parameters import BridgesCase

BLANKING = 0.01
"""The usual pause between one bridge's current and the other's (s)."""


class Reactor(Section):
    """The whole of it, from bridge to bridge. The load is taken from between two uncoupled halves."""

    inductance: Annotated[float, Unit("H", 1e-9, 1e6, typical=0.02)]
    resistance: Ohms = 0.0


def _as_section(written: Any) -> Any:
    return {"inductance": written} if isinstance(written, str | float | int) else written


_OR_ITS_INDUCTANCE = BeforeValidator(_as_section, json_schema_input_type=Reactor | float | str | None)


class ReversibleLoad(Load):
    I: SignedAmperes | None = None
    """A constant current; a negative one flows through bridge 2."""


class DualConverterCase(BridgesCase):
    QUANTITIES: ClassVar[Mapping[str, Quantity]] = {
        **BridgesCase.QUANTITIES,
        "alpha2": Quantity("deg", "Firing angle of bridge 2"),
        "vdc1": Quantity("V", "Mean voltage of bridge 1"),
        "vdc2": Quantity("V", "Mean voltage of bridge 2 in its own polarity, which opposes the load's"),
        "i_conv1_avg": Quantity("A", "Mean current of bridge 1"),
        "i_conv1_peak": Quantity("A", "Peak current of bridge 1"),
        "i_conv2_avg": Quantity("A", "Mean current of bridge 2"),
        "i_conv2_peak": Quantity("A", "Peak current of bridge 2"),
        "i_circ_avg": Quantity("A", "Mean circulating current: that which passes through both bridges"),
        "i_circ_peak": Quantity("A", "Peak circulating current"),
        "t_zero": Quantity("s", "Time without load current at the last changeover of a timed run"),
        "t_reversal": Quantity("s", "From the event before that changeover until the other bridge conducts"),
    }
    ECHOED: ClassVar[tuple[str, ...]] = (*BridgesCase.ECHOED, "alpha2")

    load: ReversibleLoad = Field(default_factory=lambda: ReversibleLoad.model_construct(set(), I=0.0))
    """With a reactor it may be left out, for the circulating current at no load."""
    reactor: Annotated[Reactor | None, _OR_ITS_INDUCTANCE] = None
    """With one, both bridges are fired and a current circulates. `reactor: 20 mH` gives its inductance."""
    alpha2: FiringAngle | None = None
    """Of bridge 2, if not 180° less alpha, which is bridge 1's."""
    converter: Annotated[float, Unit("", 1, 2)] | None = None
    """Without a reactor, the bridge that is fired. When left out, 1 if Vd0 cos(alpha) reaches E, else 2."""
    blanking: Seconds | None = None
    """Without a reactor, how long the current must be zero before the other bridge is fired: 10 ms."""

    @property
    def second_alpha(self) -> float:
        return 180 - (self.alpha or 0.0) if self.alpha2 is None else self.alpha2

    @property
    def changes_over(self) -> bool:
        """Whether the deck needs the logic that hands the current from one bridge to the other."""
        return self.reactor is None and bool(self.events or self.controller)

    def leading(self, Vd0: float) -> int:
        """The bridge that is to carry the load current."""
        if self.converter:
            return round(self.converter)
        if self.load.I:
            return 1 if self.load.I > 0 else 2
        if self.controller:
            return 1
        first, second = (math.cos(math.radians(angle)) for angle in (self.alpha or 0.0, self.second_alpha))
        return 1 if (first - second) / 2 >= self.load.E / Vd0 - 1e-12 else 2

    @classmethod
    def prepare(cls, data: dict[str, Any]) -> Iterator[Problem]:
        if "reactor" in data:  # before `solve` looks for its inductance
            data["reactor"] = _as_section(data["reactor"])
        data.setdefault("valves", "thyristor")
        yield from super().prepare(data)

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        if self.valves != "thyristor":
            yield Problem(("valves",), "must be thyristor, since each bridge has to invert. Remove it.")
        if self.freewheel:
            yield Problem(("freewheel",), "would short-circuit bridge 2. Remove it.")
        if self.reactor:
            for key in ("converter", "blanking"):
                if getattr(self, key) is not None:
                    yield Problem((key,), "is for working without a reactor. Remove one of the two.")
        else:
            yield from self._blanking_conflicts()

    def _blanking_conflicts(self) -> Iterator[Problem]:
        current = self.load.I
        if self.converter not in (None, 1, 2):
            yield Problem(("converter",), "names a bridge. Write 1 or 2.")
        elif current == 0:
            yield Problem(("load",), "is missing. Add it, or add a reactor to find the circulating current.")
        elif current and self.converter and (current > 0) != (self.converter == 1):
            yield Problem(("converter",), "cannot carry load.I, which is negative in bridge 2. Remove it.")
        elif current and self.changes_over:
            yield Problem(("load", "I"), "cannot pause for a changeover. Give R, L and E, or add a reactor.")
