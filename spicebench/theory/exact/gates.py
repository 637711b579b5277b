"""A pulse, cut into windows in each of which the same valves are gated."""

import math
from dataclasses import dataclass

from spicebench.theory.network import Switch

_LEAD = 0.0123
"""The search starts this long (rad) before a firing, when there is seldom a commutation under way."""


@dataclass(frozen=True)
class Schedule:
    start: float
    """The angle at which each trial pulse starts (rad)."""
    windows: list[tuple[float, int]]
    """The angle at which each window ends, and the valves that may turn on in it."""
    recent: list[int]
    """The thyristors, the one most lately gated before the start first."""


def schedule(valves: list[Switch], pulses: int) -> Schedule:
    diodes = sum(1 << k for k, valve in enumerate(valves) if valve.gate is None)
    gates = {k: valve.gate for k, valve in enumerate(valves) if valve.gate and valve.gate[1] > 0}
    start = min((begin % 360 for begin, _ in gates.values()), default=0.0) - math.degrees(_LEAD)
    edges, end = [0.0], 360 / pulses
    for edge in sorted(
        (at - start) % 360 for begin, width in gates.values() for at in (begin, begin + width)
    ):
        if edges[-1] + 1e-9 < edge < end - 1e-9:
            edges.append(edge)
    windows = []
    for low, high in zip(edges, [*edges[1:], end], strict=True):
        middle = start + (low + high) / 2
        gated = sum(1 << k for k, (begin, width) in gates.items() if (middle - begin) % 360 < width)
        windows.append((math.radians(start + high), diodes | gated))
    recent = sorted(gates, key=lambda k: (start - gates[k][0]) % 360)
    return Schedule(math.radians(start), windows, recent)
