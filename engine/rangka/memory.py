"""Sparing large models the cost of managing memory."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

_WORKING_BYTES = 30_000_000  # the most that moves glibc's thresholds is 32 MB


@contextmanager
def without_collections() -> Iterator[None]:
    """For making many records. They hold no cycles, but the collector would search the whole program for some."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def keep_working_memory() -> None:
    """Have temporary arrays use the same pages again, rather than ask the system for new ones each time.

    glibc keeps up to twice the largest block that it has seen freed, which the first array sets. The others then lie in
    what it keeps, and NumPy asks for large pages there. None is touched, so they cost nothing, on any system.
    """
    np.empty(_WORKING_BYTES, np.uint8)
    kept = [np.empty(_WORKING_BYTES * 9 // 10, np.uint8) for _ in range(2)]
    del kept
