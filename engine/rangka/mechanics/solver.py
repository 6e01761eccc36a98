"""Factorising a stiffness matrix, behind one small interface."""

from abc import ABC, abstractmethod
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
# Condensing story by story beats it up to about this many freedoms in one floor, or in the walls between two.
_WIDEST_LAYER = 10_000
_MOST_FLEXIBLE = 3000  # freedoms in a dense flexibility: 72 MB


class Factor(Protocol):
    def solve(self, loads: Array) -> Array:
        """Displacements for (freedom, case) loads."""

    def flexibility(self, loads: sparse.csr_array) -> Array:
        """loadsᵀ K⁻¹ loads."""


def factorise(stiffness: sparse.csr_array, layers: Array | None = None) -> Factor:
    """Factorise a symmetric matrix whose freedoms rise with height. Raises SingularError if not positive definite.

    `layers` number the floors (even) and the spaces between (odd).
    """
    if (stiffness.diagonal() <= 0).any():
        raise SingularError
    bounds = block_bounds(row_reach(stiffness))
    if np.diff(bounds).max(initial=0) <= _LARGEST_BLOCK:
        return BlockCholesky(stiffness, bounds)
    if layers is not None and np.bincount(layers).max() <= _WIDEST_LAYER:
        with suppress(TooWideError):
            return Substructures(stiffness, layers)
    if not (factor := SparseLDL(stiffness)).definite:
        raise SingularError
    return factor


def factorise_indefinite(matrix: sparse.csr_array) -> Factor:
    """For a symmetric matrix that round-off may have left not quite positive definite."""
    if matrix.shape[0] > _WIDEST_LAYER:
        with suppress(SingularError):
            return SparseLDL(matrix)
    return SparseLU(matrix)


class Flexibilities:
    """Between single freedoms. The last answer is kept, as the modes and the floors' centres ask much the same."""

    def __init__(self, factor: Factor, size: int) -> None:
        self._factor, self._size = factor, size
        self._freedoms, self._known = np.zeros(0, int), np.zeros((0, 0))

    def between(self, freedoms: Array) -> Array:
        """The freedoms rise."""
        if not np.isin(freedoms, self._freedoms).all():
            count = len(freedoms)
            units = sparse.csr_array((np.ones(count), (freedoms, np.arange(count))), (self._size, count))
            self._freedoms, self._known = freedoms, self._factor.flexibility(units)
        if len(freedoms) == len(self._freedoms):
            return self._known
        at = np.searchsorted(self._freedoms, freedoms)
        return self._known[np.ix_(at, at)]

    def are_quick(self, freedoms: Array) -> bool:
        """Whether finding all those between some freedoms takes no longer than a few solutions."""
        if isinstance(self._factor, Substructures) and np.isin(freedoms, self._factor.interface).all():
            swept = len(self._factor.interface)
        else:
            swept = self._size * isinstance(self._factor, BlockCholesky)
        return len(freedoms) <= min(_MOST_FLEXIBLE, swept // 10)


class _Sparse(ABC):
    @abstractmethod
    def solve(self, loads: Array) -> Array: ...

    def flexibility(self, loads: sparse.csr_array) -> Array:
        columns = sparse.csc_array(loads)
        # A few at a time, so that memory stays small on a large model.
        parts = [columns.T @ self.solve(columns[:, k : k + 32].toarray()) for k in range(0, loads.shape[1], 32)]
        return np.hstack([np.zeros((loads.shape[1], 0)), *parts])


class SparseLDL(_Sparse):
    """RSLAB's supernodal factors of a symmetric matrix, in the order of least fill."""

    def __init__(self, matrix: sparse.csr_array) -> None:
        import rslab

        try:
            self._factors = rslab.ldlt(matrix, ordering="amf", threads=1)
        except RuntimeError:
            raise SingularError from None
        self.definite = self._factors.inertia[0] == matrix.shape[0]

    def solve(self, loads: Array) -> Array:
        return self._factors.solve_many(np.ascontiguousarray(loads, float)) if loads.size else np.zeros(loads.shape)


class SparseLU(_Sparse):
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
