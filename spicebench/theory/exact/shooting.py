"""The search for a state that one pulse brings back to itself."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from spicebench.theory.exact.circuit import Circuit
from spicebench.theory.exact.failure import NoExactSolution, NoRepetition
from spicebench.theory.exact.gates import schedule
from spicebench.theory.exact.pulse import Pulse, follow
from spicebench.theory.exact.spectrum import eigenvalues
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
        self.followed = 0
        self._bound = np.where(
            np.arange(circuit.states) < circuit.inductors, 1e3 * circuit.fault_current, 1e6
        )
        """No steady state lies beyond this."""
        self._heavy = np.maximum(circuit.inertia, 1.0)

    def run(self, x: Array, on: int = 0) -> Pulse:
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

    def is_lossless(self, pulse: Pulse) -> bool:
        """Whether some loop would keep any direct current that it were given."""
        if not self.circuit.inductors:
            return False
        slowest = np.abs(eigenvalues(self._heavy[:, None] * pulse.jacobian)).min()
        return bool(slowest * self.symmetry.pulses < 1e-11)

    def _is_unstable(self, pulse: Pulse) -> bool:
        multipliers = np.abs(1 + eigenvalues(pulse.jacobian))
        return bool(multipliers.max(initial=0.0) > 1 + 1e-7 / self.symmetry.pulses)

    def _until_closed(self, method: Callable[[Pulse], Iterator[Pulse]], first: Pulse, most: int) -> Pulse:
        for pulse in method(first):
            if pulse.relatches and self._closed(pulse):
                if self._is_unstable(pulse):
                    raise NoExactSolution("the state that repeats every period is unstable")
                return pulse
            if (np.abs(pulse.x) > self._bound).any():
                raise NoExactSolution("nothing limits the current or voltage, which grows every period")
            if self.followed > most:
                break
        raise NoRepetition("no state was found that repeats every period")

    def _follow(self, x: Array, on: int) -> Pulse:
        self.followed += 1
        return follow(self.board, self.gates, self.symmetry, x, on)

    def _moved(self, pulse: Pulse, step: Array) -> Pulse:
        """A state that is zero but for rounding must be zero, or it would latch a thyristor."""
        x = pulse.x + step
        x[np.abs(x) < 1e-12 * pulse.size + 1e-7 * np.abs(step)] = 0.0
        return self._follow(x, pulse.on)

    def _next(self, pulse: Pulse) -> Pulse:
        return self._moved(pulse, pulse.change)

    def _attempt(self, pulse: Pulse, step: Array) -> Pulse | None:
        """The pulse from a state that the circuit may never reach, and so may not be able to leave."""
        try:
            return self._moved(pulse, step)
        except NoExactSolution:
            if self.board.exhausted:
                raise
            return None

    def _gain(self, pulse: Pulse, horizon: float = math.inf) -> Array:
        """From one pulse's change to that of `horizon` pulses, by the backward Euler rule."""
        brake = np.diag(1 / np.minimum(horizon, _FOR_EVER * self._heavy))
        try:
            return np.asarray(np.linalg.inv(brake - pulse.jacobian), dtype=float)
        except np.linalg.LinAlgError:
            return np.eye(len(pulse.x))

    def _closed(self, pulse: Pulse) -> bool:
        change = np.abs(pulse.change)
        if (change <= 1e-14 * pulse.travel + 1e-40).all():
            return True
        allowed = _TOLERANCE * self.circuit.sizes(pulse.size)[: len(change)]
        return bool((change <= allowed).all() and (np.abs(self._gain(pulse) @ pulse.change) <= allowed).all())

    def _length(self, step: Array) -> float:
        """In the norm of stored energy, in which a passive circuit's transients only shrink."""
        return math.sqrt(self.circuit.inertia @ step**2)

    def _newton(self, pulse: Pulse) -> Iterator[Pulse]:
        radius = math.inf
        while True:
            yield pulse
            pulse, radius = (self._next(pulse), radius) if self._closed(pulse) else self._step(pulse, radius)

    def _step(self, pulse: Pulse, radius: float) -> tuple[Pulse, float]:
        """Take as much of Newton's step as does not overshoot. Returns how far the next may go, too."""
        gain = self._gain(pulse)
        step = gain @ pulse.change
        length, drift = self._length(step), self._length(pulse.change)
        share = min(1.0, radius / length, 1 / (np.abs(step) / self._bound).max())
        for _ in range(8):
            if share < 1 and share * length < drift:
                break
            trial = self._attempt(pulse, share * step)
            if trial is None:
                share /= 4
                continue
            onward = gain @ trial.change
            remaining = self._length(onward)
            ahead = self.circuit.inertia @ (onward * step) > 0.7 * remaining * length
            if ahead or remaining < (1 - share / 4) * length:
                return trial, radius if share == 1 else 2 * share * length
            share *= min(0.5, max(0.2, length / (length + remaining)))
        return self._next(pulse), 4 * max(share * length, drift)

    def _start_up(self, pulse: Pulse) -> Iterator[Pulse]:
        """Follow the transient, leaping over as many periods as a linear forecast stays good for."""
        horizon = 1.0
        while True:
            yield pulse
            if horizon < 2 or self._closed(pulse):
                pulse, horizon = self._next(pulse), 1.5 * horizon
                continue
            gain = self._gain(pulse, horizon)
            step = gain @ pulse.change
            trial = self._attempt(pulse, step)
            error = math.inf
            if trial is not None:
                error = self._length(gain @ (trial.change - step / horizon)) / self._length(step)
                pulse = trial if error < 0.6 else pulse
            horizon *= 8 if error < 0.05 else 2 if error < 0.3 else 1 if error < 0.6 else 0.2
