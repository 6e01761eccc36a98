"""Keeping linear algebra on one thread."""

from contextlib import AbstractContextManager
from functools import cache
from typing import Any

from threadpoolctl import ThreadpoolController


class _Pools(ThreadpoolController):  # type: ignore[misc]
    def _make_controller_from_path(self, filepath: str) -> None:
        """Pass over the hundreds of libraries that are plainly not linear algebra, rather than resolve each path."""
        if any(word in filepath.lower() for word in ("blas", "blis", "lapack", "mkl")):
            super()._make_controller_from_path(filepath)


@cache
def _thread_pools() -> Any:
    return _Pools()


def one_thread() -> AbstractContextManager[object]:
    """For small matrices more threads only wait on each other, and their number would change the round-off."""
    limit: AbstractContextManager[object] = _thread_pools().limit(limits=1, user_api="blas")
    return limit
