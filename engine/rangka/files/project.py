"""The project file: one HDF5 file with a model and its results."""

import io
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import BinaryIO

import h5py

from rangka.errors import FileError, InputError
from rangka.files.atomic import PathLike, write_atomically
from rangka.files.datasets import DamagedError, read_group
from rangka.files.model_layout import read_model, write_model
from rangka.files.results_layout import read_results, write_results
from rangka.model.model import Model
from rangka.results.results import Results
from rangka.version import __version__

FORMAT_VERSION = 1
_SIGNATURE = b"\x89HDF\r\n\x1a\n"
# What h5py, NumPy and the records raise on contents that make no sense.
_UNREADABLE = (DamagedError, OSError, KeyError, ValueError, TypeError, AttributeError, RuntimeError, OverflowError)


@dataclass(frozen=True)
class Project:
    model: Model
    results: Results | None = None  # may be out of date: ask `results.is_current(model)`
    notes: tuple[str, ...] = ()  # what the user should know about the opening


def save(path: PathLike, model: Model, results: Results | None = None) -> None:
    """Write a project. If anything goes wrong, an earlier file at `path` is left as it was."""
    # Built in memory, so the HDF5 library never holds, locks or half-writes a file on disk.
    image = io.BytesIO()
    with h5py.File(image, "w", libver=("v110", "v110")) as file:
        file.attrs.update(format="rangka", format_version=FORMAT_VERSION, program_version=__version__)
        file.attrs.update(saved_at=datetime.now(UTC).isoformat(timespec="seconds"), units="kN, m, t, s")
        write_model(file.create_group("model"), model)
        if results is not None:
            write_results(file.create_group("results"), results)
            file["results"].attrs["current"] = current = results.is_current(model)
            if not current:
                write_model(file.create_group("results/model"), results.model)
    write_atomically(path, image.getbuffer())


def load(path: PathLike) -> Project:
    """Read a project whole, and let go of the file."""
    try:
        with open(path, "rb") as stream:
            start = stream.read(len(_SIGNATURE))
            if not start:
                raise FileError(f"'{path}' is empty. Open a backup, or save the project again.")
            if not _SIGNATURE.startswith(start):
                raise _foreign(path)
            return _read(stream, path)
    except OSError as error:
        reason = "there is no such file" if not Path(path).exists() else error.strerror or error
        raise FileError(f"Could not open '{path}': {reason}. Check the name and the folder.") from None


def _foreign(path: PathLike) -> FileError:
    return FileError(f"'{path}' is not a Rangka project. Open a .h5 file that Rangka saved.")


def _read(stream: BinaryIO, path: PathLike) -> Project:
    try:
        with h5py.File(stream, "r") as file:
            if not isinstance(mark := file.attrs.get("format"), str) or mark != "rangka":
                raise _foreign(path)
            if (version := int(file.attrs["format_version"])) > FORMAT_VERSION:
                raise FileError(
                    f"'{path}' was saved by a newer Rangka, in format {version}; this one reads up to format "
                    f"{FORMAT_VERSION}. Update Rangka to open it."
                )
            model = read_model(read_group(file, "model"))
            return _with_results(file, model) if "results" in list(file) else Project(model)
    except FileError:
        raise
    except _UNREADABLE as error:
        detail = f" ({str(error).rstrip('.')})" if isinstance(error, (DamagedError, InputError)) else ""
        raise FileError(f"'{path}' is damaged or incomplete{detail}. Open a backup, or copy it again.") from None


def _with_results(file: h5py.File, model: Model) -> Project:
    """Results can be made again, so bad ones never cost the user the model."""
    try:
        group = read_group(file, "results")
        analysed = read_model(read_group(group, "model")) if "model" in list(group) else model
        if analysed.fingerprint() == group.attrs["fingerprint"]:
            return Project(model, read_results(group, analysed))
        note = "The model in this file was changed outside Rangka, so its results were set aside."
    except _UNREADABLE:
        note = "The results in this file are damaged and were set aside; the model is whole."
    return Project(model, None, (f"{note} Run the analysis again.",))
