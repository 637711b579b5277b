"""A line-commutated converter from its source to its load: what the deck, network and checks take."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

from spicebench.case.rectifier import RectifierCase
from spicebench.simulation.circuit import Circuit
from spicebench.theory.network import Network
from spicebench.topologies.families.rectifier import ideal
from spicebench.topologies.families.rectifier.deck_values import (
    rectifier_circuit,
)
from spicebench.topologies.families.rectifier.measurements import read
from spicebench.topologies.families.rectifier.scales import full_scale
from spicebench.topologies.families.rectifier.sizing import Sizing
from spicebench.topologies.families.rectifier.wiring import Arm, Wiring
from spicebench.topologies.topology import Behaviour
from spicebench.waveforms.measures import mean, rms
from spicebench.waveforms.record import Waveforms
from spicebench.waveforms.state import State

_NO_CURRENT = "No current flows: no valve is ever forward-biased while it may turn on."
_VANISHING = (
    "The mean voltage cannot drive a steady current, so behind a large inductance the current vanishes."
)
_IMPULSE = (
    "A thyristor closes on the capacitor with nothing in series, so the current is an impulse, "
    "and the supply and valve currents are left out. Add source.resistance or source.inductance."
)


@dataclass(frozen=True)
class Stage:
    """Valves straight on a source. A subclass puts a transformer or a filter between the two."""

    seen: RectifierCase
    """The case with the plain source that the valves see."""
    wiring: Wiring

    @cached_property
    def sizing(self) -> Sizing:
        return Sizing(self.seen, self.wiring)

    @property
    def valves(self) -> tuple[Arm, ...]:
        return self.wiring.valves

    @property
    def phases(self) -> tuple[str, ...]:
        """The endings of the supply's signal names."""
        return self.wiring.phases

    def guess(self) -> State:
        """The state at t = 0 if the current were steady and commutation took no time."""
        return self.sizing.guess()

    def circuit(self, estimate: Waveforms | None) -> Circuit:
        return rectifier_circuit(self.sizing, estimate)

    def network(self) -> Network:
        network = Network(self.seen.source.f, guess=dict(self.guess().stored))
        self.add_converter(network)
        ideal.add_load(network, self.seen.load)
        return network

    def add_converter(self, network: Network) -> None:
        """All that lies before the DC terminals."""
        self.add_supply(network)
        ideal.add_valves(network, self.sizing, self.valves)

    def add_supply(self, network: Network) -> None:
        ideal.add_supply(network, self.seen, self.wiring)

    def measure(self, waves: Waveforms) -> dict[str, float]:
        return dict(read(self.sizing, waves).quantities)

    def conduction(self, waves: Waveforms) -> str | None:
        return read(self.sizing, waves).conduction

    def behaviour(self, waves: Waveforms) -> Behaviour:
        _, conduction, impulsive = read(self.sizing, waves)
        remarks = {
            _NO_CURRENT: conduction == "none",
            _VANISHING: conduction == "discontinuous" and math.isinf(self.seen.load.L),
            _IMPULSE: impulsive,
        }
        return Behaviour(conduction, tuple(text for text, applies in remarks.items() if applies))

    def full_scale(self, measured: Mapping[str, float]) -> Callable[[str], float]:
        return full_scale(self.sizing, measured)

    def runaway(self) -> str | None:
        return self.sizing.runaway()

    def power_balance(self, waves: Waveforms, delivered: float) -> tuple[float, float, float]:
        """`delivered` is what the case's own values say is taken beyond the valves (W).

        The losses come from the case too, so a deck with other values cannot balance.
        """
        taken = delivered + self.losses(waves)
        return self.supplied(waves), taken, max(self.power_scale(waves), abs(taken))

    def supplied(self, waves: Waveforms) -> float:
        """The mean power from the source (W)."""
        return sum(mean(waves, waves[f"v_supply{end}"] * waves[f"i_supply{end}"]) for end in self.phases)

    def losses(self, waves: Waveforms) -> float:
        """In the supply and the valves (W)."""
        drop = self.seen.valve.drop
        dropped = drop * sum(mean(waves, waves[arm.current]) for arm in self.valves) if drop else 0.0
        return self.supply_loss(waves) + dropped + self._valve_heat(waves)

    def supply_loss(self, waves: Waveforms) -> float:
        return self.seen.source.resistance * sum(i * i for i in self._winding_currents(waves))

    def power_scale(self, waves: Waveforms) -> float:
        """The apparent power, or a hundredth of what the supply could drive if that is more (W)."""
        sizing = self.sizing
        least = 0.01 * sizing.voltage * max(sizing.pulse_current, rms(waves, waves["i_load"]))
        return max(self.apparent_power(waves), least)

    def apparent_power(self, waves: Waveforms) -> float:
        if self.sizing.impulsive:
            # A tenth of an impulse's heat may go to the tiny resistances that a deck has in place of none.
            return 20 * self._valve_heat(waves)
        return self.seen.source.rms * sum(self._winding_currents(waves))

    def _valve_heat(self, waves: Waveforms) -> float:
        R = self.sizing.valve_resistance
        return R * sum(rms(waves, waves[arm.current]) ** 2 for arm in self.valves) if R else 0.0

    def _winding_currents(self, waves: Waveforms) -> list[float]:
        return [rms(waves, waves[w.current]) for w in self.wiring.windings if w.current in waves]
