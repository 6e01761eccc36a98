"""The checks of what the nonlinear runs cover: how they ended, what stays elastic, and story mechanisms."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from rangka.checks.check import Check, Verdict
from rangka.checks.pushover.charts import drift_chart
from rangka.checks.pushover.mechanism import story_mechanisms
from rangka.checks.pushover.points import COLLAPSED
from rangka.codes.fema356.target import TITLE
from rangka.errors import count_of, list_names
from rangka.model.geometry import Frame
from rangka.results.nonlinear import UNFINISHED
from rangka.results.rows import from_rows
from rangka.tables import Column, Phrase, Table
from rangka.units import Quantity as Q

if TYPE_CHECKING:
    from rangka.checks.checked import CheckedResults


def unhinged(results: "CheckedResults") -> list[Frame]:
    """The members that cannot yield, leaving out beams pinned at both ends, which sway does not bend."""
    solution, frames = results.solution.nonlinear, list(results.objective.model.frames.values())
    hinged = set(solution.places.members.tolist()) if solution else set()
    return [
        frame
        for number, frame in enumerate(frames)
        if number not in hinged and not (frame.kind == "beam" and "m3" in frame.releases_i and "m3" in frame.releases_j)
    ]


def checks(results: "CheckedResults") -> Iterator[Check]:
    model = results.objective.model
    for case in model.nonlinear_cases():
        run = results.nonlinear.get(case.name)
        if not run or run.ending == UNFINISHED:
            reason = run.reason if run else results.failures.get(case.name, "Run the analysis again.")
            heading = f"ending-{case.name}", "pushover", f"{case.name}: the run did not finish", TITLE, "3.3.3.2"
            yield Check(*heading, "not checked", Phrase("{reason}", reason=reason), case=case.name)
    if not results.nonlinear:
        return
    summary = Phrase("Each run starts from its gravity load. Its last step is listed, with the hinges yielded by then.")
    heading = "nonlinear-endings", "pushover", "How each run ended", TITLE, "3.3.3.2"
    yield Check(*heading, "note", summary, table=results.table("nonlinear-endings"))
    if model.walls:
        text = "Walls stay elastic: they neither crack further nor yield, so the strength is overstated and their own "
        text += "damage is not seen. Check their forces, or model them as columns with hinges."
        heading = "elastic-walls", "pushover", "Yielding of walls", TITLE, "6.8"
        yield Check(*heading, "not checked", Phrase(text), objects=tuple(model.walls.values()))
    if frames := unhinged(results):
        summary = Phrase(
            "With no hinges, {count} cannot yield, whatever the force: {names}. Assign hinges, or check the forces.",
            count=count_of(len(frames), "member"),
            names=list_names(frame.name for frame in frames),
        )
        heading = "elastic-members", "pushover", "Members with no hinges", TITLE, "3.3.3.2.2"
        yield Check(*heading, "not checked", summary, objects=tuple(frames))
    if len(results.objective.floors) > 2 and any(push.run.axis < 2 for push in results.pushovers.values()):
        yield _mechanisms(results, [frame for frame in frames if frame.kind == "column"])


def _mechanisms(results: "CheckedResults", elastic_columns: list[Frame]) -> Check:
    rows, early, unsure = [], [], False
    for name, push in results.pushovers.items():
        point = push.governing
        unsure |= push.run.axis < 2 and not point and push.shortfall != COLLAPSED
        for story, displacement in story_mechanisms(results.objective, push.run):
            rows.append((name, story, displacement, point.displacement if point else np.nan))
            # A demand beyond the curve is beyond the mechanism too.
            if displacement <= point.displacement if point else not push.obstacle:
                early.append((name, story))
    verdict: Verdict = "note"
    if early:
        verdict, text = "fail", "Every column of {stories} hinges at both ends before the demand is met. "
        text += "Make those columns stronger than the beams."
    elif rows:
        text = (
            "Every column of {stories} hinges at both ends, but only beyond the performance point, where that is known."
        )
    elif elastic_columns:
        verdict, text = "not checked", "Some columns have no hinges, so a story mechanism could go unseen. Assign them."
    else:
        verdict = "note" if unsure else "pass"
        text = "In no story do all the columns hinge at both ends, as far as the pushes go."
    columns = [Column("case"), Column("story"), Column("forms_at", Q.DISPLACEMENT), Column("demand", Q.DISPLACEMENT)]
    stories = tuple(dict.fromkeys(row[1] for row in early or rows))
    met = {name: push.drifts(push.governing.displacement) for name, push in results.pushovers.items() if push.governing}
    return Check(
        "story-mechanism",
        "pushover",
        "Story mechanism",
        TITLE,
        "3.3.3.2",
        verdict,
        Phrase(text, stories=list_names(stories)),
        case=early[0][0] if early else "",
        stories=stories,
        table=Table("story-mechanisms", "Story mechanisms", from_rows(columns, rows)) if rows else None,
        charts=(drift_chart(results, "Story drift at the performance points", met),) if met else (),
    )
