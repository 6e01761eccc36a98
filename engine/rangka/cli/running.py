"""The work of `rangka run` and `rangka study`."""

import sys
from collections.abc import Callable
from concurrent.futures import Executor
from pathlib import Path

from rangka.analysis.executor import executor
from rangka.analysis.runner import Progress, analyse
from rangka.cli.app import refuse_failures, tell
from rangka.errors import AnalysisError, InputError
from rangka.files.atomic import check_writable, version_of
from rangka.files.project import IMPORTED, Project, load, project_image
from rangka.files.sharing import save_or_rescue
from rangka.files.spreadsheets import as_text
from rangka.language import keep_names, tr
from rangka.model.link_tests import LinkTest
from rangka.model.model import Model
from rangka.model.names import names_in
from rangka.model.notes import ImportNote
from rangka.model.sweeps import Sweep
from rangka.report.summary import summary
from rangka.studies.comparison import Comparison
from rangka.studies.journal import Journal
from rangka.studies.running import run_variants
from rangka.studies.sweep_views import sweep_summary, sweep_table
from rangka.tables import Column, Table
from rangka.units import UnitSystem


def open_project(file: Path, variant: str | None) -> Project:
    """With that variant as the open one."""
    project = load(file)
    keep_names(names_in(project.model))
    for note in project.notes:
        tell(f"Warning: {note}")
    return _with_open(project, variant)


def _with_open(project: Project, variant: str | None) -> Project:
    if variant is None or variant == project.model.variant:
        return project
    project.model.open_variant(variant)
    return Project(project.model, project.variant_results.get(variant), project.notes, project.variant_results)


def _journal(file: Path) -> Path:
    return file.with_name(f"{file.name}.runs")


def _progress() -> Progress | None:
    said = [""]

    def say(fraction: float, stage: str) -> None:
        if stage != said[0]:
            tell(f"{stage}...")
            said[0] = stage

    return say if sys.stderr.isatty() else None


def _check_ending(output: Path | None) -> None:
    if output and output.suffix.lower() in IMPORTED:
        raise InputError(f"A project cannot be saved as '{output}'. End its name in .h5, or use `rangka export`.")


def run_project(
    file: Path, output: Path | None, units: UnitSystem, variant: str | None, cluster: str | None, workers: int | None
) -> None:
    version, project = version_of(file), load(file)
    before = project.model.snapshot()
    model, others, failed = project.model, dict(project.variant_results), dict[str, str]()
    keep_names(names_in(model))
    if file.suffix.lower() in IMPORTED:
        for note in (note for note in model.all(ImportNote).values() if note.changes_results):
            tell(f"Import: {note.subject} ({note.outcome}{', line ' * bool(note.lines)}{note.lines}). {note.detail}")
        if output is None and (output := file.with_suffix(".h5")).exists():
            raise InputError(f"'{output}' exists. To replace it, or to write elsewhere, name the file with -o.")
    _check_ending(output)
    output = output or file
    check_writable(output)
    version = version if output == file else version_of(output)
    if variant:
        model.open_variant(variant)
    with executor(cluster, workers) as pool:
        if len(model.variants) > 1 and not variant:
            others, failed = run_variants(model, executor=pool, journal=_journal(output), progress=_progress())
            results = others.get(model.variant)
        else:
            # Starting processes takes longer than a few linear cases do.
            shared = cluster or workers or max(len(model.nonlinear_cases()), len(model.all(LinkTest))) > 1
            results = analyse(model, _progress(), executor=pool if shared else None)
    kept = [*others.values(), *project.variant_results.values()]  # a variant that failed keeps its earlier results
    save_or_rescue(output, project_image(model, results, kept), version, before)
    Journal(_journal(output)).clear()
    if results:
        print(f"{tr('Variant')}: {model.variant}\n" * (len(model.variants) > 1) + summary(results, units))
        for warning in results.warnings:
            tell(f"Warning: {warning}")
    if len(others) > 1 and not variant:
        print(f"\n{_side_by_side(Comparison(others), units)}")
    tell(f"Saved {output}")
    if failed:
        raise AnalysisError("\n".join(f"Variant '{name}' has no results. {why}" for name, why in failed.items()))
    for one in filter(None, [results, *(() if variant else others.values())]):
        refuse_failures(one.failures)


def _side_by_side(comparison: Comparison, units: UnitSystem) -> str:
    cells = comparison.cells(units)
    columns = {Column(name): [row[k] for row in cells.values()] for k, name in enumerate(comparison.results)}
    return Table("variants", "Variants", {Column(" "): list(cells), **columns}).text()


def print_study(
    file: Path,
    study: Callable[[Model, Executor, Path, Progress | None], Sweep],
    output: Path | None,
    table_format: str,
    units: UnitSystem,
    variant: str | None,
    cluster: str | None,
    workers: int | None,
) -> None:
    _check_ending(output)
    if table_format == "xlsx":
        raise InputError("A workbook cannot be printed. Save the study with -o, and then use `rangka export`.")
    version, project = version_of(output or file), open_project(file, None)
    before = project.model.snapshot()  # as the file has it
    project = _with_open(project, variant)
    if output:
        check_writable(output)
    with executor(cluster, workers) as pool:
        sweep = study(project.model, pool, _journal(file), _progress())
    table = sweep_table(sweep)
    print(as_text(table, table_format, units))
    tell(sweep_summary(sweep, units))
    if output:
        project.model.put(sweep)
        image = project_image(project.model, project.results, project.variant_results.values())
        save_or_rescue(output, image, version, before)
        tell(f"Saved {output}")
    Journal(_journal(file)).clear()
