"""What a project file holds beyond what opening reads."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Literal, NamedTuple

import h5py

from rangka.checks.checked import CheckedResults
from rangka.errors import FileError
from rangka.files.atomic import PathLike
from rangka.files.datasets import UNREADABLE, has_member, read_group, read_mark, reading
from rangka.files.project import IMPORTED, Project, Stamp, explaining
from rangka.limits import RESULT_BYTES
from rangka.model.model import Model

Standing = Literal["current", "none", "out of date", "set aside"]
STANDINGS: dict[Standing, str] = {
    "current": "The results belong to the model: it has not changed since its run.",
    "none": "There are no results.",
    "out of date": "The results are out of date: the model was edited after its last run.",
    "set aside": "The results were set aside: they are damaged, or the model was changed outside Rangka.",
}


class StoredVariant(NamedTuple):
    name: str  # empty in a project without variants
    model: Model
    results: CheckedResults | None  # only if current
    standing: Standing
    group: str  # of its results in the file


def refuse_imports(path: PathLike) -> None:
    if os.path.splitext(path)[1].lower() in IMPORTED:
        raise FileError(f"'{path}' holds no results to review. Run it and save it as a project (.h5) first.")


@contextmanager
def opened(path: PathLike) -> Iterator[h5py.File]:
    try:
        with open(path, "rb") as stream, explaining(path), reading(stream, RESULT_BYTES) as file:
            yield file
    except OSError as error:
        raise FileError(f"Could not read '{path}': {error.strerror or error}. Copy it again.") from None


def read_stamp(path: PathLike) -> Stamp:
    """Files of the first format name no user, and keep the rest in other attributes."""
    with opened(path) as file:

        def text(*names: str) -> str:
            for name in names:
                with suppress(*UNREADABLE):
                    if (value := read_mark(file, name, any_length=True)) is not None:
                        return value
            return ""

        return Stamp(text("stamp_user"), text("stamp_time", "saved_at"), text("stamp_version", "program_version"))


def stored_variants(path: PathLike, project: Project) -> list[StoredVariant]:
    found = []
    with opened(path) as file:
        for number, (name, model) in enumerate((project.model.variants or {"": project.model}).items()):
            is_open = name == project.model.variant
            group = "results" if is_open else f"variants/{number}/results"
            results = project.results if is_open else project.variant_results.get(name)
            standing: Standing = "out of date"
            if results and results.is_current(model):
                standing = "current"
            elif not has_member(file if is_open else read_group(file, f"variants/{number}"), "results"):
                standing = "none"
            elif results is None and (is_open or any(note.startswith(f"Variant '{name}'") for note in project.notes)):
                standing = "set aside"
            found.append(StoredVariant(name, model, results if standing == "current" else None, standing, group))
    return found
