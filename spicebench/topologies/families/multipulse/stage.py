"""One multi-pulse converter with its transformer, and the simpler case that its valves see."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache

from spicebench.case.rectifier import RectifierCase, Source
from spicebench.simulation.circuit import Circuit
from spicebench.theory.textbook.converter import Converter
from spicebench.topologies.families.multipulse.wiring import pulse_currents
from spicebench.topologies.families.rectifier.fed_stage import FedStage
from spicebench.topologies.families.rectifier.wiring import Wiring
from spicebench.topologies.parts.transformer.feed import Feed, Secondary
from spicebench.waveforms.record import Waveforms

SMOOTHER = 300
"""Twelve pulses are free of ripple behind this much less inductance, which rounding errors disturb less."""


@dataclass(frozen=True)
class MultipulseStage(FedStage):
    whole: Wiring
    """With the valves that the case opens or replaces."""

    @classmethod
    def of(cls, case: RectifierCase, feed: Feed, whole: Wiring) -> "MultipulseStage":
        """The valves see the same drops, in overlap and in resistance, on the secondary side."""
        source = feed.referred
        if feed.grid.Ls or feed.grid.resistance:
            before, after = pulse_currents(whole)[:2]
            change = {name: after[name] - before[name] for name in after}
            inductance = feed.leakage + feed.grid.Ls * _referral(feed, change)
            resistance = feed.transformer.resistance + feed.grid.resistance * _referral(feed, before)
            source = source.model_copy(update={"inductance": inductance, "resistance": resistance})
        return cls(case.model_copy(update={"source": source}), whole.as_in(case), feed, whole)

    @property
    def pulses(self) -> tuple[Mapping[str, float], ...]:
        return pulse_currents(self.whole)

    @property
    def line_pattern(self) -> tuple[float, ...]:
        """For each pulse, the first line's current over the output current, at a ratio of 1."""
        return _line_pattern(self.feed.secondaries, self.feed.delta, self.whole)

    def circuit(self, estimate: Waveforms | None) -> Circuit:
        circuit = super().circuit(estimate)
        smooth = math.isinf(self.seen.load.L) and self.wiring.pulses == 12 and not self.sizing.vanishing
        return _with_smaller_choke(circuit) if smooth and "lload" in circuit.parameters else circuit


def twelve_pulse_converter(stage: MultipulseStage) -> Converter:
    """Two fully controlled or diode bridges, as the textbook formulas see them."""
    stacked, first = stage.wiring.in_series // 2, stage.feed.terminals[0]
    return Converter(
        line=stage.line_pattern,
        piv="sqrt(3)*Vm",
        crest=f"{'2*' if stacked == 2 else ''}sqrt(3)*Vm*cos(pi/12)",
        phases=3,
        group=3,
        valves_in_series=2 * stacked,
        lines_in_series=stacked**2,
        swing=stacked**2 / 4,
        winding=tuple(pulse[first] for pulse in stage.pulses),
        windings=6,
        freewheel="diode" if stage.seen.freewheel else "none",
    )


@cache
def _line_pattern(secondaries: tuple[Secondary, ...], delta: bool, wiring: Wiring) -> tuple[float, ...]:
    one_to_one = Feed(Source(), None, secondaries, "delta" if delta else "star")
    return tuple(round(one_to_one.line_currents(pulse)[0], 14) for pulse in pulse_currents(wiring))


def _referral(feed: Feed, currents: Mapping[str, float]) -> float:
    """The secondary impedance that these currents feel as much as they do one ohm in the supply."""
    secondary = sum(i * i for i in currents.values())
    return sum(i * i for i in feed.line_currents(currents)) / secondary if secondary else 0.0


def _with_smaller_choke(circuit: Circuit) -> Circuit:
    choke, slow = circuit.parameters["lload"], circuit.time_constants or {}
    return replace(
        circuit,
        parameters={**circuit.parameters, "lload": replace(choke, value=choke.value / SMOOTHER)},
        time_constants={**slow, "load": slow["load"] / SMOOTHER},
    )
