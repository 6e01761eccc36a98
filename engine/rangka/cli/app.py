"""The commands. Each imports what it needs when it runs, so that `--help` is quick."""

import os
import sys
from collections.abc import Sequence
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from rangka.errors import AnalysisError, InputError, RangkaError
from rangka.language import current_reader, keep_names, read_by, tr
from rangka.language.system import system_reader
from rangka.units import unit_system
from rangka.version import __version__

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
study = typer.Typer(help="Run many alternatives of a project.", rich_markup_mode=None)
app.add_typer(study, name="study")
COMMANDS = ("example", "run", "study", "table", "report", "export", "spectrum", "record", "review", "verify", "diff")

Output = Annotated[Path | None, typer.Option("--output", "-o", help="The file to write.")]
Units = Annotated[str | None, typer.Option(help="kN-m, N-mm, kgf-m, tonf-m, kip-in or kip-ft. Default: kN, m, t, s.")]
Variant = Annotated[str | None, typer.Option(help="Default: the open one.")]
Cluster = Annotated[str | None, typer.Option(help="The address of a Dask scheduler to run on.")]
Workers = Annotated[int | None, typer.Option(help="Local processes. Default: one for each core, up to 4.")]


class TableFormat(StrEnum):
    TEXT = "text"
    JSON = "json"
    CSV = "csv"
    XLSX = "xlsx"


class FiguresFormat(StrEnum):
    TEXT = "text"
    JSON = "json"


def tell(message: str) -> None:
    print(tr(message), file=sys.stderr)


@app.callback(invoke_without_command=True)
def options(
    context: typer.Context, version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False
) -> None:
    """Model buildings and check them against earthquakes. `rangka` or `rangka FILE` opens the window."""
    if version:
        print(f"rangka {__version__}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        raise InputError(f"Give a command: {', '.join(COMMANDS)}. `rangka --help` describes them.")


@app.command()
def example(name: Annotated[str | None, typer.Argument()] = None, output: Output = None) -> None:
    """List the examples, or write one."""
    from rangka import examples
    from rangka.files.project import save

    if name is None and output:
        raise InputError(f"Name the example to write: {', '.join(examples.EXAMPLES)}.")
    if name is None:
        width = max(map(len, examples.EXAMPLES)) + 2
        for known, (description, _) in examples.EXAMPLES.items():
            print(f"{known:{width}}{tr(description)}")
        return
    model, path = examples.example(name), output or Path(f"{name}.h5")
    if output is None and path.exists():
        raise InputError(f"'{path}' exists. To replace it, or to write elsewhere, name the file with -o.")
    save(path, model)
    tell(f"Wrote {path}")


@app.command()
def run(
    file: Path,
    output: Output = None,
    units: Units = None,
    variant: Annotated[str | None, typer.Option(help="Only this variant, which becomes the open one.")] = None,
    cluster: Cluster = None,
    workers: Workers = None,
) -> None:
    """Analyse a project with its variants, an ETABS text model or a workbook; save it, and print a summary."""
    from rangka.cli.running import run_project

    run_project(file, output, unit_system(units), variant, cluster, workers)


@study.command()
def outrigger(
    file: Path,
    name: Annotated[str | None, typer.Option(help="The outrigger to move, if there are several.")] = None,
    pair: Annotated[bool, typer.Option("--pair", help="Search for the best two stories.")] = False,
    story: Annotated[list[str] | None, typer.Option(help="Only this story; may be repeated.")] = None,
    case: Annotated[str | None, typer.Option(help="Default: the earthquake, or else the largest lateral load.")] = None,
    direction: Annotated[str | None, typer.Option(help="X or Y. Default: along the trusses.")] = None,
    table_format: Annotated[TableFormat, typer.Option("--format")] = TableFormat.TEXT,
    output: Annotated[Path | None, typer.Option("--output", "-o", help="Save the project with the study.")] = None,
    units: Units = None,
    variant: Variant = None,
    cluster: Cluster = None,
    workers: Workers = None,
) -> None:
    """Try the outrigger or belt truss at every story. A study that was stopped resumes."""
    from rangka.cli.running import print_study
    from rangka.studies.sweeping import outrigger_study

    print_study(
        file,
        lambda model, pool, journal, progress: outrigger_study(
            model,
            name,
            pair=pair,
            stories=story or None,
            case=case,
            direction=direction and direction.upper(),
            executor=pool,
            journal=journal,
            progress=progress,
        ),
        *(output, table_format, unit_system(units), variant, cluster, workers),
    )


@app.command()
def table(
    file: Path,
    name: Annotated[str | None, typer.Argument()] = None,
    table_format: Annotated[
        TableFormat | None, typer.Option("--format", help="Default: by -o's ending, else text.")
    ] = None,
    output: Output = None,
    case: Annotated[list[str] | None, typer.Option(help="Only this case; may be repeated.")] = None,
    units: Units = None,
    variant: Variant = None,
) -> None:
    """List a project's tables, or print one. With no NAME, xlsx writes them all."""
    from rangka.cli.tables import print_tables

    ending = output.suffix.lower().lstrip(".") if output else ""
    print_tables(
        file,
        name,
        table_format or (ending if ending in list(TableFormat) else "text"),
        output,
        case,
        unit_system(units),
        variant,
    )


@app.command()
def export(
    file: Path,
    output: Annotated[Path, typer.Option("--output", "-o", help="An .e2k, .xlsx or .dxf file.")],
    units: Units = None,
    variant: Variant = None,
) -> None:
    """Write a project as an ETABS text model, a workbook, or plans and elevations."""
    from rangka.cli.running import open_project
    from rangka.studies import exporting

    opened = open_project(file, variant)
    if os.path.exists(output) and output.samefile(file):
        raise InputError(f"'{output}' is the file being read. Choose another name.")
    if output.suffix.lower() == ".dxf":
        from rangka.api import export_dxf

        export_dxf(opened.model, output)
    else:
        for loss in exporting.export(output, opened.model, opened.results, units, opened.variant_results):
            tell(f"Warning: {loss}")
    tell(f"Wrote {output}")


@app.command()
def report(
    file: Path,
    output: Annotated[Path, typer.Option("--output", "-o", help="A .pdf or .docx file.")],
    section: Annotated[
        list[str] | None, typer.Option(help="Only this section, such as summary or drift; may be repeated.")
    ] = None,
    units: Annotated[str, typer.Option(help="kN-m, N-mm, kgf-m, tonf-m, kip-in or kip-ft.")] = "kN-m",
    variant: Variant = None,
    language: Annotated[str | None, typer.Option(help="en or id. Default: the system's.")] = None,
) -> None:
    """Write the calculation report. A project without current results is analysed first, and is not changed."""
    from rangka.analysis.runner import analyse
    from rangka.checks.checked import CheckedResults
    from rangka.cli.running import open_project
    from rangka.files.atomic import check_writable
    from rangka.report.report import chosen_sections, report_format, write_report

    report_format(output)
    current_reader().in_language(language)  # refuses an unknown one before the analysis
    sections, shown, project = chosen_sections(section or None), unit_system(units), open_project(file, variant)
    if os.path.exists(output) and output.samefile(file):
        raise InputError(f"'{output}' is the file being read. Choose another name.")
    check_writable(output)
    if project.results and project.results.is_current(project.model):
        # With the model as it now is: its title may have been edited since the run.
        results = CheckedResults(project.model, project.results.mesh, project.results.solution)
    else:
        state = "out-of-date" if project.results else "no"
        tell(f"'{file}' has {state} results, so it is analysed afresh for the report. The file is not changed.")
        results = analyse(project.model)
    write_report(output, results, sections, shown, variant_results=project.variant_results, language=language)
    tell(f"Wrote {output}")
    refuse_failures(results.failures)


def refuse_failures(failures: dict[str, str]) -> None:
    if failures:
        raise AnalysisError("\n".join(f"Case '{case}' has no results. {why}" for case, why in failures.items()))


@app.command()
def spectrum(
    site: Annotated[str, typer.Option(help="Site class, SA to SE.")],
    ss: Annotated[float | None, typer.Option(help="Mapped acceleration at short periods, in g.")] = None,
    s1: Annotated[float | None, typer.Option(help="Mapped acceleration at 1 s, in g.")] = None,
    code: Annotated[
        str, typer.Option(help="sni1726-2019, sni1726-2012, sni1726-2002, asce7-16 or asce7-10.")
    ] = "sni1726-2019",
    tl: Annotated[float | None, typer.Option(help="Long-period transition, in s (2019 and ASCE 7).")] = None,
    zone: Annotated[int | None, typer.Option(help="1 to 6, instead of Ss and S1 (2002).")] = None,
    figures_format: Annotated[FiguresFormat, typer.Option("--format")] = FiguresFormat.TEXT,
) -> None:
    """Print a site's design spectrum."""
    from rangka.cli.spectrum import print_spectrum

    print_spectrum(code.lower(), site, ss, s1, tl, zone, as_json=figures_format is FiguresFormat.JSON)


@app.command()
def record(
    file: Path,
    unit: Annotated[str | None, typer.Option(help="g, m/s2, cm/s2, gal and so on, if the file does not say.")] = None,
    dt: Annotated[float | None, typer.Option(help="The time step in s, if the file does not say.")] = None,
    periods: Annotated[str | None, typer.Option(help="Of the spectrum, in s, such as 0.2,1.0.")] = None,
    damping: Annotated[float, typer.Option(help="Of the spectrum, as a fraction of critical.")] = 0.05,
    channel: Annotated[int | None, typer.Option(help="Which of the accelerations found, from 1.")] = None,
    column: Annotated[int | None, typer.Option(help="A table's column to read, from 1, counting time.")] = None,
    layout: Annotated[
        str | None, typer.Option(help="columns, if each is a series; wrapped, if one runs along the lines.")
    ] = None,
    decimal: Annotated[str | None, typer.Option(help="The decimal mark, if the file leaves it in doubt.")] = None,
    sheet: Annotated[str | None, typer.Option(help="A workbook's sheet, if several hold numbers.")] = None,
    figures_format: Annotated[FiguresFormat, typer.Option("--format")] = FiguresFormat.TEXT,
) -> None:
    """Print a ground motion's peaks, intensity, duration and response spectrum."""
    from rangka.cli.record import print_record
    from rangka.files.motions.reading import read_motions

    motions = read_motions(file, unit, dt, column, layout=layout, decimal=decimal, sheet=sheet)
    print_record(motions, channel, periods, damping, as_json=figures_format is FiguresFormat.JSON)


@app.command()
def review(file: Path, units: Annotated[str, typer.Option(help="As for `report`.")] = "kN-m") -> None:
    """Say who saved a project, whether its results belong to it, its warnings and its assumptions."""
    from rangka.model.names import names_in
    from rangka.reviews import facts

    found = facts.review(file, units)
    keep_names(name for variant in found.variants for name in (variant.name, *names_in(variant.model)))
    print(found)


@app.command()
def verify(file: Path) -> None:
    """Run a project again and compare with its stored results. The exit status is 1 if they differ."""
    from rangka.reviews import verification

    outcome = verification.verify(file, (lambda _, stage: tell(f"{stage}...")) if sys.stderr.isatty() else None)
    print(outcome)
    if not outcome.same:
        raise typer.Exit(1)


@app.command()
def diff(
    a: Path,
    b: Annotated[Path | None, typer.Argument(help="Leave it out to compare two variants of A.")] = None,
    variant_a: Annotated[str | None, typer.Option(help="Default: the one that was open.")] = None,
    variant_b: Annotated[str | None, typer.Option(help="Default: the one that was open.")] = None,
    figures_format: Annotated[FiguresFormat, typer.Option("--format")] = FiguresFormat.TEXT,
    units: Annotated[str | None, typer.Option(help="Default: kN-m for text; kN, m, t, s for JSON.")] = None,
) -> None:
    """List what changed from A to B, and the change in key results."""
    from rangka.cli.review import print_difference

    print_difference(a, b, variant_a, variant_b, units, as_json=figures_format is FiguresFormat.JSON)


def main(arguments: Sequence[str] | None = None) -> int:
    """Exit status: 0 when the work was done, 1 when an analysis failed, 2 for bad input."""
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            # An old console must not fail on a unit sign or a name, and a pipe must not lose them.
            reconfigure(errors="replace", encoding=None if stream.isatty() else "utf-8")
    with read_by(system_reader()):
        try:
            _with_local_help(typer.main.get_command(app))(arguments, prog_name="rangka")
        except RangkaError as error:
            tell(f"Error: {error}")
            return 1 if isinstance(error, AnalysisError) else 2
        except SystemExit as stop:
            return int(stop.code or 0)
    return 0


def _with_local_help(command: Any) -> Any:
    for part in (command, *command.params):
        part.help = part.help and current_reader().words(part.help)  # numbers are typed with a point
    for inner in getattr(command, "commands", {}).values():
        _with_local_help(inner)
    return command
