"""Finding the elements that repeat, and assembling a sparse matrix from the distinct ones."""

import numpy as np
from scipy import sparse

from rangka.arrays import Array, sum_rows

RESOLUTION = 2.0**30  # values that agree to about 1e-9 are the same
DUST = 1e-14  # an entry this small beside its two diagonal terms is round-off
NODES_AT_ONCE = 4096


def distinct_rows(of_order_one: Array, of_any_size: Array) -> tuple[Array, Array]:
    """The first row of each kind, and the kind of each row. The columns of the first array are compared absolutely,
    and those of the second relatively."""
    mantissas, exponents = np.frexp(of_any_size)
    rounded = np.ldexp(np.rint(mantissas * RESOLUTION), exponents)
    keys = np.ascontiguousarray(np.hstack([np.rint(of_order_one * RESOLUTION), rounded]) + 0.0)  # no negative zeros
    rows = keys.view(np.dtype((np.void, keys.itemsize * keys.shape[1]))).ravel()
    _, first, kinds = np.unique(rows, return_index=True, return_inverse=True)
    return first, kinds


def assemble(nodes: Array, kinds: Array, blocks: Array, node_count: int) -> sparse.csr_array:
    """Sum the matrices `blocks` (kind, corner, corner, 6, 6) of elements with `nodes` (element, corner)."""
    size = 6 * node_count
    if not len(nodes):
        return sparse.csr_array((size, size))
    diagonal = sum_rows(nodes.ravel(), np.einsum("kaaii->kai", blocks)[kinds].reshape(-1, 6), node_count)
    scale = np.sqrt(DUST * np.abs(diagonal))
    # Each row of `counts` is a pair of nodes, and says how often each distinct block adds to that pair.
    pairs, pair = np.unique((nodes[:, :, None].astype(np.int64) * node_count + nodes[:, None]), return_inverse=True)
    block = (16 * kinds[:, None] + np.arange(16)).ravel()
    counts = sparse.csr_array((np.ones(len(block)), (pair.ravel(), block)), shape=(len(pairs), 16 * len(blocks)))
    rows, columns = np.divmod(pairs, node_count)
    pointers = np.searchsorted(rows, np.arange(node_count + 1))
    strips = []
    for start in range(0, node_count, NODES_AT_ONCE):
        strip = pointers[start : start + NODES_AT_ONCE + 1]
        mine = slice(strip[0], strip[-1])
        values = (counts[mine] @ blocks.reshape(-1, 36)).reshape(-1, 6, 6)
        values[np.abs(values) <= scale[rows[mine], :, None] * scale[columns[mine], None]] = 0.0
        entries = (values, columns[mine].astype(np.int32), (strip - strip[0]).astype(np.int32))
        matrix = sparse.bsr_array(entries, shape=(6 * (len(strip) - 1), size)).tocsr()
        matrix.eliminate_zeros()
        strips.append(matrix.copy())  # the copy gives back the room that the zeros took
    return sparse.csr_array(sparse.vstack(strips, format="csr"))
