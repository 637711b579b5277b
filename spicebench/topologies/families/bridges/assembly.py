"""Bridges on their transformer: the parts of the deck, the network and the checks that they share."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from spicebench.case.rectifier import RectifierCase
from spicebench.simulation.circuit import Circuit, Parameter
from spicebench.simulation.scales import fitted
from spicebench.theory.network import Network, Switch
from spicebench.theory.sheet import Assumption
from spicebench.theory.textbook.converter import Converter
from spicebench.topologies.families.bridges.bridge import Bridge, SeriesWiring
from spicebench.topologies.families.rectifier import assumptions, balance
from spicebench.topologies.families.rectifier.angles import Timing
from spicebench.topologies.families.rectifier.deck_values import rectifier_circuit
from spicebench.topologies.families.rectifier.ideal import LEAST_DROP
from spicebench.topologies.families.rectifier.measurements import rectifier_quantities
from spicebench.topologies.families.rectifier.sizing import Sizing
from spicebench.topologies.families.rectifier.wiring import FREEWHEEL, Arm
from spicebench.topologies.parts.transformer.feed import Feed
from spicebench.topologies.parts.transformer.ideal import add_feed
from spicebench.topologies.parts.transformer.ratings import copper_loss, ratings
from spicebench.topologies.registry import find_topology
from spicebench.topologies.topology import Behaviour
from spicebench.waveforms.measures import mean, rms
from spicebench.waveforms.record import Waveforms
from spicebench.waveforms.state import State


@dataclass(frozen=True)
class Assembly:
    feed: Feed
    bridges: tuple[Bridge, ...]
    wiring: SeriesWiring
    """The bridges on the transformer that carry the load current."""
    seen: RectifierCase
    """The plain rectifier that those amount to, with its source on the secondary side."""

    @cached_property
    def sizing(self) -> Sizing:
        return Sizing(self.seen, self.wiring)

    @property
    def arms(self) -> list[Arm]:
        arms = [arm for bridge in self.bridges for arm in bridge.all_arms]
        return [*arms, FREEWHEEL] if self.wiring.freewheel else arms

    @property
    def converter(self) -> Converter:
        """One fully controlled bridge, as the textbook formulas see it."""
        plain = find_topology("bridge" if self.wiring.pulses == 2 else "six_pulse_bridge")
        case = self.seen.model_copy(update={"valves": "thyristor", "freewheel": False})
        converter: Converter = plain.converter(case)  # type: ignore[attr-defined]
        return converter

    def circuit(self, estimate: Waveforms | None, values: Mapping[str, Parameter | None]) -> Circuit:
        """`values` are added to those of the plain rectifier, or replace them; None removes one."""
        plain = rectifier_circuit(self.seen, self.wiring, estimate)
        others = {name: value for name, value in plain.parameters.items() if name not in ("vs", "rs", "ls")}
        parameters = {name: x for name, x in {**self.feed.parameters(), **others, **values}.items() if x}
        primary = "single" if len(self.feed.phases) == 1 else "delta" if self.feed.delta else "star"
        circuit = replace(plain, parameters=parameters, context={**plain.context, "primary": primary})
        if estimate is None:
            return circuit
        better = fitted(circuit, estimate, [arm.name for arm in self.arms])
        return replace(better, current=circuit.current) if self.sizing.vanishing else better

    def guess(self) -> State:
        """The state at t = 0 if the current were steady and commutation took no time."""
        plain, feed = self.sizing.guess(), self.feed
        stored = {name: value for name, value in plain.stored.items() if name in ("load", "filter")}
        current = self.sizing.steady_current
        if current <= 0 or not (stored.get("load") or self.seen.load.I):
            return State(stored)
        lines, carrying = dict.fromkeys(feed.terminals, 0.0), set()
        for bridge in self.wiring.bridges:
            upper, lower = bridge.carrying()
            carrying |= {upper.name, lower.name}
            for line, sign in ((upper.anode, 1), (lower.cathode, -1)):
                if line in lines:
                    lines[line] += sign * current
        if feed.leakage:
            stored |= {f"k{line}": i for line, i in lines.items()}
        if feed.grid.Ls:
            stored |= {f"sh{x}": i for x, i in zip("abc", feed.line_currents(lines), strict=False)}
        return State(stored, frozenset(carrying))

    def network(self) -> Network:
        """The supply, the transformer and every valve."""
        case, network = self.seen, Network(self.seen.source.f)
        add_feed(network, self.feed)
        drop = case.valve.drop or (LEAST_DROP * case.source.peak if self.wiring.freewheels else 0.0)
        resistance = self.sizing.valve_resistance
        for bridge in self.bridges:
            width = 0.0 if bridge.blocked else self.wiring.gate_width(case, bridge.alpha)
            for arm in bridge.all_arms:
                gate = (arm.natural + bridge.alpha, width) if arm.controlled else None
                network.add(Switch(arm.name, arm.anode, arm.cathode, gate, drop, resistance))
        if self.wiring.freewheel:
            network.add(Switch(FREEWHEEL.name, "n", "p", None, drop, resistance))
        return network

    def measure(self, waves: Waveforms) -> dict[str, float]:
        found = rectifier_quantities(self.seen, self.wiring, waves)
        if found.pop("va", None) is None:  # the record lacks the currents, or they are impulses
            return found
        flows = found.pop("tuf", None) is not None
        return found | ratings(self.feed, waves, found["p_dc"] if flows else None)

    def power_balance(self, waves: Waveforms, delivered: float) -> tuple[float, float, float]:
        """`delivered` is what the case's own values say is taken beyond the valves (W)."""
        sizing, phases = self.sizing, self.feed.phases
        supplied = sum(mean(waves, waves[f"v_supply{end}"] * waves[f"i_supply{end}"]) for end in phases)
        taken = delivered + copper_loss(self.feed, waves)
        for current in (waves[arm.current] for arm in self.arms):
            taken += mean(waves, (self.seen.valve.drop + sizing.valve_resistance * current) * current)
        apparent = self.feed.source.rms * sum(rms(waves, waves[f"i_supply{end}"]) for end in phases)
        least = 0.01 * sizing.voltage * max(sizing.pulse_current, rms(waves, waves["i_load"]))
        return supplied, taken, max(0.0 if sizing.impulsive else apparent, abs(taken), least)

    def full_scale(self, measured: Mapping[str, float]) -> Callable[[str], float]:
        secondary = balance.full_scale(self.seen, self.wiring, measured)
        return lambda name: secondary(name) * self.feed.scale(name)

    def breach(self, assumption: Assumption, waves: Waveforms) -> str | None:
        """For the assumptions that the formulas of a single bridge make too."""
        measured = self.measure(waves)
        if len(self.wiring.bridges) > 1:  # their pulses are not all alike
            measured.pop("beta", None)
        return assumptions.breach(
            assumptions.Observed(self.seen, self.converter, waves, measured), assumption
        )

    def behaviour(self, waves: Waveforms) -> Behaviour:
        conduction = Timing(self.seen, self.wiring, waves).conduction
        if conduction == "none":
            return Behaviour(conduction, ("No current flows: no valve is forward-biased while it is gated.",))
        if self.sizing.vanishing and conduction == "discontinuous":
            return Behaviour(conduction, ("The mean voltage cannot drive a steady current, so it vanishes.",))
        return Behaviour(conduction, self.failed_commutations(waves))

    def failed_commutations(self, waves: Waveforms) -> tuple[str, ...]:
        """A message for each fully controlled bridge in which a thyristor never gives up the current."""
        messages = []
        for bridge in (bridge for bridge in self.bridges if bridge.valves == "thyristor"):
            currents = {arm.name: waves[arm.current] for arm in bridge.arms}
            least = 1e-3 * max(self.sizing.current, *(float(i.max()) for i in currents.values()))
            if stuck := [name for name, i in currents.items() if i.min() > least]:
                messages.append(
                    f"Commutation fails in bridge {bridge.number}: {stuck[0]} never turns off. "
                    "Fire that bridge earlier, to leave room for the overlap."
                )
        return tuple(messages)
