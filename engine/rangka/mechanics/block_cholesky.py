"""Dense Cholesky factors of a block-tridiagonal matrix."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.linalg import blas, lapack

from rangka.arrays import Array

_SMALLEST_BLOCK = 48
_PANEL = 300  # freedoms whose share of a flexibility is added at once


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


def _dense_blocks(matrix: sparse.csr_array, bounds: list[int]) -> tuple[list[Array], list[Array]]:
    """The lower triangles on the diagonal, and the block under each, in Fortran order.

    They share one allocation, which the system hands over much faster than many small ones.
    """
    starts, sizes = np.array(bounds[:-1], int), np.diff(bounds)
    under = np.append(sizes[1:], 0)[: len(sizes)]
    offsets = np.append(0, np.column_stack([sizes * sizes, sizes * under]).cumsum())
    # By symmetry, each row of the matrix from its diagonal onwards is a column of the blocks.
    block = np.repeat(np.arange(len(sizes)), sizes)
    inset, stops = np.arange(len(block)) - starts[block], (starts + sizes)[block]
    in_diagonal = offsets[2 * block] + inset * sizes[block] - starts[block]
    in_below = offsets[2 * block + 1] + inset * under[block] - stops
    rows = np.repeat(np.arange(len(block)), np.diff(matrix.indptr))
    upper = np.flatnonzero(matrix.indices >= rows)
    rows, columns, values = rows[upper], matrix.indices[upper], np.zeros(offsets[-1])
    np.add.at(values, columns + np.where(columns < stops[rows], in_diagonal[rows], in_below[rows]), matrix.data[upper])
    parts = [values[start:stop] for start, stop in pairwise(offsets.tolist())]
    diagonal, below = (
        [part.reshape(size, -1).T for part, size in zip(parts[k::2], sizes.tolist(), strict=True)] for k in (0, 1)
    )
    return diagonal, below


class BlockCholesky:
    """Cholesky factors of a block-tridiagonal matrix: a building's stories touch only the next."""

    def __init__(
        self, matrix: sparse.csr_array, bounds: list[int], patches: Iterable[tuple[Array, Array]] = ()
    ) -> None:
        """Each patch (freedoms, matrix) is taken from `matrix`."""
        self._bounds, self._blocks = bounds, [slice(start, end) for start, end in pairwise(bounds)]
        self._diagonal, self._below = _dense_blocks(matrix, bounds)  # the last block has nothing below it
        for freedoms, values in patches:
            self._subtract(freedoms, values)
        for number, (pivot, below) in enumerate(zip(self._diagonal, self._below, strict=True)):
            if number:
                blas.dsyrk(-1.0, self._below[number - 1], beta=1.0, c=pivot, lower=1, overwrite_c=1)
            if lapack.dpotrf(pivot, lower=1, clean=0, overwrite_a=1)[1]:
                raise SingularError
            if below.size:
                blas.dtrsm(1.0, pivot, below, side=1, lower=1, trans_a=1, overwrite_b=1)

    def _subtract(self, freedoms: Array, values: Array) -> None:
        block = np.searchsorted(self._bounds, freedoms, "right") - 1
        for number in np.unique(block).tolist():
            own = np.flatnonzero(block == number)
            columns, strip = freedoms[own] - self._bounds[number], values[own]
            for other, target in enumerate((self._diagonal[number], self._below[number]), number):
                rows = np.flatnonzero(block == other)
                slots = columns[:, None] * len(target) + (freedoms[rows] - self._bounds[other])
                np.subtract.at(target.T.reshape(-1), slots.ravel(), strip.take(rows, axis=1).ravel())

    def solve(self, loads: Array) -> Array:
        result = np.array(loads, float, order="C")
        if not result.size:
            return result
        if result.shape[1] == 1:
            self._solve_one([result[block, 0] for block in self._blocks])
            return result
        parts = [result[block].T for block in self._blocks]  # Fortran-ordered views, updated in place
        self._forward(parts, 0, None)
        for number, part in reversed(list(enumerate(parts))):
            if number + 1 < len(parts):
                blas.dgemm(-1.0, parts[number + 1], self._below[number], 1.0, part, overwrite_c=1)
            blas.dtrsm(1.0, self._diagonal[number], part, side=1, lower=1, overwrite_b=1)
        return result

    def _forward(self, parts: list[Array], first: int, previous: Array | None) -> None:
        """Substitute in the (case, freedom) parts of the blocks from `first` on, after the `previous` part."""
        for number, part in enumerate(parts, first):
            if previous is not None:
                blas.dgemm(-1.0, previous, self._below[number - 1], 1.0, part, trans_b=1, overwrite_c=1)
            previous = blas.dtrsm(1.0, self._diagonal[number], part, side=1, lower=1, trans_a=1, overwrite_b=1)

    def _solve_one(self, parts: list[Array]) -> None:
        """The routines for matrices would first copy each block, which takes longer than using it once."""
        for number, part in enumerate(parts):
            if number:
                blas.dgemv(-1.0, self._below[number - 1], parts[number - 1], 1.0, part, overwrite_y=1)
            blas.dtrsv(self._diagonal[number], part, lower=1, overwrite_x=1)
        for number, part in reversed(list(enumerate(parts))):
            if number + 1 < len(parts):
                blas.dgemv(-1.0, self._below[number], parts[number + 1], 1.0, part, trans=1, overwrite_y=1)
            blas.dtrsv(self._diagonal[number], part, lower=1, trans=1, overwrite_x=1)

    def flexibility(self, loads: sparse.csr_array) -> Array:
        """Half a solution is enough, and a load need not be carried until the sweep reaches its story."""
        total, previous, bounds = np.zeros((loads.shape[1],) * 2), np.zeros((0, 0)), self._bounds
        cuts = np.unique(np.array(bounds[:-1]) // _PANEL, return_index=True)[1].tolist()
        for first, last in pairwise([*cuts, len(self._blocks)]):
            start, stop = bounds[first], bounds[last]
            reached = int(loads.indices[loads.indptr[start] : loads.indptr[stop]].max(initial=len(previous) - 1)) + 1
            if not reached:
                continue
            panel, before = _dense_rows(loads, start, stop, reached), None
            if len(previous):
                before = np.zeros((reached, previous.shape[1]), order="F")
                before[: len(previous)] = previous
            parts = [panel[block.start - start : block.stop - start].T for block in self._blocks[first:last]]
            self._forward(parts, first, before)
            total[:reached, :reached] += panel.T @ panel
            previous = parts[-1]
        return total

    def own_flexibilities(self, loads: sparse.csr_array, size: int) -> Array | None:
        """(group, size, size): the diagonal blocks of `flexibility`, in a time that grows only as the height does.

        None if that would be no quicker, or if a group of loads spreads over more than two blocks.
        """
        count, entries = loads.shape[1] // size, loads.tocoo()
        group, block = entries.col // size, np.searchsorted(self._bounds, entries.row, "right") - 1
        first = np.full(count, len(self._blocks))
        np.minimum.at(first, group, block)
        if loads.shape[1] < 2 * np.diff(self._bounds).max(initial=0) or (block > first[group] + 1).any():
            return None
        # A force f that the sweep brings to a block does work |f root|² there and in all the blocks after it.
        found, root = np.zeros((count, size, size)), np.zeros((0, 0))
        for number, (pivot, below) in reversed(list(enumerate(zip(self._diagonal, self._below, strict=True)))):
            for own in np.flatnonzero(first == number):
                forces, its = np.zeros((len(pivot) + len(below), size)), group == own
                np.add.at(forces, (entries.row[its] - self._bounds[number], entries.col[its] % size), entries.data[its])
                here = blas.dtrsm(1.0, pivot, forces[: len(pivot)], lower=1)
                beyond = root.T @ (forces[len(pivot) :] - below @ here)
                found[own] = here.T @ here + beyond.T @ beyond
            work = np.eye(len(pivot), order="F")
            if len(below):
                work = blas.dsyrk(1.0, blas.dtrmm(1.0, root, below, trans_a=1), 1.0, work, trans=1, overwrite_c=1)
            # Factorising in reverse order gives an upper triangle, which keeps the root triangular.
            root = blas.dtrsm(1.0, pivot, lapack.dpotrf(work[::-1, ::-1], lower=1)[0][::-1, ::-1], lower=1, trans_a=1)
        return found


def _dense_rows(matrix: sparse.csr_array, start: int, stop: int, width: int) -> Array:
    """Slicing the matrix itself would take several times as long."""
    dense, pointers = np.zeros((stop - start) * width), matrix.indptr[start : stop + 1]
    entries, rows = slice(pointers[0], pointers[-1]), np.repeat(np.arange(stop - start), np.diff(pointers))
    np.add.at(dense, rows * width + matrix.indices[entries], matrix.data[entries])
    return dense.reshape(stop - start, width)
