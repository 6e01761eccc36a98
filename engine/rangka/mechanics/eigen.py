"""Natural modes for a diagonal mass that may be zero on most freedoms.

The problem is posed on the massive freedoms only, as the largest eigenvalues 1/ω² of √M K⁻¹ √M. Massless freedoms
then need no special care, and a block method finds both modes of a repeated period.
"""

from collections.abc import Callable

import numpy as np
from scipy import sparse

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
    while found is None and len(massive) > 6 * count + 8 * block:
        found = _block_lanczos(lambda vectors: inertia.T @ factor.solve(inertia @ vectors), len(massive), count, block)
        block *= 2
    if found is None:
        values, vectors = _descending(root * flexibilities.between(massive) * root.T)
        kept = _whole_clusters(values, count)
        found = values[:kept], vectors[:, :kept]
    values, vectors = found
    shapes = factor.solve(inertia @ vectors) / values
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
    basis, images = np.zeros((size, 0)), np.zeros((size, 0))
    fresh = generator.standard_normal((size, block))
    while True:
        fresh = fresh[:, : size - basis.shape[1]]
        for _ in range(3):  # the third pass matters when the new directions were mere round-off
            fresh = np.linalg.qr(fresh - basis @ (basis.T @ fresh))[0]
        basis = np.hstack([basis, fresh])
        fresh = operator(fresh)
        images = np.hstack([images, fresh])
        if basis.shape[1] < min(size, 2 * count + block):
            continue
        values, weights = _descending(basis.T @ images)
        kept = _whole_clusters(values, count)
        vectors = basis @ weights[:, :kept]
        residual = np.linalg.norm(images @ weights[:, :kept] - vectors * values[:kept], axis=0)
        if basis.shape[1] == size or (residual <= _CONVERGED * values[:kept] + 1e-13 * values[0]).all():
            complete = basis.shape[1] == size or max(map(len, repeated_groups(values[:kept]))) < block
            return (values[:kept], vectors) if complete else None
