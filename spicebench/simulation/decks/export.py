"""The deck that a user takes away."""

import math
from dataclasses import replace

from spicebench.simulation.circuit import Circuit, Simulation
from spicebench.simulation.decks.rendering import render

MOST_CYCLES = 40


def steady_deck(circuit: Circuit, simulation: Simulation) -> str:
    """A deck for plain `ngspice -b` that starts in the steady state and prints the main figures."""
    circuit = replace(simulation.circuit or circuit, start=simulation.start)
    notes = ["Run this with `ngspice -b FILE`. It starts in the steady state of the values below."]
    slowest = math.inf if circuit.time_constants is None else max(circuit.time_constants.values(), default=0)
    needed = 3 + 10 * slowest * circuit.frequency
    cycles = math.ceil(min(needed, MOST_CYCLES, max(3, 100_000 / circuit.steps_per_period)))
    if needed <= cycles:
        notes.append("If you change a value, `cycles` must cover about ten time constants.")
    else:
        notes.append(
            "This circuit may settle slowly: if you change a value, the figures hold only once raising "
            "`cycles` no longer moves them. `spicebench netlist` on the changed case needs no wait."
        )
    return render(circuit, simulation.settings, cycles=cycles, stand_alone=True, notes=tuple(notes)).text
