"""Dense Cholesky factors of a block-tridiagonal matrix."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.linalg import blas, lapack

from rangka.arrays import Array

_SMALLEST_BLOCK = 48
_LOADS_A_STAGE, _FREEDOMS_A_STAGE = 24, 4000
_ROUND_OFF = 1e-15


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
    rows, columns = rows[upper], matrix.indices[upper]
    values = np.full(offsets[-1], 0.0)  # the pages of np.zeros would each be fetched twice: to read, then to write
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
        """Half a solution is enough, and a load need not be carried until the sweep reaches its story.

        The sweep goes in stages. Far from where they act, many loads come to a few patterns of force, so each stage
        hands on only those, and the time grows as the height does.
        """
        stages, patterns = [], np.zeros((0, 0))
        for first, last in pairwise(self._stages(loads)):
            start, handed = self._bounds[first], len(patterns)
            own, panel = _dense_rows(loads, start, self._bounds[last], handed)
            if not panel.size:
                continue
            before = np.asfortranarray(np.pad(patterns, ((0, len(own)), (0, 0)))) if handed else None
            parts = [panel[block.start - start : block.stop - start].T for block in self._blocks[first:last]]
            self._forward(parts, first, before)
            work = panel.T @ panel
            sizes = np.append(np.ones(handed), np.sqrt(work.diagonal()[handed:]))
            shares, patterns = _few_patterns(parts[-1][:, : None if last < len(self._blocks) else 0], sizes)
            stages.append((own, work, shares))
        # Going back: the work between the patterns handed to a stage, and between them and the loads from there on.
        half, among, with_loads = np.zeros((loads.shape[1],) * 2), np.zeros((0, 0)), np.zeros((0, loads.shape[1]))
        for own, work, shares in reversed(stages):
            handed, whole, onward = len(work) - len(own), work + shares @ among @ shares.T, shares @ with_loads
            onward[:handed, own] += whole[:handed, handed:]
            onward[handed:, own] += whole[handed:, handed:] / 2
            half[own] += onward[handed:]
            among, with_loads = whole[:handed, :handed], onward[:handed]
        return np.asarray(half + half.T)

    def _stages(self, loads: sparse.csr_array) -> list[int]:
        """The first block of each, and then the end."""
        starts = np.array(self._bounds[:-1], int)
        met = np.searchsorted(np.sort(np.unique(loads.indices, return_index=True)[1]), loads.indptr[starts])
        stage = met // _LOADS_A_STAGE + starts // _FREEDOMS_A_STAGE
        return [*np.unique(stage, return_index=True)[1].tolist(), len(starts)]


def _dense_rows(matrix: sparse.csr_array, start: int, stop: int, spare: int) -> tuple[Array, Array]:
    """The columns that some rows use, and those rows, after `spare` columns of zeros."""
    pointers = matrix.indptr[start : stop + 1]
    entries, rows = slice(pointers[0], pointers[-1]), np.repeat(np.arange(stop - start), np.diff(pointers))
    used, columns = np.unique(matrix.indices[entries], return_inverse=True)
    dense = np.zeros((stop - start, spare + len(used)))
    np.add.at(dense.reshape(-1), rows * dense.shape[1] + spare + columns, matrix.data[entries])
    return used, dense


def _few_patterns(rows: Array, sizes: Array) -> tuple[Array, Array]:
    """Shares and patterns whose product is `rows`, to within the round-off of their `sizes`."""
    scaled = rows / np.where(sizes > 0, sizes, 1.0)[:, None]
    if abs(scaled).max(initial=0.0) <= _ROUND_OFF:
        return np.zeros((len(rows), 0)), np.zeros((0, 0))
    triangle, order, turns = lapack.dgeqp3(scaled.T)[:3]
    rank, order = np.count_nonzero(abs(triangle.diagonal()) > _ROUND_OFF), order - 1
    shares, weights = np.zeros((len(rows), rank)), triangle.diagonal()[:rank, None]
    shares[order] = (np.triu(triangle[:rank]) / weights).T
    # Each pattern keeps its weight, so that the next stage can drop it once it has died away.
    return shares * sizes[:, None], weights * lapack.dorgqr(triangle[:, :rank], turns[:rank])[0].T
