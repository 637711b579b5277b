"""How a rectifier's valves join its supply to the DC terminals `p` and `n`."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

from spicebench.case.rectifier import RectifierCase
from spicebench.errors import InputError


@dataclass(frozen=True)
class Winding:
    """A supply phase or half-winding, from the neutral to `node`."""

    node: str
    angle: float
    """Its phase (deg)."""
    current: str
    """The signal that is its current, in size."""


@dataclass(frozen=True)
class Arm:
    """One valve."""

    name: str
    anode: str
    cathode: str
    natural: float
    """Its natural commutation point, in degrees after the zero of phase a."""
    controlled: bool

    @property
    def current(self) -> str:
        return f"i_{self.name.lower()}"

    @property
    def voltage(self) -> str:
        return f"v_{self.name.lower()}"


FREEWHEEL = Arm("DF", "n", "p", 0, controlled=False)


@dataclass(frozen=True)
class Wiring:
    windings: tuple[Winding, ...]
    neutral: str
    arms: tuple[Arm, ...]
    """In firing order, without the freewheeling diode."""
    pulses: int
    gain: float = 1.0
    """The peak of the voltage that drives a pulse, over that of one winding."""
    lead: float = 0.0
    """From that voltage's zero to the natural commutation point (deg)."""
    freewheel: bool = False
    filtered: bool = False
    """A filter stands before the valves, and a midpoint's can hold its capacitor at zero."""

    @property
    def valves(self) -> tuple[Arm, ...]:
        return (*self.arms, FREEWHEEL) if self.freewheel else self.arms

    @property
    def main(self) -> Arm:
        """The valve whose stress is reported: the first thyristor, or else the first diode."""
        return next((arm for arm in self.arms if arm.controlled), self.arms[0])

    @property
    def phases(self) -> tuple[str, ...]:
        """The endings of the supply's signal names."""
        return ("_a", "_b", "_c") if len(self.windings) % 3 == 0 else ("",)

    @property
    def half_controlled(self) -> bool:
        return len({arm.controlled for arm in self.arms}) == 2

    @property
    def freewheels(self) -> bool:
        """Whether the load current has a way round the supply, which keeps the output from going negative."""
        return self.freewheel or self.half_controlled

    @property
    def in_series(self) -> int:
        """How many valves the load current passes through."""
        return 2 if any(arm.anode == "n" for arm in self.arms) else 1

    def bypassed(self, case: RectifierCase) -> bool:
        """Whether a freewheeling diode has to take the current from valves at its own voltage."""
        falls_to_zero = self.lead + (case.alpha or 0.0) + 360 / self.pulses > 180 or case.controller
        weak = case.source.Ls or case.source.resistance
        if self.in_series == 1:  # a transformer's secondaries all stand at zero during an overlap
            return self.freewheel and self.pulses > 1 and bool(weak or self.filtered)
        return self.freewheel and bool(falls_to_zero or weak or case.replace)

    def rivals(self, arm: Arm) -> list[Arm]:
        """The valves that `arm` can take the current from."""
        return [v for v in self.valves if v != arm and (v.anode == arm.anode or v.cathode == arm.cathode)]

    def as_in(self, case: RectifierCase) -> "Wiring":
        """With the case's freewheeling diode, and without the valves that it opens or replaces."""
        if strangers := sorted(case.replace.keys() - {arm.name for arm in self.arms}):
            names = ", ".join(arm.name for arm in self.arms)
            raise InputError(
                f"replace.{strangers[0]} is not a valve of {case.topology}. Name one of {names}."
            )
        if all(case.replace.get(arm.name) == "open" for arm in self.arms):
            raise InputError("replace opens every valve, which leaves no circuit. Keep at least one.")
        arms = tuple(
            replace(arm, controlled=False) if arm.name in case.replace else arm
            for arm in self.arms
            if case.replace.get(arm.name) != "open"
        )
        return replace(self, arms=arms, freewheel=self.freewheel or case.freewheel)

    def gate_width(self, case: RectifierCase, alpha: float | None = None) -> float:
        """To the end of the half-cycle, or 120° but never into the next rise of the driving voltage."""
        delay = (case.alpha or 0.0) if alpha is None else alpha
        if case.gate_width is not None:
            return case.gate_width
        return 180 - delay if self.pulses <= 2 else min(120.0, 240 - delay)

    def mean_voltage(self, case: RectifierCase) -> float:
        """On a stiff supply, with all valves whole and a current that never stops (V)."""
        alpha = math.radians(case.alpha or 0.0)
        per_radian = self.pulses * self.gain * case.source.peak / (2 * math.pi)

        def over_a_pulse(delay: float, clipped: bool) -> float:
            start = math.radians(self.lead) + delay
            end = start + 2 * math.pi / self.pulses
            if clipped:
                start, end = min(start, math.pi), min(end, math.pi)
            return per_radian * (math.cos(start) - math.cos(end))

        if self.half_controlled:
            return over_a_pulse(0, clipped=False) * (1 + math.cos(alpha)) / 2
        return over_a_pulse(alpha, clipped=self.freewheel)


THREE_PHASES = tuple(Winding(node, -120 * k, f"i_supply_{node}") for k, node in enumerate("abc"))


def numbered(places: Iterable[tuple[str, str, float, bool]]) -> tuple[Arm, ...]:
    """Arms T1, T2 and so on, from each one's anode, cathode, natural point, and whether it is gated."""
    return tuple(Arm(f"T{number}", *place) for number, place in enumerate(places, start=1))
