"""The signals that a network asks for, in every pulse, as rows that multiply the first pulse's `z`."""

import math

import numpy as np

from spicebench.theory.exact.circuit import Circuit
from spicebench.theory.exact.mode import Mode
from spicebench.theory.exact.symmetry import Symmetry
from spicebench.waveforms.record import Array

_CANCELLED = 1e-14
"""A sum is exactly zero below this fraction of its terms."""


class Signals:
    def __init__(self, circuit: Circuit, symmetry: Symmetry) -> None:
        network, valves, count = circuit.network, len(circuit.valves), len(circuit.elements)
        tags = [valve.name.lower() for valve in circuit.valves]
        self.names = [f"v_{tag}" for tag in tags] + list(network.voltages)
        self.valve_currents = slice(len(self.names), len(self.names) + valves)
        self.names += [f"i_{tag}" for tag in tags] + list(network.currents)
        sums = np.zeros((len(network.currents), count))
        for row, shares in enumerate(network.currents.values()):
            for name, share in shares.items():
                sums[row, circuit.number[name]] = share
        own, parts = np.eye(valves, count), symmetry.parts
        self._voltages = np.concatenate((own, parts.probes))
        self._currents = np.concatenate((own, sums @ parts.currents))
        self._volts, self._amperes = circuit.volts, circuit.amperes
        self._twin, self._sign = symmetry.twin.T, symmetry.sign.T[:, :, None]
        self._emfs = _sources_in_each_pulse(circuit, symmetry.pulses).swapaxes(0, 1)

    def rows(self, mode: Mode) -> Array:
        """In volts and amperes, by signal and then by pulse."""
        i = mode.current[self._twin] * self._sign
        # An element's own source need not be like its twin's. The rest of its voltage is.
        v = (mode.voltage - self._emfs[:, 0])[self._twin] * self._sign + self._emfs
        rows = self._volts * _sums(self._voltages, v), self._amperes * _sums(self._currents, i)
        return np.concatenate(rows).reshape(-1, v.shape[2])


def _sums(shares: Array, terms: Array) -> Array:
    terms = terms.reshape(len(terms), -1)
    sums = shares @ terms
    sums[np.abs(sums) < _CANCELLED * (np.abs(shares) @ np.abs(terms))] = 0.0
    return sums


def _sources_in_each_pulse(circuit: Circuit, pulses: int) -> Array:
    """For each `m`, the elements' own EMFs `m` pulses later."""
    one = circuit.states
    shifts = np.zeros((pulses, circuit.width, circuit.width))
    shifts[:, one, one] = 1.0
    for k, h in enumerate(circuit.harmonics):
        cos, sin = one + 1 + 2 * k, one + 2 + 2 * k
        angles = 2 * math.pi * h / pulses * np.arange(pulses)
        shifts[:, cos, cos] = shifts[:, sin, sin] = np.cos(angles)
        shifts[:, sin, cos] = np.sin(angles)
        shifts[:, cos, sin] = -shifts[:, sin, cos]
    return circuit.emf @ shifts
