"""The last whole periods of a file, and whether it had settled by then."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spicebench.waveforms.periods import period_from_end, whole_periods
from spicebench.waveforms.record import Array, Waveforms

COARSE = 720
"""Points in a period, for rough work."""
MOST_PERIODS = 4
_MOST_SAMPLES = 20_000
"""In a period. A finer record is thinned."""
_SECTORS = 12


@dataclass(frozen=True, eq=False)
class Excerpt:
    waves: Waveforms
    frequency: float
    periods: int

    @cached_property
    def phase(self) -> Array:
        """Each sample's place in the period, from 0 to 1."""
        return self.waves.time * self.frequency % 1

    @cached_property
    def steps(self) -> Array:
        """From each sample to the next (periods)."""
        return np.diff(self.waves.time) * self.frequency

    @cached_property
    def step(self) -> float:
        """The step that half of the time is spent in (periods)."""
        steps = np.sort(self.steps)
        elapsed = np.cumsum(steps)
        return float(steps[np.searchsorted(elapsed, elapsed[-1] / 2)])

    def coarse(self, column: str) -> Array:
        """The column's mean over each of `COARSE` parts of the last period, from phase 0."""
        stop = float(self.waves.time[-1]) * self.frequency
        first = math.floor(stop * COARSE) - COARSE
        edges = (first - 0.5 + np.arange(COARSE + 1)) / COARSE / self.frequency
        means = _means(self.waves.time, self.waves[column], np.maximum(edges, self.waves.time[0]))
        return np.roll(means, first % COARSE)

    def divided(self, factors: dict[str, float]) -> "Excerpt":
        signals = {name: x / factors.get(name, 1.0) for name, x in self.waves.signals.items()}
        return Excerpt(Waveforms(self.waves.time, signals), self.frequency, self.periods)


def take_excerpt(record: Waveforms, frequency: float, periods: int = 1) -> Excerpt:
    part = period_from_end(record, frequency) if periods == 1 else record.last(periods / frequency)
    stride = math.ceil(len(part.time) / (_MOST_SAMPLES * periods))
    if stride > 1:
        kept = np.append(np.arange(0, len(part.time) - 1, stride), len(part.time) - 1)
        part = Waveforms(part.time[kept], {name: x[kept] for name, x in part.signals.items()})
    return Excerpt(part, frequency, periods)


def noise_of(x: Array, weights: Array) -> float:
    """The rms of the noise on slowly changing samples, from their second differences. Edges are left out.

    Each counts by its share of the time, or a burst of short steps through some ringing would pass for noise.
    """
    bends = np.abs(np.diff(x, 2))
    if len(bends) < 8:
        return 0.0
    elapsed = np.cumsum(weights[1:-1])
    bends = bends[np.searchsorted(elapsed, (np.arange(len(bends)) + 0.5) / len(bends) * elapsed[-1])]
    usual = bends[bends <= 4 * np.quantile(bends, 0.85)]
    return math.sqrt(np.mean(usual**2) / 6)


def change(record: Waveforms, column: str, frequency: float, lag: float = 1.0) -> float:
    """How far the end of a column is from its course `lag` periods before, over its rms.

    Means over twelfths of a period are compared, less what noise and the sampling of edges account for.
    """
    period = 1 / frequency
    recent = Waveforms(record.time, {column: record[column]}).last((lag + 1) * period)
    time, x = recent.time, recent[column]
    length = min(period, recent.span - lag * period)
    edges = time[-1] - np.linspace(length, 0, _SECTORS + 1)
    earlier = edges - lag * period
    difference = np.abs(_means(time, x, edges) - _means(time, x, earlier))
    noise = noise_of(x, recent.weights) * math.sqrt(2 * _SECTORS * recent.span / (length * len(x)))
    excess = np.maximum(difference - _jump_slack(time, x, edges, earlier) - 3 * noise, 0)
    size = math.sqrt(recent.weights @ x**2)
    return math.sqrt(np.mean(excess**2)) / size if size else 0.0


def repeating_periods(record: Waveforms, columns: Iterable[str], frequency: float) -> int:
    """How many of the last periods are alike, up to `MOST_PERIODS`."""
    columns = list(columns)
    available = min(whole_periods(record, frequency), MOST_PERIODS)
    for lag in range(1, available):
        if any(change(record, column, frequency, lag) > 2e-4 for column in columns):
            return lag
    return available


def _jump_slack(time: Array, x: Array, *sectors: Array) -> Array:
    """A jump falls anywhere between two samples, so the mean of its sector is uncertain."""
    steps = np.abs(np.diff(x))
    jumps = np.where(steps > 4 * np.quantile(steps, 0.85), steps * np.diff(time), 0.0)
    doubt = np.concatenate(([0], np.cumsum(jumps)))
    slack: Array = np.sum([np.diff(np.interp(e, time, doubt)) / np.diff(e) for e in sectors], axis=0)
    return slack


def _means(time: Array, x: Array, edges: Array) -> Array:
    """The mean of the straight lines through the samples, between each two edges."""
    area = np.concatenate(([0], np.cumsum((x[1:] + x[:-1]) / 2 * np.diff(time))))
    before = np.clip(np.searchsorted(time, edges, side="right") - 1, 0, len(time) - 1)
    at_edges = np.interp(edges, time, x)
    areas = area[before] + (x[before] + at_edges) / 2 * (edges - time[before])
    widths = np.diff(edges)
    return np.where(widths > 0, np.diff(areas) / np.where(widths > 0, widths, 1), at_edges[1:])
