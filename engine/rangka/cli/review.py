"""The work of `rangka diff`."""

import json
from pathlib import Path

from rangka.cli.app import tell
from rangka.errors import InputError
from rangka.files.project import load
from rangka.language import keep_names
from rangka.model.names import names_in
from rangka.reviews.difference import diff, variant_of
from rangka.units import unit_system


def print_difference(
    a: Path, b: Path | None, variant_a: str | None, variant_b: str | None, units: str | None, *, as_json: bool
) -> None:
    if b is None and variant_a is None and variant_b is None:
        raise InputError("Give a second file, or name variants of the first with --variant-a and --variant-b.")
    projects = {path: load(path) for path in dict.fromkeys([a, b or a])}
    keep_names(name for project in projects.values() for name in names_in(project.model))
    for path, project in projects.items():
        for note in project.notes:
            tell(f"Warning: {path}: {note}")
    sides = variant_of(projects[a], variant_a), variant_of(projects[b or a], variant_b)
    if as_json:
        print(json.dumps(diff(*sides, unit_system(units)).data(), indent=1))
    else:
        print(diff(*sides, units))
