"""The charts, tables and findings of link tests."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from rangka.checks.check import Check
from rangka.checks.link_tests.run import NOT_MODELLED, Cycle, LinkRun
from rangka.errors import InputError
from rangka.model.link_tests import LinkTest
from rangka.results.catalogue import TableKind
from rangka.results.rows import Columns, from_rows
from rangka.tables import Chart, Column, Figure, Phrase, Series, Table
from rangka.units import Quantity as Q

if TYPE_CHECKING:
    from rangka.checks.checked import CheckedResults

_ROTATION, _SHEAR = Column("rotation", Q.ROTATION), Column("shear", Q.FORCE)
_CYCLES = [
    Column("cycle"),
    _ROTATION,
    _SHEAR,
    Column("energy", Q.MOMENT),
    Column("total_energy", Q.MOMENT),
    Column("stiffness", Q.FORCE, "Secant shear per radian"),
    Column("damping", Q.RATIO, "Equivalent damping"),
]
_FIGURES = [
    Column("kind"),
    Column("stiffness", Q.FORCE),
    Column("beam_stiffness", Q.FORCE),
    Column("nominal", Q.FORCE),
    Column("yield_rotation", Q.ROTATION),
    Column("yield_shear", Q.FORCE),
    Column("peak_rotation", Q.ROTATION),
    Column("peak_shear", Q.FORCE),
    Column("overstrength", Q.RATIO),
    Column("adjusted", Q.FORCE, "1.25 Ry Vn"),
    Column("energy", Q.MOMENT),
    Column("imbalance", Q.RATIO),
]
LINK_PLOTS = {
    "hysteresis": "Shear against rotation",
    "backbone": "Backbone",
    "energy": "Energy in each cycle",
    "total_energy": "Energy dissipated so far",
    "stiffness": "Secant stiffness",
    "damping": "Equivalent damping",
}


def link_chart(runs: Mapping[str, LinkRun], plot: str = "hysteresis") -> Chart:
    """Of one test or several, by the names to show: those of `results.link_tests`, or of variants."""
    if plot not in LINK_PLOTS:
        raise InputError(f"A link test has no plot named '{plot}'. Choose one of {', '.join(LINK_PLOTS)}.")
    if plot in Cycle._fields:
        column = next(column for column in _CYCLES if column.name == plot)
        values = {name: np.array([getattr(cycle, plot) for cycle in run.cycles]) for name, run in runs.items()}
        lines = [Series(name, np.arange(len(y)) + 1.0, y) for name, y in values.items() if len(y)]
        return Chart(LINK_PLOTS[plot], "Cycle", Q.NONE, column.label, column.quantity, tuple(lines))
    curves = {name: run.backbone if plot == "backbone" else run.cycled.curve for name, run in runs.items()}
    lines = [Series(name, curve[:, 0], curve[:, 1], markers=False) for name, curve in curves.items()]
    if plot == "backbone" and len(runs) == 1:
        figures = next(iter(runs.values())).figures
        levels, across = {"Vn": figures.nominal, "1.25 Ry Vn": figures.adjusted}, np.array([0, figures.peak_rotation])
        for label, shear in levels.items():
            if not math.isnan(shear):
                lines.append(Series(label, across, np.full(2, shear), markers=False, limit=label != "Vn"))
        if not math.isnan(figures.yield_shear):
            lines.append(
                Series("0.2% offset yield", np.array([figures.yield_rotation]), np.array([figures.yield_shear]))
            )
    return Chart(LINK_PLOTS[plot], "Link rotation", Q.ROTATION, "Shear", Q.FORCE, tuple(lines))


def _cycle_rows(run: LinkRun) -> Iterable[tuple[Any, ...]]:
    return ((number, *cycle) for number, cycle in enumerate(run.cycles, 1))


def _table(title: str, columns: list[Column], rows: Callable[[LinkRun], Iterable[tuple[Any, ...]]]) -> TableKind:
    def build(results: "CheckedResults", cases: list[str]) -> Columns:
        named = ((name, *row) for name, run in results.link_tests.items() for row in rows(run))
        return from_rows([Column("test"), *columns], named)

    return TableKind(title, build)


LINK_TABLES = {
    "link-hysteresis": _table(
        "Link tests: shear against rotation",
        [Column("step"), _ROTATION, _SHEAR, *(Column(name, Q.MOMENT) for name in ("work", "dissipated", "stored"))],
        lambda run: ((step, *row) for step, row in enumerate(run.cycled.curve.tolist())),
    ),
    "link-backbone": _table(
        "Link tests: backbones", [_ROTATION, _SHEAR], lambda run: map(tuple, run.backbone.tolist())
    ),
    "link-cycles": _table("Link tests: cycles", _CYCLES, _cycle_rows),
    "link-figures": _table("Link tests: figures", _FIGURES, lambda run: [run.figures[:-1]]),
}


def link_test_checks(results: "CheckedResults") -> Iterator[Check]:
    runs, heading = results.link_tests, {"chapter": "link-tests", "standard": "SNI 7860", "clause": "F3.3"}
    for number, name in enumerate(results.model.all(LinkTest), 1):
        about: dict[str, Any] = {"key": f"link-test-{number}", "title": f"Link test {name}", "case": name, **heading}
        if (run := runs.get(name)) is None:
            yield Check(**about, verdict="not checked", summary=Phrase("{why}", why=results.failures.get(name, "")))
            continue
        plots = ("hysteresis", "backbone", "energy", "damping") if run.cycles else ("backbone",)
        yield Check(
            **about,
            verdict="not checked" if run.cycled.stop else "note",
            summary=_summary(run),
            steps=run.figures.steps,
            table=Table("link-cycles", "Cycles", from_rows(_CYCLES, _cycle_rows(run))) if run.cycles else None,
            charts=tuple(link_chart({name: run}, plot) for plot in plots),
        )
    if len(runs) > 1:
        charts = tuple(link_chart(runs, plot) for plot in ("backbone", "total_energy"))
        about = {"key": "link-tests", "title": "Link tests compared", "charts": charts, **heading}
        table = results.table("link-figures")
        shown = [c for c in table.columns if c.name in ("test", "yield_shear", "peak_shear", "overstrength", "energy")]
        table = Table(table.name, table.title, {column: table[column.name] for column in shown})
        yield Check(**about, verdict="note", summary=Phrase("Each test's backbone and energy."), table=table)


def _summary(run: LinkRun) -> Phrase:
    figures, fy = run.figures, run.specimen.steel.yield_stress
    text = "{stop}This {kind} link of {section}, with a yield stress of {fy}, "
    text += "did not reach its offset yield point" if math.isnan(figures.yield_shear) else "yields at {yielding}"
    text += ". By {rotation} it carries {peak}, which is {overstrength} Vn, and it dissipates {energy} in all. "
    if figures.peak_shear > figures.adjusted:
        text += "That is more than the 1.25 Ry Vn of {adjusted} that capacity design allows for. "
    elif 1.26 * figures.nominal < figures.adjusted and not run.test.axial:
        text += "Capacity design allows for 1.25 Ry Vn = {adjusted}; to test that, use the expected strengths. "
    elif not math.isnan(figures.adjusted):
        text += "Capacity design allows for 1.25 Ry Vn = {adjusted}. "
    forces = {"yielding": figures.yield_shear, "peak": figures.peak_shear, "adjusted": figures.adjusted}
    return Phrase(
        text + NOT_MODELLED,
        stop=f"{run.cycled.stop} " if run.cycled.stop else "",
        kind=figures.kind,
        section=run.test.section,
        fy=Figure(fy, Q.STRESS),
        rotation=Figure(figures.peak_rotation, Q.ROTATION),
        overstrength=round(figures.overstrength, 2),
        energy=Figure(figures.energy, Q.MOMENT),
        **{key: Figure(value, Q.FORCE) for key, value in forces.items()},
    )
