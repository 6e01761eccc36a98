"""The beams of intermediate and special moment frames."""

import numpy as np

from rangka.codes.sni2847.editions import Edition
from rangka.codes.sni2847.factors import Number
from rangka.tables import UNWRITTEN, Working

ORDINARY, INTERMEDIATE, SPECIAL = range(3)
FRAME_CLASSES = ("ordinary", "intermediate", "special")
STEEL_RATIO_LIMIT = 0.025
SPECIAL_GRADE_LIMIT = 420.0
SPECIAL_CONCRETE = {2019: 21.0, 2013: 20.0}
# By class of frame, as shares of moment strength: sagging to hogging at a face, and anywhere to the most at a face.
FACE_SHARES, SPAN_SHARES = np.array([0, 1 / 3, 1 / 2]), np.array([0, 1 / 5, 1 / 4])


def sway_shear(
    moments: tuple[Number, Number], span: Number, gravity: Number, work: Working = UNWRITTEN, *, probable: bool = True
) -> Number:
    """Ve, with both ends at their strength. `gravity` is the shear of the simply supported span."""
    work.given("ln", span, "Clear span", unit="mm")
    kind = "Mpr" if probable else "Mn"
    work.given("M1", moments[0], f"Hogging {kind} at one end", unit="kN·m")
    work.given("M2", moments[1], f"Sagging {kind} at the other", unit="kN·m")
    work.given("Vg", gravity, "Shear from gravity, as a simple span", unit="kN")
    sway = work.step("Vsway", "1000 × ({M1} + {M2})/{ln}", 1000 * sum(moments) / span, "Shear from sway", unit="kN")
    return work.step("Ve", "{Vsway} + {Vg}", sway + gravity, "Design shear", unit="kN")


def concrete_is_lost(sway: Number, total: Number, compression: Number, gross_area: Number, fc: Number) -> Number:
    """Whether Vc is zero in the hinge zone of a special frame's beam."""
    return (sway >= total / 2) & (1000 * compression < gross_area * fc / 20)


def hinge_hoop_spacing(
    edition: Edition, special: Number, depth: Number, bar: Number, hoop: Number, work: Working = UNWRITTEN
) -> Number:
    """The widest, within twice the height from a support."""
    work.given("d", depth, "Effective depth", unit="mm")
    work.given("db", bar, "Smallest longitudinal bar", unit="mm")
    work.given("dh", hoop, "Hoop bar", unit="mm")
    limit = np.where(special, np.minimum(6 * bar, 150), np.minimum(np.minimum(8 * bar, 24 * hoop), 300))
    formula, rule = "min({d}/4, 8 × {db}, 24 × {dh}, 300)", "intermediate_beam"
    if work.kept and special:
        formula, rule = "min({d}/4, 6 × {db}, 150)", "special_beam_hoops"
    meaning = "Widest spacing within 2h of a support"
    return work.step("s,hinge", formula, np.minimum(depth / 4, limit), meaning, clause=edition.clauses[rule], unit="mm")
