"""Slender columns, by moment magnification."""

from typing import NamedTuple

import numpy as np

from rangka.codes.sni2847.editions import Edition
from rangka.codes.sni2847.factors import Number
from rangka.tables import UNWRITTEN, Working

NON_SWAY = 0.05  # the stability index up to which a story does not sway
LARGEST_INDEX = 1 / 3  # beyond it the magnifier is above 1.5, and may not be found from the index
SECOND_ORDER_LIMIT = 1.4
_NEAR_BUCKLING = 0.01  # keeps a magnifier finite and large, so that the column fails


class Magnified(NamedTuple):
    slender: Number
    factor: Number
    minimum: Number  # M2,min; zero in a short column


def stability_index(
    edition: Edition, load: Number, drift: Number, shear: Number, height: Number, work: Working = UNWRITTEN
) -> Number:
    work.given("ΣPu", load, "Factored load on the story", unit="kN")
    work.given("Δo", drift, "Its drift under a lateral load", unit="mm")
    work.given("Vus", shear, "Its shear under that load", unit="kN")
    work.given("lc", height, "Its height", unit="mm")
    index, formula = load * drift / (shear * height), "{ΣPu} × {Δo}/({Vus} × {lc})"
    return work.step("Q", formula, index, "Stability index", clause=edition.clauses["stability_index"])


def sway_magnifier(edition: Edition, index: Number, work: Working = UNWRITTEN) -> Number:
    work.given("Q", index, "Stability index")
    factor = np.where(index > NON_SWAY, 1 / np.maximum(1 - index, _NEAR_BUCKLING), 1.0)
    if work.kept and index <= NON_SWAY:
        return work.given("δs", factor, "Q is at most 0.05, so the story does not sway")
    return work.step("δs", "1/max(1 - {Q}, 0.01)", factor, "Sway magnifier", clause=edition.clauses["sway"])


def non_sway_magnifier(
    edition: Edition,
    axial: Number,
    end_ratio: Number,
    sustained: Number,
    length: Number,
    depth: Number,
    inertia: Number,
    modulus: Number,
    *,
    circle: Number = False,
    sways: Number = False,
    work: Working = UNWRITTEN,
) -> Magnified:
    """`length` is k lu. `end_ratio` is M1/M2, positive in single curvature, and 1 under a transverse load."""
    screen, method, critical = (edition.clauses[topic] for topic in ("slenderness", "non_sway", "critical_load"))
    work.given("Pu", axial, "Axial force; compression is positive", unit="kN")
    work.given("k lu", length, "Unsupported length, with k = 1", unit="mm")
    work.given("h", depth, "Depth in the plane of bending", unit="mm")
    work.given("M1/M2", end_ratio, "Ratio of end moments; single curvature is positive")
    share = np.where(circle, 0.25, 0.3)
    formula = f"{{k lu}}/({share} × {{h}})" if work.kept else ""
    slenderness = work.step("k lu/r", formula, length / (share * depth), "Slenderness", clause=screen)
    limit = np.where(sways, 22, np.minimum(34 - 12 * end_ratio, 40))
    formula = "" if work.kept and sways else "min(34 - 12 × {M1/M2}, 40)"
    slender = (slenderness > work.step("Limit", formula, limit, "Up to which it is short", clause=screen)) & (axial > 0)
    if work.kept and not slender:
        return Magnified(slender, work.given("δ", 1.0, "The column is short, or in tension"), 0.0)
    work.given("Ec", modulus, "Elastic modulus of the concrete", unit="MPa")
    work.given("Ig", inertia, "Gross second moment", unit="mm⁴")
    work.given("βdns", sustained, "Share of the axial force that is sustained")
    rigidity = 0.4 * modulus * inertia / (1 + sustained) / 1e9
    work.step("EI", "0.4 × {Ec} × {Ig}/(1 + {βdns})/10^9", rigidity, "Stiffness", clause=critical, unit="kN·m²")
    load = np.pi**2 * rigidity / (length / 1000) ** 2
    work.step("Pc", "π^2 × {EI}/({k lu}/1000)^2", load, "Critical load", clause=critical, unit="kN")
    gradient = work.step("Cm", "0.6 + 0.4 × {M1/M2}", 0.6 + 0.4 * end_ratio, "Moment gradient factor", clause=method)
    factor = np.maximum(gradient / np.maximum(1 - axial / (0.75 * load), _NEAR_BUCKLING), 1)
    work.step("δ", "max({Cm}/max(1 - {Pu}/(0.75 × {Pc}), 0.01), 1)", factor, "Magnifier along it", clause=method)
    minimum = axial * (15 + 0.03 * depth) / 1000
    work.step("M,min", "{Pu} × (15 + 0.03 × {h})/1000", minimum, "Least moment", clause=method, unit="kN·m")
    return Magnified(slender, np.where(slender, factor, 1.0), np.where(slender, minimum, 0.0))
