"""The joints of special moment frames, in one plane."""

import numpy as np

from rangka.codes.sni2847.editions import Edition
from rangka.codes.sni2847.factors import Number
from rangka.codes.sni2847.rules import Rule, rule
from rangka.tables import UNWRITTEN, Working

STRONG_COLUMN = 1.2


def strong_column(edition: Edition, columns: Number, beams: Number, work: Working = UNWRITTEN) -> Rule:
    work.given("ΣMnc", columns, "Nominal moments of the columns, at their least favourable axial force", unit="kN·m")
    work.given("ΣMnb", beams, "Nominal moments of the beams, in the worse sense of sway", unit="kN·m")
    ratio, formula = STRONG_COLUMN * beams / np.maximum(columns, 0.01), "1.2 × {ΣMnb}/max({ΣMnc}, 0.01)"
    return rule(edition, "strong_column", "Strong column", formula, ratio, work, strength=True)


def joint_factor(in_plane: Number, across: Number) -> Number:
    """γ, by the number of faces that beams confine in each of the two planes."""
    return np.where(in_plane + across == 4, 1.7, np.where(np.maximum(in_plane, across) == 2, 1.2, 1.0))


def joint_demand(edition: Edition, pull: Number, moments: Number, height: Number, work: Working = UNWRITTEN) -> Number:
    work.given("ΣAs fy", pull, "Yield force of the top bars on one side and the bottom bars on the other", unit="kN")
    work.given("ΣMpr", moments, "Probable moments of those beams", unit="kN·m")
    work.given("H", height, "Between the columns' mid-heights", unit="mm")
    column = work.step("Vcol", "1000 × {ΣMpr}/{H}", 1000 * moments / height, "Shear in the column", unit="kN")
    demand, where = 1.25 * pull - column, edition.clauses["joint_size"]
    return work.step("Vu", "1.25 × {ΣAs fy} - {Vcol}", demand, "Shear in the joint", clause=where, unit="kN")


def joint_shear(
    edition: Edition,
    demand: Number,
    factor: Number,
    fc: Number,
    depth: Number,
    width: Number,
    work: Working = UNWRITTEN,
) -> Rule:
    work.given("Vu", demand, "Shear in the joint", unit="kN")
    work.given("γ", factor, "By the faces that beams confine", clause=edition.clauses["joint_shear"])
    work.given("f'c", fc, "Strength of the concrete", unit="MPa")
    work.given("h", depth, "Depth of the joint", unit="mm")
    work.given("bj", width, "Its effective width", unit="mm")
    strength = 0.85 * factor * np.sqrt(fc) * depth * width / 1000
    work.step("φVn", "0.85 × {γ} × √{f'c} × {h} × {bj}/1000", strength, "Design strength", unit="kN")
    return rule(edition, "joint_shear", "Joint shear", "{Vu}/{φVn}", demand / strength, work, strength=True)


def joint_size(edition: Edition, depth: Number, bar: Number, beam: Number, work: Working = UNWRITTEN) -> list[Rule]:
    """`bar` is zero where no beam passes through."""
    work.given("h", depth, "Depth of the joint", unit="mm")
    work.given("db", bar, "Largest beam bar that passes through", unit="mm")
    rules = [rule(edition, "joint_size", "Joint depth for the beam bars", "20 × {db}/{h}", 20 * bar / depth, work)]
    if edition.year == 2019:
        ratio = work.given("hb", beam, "Deepest beam", unit="mm") / (2 * depth)
        rules.append(rule(edition, "joint_size", "Joint depth for the beam", "{hb}/(2 × {h})", ratio, work))
    return rules
