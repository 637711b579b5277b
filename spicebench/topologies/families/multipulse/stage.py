"""One converter with its transformer, and the simpler case that its valves see."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import cast

import numpy as np

from spicebench.case.rectifier import RectifierCase
from spicebench.simulation.circuit import Circuit
from spicebench.topologies.families.multipulse.wiring import GroupedWiring
from spicebench.topologies.families.rectifier.angles import Timing
from spicebench.topologies.families.rectifier.deck_values import rectifier_circuit
from spicebench.topologies.families.rectifier.measurements import rectifier_quantities
from spicebench.topologies.families.rectifier.sizing import Sizing
from spicebench.topologies.parts.transformer.feed import Feed
from spicebench.topologies.parts.transformer.ratings import copper_loss, ratings
from spicebench.waveforms.measures import mean, rms
from spicebench.waveforms.record import Waveforms
from spicebench.waveforms.state import State

SMOOTHER = 300
"""Twelve pulses are free of ripple behind this much less inductance, which rounding errors disturb less."""


@dataclass(frozen=True)
class Stage:
    case: RectifierCase
    feed: Feed
    whole: GroupedWiring

    @cached_property
    def wiring(self) -> GroupedWiring:
        """The valves as the case has them."""
        return cast(GroupedWiring, self.whole.as_in(self.case))

    @cached_property
    def pulses(self) -> list[dict[str, float]]:
        """For each pulse of a period, the secondary terminals' currents over the load's."""
        wiring = self.whole
        middles = (wiring.arms[0].natural + 360 * (k + 0.5) / wiring.pulses for k in range(wiring.pulses))
        return [wiring.terminal_currents(wiring.carrying(angle)) for angle in middles]

    @cached_property
    def seen(self) -> RectifierCase:
        """The case without its transformer: the same drops in overlap and in resistance, on the secondary."""
        feed, transformer = self.feed, self.feed.transformer
        inductance, resistance = feed.leakage, transformer.resistance
        if feed.grid.Ls or feed.grid.resistance:
            before, after = self.pulses[:2]
            inductance += feed.grid.Ls * self._referral({name: after[name] - before[name] for name in after})
            resistance += feed.grid.resistance * self._referral(before)
        source = feed.referred.model_copy(update={"inductance": inductance, "resistance": resistance})
        return self.case.model_copy(update={"source": source})

    @cached_property
    def sizing(self) -> Sizing:
        return Sizing(self.seen, self.wiring)

    def _referral(self, currents: dict[str, float]) -> float:
        """The secondary impedance that these currents feel as much as they do one ohm in the supply."""
        secondary = sum(i * i for i in currents.values())
        return sum(i * i for i in self.feed.line_currents(currents)) / secondary if secondary else 0.0

    def circuit(self, estimate: Waveforms | None) -> Circuit:
        plain = rectifier_circuit(self.seen, self.wiring, estimate)
        others = {name: value for name, value in plain.parameters.items() if name not in ("vs", "rs", "ls")}
        context = {**plain.context, "primary": "delta" if self.feed.delta else "star"}
        if self.case.gate_width is None:
            context["gate_rule"] = f"min(120,{self.wiring.last_gate:g}-{{delay}})"
        circuit = replace(
            plain, parameters=self.feed.parameters() | others, context=context, start=self.guess()
        )
        smooth = math.isinf(self.case.load.L) and self.wiring.pulses == 12 and not self.sizing.vanishing
        return _with_smaller_choke(circuit) if smooth and circuit.parameters.get("lload") else circuit

    def guess(self, current: float | None = None) -> State:
        """The state at t = 0 if the current were steady and commutation took no time."""
        plain, feed = self.sizing.guess(), self.feed
        stored = {name: value for name, value in plain.stored.items() if name in ("load", "filter")}
        if current is None:
            current = self.sizing.steady_current if plain.conducting else 0.0
        if current <= 0:
            return State(stored)
        carrying = self.wiring.carrying(-1e-9, self.case.alpha or 0.0)
        terminals = self.wiring.terminal_currents(carrying, current)
        if feed.leakage:
            stored |= {f"k{terminal}": i for terminal, i in terminals.items()}
        if feed.grid.Ls:
            stored |= {
                f"sh{x}{feed.tag}": i for x, i in zip("abc", feed.line_currents(terminals), strict=True)
            }
        return State(stored, frozenset(arm.name for arm in carrying))

    def measure(self, waves: Waveforms) -> dict[str, float]:
        found = rectifier_quantities(self.seen, self.wiring, waves)
        if found.pop("va", None) is None:  # the record lacks the currents, or they are impulses
            return found
        if found.pop("tuf", None) is None and "p_dc" in found:  # no current flows
            return found
        return found | ratings(self.feed, waves, found.get("p_dc"))

    def conduction(self, waves: Waveforms) -> str | None:
        return Timing(self.seen, self.wiring, waves).conduction

    def supplied(self, waves: Waveforms) -> float:
        """The mean power from the source (W)."""
        return sum(mean(waves, waves[f"v_supply{end}"] * waves[f"i_supply{end}"]) for end in self.feed.phases)

    def losses(self, waves: Waveforms) -> float:
        """In the source, the transformer and the valves, from the case's own values (W)."""
        currents = np.array([waves[arm.current] for arm in self.wiring.valves])
        in_valves = self.case.valve.drop * currents + self.sizing.valve_resistance * currents**2
        return copper_loss(self.feed, waves) + mean(waves, in_valves.sum(axis=0))

    def power_scale(self, waves: Waveforms) -> float:
        """The apparent power, or a hundredth of what the supply could drive if that is more (W)."""
        sizing = self.sizing
        least = 0.01 * sizing.voltage * max(sizing.pulse_current, rms(waves, waves["i_load"]))
        lines = math.fsum(rms(waves, waves[f"i_supply{end}"]) for end in self.feed.phases)
        return max(0.0 if sizing.impulsive else self.feed.source.rms * lines, least)


def _with_smaller_choke(circuit: Circuit) -> Circuit:
    choke, slow = circuit.parameters["lload"], circuit.time_constants or {}
    return replace(
        circuit,
        parameters={**circuit.parameters, "lload": replace(choke, value=choke.value / SMOOTHER)},
        time_constants={**slow, "load": slow["load"] / SMOOTHER},
    )


def line_pattern(stage: Stage) -> tuple[float, ...]:
    """For each pulse, the first line's current over the output current, at a ratio of 1."""
    return tuple(round(stage.feed.ratio * stage.feed.line_currents(pulse)[0], 14) for pulse in stage.pulses)
