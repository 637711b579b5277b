"""The closed-form solution of one mode's equations."""

import numpy as np
from numpy.typing import NDArray

from spicebench.theory.exact.circuit import Circuit
from spicebench.theory.exact.spectrum import Complex, diagonalise
from spicebench.waveforms.record import Array

_RAMP = -1e-40
"""Stands for an exponent of zero: `expm1(λτ) / λ` is then τ to the last digit."""
_DETUNING = 1e-7
"""The damping given to a lossless resonance that lies exactly on a source's frequency."""


class Motion:
    """`z(θ + τ) = z(θ) + Re(shapes @ (expm1(exponents τ) * (amplitudes @ z(θ))))`.

    Written as a change, it keeps its digits when a time constant is a billion periods long.
    """

    def __init__(
        self, circuit: Circuit, rate: Array, independent: NDArray[np.intp], completion: Array
    ) -> None:
        one, n, harmonics = circuit.states, len(independent), circuit.harmonics
        self.shapes = np.zeros((circuit.width, n + len(harmonics)), dtype=complex)
        self.amplitudes = np.zeros((n + len(harmonics), circuit.width), dtype=complex)
        for k in range(len(harmonics)):
            cos, sin = one + 1 + 2 * k, one + 2 + 2 * k
            self.shapes[cos, n + k], self.shapes[sin, n + k] = 1, -1j
            self.amplitudes[n + k, cos], self.amplitudes[n + k, sin] = 1, 1j
        natural, cancelling = self._add_natural_terms(circuit, rate, independent) if n else ([], 1.0)
        self.shapes = completion @ self.shapes
        self.exponents: Complex = np.array(natural + [1j * h for h in harmonics])
        self.speeds: Array = np.abs(self.exponents)
        self.shape_sizes: Array = np.abs(self.shapes) / cancelling
        """For judging rounding error. The huge, cancelling terms of a repeated root are discounted."""
        self.amplitude_sizes: Array = np.abs(self.amplitudes)

    def _add_natural_terms(
        self, circuit: Circuit, rate: Array, independent: NDArray[np.intp]
    ) -> tuple[list[complex], float]:
        """Returns their exponents, and the factor by which terms that cancel may exceed their sum."""
        one, n = circuit.states, len(independent)
        rows = rate.take(independent, axis=0)
        roots, vectors, inverse = diagonalise(rows.take(independent, axis=1))
        natural: list[complex] = [_RAMP if abs(s) < -_RAMP else s for s in roots.tolist()]
        drive, amplitudes = inverse @ rows, self.amplitudes[:n]
        self.shapes[independent, :n] = vectors
        amplitudes[:, independent] = inverse
        amplitudes[:, one] = drive[:, one] / natural
        cancelling = max(1.0, np.abs(vectors * inverse.T).max() / 10) if n > 1 else 1.0
        for h in circuit.harmonics:
            gaps = [abs(s * s + h * h) for s in natural]
            if min(gaps) < 0.01:
                natural = [s - _DETUNING * (gap < _DETUNING) for s, gap in zip(natural, gaps, strict=True)]
                cancelling = max(cancelling, 0.01 / max(min(gaps), _DETUNING))
        for k, h in enumerate(circuit.harmonics):
            cos, sin = one + 1 + 2 * k, one + 2 + 2 * k
            response = vectors @ ((drive[:, cos] - 1j * drive[:, sin]) / [1j * h - s for s in natural])
            self.shapes[independent, n + k] = response
            amplitudes[:, cos], amplitudes[:, sin] = inverse @ -response.real, inverse @ response.imag
        return natural, cancelling

    def trace(self, z: Array, angles: Array) -> Array:
        """`z` at each of these angles later, as columns."""
        growth = np.expm1(self.exponents[:, None] * angles)
        return z[:, None] + ((self.shapes * (self.amplitudes @ z)) @ growth).real
