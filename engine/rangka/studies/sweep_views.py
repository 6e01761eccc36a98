"""A sweep as a table and as charts."""

import math
from dataclasses import replace
from typing import Any, Literal

import numpy as np

from rangka.errors import InputError
from rangka.model.kinds import KINDS
from rangka.model.model import Model
from rangka.model.sweeps import FIGURES, Sweep
from rangka.records import Field
from rangka.studies.comparison import percent_change
from rangka.tables import Chart, Column, Series, Table
from rangka.units import Quantity, UnitSystem


def plotted(sweep: Sweep) -> tuple[str, ...]:
    return "roof_displacement", "max_drift", "period", "base_shear" if sweep.kind == "field" else "core_moment"


def _trials(sweep: Sweep) -> list[dict[str, Any]]:
    keys = [key for key, _ in Sweep.fields["trials"].columns]
    return [dict(zip(keys, trial, strict=True)) for trial in sweep.trials]


def _swept(sweep: Sweep) -> Field:
    if not sweep.trials or sweep.field not in getattr(KINDS.get(sweep.varied), "fields", ()):
        raise sweep.refuse("it holds no trials. Run it again.")
    return KINDS[sweep.varied].fields[sweep.field]


def sweep_table(sweep: Sweep) -> Table:
    """A row for each trial. `change` is that of the roof displacement from the reference, in percent."""
    field, (reference, *trials) = _swept(sweep), _trials(sweep)
    figures = {key: np.array([trial[key] for trial in trials], float) for key in FIGURES}
    values = [trial["value"] for trial in trials]
    columns: dict[Column, Any] = {Column("story"): values}
    if sweep.kind == "pair":
        columns[Column("second_story")] = [trial["second"] for trial in trials]
    elif sweep.kind == "field":
        numeric = field.kind in ("number", "integer")
        columns = {Column("value", field.quantity, field.label): np.array(values, float if numeric else str)}
    columns |= {Column(key, quantity, label): figures[key] for key, (label, quantity) in FIGURES.items()}
    sways = figures["roof_displacement"]
    columns |= {
        Column("change", symbol="Roof change (%)"): [percent_change(v, reference["roof_displacement"]) for v in sways],
        Column("best"): np.arange(len(trials)) == np.nan_to_num(sways, nan=math.inf).argmin(),
        Column("soft_story"): [bool(trial["soft_stories"]) for trial in trials],
        Column("mass_irregularity"): [bool(trial["heavy_stories"]) for trial in trials],
        Column("remarks"): [_remarks(trial) for trial in trials],
    }
    return Table("sweep", f"{sweep.name}, under {sweep.case} in {sweep.direction}", columns)


def _remarks(trial: dict[str, Any]) -> str:
    made = {"Soft": trial["soft_stories"], "Irregular mass": trial["heavy_stories"]}
    return str(trial["failure"]) or "; ".join(f"{kind}: {stories}" for kind, stories in made.items() if stories)


def best_trial(sweep: Sweep) -> tuple[str, str]:
    """The value, and a pair's second story, with which the roof moves least."""
    trial = _trials(sweep)[1 + int(sweep_table(sweep)["best"].argmax())]
    return trial["value"], trial["second"]


def sweep_summary(sweep: Sweep, units: UnitSystem) -> str:
    table, reference = sweep_table(sweep), _trials(sweep)[0]
    (best,) = table.where(best=True).rows(units)
    value = best.get("value", " and ".join(filter(None, best_trial(sweep))))
    value = f"{value:.4g} {units.unit(table.columns[0].quantity)}".strip() if isinstance(value, float) else value
    value = (
        f"{table.columns[0].label.lower()} {value}"
        if sweep.kind == "field"
        else f"{' and '.join(sweep.records)} at {value}"
    )
    unit, before = units.unit(Quantity.DISPLACEMENT), reference["roof_displacement"] / units.size(Quantity.DISPLACEMENT)
    failed = int(np.isnan(table["roof_displacement"]).sum())
    return (
        f"Under {sweep.case}, the roof moves least in {sweep.direction} with {value}: {best['roof_displacement']:.4g} "
        f"{unit}, against {before:.4g} {unit} {_reference_label(sweep).lower()} ({best['change'] or 0:+.1f}%)."
        + (f" {best['remarks']}." if best["remarks"] else "")
        + (f" {failed} of {len(table)} trials could not be run." if failed else "")
    )


def _reference_label(sweep: Sweep) -> str:
    return "As it was" if sweep.kind == "field" else "Without" + (" them" if sweep.kind == "pair" else " it")


def sweep_chart(model: Model, sweep: Sweep, figure: str = "roof_displacement") -> Chart:
    """One figure against the position or value. For a pair, each story moves while the other is at its best."""
    if figure not in FIGURES:
        raise InputError(f"A sweep has no figure '{figure}'. Choose one of {', '.join(FIGURES)}.")
    table, (label, quantity), levels = sweep_table(sweep), FIGURES[figure], model.levels()
    values, first, ticks = table[figure], table.columns[0], tuple(levels.items())

    def heights(column: str) -> Any:
        return np.array([levels.get(story, math.nan) for story in table[column].tolist()])

    lines: list[tuple[str, Any, Any]]
    if sweep.kind == "pair":
        lower, upper = best_trial(sweep)
        lines = [
            (f"Lower, with the upper at {upper}", heights("story"), table["second_story"] == upper),
            (f"Upper, with the lower at {lower}", heights("second_story"), table["story"] == lower),
        ]
    elif sweep.kind == "outrigger":
        lines = [(sweep.case, heights("story"), np.ones(len(table), bool))]
    else:
        named = table["value"].dtype.kind != "f"
        ticks = tuple((name, float(place)) for place, name in enumerate(table["value"].tolist())) if named else ()
        lines = [
            (sweep.case, np.arange(len(table), dtype=float) if named else table["value"], np.ones(len(table), bool))
        ]
    places = np.concatenate([place[rows] for _, place, rows in lines])
    low, high = np.fmin.reduce(places), np.fmax.reduce(places)
    series = [Series(name, values[rows], place[rows], markers=rows.sum() < 30) for name, place, rows in lines]
    if (reference := _trials(sweep)[0][figure]) is not None:
        series.append(Series(_reference_label(sweep), np.full(2, reference), np.array([low, high]), markers=False))
    flagged = table["soft_story"] | table["mass_irregularity"]
    marks: tuple[tuple[str, Any, Literal["pass", "fail"]], ...] = (
        ("Makes an irregularity", flagged, "fail"),
        ("Least roof displacement", table["best"], "pass"),
    )
    for name, marked, verdict in marks:
        points = np.concatenate([np.column_stack([values, place])[rows & marked] for _, place, rows in lines])
        # A gap after each, so that they are marks and not a line.
        spaced = np.stack([points, np.full(points.shape, math.nan)], axis=1).reshape(-1, 2)
        series += [Series(name, spaced[:, 0], spaced[:, 1], verdict=verdict)] if len(points) else []
    if ticks:
        side = ("Story", Quantity.LENGTH) if sweep.kind != "field" else (first.label, Quantity.NONE)
        return Chart(
            label,
            label,
            quantity,
            *side,
            tuple(series),
            tuple(tick for tick in ticks if low <= tick[1] <= high),
            from_zero=False,
        )
    turned = tuple(replace(line, x=line.y, y=line.x) for line in series)
    return Chart(label, first.label, first.quantity, label, quantity, turned, from_zero=False)
