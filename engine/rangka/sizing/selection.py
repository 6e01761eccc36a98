"""Auto-select, and what it reports."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from rangka.analysis.preparing import silent
from rangka.analysis.runner import Progress
from rangka.arrays import Array
from rangka.checks.checked import CheckedResults
from rangka.checks.design.designer import PASSING
from rangka.checks.seismic import drift
from rangka.errors import list_names
from rangka.model.model import Model
from rangka.results.rows import Columns
from rangka.sizing.lists import sized_groups, steel_weight
from rangka.sizing.search import Search
from rangka.sizing.trial import Trial
from rangka.tables import Column, Table
from rangka.units import Quantity


@dataclass(frozen=True, eq=False)
class Selection:
    groups: Table  # each group's sections before and after, and its ratio
    changes: dict[str, tuple[str, str]]  # by member: its section before and after
    weight_before: float  # of all steel members
    weight_after: float
    unsatisfied: tuple[str, ...]  # what still fails; empty if all holds
    not_checked: tuple[str, ...]
    analyses: int
    results: CheckedResults  # of the model as it is left, without nonlinear cases


def auto_select(model: Model, progress: Progress | None = None) -> Selection:
    """Give each group that has a `SizeList` the lightest size with which steel design, drift and stability hold.

    The model changes once, at the end, and not at all if this raises. Where no size will do, the nearest is chosen
    and `unsatisfied` says so.
    """
    report = progress or silent
    search = Search(before := model.snapshot(), sized_groups(before), report)
    best, frames = search.run(), list(before.frames.values())
    after, designs = best.model, best.results.design
    columns: Columns = {
        Column("group"): [group.group for group in best.groups],
        Column("before"): [", ".join(dict.fromkeys(frames[k].section for k in group.members)) for group in best.groups],
        Column("after"): [group.sections[place].name for group, place in zip(best.groups, best.choice, strict=True)],
        Column("ratio", Quantity.RATIO): np.array(
            [np.fmax.reduce(designs.by_member[0][g.members]) for g in best.groups]
        ),
    }
    pairs = {frame.name: (frame.section, after.frames[frame.name].section) for frame in frames}
    found, names = designs.outcome(designs.steel), best.results.mesh.member_names
    gaps = dict.fromkeys(found.gaps[found.gaps != ""].tolist())
    selection = Selection(
        Table("auto-select", "Auto-select", columns),
        {name: pair for name, pair in pairs.items() if pair[0] != pair[1]},
        steel_weight(before),
        steel_weight(after),
        tuple(_unsatisfied(best)),
        tuple(f"{list_names(names[found.members[found.gaps == gap]])}: {gap}" for gap in gaps),
        search.analyses,
        best.results,
    )
    report(1.0, "Done")
    model.restore(after)
    return selection


def _unsatisfied(trial: Trial) -> Iterator[str]:
    designs, names = trial.results.design, trial.results.mesh.member_names
    found = designs.outcome(designs.steel)

    def worst(rows: Array) -> str:
        row = rows[np.nan_to_num(found.ratios[rows]).argmax()]
        if not found.ratios[row] > PASSING:
            return str(found.gaps[rows][found.gaps[rows] != ""][0])
        return f"{names[found.members[row]]} has a ratio of {found.ratios[row]:.3f} ({found.limit_states[row]})."

    others = found.ratios > PASSING
    for group, ratio in zip(trial.groups, trial.ratios(trial.choice), strict=True):
        others &= ~(inside := np.isin(found.members, group.members))
        if ratio > PASSING:
            yield f"No listed size was found to do for group '{group.group}'. {worst(np.flatnonzero(inside))}"
    if others.any():
        yield (
            f"Members without a size list fail: {list_names(names[found.members[others]])}. "
            f"{worst(np.flatnonzero(others))}"
        )
    for check in drift.checks(trial.results.building) if trial.results.building else ():
        if check.verdict == "fail":
            yield f"{check.title} fails. {check.summary}"
