"""Finds the state that one period of the circuit brings back to itself.

A slow circuit hardly moves in a period, however wrong its state. So the change over a period is never
judged as it stands: it is first multiplied by the circuit's slowness, which is either a bound that the
topology gives or is measured here.
"""

import math
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from spicebench.errors import NoSteadyState
from spicebench.simulation.circuit import Circuit
from spicebench.simulation.settings import Settings
from spicebench.simulation.steady.period import Period, run_period
from spicebench.simulation.steady.scales import CONDUCTING
from spicebench.waveforms.record import Array
from spicebench.waveforms.state import State

TOLERANCE = 5e-5
"""The distance from the steady state that is accepted, as a share of the working voltage or current."""
PROBE = 2e-3
"""The nudge that measures how a state responds, likewise."""
MOST_STEPS = 25
FARTHEST = 3e3
"""A state that is still moving this many working values away has no limit."""


class Unbounded(NoSteadyState):
    """No other settings will help."""


@dataclass
class Tally:
    """The work done, over all attempts."""

    periods: Fraction = Fraction(0)
    seconds: float = 0.0


@dataclass
class Shooting:
    circuit: Circuit
    settings: Settings
    tally: Tally = field(default_factory=Tally)

    def run(self, start: State) -> Period:
        period = run_period(self.circuit, self.settings, start)
        self.tally.periods += Fraction(1, period.deck.symmetry.pulses)
        self.tally.seconds += period.seconds
        return period

    def settle(self) -> tuple[Period, float]:
        """The steady period, and its estimated distance from the true steady state."""
        period, previous = self.run(self.circuit.start), math.inf
        for _ in range(MOST_STEPS):
            if (distance := self._bounded_distance(period)) is not None:
                return period, distance
            size = _largest(self._change(period))
            if period.latches_repeat and (size > previous / 8 or size < TOLERANCE / 10):
                return self._newton(period)
            period, previous = self.run(period.end), size  # while repetition converges fast, it is cheapest
        raise self._restless()

    def _bounded_distance(self, period: Period) -> float | None:
        distance = _largest(self._change(period) * self._slowness(period))
        return distance if distance < TOLERANCE and period.latches_repeat else None

    def _newton(self, period: Period) -> tuple[Period, float]:
        """Newton's method, with steps limited to a reach that grows while they keep their direction."""
        jacobian: Array | None = None
        reach = 1.0
        for _ in range(MOST_STEPS):
            change, fresh = self._change(period), jacobian is None
            if jacobian is None:
                jacobian = self._jacobian(period)
            step = _newton_step(jacobian, change)
            distance = max(_largest(step), _largest(change))
            if distance < TOLERANCE and period.latches_repeat:
                _require_stable(jacobian, period.deck.symmetry.pulses)
                return period, distance
            shortened = _largest(step) > reach
            if shortened:  # the fast states still take their whole step
                step = change + (step - change) * reach / _largest(step)
            period = self.run(self._moved(period, step))
            if (bounded := self._bounded_distance(period)) is not None:
                return period, bounded
            after = self._change(period)
            if _largest(_newton_step(jacobian, after)) <= 0.3 * _largest(step):
                jacobian = (
                    _broyden(jacobian, step, after - change) if distance > 100 * TOLERANCE else jacobian
                )
                continue
            jacobian = _broyden(jacobian, step, after - change) if fresh and not shortened else None
            if after @ change < 0:
                reach = max(_largest(step) / 2, 0.02)
            elif shortened and (reach := 4 * reach) > FARTHEST:
                raise Unbounded(
                    "the circuit has no steady state: a current or voltage grows in every period, with "
                    "nothing to limit it. Add the resistance that the real circuit has."
                )
        raise self._restless()

    def _restless(self) -> NoSteadyState:
        return NoSteadyState(
            "the circuit did not settle into a waveform that repeats every period "
            f"({math.ceil(self.tally.periods)} periods tried). It may oscillate below the supply frequency, "
            "or have too little damping."
        )

    def _scales(self, period: Period) -> Array:
        scale = {"A": self.circuit.current, "V": self.circuit.voltage}
        stores = period.deck.stores.items()
        return np.array([self.circuit.sizes.get(name, scale[store.unit]) for name, store in stores])

    def _begin(self, period: Period) -> Array:
        return np.array([period.start.stored.get(name, 0.0) for name in period.deck.stores])

    def _change(self, period: Period) -> Array:
        end = np.array(list(period.end.stored.values()))
        change: Array = (end - self._begin(period)) / self._scales(period)
        return change

    def _moved(self, period: Period, step: Array, conducting: frozenset[str] | None = None) -> State:
        values = self._begin(period) + step * self._scales(period)
        held = period.end.conducting if conducting is None else conducting
        return State(dict(zip(period.deck.stores, values.tolist(), strict=True)), held)

    def _slowness(self, period: Period) -> Array:
        """For each state, a bound on its distance from the steady state over its change in a period."""
        bounds = self.circuit.time_constants
        slowness = []
        for name, store in period.deck.stores.items():
            x = period.stored[name]
            # A current that valves hold at zero for a while forgets where it started.
            size = np.abs(x)
            idle = period.stored.weights @ (size < CONDUCTING * min(self.circuit.current, size.max()))
            if store.unit == "A" and idle > 2e-3 and bounds is not None:
                slowness.append(1.0)
            else:
                tau = math.inf if bounds is None else bounds.get(name, 0.0)
                slowness.append(min(1 + tau * self.circuit.frequency * period.deck.symmetry.pulses, 1e300))
        return np.array(slowness)

    def _jacobian(self, period: Period) -> Array:
        """How the change over a period depends on each state, by nudging one at a time."""
        change, begin = self._change(period), self._begin(period) / self._scales(period)
        columns, slow = [], self.circuit.time_constants
        for index, (name, value) in enumerate(zip(period.deck.stores, begin, strict=True)):
            if slow and name not in slow and period.deck.stores[name].unit == "A":
                columns.append(-np.eye(len(begin))[index])  # a line inductance forgets its start
                continue
            step = np.zeros(len(begin))
            step[index] = math.copysign(PROBE * max(1.0, abs(value)), value)
            nudged = self.run(self._moved(period, step, period.start.conducting))
            columns.append((self._change(nudged) - change) / step[index])
        return np.array(columns).T


def _largest(x: Array) -> float:
    return float(np.abs(x).max(initial=0.0))


def _newton_step(jacobian: Array, change: Array) -> Array:
    """A mode with no damping at all gives a huge step, not a singular matrix."""
    step: Array = np.linalg.solve(1e-10 * np.eye(len(change)) - jacobian, change).astype(float)
    return step


def _broyden(jacobian: Array, step: Array, response: Array) -> Array:
    updated: Array = jacobian + np.outer(response - jacobian @ step, step) / (step @ step)
    return updated


def _require_stable(jacobian: Array, pulses: int) -> None:
    growth = float(np.abs(np.linalg.eigvals(jacobian + np.eye(len(jacobian)))).max()) ** pulses
    if growth > 1.05:
        raise NoSteadyState(
            f"the circuit has no stable steady state of one period: a disturbance grows {growth:.2f} times "
            "in each. Give the case a `duration` to see what it does instead."
        )
