"""The array type and the few index helpers that every layer shares."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]


def expand_ranges(starts: Array, counts: Array) -> tuple[Array, Array]:
    """List `counts[k]` integers from `starts[k]` for every k. Returns each one's k, and the integers."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) + (starts - np.cumsum(counts) + counts)[owner]


def matching_pairs(keys: Array, others: Array) -> tuple[Array, Array]:
    """Every index pair (a, b) with `keys[a] == others[b]`, in order of a."""
    order = np.argsort(others, kind="stable")
    ordered = others[order]
    first = np.searchsorted(ordered, keys, "left")
    owner, position = expand_ranges(first, np.searchsorted(ordered, keys, "right") - first)
    return owner, order[position]


def unique_rows(rows: Array) -> tuple[Array, Array]:
    """The distinct rows in order, and which of them each row is. `np.unique` takes several times as long."""
    order = np.lexsort(rows.T[::-1])
    ordered, fresh, inverse = rows[order], np.ones(len(rows), bool), np.zeros(len(rows), int)
    fresh[1:] = (ordered[1:] != ordered[:-1]).any(axis=1)
    inverse[order] = fresh.cumsum() - 1
    return ordered[fresh], inverse


def sum_rows(index: Array, values: Array, count: int) -> Array:
    """Add each row of `values` into row `index` of a new array with `count` rows."""
    width = int(np.prod(values.shape[1:]))
    slots = (index[:, None] * width + np.arange(width)).ravel()
    totals = np.bincount(slots, values.ravel(), count * width).astype(float, copy=False)
    return totals.reshape(count, *values.shape[1:])
