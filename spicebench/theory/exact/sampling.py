"""Samples of the closed-form solution, placed and weighted so that integrals and extremes come out exact."""

import math
from functools import cache, lru_cache
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from spicebench.theory.exact.cycle import Cycle
from spicebench.theory.exact.failure import NoExactSolution
from spicebench.theory.exact.pulse import Interval
from spicebench.theory.exact.signals import Signals
from spicebench.waveforms.record import Array, Waveforms

_ORDER = 12
_PANEL = math.radians(3.6)
"""The widest panel: its middle samples are half a degree apart."""
_MOST_PANELS = 20_000


@cache
def _lobatto() -> tuple[Array, Array]:
    """Gauss-Lobatto nodes and weights on 0..1. The inner nodes are eigenvalues of a Jacobi matrix."""
    k = np.arange(1, _ORDER - 2)
    inner = np.linalg.eigvalsh(np.diag(np.sqrt(k * (k + 2) / ((2 * k + 1) * (2 * k + 3))), -1))
    nodes = np.concatenate(([-1.0], inner, [1.0]))
    previous, legendre = np.ones(_ORDER), nodes
    for n in range(1, _ORDER - 1):
        previous, legendre = legendre, ((2 * n + 1) * nodes * legendre - n * previous) / (n + 1)
    return (nodes + 1) / 2, 1 / (_ORDER * (_ORDER - 1) * legendre**2)


@lru_cache(maxsize=128)
def _even_panels(count: int) -> tuple[Array, Array]:
    return _quadrature(np.arange(count + 1) / count)


def _quadrature(edges: Array) -> tuple[Array, Array]:
    """Nodes and weights for these panels. Two panels share the node at their edge."""
    nodes, shares = _lobatto()
    widths = np.diff(edges)[:, None]
    weights = np.append(widths * shares[:-1], 0.0)
    weights[_ORDER - 1 :: _ORDER - 1] += widths[:, 0] * shares[-1]
    return np.append(edges[:-1, None] + widths * nodes[:-1], edges[-1]), weights


def _nodes(interval: Interval) -> tuple[Array, Array]:
    """Angles and their weights, close together for as long as a fast term lasts."""
    fast = [s for s in interval.mode.motion.exponents.tolist() if abs(s) * _PANEL > 3]
    edges, span = [0.0], interval.span
    if not fast:
        angles, weights = _even_panels(math.ceil(span / _PANEL))
        return span * angles, span * weights
    while edges[-1] < span:
        fast = [s for s in fast if s.real * edges[-1] > -24]
        width = min((3 / abs(s) for s in fast), default=_PANEL)
        until = min([span] + [-25 / s.real for s in fast if s.real < 0])
        count = math.ceil((until - edges[-1]) / width)
        if count > _MOST_PANELS:
            raise NoExactSolution("the circuit rings too fast, for too long, to be sampled")
        low = edges[-1]
        edges += [low + (until - low) * k / count for k in range(1, count)] + [until]
    return _quadrature(np.array(edges))


def _turning_points(angles: Array, values: Array, slopes: Array) -> list[float]:
    """Where signals turn between samples, if that takes them noticeably beyond the samples."""
    falling = (slopes < 0).ravel()
    turns = falling[:-1] != falling[1:]
    turns[len(angles) - 1 :: len(angles)] = False  # from the end of one row to the start of the next
    rows, cells = np.divmod(turns.nonzero()[0], len(angles))
    if not len(rows):
        return []
    before, after = np.abs(slopes[rows, cells]), np.abs(slopes[rows, cells + 1])
    low, widths, shares = angles[cells], angles[cells + 1] - angles[cells], before / (before + after)
    beyond = widths * np.minimum(before * shares, after * (1 - shares))
    matters = beyond > 1e-9 * np.abs(values[rows]).max(axis=1)
    # Rounded, so that signals which turn together share a sample.
    return list(set((low + widths * shares.round(6))[matters].tolist()))


class _Samples(NamedTuple):
    """Of one interval, in all pulses."""

    angles: Array
    weights: Array
    values: Array
    """A row for each signal and pulse."""
    drift: Array
    """The integral of `dz/dθ`."""
    swing: Array
    """The integral of its magnitude."""


def _sample(interval: Interval, rows: Array, also: list[float]) -> _Samples:
    """The angles in `also` get samples of no weight, as the turning points do."""
    motion = interval.mode.motion
    angles, weights = _nodes(interval)
    z = motion.trace(interval.z, angles)
    values, rates = rows @ z, interval.mode.rate @ z
    drift, swing = rates @ weights, np.abs(rates) @ weights
    if extra := _turning_points(angles, values, rows @ rates) + also:
        z = np.concatenate((z, motion.trace(interval.z, np.array(extra))), axis=1)
        angles = np.concatenate((angles, extra))
        order = angles.argsort(kind="stable")
        angles, weights = angles[order], np.concatenate((weights, np.zeros(len(extra))))[order]
        values = rows @ z.take(order, axis=1)
    return _Samples(angles, weights, values, drift, swing)


def sample(cycle: Cycle) -> Waveforms:
    """One period from t = 0."""
    circuit, pulses, zero = cycle.circuit, cycle.symmetry.pulses, cycle.zero
    signals = Signals(circuit, cycle.symmetry)
    inside = zero.angle < cycle.intervals[zero.interval].span  # or else t = 0 is at an event
    pieces = [
        _sample(interval, signals.rows(interval.mode), [zero.angle] if inside and k == zero.interval else [])
        for k, interval in enumerate(cycle.intervals)
    ]
    _check_balance(cycle, pieces)
    table = np.concatenate([piece.values for piece in pieces], axis=1).reshape(len(signals.names), -1)
    _check_and_clip(table[signals.valve_currents], circuit.amperes)

    *begins, span = accumulate((interval.span for interval in cycle.intervals), initial=0.0)
    angles = np.concatenate([begin + piece.angles for begin, piece in zip(begins, pieces, strict=True)])
    time = (angles / span + np.arange(pulses)[:, None]).ravel()
    weights = np.concatenate([piece.weights for piece in pieces] * pulses)

    # Turn the period so that it starts at t = 0. Inside an interval, one sample is both first and last.
    stop = zero.pulse * len(angles) + sum(len(piece.angles) for piece in pieces[: zero.interval])
    stop += int(pieces[zero.interval].angles.searchsorted(zero.angle, side="right"))
    first = stop - 1 if inside else stop
    time = np.concatenate((time[first:], time[:stop] + pulses))
    time -= time[0]
    period = 1 / circuit.network.frequency
    return Waveforms(
        time / time[-1] * period,
        dict(zip(signals.names, np.concatenate((table[:, first:], table[:, :stop]), axis=1), strict=True)),
        np.concatenate((weights[first:], weights[:stop])) * (period / (pulses * span)),
    )


def _check_balance(cycle: Cycle, pieces: list[_Samples]) -> None:
    """Each inductor's volt-seconds and each capacitor's charge must lead to the next pulse's state."""
    states, inertia = cycle.circuit.states, cycle.circuit.inertia
    x, onward = cycle.intervals[0].z[:states], cycle.symmetry.turns[1 % cycle.symmetry.pulses]
    error = np.add.reduce([piece.drift for piece in pieces])[:states] - (onward @ x - x)
    swing = np.add.reduce([piece.swing for piece in pieces])[:states]
    if ((np.abs(error) - 1e-6 * swing) * inertia > 1e-7 / cycle.symmetry.pulses).any():
        raise NoExactSolution("rounding errors upset the balance of volt-seconds or of charge")


def _check_and_clip(flow: Array, amperes: float) -> None:
    """Remove the rounding error by which a valve's current may start or end below zero."""
    if flow.min(initial=0.0) < -1e-6 * flow.max(initial=0.0) - 1e-9 * amperes:
        raise NoExactSolution("rounding errors hide the moment at which a valve turns off")
    np.maximum(flow, 0.0, out=flow)
