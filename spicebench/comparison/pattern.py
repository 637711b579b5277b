"""One simulated period on an even grid, against which a file's samples are held."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from spicebench.waveforms.periods import period_from_end
from spicebench.waveforms.record import Array, Waveforms

GRID = 14400
"""Points in a period: one every 0.025°."""
NARROWEST, WIDEST = 0.25 / 360, 2 / 360
"""The limits on how far an edge may be from its place (periods)."""
_JUMP = 0.02
"""A change of this share of the peak between two grid points is a jump."""
_STEEP = 0.05 * 360 / GRID
"""A flank of 5 % of the peak a degree, three times as steep as a sine ever is."""


@dataclass(frozen=True, eq=False)
class Pattern:
    values: Array
    scale: float
    """The rms, or for a signal that is all but zero, a small share of the largest of its kind."""
    window: float
    """How far a jump may be from its place (periods): one of the file's steps."""

    @cached_property
    def peak(self) -> float:
        return max(float(np.abs(self.values).max()), self.scale)

    @cached_property
    def ripple(self) -> float:
        return float(self.values.std())

    @property
    def is_idle(self) -> bool:
        return math.sqrt(np.mean(self.values**2)) < 0.99 * self.scale

    @property
    def main_order(self) -> int:
        """The strongest harmonic."""
        return int(np.argmax(np.abs(np.fft.rfft(self.values))[1:])) + 1

    @cached_property
    def near_jump(self) -> Array:
        return _spread(self._changes > _JUMP, self.window)

    @cached_property
    def on_edge(self) -> Array:
        return _spread(self._changes > _STEEP, NARROWEST)

    @cached_property
    def around_jump(self) -> Array:
        return _spread(self._changes > _JUMP, 3 * self.window)

    @cached_property
    def band(self) -> tuple[Array, Array]:
        """The lowest and highest value that a correct sample may have. Away from edges they are equal."""
        low, high = self.values, self.values
        for near, window in ((self.on_edge, NARROWEST), (self.near_jump, self.window)):
            if near.any():
                low = np.where(near, -_spread(-self.values, window), low)
                high = np.where(near, _spread(self.values, window), high)
        return low, high

    def bend(self, start: float, length: float) -> float:
        """How far a stretch (periods) strays from a straight line. A jump at either end does not count."""
        phases = np.linspace(start + NARROWEST, start + length - NARROWEST, 200)
        x = self.values[np.rint(phases * GRID).astype(np.intp) % GRID]
        return float(np.abs(x - np.linspace(x[0], x[-1], len(x))).max())

    def jumps_within(self, start: float, length: float) -> bool:
        """Whether a stretch (periods) holds a jump, other than at either end."""
        places = np.arange(round((start + NARROWEST) * GRID), round((start + length - NARROWEST) * GRID))
        return bool((self._changes[places % GRID] > _JUMP).any())

    @cached_property
    def _changes(self) -> Array:
        return np.abs(np.roll(self.values, -1) - self.values) / self.peak


def patterns_of(simulated: Waveforms, frequency: float, step: float) -> dict[str, Pattern]:
    """`step` is the file's, in periods."""
    period = period_from_end(simulated, frequency)
    start = float(period.time[0])
    times = start + (np.arange(GRID) / GRID - start * frequency) % 1 / frequency
    values = {name: np.interp(times, period.time, x) for name, x in period.signals.items()}
    sizes = {name: math.sqrt(np.mean(x * x)) for name, x in values.items()}
    window = min(max(1.02 * step, NARROWEST), WIDEST)

    def scale(name: str) -> float:
        largest = max(size for other, size in sizes.items() if other[:2] == name[:2])
        return max(sizes[name], 1e-2 * largest, 1e-6 * max(sizes.values()), 1e-12)

    return {name: Pattern(x, scale(name), window) for name, x in values.items()}


def _spread(x: NDArray[np.generic], window: float) -> Array:
    """The highest value within `window` periods either way."""
    reach, wanted = 0, math.ceil(window * GRID) + 1
    highest = np.asarray(x, dtype=float)
    while reach < wanted:
        stride = min(reach + 1, wanted - reach)
        highest = np.maximum(highest, np.maximum(np.roll(highest, stride), np.roll(highest, -stride)))
        reach += stride
    return highest
