"""Dense Cholesky factors of a block-tridiagonal matrix."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.linalg import blas, lapack

from rangka.arrays import Array

_SMALLEST_BLOCK = 48


class SingularError(ArithmeticError):
    """The matrix is not positive definite to working precision."""


def row_reach(matrix: sparse.csr_array) -> Array:
    """One past the last column of each row. No row may be empty."""
    return np.asarray(np.maximum.reduceat(matrix.indices, matrix.indptr[:-1]) + 1 if matrix.nnz else matrix.indices)


def block_bounds(reach: Array) -> list[int]:
    """Cuts such that each block of freedoms touches only its two neighbours."""
    furthest, bounds = np.maximum.accumulate(reach), [0]
    while (start := bounds[-1]) < len(reach):
        bounds.append(min(len(reach), max(int(furthest[start - 1]) if start else 0, start + _SMALLEST_BLOCK)))
    return bounds


class BlockCholesky:
    """Cholesky factors of a block-tridiagonal matrix: a building's stories touch only the next."""

    def __init__(
        self, matrix: sparse.csr_array, bounds: list[int], patches: Iterable[tuple[Array, Array]] = ()
    ) -> None:
        """Each patch (freedoms, matrix) is taken from `matrix`. They come in order of their lowest freedom, and are
        asked for no sooner than needed."""
        waiting, in_hand = iter(patches), list[tuple[Array, Array]]()
        self._blocks = [slice(start, end) for start, end in pairwise(bounds)]
        self._diagonal: list[Array] = []  # lower triangles
        self._below: list[Array] = []  # the block under each, empty for the last
        for number, block in enumerate(self._blocks):
            size, end = block.stop - block.start, bounds[min(number + 2, len(bounds) - 1)]
            strip = matrix[block, block.start : end].toarray().T
            while (not in_hand or in_hand[-1][0].min() < block.stop) and (patch := next(waiting, None)):
                in_hand.append(patch)
            in_hand = [patch for patch in in_hand if patch[0].max() >= block.start]
            for freedoms, values in in_hand:
                rows, columns = (
                    np.flatnonzero((freedoms >= block.start) & (freedoms < stop)) for stop in (end, block.stop)
                )
                strip[np.ix_(freedoms[rows] - block.start, freedoms[columns] - block.start)] -= values[
                    np.ix_(rows, columns)
                ]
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
