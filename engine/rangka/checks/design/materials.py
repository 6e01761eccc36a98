"""The concrete and bars that special frames and walls may use. It is a rule for the building, so it sets no member's
ratio: one weak mix would otherwise hide which members lack strength."""

from collections.abc import Iterator

import numpy as np

from rangka.checks.check import Check
from rangka.checks.design.concrete_basis import grades_of
from rangka.checks.design.concrete_beams.beams import Beams
from rangka.checks.design.concrete_columns.columns import Columns
from rangka.checks.design.piers.piers import Piers
from rangka.codes.sni2847.frame_beams import SPECIAL, SPECIAL_CONCRETE, SPECIAL_GRADE_LIMIT
from rangka.codes.sni2847.rules import rule
from rangka.errors import list_names
from rangka.sections.materials import Material
from rangka.sections.section import ShellSection
from rangka.tables import Figure, Phrase, Working


def _used(beams: Beams, columns: Columns, piers: Piers) -> dict[str, tuple[float, float]]:
    """f'c and fy in MPa, by section."""
    scope, materials = beams.scope, beams.scope.model.all(Material)
    members = np.append(beams.spans.members[beams.spans.classes == SPECIAL], np.flatnonzero(columns.special))
    sections = {scope.sections[member].name: scope.sections[member] for member in members.tolist()}
    found = {name: (materials[one.material].fc, grades_of(scope, one)[0]) for name, one in sections.items()}
    for wall in scope.model.walls.values() if piers.special else ():
        one = scope.model.get(ShellSection, wall.section)
        grade = materials[one.bar_material].fy if one.bar_material else None
        found[one.name] = materials[one.material].fc, grade or scope.settings.bar_strength
    return {name: (fc / 1000, fy / 1000) for name, (fc, fy) in found.items() if fc}


def material_checks(beams: Beams, columns: Columns, piers: Piers) -> Iterator[Check]:
    if not (used := _used(beams, columns, piers)):
        return
    edition, work, (strengths, grades) = columns.edition, Working(), zip(*used.values(), strict=True)
    least, most = SPECIAL_CONCRETE[edition.year], SPECIAL_GRADE_LIMIT
    fc = work.given("f'c", min(strengths), "Weakest concrete", unit="MPa")
    fy = work.given("fy", max(grades), "Highest grade of bars", unit="MPa")
    rules = (
        rule(edition, "special_concrete", "Least concrete strength", f"{least:g}/{{f'c}}", least / fc, work),
        rule(edition, "special_grade", "Highest bar grade", f"{{fy}}/{most:g}", fy / most, work),
    )
    weak, hard = [name for name in used if used[name][0] < least], [name for name in used if used[name][1] > most]
    text = "They need an f'c of at least {least} MPa and an fy of at most {most} MPa."
    if weak:
        text += " Use stronger concrete in {weak}."
    if hard:
        text += " Use a lower grade of bars in {hard}."
    if weak or hard:
        text += " The members' own ratios and verdicts leave this rule out."
    yield Check(
        "concrete-materials",
        "concrete",
        "Materials of special frames and walls",
        edition.title,
        ", ".join(one.clause for one in rules),
        "fail" if weak or hard else "pass",
        Phrase(text, least=least, most=most, weak=list_names(weak), hard=list_names(hard)),
        tuple(work.steps),
        demand=Figure(max(one.ratio for one in rules)) if weak or hard else None,
        capacity=Figure(1.0) if weak or hard else None,
    )
