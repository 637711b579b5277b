"""How a rectifier's valves join its supply to the DC terminals `p` and `n`."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple, Self

from spicebench.case.rectifier import RectifierCase
from spicebench.errors import InputError

SHORTEST_GATE = 0.002
"""At alpha = 180 a thyristor still gets this pulse (deg), as in the deck: a back EMF may forward-bias it."""


class Winding(NamedTuple):
    """A supply phase or half-winding, from the neutral to `node`."""

    node: str
    angle: float
    """Its phase (deg)."""
    current: str
    """The signal that is its current, in size."""


class Arm(NamedTuple):
    """One valve."""

    name: str
    anode: str
    cathode: str
    natural: float
    """Its natural commutation point, in degrees after the zero of phase a."""
    controlled: bool
    group: int = 0
    """Valves of one group take turns: k for the upper of bridge k, -k for the lower, 0 for freewheeling."""
    alpha: float | None = None
    """Its firing angle, if not the case's (deg)."""
    blocked: bool = False
    """Its gate is never driven."""

    def delay(self, alpha: float | None) -> float:
        """From its natural commutation point to its turn, in a case with this `alpha` (deg)."""
        return ((alpha or 0.0) if self.alpha is None else self.alpha) if self.controlled else 0.0

    @property
    def current(self) -> str:
        return f"i_{self.name.lower()}"

    @property
    def voltage(self) -> str:
        return f"v_{self.name.lower()}"


_FIRING_ORDER = {
    2: ((0, 0), (1, 0), (1, 180), (0, 180)),
    3: ((0, 30), (2, 90), (1, 150), (0, 210), (2, 270), (1, 330)),
}
"""By a bridge's number of lines: each valve's line and natural commutation point, upper and lower in turn."""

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
    share: float = 1.0
    """Of the load current, in each valve that carries it."""
    last_gate: float = 240.0
    """With over two pulses, no gate is held beyond this angle from its natural commutation point (deg)."""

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
        near = (v for v in self.valves if v.anode == arm.anode or v.cathode == arm.cathode)
        return [v for v in near if v != arm and v.group in (0, arm.group)]

    def carrying(self, alpha: float | None, angle: float = -1e-9) -> list[Arm]:
        """The valve of each group that carries a continuous current at an angle, if overlap is left out."""
        by_age = sorted(self.arms, key=lambda arm: (angle - arm.natural - arm.delay(alpha)) % 360)
        return list({arm.group: arm for arm in reversed(by_age) if arm.group}.values())

    def terminal_currents(self, carrying: Iterable[Arm], load: float = 1.0) -> dict[str, float]:
        """What leaves each terminal of the supply that these valves are on, while they carry the load."""
        currents: dict[str, float] = {}
        for arm in carrying:
            terminal, sign = (arm.anode, 1) if arm.group > 0 else (arm.cathode, -1)
            currents[terminal] = currents.get(terminal, 0.0) + sign * self.share * load
        return currents

    def as_in(self, case: RectifierCase) -> Self:
        """With the case's freewheeling diode, and without the valves that it opens or replaces."""
        if not (case.replace or case.freewheel):
            return self
        if strangers := sorted(case.replace.keys() - {arm.name for arm in self.arms}):
            names = ", ".join(arm.name for arm in self.arms)
            raise InputError(
                f"replace.{strangers[0]} is not a valve of {case.topology}. Name one of {names}."
            )
        if all(case.replace.get(arm.name) == "open" for arm in self.arms):
            raise InputError("replace opens every valve, which leaves no circuit. Keep at least one.")
        arms = tuple(
            arm._replace(controlled=False) if arm.name in case.replace else arm
            for arm in self.arms
            if case.replace.get(arm.name) != "open"
        )
        return replace(self, arms=arms, freewheel=self.freewheel or case.freewheel)

    def gate(self, arm: Arm, case: RectifierCase) -> tuple[float, float] | None:
        """Its start and width (deg). By default it ends with the half-cycle, or after 120° at the most."""
        if not arm.controlled:
            return None
        delay = arm.delay(case.alpha)
        usual = 180 - delay if self.pulses <= 2 else min(120.0, self.last_gate - delay)
        return arm.natural + delay, 0.0 if arm.blocked else case.gate_width or max(usual, SHORTEST_GATE)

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


@cache
def midpoint_arms(windings: tuple[Winding, ...], lead: float, valves: str) -> tuple[Arm, ...]:
    """A valve from each winding to `p`, in firing order. Its turn comes `lead` after the winding's zero."""
    in_turn = sorted(windings, key=lambda winding: -winding.angle % 360)
    return tuple(
        Arm(f"T{number}", winding.node, "p", (lead - winding.angle) % 360, valves != "diode", group=1)
        for number, winding in enumerate(in_turn, start=1)
    )


@cache
def bridge_arms(
    lines: str | tuple[str, ...], p: str, n: str, valves: str, number: int = 1, lag: float = 0.0
) -> tuple[Arm, ...]:
    """A bridge on two or three lines, in firing order. Valves are numbered on from the bridge before."""
    order, arms = _FIRING_ORDER[len(lines)], []
    for k, (line, natural) in enumerate(order):
        name, upper = f"T{len(order) * (number - 1) + k + 1}", k % 2 == 0
        gated = valves == "thyristor" or (upper and valves == "semi")
        ends = (lines[line], p) if upper else (n, lines[line])
        arms.append(Arm(name, *ends, natural + lag, gated, number if upper else -number))
    return tuple(arms)
