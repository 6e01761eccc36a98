"""The verdict on each irregularity, and what the code makes of those that are present."""

import math
from collections.abc import Iterator

import numpy as np

from rangka.checks.check import Check, Verdict
from rangka.checks.seismic.building import Building
from rangka.checks.seismic.charts import check_chart
from rangka.checks.seismic.irregularities import ANSWERS, WAIVED, Finding
from rangka.checks.seismic.tables import seismic_table
from rangka.codes.sni1726 import limits
from rangka.errors import list_names
from rangka.results.rows import from_rows
from rangka.tables import Column, Figure, Phrase, Table, Working
from rangka.units import Quantity

_ABSENT = {
    "H2": "Absent: no floor has a notch deeper than 15% of the plan both ways.",
    "H3": "Absent: no floor is over 50% open, or over 50% stiffer than the next.",
    "H4": "Absent: no wall, bracing or moment column steps out of the plane of the one below.",
    "H5": "Absent: the walls, bracing and moment beams follow two axes at right angles.",
    "V4": "Absent: each wall, bracing and moment column has one of its kind below it.",
}
_WHY_UNDECIDED = {
    "H2": "No floors or closed beams show the plan of {stories}. Draw them, or state it.",
    "H3": "The floors of {stories} are not drawn, or have no section. Draw them, or state it.",
    "V3": "The system has no width in {stories}. State it.",
    "V5a": (
        "A story's strength depends on its detailing, which the model does not have. Enter the strengths, or state it."
    ),
}
_WHY_UNDECIDED["V5b"] = _WHY_UNDECIDED["V5a"]


def checks(building: Building) -> Iterator[Check]:
    rows, zoned = seismic_table(building, "irregularities"), building.basis.edition.zoned
    for kind in limits.IRREGULARITIES:
        if not (zoned and kind in ("H1a", "H1b", "V1b", "V5b")):
            yield _irregularity(building, kind, rows)
    if not zoned and building.irregularities.present:
        yield from _consequences(building)


def _measured(worst: Finding) -> Phrase:
    place = " in ".join(filter(None, (worst.story, worst.direction)))
    if math.isinf(worst.value):
        return Phrase("In {place} an element stops with nothing of its kind below.", place=place)
    text = "The {extreme} {measure} is {value}, in {place}; the limit is {limit}."
    extreme = "least" if worst.below else "greatest"
    return Phrase(
        text, extreme=extreme, measure=worst.measure, value=round(worst.value, 4), place=place, limit=worst.limit
    )


def _status(building: Building, kind: str, work: Working) -> tuple[Verdict, Phrase]:
    found, category = building.irregularities, building.basis.category
    findings, present, stated = found.findings[kind], found.is_present(kind), found.stated(kind) is not None
    beyond = list_names(finding.story for finding in findings if finding.beyond)
    if present is None:
        unknown = list_names(finding.story for finding in findings if finding.present is None)
        text = _WHY_UNDECIDED.get(kind, "No column or wall runs the height of {stories}, so its drift is not known.")
        if kind.startswith("H") and building.model.options.plane != "3d":
            text = "A plane frame does not show the plan."
            if kind in ANSWERS:
                text += " State it."
        if kind in WAIVED and building.divided.any():
            text = (
                "{stories} has several diaphragms, and their totals could hide it in one tower. Check each by itself."
            )
        return "not checked", Phrase(text, stories=unknown)
    if present:
        text = "Present, as the engineer states." if stated and not beyond else "Present in {stories}."
        if kind in WAIVED and found.has_even_drift:
            text += " The code's waiver for even drift would apply, but is not taken."
        if kind not in limits.prohibited(category):
            return "note", Phrase(text, stories=beyond)
        return "fail", Phrase(
            text + " Category {category} does not permit it: change the structure.", stories=beyond, category=category
        )
    if stated:
        return "note" if beyond else "pass", Phrase(
            "Absent, as the engineer states." + (" The model shows it in {stories}." if beyond else ""), stories=beyond
        )
    if not beyond:
        return "pass", Phrase(
            _ABSENT.get(kind, "Absent.") if findings else "Absent: there are no two stories to compare."
        )
    if found.waiver == "few stories":
        return "pass", Phrase("It does not apply to a building of so few stories.")
    work.given("Step", found.drift_step, "The most that a story's drift ratio is of the one above, but for the top two")
    return "pass", Phrase("It does not apply, as no story's drift ratio is over 130% of the one above.")


def _mass_table(building: Building) -> Table:
    found = {finding.story: (finding.value, finding.present) for finding in building.irregularities.findings["V2"]}
    columns = [
        Column("story"),
        Column("weight", Quantity.FORCE),
        Column("ratio", Quantity.RATIO, "Over lighter neighbour"),
        Column("present"),
    ]
    weights = building.irregularities.story_weights
    rows = [
        (story, weight, *found.get(story, (math.nan, False)))
        for story, weight in zip(building.stories, weights, strict=True)
    ]
    return Table("story-weights", "Story weights", from_rows(columns, rows[::-1]))


def _irregularity(building: Building, kind: str, rows: Table) -> Check:
    findings, name, work = building.irregularities.findings[kind], limits.IRREGULARITIES[kind], Working()
    worst = max((f for f in findings if not math.isnan(f.value)), key=lambda finding: finding.severity, default=None)
    verdict, summary = _status(building, kind, work)
    if worst and (worst.value or worst.beyond):
        summary = Phrase("{status} {measured}", status=summary, measured=_measured(worst))
    if kind == "V2" and building.quake.story_mass == "all-below":
        summary = Phrase("{found} Each floor counts with all the columns and walls under it.", found=summary)
    beyond = [finding for finding in findings if finding.beyond]
    table = rows.where(type=f"{kind} {name}")
    if kind == "V1a":
        table = seismic_table(building, "story-stiffness")
    elif kind == "V2":
        table = _mass_table(building)
    elif kind != "V5a" or not worst:  # only the stories that are past the limit
        table = table.take(np.flatnonzero(np.isin(table["story"], [finding.story for finding in beyond])))
    plot = {"H1a": "torsion", "V1a": "stiffness"}.get(kind)
    counts = (
        worst
        and math.isfinite(worst.value)
        and worst.limit
        and worst.value
        and verdict in ("pass", "fail")
        and worst.present == worst.beyond
    )
    high, low = (worst.limit, worst.value)[:: 1 if worst.below else -1] if worst else (0.0, 0.0)
    return building.check(
        f"irregularity-{kind.lower()}",
        "irregularities",
        f"{kind} {name}" + (" irregularity" if kind in ("H1a", "H1b", "V2") else ""),
        "horizontal" if kind.startswith("H") else "vertical",
        verdict,
        summary,
        steps=tuple(work.steps),
        demand=Figure(high) if counts else None,
        capacity=Figure(low) if counts else None,
        stories=tuple(dict.fromkeys(finding.story for finding in ([worst] if worst and worst.value else []) + beyond)),
        objects=tuple(dict.fromkeys(record for finding in beyond for record in finding.objects)),
        table=table if len(table) else None,
        charts=(check_chart(building, plot),) if plot and worst else (),
        stated=building.irregularities.stated(kind) is not None,
        question=ANSWERS.get(kind, ""),
    )


def _consequences(building: Building) -> Iterator[Check]:
    """What the engineer must still do. Those that change the analysis are already in it."""
    found, category = building.irregularities, building.basis.category
    if category >= "D" and (kinds := [kind for kind in found.present if kind in limits.COLLECTORS_RAISED]):
        text = (
            "With irregularity {kinds}, design collectors and the diaphragms' connections to them and to "
            "vertical elements "
            "for 25% more force, unless they are designed with overstrength. Rangka does not design them."
        )
        yield building.check(
            "collectors",
            "irregularities",
            "Collectors",
            "collectors",
            "not checked",
            Phrase(text, kinds=list_names(kinds)),
        )
    if kinds := [kind for kind in found.present if kind in ("H4", "V4")]:
        carried = [record for kind in kinds for finding in found.findings[kind] for record in finding.objects]
        text = (
            "With irregularity {kinds}, design what carries the discontinued elements for the overstrength "
            "combinations."
        )
        yield building.check(
            "discontinuities",
            "irregularities",
            "Supports of discontinued elements",
            "supports",
            "not checked",
            Phrase(text, kinds=list_names(kinds)),
            objects=tuple(dict.fromkeys(carried)),
        )
    if (
        "V5b" in found.present
        and category in ("B", "C")
        and (len(building.stories) > 2 or limits.exceeds(building.height, 9))
    ):
        text = "An extreme weak story is limited to two stories or 9 m, unless it can resist Ω0 times the design force."
        yield building.check(
            "weak-story-height",
            "irregularities",
            "Height with an extreme weak story",
            "prohibited",
            "fail",
            Phrase(text),
        )
