"""The periodic steady state of an ideal switched network, in closed form between events."""

from contextlib import suppress
from dataclasses import dataclass
from functools import partial, reduce
from operator import and_

import numpy as np

from spicebench.theory.exact.circuit import Circuit, members
from spicebench.theory.exact.cycle import Cycle
from spicebench.theory.exact.failure import NoExactSolution, NoRepetition
from spicebench.theory.exact.pulse import Pulse
from spicebench.theory.exact.sampling import sample
from spicebench.theory.exact.shooting import Search
from spicebench.theory.exact.symmetry import Symmetry, find_symmetry
from spicebench.theory.network import Network
from spicebench.waveforms.record import Array, Waveforms
from spicebench.waveforms.state import State

__all__ = ["Exact", "NoExactSolution", "exact_solution"]

_NUMERICAL = (ArithmeticError, np.linalg.LinAlgError)
_VANISHING_LOSS = 1e-8
"""The per-unit voltage lost in the resistance that decides the direct current of a lossless loop."""


@dataclass(frozen=True)
class Exact:
    waves: Waveforms
    """One period from t = 0: the network's signals, and `i_<name>` and `v_<name>` of every valve."""
    start: State
    """Just before t = 0."""


def exact_solution(network: Network) -> Exact:
    """The stable state that repeats every period. Raises `NoExactSolution` if none is found."""
    try:
        with np.errstate(over="raise", invalid="raise", divide="raise"):
            return _solve(network)
    except _NUMERICAL as error:
        raise NoExactSolution("the circuit's values are too far apart to compute with") from error


def _solve(network: Network) -> Exact:
    circuit = Circuit(network)
    guess = np.array([network.guess.get(name, 0.0) for name in circuit.state_names], dtype=float)
    guess = guess / circuit.state_units if np.isfinite(guess).all() else np.zeros(circuit.states)
    symmetry = find_symmetry(circuit)
    if symmetry.pulses > 1:
        # A symmetric circuit's steady state need not be symmetric, as when a commutation fails.
        with suppress(NoExactSolution, *_NUMERICAL):
            found = _steady_state(circuit, symmetry, guess)
            if not found.never_turns_off():
                return _result(found)
    return _result(_working_state(circuit, symmetry.ignored, guess))


@dataclass(frozen=True)
class _Found:
    circuit: Circuit
    symmetry: Symmetry
    pulse: Pulse

    def never_turns_off(self) -> bool:
        """Whether some thyristor conducts all the time."""
        in_a_pulse = reduce(and_, (interval.mode.on for interval in self.pulse.intervals))
        always = reduce(and_, (self.symmetry.valves(in_a_pulse, m) for m in range(self.symmetry.pulses)))
        return any(self.circuit.valves[k].gate for k in members(always))


def _result(found: _Found) -> Exact:
    _refuse_impulses(found.circuit, found.pulse)
    cycle = Cycle(found.circuit, found.symmetry, found.pulse.intervals)
    return Exact(sample(cycle), cycle.state_before_zero())


def _working_state(circuit: Circuit, whole: Symmetry, guess: Array) -> _Found:
    """A thyristor circuit may have several steady states.

    The one near the guess is meant, unless a thyristor never turns off in it and does with less current.
    """
    steady_state = partial(_steady_state, circuit, whole)
    if not guess.any():
        return steady_state(guess)
    try:
        found = steady_state(guess)
    except NoExactSolution:
        return steady_state(0 * guess)
    if found.never_turns_off():
        for share in (0.2, 0.0):
            with suppress(NoExactSolution):
                gentler = steady_state(share * guess)
                if not gentler.never_turns_off():
                    return gentler
    return found


def _steady_state(circuit: Circuit, symmetry: Symmetry, x: Array) -> _Found:
    """A lossless loop has a whole family of steady states, of which the least resistance picks one."""
    search = Search(circuit, symmetry)
    try:
        pulse = search.run(x)
    except NoRepetition:
        if search.board.exhausted or symmetry.pulses > 1 or not circuit.inductors:
            raise
        on, current = 0, circuit.fault_current
    else:
        if not search.is_lossless(pulse):
            return _Found(circuit, symmetry, pulse)
        x, on, current = pulse.x, pulse.on, pulse.size[: circuit.inductors].max()
    circuit = Circuit(circuit.network, _VANISHING_LOSS / max(current, 1.0))
    return _Found(circuit, symmetry, Search(circuit, symmetry).run(x, on))


def _refuse_impulses(circuit: Circuit, pulse: Pulse) -> None:
    for k, name in enumerate(circuit.state_names):
        if k >= circuit.inductors and pulse.jumps[k] > 1e-7:
            raise NoExactSolution(
                f"a valve fires into the capacitor {name} with no impedance in series, "
                "so the current is an impulse"
            )
        if k < circuit.inductors and pulse.jumps[k] * circuit.inertia[k] > 1e-7:
            raise NoExactSolution(f"the current in {name} is cut off, so its voltage is an impulse")
