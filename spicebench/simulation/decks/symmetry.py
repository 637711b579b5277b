"""Finds how often a circuit repeats itself within a period, so that one pulse can stand for them all.

It goes by what the template's macros declared, and knows nothing of the exact solution's symmetry.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from spicebench.waveforms.record import Waveforms

PULSES = (6, 3, 2)


@dataclass(frozen=True)
class Role:
    """The members of a family do the same thing, each `lag` degrees into the period."""

    family: str
    lag: float
    names: tuple[str, ...]
    """The member's signals, stores and valves, in the same order throughout the family."""
    alternates: bool
    """Whether half a period only changes its sign."""


@dataclass(frozen=True)
class Symmetry:
    pulses: int = 1
    leaders: Mapping[str, tuple[str, float]] = field(default_factory=dict)
    """What each signal, store or valve repeats a pulse later, with its sign. Others repeat themselves."""

    def leader(self, name: str) -> tuple[str, float]:
        return self.leaders.get(name, (name, 1.0))

    def before_start(self, pulse: Waveforms) -> dict[str, float]:
        """The values that end the period, and so lead up to t = 0."""
        values = dict.fromkeys(pulse.signals, 0.0)
        for name, x in pulse.signals.items():
            leader, sign = self.leader(name)
            values[leader] = sign * float(x[-1])
        return values

    def unfolded(self, pulse: Waveforms) -> Waveforms:
        """The whole period. The instant between two pulses stands twice, as a jump does."""
        if self.pulses == 1:
            return pulse
        row = {name: index for index, name in enumerate(pulse.signals)}
        leaders = [self.leader(name) for name in row]
        order, signs = [row[name] for name, _ in leaders], np.array([[sign] for _, sign in leaders])
        tables = [np.array(list(pulse.signals.values()))]
        while len(tables) < self.pulses:
            tables.append(signs * tables[-1][order])
        time = (pulse.time / pulse.span + np.arange(self.pulses)[:, None]).ravel() * pulse.span
        return Waveforms(time, dict(zip(row, np.hstack(tables), strict=True)))


def symmetry_of(roles: Sequence[Role]) -> Symmetry:
    """The most pulses for which every member has a leader. A missing or odd valve leaves fewer, or one."""
    for pulses in PULSES:
        if leaders := _leaders(roles, 360 / pulses):
            return Symmetry(pulses, leaders)
    return Symmetry()


def _leaders(roles: Sequence[Role], shift: float) -> dict[str, tuple[str, float]] | None:
    free: dict[tuple[str, float], list[Role]] = {}
    for role in roles:
        free.setdefault((role.family, role.lag % 360), []).append(role)
    leaders = {}
    for role in roles:
        same, opposite = (free.get((role.family, (role.lag - shift + turn) % 360)) for turn in (0, 180))
        if same:
            leader, sign = same.pop(0), 1.0
        elif opposite and role.alternates:
            leader, sign = opposite.pop(0), -1.0
        else:
            return None
        leaders.update({name: (led, sign) for name, led in zip(role.names, leader.names, strict=True)})
    return leaders
