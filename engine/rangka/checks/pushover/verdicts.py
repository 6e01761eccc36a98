"""All the checks of the pushovers and nonlinear histories of one analysis."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from rangka.checks.check import Check, Verdict
from rangka.checks.pushover import coverage, displacement_design
from rangka.checks.pushover.charts import pushover_chart
from rangka.checks.pushover.points import COLLAPSED, NAMES, STOPPED, TOO_SHORT, Point
from rangka.checks.pushover.pushover import Pushover
from rangka.checks.pushover.readings import hinge_level, hinge_levels
from rangka.checks.pushover.tables import companion, history_peak
from rangka.codes import atc40, fema440
from rangka.codes.fema356.target import LEVELS, TITLE
from rangka.errors import list_names
from rangka.model.geometry import Frame
from rangka.results.nonlinear import GRAVITY_LOST, MECHANISM, RECORD_ENDED, NonlinearRun
from rangka.tables import Figure, Phrase
from rangka.units import Quantity as Q

if TYPE_CHECKING:
    from rangka.checks.checked import CheckedResults

_METHODS = {
    "atc-40": ("capacity spectrum", atc40.TITLE, "8.2.2.1"),
    "fema-440": ("equivalent linearisation", fema440.TITLE, "6.4"),
    "fema-356": ("target displacement by FEMA 356", TITLE, "3.3.3.3.2"),
    "asce-41": ("target displacement by ASCE 41", fema440.TITLE, "5.2, 5.3"),
}
_SHORTFALLS = {
    COLLAPSED: "The building collapses first, at {end}. Strengthen it, or make it more ductile.",
    TOO_SHORT: "The push stops short, at {end}. Raise the case's target displacement.",
    STOPPED: "The run stopped unfinished, at {end}.",
}
_AS_HINGES = {"IO": 0, "DC": 1, "LS": 1, "SS": 2, "beyond SS": 3, "": 0}  # ATC-40's drift levels, among LEVELS
_ONE_MODE = 0.6  # of the mass


def pushover_checks(results: "CheckedResults") -> Iterator[Check]:
    yield from coverage.checks(results)
    for push in results.pushovers.values():
        if push.run.axis < 2:
            yield _level(results, push)
        if push.has_curve:
            yield _fit(results, push)
        if not push.obstacle:
            yield from (_method(push, point) for point in push.points.values())
    yield from (_history(results, run) for name, run in results.nonlinear.items() if name not in results.pushovers)
    yield from displacement_design.checks(results.objective)


def _length(value: float) -> Figure:
    return Figure(float(value), Q.DISPLACEMENT)


def _pair(displacement: float, shear: float) -> Phrase:
    return Phrase("{shear} at {displacement}", shear=Figure(float(shear), Q.FORCE), displacement=_length(displacement))


def _fit(results: "CheckedResults", push: Pushover) -> Check:
    curve, run = push.curve, push.run
    peak = _pair(curve.displacements[curve.peak], curve.forces[curve.peak])
    summary = Phrase("Nothing yields up to {peak}, so there is no bilinear fit. Push further.", peak=peak)
    if push.figures:
        text = "The first hinge yields in {member}, under {first}. " if push.first_yield else ""
        text += "The peak is {peak}."
        if not curve.ultimate and push.shortfall != COLLAPSED:
            text += " The push ends before 20% of it is lost, so the ductility and R are at least those shown."
        member = list_names(results.mesh.member_names[run.places.members[run.event_hinges[:1]]].tolist())
        summary = Phrase(text, member=member, first=_pair(*push.first_yield or (0, 0)), peak=peak)
    steps = push.figures.steps if push.figures else tuple(push.givens().steps)
    heading = f"bilinear-{push.name}", "pushover", f"{push.name}: bilinear fit", TITLE, "3.3.3.2.4"
    charts = () if run.axis < 2 else (pushover_chart(results, push.name),)
    return Check(*heading, "note", summary, steps, case=push.name, charts=charts)


def _method(push: Pushover, point: Point) -> Check:
    title, standard, clause = _METHODS[point.method]
    if point.found:
        text = "The point is {point}."
        if point.at_jump:
            text += " The demand jumps across the capacity here, so the two are not equal."
        if point.others:
            text += " It is the first intersection; the curves meet again as far out as {other}."
    elif math.isnan(point.displacement):
        text = (
            "The capacity never meets the demand; the working is that of its last point. " + _SHORTFALLS[point.outcome]
        )
    else:
        text = "The target of {target} lies beyond the curve. " + _SHORTFALLS[point.outcome]
    summary = Phrase(
        text,
        point=_pair(point.displacement, point.shear),
        other=_length(max(point.others, default=0)),
        target=_length(point.displacement),
        end=_length(push.curve.end),
    )
    heading = f"{point.method}-{push.name}", "pushover", f"{push.name}: {title}", standard, clause
    return Check(*heading, "note", summary, point.steps, case=push.name)


def _beyond(results: "CheckedResults", run: NonlinearRun, displacement: float) -> tuple[Frame, ...]:
    """The members with a hinge past the level wanted."""
    objective = results.objective
    members = run.places.members[hinge_levels(run, displacement) > LEVELS.index(objective.settings.level)]
    return tuple(objective.model.frames[name] for name in results.mesh.member_names[np.unique(members)].tolist())


def _judge(results: "CheckedResults", push: Pushover) -> tuple[Verdict, str, tuple[Frame, ...]]:
    """The verdict, the words for it, and the members at fault."""
    point, wanted = push.governing, LEVELS.index(results.objective.settings.level)
    reach = point.displacement if point else push.curve.end
    members = _beyond(results, push.run, reach)
    drifts = push.drift_level(reach)[1]
    failed = bool(members) or _AS_HINGES[drifts] > wanted
    if not point:
        text = "By {method} the demand is not met. " + _SHORTFALLS[push.shortfall]
        if failed and push.shortfall != COLLAPSED:
            text += " By then the level is already missed."
        return "fail" if failed or push.shortfall == COLLAPSED else "not checked", text, members
    text = "By {method} the point is {point}. There the hinges are at level {level}"
    text += ", and the drift of {drift} at level {drift_level}." if drifts else "."
    if push.curve.ultimate and point.displacement > push.curve.ultimate:
        text += " Over 20% of the peak strength is lost by then, which these methods treat poorly: run a history."
    if push.modal and push.modal.mass_share < _ONE_MODE:
        text += " The main mode moves only {share}% of the mass, so a pushover may miss the higher modes' damage."
    if failed:
        return "fail", text + (" Strengthen {members}." if members else " Stiffen the building."), members
    if not point.level or results.objective.model.walls:
        return "not checked", text + " What stays elastic is not judged, so the level is not shown to be met.", ()
    return "pass", text + (" This holds for the members that have hinges." if coverage.unhinged(results) else ""), ()


def _level(results: "CheckedResults", push: Pushover) -> Check:
    objective, name = results.objective, push.name
    heading = f"performance-{name}", "pushover", f"{name}: performance level", TITLE, "3.4.3"
    plots = ["capacity"] if push.has_curve else []
    if not push.obstacle:
        plots += ["adrs"]
    charts = tuple(pushover_chart(results, name, plot) for plot in plots)
    if push.obstacle:
        verdict: Verdict = "fail" if not push.has_curve and push.shortfall == COLLAPSED else "not checked"
        return Check(*heading, verdict, Phrase("{reason}", reason=push.obstacle), case=name, charts=charts)
    verdict, text, members = _judge(results, push)
    point = push.governing or next(point for point in push.judged if not point.found)
    summary = Phrase(
        "Level {wanted} is wanted under {demand}. " + text,
        wanted=objective.settings.level,
        demand=objective.demand_name,
        method=NAMES[point.method],
        point=_pair(point.displacement, point.shear),
        level=point.level or "unknown, as there are none",
        drift=Figure(float(np.round(point.drift, 4))),
        drift_level=point.drift_level,
        end=_length(push.curve.end),
        share=round(100 * push.modal.mass_share) if push.modal else 0,
        members=list_names(member.name for member in members),
    )
    table = results.table("performance-points", name)
    return Check(*heading, verdict, summary, case=name, objects=members, table=table, charts=charts)


def _history(results: "CheckedResults", run: NonlinearRun) -> Check:
    name, push = run.case.name, companion(results, run)
    displacement, point = abs(history_peak(run)[1]), push.governing if push else None
    text = "The control point reaches {displacement}, and the base shear {shear}."
    if hinge_level(run):
        text += " The hinges reach level {level}."
    if point:
        text += " That displacement is {ratio} times the point of {push}. One record is a comparison, not a verdict."
    if run.ending != RECORD_ENDED:
        text += " The run ends early: {reason}"
    summary = Phrase(
        text,
        displacement=_length(displacement),
        shear=Figure(float(abs(run.trace[:, 2]).max()), Q.FORCE),
        level=hinge_level(run),
        ratio=round(displacement / point.displacement, 2) if point else 0,
        push=push.name if push else "",
        reason=run.reason,
    )
    charts = tuple(pushover_chart(results, name, plot) for plot in ("displacement", "capacity"))
    heading = f"nonlinear-history-{name}", "pushover", f"{name}: nonlinear history", TITLE, "3.3.4"
    verdict: Verdict = "fail" if run.ending in (MECHANISM, GRAVITY_LOST) else "note"
    return Check(*heading, verdict, summary, case=name, table=results.table("nonlinear-peaks", name), charts=charts)
