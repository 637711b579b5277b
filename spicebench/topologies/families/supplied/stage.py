"""A rectifier behind its front end."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from spicebench.simulation.circuit import Circuit
from spicebench.simulation.steady.scales import MOST_STEPS
from spicebench.theory.network import Network
from spicebench.topologies.families.rectifier.deck_values import (
    STEPS_IN_A_RING,
    on_supply,
)
from spicebench.topologies.families.rectifier.stage import Stage
from spicebench.topologies.families.supplied.front_end import FrontEnd
from spicebench.topologies.families.supplied.measurements import as_supplied, front_losses, front_quantities
from spicebench.topologies.topology import Behaviour
from spicebench.waveforms.measures import rms
from spicebench.waveforms.record import Waveforms
from spicebench.waveforms.state import State

_SUPPLY_SIDE = ("is_", "is1_", "iprimary", "ifilter", "iconverter", "vs_", "vfilter")
_DIRECT_CURRENT = (
    "The transformer is ideal, so the secondary's direct current also passes through the resistance on its "
    "primary side. A real core keeps it out, and would give a little more output."
)


@dataclass(frozen=True)
class FrontStage(Stage):
    front: FrontEnd

    def guess(self) -> State:
        return self.front.guess(super().guess())

    def circuit(self, estimate: Waveforms | None) -> Circuit:
        front = self.front
        circuit = on_supply(super().circuit(estimate), front.parameters(), front_end=front.context())
        # A single phase can afford more steps, and needs them: its harmonics lie closer to any resonance.
        finer = 2 if self.seen.PHASES == 1 else 1
        steps = finer * min(STEPS_IN_A_RING * front.fastest_ring() / front.source.omega, MOST_STEPS / 2)
        return replace(
            circuit,
            start=front.guess(circuit.start),
            sizes={**circuit.sizes, **front.sizes(circuit.current)},
            time_constants=None if front.source.filter else circuit.time_constants,
            steps_per_period=max(circuit.steps_per_period, math.ceil(steps)),
        )

    def add_supply(self, network: Network) -> None:
        self.front.add_to(network)

    def measure(self, waves: Waveforms) -> dict[str, float]:
        waves = as_supplied(self.front, waves)
        return front_quantities(self.front, waves, super().measure(waves))

    def behaviour(self, waves: Waveforms) -> Behaviour:
        behaviour = super().behaviour(waves)
        if self.front.passes_direct_current():
            return replace(behaviour, messages=(*behaviour.messages, _DIRECT_CURRENT))
        return behaviour

    def full_scale(self, measured: Mapping[str, float]) -> Callable[[str], float]:
        scale, front = super().full_scale(measured), self.front

        def on_either_side(name: str) -> float:
            quantity = self.seen.quantity(name)
            unit = quantity.unit if quantity else ""
            if unit in ("W", "var", "VA") and front.source.filter:
                return max(scale(name), measured.get("s", 0.0))
            if not name.startswith(_SUPPLY_SIDE) or not unit:
                return scale(name)
            if unit == "V":
                return scale(name) * front.ratio
            return max(scale(name) / front.ratio, measured.get("is_rms", 0.0))

        return on_either_side

    def runaway(self) -> str | None:
        load = self.seen.load
        limited_by_filter = self.front.source.filter and not load.C and load.E > 0
        return None if limited_by_filter else super().runaway()

    def supply_loss(self, waves: Waveforms) -> float:
        return front_losses(self.front, waves)

    def power_scale(self, waves: Waveforms) -> float:
        if self.sizing.impulsive:
            return super().power_scale(waves)
        apparent = self.front.source.rms * sum(rms(waves, waves[f"i_supply{end}"]) for end in self.phases)
        return max(apparent, 0.01 * self.seen.source.peak * self.sizing.pulse_current)
