"""The integrals, extremes and roots that a hand calculation leaves to a calculator."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Curve = Callable[[Array], Any]
"""A function of an array of angles. It may return one number, if it is a constant."""

_GRID = np.linspace(0.0, 1.0, 129)


def integral(curve: Curve, start: float, stop: float) -> float:
    """By the tanh-sinh rule, whose nodes crowd at the ends, where a fast exponential dies away."""
    for density in (32, 512):
        nodes, weights = _tanh_sinh(density)
        values = curve(start + (stop - start) * nodes)
        if isinstance(values, float | int):
            return values * (stop - start)
        total, coarse = weights.dot(values).tolist()
        error = abs(total - coarse)
        if error <= 1e-7 * abs(total) or error <= 1e-7 * weights[0].dot(np.abs(values)):
            break
    return float(total * (stop - start))


def maximum(curve: Curve, start: float, stop: float) -> float:
    for _ in range(3):
        angles = start + (stop - start) * _GRID
        values = curve(angles)
        if isinstance(values, float | int):
            return values
        best = int(values.argmax())
        start, stop = angles.item(max(best - 1, 0)), angles.item(min(best + 1, len(_GRID) - 1))
    return float(values[best])


def minimum(curve: Curve, start: float, stop: float) -> float:
    return -maximum(lambda angles: -curve(angles), start, stop)


def first_fall(curve: Curve, start: float, stop: float) -> float | None:
    """Where a curve that is positive just after `start` first falls to zero; None if it does not."""
    for _ in range(4):
        angles = start + (stop - start) * _GRID
        angles[-1] = stop
        values = curve(angles)
        fallen = values[1:] <= 0
        if not fallen.any():
            return None
        before = int(fallen.argmax())
        start, stop = float(angles[before]), float(angles[before + 1])
    above, below = float(values[before]), float(values[before + 1])
    return start + (stop - start) * above / (above - below) if above > 0 else start


@cache
def _tanh_sinh(density: int) -> tuple[Array, Array]:
    """Nodes and weights for the interval from 0 to 1. A second row of weights skips every other node."""
    t = np.arange(-3 * density, 3 * density + 1) / density
    u = np.pi / 2 * np.sinh(t)
    weights = np.pi / 4 * np.cosh(t) / np.cosh(u) ** 2 / density
    return (1 + np.tanh(u)) / 2, np.array([weights, np.resize([2, 0], len(t)) * weights])
