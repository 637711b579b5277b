"""The valves of a converter that has several commutating groups, or a group of six."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

from spicebench.case.rectifier import RectifierCase
from spicebench.topologies.families.rectifier.wiring import Arm, Winding, Wiring
from spicebench.topologies.parts.transformer.feed import Feed, Secondary

_FIRING_ORDER = ("a", "c", "b", "a", "c", "b")


@dataclass(frozen=True)
class GroupedWiring(Wiring):
    """T1 to T6 are on the first secondary, and T7 to T12 on the second."""

    series: int = 1
    """How many valves the load current passes through."""
    share: float = 1.0
    """Of the load current, in each of them."""
    last_gate: float = 240.0
    """No gate is held beyond this angle from its natural commutation point (deg)."""
    separable: bool = False
    """Bridges in parallel conduct in turn at a light load, since their reactor is finite."""

    @property
    def in_series(self) -> int:
        return self.series

    @property
    def terminals(self) -> set[str]:
        return {winding.node for winding in self.windings}

    def group(self, arm: Arm) -> tuple[int, bool]:
        """The secondary that a valve is on, and whether its current leaves that secondary."""
        return (int(arm.name[1:]) - 1) // 6, arm.anode in self.terminals

    def rivals(self, arm: Arm) -> list[Arm]:
        return [v for v in super().rivals(arm) if v not in self.arms or self.group(v) == self.group(arm)]

    def gate_width(self, case: RectifierCase, alpha: float | None = None) -> float:
        delay = (case.alpha or 0.0) if alpha is None else alpha
        return min(120.0, self.last_gate - delay) if case.gate_width is None else case.gate_width

    def mean_voltage(self, case: RectifierCase) -> float:
        """Where bridges that conduct together can drive no current, they may still do so in turn."""
        together, alpha = super().mean_voltage(case), case.alpha or 0.0
        if not (self.separable and case.load.R and together <= case.load.E):
            return together
        in_turn = replace(self, gain=math.sqrt(3), separable=False)
        return in_turn.mean_voltage(case.with_values({"alpha": max(alpha - 15, 0.0)}))

    def carrying(self, angle: float, alpha: float = 0.0) -> list[Arm]:
        """The valve of each group that carries a continuous current at an angle, if overlap is left out."""
        by_age = sorted(self.arms, key=lambda arm: -((angle - arm.natural - arm.controlled * alpha) % 360))
        return list({self.group(arm): arm for arm in by_age}.values())

    def terminal_currents(self, carrying: Iterable[Arm], load: float = 1.0) -> dict[str, float]:
        """What leaves each secondary terminal while these valves carry the load current."""
        currents = dict.fromkeys(self.terminals, 0.0)
        for arm in carrying:
            terminal, sign = (arm.anode, 1) if arm.anode in currents else (arm.cathode, -1)
            currents[terminal] += sign * self.share * load
        return currents


def terminal_windings(feed: Feed) -> tuple[Winding, ...]:
    lag = feed.secondaries[0].lag
    return tuple(
        Winding(terminal, lag - secondary.lag - 120 * (k % 3) - 180 * (k // 3), f"i_secondary_{terminal}")
        for secondary in feed.secondaries
        for k, terminal in enumerate(secondary.terminals)
    )


def star_and_delta(first: int = 1) -> tuple[Secondary, Secondary]:
    """The secondaries of a twelve-pulse converter whose bridges have the numbers `first` and the next."""
    star, delta = (tuple(f"{letter}{number}" for letter in "abc") for number in (first, first + 1))
    return Secondary("star", star, f"star{first}"), Secondary("delta", delta, f"star{first + 1}")


def twelve_pulse_wiring(
    feed: Feed, valves: str, rails: tuple[tuple[str, str], tuple[str, str]], first: int = 1
) -> GroupedWiring:
    """`rails` are each bridge's positive and negative nodes. Bridges in parallel share the latter."""
    arms: list[Arm] = []
    for secondary, (p, n) in zip(feed.secondaries, rails, strict=True):
        for k, letter in enumerate(_FIRING_ORDER):
            terminal, upper = secondary.terminals["abc".index(letter)], k % 2 == 0
            gated = valves == "thyristor" or (upper and valves == "semi")
            ends = (terminal, p) if upper else (n, terminal)
            arms.append(Arm(f"T{first + len(arms)}", *ends, 30 + 60 * k + secondary.lag, gated))
    stacked = 1 if rails[0][1] == rails[1][1] else 2
    return GroupedWiring(
        windings=terminal_windings(feed),
        neutral=feed.secondaries[0].neutral,
        arms=tuple(arms),
        pulses=12,
        gain=stacked * math.sqrt(3) * math.cos(math.pi / 12),
        lead=75,
        series=2 * stacked,
        share=stacked / 2,
    )
