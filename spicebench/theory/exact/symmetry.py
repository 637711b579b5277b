"""Whether a circuit looks the same a pulse later, with its elements changing places.

Nothing is taken on trust. A signed permutation of the circuit's `parts` is a symmetry if it keeps

- each part's kind and values;
- the currents that Kirchhoff's law allows, which the conductance matrix of unit resistors in place of the
  parts describes;
- the gates, the current sources, and the EMF round every loop, once those are moved on by a pulse.
"""

import cmath
import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from spicebench.theory.exact.circuit import Circuit, members
from spicebench.theory.exact.parts import Parts, parts_of
from spicebench.theory.exact.spectrum import Complex
from spicebench.waveforms.record import Array

_PULSES = (12, 6, 3, 2)
_ALIKE = 1e-13
"""Sources (per unit) and gates (rad) that differ by less than this differ by rounding."""


@dataclass(frozen=True, eq=False)
class Symmetry:
    """After `m` pulses, part `k` carries `sign[m, k]` times the current of part `twin[m, k]` now."""

    twin: NDArray[np.intp]
    sign: Array
    parts: Parts
    stores: slice

    @property
    def pulses(self) -> int:
        return len(self.twin)

    @property
    def ignored(self) -> "Symmetry":
        """The whole period as one pulse."""
        return replace(self, twin=self.twin[:1], sign=self.sign[:1])

    @cached_property
    def turns(self) -> Array:
        """For each `m`, the matrix from the state now to the state `m` pulses later."""
        places = np.eye(self.twin.shape[1])[self.stores, self.stores]
        twins = self.twin[:, self.stores] - self.stores.start
        return np.asarray(self.sign[:, self.stores, None] * places[twins])

    @cached_property
    def _heirs(self) -> list[list[int]]:
        heirs: list[list[int]] = np.argsort(self.twin).tolist()
        return heirs

    def valves(self, on: int, pulses: int) -> int:
        """The valves that conduct so many pulses after these do."""
        heirs = self._heirs[pulses % self.pulses]
        return sum([1 << heirs[k] for k in members(on)])


def find_symmetry(circuit: Circuit) -> Symmetry:
    """The one with the most pulses a period, which may be a single pulse."""
    parts = parts_of(circuit)
    phasors, orders = _excitation(circuit, parts)
    for pulses in _PULSES:
        if pulses <= len(circuit.valves):
            later = phasors * np.exp(2j * math.pi / pulses * orders)
            gaps = np.abs(later[parts.pairs[0]] - parts.signs * phasors[parts.pairs[1]]).max(axis=1)
            if symmetry := _match(parts, (gaps < _ALIKE).tobytes(), pulses, circuit.states):
                return symmetry
    count = len(circuit.elements)
    return Symmetry(np.arange(count)[None], np.ones((1, count)), parts, circuit.stores)


def _excitation(circuit: Circuit, parts: Parts) -> tuple[Complex, Array]:
    """A row of phasors for each element, of all that depends on time, and each column's harmonic order."""
    one = circuit.states
    forced = circuit.forced[:, one:]
    columns = [parts.conductance @ circuit.emf[:, one:]]
    if forced.any():
        columns.append(forced / np.abs(forced).max())
    gates = np.zeros((len(forced), 1), dtype=complex)
    gates[: parts.valves, 0] = [
        cmath.rect(1, -math.radians(valve.gate[0])) if valve.gate else 0 for valve in circuit.valves
    ]
    phasors = [part for rows in columns for part in (rows[:, :1], rows[:, 1::2] - 1j * rows[:, 2::2])]
    return np.concatenate([*phasors, gates], axis=1), np.array([0, *circuit.harmonics] * len(columns) + [1])


@lru_cache(maxsize=256)
def _match(parts: Parts, in_step: bytes, pulses: int, states: int) -> Symmetry | None:
    """Give each part a twin, from the pairs whose excitations are in step, so as to keep the conductances.

    It takes the first twin that leaves one for every other part. At worst, that misses a symmetry.
    """
    (own, twins), signs = parts.pairs, parts.signs[:, 0]
    Y, possible = parts.conductance, np.frombuffer(in_step, dtype=bool)
    everyone = set(own.tolist())
    twin, sign = np.arange(len(Y)), np.ones(len(Y))
    for k in sorted(everyone):
        for pair in np.flatnonzero(possible & (own == k)):
            twin[k], sign[k] = twins[pair], signs[pair]
            keeps = np.abs(Y[k, own] - sign[k] * signs * Y[twin[k], twins]) < _ALIKE
            left = possible & keeps & ((own == k) == (twins == twin[k])) & ((own != k) | (signs == sign[k]))
            if set(own[left].tolist()) == everyone:
                possible = left
                break
        else:
            return None

    all_twins, all_signs = [np.arange(len(Y))], [np.ones(len(Y))]
    for _ in range(pulses):
        all_twins.append(all_twins[-1][twin])
        all_signs.append(sign * all_signs[-1][twin])
    if (all_twins.pop() != all_twins[0]).any() or (all_signs.pop() < 0).any():
        return None  # a whole period must bring every part back to itself
    stores = slice(parts.valves, parts.valves + states)
    return Symmetry(np.array(all_twins), np.array(all_signs), parts, stores)
