"""A network as arrays, in per-unit, with the supply's angle (rad) for time.

Every voltage and current is a row that multiplies one vector,
`z = (inductor currents, capacitor voltages, 1, cos θ, sin θ, cos hθ, sin hθ, ...)`.
A set of valves is an integer with one bit for each valve.
"""

import math
from functools import lru_cache

import numpy as np

from spicebench.theory.exact.failure import NoExactSolution
from spicebench.theory.exact.graph import graph_of
from spicebench.theory.network import Branch, Capacitor, CurrentSource, Element, Network, Switch
from spicebench.waveforms.record import Array

RIPPLE_FREE = 1e8
"""The reactance that stands for an infinite one, over the sum of all other impedances."""


@lru_cache(maxsize=4096)
def members(valves: int) -> tuple[int, ...]:
    """The numbers of the valves in a set."""
    return tuple(k for k in range(valves.bit_length()) if valves >> k & 1)


@lru_cache(maxsize=4096)
def indicator(valves: int, count: int) -> Array:
    """A column with 1 for each valve in the set, and 0 for the others."""
    return np.array([valves >> k & 1 for k in range(count)], dtype=float)[:, None]


class Circuit:
    """Elements are numbered valves first, then inductors, capacitors and the rest."""

    def __init__(self, network: Network, loss: float = 0.0) -> None:
        """`loss` is a per-unit resistance to add to every inductor."""
        self.network = network
        given = network.elements
        self.valves = [e for e in given if isinstance(e, Switch)]
        inductors = [e for e in given if isinstance(e, Branch) and e.L]
        capacitors = [e for e in given if isinstance(e, Capacitor) and e.C]
        first: list[Element] = [*self.valves, *inductors, *capacitors]
        placed = {id(e) for e in first}
        self.elements = first + [e for e in given if id(e) not in placed]
        self.number = {e.name: k for k, e in enumerate(self.elements)}
        self.stores = slice(len(self.valves), len(first))
        """The elements that hold a state, in the order of `z`."""
        self.inductors = len(inductors)
        self.states = len(inductors) + len(capacitors)
        self.harmonics = sorted(
            {1} | {e.harmonic for e in given if isinstance(e, Branch | CurrentSource) and e.peak}
        )
        self.width = self.states + 1 + 2 * len(self.harmonics)
        self.identity = np.eye(self.width)
        self.omega = 2 * math.pi * network.frequency
        self.volts, self.ohms = self._bases()
        self.amperes = self.volts / self.ohms
        self._fill_in_laws()
        self.impedances = self._impedances()
        least = min([1.0] + [value for element in self.impedances for value in element if value > 0])
        self.fault_current = 1 / least + float(np.abs(self.forced).sum())
        """About the most that the sources could drive through any one impedance."""
        if loss:
            self.R[self.X > 0] += loss
            self.impedances = self._impedances()
        self.graph = graph_of(self.elements, network.voltages.values())

    def _bases(self) -> tuple[float, float]:
        elements = self.elements
        branches = [e for e in elements if isinstance(e, Branch)]
        volts = max((max(abs(e.peak), abs(e.E)) for e in branches), default=0.0)
        amperes = sum(abs(e.I) + abs(e.peak) for e in elements if isinstance(e, CurrentSource))
        ohms = sum(e.R for e in elements if isinstance(e, Branch | Switch))
        ohms += sum(self.omega * e.L for e in branches if math.isfinite(e.L))
        ohms += volts / amperes if amperes else 0.0
        ohms = (
            ohms or sum(1 / (self.omega * e.C) for e in elements if isinstance(e, Capacitor) and e.C) or 1.0
        )
        if not (0 < self.omega < math.inf and 0 < ohms < math.inf and math.isfinite(volts)):
            raise NoExactSolution("the circuit holds a value that is negative or not finite")
        return volts or amperes * ohms or 1.0, ohms

    def _fill_in_laws(self) -> None:
        """Each element obeys `v = R i + X di/dθ + emf z`, or `i = forced z` if it is a current source."""
        count, one = len(self.elements), self.states
        self.R, self.X = np.zeros(count), np.zeros(count)
        self.S = np.zeros(count)
        """A capacitor's reactance: `dv/dθ = S i`."""
        self.emf, self.forced = np.zeros((count, self.width)), np.zeros((count, self.width))
        self.current_sources: list[int] = []
        for k, e in enumerate(self.elements):
            if isinstance(e, Switch):
                self.R[k], self.emf[k, one] = e.R / self.ohms, e.drop / self.volts
            elif isinstance(e, Branch):
                self.R[k] = e.R / self.ohms
                self.X[k] = RIPPLE_FREE if math.isinf(e.L) else self.omega * e.L / self.ohms
                if e.E or e.peak:
                    self.emf[k] = self._source(e, e.E) / self.volts
            elif isinstance(e, CurrentSource):
                self.forced[k] = self._source(e, e.I) / self.amperes
                self.current_sources.append(k)
            elif isinstance(e, Capacitor) and e.C:
                self.S[k] = 1 / (self.omega * e.C * self.ohms)
                self.emf[k, k - self.stores.start] = 1.0
            elif isinstance(e, Capacitor):
                self.current_sources.append(k)
        self.inertia = np.concatenate(
            (self.X[self.stores][: self.inductors], 1 / self.S[self.stores][self.inductors :])
        )
        """Twice the stored energy is `inertia @ x**2`."""
        self.rotation = np.zeros((self.width, self.width))
        """The sources' part of `dz/dθ`."""
        for k, h in enumerate(self.harmonics):
            cos = one + 1 + 2 * k
            self.rotation[cos, cos + 1], self.rotation[cos + 1, cos] = -h, h

    def _impedances(self) -> list[tuple[float, float, float]]:
        return list(zip(self.R.tolist(), self.X.tolist(), self.S.tolist(), strict=True))

    def _source(self, source: Branch | CurrentSource, constant: float) -> Array:
        row = np.zeros(self.width)
        row[self.states] = constant
        if source.peak:
            cos = self.states + 1 + 2 * self.harmonics.index(source.harmonic)
            phase = math.radians(source.phase)
            row[cos : cos + 2] = source.peak * math.sin(phase), source.peak * math.cos(phase)
        return row

    def vector(self, x: Array, angle: float) -> Array:
        """`z` for the states `x` at an angle."""
        waves = [f(h * angle) for h in self.harmonics for f in (math.cos, math.sin)]
        return np.array([*x.tolist(), 1.0, *waves])

    def sizes(self, z: Array) -> Array:
        """What each entry of `z` is small beside: the largest current, the largest voltage, or one."""
        x, coils = np.abs(z[: self.states]).tolist(), self.inductors
        current, voltage = max(x[:coils], default=0.0), max(x[coils:], default=0.0)
        return np.array([current] * coils + [voltage] * (len(x) - coils) + [1.0] * (self.width - len(x)))

    @property
    def state_names(self) -> list[str]:
        return [e.name for e in self.elements[self.stores]]

    @property
    def state_units(self) -> Array:
        """The amperes or volts in one unit of each state."""
        return np.where(np.arange(self.states) < self.inductors, self.amperes, self.volts)

    def names(self, valves: int) -> list[str]:
        return [self.valves[k].name for k in members(valves)]
