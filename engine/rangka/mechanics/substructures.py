"""Solving a building with meshed floors and walls story by story."""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee

from rangka.arrays import Array
from rangka.mechanics.block_cholesky import BlockCholesky, block_bounds, row_reach

_MOST_ENTRIES = 3e8  # in all the dense blocks: 2.4 GB, beyond which a general sparse solver needs less


class TooWideError(Exception):
    """The stories share too many freedoms for dense blocks."""


class _Part(NamedTuple):
    """The inside of one floor, or of the walls between two."""

    freedoms: Array
    factor: BlockCholesky
    touched: Array  # positions in the interface
    coupling: sparse.csr_array  # (freedom, touched)


def banded(
    matrix: sparse.csr_array, freedoms: Array, others: Array
) -> tuple[Array, sparse.csr_array, Array, sparse.csr_array]:
    """Some freedoms in the order of a narrow band; that band; which of the `others` it touches; and how."""
    strip = sparse.csr_array(matrix[freedoms])
    order = reverse_cuthill_mckee(sparse.csr_array(strip[:, freedoms]), symmetric_mode=True)
    strip, freedoms = sparse.csr_array(strip[order]), freedoms[order]
    coupling = sparse.csr_array(strip[:, others])
    # In the order in which the band meets them, so that condensing carries each no sooner than it must.
    touched = coupling.indices[np.sort(np.unique(coupling.indices, return_index=True)[1])]
    return freedoms, sparse.csr_array(strip[:, freedoms]), touched, sparse.csr_array(coupling[:, touched])


class Substructures:
    """Each part is a narrow band, and is condensed onto the few freedoms where floors meet walls and columns.
    Those form a block-tridiagonal matrix."""

    def __init__(self, matrix: sparse.csr_array, layers: Array) -> None:
        """`layers` rise with height: even on a floor, odd between two."""
        rows, others = np.repeat(layers, np.diff(matrix.indptr)), layers[matrix.indices]
        # A freedom between floors is on the interface only if it passes a floor without touching it.
        shared = np.logical_or.reduceat((rows != others) & ((rows % 2 == 0) | (others % 2 == 1)), matrix.indptr[:-1])
        self.interface, self._parts = np.flatnonzero(shared), []
        own = sparse.csr_array(matrix[self.interface][:, self.interface])
        reach, bands = row_reach(own), []
        for layer in np.unique(layers[~shared]):
            freedoms, band, touched, coupling = banded(
                matrix, np.flatnonzero(~shared & (layers == layer)), self.interface
            )
            reach[touched] = np.maximum(reach[touched], touched.max(initial=0) + 1)
            bands.append((freedoms, band, block_bounds(row_reach(band)), touched, coupling))
        bounds = block_bounds(reach)
        if sum(2 * (np.diff(cuts) ** 2).sum() for cuts in (bounds, *(band[2] for band in bands))) > _MOST_ENTRIES:
            raise TooWideError
        self._parts = [
            _Part(freedoms, BlockCholesky(band, cuts), touched, coupling)
            for freedoms, band, cuts, touched, coupling in bands
        ]
        patches = ((part.touched, part.factor.flexibility(part.coupling)) for part in self._parts if len(part.touched))
        self._factor = BlockCholesky(own, bounds, patches)

    def solve(self, loads: Array) -> Array:
        result, reduced = np.zeros(loads.shape), np.array(loads[self.interface], float)
        for part in self._parts:
            if (own := loads[part.freedoms]).any():
                reduced[part.touched] -= part.coupling.T @ part.factor.solve(own)
        result[self.interface] = shared = self._factor.solve(reduced)
        for part in self._parts:
            result[part.freedoms] = part.factor.solve(loads[part.freedoms] - part.coupling @ shared[part.touched])
        return result

    def flexibility(self, loads: sparse.csr_array) -> Array:
        outer = sparse.csr_array(loads[self.interface])
        if outer.nnz == loads.nnz:
            return self._factor.flexibility(outer)
        total, reduced = np.zeros((loads.shape[1],) * 2), outer.toarray()
        for part in self._parts:
            own = sparse.csr_array(loads[part.freedoms])
            if len(used := np.unique(own.indices)):
                moved = part.factor.solve(own[:, used].toarray())
                total[np.ix_(used, used)] += own[:, used].T @ moved
                reduced[np.ix_(part.touched, used)] -= part.coupling.T @ moved
        return total + self._factor.flexibility(sparse.csr_array(reduced))
