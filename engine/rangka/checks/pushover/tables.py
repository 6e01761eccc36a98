"""The tables of pushovers and nonlinear histories."""

import math
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from rangka.arrays import Array
from rangka.checks.pushover.displacement_design import designs
from rangka.checks.pushover.pushover import Pushover
from rangka.checks.pushover.readings import between_steps, hinge_level, hinge_states, hinge_stories
from rangka.results.catalogue import TableKind
from rangka.results.nonlinear import HINGE_POINTS, HINGE_STATES, NonlinearRun
from rangka.results.rows import Columns, from_rows
from rangka.tables import Column
from rangka.units import Quantity as Q

if TYPE_CHECKING:
    from rangka.checks.checked import CheckedResults

Rows = Iterator[tuple[Any, ...]]
_CURVE = [Column("displacement", Q.DISPLACEMENT), Column("base_shear", Q.FORCE)]
_PLACE = [Column("hinge"), Column("member"), Column("story"), Column("station", Q.LENGTH), Column("kind")]


def _capacity(results: "CheckedResults", name: str) -> Rows:
    if name in results.pushovers:
        run = results.nonlinear[name]
        for step, states in enumerate(run.hinge_states):
            counts = np.bincount(states, minlength=len(HINGE_STATES)).tolist()
            yield step, run.displacements[step], run.shears[step], *counts


def _points(results: "CheckedResults", name: str) -> Rows:
    if (push := results.pushovers.get(name)) and push.run.axis < 2:
        for p in push.points.values():
            level = p.level or ("no hinges" if p.found else p.outcome)
            yield p.method, p.displacement, p.shear, level, p.sa, p.sd, p.period, p.damping, p.drift, p.drift_level


def _figures(results: "CheckedResults", name: str) -> Rows:
    if (push := results.pushovers.get(name)) and (figures := push.figures):
        curve, fit = push.curve, figures.fit
        peak = curve.displacements[curve.peak], curve.forces[curve.peak]
        yield (
            *(push.first_yield or (math.nan, math.nan)),
            fit.yield_displacement,
            fit.yield_shear,
            *peak,
            fit.end_displacement,
            curve.stiffness,
            fit.stiffness,
            figures.period,
            figures.ductility,
            figures.overstrength,
            figures.reduction,
        )


def _places(run: NonlinearRun) -> list[tuple[Any, ...]]:
    places, members = run.places, run.results.mesh.member_names[run.places.members]
    columns = np.arange(len(members)), members, hinge_stories(run), places.stations, places.kinds
    return list(zip(*(column.tolist() for column in columns), strict=True))


def _events(results: "CheckedResults", name: str) -> Rows:
    run = results.nonlinear[name]
    places = _places(run)
    events = zip(run.event_hinges.tolist(), run.event_points.tolist(), run.event_curve.tolist(), strict=True)
    for order, (hinge, point, (time, displacement, shear)) in enumerate(events, 1):
        yield order, *places[hinge], HINGE_POINTS[point], displacement, shear, time


def _reading(push: Pushover | None) -> tuple[str, float]:
    """Where a run's hinges are reported."""
    point = push.governing if push else None
    return (point.method, point.displacement) if point else ("last step", math.inf)


def _hinges(results: "CheckedResults", name: str) -> Rows:
    run, (where, displacement) = results.nonlinear[name], _reading(results.pushovers.get(name))
    plastic, states = between_steps(run, run.plastic, displacement).tolist(), hinge_states(run, displacement).tolist()
    for place, (first, second, axial), state in zip(_places(run), plastic, states, strict=True):
        deformations = (first, math.nan) if place[-1].endswith("moment") else (math.nan, first)
        if place[-1] == "interacting":
            deformations = math.hypot(first, second), axial
        yield where, *place, *deformations, HINGE_STATES[state]


def drift_profiles(results: "CheckedResults", name: str) -> dict[str, Array]:
    """(level) ratios along a run's axis: at each point that was found and at the last step, or a history's peaks."""
    run, push = results.nonlinear[name], results.pushovers.get(name)
    if run.axis > 1:
        return {}
    if not push:
        return {"peak": run.peak_drifts[:, run.axis]}
    found = {method: push.drifts(point.displacement) for method, point in push.points.items() if point.found}
    return found | {"last step": push.drifts(math.inf)}


def _drifts(results: "CheckedResults", name: str) -> Rows:
    for where, ratios in drift_profiles(results, name).items():
        for level in np.flatnonzero(np.isfinite(ratios))[::-1]:
            yield where, results.mesh.level_names[level], "XY"[results.nonlinear[name].axis], ratios[level]


def history_peak(run: NonlinearRun) -> tuple[float, float, float]:
    """The time, the displacement and the base shear where the control point is furthest out."""
    time, displacement, shear = run.trace[abs(run.trace[:, 1]).argmax()].tolist()
    return time, displacement, shear


def companion(results: "CheckedResults", run: NonlinearRun) -> Pushover | None:
    """The first pushover with a history's axis and control point, in the sense of its peak if there is one."""
    control, sense = (run.case.control_story, run.case.control_joint), history_peak(run)[1]
    alike = [
        push
        for push in results.pushovers.values()
        if push.has_curve
        and push.run.axis == run.axis
        and (push.case.control_story, push.case.control_joint) == control
    ]
    return min(alike, key=lambda push: push.case.sense * sense < 0, default=None)


def _peaks(results: "CheckedResults", name: str) -> Rows:
    if name not in results.pushovers:
        run = results.nonlinear[name]
        (time, displacement, _), push = history_peak(run), companion(results, run)
        pushed = push.curve.force(abs(displacement)) if push and abs(displacement) <= push.curve.end else math.nan
        yield (
            "XYZ"[run.axis],
            abs(displacement),
            abs(run.trace[:, 2]).max(),
            time,
            run.trace[-1, 1],
            np.fmax.reduce(run.peak_drifts, axis=None),
            hinge_level(run),
            push.name if push else "",
            pushed,
        )


def _endings(results: "CheckedResults", name: str) -> Rows:
    run = results.nonlinear[name]
    yield run.ending, *run.trace[-1, 1:], int((run.hinge_states[-1] > 0).sum()), len(run.places.members), run.reason


def _by_run(
    title: str, columns: list[Column], rows: Callable[["CheckedResults", str], Iterable[tuple[Any, ...]]]
) -> TableKind:
    def build(results: "CheckedResults", cases: list[str]) -> Columns:
        # With no choice made, `cases` holds every linear case and none of these.
        named = [name for name in cases if name in results.nonlinear]
        chosen = named or (results.nonlinear if cases == results.cases else ())
        return from_rows([Column("case"), *columns], ((name, *row) for name in chosen for row in rows(results, name)))

    return TableKind(title, build, nonlinear=True)


def _displacement_design(results: "CheckedResults", cases: list[str]) -> Columns:
    columns = [Column("direction"), Column("displacement", Q.DISPLACEMENT), Column("mass", Q.MASS)]
    columns += [Column("height", Q.LENGTH), Column("ductility", Q.RATIO), Column("damping", Q.RATIO)]
    columns += [Column("period", Q.TIME), Column("base_shear", Q.FORCE), Column("force_based_shear", Q.FORCE)]
    found = designs(results.objective)
    return from_rows(
        columns, ((d.direction, *d.substitute[1:], d.period, d.shear, d.force_based) for d in found if d.substitute)
    )


def _corner(name: str) -> list[Column]:
    return [Column(f"{name}_displacement", Q.DISPLACEMENT), Column(f"{name}_shear", Q.FORCE)]


_COUNTS = [Column(state.lower().replace("-", "_").replace(" ", "_"), symbol=state) for state in HINGE_STATES]
_POINTS = [
    Column("method"),
    *_CURVE,
    Column("level"),
    Column("sa", Q.ACCELERATION),
    Column("sd", Q.DISPLACEMENT),
    Column("period", Q.TIME),
    Column("damping", Q.RATIO),
    Column("drift", Q.RATIO),
    Column("drift_level"),
]
_FIGURES = [
    *_corner("first_yield"),
    *_corner("yield"),
    *_corner("peak"),
    Column("ultimate_displacement", Q.DISPLACEMENT),
    Column("initial_stiffness", Q.LINE_LOAD),
    Column("effective_stiffness", Q.LINE_LOAD),
    Column("effective_period", Q.TIME),
    *(Column(name, Q.RATIO) for name in ("ductility", "overstrength", "r")),
]
_PEAKS = [
    Column("direction"),
    *_CURVE,
    Column("time", Q.TIME),
    Column("final_displacement", Q.DISPLACEMENT),
    Column("drift", Q.RATIO),
    Column("level"),
    Column("pushover"),
    Column("pushover_shear", Q.FORCE),
]
_PLASTIC = [Column("plastic_rotation", Q.ROTATION), Column("plastic_movement", Q.DISPLACEMENT)]
PUSHOVER_TABLES = {
    "capacity-curve": _by_run("Capacity curve and hinge counts", [Column("step"), *_CURVE, *_COUNTS], _capacity),
    "performance-points": _by_run("Performance points", _POINTS, _points),
    "capacity-figures": _by_run("Yield, peak and ductility", _FIGURES, _figures),
    "hinge-events": _by_run(
        "Order of yielding", [Column("order"), *_PLACE, Column("point"), *_CURVE, Column("time", Q.TIME)], _events
    ),
    "hinge-states": _by_run("Hinge states", [Column("at"), *_PLACE, *_PLASTIC, Column("state")], _hinges),
    "nonlinear-drifts": _by_run(
        "Nonlinear story drifts", [*map(Column, ("at", "story", "direction")), Column("drift_ratio", Q.RATIO)], _drifts
    ),
    "nonlinear-peaks": _by_run("Peaks of nonlinear histories", _PEAKS, _peaks),
    "nonlinear-endings": _by_run(
        "How each nonlinear run ended",
        [Column("ending"), *_CURVE, *map(Column, ("yielded", "hinges", "reason"))],
        _endings,
    ),
    "displacement-design": TableKind("Displacement-based design", _displacement_design),
}
