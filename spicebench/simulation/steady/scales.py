"""Fits a circuit's current scale and steps to waveforms: an estimate, or its own first solution."""

import math
from collections.abc import Collection
from dataclasses import replace

from spicebench.simulation.circuit import Circuit
from spicebench.simulation.instants import switching_instants
from spicebench.waveforms.conduction import CORE, pulses
from spicebench.waveforms.record import Waveforms

STEPS_IN_A_PULSE = 150
STEPS_IN_A_LESSER_PULSE = 30
MOST_STEPS = 14_400
NARROWEST = 3.0
"""A narrower pulse sets the current scale as if it were this wide (deg)."""
CONDUCTING = 1e-5
"""The share of the working current above which a valve counts as conducting."""


def fitted(circuit: Circuit, estimate: Waveforms, valves: Collection[str]) -> Circuit:
    """Rescaled, and with short steps where its valves switch."""
    return with_instants(rescaled(circuit, estimate, valves), estimate, valves)


def with_instants(circuit: Circuit, waves: Waveforms, valves: Collection[str]) -> Circuit:
    instants, _ = switching_instants(waves, valves, CONDUCTING * circuit.current)
    return replace(circuit, instants=instants)


def rescaled(circuit: Circuit, waves: Waveforms, valves: Collection[str], floor: float = 0.0) -> Circuit:
    """The scale becomes the busiest valve's mean current while it conducts, unless none passes `floor`."""
    currents = [waves[signal] for name in valves if (signal := f"i_{name.lower()}") in waves]
    means = [float(waves.weights @ current) for current in currents]
    if max(means, default=0.0) <= 0:
        return circuit
    busiest = currents[means.index(max(means))]
    widths = [pulse.width for pulse in pulses(waves, busiest, floor)]
    if sum(widths) <= 0:
        return circuit
    steps = STEPS_IN_A_PULSE * 360 / max(widths)
    for current, mean in zip(currents, means, strict=True):
        if mean < max(means) / 2 and (lesser := pulses(waves, current, 10 * CORE * float(busiest.max()))):
            steps = max(steps, STEPS_IN_A_LESSER_PULSE * 360 / max(1e-3, *(pulse.width for pulse in lesser)))
    working = max(means) * 360 / max(sum(widths), NARROWEST)
    steps = max(min(steps, MOST_STEPS), circuit.steps_per_period)
    return replace(circuit, current=working, steps_per_period=math.ceil(steps))
