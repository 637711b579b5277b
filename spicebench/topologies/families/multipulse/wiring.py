"""The valves of a converter that has several commutating groups, or a group of six."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache

from spicebench.case.rectifier import RectifierCase
from spicebench.topologies.families.rectifier.wiring import Winding, Wiring, bridge_arms
from spicebench.topologies.parts.transformer.feed import Secondary

Rails = tuple[tuple[str, str], tuple[str, str]]
"""Each bridge's positive and negative nodes. Bridges in parallel share the latter."""


@dataclass(frozen=True)
class TwelvePulseWiring(Wiring):
    """T1 to T6 are on the first secondary, and T7 to T12 on the second."""

    series: int = 4
    """How many valves the load current passes through."""
    separable: bool = False
    """Bridges in parallel conduct in turn at a light load, since their reactor is finite."""

    @property
    def in_series(self) -> int:
        return self.series

    def mean_voltage(self, case: RectifierCase) -> float:
        """Where bridges that conduct together can drive no current, they may still do so in turn."""
        together, alpha = super().mean_voltage(case), case.alpha or 0.0
        if not (self.separable and case.load.R and together <= case.load.E):
            return together
        in_turn = replace(self, gain=math.sqrt(3), separable=False)
        return in_turn.mean_voltage(case.with_values({"alpha": max(alpha - 15, 0.0)}))


def terminal_windings(secondaries: tuple[Secondary, ...]) -> tuple[Winding, ...]:
    lag = secondaries[0].lag
    return tuple(
        Winding(terminal, lag - secondary.lag - 120 * (k % 3) - 180 * (k // 3), f"i_secondary_{terminal}")
        for secondary in secondaries
        for k, terminal in enumerate(secondary.terminals)
    )


@cache
def pulse_currents(wiring: Wiring) -> tuple[Mapping[str, float], ...]:
    """For each pulse of a period, each secondary terminal's current over the load's."""
    idle = dict.fromkeys((winding.node for winding in wiring.windings), 0.0)
    middles = (wiring.arms[0].natural + 360 * (k + 0.5) / wiring.pulses for k in range(wiring.pulses))
    return tuple(idle | wiring.terminal_currents(wiring.carrying(0.0, angle)) for angle in middles)


@cache
def star_and_delta(first: int = 1) -> tuple[Secondary, Secondary]:
    """The secondaries of a twelve-pulse converter whose bridges have the numbers `first` and the next."""
    star, delta = (tuple(f"{letter}{number}" for letter in "abc") for number in (first, first + 1))
    return Secondary("star", star, f"star{first}"), Secondary("delta", delta, f"star{first + 1}")


@cache
def twelve_pulse_wiring(valves: str, rails: Rails, first: int = 1, separable: bool = False) -> Wiring:
    """On the secondaries that `star_and_delta(first)` gives."""
    secondaries = star_and_delta(first)
    star, delta = (
        bridge_arms(secondary.terminals, *rails[k], valves, first + k, secondary.lag)
        for k, secondary in enumerate(secondaries)
    )
    stacked = 1 if rails[0][1] == rails[1][1] else 2
    return TwelvePulseWiring(
        windings=terminal_windings(secondaries),
        neutral=secondaries[0].neutral,
        arms=star + delta,
        pulses=12,
        gain=stacked * math.sqrt(3) * math.cos(math.pi / 12),
        lead=75,
        series=2 * stacked,
        share=stacked / 2,
        separable=separable,
    )
