"""Saving a project that another window or program may have saved meanwhile. Neither one's work is lost."""

import os
import tempfile
import threading
import warnings
from collections.abc import Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path

from rangka.errors import FileError
from rangka.files import project
from rangka.files.atomic import ABSENT, ChangedError, PathLike, Version, version_of, write_atomically
from rangka.files.project import Project, project_image
from rangka.files.stored_results import read_before_replacing
from rangka.model.model import Model
from rangka.results.results import Results

_REMEMBERED = 32  # files; a script may go through thousands
_seen: dict[str, tuple[Version, Model]] = {}  # as this process last read or wrote them
_seeing = threading.Lock()


def load(path: PathLike) -> Project:
    """Read a project, or import an ETABS text model or a workbook."""
    version = version_of(path)  # first, so that a save during the reading counts as a change
    opened = project.load(path)
    _remember(path, version, opened.model)
    return opened


def save(
    path: PathLike,
    model: Model,
    results: Results | None = None,
    variant_results: Mapping[str, Results] | None = None,
) -> None:
    """Write a project with its variants. If anything goes wrong, an earlier file at `path` is left as it was.

    If someone else changed its model since this script read or wrote it, their file is kept beside it, with a warning.
    """
    image = project_image(model, results, (variant_results or {}).values())
    read_before_replacing(path)
    seen = _seen.get(_key(path))
    try:
        version = _write_unless_edited(path, image, *seen) if seen else write_atomically(path, image)
    except ChangedError:
        version, kept = replace_and_keep(path, image)
        warnings.warn(
            f"'{path}' was changed by another window or program meanwhile. That version is kept as '{kept}'.",
            stacklevel=2,
        )
    _remember(path, version, model)


def replace_and_keep(path: PathLike, image: memoryview) -> tuple[Version, Path]:
    """Write over someone else's version, once a copy of it is safe. Returns the new version, and that copy."""
    theirs, kept = version_of(path), _spare(Path(path), "replaced")
    try:
        content = Path(path).read_bytes()
    except OSError as error:
        raise FileError(
            f"Could not keep a copy of '{path}': {error.strerror or error}. Save under another name."
        ) from None
    write_atomically(kept, content, ABSENT)
    return write_atomically(path, image, theirs), kept


def save_or_rescue(path: Path, image: memoryview, version: Version, model: Model) -> None:
    """For the outcome of a long run, which nobody is there to ask about. `path` held `version` and `model` before it.

    What cannot be saved there is saved beside it, or else in the temporary folder, and the error says where.
    """
    try:
        _write_unless_edited(path, image, version, model)
    except FileError as error:
        for nearby in (True, False):
            try:
                rescued = _spare(path if nearby else Path(tempfile.gettempdir(), path.name), "run")
                write_atomically(rescued, image, ABSENT)
            except (FileError, OSError):
                continue
            raise FileError(f"{error}\nThis run is not lost: it is saved as '{rescued}'.") from None
        raise


def _write_unless_edited(path: PathLike, image: memoryview, version: Version, model: Model) -> Version:
    """A file that was only run or saved again holds no edits to lose."""
    if (now := version_of(path)) != version:
        with suppress(FileError):
            theirs = project.load(path).model
            version = now if theirs == model and theirs.same_variants(model) else version
    return write_atomically(path, image, version)


def _spare(path: Path, word: str) -> Path:
    names = (path.with_name(f"{path.stem}-{word}{f'-{number}' * (number > 1)}.h5") for number in count(1))
    return next(name for name in names if not os.path.lexists(name))


def _key(path: PathLike) -> str:
    name = os.fspath(path)
    return name if "\0" in name else os.path.normcase(os.path.realpath(name))


def _remember(path: PathLike, version: Version, model: Model) -> None:
    with _seeing:
        _seen.pop(key := _key(path), None)
        _seen[key] = version, model.snapshot()
        if len(_seen) > _REMEMBERED:
            del _seen[next(iter(_seen))]
