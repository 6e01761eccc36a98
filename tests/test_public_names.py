"""The names that scripts, commands and readers of tables rely on are those of released/public-names.txt.

Run this file with Python to print today's list.
"""

import inspect
from pathlib import Path

import typer

import rangka
from rangka.cli.app import app
from rangka.model.kinds import KINDS

RELEASED = Path(__file__).parent / "released"


def arguments(name, function):
    """Those that can be given by position are numbered, as their order is public too."""
    yield name
    given = [one for one in inspect.signature(function).parameters.values() if one.name not in ("self", "cls")]
    for number, one in enumerate(given, 1):
        place = f" {number}" if one.kind in (one.POSITIONAL_ONLY, one.POSITIONAL_OR_KEYWORD) else ""
        needed = (
            " required" if one.default is one.empty and one.kind not in (one.VAR_POSITIONAL, one.VAR_KEYWORD) else ""
        )
        yield f"{name}({one.name}){place}{needed}"


def script_names():
    for name in rangka.__all__:
        item = getattr(rangka, name)
        yield from arguments(f"function {name}", item) if inspect.isfunction(item) else [f"name {name}"]
        if item in KINDS.values():
            yield from (f"field {name}.{field}" for field in item.fields)
        elif inspect.isclass(item):
            ours = [base for base in item.__mro__ if base.__module__.startswith("rangka")]
            members = {key for base in ours for key in (*vars(base), *inspect.get_annotations(base))}
            for key in (key for key in members if not key.startswith("_")):
                member = getattr(item, key, None)
                is_method = inspect.isfunction(member) or inspect.ismethod(member)
                yield from arguments(f"method {name}.{key}", member) if is_method else [f"attribute {name}.{key}"]


def command_names(name, command):
    yield f"command {name}"
    for parameter in command.params:
        yield from (f"command {name} {flag}" for flag in (*parameter.opts, *parameter.secondary_opts))
    for key, inner in getattr(command, "commands", {}).items():
        yield from command_names(f"{name} {key}", inner)


def table_names():
    project = rangka.load(RELEASED / "format-2.h5")
    tables = [project.results.table(name) for name in project.results.table_names]
    tables += [rangka.model_table(project.model, collection.replace("_", "-")) for collection in KINDS]
    for table in tables:
        yield from (f"table {table.name} {column.name}" for column in table.columns)


def public_names():
    return {*script_names(), *command_names("rangka", typer.main.get_command(app)), *table_names()}


def test_public_names_are_the_listed_ones():
    listed, found = set((RELEASED / "public-names.txt").read_text("utf-8").splitlines()), public_names()
    assert sorted(listed - found) == [], "These were released, and must keep working."
    assert sorted(found - listed) == [], "These are new. If they are meant to be public, add them to public-names.txt."


if __name__ == "__main__":
    print("\n".join(sorted(public_names())))
