"""A circuit's periodic steady state, with retries on safer settings."""

import math
from collections.abc import Sequence
from dataclasses import replace

from spicebench.errors import NoSteadyState, SimulationError
from spicebench.simulation.circuit import Circuit, Simulation
from spicebench.simulation.decks.deck import Deck
from spicebench.simulation.instants import RESOLVED, switching_instants
from spicebench.simulation.settings import LADDER, Settings
from spicebench.simulation.steady.glitches import without_glitches
from spicebench.simulation.steady.scales import CONDUCTING, rescaled, with_instants
from spicebench.simulation.steady.shooting import Shooting, Tally, Unbounded
from spicebench.simulation.steady.unknown import settle_unknown
from spicebench.waveforms.measures import mean
from spicebench.waveforms.record import Waveforms


def steady_state(circuit: Circuit, ladder: Sequence[Settings] = LADDER) -> Simulation:
    """One settled period. Raises SimulationError sooner than give a truncated or unsettled one."""
    tally = Tally()
    failures: list[SimulationError] = []
    for settings in ladder:
        try:
            return _attempt(circuit, settings, tally)
        except Unbounded:
            raise
        except SimulationError as failure:
            failures.append(failure)
        restless = [failure for failure in failures if isinstance(failure, NoSteadyState)]
        if len(restless) == 2:
            break
    if restless:
        raise restless[0]
    raise SimulationError(f"the simulation failed, on safer settings too: {failures[0]}")


def _attempt(circuit: Circuit, settings: Settings, tally: Tally) -> Simulation:
    """Settle, and settle again while the result shows that the scales or the steps did not suit it."""
    for passes in range(1, 6):
        shooting = Shooting(circuit, settings, tally)
        period, drift = settle_unknown(shooting) if circuit.own else shooting.settle()
        circuit = period.deck.circuit if circuit.own else circuit
        waves = period.deck.symmetry.unfolded(without_glitches(period.waves, period.deck))
        better = rescaled(circuit, waves, period.deck.valves, floor=10 * circuit.current / settings.off)
        in_scale = 1 / 8 < better.current / circuit.current < 8
        _, longest = switching_instants(waves, period.deck.valves, CONDUCTING * circuit.current)
        fine = better.steps_per_period < 1.3 * circuit.steps_per_period and longest < RESOLVED
        if in_scale and (fine or passes > 3):
            return Simulation(
                waves=waves.as_straight_lines(),
                periods=math.ceil(tally.periods),
                seconds=tally.seconds,
                drift=drift,
                start=period.start,
                valve_loss=_valve_loss(waves, period.deck),
                circuit=circuit,
                pulses=period.deck.symmetry.pulses,
                settings=settings,
            )
        better = with_instants(better, waves, period.deck.valves)
        circuit = replace(better, current=circuit.current if in_scale else better.current, start=period.end)
    raise SimulationError("the current did not settle on any one scale")


def _valve_loss(waves: Waveforms, deck: Deck) -> float:
    """Negligible, unless an impulse flows."""
    resistance = deck.settings.on * deck.circuit.voltage / deck.circuit.current
    return resistance * sum(mean(waves, waves[f"i_{name.lower()}"] ** 2) for name in deck.valves)
