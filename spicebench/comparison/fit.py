"""Aligns a file's columns with simulated signals by one shift, and measures what is left."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from spicebench.comparison.excerpt import COARSE, Excerpt, noise_of
from spicebench.comparison.pattern import GRID, Pattern
from spicebench.comparison.result import SignalMatch
from spicebench.waveforms.record import Array

MOST_NOISE = 0.05
"""Noise beyond this share of the signal's peak counts as error."""
RIPPLE_ALLOWANCE = 10
"""The error in the ripple, as a share of the ripple's rms, may be this many times the tolerance."""
_CHANCE = 6.0
"""Noise of variance v on n samples moves the squared error by 1.4 v / √n (rms); over four times that."""
_ALIGNING_SAMPLES = 3000
_SECTORS = 24


@dataclass(frozen=True)
class Pair:
    column: str
    signal: str
    matched_by: str


@dataclass(frozen=True)
class Fit:
    shift: float
    """What is added to the file's phase to give the simulation's (periods)."""
    cost: float
    """What the alignment minimises: nearly the sum of the squared errors."""
    signals: tuple[SignalMatch, ...]

    @property
    def holds(self) -> bool:
        return all(match.holds for match in self.signals)

    @property
    def worst(self) -> float:
        return max(match.error for match in self.signals)


def fit(excerpt: Excerpt, pairs: Sequence[Pair], patterns: Mapping[str, Pattern], tolerance: float) -> Fit:
    shift, cost = _align(excerpt, pairs, patterns)
    signals = tuple(_judge(excerpt, pair, patterns[pair.signal], shift, tolerance) for pair in pairs)
    return Fit(shift, cost, signals)


def has_displaced_edge(excerpt: Excerpt, pair: Pair, pattern: Pattern, shift: float) -> bool:
    """Whether some sample agrees only because a jump may be one step from its place."""
    index = _places(excerpt.phase, shift)
    low, high = (limit[index] for limit in pattern.band)
    astray = np.abs(excerpt.waves[pair.column] - pattern.values[index]) > 0.7 * (high - low)
    forgiven = astray & (high - low > 0.15 * pattern.peak) & (pattern.on_edge[index] == 0)
    return bool(forgiven[1:-1].any())


def correlation(coarse: Array, pattern: Pattern) -> Array:
    """The mean product of a column and a signal, for each of `COARSE` shifts."""
    model = coarse_values(pattern)
    return np.fft.irfft(np.fft.rfft(model) * np.conj(np.fft.rfft(coarse)), COARSE) / COARSE


def coarse_values(pattern: Pattern) -> Array:
    part = GRID // COARSE
    values: Array = np.roll(pattern.values, part // 2).reshape(COARSE, part).mean(axis=1)
    return values


def gains(excerpt: Excerpt, pairs: Sequence[Pair], patterns: Mapping[str, Pattern]) -> dict[str, float]:
    """The factor that takes each signal closest to its column, at the shift where the shapes agree best."""
    likeness = np.zeros(COARSE)
    for pair in pairs:
        coarse, pattern = excerpt.coarse(pair.column), patterns[pair.signal]
        cosine = correlation(coarse, pattern) / (pattern.scale * (math.sqrt(np.mean(coarse**2)) or 1.0))
        # A reversed probe is assumed only where it is needed, and on a current before a voltage.
        likeness += cosine**2 - (cosine < 0) * (2e-3 if pair.signal.startswith("v_") else 1e-3)
    index = _places(excerpt.phase, float(np.argmax(likeness)) / COARSE)
    found = {}
    for pair in pairs:
        pattern = patterns[pair.signal]
        model = pattern.values[index]
        weighted = excerpt.waves.weights * model * (pattern.near_jump[index] == 0)
        if not pattern.is_idle and (power := float(weighted @ model)) > 0:
            found[pair.column] = float(weighted @ excerpt.waves[pair.column]) / power or 1.0
    return found


def _places(phase: Array, shift: float | Array) -> NDArray[np.intp]:
    return np.rint((phase + shift) * GRID).astype(np.intp) % GRID


def _rough_shifts(excerpt: Excerpt, pairs: Sequence[Pair], patterns: Mapping[str, Pattern]) -> list[float]:
    """The shifts that are worth refining, the smallest first. A converter's symmetry gives several."""
    cost = np.zeros(COARSE)
    for pair in pairs:
        coarse, pattern = excerpt.coarse(pair.column), patterns[pair.signal]
        power = np.mean(coarse**2) + np.mean(coarse_values(pattern) ** 2)
        cost += (power - 2 * correlation(coarse, pattern)) / pattern.scale**2
    if np.ptp(cost) < 1e-10:
        return [0.0]
    dips = np.flatnonzero((cost <= np.roll(cost, 1)) & (cost < np.roll(cost, -1)))
    dips = dips[cost[dips] <= cost.min() + 0.05 * np.ptp(cost)]
    nearest = sorted(dips.tolist(), key=lambda dip: min(dip, COARSE - dip))[:12]
    return [dip / COARSE for dip in dict.fromkeys([*nearest, int(np.argmin(cost))])]


def _align(excerpt: Excerpt, pairs: Sequence[Pair], patterns: Mapping[str, Pattern]) -> tuple[float, float]:
    """The smooth stretches set the shift, so that it cannot hide an edge that is out of place."""
    thin = slice(None, None, math.ceil(len(excerpt.phase) / _ALIGNING_SAMPLES))
    weights = excerpt.waves.weights[thin] / excerpt.waves.weights[thin].sum()
    # Edges count just enough to outweigh noise, where the smooth stretches are too level to decide.
    # Each period brings the same edges again, and no more doubt about the shift.
    noise = max(
        noise_of(excerpt.waves[p.column], excerpt.waves.weights) / patterns[p.signal].peak for p in pairs
    )
    edge_weight = min(1e-4 + 16 * noise**2 / excerpt.periods, 1.0)

    def costs(shifts: Array, around: float, edge_weight: float) -> Array:
        index = _places(excerpt.phase[thin], shifts[:, None])
        total = np.zeros(len(shifts))
        for pair in pairs:
            x, pattern = excerpt.waves[pair.column][thin], patterns[pair.signal]
            low, high = pattern.band
            # A little of the plain error centres the edges within their bands.
            outside, plain = x - np.clip(x, low[index], high[index]), x - pattern.values[index]
            edges = pattern.around_jump[_places(excerpt.phase[thin], around)]
            shares = np.where(edges, edge_weight, 1.0) * weights
            total += (outside**2 + 1e-4 * plain**2) @ shares / pattern.scale**2
        return total

    def refined(shift: float, edge_weight: float) -> tuple[float, float]:
        start, reach = shift, max(1.5 / COARSE, 1.5 * excerpt.step)
        while reach > 1 / GRID:
            shifts = shift + reach * np.array([0, -1, 1, -2, 2, -3, 3, -4, 4, -5, 5]) / 5
            shift, reach = float(shifts[np.argmin(costs(shifts, start, edge_weight))]), reach / 4
        return shift, float(costs(np.array([shift]), start, 1.0)[0])

    best = (0.0, math.inf)
    for start in _rough_shifts(excerpt, pairs, patterns):
        if (found := refined(start, 1.0))[1] < 0.9 * best[1] - 1e-7:
            best = found
    return (refined(best[0], edge_weight)[0] + 0.5) % 1 - 0.5, best[1]


def _slow_part(excerpt: Excerpt, residual: Array, noise: float) -> float:
    """The mean square of the residual's means over sectors of the period, less what noise leaves in them.

    Ringing from one sample to the next looks like more noise than it is. This part it cannot hide.
    """
    sectors, weights = (excerpt.phase * _SECTORS).astype(np.intp), excerpt.waves.weights
    shares, sums, squares = (np.bincount(sectors, x) for x in (weights, weights * residual, weights**2))
    return float(np.sum((sums**2 - noise**2 * squares)[shares > 0] / shares[shares > 0]))


def _judge(excerpt: Excerpt, pair: Pair, pattern: Pattern, shift: float, tolerance: float) -> SignalMatch:
    x, weights = excerpt.waves[pair.column], excerpt.waves.weights
    index = _places(excerpt.phase, shift)
    low, high = pattern.band
    residual = x - np.clip(x, low[index], high[index])
    smooth = low[index] == high[index]
    noise = min(noise_of(residual[smooth], weights[smooth]), MOST_NOISE * pattern.peak)
    squared = float(weights @ residual**2) - noise**2 * float(weights[smooth].sum())
    squared = max(squared, _slow_part(excerpt, residual, noise), 0.0)
    chance = _CHANCE * noise**2 * math.sqrt(weights @ weights)
    ripple_squared = max(squared - float(weights @ residual) ** 2, 0.0)
    ripple_allowed = max(RIPPLE_ALLOWANCE * tolerance * pattern.ripple, tolerance * pattern.scale / 5)
    # A ripple-free signal is an idealisation, which no file is expected to share.
    has_ripple = pattern.ripple > 1e-4 * pattern.scale
    return SignalMatch(
        pair.column,
        pair.signal,
        pair.matched_by,
        error=math.sqrt(squared) / pattern.scale,
        tolerance=math.sqrt((tolerance * pattern.scale) ** 2 + chance) / pattern.scale,
        noise=noise / pattern.scale,
        ripple_error=math.sqrt(ripple_squared) / pattern.ripple if has_ripple else 0.0,
        ripple_tolerance=math.sqrt(ripple_allowed**2 + chance) / pattern.ripple if has_ripple else 1.0,
    )
