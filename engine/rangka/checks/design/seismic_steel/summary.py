"""The few checks that stand for all: a summary by rule, and the sheets of the members that govern."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from rangka.arrays import Array
from rangka.checks.check import Check, Verdict
from rangka.checks.design.designer import verdicts_of, worst_rows
from rangka.checks.design.seismic_steel.details import link_details
from rangka.checks.design.seismic_steel.rules import CHAPTER
from rangka.checks.design.seismic_steel.systems import System
from rangka.errors import list_names
from rangka.tables import Column, Figure, Phrase, Table
from rangka.units import Quantity

if TYPE_CHECKING:
    from rangka.checks.design.seismic_steel.designer import SeismicSteel

_BRACING = {"eccentric": "eccentric", "special": "special concentric", "ordinary": "ordinary concentric"}


def _described(system: System) -> str:
    parts = [f"{system.frames} moment frames"] if system.frames else []
    parts += [f"{_BRACING[system.bracing]} bracing"] if system.bracing else []
    return " with ".join(parts) or "none"


def summary_checks(design: "SeismicSteel") -> Iterator[Check]:
    rows, scope = design.rows, design.scope
    if not len(rows.members):
        return
    governing = worst_rows(np.unique(rows.limit_states, return_inverse=True)[1], rows.ratios)
    governing = governing[rows.clauses[governing].argsort(kind="stable")]
    yield _summary(design, governing)
    for row in governing[~np.isnan(rows.ratios[governing])]:
        member, title = int(rows.members[row]), rows.limit_states[row]
        sheets = [check for one in design.requirements if one.title == title for check in one.sheet(member)]
        yield max(sheets, key=lambda check: check.ratio or 0.0)
    if design.yielded_links and scope.combinations:
        yield from link_details(design.yielded_links, int(np.nan_to_num(design.links.rotations).argmax()))


def _summary(design: "SeismicSteel", governing: Array) -> Check:
    rows, found, scope = design.rows, design.outcome, design.scope
    names, titles = scope.mesh.member_names, rows.limit_states[governing]
    verdicts = verdicts_of(found)
    failing, unchecked = (found.members[verdicts == word] for word in ("fail", "not checked"))
    verdict: Verdict = "fail" if len(failing) else "not checked" if len(unchecked) or scope.obstacle else "pass"
    columns: dict[Column, Any] = {
        Column("rule"): titles,
        Column("clause"): rows.clauses[governing],
        Column("governing"): names[rows.members[governing]],
        Column("section"): [scope.sections[member].name for member in rows.members[governing]],
        Column("members"): [len(np.unique(rows.members[rows.limit_states == title])) for title in titles],
        Column("ratio", Quantity.RATIO): rows.ratios[governing],
    }
    x, y = map(_described, design.systems)
    systems = x if x == y else f"in X, {x}; in Y, {y}"
    parts = [f"The rules cover {len(found.members)} members: {systems}."] if systems != "none" else []
    if scope.settings.steel_code == "sni1729-2002":
        parts.append("They stand in for chapter 15 of SNI 03-1729-2002.")
    if len(failing):
        parts.append(f"They are not met by {list_names(names[failing])}.")
    if len(unchecked):
        parts.append(f"Not checked: {list_names(names[unchecked])}. {rows.gaps[rows.gaps != ''][0]}")
    parts += [scope.obstacle, ("Connections and panel zones are not designed." if systems != "none" else "")]
    worst = float(np.fmax.reduce(found.ratios))
    return Check(
        "seismic-steel",
        CHAPTER,
        "All members under the seismic rules",
        design.edition.title,
        "D to F",
        verdict,
        Phrase("{text}", text=" ".join(filter(None, parts))),
        demand=None if np.isnan(worst) else Figure(worst),
        capacity=None if np.isnan(worst) else Figure(1.0),
        objects=tuple(scope.frames[member] for member in (failing if len(failing) else unchecked).tolist()),
        table=Table("seismic-steel-rules", "The member that governs each rule", columns),
    )
