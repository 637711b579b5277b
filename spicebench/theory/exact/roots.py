"""Zeros of a sum of exponentials."""

import math
from typing import NamedTuple


class Curve(NamedTuple):
    """`start + Re Σ c expm1(λτ)`, for the pairs `(c, λ)` in `terms`."""

    start: float
    terms: list[tuple[complex, complex]]

    def at(self, angle: float) -> tuple[float, float]:
        """The value and the slope."""
        value, slope = self.start, 0.0
        for c, exponent in self.terms:
            growth: complex = math.expm1(exponent.real * angle)
            if exponent.imag:
                turn = exponent.imag * angle
                growth += (growth + 1) * complex(-2 * math.sin(turn / 2) ** 2, math.sin(turn))
            value += (c * growth).real
            slope += (c * exponent * (growth + 1)).real
        return value, slope

    def peak(self, low: float, high: float) -> float:
        """Where the curve turns, given that it rises at `low` and falls at `high`."""
        terms = [(-c * exponent, exponent) for c, exponent in self.terms]
        return Curve(sum(c.real for c, _ in terms), terms).root(low, high, (low + high) / 2)

    def root(self, low: float, high: float, guess: float) -> float:
        """Where the curve rises through zero: Newton's method, kept inside the bracket by bisection."""
        angle = guess
        for _ in range(80):
            value, slope = self.at(angle)
            if value > 0:
                high = angle
            else:
                low = angle
            step = -value / slope if slope > 0 else math.inf
            if abs(step) <= 1e-9 * angle:
                return angle + step
            angle = angle + step if low < angle + step < high else (low + high) / 2
            if high - low <= 1e-14 * high:
                break
        return angle
