"""Bridges on their transformer, of which some may stand apart from the load current's path."""

from dataclasses import dataclass, replace

from spicebench.simulation.circuit import Circuit, Parameter
from spicebench.theory.sheet import Assumption
from spicebench.theory.textbook.converter import SINGLE_PHASE_BRIDGE, SIX_PULSE_BRIDGE, Converter
from spicebench.topologies.families.bridges.bridge import Bridge, SeriesWiring
from spicebench.topologies.families.rectifier import assumptions
from spicebench.topologies.families.rectifier.deck_values import refitted
from spicebench.topologies.families.rectifier.fed_stage import FedStage
from spicebench.topologies.families.rectifier.wiring import FREEWHEEL, Arm
from spicebench.topologies.topology import Behaviour
from spicebench.waveforms.record import Waveforms
from spicebench.waveforms.state import State


@dataclass(frozen=True)
class Assembly(FedStage):
    wiring: SeriesWiring
    """The bridges on the transformer that carry the load current. `seen` is the rectifier they amount to."""
    bridges: tuple[Bridge, ...]
    """All of them."""

    @property
    def valves(self) -> tuple[Arm, ...]:
        arms = tuple(arm for bridge in self.bridges for arm in bridge.all_arms)
        return (*arms, FREEWHEEL) if self.wiring.freewheel else arms

    @property
    def converter(self) -> Converter:
        """One fully controlled bridge, as the textbook formulas see it."""
        return SINGLE_PHASE_BRIDGE if self.wiring.pulses == 2 else SIX_PULSE_BRIDGE

    def guess(self) -> State:
        steady = self.sizing.inductance or self.seen.load.I
        return self.state_at(self.sizing.steady_current if steady else 0.0)

    def circuit(self, estimate: Waveforms | None, **values: Parameter | None) -> Circuit:
        """`values` are added to those of the plain rectifier, or replace them; None removes one."""
        circuit = super().circuit(estimate)
        parameters = {name: x for name, x in {**circuit.parameters, **values}.items() if x}
        return refitted(replace(circuit, parameters=parameters), self.sizing, estimate, self.valves)

    def breach(self, assumption: Assumption, waves: Waveforms) -> str | None:
        """For the assumptions that the formulas of a single bridge make too."""
        measured = self.measure(waves)
        if len(self.wiring.bridges) > 1:  # their pulses are not all alike
            measured.pop("beta", None)
        return assumptions.breach(
            assumptions.Observed(self.seen, self.converter, waves, measured), assumption
        )

    def behaviour(self, waves: Waveforms) -> Behaviour:
        seen = super().behaviour(waves)
        return seen if seen.messages else replace(seen, messages=self.failed_commutations(waves))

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
