"""Asserts a result against a sourced value, and keeps the comparison for docs/verification.md."""

from contextlib import contextmanager
from typing import NamedTuple

import numpy as np
import pytest

PEAK = "peak"
ROUND_OFF = 1e-9  # a smaller error differs between machines, and is kept as none


class Problem(NamedTuple):
    """`subject` is a heading of verification/page_text.md."""

    subject: str
    source: str
    title: str
    from_memory: bool = False

    def compare(self, quantity, unit, ours, expected, *, rel=0.0, margin=0.0, scale=None):
        """Every entry must be within `rel` of its expected value or within `margin`, whichever is more.

        With a `scale`, a number or PEAK for the largest expected value, `rel` and the error are shares of that.
        `expected` may be a dictionary that names its entries. Calls with the same words share a row of the page.
        """
        __tracebackhide__ = True
        names = list(expected) if isinstance(expected, dict) else None
        ours, expected = np.asarray(ours, float), np.asarray(list(expected.values()) if names else expected, float)
        if not ours.size or expected.shape not in ((), ours.shape):
            raise ValueError(f"{self.title}: {quantity} has the shape {ours.shape}, and {expected.shape} is expected.")
        ours, expected = (values.ravel() for values in np.broadcast_arrays(ours, expected))
        peak = abs(expected).max() or 1.0
        sizes = abs(expected) if scale is None else np.full(len(ours), peak if scale == PEAK else scale)
        allowed, misses = np.maximum(rel * sizes, margin), ours - expected
        sizes = np.where(sizes > 0, sizes, peak)
        errors = np.where(abs(misses) < ROUND_OFF * sizes, 0, misses / sizes)
        failing = ~(abs(misses) <= allowed)
        used = abs(errors) * sizes / np.maximum(allowed, ROUND_OFF * sizes)
        worst = np.lexsort([abs(expected).astype("f4"), used.round(6), failing])[-1]
        figures = (expected[worst], ours[worst], errors[worst], allowed[worst] / sizes[worst], used[worst], peak)
        entry = Entry(names[worst] if names else "", len(ours), *(float(f"{value:.7g}") for value in figures))
        made.append((Row(*self, quantity, unit, scale is not None), entry))
        assert not failing.any(), (
            f"{self.title}: {quantity} {entry.name} is {ours[worst]:.9g} {unit}, where {expected[worst]:.9g} "
            f"± {allowed[worst]:.2g} is expected ({self.source})"
        )


class Row(NamedTuple):
    """What a comparison is of. `gap` is the cause of an expected failure."""

    subject: str
    source: str
    title: str
    from_memory: bool
    quantity: str
    unit: str
    scaled: bool
    gap: str = ""


class Entry(NamedTuple):
    """Of `count` values, the one that `used` most of its tolerance. `peak` is the largest expected value."""

    name: str
    count: int
    expected: float
    ours: float
    error: float
    tolerance: float
    used: float
    peak: float


made = []  # the (row, entry) pairs of the running test


@contextmanager
def unrecorded():
    """For comparisons that the page already has from another test."""
    count = len(made)
    try:
        yield
    finally:
        del made[count:]


def gap(*values, reason):
    """A case that is known to miss its source. It must go on missing, and the page gives its error and this reason."""
    return pytest.param(*values, marks=pytest.mark.xfail(reason=reason, raises=AssertionError, strict=True))
