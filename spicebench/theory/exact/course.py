"""Where a mode's guards go from a given state: followed on a grid, then located by Newton's method."""

import math
from bisect import bisect_left
from functools import lru_cache

import numpy as np

from spicebench.theory.exact.motion import Motion
from spicebench.theory.exact.roots import Curve
from spicebench.waveforms.record import Array

_STRIDE = math.radians(5)
_POINTS = 73


@lru_cache(maxsize=256)
def _grid(octaves: int, finest: int) -> tuple[Array, Array, list[float]]:
    """Angles that crowd towards zero, then go on evenly; the stride from each; and the angles as a list."""
    stride = _STRIDE / 2**octaves
    crowded = stride * 3.0 ** np.arange(-finest, 0)
    grid = np.concatenate(([0.0], crowded, stride * np.arange(1, _POINTS)))
    return grid, np.append(np.diff(grid), stride), grid.tolist()


class Table:
    """A mode's exponentials, worked out once on a grid fine enough for its fastest ringing."""

    def __init__(self, motion: Motion, rows: Array, noise: Array) -> None:
        self.motion = motion
        self.exponents: list[complex] = motion.exponents.tolist()
        ringing = max([abs(s.imag) for s in self.exponents if abs(s.imag) >= -s.real / 4])
        octaves = max(0, math.ceil(math.log2(ringing * _STRIDE / 0.6)))
        finest = 13 + max(0, int(math.log(max(map(abs, self.exponents)), 3)) - 12)
        grid, strides, self.grid = _grid(octaves, finest)
        exponents = motion.exponents[:, None]
        self.growth = np.expm1(exponents * grid)
        self.rise = (self.growth + 1) * (exponents * strides)
        """Along the tangent, to the next point."""
        self.growth_sizes = np.abs(self.growth)
        self.shapes, self.noise_shapes = rows @ motion.shapes, noise @ motion.shape_sizes


class Course:
    """Every guard at the first `count` points of the grid, which reach `span` if the grid does."""

    def __init__(self, table: Table, z: Array, size: Array, start: Array, floor: Array, span: float) -> None:
        """`start` is the guards' values at `z`, and `floor` their rounding errors there."""
        motion, self.grid = table.motion, table.grid
        self.span = min(span, self.grid[-1])
        self.count = count = bisect_left(self.grid, self.span) + 1
        self._start, self._exponents = start, table.exponents
        self._weights = weights = table.shapes * (motion.amplitudes @ z)
        self.values = values = (weights @ table.growth[:, :count]).real + start[:, None]
        rises = (weights @ table.rise[:, :count]).real
        noise = (table.noise_shapes * (motion.amplitude_sizes @ size)) @ table.growth_sizes[:, :count]
        self.noise = noise = noise + floor[:, None]
        # As bytes, in which Python finds the first flag of a row much faster than numpy does.
        self._over, self._under = (values > noise).tobytes(), (values < -noise).tobytes()
        self._climbing, self._falling = (values + rises > noise).tobytes(), (rises < 0.0).tobytes()

    def first_under(self, k: int) -> int:
        """The first point at which guard `k` is surely negative, or else `count`."""
        return self._first(self._under, k, 0, self.count)

    def first_over(self, k: int) -> tuple[int, float]:
        """The first point by which guard `k` has been surely positive, and an angle at which it was.

        It may rise above zero and fall back between two points. If it never rises, the point is `count`.
        """
        grid, row = self.grid, k * self.count
        point = self._first(self._over, k, 0, self.count)
        last = min(point, self.count - 1)
        cell = self._first(self._climbing, k, 0, last)
        while cell < last:
            if self._falling[row + cell + 1] and not self._falling[row + cell]:
                curve = self._curve(k, 0.0)
                top = curve.peak(grid[cell], grid[cell + 1])
                if curve.at(top)[0] > self.noise[k, cell + 1]:
                    return cell + 1, top
            cell = self._first(self._climbing, k, cell + 1, last)
        return point, grid[last]

    def crossing(self, k: int, point: int, reach: float, level: float, limit: float) -> float:
        """Where guard `k` last rises through `level` before `first_over`; `limit`, if that is sooner."""
        grid, values, cell = self.grid, self.values[k].tolist(), point - 1
        while cell and values[cell] >= level:
            cell -= 1
        low, high = grid[cell], min(reach, grid[cell + 1])
        if low >= limit:
            return limit
        below, above = values[cell] - level, values[cell + 1] - level
        share = below / (below - above) if below < 0 < above else 0.5
        return min(limit, self._curve(k, level).root(low, high, low + share * (high - low)))

    def _curve(self, k: int, level: float) -> Curve:
        terms = zip(self._weights[k].tolist(), self._exponents, strict=True)
        return Curve(self._start.item(k) - level, list(terms))

    def _first(self, flags: bytes, k: int, start: int, stop: int) -> int:
        """The first point from `start` at which guard `k` has a flag, or else `stop`."""
        row = k * self.count
        place = flags.find(1, row + start, row + stop)
        return stop if place < 0 else place - row
