"""The project file: one HDF5 file with a model and its results."""

import getpass
import io
import os
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from typing import BinaryIO, NamedTuple

import h5py
import numpy as np

from rangka.checks.checked import CheckedResults
from rangka.errors import FileError, InputError
from rangka.files.atomic import PathLike, write_atomically
from rangka.files.datasets import (
    UNREADABLE,
    DamagedError,
    TooLargeError,
    find_array,
    has_member,
    read_count,
    read_group,
    read_mark,
    reading,
    values_of,
    write_array,
    write_mark,
)
from rangka.files.model_layout import read_model, write_model
from rangka.files.results_layout import write_results
from rangka.files.stored_results import StoredResults, read_before_replacing, why_unreadable
from rangka.limits import MODEL_BYTES, VARIANTS
from rangka.model.edits.code_cases import regenerate
from rangka.model.model import Model
from rangka.results.results import Results
from rangka.version import __version__

FORMAT_VERSION = 2
IMPORTED = (".e2k", ".$et", ".xlsx")
_SIGNATURE = b"\x89HDF\r\n\x1a\n"
SMALL_BYTES = 8_000_000  # a file up to this size is read whole at once, which takes a moment


class Stamp(NamedTuple):
    """Who saved a file, when (in UTC) and with which Rangka. Empty where the file does not say."""

    user: str = ""
    time: str = ""
    version: str = ""


@dataclass(frozen=True)
class Project:
    model: Model
    results: CheckedResults | None = None  # may be out of date: ask `results.is_current(model)`
    notes: tuple[str, ...] = ()  # what the user should know about the opening
    variant_results: Mapping[str, CheckedResults] = field(default_factory=dict)  # current ones only, by variant
    stamp: Stamp = field(default=Stamp(), compare=False)


def save(
    path: PathLike,
    model: Model,
    results: Results | None = None,
    variant_results: Mapping[str, Results] | None = None,
) -> None:
    """Write a project with its variants. If anything goes wrong, an earlier file at `path` is left as it was."""
    read_before_replacing(path)
    write_atomically(path, project_image(model, results, (variant_results or {}).values()))


def project_image(model: Model, results: Results | None = None, others: Iterable[Results] = ()) -> memoryview:
    """The bytes of a project. Each variant gets whichever results are current for it."""
    if not isinstance(model, Model):
        raise InputError(f"Give the file's name first and then the model, not {model!r:.60}.")
    known = [*filter(None, [results]), *others]

    def results_of(building: Model) -> Results | None:
        return next((one for one in known if one.is_current(building) and _is_readable(one)), None)

    # Built in memory, so the HDF5 library never holds, locks or half-writes a file on disk.
    image, now = io.BytesIO(), datetime.now(UTC).isoformat(timespec="seconds")
    with h5py.File(image, "w", libver=("v110", "v110")) as file:
        write_mark(file, "format", "rangka")
        file.attrs.update(format_version=FORMAT_VERSION, program_version=__version__)
        file.attrs.update(saved_at=now, units="kN, m, t, s")
        for key, text in Stamp(user_name(), now, __version__)._asdict().items():
            write_mark(file, f"stamp_{key}", text)
        _write_building(file, model, results_of(model) or (results if results and _is_readable(results) else None))
        if variants := model.variants:
            group = file.create_group("variants")
            write_array(group, "name", np.array(list(variants), str))
            for number, (name, building) in enumerate(variants.items()):
                if name != model.variant:
                    _write_building(group.create_group(str(number)), building, results_of(building))
    return image.getbuffer()


def _is_readable(results: Results) -> bool:
    """Results that went with their file must not stop the model from being saved."""
    if reason := why_unreadable(results):
        warnings.warn(reason, stacklevel=2)
    return not reason


def user_name() -> str:
    try:
        return getpass.getuser().encode(errors="replace").decode()
    except (OSError, KeyError, ImportError):
        return ""


def _write_building(group: h5py.Group, model: Model, results: Results | None) -> None:
    write_model(group.create_group("model"), model)
    if results is not None:
        write_results(group.create_group("results"), results)
        write_mark(group["results"], "fingerprint", results.fingerprint)
        group["results"].attrs["current"] = current = results.is_current(model)
        if not current:
            write_model(group.create_group("results/model"), results.model)


def load(path: PathLike) -> Project:
    """Read a project, or import an ETABS text model or a workbook, and let go of the file.

    The results of a large project are read when they are first used, each variant's by themselves.
    """
    if not os.path.isfile(path):
        reason = "it is a folder" if os.path.isdir(path) else "there is no such file"
        raise FileError(f"Could not open '{path}': {reason}. Check the name and the folder.")
    try:
        with open(path, "rb") as stream:
            start = stream.read(len(_SIGNATURE))
            if not start:
                raise FileError(f"'{path}' is empty. Open a backup, or save the project again.")
            if not _SIGNATURE.startswith(start):
                return _in_step(Project(_imported(path)), path)
            return _in_step(_read(stream, path), path)
    except OSError as error:
        raise FileError(
            f"Could not open '{path}': {error.strerror or error}. Close other programs that use it, or copy it first."
        ) from None


def _in_step(project: Project, path: PathLike) -> Project:
    """Generated cases follow the earthquake and wind as the file now has them, whoever wrote it."""
    try:
        regenerate(project.model)
    except InputError as error:
        raise FileError(f"Could not open '{path}': {error}") from None
    return project


def _imported(path: PathLike) -> Model:
    ending = os.path.splitext(path)[1].lower()
    if ending in (".e2k", ".$et"):
        from rangka.files.e2k.reader import read_e2k

        return read_e2k(path)
    if ending == ".xlsx":
        from rangka.files.workbook import read_workbook

        return read_workbook(path)
    if ending in (".edb", ".ebk"):
        raise FileError(
            f"'{path}' is in ETABS's own binary format. In ETABS choose File > Export > ETABS .e2k Text File, "
            "and open that; or open the .$et file beside it."
        )
    raise _foreign(path)


def _foreign(path: PathLike) -> FileError:
    return FileError(f"'{path}' is not a Rangka project. Open a .h5 file that Rangka saved, or an .e2k, .$et or .xlsx.")


def _read(stream: BinaryIO, path: PathLike) -> Project:
    with explaining(path), reading(stream, MODEL_BYTES) as file:
        if read_mark(file, "format") != "rangka":
            raise _foreign(path)
        if (version := read_count(file, "format_version")) > FORMAT_VERSION:
            raise FileError(
                f"'{path}' was saved by a newer Rangka, in format {version}; this one reads up to format "
                f"{FORMAT_VERSION}. Update Rangka to open it."
            )
        stamp = Stamp(*(read_mark(file, f"stamp_{key}") or "" for key in Stamp._fields))
        is_small = os.fstat(stream.fileno()).st_size <= SMALL_BYTES

        def building(group: h5py.Group) -> Project:
            part = _read_building(group, path)
            return with_results_read(part) if is_small else part

        project = replace(building(file), stamp=stamp)
        return (
            _with_variants(read_group(file, "variants"), project, building) if has_member(file, "variants") else project
        )


@contextmanager
def explaining(path: PathLike) -> Iterator[None]:
    """Turns whatever a bad file raises into an error that names it."""
    try:
        yield
    except TooLargeError as error:
        raise FileError(f"Could not open '{path}'. {error}") from None
    except FileError:
        raise
    except UNREADABLE as error:
        detail = f" ({str(error).rstrip('.')})" if isinstance(error, (DamagedError, InputError)) else ""
        raise FileError(f"'{path}' is damaged or incomplete{detail}. Open a backup, or copy it again.") from None


def _with_variants(group: h5py.Group, project: Project, building: Callable[[h5py.Group], Project]) -> Project:
    if (listed := find_array(group, "name")).size > VARIANTS:
        raise TooLargeError(f"It has more than the limit of {VARIANTS} variants. Keep fewer in one project.")
    names = values_of(listed).tolist()
    if len(set(names)) < len(names):
        raise DamagedError("/variants/name repeats a name")
    if len(group) != len(names):  # the list, and a group for all but the open one
        raise DamagedError("/variants/name does not match its rows")
    parts = {
        name: building(read_group(group, str(number))) if has_member(group, str(number)) else project
        for number, name in enumerate(names)
    }
    others = {name: part for name, part in parts.items() if part is not project}
    for part in others.values():
        regenerate(part.model)
    project.model.set_variants({name: others[name].model if name in others else None for name in parts})
    notes = (f"Variant '{name}': {note}" for name, part in others.items() for note in part.notes)
    current = {
        name: part.results for name, part in parts.items() if part.results and part.results.is_current(part.model)
    }
    return replace(project, notes=(*project.notes, *notes), variant_results=current)


def _read_building(parent: h5py.Group, path: PathLike) -> Project:
    """Results can be made again, so bad ones never cost the user the model."""
    model = read_model(read_group(parent, "model"))
    if not has_member(parent, "results"):
        return Project(model)
    try:
        group = read_group(parent, "results")
        analysed = read_model(read_group(group, "model")) if has_member(group, "model") else model
        if (fingerprint := analysed.fingerprint()) == read_mark(group, "fingerprint"):
            return Project(model, StoredResults(path, group.name.lstrip("/"), analysed, fingerprint))
        note = "The model in this file was changed outside Rangka, so its results were set aside."
    except UNREADABLE:
        note = "The results in this file are damaged and were set aside; the model is whole."
    return Project(model, None, (f"{note} Run the analysis again.",))


def with_results_read(project: Project) -> Project:
    """With the open variant's results in memory, or else set aside with a note."""
    if not (project.results and (reason := why_unreadable(project.results))):
        return project
    others = {name: one for name, one in project.variant_results.items() if one is not project.results}
    return replace(project, results=None, notes=(*project.notes, reason), variant_results=others)
