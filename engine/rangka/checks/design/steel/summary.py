"""What the Checks panel and the report say of all the steel members together."""

import numpy as np

from rangka.checks.check import Check
from rangka.checks.design.designer import PASSING, Outcome, overall, verdicts_of
from rangka.checks.design.scope import Scope
from rangka.checks.design.steel.members import SteelMembers
from rangka.checks.design.steel.sway import SWAYS
from rangka.codes.sni1729.formulas import SteelFormulas
from rangka.codes.sni1729.strengths import STANDARDS
from rangka.errors import list_names
from rangka.language import lower_first
from rangka.tables import Column, Figure, Phrase, Table
from rangka.units import Quantity


def _by_section(scope: Scope, outcome: Outcome) -> Table:
    names = np.array([scope.sections[member].name for member in outcome.members], str)
    order = np.lexsort((-np.nan_to_num(outcome.ratios, nan=-1.0), names))
    sections, first, counts = np.unique(names[order], return_index=True, return_counts=True)
    rows = order[first]
    columns = {
        Column("section"): sections,
        Column("members"): counts,
        Column("failing"): np.add.reduceat((outcome.ratios > PASSING)[order].astype(int), first),
        Column("worst"): scope.mesh.member_names[outcome.members[rows]],
        Column("ratio", Quantity.RATIO): outcome.ratios[rows],
        Column("limit_state"): outcome.limit_states[rows],
        Column("combination"): outcome.combinations[rows],
    }
    return Table("steel-by-section", "Steel members by section", dict(columns))


def summary(scope: Scope, outcome: Outcome) -> Check:
    failing, unchecked = outcome.members[outcome.ratios > PASSING], outcome.members[outcome.gaps != ""]
    verdict = overall(verdicts_of(outcome))
    row, names = int(np.nan_to_num(outcome.ratios, nan=-1.0).argmax()), scope.mesh.member_names
    known = bool(np.isfinite(outcome.ratios[row]))
    text = "The largest ratio of {count} members is {ratio}, in {worst}: {state}." if known else ""
    if len(failing):
        text += " Above 1: {failing}. Choose larger sections, or use auto-select."
    if len(unchecked):
        text += " Not fully checked: {unchecked}. {gaps}"
    phrase = Phrase(
        text.strip(),
        count=str(len(outcome.members)),
        ratio=outcome.ratios[row],
        worst=str(names[outcome.members[row]]),
        state=lower_first(str(outcome.limit_states[row])),
        failing=list_names(names[failing]),
        unchecked=list_names(names[unchecked]),
        gaps=" ".join(list(dict.fromkeys(outcome.gaps[outcome.gaps != ""].tolist()))[:3]),
    )
    return Check(
        "steel-members",
        "steel",
        "Steel members",
        STANDARDS[scope.settings.steel_code],
        "LRFD",
        verdict,
        phrase,
        demand=Figure(float(outcome.ratios[row])) if known else None,
        capacity=Figure(1.0) if known else None,
        case=str(outcome.combinations[row]),
        objects=tuple(scope.frames[member] for member in (failing if len(failing) else unchecked)),
        table=_by_section(scope, outcome),
    )


def stability_note(steel: SteelMembers) -> Check:
    sway, second_order = steel.sway, steel.scope.model.options.p_delta
    text = "The effective length method is used, with B1 on every moment. "
    if second_order:
        text += "The analysis includes P-delta under {load}; B2 adds only what a heavier combination needs. "
    else:
        text += "The analysis is of first order, so the forces of lateral load are amplified by B2. "
    if any((ends.condition == SWAYS).any() for ends in sway.ends):
        text += "Columns that are free to sway take K from the alignment chart, raised for leaning columns, "
        text += "unless it is given."
    else:
        text += (
            "K is 1, as the frames are braced or B2 is at most 1.1, unless it is given or the member is a cantilever."
        )
    if SteelFormulas(steel.code).year > 2002:
        text += (
            " The method also asks for notional loads, 0.2% of each floor's gravity load sideways, in combinations "
            "with no lateral load. They are not added: it is assumed that wind or earthquake governs over them."
        )
        if not sway.pushed:
            text += " This model has neither, so add them as a pattern."
    columns = {Column("story"): steel.mesh.level_names[1:], Column("load", Quantity.FORCE): sway.loads[0][:-1]}
    columns |= {
        Column(f"b2_{axis}", symbol=f"B2 in {axis.upper()}"): sway.amplifiers[:-1, k] for k, axis in enumerate("xy")
    }
    table = Table("steel-sway", "Sway amplifiers", {column: values[::-1] for column, values in columns.items()})
    return Check(
        "steel-stability",
        "steel",
        "Second-order effects",
        STANDARDS[steel.code],
        SteelFormulas(steel.code).clause("Appendices 7 and 8", "7.4.3"),
        "note",
        Phrase(text, load=second_order or ""),
        table=table if sway.count else None,
    )
