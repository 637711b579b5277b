"""Whether a value bears a claim out."""

from dataclasses import dataclass

from spicebench.case.claims import ANGLE_TOLERANCE, RELATIVE_TOLERANCE, Claim

SIGNED_BY_POWER_FLOW = ("pf", "dpf")
"""Negative when inverting, where books often give the magnitude."""

_ROUNDING = 1e-12


@dataclass(frozen=True)
class Window:
    """The values that bear a claim out."""

    low: float
    high: float
    either_sign: bool = False

    def __contains__(self, value: float) -> bool:
        return self.low <= self.as_claimed(value) <= self.high

    def as_claimed(self, value: float) -> float:
        return abs(value) if self.either_sign else value


def tolerance_of(claim: Claim, unit: str, full_scale: float) -> float:
    """A written 0, or a ratio of 1, means none or unity: not anything within half a unit of it."""
    if claim.tolerance_given:
        return claim.tolerance
    if claim.value == 0:
        none = {"deg": ANGLE_TOLERANCE, "": RELATIVE_TOLERANCE}.get(unit, RELATIVE_TOLERANCE * full_scale)
        return min(claim.tolerance, none)
    if not unit and claim.value in (1, -1):
        return min(claim.tolerance, 0.05)
    return claim.tolerance


def window_of(name: str, claim: Claim, tolerance: float, noise: float) -> Window:
    """`noise` is how far from zero a value may be and still be zero."""
    low, high = -float("inf"), float("inf")
    if claim.value is not None:
        half_width = max(
            tolerance * (1 + _ROUNDING), abs(claim.value) * _ROUNDING, 0 if claim.value else noise
        )
        low, high = claim.value - half_width, claim.value + half_width
    if claim.min is not None:
        low = max(low, claim.min - tolerance - (abs(claim.min) * _ROUNDING or noise))
    if claim.max is not None:
        high = min(high, claim.max + tolerance + (abs(claim.max) * _ROUNDING or noise))
    return Window(low, high, either_sign=name in SIGNED_BY_POWER_FLOW and (claim.value or 0) > 0)
