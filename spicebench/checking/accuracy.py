"""How closely a simulation is expected to meet the exact solution, by kind of quantity."""

import math
import re
from dataclasses import dataclass

from spicebench.case.quantities import harmonic_order

_EXTREME = re.compile(r"(max|min|peak|_pp|piv)$|^(critical|no_load)_")


@dataclass(frozen=True)
class Accuracy:
    relative: float
    floor: float
    """A value smaller than this fraction of full scale is judged as if it were that large."""

    def of(self, value: float, full_scale: float) -> float:
        return self.relative * max(abs(value), self.floor * full_scale)


MEAN = Accuracy(1e-3, 0.01)
"""Means and rms values, which is what the simulation's step and tolerances are chosen for."""
EXTREME = Accuracy(5e-3, 0.2)
"""An extreme rests on one sample, which may fall just beside a corner of the waveform."""
SMALL_DIFFERENCE = Accuracy(3e-3, 0.1)
"""Harmonics, ripple and reactive power: an edge that is a little late moves them by a share of full scale."""
RATIO = 3e-3
"""A ratio carries the errors of two or three measurements."""
ANGLE = 0.1

ALARM = 2.0
"""The self-check fails at this multiple of the expected accuracy."""


def expected_error(name: str, unit: str, value: float, full_scale: float) -> float:
    """The largest error that a sound simulation makes in this quantity, in its own unit."""
    if unit == "deg":
        return ANGLE
    if not unit:
        return RATIO * max(abs(value), 0.3)
    if _EXTREME.search(name) or unit == "s":
        return EXTREME.of(value, full_scale)
    if harmonic_order(name) or "ripple" in name or unit == "var":
        return SMALL_DIFFERENCE.of(value, full_scale)
    return MEAN.of(value, full_scale)


def discrepancy(
    name: str, unit: str, simulated: float, exact: float, full_scale: float, slivers: bool = True
) -> float:
    """The gap between the columns, as a multiple of the expected error, with or without leave for slivers."""
    gap = abs(simulated - exact) / max(expected_error(name, unit, exact, full_scale), math.ulp(0))
    if slivers and name.endswith("rms") and max(simulated, exact) < (floor := MEAN.floor * full_scale):
        # The root magnifies a sliver of a pulse, so small values are held to the same error in their square.
        return min(gap, abs(simulated**2 - exact**2) / (2 * MEAN.relative * floor**2))
    if not unit and min(abs(simulated), abs(exact)) > 1:
        # A form factor at vdc near 0 is huge and of either sign, but its reciprocal is well defined.
        return min(gap, discrepancy(name, unit, 1 / simulated, 1 / exact, full_scale))
    return gap
