"""When a mode ends: a valve's current runs out, or a gated valve becomes forward-biased.

Each valve has a guard, a row that multiplies `z` and is negative while the valve is in the right state.
A guard that starts at zero is judged by where it goes next, so simultaneous events and tangencies need
no special cases. "Zero" means within the rounding error of the terms that were added up.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from spicebench.theory.exact.circuit import indicator, members
from spicebench.theory.exact.course import Course, Table
from spicebench.theory.exact.mode import CANCELLED, Mode
from spicebench.waveforms.record import Array

ROUNDING = 1e-11
"""A sum is taken for zero below this fraction of its terms."""
SIMULTANEOUS = 1e-10
"""Events closer than this (rad) happen together."""


class Outlook(NamedTuple):
    """What the guards do next."""

    wrong: list[int]
    """Valves that are in the wrong state already, the most urgent first."""
    span: float
    """For how long the others stay right (rad)."""
    trigger: int | None = None
    """The valve that changes then, if any."""


class Guards:
    def __init__(self, mode: Mode) -> None:
        """A guard is minus the current of a conducting valve, or the forward voltage of a blocking one.

        A conducting valve that closes no loop is judged by the leakage through it instead, and a blocking
        valve that others short out by the voltage across their vanishing resistance.
        """
        self.mode = mode
        current = mode.current[: mode.valves]
        self.idle = mode.on & ~mode.loops.in_a_loop
        """Valves that are on, but can carry nothing."""
        for k in members(mode.on & mode.loops.in_a_forced_loop):
            if current[k].any():
                self.idle &= ~(1 << k)
        by_current = mode.on & ~self.idle
        self.rows = np.where(indicator(by_current, mode.valves), -current, mode.leak)
        for k in members(self.idle):
            self.rows[k] *= -1
        for k, path in mode.loops.bypassed:
            if np.abs(path @ mode.circuit.emf).sum() < CANCELLED:
                self.rows[k] = -path[: mode.valves] @ current
                by_current |= 1 << k
        voltage_sizes, current_sizes = np.abs([mode.leak, current]).max(axis=1, initial=0.0)
        voltage_sizes[mode.circuit.states] += 1.0
        self.noise = ROUNDING * np.where(indicator(by_current, mode.valves), current_sizes, voltage_sizes)
        """Times the size of `z`, the rounding error in each guard."""

    @cached_property
    def _table(self) -> Table:
        return Table(self.mode.motion, self.rows, self.noise)

    def look(self, z: Array, size: Array, span: float, watched: int, latched: int, lenient: bool) -> Outlook:
        """Follow the guards of the `watched` valves from `z`, for `span` at most.

        `size` is that of the terms from which `z` was summed. A `latched` valve is on with no gate, and
        must carry current. If `lenient`, a guard that starts at zero is obeyed only once it has left it.
        """
        start, floor = self.rows @ z, self.noise @ size
        begins, floors, valves = start.tolist(), floor.tolist(), members(watched)
        # The most urgent: a conducting valve, then the one that goes wrong soonest, then furthest.
        off = ~self.mode.on
        if wrong := [(off >> k & 1, 0, -begins[k], k) for k in valves if begins[k] > floors[k]]:
            return Outlook([k for *_, k in sorted(wrong)], 0.0)

        course, crossings = Course(self._table, z, size, start, floor, span), []
        for k in valves:
            (over, reach), under = course.first_over(k), course.first_under(k)
            if over < under and not lenient:
                wrong.append((off >> k & 1, over, -course.values[k, over], k))
            elif over < course.count:
                level = 0.0 if under < over else float(course.noise[k, over - 1 : over + 1].max())
                crossings.append((over, k, reach, level))
            elif under == course.count and latched >> k & 1:
                wrong.append((0, over, 0.0, k))
        if wrong:
            return Outlook([k for *_, k in sorted(wrong)], 0.0)

        span, trigger = course.span, None
        for over, k, reach, level in sorted(crossings):
            angle = course.crossing(k, over, reach, level, span)
            if angle < span:
                span, trigger = angle, k
        return Outlook([], span, trigger)
