"""One period from a given state, with the derivative of where it ends."""

from dataclasses import dataclass

import numpy as np

from spicebench.theory.exact.circuit import members
from spicebench.theory.exact.gates import Schedule
from spicebench.theory.exact.guards import SIMULTANEOUS, Guards
from spicebench.theory.exact.mode import Mode
from spicebench.theory.exact.switching import Instant, Switchboard
from spicebench.theory.exact.symmetry import Symmetry
from spicebench.waveforms.record import Array


@dataclass(frozen=True)
class Interval:
    mode: Mode
    start: float
    span: float
    z: Array
    """At the start."""


@dataclass(frozen=True)
class Period:
    intervals: list[Interval]
    x: Array
    """The state at the start: the one asked for, changed as far as the valves required."""
    change: Array
    """From start to end. It is summed from the intervals' changes, so a tiny one keeps its digits."""
    jacobian: Array
    """Of `change` with respect to `x`."""
    size: Array
    """The largest magnitude of each state at an event."""
    travel: Array
    """The size of the terms that were summed in `change`."""
    jumps: Array
    """The largest jump that an impulse forced on each state."""
    on: int
    """The valves that conduct at the end."""
    relatches: bool
    """Whether the same thyristors are latched at the end as at the start."""


def _carrying(guards: Guards, z: Array, size: Array) -> tuple[int, list[float]]:
    """The valves with a current above rounding error, and every valve's current."""
    mode = guards.mode
    flow, noise = (mode.current[: mode.valves] @ z).tolist(), (guards.noise @ size).tolist()
    return sum(1 << k for k in members(mode.on & ~guards.idle) if flow[k] > noise[k]), flow


def follow(board: Switchboard, gates: Schedule, symmetry: Symmetry, x: Array, on: int) -> Period:
    """Go from event to event for one period, starting as near to `x` and `on` as the valves allow."""
    circuit = board.circuit
    n, angle = circuit.states, gates.start
    z = circuit.vector(x, angle)
    size = circuit.sizes(z)
    end, gated = gates.windows[0]
    now = Instant(z, size, on, gated, [1.0] * len(circuit.valves), end - angle)
    if not on:
        now.reserve, now.guessed = tuple(gates.recent), True
    outcome = board.settle(now)
    for mode in outcome.jumps:
        z[:n] += mode.jump @ z
        size = circuit.sizes(z)
    outcome.jumps.clear()
    latched = outcome.guards.mode.on & ~gated

    # Column 0 is z, and the others are its derivatives with respect to x.
    origin = np.column_stack((z, np.eye(len(z), n)))
    moved = np.zeros_like(origin)
    travel, jumps = np.zeros(n), np.zeros(n)
    delay: Array | None = None
    intervals: list[Interval] = []
    window = 0
    while True:
        guards, span, trigger = outcome.guards, outcome.outlook.span, outcome.outlook.trigger
        mode, motion = guards.mode, guards.mode.motion
        for forcing in outcome.jumps:
            jump = forcing.jump @ (origin + moved)
            moved[:n] += jump
            jumps = np.maximum(jumps, np.abs(jump[:, 0]))
        if mode.constrained:
            moved[:n] += mode.jump @ (origin + moved)
        here = origin + moved
        if delay is not None:
            moved[:, 1:] -= (mode.rate @ here[:, :1]) * delay
            here = origin + moved
        intervals.append(Interval(mode, angle, span, here[:, 0]))

        growth = np.expm1(motion.exponents * span)
        amplitudes = motion.amplitudes @ here
        moved += ((motion.shapes * growth) @ amplitudes).real
        here = origin + moved
        z = here[:, 0]
        terms = motion.shape_sizes[:n] @ (np.minimum(motion.speeds * span, 2.0) * np.abs(amplitudes[:, 0]))
        travel += terms
        np.maximum(size[:n], np.maximum(np.abs(z[:n]), terms), out=size[:n])
        angle += span

        carrying, flow = _carrying(guards, z, size)
        if end - angle < SIMULTANEOUS:
            window, trigger = window + 1, None
            if window == len(gates.windows):
                break
            end, gated = gates.windows[window]
        on, delay = mode.on & (gated | carrying), None
        if trigger is not None:
            on = on & ~(1 << trigger) if mode.on >> trigger & 1 else on | 1 << trigger
            velocity = mode.rate @ z
            slope = guards.rows[trigger] @ velocity
            if n and slope > 0:
                delay = guards.rows[trigger] @ here[:, 1:] / -slope
                moved[:, 1:] += velocity[:, None] * delay
        outcome = board.settle(Instant(z, size, on, gated, flow, end - angle))

    largest = np.abs([interval.z[:n] for interval in intervals]).max(axis=0)
    on, back, x = mode.on & (gated | carrying), symmetry.turns[-1], origin[:n]
    change = back @ moved[:n] + (back @ x - x)
    return Period(
        intervals,
        x[:, 0],
        change[:, 0],
        change[:, 1:],
        (np.abs(symmetry.turns) @ largest).max(axis=0),
        np.abs(back) @ travel,
        jumps,
        symmetry.valves(on, -1),
        symmetry.valves(on & ~gated, -1) == latched,
    )
