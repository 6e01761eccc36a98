"""Factorising a stiffness matrix, behind one small interface."""

from contextlib import suppress
from typing import Protocol

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from rangka.arrays import Array
from rangka.mechanics.block_cholesky import BlockCholesky, SingularError, block_bounds, row_reach
from rangka.mechanics.substructures import Substructures, TooWideError

# Dense blocks beat a general sparse solver up to about this many freedoms a story.
_LARGEST_BLOCK = 700


class Factor(Protocol):
    def solve(self, loads: Array) -> Array:
        """Displacements for (freedom, case) loads."""

    def flexibility(self, loads: sparse.csr_array) -> Array:
        """loadsᵀ K⁻¹ loads."""


def factorise(stiffness: sparse.csr_array, layers: Array | None = None, *, doubtful: bool = False) -> Factor:
    """Factorise a symmetric positive definite matrix whose freedoms rise with height.

    `layers` number the floors (even) and the spaces between (odd). A `doubtful` matrix may be indefinite.
    """
    if (stiffness.diagonal() <= 0).any():
        raise SingularError
    bounds = block_bounds(row_reach(stiffness))
    if np.diff(bounds).max(initial=0) <= _LARGEST_BLOCK:
        return BlockCholesky(stiffness, bounds)
    if layers is not None:
        with suppress(TooWideError):
            return Substructures(stiffness, layers)
    factor = SparseLU(stiffness)
    if doubtful and (factor.factors.U.diagonal() <= 0).any():
        raise SingularError
    return factor


class Flexibilities:
    """Between single freedoms. The last answer is kept, as the modes and the floors' centres ask much the same."""

    def __init__(self, factor: Factor, size: int) -> None:
        self._factor, self._size = factor, size
        self._freedoms, self._known = np.zeros(0, int), np.zeros((0, 0))

    def _knows(self, freedoms: Array) -> bool:
        return bool(np.isin(freedoms, self._freedoms).all())

    def between(self, freedoms: Array) -> Array:
        """The freedoms rise."""
        if not self._knows(freedoms):
            count = len(freedoms)
            units = sparse.csr_array((np.ones(count), (freedoms, np.arange(count))), (self._size, count))
            self._freedoms, self._known = freedoms, self._factor.flexibility(units)
        at = np.searchsorted(self._freedoms, freedoms)
        return self._known[np.ix_(at, at)]

    def within_groups(self, loads: sparse.csr_array, size: int) -> Array:
        """(group, size, size): loadsᵀ K⁻¹ loads within each group of `size` loads that act on a few freedoms."""
        freedoms, count = np.flatnonzero(np.diff(loads.indptr)), loads.shape[1] // size
        if (
            not self._knows(freedoms)
            and isinstance(self._factor, (BlockCholesky, Substructures))
            and (found := self._factor.own_flexibilities(loads, size)) is not None
        ):
            return found
        acting = loads[freedoms].T
        whole = acting @ (acting @ self.between(freedoms)).T
        return np.asarray(np.einsum("gagb->gab", whole.reshape(count, size, count, size)))


class SparseLU:
    """SuperLU with a symmetric ordering and no pivoting."""

    def __init__(self, matrix: sparse.csr_array | sparse.csc_array) -> None:
        try:
            self.factors = splu(
                sparse.csc_array(matrix), "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True}
            )
        except RuntimeError:
            raise SingularError from None

    def solve(self, loads: Array) -> Array:
        return np.asarray(self.factors.solve(loads))

    def flexibility(self, loads: sparse.csr_array) -> Array:
        columns = sparse.csc_array(loads)
        # A few at a time, so that memory stays small on a large model.
        parts = [columns.T @ self.solve(columns[:, k : k + 32].toarray()) for k in range(0, loads.shape[1], 32)]
        return np.hstack([np.zeros((loads.shape[1], 0)), *parts])
