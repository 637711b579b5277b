"""Runs one period of a circuit from a given state, or the one pulse that stands for it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from spicebench.simulation.circuit import Circuit
from spicebench.simulation.decks.deck import Deck
from spicebench.simulation.decks.rendering import render
from spicebench.simulation.engine.calls import run_transient
from spicebench.simulation.settings import LADDER, Settings
from spicebench.simulation.steady.scales import CONDUCTING
from spicebench.waveforms.record import Waveforms
from spicebench.waveforms.state import State

POINTS_FOR_A_VALVE = 200
"""The short steps that its switching adds to a period, generously."""


@dataclass(frozen=True)
class Period:
    """Its waveforms end with the first pulse if the deck has a symmetry."""

    deck: Deck
    waves: Waveforms
    stored: Waveforms
    """The current of each inductor and the voltage of each capacitor."""
    seconds: float

    @property
    def start(self) -> State:
        return self.deck.circuit.start

    @cached_property
    def end(self) -> State:
        """As the start of the next run."""
        return State(self.deck.symmetry.before_start(self.stored), self._carrying(CONDUCTING))

    @property
    def latches_repeat(self) -> bool:
        """Whether the thyristors that conduct at the end are those that were held on at the start."""
        held = self.start.conducting & self._carrying(-np.inf)
        return self._carrying(10 * CONDUCTING) <= held <= self._carrying(CONDUCTING / 10)

    def _carrying(self, share: float) -> frozenset[str]:
        least = share * self.deck.circuit.current
        thyristors = (name for name, kind in self.deck.valves.items() if kind == "thyristor")
        carrying = (name for name in thyristors if self.waves[f"i_{name.lower()}"][-1] > least)
        return frozenset(self.deck.symmetry.leader(name)[0] for name in carrying)


def run_period(circuit: Circuit, settings: Settings, start: State) -> Period:
    deck = render(replace(circuit, start=start), settings)
    share = 1 / deck.symmetry.pulses
    expected = share * circuit.steps_per_period * settings.refine + POINTS_FOR_A_VALVE * (
        len(deck.valves) + 4
    )
    most_points = None if settings is LADDER[-1] else round(3 * expected)
    rows, seconds = run_transient(deck.text, deck.vectors, share / circuit.frequency, most_points=most_points)
    if rows[0, 0] > 0:  # from initial conditions, ngspice's first point is one step in
        rows = np.concatenate((rows[:, :1], rows), axis=1)
    else:
        rows[1:, 0] = rows[1:, 1]
    rows[0, 0] = 0.0
    stored = deck.combine({name: store.terms for name, store in deck.stores.items()}, rows)
    # What switches within a gate's edge of the end belongs to the next period; a breakpoint stands there.
    last = min(
        int(np.searchsorted(rows[0], (share - 1.1 * settings.edge) / circuit.frequency)), rows.shape[1] - 2
    )
    rows[1:, last + 1 :] = rows[1:, last : last + 1]
    return Period(deck, deck.combine(deck.signals, rows), stored, seconds)
