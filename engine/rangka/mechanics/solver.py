"""Factorising a stiffness matrix, behind one small interface."""

from itertools import pairwise
from typing import Protocol

import numpy as np
from scipy import sparse
from scipy.linalg import blas, lapack
from scipy.sparse.linalg import splu

from rangka.arrays import Array

# Dense blocks beat a general sparse solver up to about this many freedoms a story.
_LARGEST_BLOCK = 700
_SMALLEST_BLOCK = 48


class SingularError(ArithmeticError):
    """The matrix is not positive definite to working precision."""


class Factor(Protocol):
    def solve(self, loads: Array) -> Array:
        """Displacements for (freedom, case) loads."""

    def flexibility(self, loads: sparse.csr_array) -> Array:
        """loadsᵀ K⁻¹ loads."""


def factorise(stiffness: sparse.csr_array) -> Factor:
    """Factorise a symmetric positive definite matrix whose freedoms rise with height."""
    if (stiffness.diagonal() <= 0).any():
        raise SingularError
    bounds = _block_bounds(stiffness)
    return BlockCholesky(stiffness, bounds) if np.diff(bounds).max(initial=0) <= _LARGEST_BLOCK else SparseLU(stiffness)


def _block_bounds(matrix: sparse.csr_array) -> list[int]:
    """Cuts such that each block of freedoms touches only its two neighbours."""
    size = matrix.shape[0]
    if not size:
        return [0]
    reach = np.maximum.accumulate(np.maximum.reduceat(matrix.indices, matrix.indptr[:-1])) + 1
    bounds = [0, min(size, _SMALLEST_BLOCK)]
    while bounds[-1] < size:
        bounds.append(min(size, max(int(reach[bounds[-1] - 1]), bounds[-1] + _SMALLEST_BLOCK)))
    return bounds


class BlockCholesky:
    """Cholesky factors of a block-tridiagonal matrix: a building's stories touch only the next."""

    def __init__(self, matrix: sparse.csr_array, bounds: list[int]) -> None:
        self._blocks = [slice(start, end) for start, end in pairwise(bounds)]
        self._diagonal: list[Array] = []  # lower triangles
        self._below: list[Array] = []  # the block under each, empty for the last
        for number, block in enumerate(self._blocks):
            size, end = block.stop - block.start, bounds[min(number + 2, len(bounds) - 1)]
            strip = matrix[block, block.start : end].toarray().T
            pivot = strip[:size]
            if number:
                pivot = blas.dsyrk(-1.0, self._below[-1], beta=1.0, c=pivot, lower=1)
            lower, failed = lapack.dpotrf(pivot, lower=1, clean=0, overwrite_a=1)
            if failed:
                raise SingularError
            self._diagonal.append(lower)
            self._below.append(blas.dtrsm(1.0, lower, strip[size:], side=1, lower=1, trans_a=1))

    def solve(self, loads: Array) -> Array:
        result = np.array(loads, float, order="C")
        if not result.size:
            return result
        parts = [result[block].T for block in self._blocks]  # Fortran-ordered views, updated in place
        for number, part in enumerate(parts):
            if number:
                blas.dgemm(-1.0, parts[number - 1], self._below[number - 1], 1.0, part, trans_b=1, overwrite_c=1)
            blas.dtrsm(1.0, self._diagonal[number], part, side=1, lower=1, trans_a=1, overwrite_b=1)
        for number, part in reversed(list(enumerate(parts))):
            if number + 1 < len(parts):
                blas.dgemm(-1.0, parts[number + 1], self._below[number], 1.0, part, overwrite_c=1)
            blas.dtrsm(1.0, self._diagonal[number], part, side=1, lower=1, overwrite_b=1)
        return result

    def flexibility(self, loads: sparse.csr_array) -> Array:
        """Half a solution is enough, and a load need not be carried until the sweep reaches its story."""
        total, previous = np.zeros((loads.shape[1],) * 2), np.zeros((0, 0))
        for number, block in enumerate(self._blocks):
            reached = max(
                len(previous),
                int(loads.indices[loads.indptr[block.start] : loads.indptr[block.stop]].max(initial=-1)) + 1,
            )
            part = np.asfortranarray(loads[block, :reached].toarray().T)
            if len(previous):
                part[: len(previous)] -= previous @ self._below[number - 1].T
            if reached:
                previous = blas.dtrsm(1.0, self._diagonal[number], part, side=1, lower=1, trans_a=1, overwrite_b=1)
                total[:reached, :reached] += previous @ previous.T
        return total


class SparseLU:
    """SuperLU with a symmetric ordering and no pivoting."""

    def __init__(self, matrix: sparse.csr_array) -> None:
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
