"""The one waveform type, for simulated, exact and imported data alike."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Waveforms:
    """Signals on one time axis (s) that never runs backwards. A repeated time marks a jump.

    Signals are in SI units. Names that start `v_` are voltages, and `i_` currents.
    """

    time: Array
    signals: Mapping[str, Array]
    quadrature: Array | None = None
    """Each sample's share of the time (s), where its maker knows better than the trapezoidal rule."""

    def __getitem__(self, name: str) -> Array:
        return self.signals[name]

    def __contains__(self, name: str) -> bool:
        return name in self.signals

    @property
    def span(self) -> float:
        return float(self.time[-1] - self.time[0])

    @cached_property
    def weights(self) -> Array:
        """Weights that sum to one: `weights @ x` is the mean of `x` over the record."""
        if self.quadrature is not None:
            return self.quadrature / float(self.quadrature.sum())
        if len(self.time) < 2:
            return np.ones(len(self.time))
        time, weights = self.time, np.empty(len(self.time))
        np.subtract(time[2:], time[:-2], out=weights[1:-1])
        weights[0], weights[-1] = time[1] - time[0], time[-1] - time[-2]
        weights /= 2 * self.span
        return weights

    @cached_property
    def degrees(self) -> Array:
        """Each sample's angle, where the record is one period."""
        return 360 * (self.time - float(self.time[0])) / self.span

    def between(self, start: float, stop: float) -> "Waveforms":
        """The part from `start` to `stop`, with a sample interpolated at each end."""
        first = int(np.searchsorted(self.time, start, side="right"))
        last = int(np.searchsorted(self.time, stop, side="left"))
        head, tail = slice(max(first - 1, 0), first + 1), slice(max(last - 1, 0), last + 1)

        def cut(x: Array) -> Array:
            ends = np.interp(start, self.time[head], x[head]), np.interp(stop, self.time[tail], x[tail])
            return np.concatenate(([ends[0]], x[first:last], [ends[1]]))

        time = np.concatenate(([start], self.time[first:last], [stop]))
        return Waveforms(time, {name: cut(x) for name, x in self.signals.items()})

    def last(self, seconds: float) -> "Waveforms":
        end = float(self.time[-1])
        return self.between(max(end - seconds, float(self.time[0])), end)

    def as_straight_lines(self) -> "Waveforms":
        """The same record, weighted by Simpson's rule as straight lines between its samples.

        The trapezoidal rule overstates the rms of a triangular ripple that has few samples on a slope.
        """

        coarse = np.array([self.time, *self.signals.values()])
        fine = np.empty((len(coarse), 2 * len(self.time) - 1))
        fine[:, ::2], fine[:, 1::2] = coarse, (coarse[:, :-1] + coarse[:, 1:]) / 2
        steps = np.diff(self.time)
        shares = np.zeros(2 * len(steps) + 1)
        shares[1::2] = 2 * steps / 3
        shares[:-1:2] = steps / 6
        shares[2::2] += steps / 6
        return Waveforms(fine[0], dict(zip(self.signals, fine[1:], strict=True)), shares)
