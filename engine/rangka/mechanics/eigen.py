"""Natural modes for a diagonal mass that may be zero on most freedoms.

The problem is posed on the massive freedoms only, as the largest eigenvalues 1/ω² of √M K⁻¹ √M. Massless freedoms
then need no special care, and a block method finds both modes of a repeated period.
"""

from collections.abc import Callable

import numpy as np
from scipy import sparse
from scipy.linalg import qr

from rangka.arrays import Array
from rangka.mechanics.solver import Factor, Flexibilities

REPEATED = 1e-7  # relative gap within which two modes share a period
_RESOLVED = 1e-12  # modes stiffer than the first by more than this are round-off
_CONVERGED = 1e-9


def natural_modes(factor: Factor, flexibilities: Flexibilities, mass: Array, count: int) -> tuple[Array, Array]:
    """Circular frequencies and mass-normalised shapes (freedom, mode), lowest first.

    Fewer than `count` come back if there are no more; more, if the last shares its period with the next.
    """
    massive = np.flatnonzero(mass > 1e-14 * mass.max(initial=0.0))
    root = np.sqrt(mass[massive])[:, None]
    inertia = sparse.csr_array((root[:, 0], (massive, np.arange(len(massive)))), (len(mass), len(massive)))
    block, found = 8, None
    dense = root * flexibilities.between(massive) * root.T if flexibilities.are_quick(massive) else None

    def operator(vectors: Array) -> Array:
        return np.asarray(inertia.T @ factor.solve(inertia @ vectors) if dense is None else dense @ vectors)

    while found is None and len(massive) > 6 * count + 8 * block:
        found = _block_lanczos(operator, len(massive), count, block)
        block *= 2
    if found is None:
        values, vectors = _descending(root * flexibilities.between(massive) * root.T if dense is None else dense)
        kept = _whole_clusters(values, count)
        found = values[:kept], vectors[:, :kept]
    values, vectors = found
    shapes = factor.solve(inertia @ (vectors / values))
    shapes[massive] = vectors / root
    return values**-0.5, shapes


def repeated_groups(values: Array) -> list[Array]:
    """The indices of sorted values, grouped where they repeat."""
    return np.split(np.arange(len(values)), 1 + np.flatnonzero(abs(np.diff(values)) > REPEATED * abs(values[1:])))


def _descending(matrix: Array) -> tuple[Array, Array]:
    values, vectors = np.linalg.eigh((matrix + matrix.T) / 2)
    return values[::-1], vectors[:, ::-1]


def _whole_clusters(values: Array, count: int) -> int:
    resolved = values[values > _RESOLVED * values.max(initial=0.0)]
    return sum(len(group) for group in repeated_groups(resolved) if len(group) and group[0] < count)


def _block_lanczos(operator: Callable[[Array], Array], size: int, count: int, block: int) -> tuple[Array, Array] | None:
    """The largest eigenpairs, or None if a period may repeat more often than this block size can show."""
    generator = np.random.default_rng(0)
    basis, images = np.zeros((2, 0, size))  # a vector a row, with room to grow
    fresh, projected = generator.standard_normal((size, block)), np.zeros((0, 0))
    while True:
        known = len(projected)
        fresh = fresh[:, : size - known]
        for _ in range(2):  # the second pass matters when the new directions were mere round-off
            fresh = _orthonormal(fresh)
            fresh -= basis[:known].T @ (basis[:known] @ fresh)
        if (total := known + fresh.shape[1]) > len(basis):
            basis, images = (np.concatenate([rows, np.zeros((total + 2 * count, size))]) for rows in (basis, images))
        fresh = _orthonormal(fresh)
        basis[known:total] = fresh.T
        fresh = operator(fresh)
        images[known:total] = fresh.T
        shares, projected = basis[:total] @ fresh, np.pad(projected, (0, total - known))
        projected[:, known:], projected[known:] = shares, shares.T
        fresh = fresh - basis[:total].T @ shares
        if total < min(size, 2 * count + block):
            continue
        values, weights = _descending(projected)
        kept = _whole_clusters(values, count)
        values, weights, allowed = values[:kept], weights[:, :kept], _CONVERGED * values[:kept] + 1e-13 * values[0]
        # But for round-off, only the last images leave the basis, so they tell cheaply when to look closer.
        if total < size and (np.linalg.norm(fresh @ weights[known:], axis=0) > allowed).any():
            continue
        vectors = basis[:total].T @ weights
        if total == size or (np.linalg.norm(images[:total].T @ weights - vectors * values, axis=0) <= allowed).all():
            return (values, vectors) if total == size or max(map(len, repeated_groups(values))) < block else None


def _orthonormal(vectors: Array) -> Array:
    return np.asarray(qr(vectors, mode="economic", check_finite=False)[0])
