"""The work of `rangka table`."""

import os
from pathlib import Path

from rangka.checks.catalogue import TABLES
from rangka.cli.app import tell
from rangka.cli.running import open_project
from rangka.errors import InputError
from rangka.files.atomic import write_atomically
from rangka.files.project import Project
from rangka.files.spreadsheets import as_text, write_csv, write_workbook
from rangka.model.tables import model_table, model_table_names
from rangka.studies.catalogue import study_tables
from rangka.tables import Column, Table
from rangka.units import UnitSystem


def print_tables(
    file: Path,
    name: str | None,
    table_format: str,
    output: Path | None,
    cases: list[str] | None,
    units: UnitSystem,
    variant: str | None = None,
) -> None:
    if output and os.path.exists(output) and os.path.exists(file) and output.samefile(file):
        raise InputError(f"-o names the project itself. Write the table to another file than '{file}'.")
    if output and output.suffix.lower() == ".h5":
        raise InputError(f"'{output}' is the name of a project. End a table's name in .txt, .csv, .json or .xlsx.")
    if cases and name in model_table_names():
        raise InputError(f"Table '{name}' describes the model and has no cases. Leave out --case.")
    project = open_project(file, variant)
    studies = study_tables(project.model, project.variant_results.values())
    if project.results and not project.results.is_current(project.model) and name not in model_table_names():
        tell(f"Warning: the results are out of date; the model was edited after its last run. Use `rangka run {file}`.")

    def named(key: str) -> Table:
        return studies[key][1]() if key in studies else _table(project, file, key, cases)

    inputs = [table for key in model_table_names() if name is None and len(table := model_table(project.model, key))]
    outputs = {key: kind.title for key, kind in TABLES.items() if project.results} | {
        key: title for key, (title, _) in studies.items()
    }
    if table_format == "xlsx":
        if output is None:
            raise InputError("A workbook cannot be printed. Name its file with -o.")
        write_workbook(output, [named(key) for key in ([name] if name else outputs)] + inputs, units)
        return
    if name is None:
        titles = outputs | {table.name: table.title for table in inputs}
        table = Table("tables", "Tables", {Column("name"): list(titles), Column("title"): list(titles.values())})
    else:
        table = named(name)
    if output and table_format == "csv":
        write_csv(output, table, units)
        return
    text = as_text(table, table_format, units)
    if output:
        write_atomically(output, f"{text}\n".encode())
    else:
        print(text)


def _table(project: Project, file: Path, name: str, cases: list[str] | None) -> Table:
    if name in model_table_names():
        return model_table(project.model, name)
    if name not in TABLES:
        raise InputError(f"There is no table named '{name}'. `rangka table {file}` lists them.")
    if project.results is None:
        raise InputError(f"'{file}' has no results yet. Use `rangka run {file}` first.")
    return project.results.table(name, cases or None)
