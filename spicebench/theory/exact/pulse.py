"""One pulse from a given state, with the derivative of where it ends.

A pulse is the part of the period after which the circuit's symmetry repeats it: the whole, if it has none.
"""

from typing import NamedTuple

import numpy as np

from spicebench.theory.exact.circuit import Circuit, members
from spicebench.theory.exact.gates import Schedule
from spicebench.theory.exact.guards import SIMULTANEOUS, Guards
from spicebench.theory.exact.mode import Mode
from spicebench.theory.exact.motion import Motion
from spicebench.theory.exact.switching import Instant, Outcome, Switchboard
from spicebench.theory.exact.symmetry import Symmetry
from spicebench.waveforms.record import Array


class Interval(NamedTuple):
    mode: Mode
    start: float
    span: float
    z: Array
    """At the start."""


class Pulse(NamedTuple):
    """Its end is turned back by the symmetry, so that it equals its start in a steady state."""

    intervals: list[Interval]
    x: Array
    """The state at the start: the one asked for, changed as far as the valves required."""
    change: Array
    """From start to end. It is summed from the intervals' changes, so a tiny one keeps its digits."""
    jacobian: Array
    """Of `change` with respect to `x`."""
    size: Array
    """The largest magnitude of each state at an event, in any pulse."""
    travel: Array
    """The size of the terms that were summed in `change`."""
    jumps: Array
    """The largest jump that an impulse forced on each state."""
    on: int
    """The valves that conduct at the end."""
    relatches: bool
    """Whether the same thyristors are latched at the end as at the start."""


class _Path:
    """`z` as it moves. Column 0 of each matrix is `z`, and the others its derivatives with respect to `x`."""

    def __init__(self, circuit: Circuit, z: Array, size: Array) -> None:
        self.states = n = circuit.states
        self.origin = self.here = np.concatenate((z[:, None], circuit.identity[:, :n]), axis=1)
        self.moved = np.zeros(self.origin.shape)
        self.size, self.travel, self.jumps = size, np.zeros(n), np.zeros(n)
        self._delay: Array | None = None
        """The derivative of the latest event's angle, if that depends on `x`."""

    def enter(self, outcome: Outcome) -> None:
        """Take the jumps that an event forces, and fit the mode that follows it."""
        mode = outcome.guards.mode
        for forcing in outcome.jumps:
            self.jumps = np.maximum(self.jumps, np.abs(self._jump(forcing)[:, 0]))
        if mode.constrained:
            self._jump(mode)
        if self._delay is not None:
            self.moved[:, 1:] -= (mode.rate @ self.here[:, :1]) * self._delay
            self.here, self._delay = self.origin + self.moved, None

    def _jump(self, mode: Mode) -> Array:
        jump = mode.jump @ self.here
        self.moved[: self.states] += jump
        self.here = self.origin + self.moved
        return jump

    def advance(self, motion: Motion, span: float) -> Array:
        """Returns `z` at the end."""
        n, amplitudes = self.states, motion.amplitudes @ self.here
        self.moved += ((motion.shapes * np.expm1(motion.exponents * span)) @ amplitudes).real
        self.here = self.origin + self.moved
        terms = motion.shape_sizes[:n] @ (np.minimum(motion.speeds * span, 2.0) * np.abs(amplitudes[:, 0]))
        self.travel += terms
        self.size[:n] = np.maximum(self.size[:n], np.maximum(np.abs(self.here[:n, 0]), terms))
        return self.here[:, 0]

    def reach_zero(self, guards: Guards, valve: int) -> None:
        """A change in `x` shifts the angle at which a valve's guard is zero, and with it the mode's end."""
        velocity, guard = guards.mode.rate @ self.here[:, 0], guards.rows[valve]
        slope = guard @ velocity
        if self.states and slope > 0:
            self._delay = guard @ self.here[:, 1:] / -slope
            self.moved[:, 1:] += velocity[:, None] * self._delay
            self.here = self.origin + self.moved


def follow(board: Switchboard, gates: Schedule, symmetry: Symmetry, x: Array, on: int) -> Pulse:
    """Go from event to event, starting as near to `x` and `on` as the valves allow."""
    path, outcome = _start(board, gates, x, on)
    windows = iter(gates.windows)
    angle, (end, gated) = gates.start, next(windows)
    latched = outcome.guards.mode.on & ~gated
    intervals: list[Interval] = []
    while True:
        guards, span, trigger = outcome.guards, outcome.outlook.span, outcome.outlook.trigger
        mode = guards.mode
        path.enter(outcome)
        intervals.append(Interval(mode, angle, span, path.here[:, 0]))
        z = path.advance(mode.motion, span)
        angle += span
        flow = (mode.current[: mode.valves] @ z).tolist()
        if end - angle < SIMULTANEOUS:
            window, trigger = next(windows, None), None
            if window is None:
                break
            end, gated = window
        on = _held(guards, gated, flow, path.size)
        if trigger is not None:
            on = on & ~(1 << trigger) if mode.on >> trigger & 1 else on | 1 << trigger
            path.reach_zero(guards, trigger)
        outcome = board.settle(Instant(z, path.size, on, gated, flow, end - angle))

    n, on = path.states, _held(guards, gated, flow, path.size)
    back, origin = symmetry.turns[-1], path.origin[:n]
    change = back @ path.moved[:n] + (back @ origin - origin)
    states = np.array([interval.z[:n] for interval in intervals])
    return Pulse(
        intervals,
        x=origin[:, 0],
        change=change[:, 0],
        jacobian=change[:, 1:],
        size=np.abs(symmetry.turns @ states.T).max(axis=(0, 2)),
        travel=np.abs(back @ path.travel),
        jumps=path.jumps,
        on=symmetry.valves(on, -1),
        relatches=symmetry.valves(on & ~gated, -1) == latched,
    )


def _start(board: Switchboard, gates: Schedule, x: Array, on: int) -> tuple[_Path, Outcome]:
    """The jumps that make a trial state possible are no part of the pulse."""
    circuit, (end, gated) = board.circuit, gates.windows[0]
    z = circuit.vector(x, gates.start)
    size = circuit.sizes(z)
    now = Instant(z, size, on, gated, [1.0] * len(circuit.valves), end - gates.start)
    if not on:
        now.reserve, now.guessed = tuple(gates.recent), True
    outcome = board.settle(now)
    for mode in outcome.jumps:
        z[: circuit.states] += mode.jump @ z
        size = circuit.sizes(z)
    outcome.jumps.clear()
    return _Path(circuit, z, size), outcome


def _held(guards: Guards, gated: int, flow: list[float], size: Array) -> int:
    """The conducting valves that have a gate, or a current above rounding error."""
    on = guards.mode.on
    latched = members(on & ~gated & ~guards.idle)
    return on & gated | sum([1 << k for k in latched if flow[k] > guards.noise[k] @ size])
