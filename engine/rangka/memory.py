"""Sparing large models the cost of managing memory."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module

import numpy as np

_WORKING_BYTES = 30_000_000  # the most that moves glibc's thresholds is 32 MB


@contextmanager
def without_collections() -> Iterator[None]:
    """For making many records. They hold no cycles, but the collector would search the whole program for some."""
    if was_on := gc.isenabled():  # or another thread's turning it back on could be undone
        gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@contextmanager
def working_memory() -> Iterator[None]:
    """Have temporary arrays use the same pages again, and keep to small pages. This matters on Linux only.

    glibc keeps up to twice the largest block that it has seen freed. The large pages that NumPy asks for take a virtual
    machine longer to hand over than they save in arrays that are used once or twice.
    """
    use_large_pages = getattr(import_module("numpy._core.multiarray"), "_set_madvise_hugepage", lambda wanted: wanted)
    before = use_large_pages(False)
    np.empty(_WORKING_BYTES, np.uint8)  # never touched, so it costs nothing
    try:
        yield
    finally:
        if before:
            use_large_pages(True)
