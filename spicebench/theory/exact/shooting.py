"""The search for a state that one period brings back to itself."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from spicebench.theory.exact.circuit import Circuit
from spicebench.theory.exact.failure import NoExactSolution, NoRepetition
from spicebench.theory.exact.gates import schedule
from spicebench.theory.exact.period import Period, follow
from spicebench.theory.exact.switching import Switchboard
from spicebench.theory.exact.symmetry import Symmetry
from spicebench.waveforms.record import Array

_TOLERANCE = 1e-9
_NEWTON_PERIODS = 40
_MOST_PERIODS = 250
_NEWTON_PULSES = 12
"""A search over one pulse gives up early, since that over the whole period comes after it."""
_FOR_EVER = 1e13
"""The horizon of Newton's method. It is finite so that a lossless loop leaves the step defined."""


class Search:
    def __init__(self, circuit: Circuit, symmetry: Symmetry) -> None:
        self.circuit, self.symmetry = circuit, symmetry
        self.board = Switchboard(circuit)
        self.gates = schedule(circuit.valves, symmetry.pulses)
        self.periods = 0
        self._bound = np.where(
            np.arange(circuit.states) < circuit.inductors, 1e3 * circuit.fault_current, 1e6
        )
        """No steady state lies beyond this."""
        self._heavy = np.maximum(circuit.inertia, 1.0)

    def run(self, x: Array, on: int = 0) -> Period:
        """Newton's method is quick. Where it loses its way, following the start-up is surer."""
        first = self._follow(x, on)
        if self.symmetry.pulses > 1:
            return self._until_closed(self._newton, first, _NEWTON_PULSES)
        try:
            return self._until_closed(self._newton, first, _NEWTON_PERIODS)
        except NoExactSolution:
            if self.board.exhausted:
                raise
        return self._until_closed(self._start_up, first, _MOST_PERIODS)

    def is_lossless(self, period: Period) -> bool:
        """Whether some loop would keep any direct current that it were given."""
        if not self.circuit.inductors:
            return False
        slowest = np.abs(np.linalg.eigvals(self._heavy[:, None] * period.jacobian)).min()
        return bool(slowest * self.symmetry.pulses < 1e-11)

    def _is_unstable(self, period: Period) -> bool:
        multipliers = np.abs(1 + np.linalg.eigvals(period.jacobian))
        return bool(multipliers.max(initial=0.0) > 1 + 1e-7 / self.symmetry.pulses)

    def _until_closed(self, method: Callable[[Period], Iterator[Period]], first: Period, most: int) -> Period:
        for period in method(first):
            if period.relatches and self._closed(period):
                if self._is_unstable(period):
                    raise NoExactSolution("the state that repeats every period is unstable")
                return period
            if (np.abs(period.x) > self._bound).any():
                raise NoExactSolution("nothing limits the current or voltage, which grows every period")
            if self.periods > most:
                break
        raise NoRepetition("no state was found that repeats every period")

    def _follow(self, x: Array, on: int) -> Period:
        self.periods += 1
        return follow(self.board, self.gates, self.symmetry, x, on)

    def _moved(self, period: Period, step: Array) -> Period:
        """A state that is zero but for rounding must be zero, or it would latch a thyristor."""
        x = period.x + step
        x[np.abs(x) < 1e-12 * period.size + 1e-7 * np.abs(step)] = 0.0
        return self._follow(x, period.on)

    def _next(self, period: Period) -> Period:
        return self._moved(period, period.change)

    def _attempt(self, period: Period, step: Array) -> Period | None:
        """The period from a state that the circuit may never reach, and so may not be able to leave."""
        try:
            return self._moved(period, step)
        except NoExactSolution:
            if self.board.exhausted:
                raise
            return None

    def _gain(self, period: Period, horizon: float = math.inf) -> Array:
        """From one period's change to that of `horizon` periods, by the backward Euler rule."""
        brake = np.diag(1 / np.minimum(horizon, _FOR_EVER * self._heavy))
        try:
            return np.asarray(np.linalg.inv(brake - period.jacobian), dtype=float)
        except np.linalg.LinAlgError:
            return np.eye(len(period.x))

    def _closed(self, period: Period) -> bool:
        change = np.abs(period.change)
        if (change <= 1e-14 * period.travel + 1e-40).all():
            return True
        allowed = _TOLERANCE * self.circuit.sizes(period.size)[: len(change)]
        return bool(
            (change <= allowed).all() and (np.abs(self._gain(period) @ period.change) <= allowed).all()
        )

    def _length(self, step: Array) -> float:
        """In the norm of stored energy, in which a passive circuit's transients only shrink."""
        return math.sqrt(self.circuit.inertia @ step**2)

    def _newton(self, period: Period) -> Iterator[Period]:
        radius = math.inf
        while True:
            yield period
            period, radius = (
                (self._next(period), radius) if self._closed(period) else self._step(period, radius)
            )

    def _step(self, period: Period, radius: float) -> tuple[Period, float]:
        """Take as much of Newton's step as does not overshoot. Returns how far the next may go, too."""
        gain = self._gain(period)
        step = gain @ period.change
        length, drift = self._length(step), self._length(period.change)
        share = min(1.0, radius / length, 1 / (np.abs(step) / self._bound).max())
        for _ in range(8):
            if share < 1 and share * length < drift:
                break
            trial = self._attempt(period, share * step)
            if trial is None:
                share /= 4
                continue
            onward = gain @ trial.change
            remaining = self._length(onward)
            ahead = self.circuit.inertia @ (onward * step) > 0.7 * remaining * length
            if ahead or remaining < (1 - share / 4) * length:
                return trial, radius if share == 1 else 2 * share * length
            share *= min(0.5, max(0.2, length / (length + remaining)))
        return self._next(period), 4 * max(share * length, drift)

    def _start_up(self, period: Period) -> Iterator[Period]:
        """Follow the transient, leaping over as many periods as a linear forecast stays good for."""
        horizon = 1.0
        while True:
            yield period
            if horizon < 2 or self._closed(period):
                period, horizon = self._next(period), 1.5 * horizon
                continue
            gain = self._gain(period, horizon)
            step = gain @ period.change
            trial = self._attempt(period, step)
            error = math.inf
            if trial is not None:
                error = self._length(gain @ (trial.change - step / horizon)) / self._length(step)
                period = trial if error < 0.6 else period
            horizon *= 8 if error < 0.05 else 2 if error < 0.3 else 1 if error < 0.6 else 0.2
