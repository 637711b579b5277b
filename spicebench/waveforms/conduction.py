"""When a current flows, in a record of one period."""

import math
from dataclasses import dataclass

import numpy as np

from spicebench.waveforms.record import Array, Waveforms

CORE = 1e-3
"""A pulse must reach this share of the highest current. Anything less is leakage."""
LEAKAGE_SLOPE = 3e-7
"""Leakage follows the supply, and changes by less than this share of the highest current in a degree."""
BLIP = 0.15
"""A forward voltage that turns back sooner than this does not end a reverse bias (deg)."""
LEAST_GAP = 0.02
"""A shorter pause than this is the current touching zero, not stopping (deg)."""


@dataclass(frozen=True)
class Pulse:
    """In degrees from the record's start. `end` passes 360 when the pulse runs into the next period."""

    start: float
    end: float

    @property
    def width(self) -> float:
        return self.end - self.start


ALWAYS = Pulse(0.0, 360.0)


def pulses(waves: Waveforms, current: Array, floor: float = 0.0) -> list[Pulse]:
    """A periodic current's pulses, in order: `[ALWAYS]` if it never stops, none if it is under `floor`."""
    peak = float(current.max())
    if peak <= floor:
        return []
    flowing = current > CORE * peak
    if flowing.all():
        return [ALWAYS]
    # Turn the period so that it starts and ends in a pause.
    turn = int(current.argmin())
    degrees = waves.degrees
    angle = np.concatenate((degrees[turn:], degrees[: turn + 1] + 360))
    x = np.concatenate((current[turn:], current[: turn + 1]))
    slope = LEAKAGE_SLOPE * peak
    edges = np.flatnonzero(np.diff(x > CORE * peak)).tolist()
    found: list[Pulse] = []
    for rise, fall in zip(edges[::2], edges[1::2], strict=True):
        start, end = _foot(angle, x, rise, -1, slope), _foot(angle, x, fall + 1, 1, slope)
        if found and start - found[-1].end < LEAST_GAP:
            start = found.pop().start
        found.append(Pulse(start, end))
    if found[0].start + 360 - found[-1].end < LEAST_GAP:
        if len(found) == 1:
            return [ALWAYS]
        found = [*found[1:-1], Pulse(found[-1].start, found[0].end + 360)]
    shifted = (Pulse(p.start - 360, p.end - 360) if p.start >= 360 else p for p in found)
    return sorted(shifted, key=lambda pulse: pulse.start)


def _foot(angle: Array, x: Array, index: int, direction: int, least_slope: float) -> float:
    """Follow a flank down from sample `index` until it reaches zero or levels out into leakage."""
    rest = index
    while x[index] > 0 and 0 < index < len(x) - 1:
        ahead = index + direction
        span = abs(angle[ahead] - angle[rest])
        if x[rest] - x[ahead] > least_slope * span and x[ahead] < x[rest]:
            rest = ahead
        elif span > LEAST_GAP / 10:  # over a shorter span, rounding hides the slope
            break
        index = ahead
    inner, further = rest - direction, rest - 2 * direction
    if 0 <= further < len(x) and angle[further] == angle[inner] and math.isclose(x[further], x[inner]):
        further -= direction  # the period's end and its start are one sample
    if x[rest] == 0 or not 0 <= further < len(x) or x[further] <= x[inner]:
        return float(angle[rest])
    # The flank's last two samples point at its foot, which lies no further out than the first one at rest.
    foot = angle[inner] + (angle[inner] - angle[further]) * x[inner] / (x[further] - x[inner])
    return float(angle[rest] if (foot - angle[rest]) * direction > 0 else foot)


def shared_angle(first: Pulse, second: Pulse) -> float:
    """For how long `first` goes on after `second` has started; 0 if it does not."""
    into = (second.start - first.start) % 360
    return max(first.width - into, 0.0)


def reverse_angle(waves: Waveforms, voltage: Array, off: float) -> float | None:
    """From the angle `off` until a valve's voltage next turns forward (deg)."""
    angle = np.concatenate((waves.degrees, waves.degrees + 360)) - off
    x = np.concatenate((voltage, voltage))
    level = 1e-4 * float(np.abs(voltage).max())
    reverse = np.flatnonzero((angle > 0) & (x < -level))
    if not len(reverse) or angle[reverse[0]] > 2:
        return None
    forward = x > level
    for k in (
        reverse[0] + 1 + np.flatnonzero(forward[reverse[0] + 1 :] & ~forward[reverse[0] : -1])
    ).tolist():
        crossing = angle[k - 1] - min(x[k - 1], 0.0) / (x[k] - x[k - 1]) * (angle[k] - angle[k - 1])
        if np.interp(crossing + BLIP, angle, x) > -level:
            return float(crossing)
    return None
