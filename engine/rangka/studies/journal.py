"""Finished runs, kept on disk as they arrive so that a stopped study resumes."""

import hashlib
import io
import json
import re
from contextlib import suppress
from pathlib import Path
from typing import Any

import h5py

from rangka.checks.checked import CheckedResults
from rangka.errors import FileError
from rangka.files.atomic import PathLike, write_atomically
from rangka.files.datasets import UNREADABLE, reading
from rangka.files.results_layout import write_arrays
from rangka.files.results_reading import read_results
from rangka.limits import RESULT_BYTES
from rangka.model.model import Model
from rangka.version import __version__

_ENTRY = re.compile(r"[0-9a-f]{32}\.run")


class Journal:
    """An entry is named after all that it depends on, so it is never taken for another model's. Without a folder,
    nothing is kept."""

    def __init__(self, folder: PathLike | None) -> None:
        self._folder = None if folder is None else Path(folder)

    def figures(self, key: object) -> Any:
        with suppress(ValueError, RecursionError):
            return json.loads(self._read(key))

    def keep_figures(self, key: object, figures: object) -> None:
        self._write(key, json.dumps(figures).encode())

    def results(self, model: Model) -> CheckedResults | None:
        if self._folder and (content := self._read(model.fingerprint())):
            with suppress(FileError, *UNREADABLE), reading(io.BytesIO(content), RESULT_BYTES) as file:
                return read_results(file, model)
        return None

    def keep_results(self, results: CheckedResults) -> None:
        if self._folder:
            with h5py.File(image := io.BytesIO(), "w", libver=("v110", "v110")) as file:
                write_arrays(file, results, packed=False)
            self._write(results.fingerprint, image.getbuffer())

    def clear(self) -> None:
        """Once what it holds is saved elsewhere. Other files in the folder stay."""
        if self._folder:
            with suppress(OSError):
                for entry in filter(lambda path: _ENTRY.fullmatch(path.name), self._folder.iterdir()):
                    entry.unlink()
                self._folder.rmdir()

    @staticmethod
    def _name(key: object) -> str:
        return hashlib.sha256(json.dumps([__version__, key]).encode()).hexdigest()[:32] + ".run"

    def _read(self, key: object) -> bytes:
        with suppress(OSError):
            return (self._folder / self._name(key)).read_bytes() if self._folder else b""
        return b""

    def _write(self, key: object, content: bytes | memoryview) -> None:
        if self._folder:
            with suppress(OSError, FileError):  # a full disk must not cost the run itself
                self._folder.mkdir(parents=True, exist_ok=True)
                write_atomically(self._folder / self._name(key), content)
