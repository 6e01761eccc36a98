"""Two models side by side: what changed, and what that did to the key results."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

from rangka.checks.checked import CheckedResults
from rangka.errors import InputError, count_of, list_names
from rangka.files.project import Project
from rangka.language import tr
from rangka.model.model import Model
from rangka.reviews.changes import Change, changes_between
from rangka.reviews.wording import shown_units
from rangka.studies.comparison import key_figures
from rangka.tables import Figure
from rangka.units import UnitSystem

Side = Model | CheckedResults | Project


class FigureChange(NamedTuple):
    label: str
    before: Figure | None
    after: Figure | None

    @property
    def percent(self) -> float | None:
        if self.before is None or self.after is None:
            return None
        if self.before.value == self.after.value:
            return 0.0
        change = (
            100 * (self.after.value - self.before.value) / abs(self.before.value) if self.before.value else math.inf
        )
        return change if math.isfinite(change) else None

    def texts(self, units: UnitSystem) -> tuple[str, str, str, str]:
        before, after = (figure.text(units) if figure else "none" for figure in (self.before, self.after))
        return self.label, before, after, "" if self.percent is None else f"{self.percent:+z.1f}%"


@dataclass(frozen=True, eq=False)
class Difference:
    before: Model
    after: Model
    changes: list[Change]
    figures: list[FigureChange]  # empty unless both sides have current results
    units: UnitSystem

    @property
    def headline(self) -> str:
        return f"{count_of(len(self.changes), 'change')}." if self.changes else "The models are the same."

    def text(self) -> str:
        lines = [tr(self.headline), *(f"  {tr(change.text)}" for change in self.changes), ""]
        if not self.figures:
            return "\n".join([*lines, tr("Key results are not compared, as that needs current results of both.")])
        table = [("Key results", "Before", "After", "Change"), *(figure.texts(self.units) for figure in self.figures)]
        rows = [list(map(tr, row)) for row in table]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        for label, *cells in rows:
            lines.append("  ".join([label.ljust(widths[0]), *map(str.rjust, cells, widths[1:])]).rstrip())
        return "\n".join(lines)

    def data(self) -> dict[str, Any]:
        """As plain values, with the figures in `units`."""

        def shown(figure: Figure | None) -> float | None:
            return figure.value / self.units.size(figure.quantity) if figure and math.isfinite(figure.value) else None

        changes = [
            {"action": change.action, "text": change.text}
            | {
                side: [{"kind": record.noun, "name": record.name} for record in getattr(change, side)]
                for side in ("before", "after")
            }
            for change in self.changes
        ]
        results = [
            {"result": one.label, "unit": figure.unit or self.units.unit(figure.quantity)}
            | {"before": shown(one.before), "after": shown(one.after), "percent": one.percent}
            for one in self.figures
            if (figure := one.before or one.after)
        ]
        return {"changes": changes, "results": results}

    def __str__(self) -> str:
        return self.text()


def diff(a: Side, b: Side, units: UnitSystem | str | None = None) -> Difference:
    """What changed from `a` to `b`. Each is a model or, to compare key results too, results or a loaded project."""
    (old, old_results), (new, new_results), shown = _parts(a), _parts(b), shown_units(units)
    figures = []
    if old_results and new_results:
        before, after = key_figures(old_results), key_figures(new_results)
        figures = [FigureChange(label, before.get(label), after.get(label)) for label in before | after]
    return Difference(old, new, changes_between(old, new, shown), figures, shown)


def variant_of(project: Project, name: str | None) -> Project:
    """One variant as a project by itself; with no name, the open one."""
    if name is None or (name and name == project.model.variant):
        return project
    if name not in (variants := project.model.variants):
        known = f"Choose one of {list_names(variants, 20)}." if variants else "The project has none."
        raise InputError(f"There is no variant named '{name}'. {known}")
    return Project(variants[name], project.variant_results.get(name))


def _parts(side: Side) -> tuple[Model, CheckedResults | None]:
    if isinstance(side, Model):
        return side.snapshot(), None
    if isinstance(side, CheckedResults):
        return side.model, side
    if not isinstance(side, Project):
        raise InputError(f"{side!r:.60} cannot be compared. Give a model, results, or a project from `load`.")
    return side.model.snapshot(), side.results if side.results and side.results.is_current(side.model) else None
