"""Results that stay in their file until they are first used. No handle is held meanwhile."""

import os
import threading
import weakref
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from typing import TYPE_CHECKING, Any

import h5py

from rangka.checks.check import Check
from rangka.checks.checked import CheckedResults
from rangka.errors import FileError, RangkaError
from rangka.files.atomic import PathLike
from rangka.files.datasets import UNREADABLE, TooLargeError, read_group, read_mark, reading
from rangka.files.results_reading import read_results
from rangka.limits import RESULT_BYTES, VARIANTS
from rangka.model.kinds import KINDS
from rangka.model.model import Model
from rangka.results.results import Results
from rangka.tables import Table

_waiting: "weakref.WeakSet[StoredResults]" = weakref.WeakSet()
_lock = threading.RLock()


class StoredResults(CheckedResults):
    """They are read whole, from one opening of the file, and only under the fingerprint of their model.

    So a file that was saved again meanwhile gives results of the same model, or an error; never a mixture.
    """

    def __init__(self, path: PathLike, group: str, analysed: Model, fingerprint: str) -> None:
        self._path, self._group, self._analysed = os.path.realpath(path), group, analysed.snapshot()
        self._is_read, self._failure = False, ""
        vars(self)["fingerprint"] = fingerprint
        with _lock:
            _waiting.add(self)

    if not TYPE_CHECKING:  # or the type checker would accept any attribute

        def __getattr__(self, name: str) -> Any:
            if not name.startswith("__"):
                self._read()
            return object.__getattribute__(self, name)

    def __reduce__(self) -> tuple[Any, ...]:
        return CheckedResults, (self._model, self.mesh, self.solution)

    def is_current(self, model: Model) -> bool:
        return not any(KINDS[name].affects_results for name in self._analysed.differing(model))

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        with self._doubting():
            return super().checks

    def table(self, name: str, cases: Iterable[str] | str | None = None) -> Table:
        with self._doubting():
            return super().table(name, cases)

    @contextmanager
    def _doubting(self) -> Iterator[None]:
        """Values of the right shape and type can still make no sense together."""
        try:
            yield
        except RangkaError:
            raise
        except (ArithmeticError, LookupError, TypeError, ValueError) as error:
            raise FileError(
                f"The results in '{self._path}' make no sense, and may be damaged. Run the analysis again."
            ) from error

    def _read(self) -> None:
        """A failure is not final: the disk may be plugged in again."""
        with _lock:
            if self._is_read:
                return
            try:
                vars(self).update(vars(self._from_file()))
            except FileError as error:
                self._failure = str(error)
                raise
            self._is_read, self._failure = True, ""
            _waiting.discard(self)

    def _from_file(self) -> CheckedResults:
        path = self._path
        try:
            stream = open(path, "rb")  # noqa: SIM115 (HDF5 raises OSError too, for damage)
        except OSError:
            raise FileError(
                f"The results could not be read, as '{path}' was moved, deleted or locked after it was opened. "
                "Open it again, or run the analysis again."
            ) from None
        try:
            with stream, reading(stream, RESULT_BYTES) as file:
                for group in self._places(file):
                    if read_mark(group, "fingerprint") == self.fingerprint:
                        return read_results(group, self._analysed)
        except TooLargeError as error:
            raise FileError(f"The results in '{path}' could not be read. {error}") from None
        except UNREADABLE:
            raise FileError(
                "The results in this file are damaged and were set aside; the model is whole. Run the analysis again."
            ) from None
        raise FileError(
            f"The results could not be read, as '{path}' was saved without them after it was opened. "
            "Run the analysis again."
        )

    def _places(self, file: h5py.File) -> Iterator[h5py.Group]:
        """A later save may have another variant open, or fewer of them."""
        for place in (self._group, "results", *(f"variants/{number}/results" for number in range(VARIANTS))):
            try:
                group = read_group(file, place)
            except UNREADABLE:
                continue
            yield group


def why_unreadable(results: Results) -> str:
    """Read them now, if they are still in their file. Empty if all is well."""
    if isinstance(results, StoredResults):
        with suppress(FileError):
            results._read()
    return last_failure(results)


def last_failure(results: Results) -> str:
    """Why the last try at reading them failed, if it did. Reads nothing."""
    return results._failure if isinstance(results, StoredResults) else ""


def read_before_replacing(path: PathLike) -> None:
    """Results that a script still holds outlive the file that it saves over."""
    with _lock:
        for results in list(_waiting):
            with suppress(OSError, ValueError):
                if os.path.samefile(results._path, path):
                    why_unreadable(results)
