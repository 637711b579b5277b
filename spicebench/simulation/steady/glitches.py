"""Removes the overshoot that the integration method adds for a few steps after a valve switches."""

from collections.abc import Collection

import numpy as np

from spicebench.simulation.decks.deck import Deck
from spicebench.simulation.instants import switching_steps
from spicebench.simulation.steady.scales import CONDUCTING
from spicebench.waveforms.record import Array, Waveforms

STEPS = 4
SETTLING = 7e-5
"""The overshoot is over after that many steps, and this share of a period."""
INSTANT = 1e-6
"""A pulse that is shorter than this share of the record comes from the edge of a gate."""
CHARGE = 5e-5
"""The most that mending may change a mean current, over the largest such mean."""
SHORTED = 100
"""A current of this many times the working one passes through valves alone."""
VISIBLE = 3e-4
"""Of a signal's largest value: a smaller overshoot is left alone."""


def without_glitches(waves: Waveforms, deck: Deck) -> Waveforms:
    """Each overshoot becomes a clean edge between its neighbours, placed so as to keep the area."""
    circuit = deck.circuit
    forward = 1e-3 * circuit.voltage + (circuit.parameters["vdrop"].value if deck.has("vdrop") else 0.0)
    switched = {0} if waves.time[0] == 0 else set()
    fired: set[int] = set()
    for name in map(str.lower, deck.valves):
        for k in switching_steps(waves[f"i_{name}"], CONDUCTING * circuit.current).tolist():
            blocked = waves[f"i_{name}"][k] < waves[f"i_{name}"][k + 1] and waves[f"v_{name}"][k] > forward
            (fired if blocked else switched).add(k + 1)
    # A gate's edge is a breakpoint, so nothing overshoots there, and a surge of current is the circuit's own.
    currents = _mended(waves, deck, "i_", switched - fired)
    if not deck.driven:  # at any breakpoint, a valve may also switch a mere leakage current in an inductor
        tiny = np.diff(waves.time) * circuit.frequency < 4e-6
        switched.update((np.flatnonzero(tiny) + 1).tolist())
    return Waveforms(waves.time, {**waves.signals, **currents, **_mended(waves, deck, "v_", switched)})


def _mended(waves: Waveforms, deck: Deck, prefix: str, firsts: Collection[int]) -> dict[str, Array]:
    names = [name for name in waves.signals if name in deck.signals and name.startswith(prefix)]
    if not names:
        return {}
    rows = np.array([waves[name] for name in names])
    margin = VISIBLE * np.abs(rows).max(axis=1)
    negligible = CHARGE * max(float(np.abs(row) @ waves.weights) for row in rows) if prefix == "i_" else 0.0
    capacitive = any(store.unit == "V" for store in deck.stores.values())
    ends = deck.symmetry.before_start(waves)
    for first, last in _windows(waves.time * deck.circuit.frequency, firsts):
        inside, share = rows[:, first:last], waves.weights[first:last]
        after = rows[:, last]
        before = rows[:, first - 1] if first else np.array([ends[name] for name in names])
        low, high = np.minimum(before, after) - margin, np.maximum(before, after) + margin
        overshoots = (inside.min(axis=1) < low) | (inside.max(axis=1) > high)
        if overshoots.any():
            jump, area = before - after, (inside - after[:, None]) @ share
            lasting = np.divide(area, jump, out=np.zeros_like(jump), where=jump != 0)
            filled = ((lasting[:, None] - (share.cumsum() - share)) / np.maximum(share, 1e-300)).clip(0, 1)
            # Two valves can short the supply as the period starts; no such current is the circuit's own.
            shorted = not (first or capacitive) and np.abs(inside).max() > SHORTED * deck.circuit.current
            if prefix == "i_" and not shorted:
                overshoots &= np.abs(area - (filled @ share) * jump) < negligible
                if first or not capacitive:
                    # More than a jump can cause is a real, narrow pulse, unless a capacitor is starting.
                    height = np.ptp(inside, axis=1)
                    overshoots &= (height < 3 * np.abs(jump)) | (np.abs(area) < INSTANT * height)
            inside[overshoots] = (after[:, None] + jump[:, None] * filled)[overshoots]
    return dict(zip(names, rows, strict=True))


def _windows(periods: Array, firsts: Collection[int]) -> list[tuple[int, int]]:
    """Slices of samples, from each of `firsts` until an overshoot is over."""
    starts = sorted(firsts)
    windows: list[tuple[int, int]] = []
    for first, settled in zip(starts, np.searchsorted(periods, periods[starts] + SETTLING), strict=True):
        last = min(max(first + STEPS, int(settled)), len(periods) - 1)
        if windows and first <= windows[-1][1]:
            first = windows.pop()[0]
        windows.append((first, last))
    return [(first, last) for first, last in windows if first < last]
