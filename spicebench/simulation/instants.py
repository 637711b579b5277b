"""Where valves switch by themselves.

ngspice steps over such an instant without finding it, which smears a jump over a whole step. So a period
is run with breakpoints at and just ahead of each expected instant, which restart ngspice on tiny steps.
"""

import math
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from spicebench.waveforms.record import Array, Waveforms

LEADS = (3.1e-5, 2.3e-6, 0.0)
"""How far ahead of an instant its breakpoints stand, in periods."""
CLOSEST = 1.15e-6
RESOLVED = 1.5e-5
"""The longest step in which a valve may switch, in periods."""
SLOWEST_START = 5e-3
"""The longest that a current takes to show after its valve has turned on, in periods."""


def switching_steps(current: Array, floor: float) -> NDArray[np.intp]:
    """The samples after which a valve's current passes `floor`, up or down."""
    on = current > floor
    return np.flatnonzero(on[1:] != on[:-1])


def switching_instants(
    waves: Waveforms, valves: Iterable[str], floor: float
) -> tuple[tuple[float, ...], float]:
    """The instants (deg) that no gate sets, and the longest step (in periods) that holds one.

    A valve conducts while its current is over `floor`. Its current or voltage, falling towards zero over the
    last samples before it switches, points at the instant.
    """
    at = (waves.time - waves.time[0]) / waves.span
    found: dict[int, float] = {}
    for name in map(str.lower, valves):
        if f"i_{name}" not in waves:
            continue
        current, voltage = waves[f"i_{name}"], waves[f"v_{name}"]
        for k in switching_steps(current, floor).tolist():
            falling = current
            if current[k] <= floor:  # it turns on; through an inductance, a while before its current shows
                falling, shown = voltage[k + 1] - voltage, at[k]
                biased = 1e-6 * float(np.abs(voltage).max())
                while k > 0 and abs(falling[k]) < biased and shown - at[k] < SLOWEST_START:
                    k -= 1
                if falling[k] < biased:
                    continue
            if k < 2 or at[k] <= at[k - 1] or falling[k - 1] <= falling[k]:
                continue
            step, following = at[k] - at[k - 1], at[k + 1] - at[k]
            ahead = _time_to_zero(at[k - 2 : k + 1].tolist(), falling[k - 2 : k + 1].tolist())
            if ahead < 2 * following + step + RESOLVED:
                found[k] = min(found.get(k, np.inf), at[k] + min(ahead, following + RESOLVED))
    longest = max((at[k + 1] - at[k] for k in found), default=0.0)
    return tuple(sorted(360 * float(instant) for instant in found.values())), float(longest)


def _time_to_zero(t: list[float], x: list[float]) -> float:
    """From the last of three samples, along their parabola; along their last slope if it bends too much."""
    slope = (x[2] - x[1]) / (t[2] - t[1])
    ahead = -x[2] / slope
    if t[1] <= t[0]:
        return ahead
    bend = (slope - (x[1] - x[0]) / (t[1] - t[0])) / (t[2] - t[0])
    correction = bend * (ahead + t[2] - t[1])
    return -x[2] / (slope + correction) if abs(correction) < abs(slope) / 2 else ahead


def corners_before(instants: Sequence[float], cycles: float) -> list[float]:
    """Breakpoints for the last of `cycles` periods, in periods. Two close together make the next step tiny.

    The last stands just ahead of the end, which may be that of a pulse within the first period.
    """
    corners: list[float] = []
    for corner in sorted(instant / 360 - lead for instant in instants for lead in LEADS):
        if corner > (corners[-1] + CLOSEST if corners else 30 * CLOSEST):
            corners.append(corner)
    end = min(cycles, 1)
    corners = [corner for corner in corners if corner < end - 2 * CLOSEST] + [end - CLOSEST / 2]
    return [math.ceil(cycles) - 1 + corner for corner in corners]
