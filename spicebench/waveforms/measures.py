"""Means, rms values and harmonics over a whole record."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from spicebench.waveforms.record import Array, Waveforms


def mean(waves: Waveforms, x: Array) -> float:
    return float(waves.weights @ x)


def rms(waves: Waveforms, x: Array) -> float:
    return math.sqrt(mean(waves, x * x))


def ripple_rms(waves: Waveforms, x: Array) -> float:
    """The rms of what is left when the mean is taken away."""
    return rms(waves, x - mean(waves, x))


def running_integral(time: Array, x: Array) -> Array:
    """From the first sample to each, by the trapezoidal rule."""
    return np.concatenate(([0.0], np.cumsum((x[1:] + x[:-1]) / 2 * np.diff(time))))


def phasors(
    waves: Waveforms, signals: Sequence[Array], frequency: float, orders: Sequence[int]
) -> NDArray[np.complex128]:
    """Peak phasors, a row for each signal and a column for each order, over whole periods.

    `A sin(n ω t + φ)` has the phasor `A exp(jφ)`.
    """
    turn = _turn(waves, frequency)
    weighted = np.array([waves.weights * (x - mean(waves, x)) for x in signals]).reshape(-1, len(turn))
    parts = np.empty((len(signals), len(orders), 2))
    rotation, previous = turn, 1
    for column, order in enumerate(orders):
        if order != previous:
            rotation = rotation * turn if order == previous + 1 else turn**order
        parts[:, column], previous = weighted @ rotation.view(float).reshape(-1, 2), order
    return 2j * parts.view(np.complex128)[..., 0]


@lru_cache(maxsize=1)
def _turn(waves: Waveforms, frequency: float) -> NDArray[np.complex128]:
    """`exp(-jωt)`, which one record's measurements need several times running."""
    return np.asarray(np.exp(-2j * np.pi * frequency * waves.time), dtype=np.complex128)


def thd(waves: Waveforms, x: Array, frequency: float) -> float | None:
    """The rms of all but the fundamental, any mean included, over the fundamental's; None without one."""
    fundamental = complex(phasors(waves, [x], frequency, [1])[0, 0])
    if abs(fundamental) <= 1e-9 * float(np.abs(x).max()):
        return None
    rest = x - (fundamental * _turn(waves, frequency).conj()).imag
    return rms(waves, rest) * math.sqrt(2) / abs(fundamental)
