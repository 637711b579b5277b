"""From a run's recording to the waveforms that are measured and plotted."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from spicebench.control.link.plan import Plan
from spicebench.control.planning import has_transistors, hidden_stores
from spicebench.simulation.decks.deck import Deck
from spicebench.simulation.steady.glitches import without_glitches
from spicebench.waveforms.record import Array, Waveforms

MOMENT = 2e-5
"""Points closer than this share of a period stand for the same instant."""
ROUNDING = 1e-10
"""Points closer than this share of a period are the same instant."""


def waveforms_of(plan: Plan, deck: Deck, rows: Array) -> Waveforms:
    hidden = hidden_stores(deck)
    return Waveforms(rows[0], {n: x for n, x in zip(plan.columns, rows[1:], strict=True) if n not in hidden})


def last_periods(plan: Plan, deck: Deck, kept: Waveforms, count: int) -> Waveforms:
    waves = kept.between((plan.periods - count) * plan.period, plan.periods * plan.period)
    if deck.valves:
        # Thyristors that the link fires leave the same glitches as those of an open-loop deck.
        as_fired = replace(deck, driven=has_transistors(deck))
        waves = without_glitches(_clear_of_zeros(waves, plan.period), as_fired)
    if plan.resumption == "AFTER_EDGES" and deck.circuit.whole_steps:
        return _as_parabolas(waves, deck.circuit.whole_steps.smooth)
    return waves.as_straight_lines() if has_transistors(deck) else waves


def _as_parabolas(waves: Waveforms, smooth: Collection[str]) -> Waveforms:
    """Straight lines, but for these signals: each step's middle is on the parabola that Gear's method took.

    A capacitor's ripple may have only one step to an arch, and straight lines would lose much of it.
    """
    fine, steps = waves.as_straight_lines(), np.diff(waves.time)
    bent = 1 + np.flatnonzero((steps[1:] > 0) & (steps[:-1] > 0))
    this, before = steps[bent], steps[bent - 1]
    for name in filter(waves.__contains__, smooth):
        rises = np.diff(waves[name])
        curvature = (rises[bent] / this - rises[bent - 1] / before) / (this + before)
        fine[name][2 * bent + 1] -= curvature * this**2 / 4
    return fine


def _clear_of_zeros(waves: Waveforms, period: float) -> Waveforms:
    """Gives the first and last points the values of their neighbours, if those are only a moment away.

    They lie exactly on a zero of the supply, where every diode takes a share of the current for no time.
    """
    time, index = waves.time, np.arange(len(waves.time))
    inner = np.flatnonzero(np.minimum(time - time[0], time[-1] - time) > ROUNDING * period)
    if time[inner[0]] - time[0] < MOMENT * period:
        index[: inner[0]] = inner[0]
    if time[-1] - time[inner[-1]] < MOMENT * period:
        index[inner[-1] :] = inner[-1]
    return Waveforms(time, {name: x[index] for name, x in waves.signals.items()})
