"""Variants side by side: a table of their key figures, and their curves on one chart."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from rangka.checks.checked import CheckedResults
from rangka.checks.link_tests.outputs import link_chart
from rangka.checks.pushover.pushover import Pushover
from rangka.errors import InputError, list_names
from rangka.files.stored_results import why_unreadable
from rangka.model.model import Model
from rangka.model.sweeps import FIGURES
from rangka.results.charts import story_chart
from rangka.studies.sway import Sway, lateral_case, seismic_weight
from rangka.tables import Chart, Column, Figure, Series, Table
from rangka.units import Quantity as Q
from rangka.units import UnitSystem

PLOTS = {
    "displacement": "Story displacement",
    "drift": "Story drift",
    "shear": "Story shear",
    "capacity": "Capacity",
    "link": "Link backbone",
}
_WHOLE = {"weight": FIGURES["weight"], "failed_checks": ("Failed checks", Q.NONE)}
_LINK = {
    "yield_shear": ("First link test: yield shear", Q.FORCE),
    "overstrength": ("First link test: overstrength", Q.NONE),
    "energy": ("First link test: energy", Q.MOMENT),
}
_WHOLE |= {f"link_{key}": parts for key, parts in _LINK.items()}
_OF_SWAY = ("period", "base_shear", "roof_displacement", "max_drift")
_DIRECTED = {
    **{key: FIGURES[key] for key in _OF_SWAY},
    "design_drift": ("Design drift ratio", Q.NONE),
    "peak_strength": ("Peak pushover shear", Q.FORCE),
    "ductility": ("Ductility", Q.NONE),
}


class _Measured:
    """One variant in one direction. What it does not have is NaN."""

    def __init__(self, results: CheckedResults, axis: int, case: str | None = None) -> None:
        self.results, self.axis, self.case = results, axis, case or lateral_case(results, axis)
        self.push: Pushover | None = next(
            (push for push in results.pushovers.values() if push.run.axis == axis and push.has_curve), None
        )

    @cached_property
    def figures(self) -> dict[str, float]:
        results, building = self.results, self.results.building
        found = dict.fromkeys(_DIRECTED, math.nan)
        if self.case in results.cases:
            sway = Sway(results, self.case, self.axis)
            found |= {key: getattr(sway, key) for key in _OF_SWAY}
        elif results.mass_ratios[:, self.axis].any():
            found["period"] = results.solution.modal.main_period(self.axis, results.mesh.mass_above(0))
        if building and self.axis in building.directions and building.case(self.axis, " drift") in results.cases:
            found["design_drift"] = float(np.fmax.reduce(building.drifts(self.axis).design / building.heights))
        if self.push:
            found["peak_strength"] = float(self.push.curve.forces.max())
            found["ductility"] = self.push.figures.ductility if self.push.figures else math.nan
        failed = sum(check.verdict == "fail" for check in results.checks) if results.checks else math.nan
        link = next(iter(results.link_tests.values()), None)
        found |= {f"link_{key}": getattr(link.figures, key) if link else math.nan for key in _LINK}
        return {"weight": seismic_weight(results), "failed_checks": failed} | found


def _failed(results: CheckedResults) -> list[str]:
    """A member's sheet only illustrates its summary, so it is not named again."""
    return [check.title for check in results.checks if check.verdict == "fail" and not check.of_member]


def _axes(results: CheckedResults) -> list[int]:
    return [axis for axis in (0, 1) if results.mesh.active[axis]]


def _labelled(by_axis: Mapping[int, _Measured]) -> dict[str, Figure]:
    first = next(iter(by_axis.values()))
    return {label: Figure(first.figures[key], quantity) for key, (label, quantity) in _WHOLE.items()} | {
        f"{label} in {'XY'[axis]}": Figure(measured.figures[key], quantity)
        for axis, measured in by_axis.items()
        for key, (label, quantity) in _DIRECTED.items()
    }


def key_figures(results: CheckedResults) -> dict[str, Figure]:
    """By label, those that these results have."""
    figures = _labelled({axis: _Measured(results, axis) for axis in _axes(results)})
    return {label: figure for label, figure in figures.items() if not math.isnan(figure.value)}


def current_by_variant(model: Model, results: Iterable[CheckedResults]) -> dict[str, CheckedResults]:
    """Results are matched by what they analysed, so renaming, switching and undo cannot mislabel them."""
    known = list(results)
    found = {name: [one for one in known if one.is_current(building)] for name, building in model.variants.items()}
    return {name: most_complete(own) for name, own in found.items() if own}


def most_complete(results: list[CheckedResults]) -> CheckedResults:
    """A whole run is preferred to a live one, which leaves cases out. Where there is no choice, nothing is read."""
    if len(results) == 1:
        return results[0]
    return min(results, key=lambda one: math.inf if why_unreadable(one) else len(one.failures))


def percent_change(value: float, reference: float) -> float:
    return 100 * (value / reference - 1) if reference else 0.0 if value == 0 else math.nan


class Comparison:
    """Of results by name, against the `reference`: by default the first.

    `cases` chooses the lateral case for 'X' or 'Y'; by default each variant's own design earthquake.
    """

    def __init__(
        self,
        results: Mapping[str, CheckedResults],
        reference: str | None = None,
        cases: Mapping[str, str] | None = None,
    ) -> None:
        if not results:
            raise InputError("No variant has current results. Run the variants first.")
        self.results, self.reference, cases = dict(results), reference or next(iter(results)), cases or {}
        if self.reference not in results:
            raise InputError(f"Variant '{reference}' has no results. Run it, or compare with {list_names(results)}.")
        for direction, case in cases.items():
            if direction not in ("X", "Y") or not any(case in one.cases for one in results.values()):
                raise InputError(f"No variant has results for case '{case}' in '{direction}'. Name a case for X or Y.")
        axes = sorted({axis for one in results.values() for axis in _axes(one)})
        self.directions = ["XY"[axis] for axis in axes]
        self._measured = {
            name: {axis: _Measured(one, axis, cases.get("XY"[axis])) for axis in axes} for name, one in results.items()
        }

    @cached_property
    def table(self) -> Table:
        """A row for each variant and direction. Each `_change` is in percent of the reference."""
        rows = [(name, one) for name, by_axis in self._measured.items() for one in by_axis.values()]
        columns: dict[Column, list[str] | list[float]] = {
            Column("variant"): [name for name, _ in rows],
            Column("direction"): ["XY"[one.axis] for _, one in rows],
            Column("case"): [one.case for _, one in rows],
        }
        for key, (label, quantity) in (_DIRECTED | _WHOLE).items():
            columns[Column(key, quantity, label)] = [one.figures[key] for _, one in rows]
            if key != "failed_checks":
                columns[Column(f"{key}_change", symbol="Change (%)")] = [
                    percent_change(one.figures[key], self._measured[self.reference][one.axis].figures[key])
                    for _, one in rows
                ]
        return Table("variant-comparison", f"Variants compared with {self.reference}", dict(columns))

    def cells(self, units: UnitSystem) -> dict[str, list[str]]:
        """For people: by figure, each variant's value with its change."""
        figures = {name: _labelled(by_axis) for name, by_axis in self._measured.items()}
        cells = {}
        for label, base in figures[self.reference].items():
            row = [_cell(own[label], None if name == self.reference else base, units) for name, own in figures.items()]
            if label == _WHOLE["failed_checks"][0]:
                row = [text.partition(" ")[0] for text in row]
            if any(row):
                cells[f"{label} ({unit})" if (unit := units.unit(base.quantity)) else label] = row
        for axis in self._measured[self.reference]:
            cells[f"Case in {'XY'[axis]}"] = [by_axis[axis].case for by_axis in self._measured.values()]
        return cells

    def failed_checks(self) -> dict[str, list[str]]:
        """By variant, their titles, without the sheets of single members."""
        return {name: _failed(one) for name, one in self.results.items()}

    def chart(self, plot: str, direction: str = "X") -> Chart:
        """'displacement', 'drift', 'shear', 'capacity' or 'link', with a line for each variant that has one."""
        if plot not in PLOTS or direction not in self.directions:
            raise InputError(f"Choose one of {', '.join(PLOTS)}, in {' or '.join(self.directions)}.")
        measured = {name: by_axis["XY".index(direction)] for name, by_axis in self._measured.items()}
        if plot == "link":  # it has no direction, and so is given with the first
            runs = {
                f"{name}: {test}": run for name, one in self.results.items() for test, run in one.link_tests.items()
            }
            return link_chart(runs if direction == self.directions[0] else {}, "backbone")
        if plot == "capacity":
            curves = {name: one.push.curve for name, one in measured.items() if one.push}
            lines = tuple(Series(name, c.displacements, c.forces, markers=False) for name, c in curves.items())
            return Chart(f"Capacity in {direction}", "Roof displacement", Q.DISPLACEMENT, "Base shear", Q.FORCE, lines)
        charts = {
            name: story_chart(one.results, plot, [one.case] if one.case in one.results.cases else [])
            for name, one in measured.items()
        }
        lines = tuple(
            replace(line, label=name, markers=line.markers and len(chart.levels) < 20)
            for name, chart in charts.items()
            for line in chart.series
            if line.label.endswith(f", {direction}")
        )
        tallest = max(charts.values(), key=lambda chart: chart.levels[-1][1])
        alike = all(set(chart.levels) <= set(tallest.levels) for chart in charts.values())
        chart = replace(tallest, title=f"{tallest.title} in {direction}", series=lines)
        return chart if alike else replace(chart, y_label="Elevation", levels=())


def _cell(figure: Figure, reference: Figure | None, units: UnitSystem) -> str:
    if math.isnan(value := figure.value / units.size(figure.quantity)):
        return ""
    change = percent_change(figure.value, reference.value) if reference else math.nan
    text = f"{value:,.0f}".replace(",", "\N{NARROW NO-BREAK SPACE}") if abs(value) >= 1000 else f"{value:.4g}"
    return text if math.isnan(change) else f"{text} ({change:+z.1f}%)"
