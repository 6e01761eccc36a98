"""Any response against time, and the table of each history's peaks."""

from collections.abc import Callable, Iterable

import numpy as np

from rangka.arrays import Array
from rangka.errors import InputError
from rangka.model.geometry import FORCES, FREEDOMS, Story
from rangka.model.histories import HistoryCase
from rangka.results.histories import component_axes, shaking
from rangka.results.results import Results
from rangka.results.rows import Columns, from_rows
from rangka.results.states import States
from rangka.results.stories import drift_lines
from rangka.results.story_cuts import story_cuts
from rangka.tables import Chart, Column, Series
from rangka.units import Quantity as Q

_ACTIONS = ("fx", "fy", "fz", "mx", "my", "mz")
# The title, what the plot is of, and its components.
TIME_PLOTS = {
    "ground": ("Ground acceleration", "", ("x", "y", "z")),
    "base-reaction": ("Base reaction", "", _ACTIONS),
    "story-displacement": ("Story displacement", "story", ("x", "y")),
    "story-drift": ("Story drift ratio", "story", ("x", "y")),
    "story-shear": ("Story shear", "story", ("x", "y")),
    "joint-displacement": ("Joint displacement", "joint", FREEDOMS),
    "joint-reaction": ("Joint reaction", "joint", _ACTIONS),
    "member-force": ("Member force", "member", FORCES),
}


def _of_story(results: Results, plot: str, story: str, axis: int) -> Callable[[States], Array]:
    """A displacement is the mean by mass; a drift has a value for each column or wall."""
    mesh, level = results.mesh, results.model.level_number(results.model.get(Story, story).name)
    if plot == "story-shear":
        return lambda states: story_cuts(states)[:, level - 1, :, axis].sum(axis=1)
    if plot == "story-displacement":
        nodes = np.flatnonzero(mesh.on_level & (mesh.node_level == level))
        if not len(nodes):
            raise InputError(f"Story {story} has no joints at its level. Choose another.")
        weights = mesh.gathered_mass[nodes] + 1e-12
        return lambda states: states.displacements[:, nodes, axis] @ weights / weights.sum()
    lines = drift_lines(mesh)
    top, bottom = lines[mesh.node_level[lines[:, 0]] == level].T
    if not len(top):
        raise InputError(f"No column or wall runs the height of story {story}, so it has no drift. Choose another.")
    height = mesh.levels[level] - mesh.levels[level - 1]
    return lambda states: (states.displacements[:, top, axis] - states.displacements[:, bottom, axis]) / height


def _values(results: Results, case: str, plot: str, index: int, name: str, station: float) -> tuple[Array, Q]:
    action = Q.FORCE if index < 3 else Q.MOMENT
    match plot:
        case "ground":
            record = results.model.get(HistoryCase, case)
            scaled = shaking(results.model, record).components * results.history_factors(case)
            return (scaled @ component_axes(record))[:, index], Q.ACCELERATION
        case "base-reaction":
            return results.base_reaction(case, "time")[:, index], action
        case "joint-displacement":
            return results.displacement(name, case, "time")[:, index], Q.DISPLACEMENT if index < 3 else Q.ROTATION
        case "joint-reaction":
            return results.reaction(name, case, "time")[:, index], action
        case "member-force":
            return results.member_forces(name, case, [station], "time")[:, 0, index], action
    values = results.response(_of_story(results, plot, name, index)).value(case, "time")
    if plot == "story-drift":  # along the column or wall that drifts most
        return values[:, abs(values).max(axis=0).argmax()], Q.NONE
    return values, Q.FORCE if plot == "story-shear" else Q.DISPLACEMENT


def time_chart(
    results: Results, cases: Iterable[str] | str, plot: str, component: str, name: str = "", station: float = 0.0
) -> Chart:
    """One of TIME_PLOTS in some history cases. `name` is the story, joint or member; `station` is from its end I."""
    if plot not in TIME_PLOTS:
        raise InputError(f"There is no time plot named '{plot}'. Choose one of {', '.join(TIME_PLOTS)}.")
    title, _, components = TIME_PLOTS[plot]
    if component.lower() not in components:
        raise InputError(f"'{component}' is not a component of {plot}. Choose one of {', '.join(components)}.")
    series, quantity = [], Q.NONE
    for case in [cases] if isinstance(cases, str) else cases:
        times = results.times(case)
        values, quantity = _values(results, case, plot, components.index(component.lower()), name, station)
        series.append(Series(case, times, values, markers=False))
    return Chart(
        f"{title} {component.upper()}" + (f", {name}" if name else ""),
        "Time",
        Q.TIME,
        f"{title.split(maxsplit=1)[1].capitalize()} {component.upper()}",
        quantity,
        tuple(series),
    )


def history_peaks(results: Results, cases: list[str]) -> Columns:
    columns = [Column("case"), Column("direction"), Column("ground", Q.ACCELERATION, "Peak ground acceleration")]
    columns += [
        Column("base_shear", Q.FORCE),
        Column("time", Q.TIME, "At time"),
        Column("roof_displacement", Q.DISPLACEMENT),
    ]
    mesh, rows = results.mesh, []
    built = [
        name for name in results.model.stories if (mesh.on_level & (mesh.level_names[mesh.node_level] == name)).any()
    ]
    for case in (case for case in cases if case in results.model.all(HistoryCase)):
        for axis in np.flatnonzero(mesh.active[:2]).tolist():
            ground, shear = (
                abs(_values(results, case, plot, axis, "", 0.0)[0]) for plot in ("ground", "base-reaction")
            )
            roof = abs(_values(results, case, "story-displacement", axis, built[-1], 0.0)[0]).max() if built else np.nan
            rows.append((case, "XY"[axis], ground.max(), shear.max(), results.times(case)[shear.argmax()], roof))
    return from_rows(columns, rows)
