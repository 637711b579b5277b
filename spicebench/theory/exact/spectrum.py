"""Eigenvalues and eigenvectors of a matrix whose time constants may lie twenty decades apart."""

import numpy as np
from numpy.typing import NDArray

from spicebench.theory.exact.failure import NoExactSolution
from spicebench.waveforms.record import Array

Complex = NDArray[np.complex128]
Spectrum = tuple[Complex, Complex, Complex]
"""Eigenvalues, eigenvectors as columns, and the inverse of those."""


def eigenvalues(matrix: Array) -> Complex:
    """Most loads have one state, which needs no call to LAPACK."""
    return np.asarray(np.linalg.eigvals(matrix) if len(matrix) > 1 else matrix.diagonal(), dtype=complex)


def diagonalise(matrix: Array) -> Spectrum:
    spectrum = _spectrum(matrix.astype(complex))
    if spectrum is None:
        raise NoExactSolution("the circuit's natural frequencies are too close together to tell apart")
    return spectrum


def _spectrum(matrix: Complex) -> Spectrum | None:
    """A repeated root, as in critical damping, is split by adding a loss in about the eleventh digit."""
    n = len(matrix)
    if n <= 1 or not matrix.any():
        identity = np.eye(n, dtype=complex)
        return matrix.diagonal().copy(), identity, identity
    speeds = np.abs(matrix).sum(axis=1)
    for nudge in (0.0, 1e-13, 1e-11, 1e-9):
        nudged = matrix - np.diag(speeds * np.arange(1, n + 1) * nudge) if nudge else matrix
        try:
            values, vectors = np.linalg.eig(nudged)
            inverse = np.linalg.inv(vectors)
        except np.linalg.LinAlgError:
            continue
        # Two lossless loops share a root of zero, for which the same vector may come back twice.
        if np.abs(vectors * inverse.T).max() < 2e5 and np.abs(inverse).max() < 1e11:
            if speeds.max() > 1e4 * speeds[speeds > 0].min():
                return _refined(nudged, values, vectors, inverse)
            return values, vectors, inverse
    return None


def _refined(matrix: Complex, values: Complex, vectors: Complex, inverse: Complex) -> Spectrum:
    """The QR algorithm's error is a fraction of the largest root, so solve again for the small ones alone."""
    sizes = np.abs(values)
    slow = sizes < 1e-3 * sizes.max()
    if not slow.any():
        return values, vectors, inverse
    coupling = _polished(inverse, vectors) @ (matrix @ vectors)
    across = slow[:, None] != slow
    vectors = vectors + vectors @ (coupling * across / np.where(across, values - values[:, None], 1.0))
    inverse = _polished(inverse, vectors)
    block = _spectrum(inverse[slow] @ (matrix @ vectors[:, slow]))
    if block is not None:
        values[slow], vectors[:, slow], inverse[slow] = (
            block[0],
            vectors[:, slow] @ block[1],
            block[2] @ inverse[slow],
        )
    return values, vectors, inverse


def _polished(inverse: Complex, matrix: Complex) -> Complex:
    """One Newton step, which gives an inverse's tiny entries their digits."""
    return inverse + (np.eye(len(matrix)) - inverse @ matrix) @ inverse
