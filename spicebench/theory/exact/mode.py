"""The linear equations that hold while one set of valves conducts."""

from functools import cached_property

import numpy as np

from spicebench.theory.exact.circuit import Circuit, indicator
from spicebench.theory.exact.loops import Kind, Loops, admittance
from spicebench.theory.exact.motion import Motion
from spicebench.waveforms.record import Array

CANCELLED = 1e-13
"""EMFs round a loop that sum to less than this (per unit) sum to nothing."""


class Mode:
    """Matrices that multiply `z`. What the ideal circuit leaves open is settled by a limit.

    Valves in parallel share current as equal, vanishing resistances would. Floating nodes take the
    voltages that equal, vanishing leakage through the blocking valves would give them.
    """

    def __init__(self, circuit: Circuit, loops: Loops, on: int) -> None:
        self.circuit, self.loops, self.on = circuit, loops, on
        self.valves = len(circuit.valves)
        self.conducts = indicator(on, self.valves)
        self.blocks = indicator(~on, self.valves)
        self.push: Array | None = None
        """The direction of the unbounded valve currents, if a loop has an EMF and no impedance."""
        self.stranded: Array | None = None
        """The direction of the unbounded valve voltages, if a current source has no path."""
        shorts, sources = loops.paths[Kind.SHORT], loops.links[Kind.FORCED]
        if shorts.size and np.abs(shorts.T @ circuit.emf).max() > CANCELLED:
            self.push = shorts[: self.valves] @ loops.circulation @ circuit.emf
            return
        forced = np.zeros(circuit.emf.shape)
        if sources:
            forced = loops.paths[Kind.FORCED] @ circuit.forced[sources]
            blocked = forced[: self.valves] * self.blocks
            if np.abs(blocked).max(initial=0.0) > CANCELLED * np.abs(forced).max():
                self.stranded = blocked + loops.leakage[:, : self.valves] @ blocked
                return
        self._solve(forced)

    def _solve(self, i: Array) -> None:
        """`i` is what the current sources drive. The inductive, resistive and capacitive loops add to it."""
        c, links, paths = self.circuit, self.loops.links, self.loops.paths
        first, inductors, states = c.stores.start, c.inductors, c.states
        coils, plates = slice(first, first + inductors), slice(first + inductors, first + states)
        R, X, S = c.R[:, None], c.X[:, None], c.S[:, None]
        self.constrained = len(self.loops.independent) < states

        di = i @ c.rotation
        i[:, :inductors] = self.loops.coil_currents
        self.completion = c.identity.copy()
        """Fills in the dependent states from the independent ones."""
        self.completion[:inductors] = i[coils]
        self.misfit = self.completion[:states] - c.identity[:states]
        """How far each dependent state is from the value that this mode dictates."""
        self.jump = self.misfit.copy()
        """The step that makes any state fit this mode, conserving flux and charge."""

        if links[Kind.RESISTIVE]:
            i += admittance(paths[Kind.RESISTIVE], c.R) @ (R * i + c.emf)
        v = R * i + c.emf
        if links[Kind.FORCED]:
            v += X * di
        if links[Kind.INDUCTIVE]:
            response = admittance(paths[Kind.INDUCTIVE], c.X)
            driven = response @ v
            di += driven
            v += X * driven
            if self.constrained:
                self.jump[:inductors] += response[coils, coils] @ (X[coils] * self.jump[:inductors])
        self.charge: Array | None = None
        """The charge that the jump sends through each valve."""
        if pinned := [k - first for k in links[Kind.CAPACITIVE]]:
            response = admittance(paths[Kind.CAPACITIVE], c.S)
            i += response @ (S * i + c.emf @ c.rotation)
            charge = response @ c.emf
            self.jump[inductors:] = S[plates] * charge[plates]
            self.misfit[pinned] = -paths[Kind.CAPACITIVE].T @ c.emf
            self.completion[pinned] += self.misfit[pinned]
            self.charge = self._shared(charge)[: self.valves]

        self.rate = c.rotation.copy()
        """`dz/dθ`."""
        self.rate[:inductors], self.rate[inductors:states] = di[coils], S[plates] * i[plates]
        self.current = self._shared(i)
        self.current[: self.valves] *= self.conducts
        self.leak = self.loops.leakage @ v
        """Leakage through each valve, which for a blocking one is its voltage beyond its drop."""
        v[: self.valves] += self.leak * self.blocks
        self.voltage = v
        """Of every element but the current sources."""

    def _shared(self, currents: Array) -> Array:
        shorts = self.loops.paths[Kind.SHORT]
        return currents + shorts @ (self.loops.sharing @ currents) if shorts.size else currents

    @cached_property
    def misfit_sizes(self) -> Array:
        return np.abs(self.misfit)

    @cached_property
    def flux(self) -> Array:
        """The voltage impulse that the jump puts across each blocking valve."""
        c = self.circuit
        return self.loops.leakage[:, c.stores] @ (c.X[c.stores, None] * self.jump)

    @cached_property
    def motion(self) -> Motion:
        return Motion(self.circuit, self.rate, self.loops.independent, self.completion)
