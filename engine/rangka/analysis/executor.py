"""Where many runs go: local processes, or a Dask cluster."""

import os
import sys
import threading
from collections.abc import Callable, Hashable, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, ThreadPoolExecutor, wait
from contextlib import AbstractContextManager, nullcontext, suppress
from multiprocessing import Pipe, get_context
from numbers import Integral
from typing import Any, TypeVar

from rangka.errors import AnalysisError, InputError, RangkaError

K = TypeVar("K", bound=Hashable)
T = TypeVar("T")
_MOST_WORKERS = 4  # by default, as each holds a whole analysis in memory
_HEARTBEAT, _CONNECTING = 0.2, 10  # s
_ENVIRONMENT = {"LOKY_MAX_MEMORY_LEAK_SIZE": "1e12"}  # what a worker keeps for its next run is no leak
_STOPPED = "Its process stopped, perhaps for lack of memory. Run it again, with fewer workers."


def executor(cluster: str | None = None, workers: int | None = None) -> Executor:
    """Local processes, or the Dask cluster whose scheduler has this address. Use it in a `with` block."""
    if isinstance(workers, bool) or not isinstance(workers, Integral | None):
        raise InputError(f"The number of workers must be a whole number, such as 2, and not {workers!r}.")
    if not isinstance(cluster, str | None):
        raise InputError(
            f"A cluster is given by its address, as text, and not {cluster!r}. For local ones, set workers."
        )
    if workers is not None and (cluster or workers < 1):
        raise InputError("Give one or more local workers, or a cluster, which has its own.")
    return _Cluster(cluster) if cluster else _Processes(workers or min(os.cpu_count() or 1, _MOST_WORKERS))


def given_or_local(chosen: Executor | None) -> AbstractContextManager[Executor]:
    """One that was given is left open for its owner."""
    return nullcontext(chosen) if chosen else executor()


def as_they_finish(
    pool: Executor, jobs: Mapping[K, Callable[[], T]], waiting: Callable[[float], None]
) -> Iterator[tuple[K, T | RangkaError]]:
    """Each job's answer, or why it has none. `waiting` often hears the share done, and may raise to stop them."""
    pending = {pool.submit(job): key for key, job in jobs.items()}
    try:
        while pending:
            waiting(1 - len(pending) / len(jobs))
            for future in wait(pending, _HEARTBEAT, FIRST_COMPLETED).done:
                yield pending.pop(future), _outcome(future)
    finally:
        for future in pending:
            future.cancel()


def one_by_one(
    jobs: Mapping[str, Callable[[Callable[[float], None]], T]], tell: Callable[[float, str], None]
) -> Iterator[tuple[str, T | RangkaError]]:
    """As `as_they_finish`, in this process. A job is given what hears its own share done; `tell` hears its name."""
    for number, (name, job) in enumerate(jobs.items()):

        def advance(share: float, number: int = number, name: str = name) -> None:
            tell((number + share) / len(jobs), name)

        advance(0.0)
        try:
            yield name, job(advance)
        except RangkaError as error:
            yield name, error


def _outcome(future: Future[T]) -> T | RangkaError:
    try:
        return future.result()
    except RangkaError as error:
        return error
    except Exception as error:
        killed = isinstance(error, (BrokenExecutor, MemoryError)) or type(error).__name__ == "KilledWorker"
        return AnalysisError(_STOPPED if killed else f"It met an unexpected error: {error!r}.")


def _end_with_parent(lifeline: Any) -> None:
    """A parent that is killed cannot stop its workers, but its end of the pipe closes."""

    def watch() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv_bytes()
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _one_process(lifeline: Any) -> Any:
    # Unlike the standard library's, loky's processes do not run the user's script again.
    from loky import ProcessPoolExecutor

    context = None
    if getattr(sys, "frozen", False):  # a bundle has no such script, and no Python for loky to start
        context = get_context("spawn")
        os.environ.update(_ENVIRONMENT)  # these processes can only inherit it
    return ProcessPoolExecutor(1, context=context, initializer=_end_with_parent, initargs=(lifeline,), env=_ENVIRONMENT)


class _Stoppable(Executor):
    """An error or a cancel inside its `with` block stops what is running."""

    def __exit__(self, kind: type[BaseException] | None, *details: object) -> None:
        self.shutdown(cancel_futures=kind is not None)


class _Processes(_Stoppable):
    """Each process has a pool to itself, since a pool fails all its work when one process dies."""

    def __init__(self, workers: int) -> None:
        self._threads, self._own = ThreadPoolExecutor(workers), threading.local()
        self._pools: list[Any] = []
        self._lifeline = Pipe(duplex=False)
        self._lock, self._stopped = threading.Lock(), False

    def submit(self, function: Callable[..., T], /, *arguments: Any, **named: Any) -> Future[T]:
        return self._threads.submit(self._run, function, arguments, named)

    def _run(self, function: Callable[..., T], arguments: tuple[Any, ...], named: dict[str, Any]) -> T:
        with self._lock:
            if self._stopped:
                raise BrokenExecutor
            if not hasattr(self._own, "pool"):
                self._own.pool = _one_process(self._lifeline[0])
                self._pools.append(self._own.pool)
            future: Future[T] = self._own.pool.submit(function, *arguments, **named)
        try:
            return future.result()
        except BrokenExecutor:
            del self._own.pool
            raise

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """With `cancel_futures`, what is running is stopped too."""
        self._threads.shutdown(wait and not cancel_futures, cancel_futures=cancel_futures)
        with self._lock:
            self._stopped = True
        for pool in self._pools:
            pool.shutdown(wait, kill_workers=wait or cancel_futures)


class _Cluster(_Stoppable):
    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError("A cluster needs Dask. Install Rangka with its extra: rangka[cluster].") from None
        try:
            self._client = Client(address, timeout=_CONNECTING, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(
                f"No Dask scheduler answers at '{address}' ({error}). Check the address, or run locally."
            ) from None
        self._pool: Executor = self._client.get_executor(pure=False)

    def submit(self, function: Callable[..., T], /, *arguments: Any, **named: Any) -> Future[T]:
        return self._pool.submit(function, *arguments, **named)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._pool.shutdown(wait and not cancel_futures)
        self._client.close()
