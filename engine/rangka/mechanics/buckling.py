"""The lowest factors on a geometric stiffness at which a structure buckles."""

import numpy as np
from scipy import sparse
from scipy.linalg import eigh
from scipy.sparse.linalg import LinearOperator, eigsh

from rangka.arrays import Array
from rangka.mechanics.solver import Factor

NEVER = 1e9  # a factor beyond this is round-off
_DENSE = 400  # freedoms
_SAME = 1e-6  # relative difference between equal factors
_FAINT = 1e-7  # of the strongest effect of the load, softening or stiffening


def buckling_modes(
    stiffness: sparse.csr_array, factor: Factor, softening: sparse.csr_array, count: int
) -> tuple[Array, Array]:
    """Up to `count` positive factors λ, rising, and shapes (freedom, shape) with `stiffness` = λ `softening`.

    Raises ArpackNoConvergence if they cannot be told apart.
    """
    if len(stiffness.diagonal()) <= _DENSE:
        values, vectors = eigh(softening.toarray(), stiffness.toarray())
        strongest = abs(values).max()
    else:
        strongest = _strongest(stiffness, factor, softening)
        values, vectors = _largest(stiffness, factor, softening, count, strongest)
    order = np.argsort(-values)[:count]
    order = order[values[order] > max(1 / NEVER, _FAINT * strongest)]
    return 1 / values[order], vectors[:, order]


def _strongest(stiffness: sparse.csr_array, factor: Factor, softening: sparse.csr_array) -> float:
    """Roughly the largest size of 1 / λ."""
    shape, size = np.random.default_rng(0).standard_normal((stiffness.shape[0], 1)), 1.0
    for _ in range(4):
        shape = factor.solve(softening @ shape / size)
        size = float(np.sqrt((shape * (stiffness @ shape)).sum()))
    return size


def _largest(
    stiffness: sparse.csr_array, factor: Factor, softening: sparse.csr_array, count: int, shift: float
) -> tuple[Array, Array]:
    """The largest values of 1 / λ by Lanczos. One run may miss a repeat, so what is found is taken out and the search
    goes on until nothing larger is left. The `shift` lets the many zero values converge too."""
    size, random = stiffness.shape[0], np.random.default_rng(0)
    shifted = softening + shift * stiffness
    inverse = LinearOperator((size, size), lambda load: factor.solve(load.reshape(-1, 1))[:, 0], dtype=float)

    def search(wanted: int, known: Array, forces: Array) -> tuple[Array, Array]:
        rest = LinearOperator((size, size), lambda v: shifted @ v - forces @ (known * (v @ forces)), dtype=float)
        start, width = random.standard_normal(size), min(size - 1, 2 * wanted + 20)
        found, shapes = eigsh(
            rest, wanted, stiffness, Minv=inverse, which="LA", v0=start, ncv=width, tol=1e-8, maxiter=300
        )
        return found - shift, shapes

    values, vectors = search(count, np.zeros(0), np.zeros((size, 0)))
    while count > 1:
        value, vector = search(1, values + shift, stiffness @ vectors)
        if value[0] <= max(np.sort(values)[-count] * (1 + _SAME), _FAINT * shift):
            break
        values, vectors = np.append(values, value), np.hstack([vectors, vector])
    return values, vectors
