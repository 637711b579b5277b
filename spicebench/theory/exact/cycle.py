"""A steady state: the intervals of one pulse, and the symmetry that gives the other pulses."""

import math
from typing import NamedTuple

import numpy as np

from spicebench.theory.exact.circuit import Circuit, members
from spicebench.theory.exact.pulse import Interval
from spicebench.theory.exact.symmetry import Symmetry
from spicebench.waveforms.state import State

_INSTANT = 2e-9
"""An interval shorter than this (rad) is a step in one event, and its voltages are never seen."""


class Place(NamedTuple):
    pulse: int
    interval: int
    angle: float
    """From the interval's start. An event is at the end of the interval before it."""


class Cycle:
    def __init__(self, circuit: Circuit, symmetry: Symmetry, intervals: list[Interval]) -> None:
        self.circuit, self.symmetry = circuit, symmetry
        self.intervals = [interval for interval in intervals if interval.span > _INSTANT]
        first, last = self.intervals[0], self.intervals[-1]
        if first is not last and last.mode.on == symmetry.valves(first.mode.on, 1):
            # The search started in the middle of an interval, whose two ends are joined again.
            self.intervals = [*self.intervals[1:-1], last._replace(span=last.span + first.span)]
        self.zero = self._zero()
        """Where t = 0 falls."""

    def _zero(self) -> Place:
        begin, pulses = self.intervals[0].start, self.symmetry.pulses
        pulse, into = divmod(-_INSTANT - begin, 2 * math.pi / pulses)
        k = sum(interval.start - begin <= into for interval in self.intervals) - 1
        angle, span = begin + into + _INSTANT - self.intervals[k].start, self.intervals[k].span
        return Place(int(pulse) % pulses, k, angle if angle < span - _INSTANT else span)

    def state_before_zero(self) -> State:
        circuit, (pulse, k, angle) = self.circuit, self.zero
        mode = self.intervals[k].mode
        end, middle = mode.motion.trace(self.intervals[k].z, np.array([angle, angle / 2])).T
        stored = self.symmetry.turns[pulse] @ end[: circuit.states] * circuit.state_units
        flow = (mode.current @ middle).tolist()
        carrying = self.symmetry.valves(sum(1 << k for k in members(mode.on) if flow[k] > 0), pulse)
        return State(
            dict(zip(circuit.state_names, stored.tolist(), strict=True)), frozenset(circuit.names(carrying))
        )
