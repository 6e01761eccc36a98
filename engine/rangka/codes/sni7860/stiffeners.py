"""F3.5b(4): the web stiffeners of an I-shaped link, and their welds."""

from typing import NamedTuple

import numpy as np

from rangka.codes.sni7860.basis import Number, Steel, branch
from rangka.codes.sni7860.links import LONG, SHORT
from rangka.tables import UNWRITTEN, Working

CLIP = 25.0  # mm cut from a stiffener's corners, to clear the fillet
_UNSTIFFENED, _TWO_SIDED = 5.0, 635.0


class Stiffeners(NamedTuple):
    """Sizes are the least allowed, in mm. NaN where that rule does not apply."""

    width: Number  # of one plate
    end_thickness: Number
    thickness: Number
    sides: Number  # of the intermediate ones; those at the ends are pairs
    largest_spacing: Number
    from_ends: Number  # where a link that yields in flexure has one
    count: Number  # intermediate
    spacing: Number
    web_force: Number
    flange_force: Number
    web_weld: Number
    flange_weld: Number


def largest_spacing(steel: Steel, rotation: Number, work: Working = UNWRITTEN) -> Number:
    work.given("γp", rotation, "Link rotation", unit="rad")
    factor = 52 - 22 * (np.clip(rotation, 0.02, 0.08) - 0.02) / 0.06
    work.step("c", "52 - 22 × (min(max({γp}, 0.02), 0.08) - 0.02) / 0.06", factor, "52 at 0.02 rad, 30 at 0.08 rad")
    return work.step("smax", "{c} × {tw} - {d} / 5", factor * steel.tw - steel.d / 5, "Largest spacing", unit="mm")


def link_stiffeners(
    steel: Steel, length: Number, length_ratio: Number, rotation: Number, electrode: float, work: Working = UNWRITTEN
) -> Stiffeners:
    """The plates are of the link's steel."""
    steel.give(work, "d bf tf tw Fy")
    width = work.step("bs", "{bf} / 2 - {tw}", steel.bf / 2 - steel.tw, "Width of each plate", unit="mm")
    end = work.step("te", "max(0.75 × {tw}, 10)", np.maximum(0.75 * steel.tw, 10), "Thickness at the ends", unit="mm")
    inner = work.step("ts", "max({tw}, 10)", np.maximum(steel.tw, 10), "Thickness of those between", unit="mm")
    in_shear, in_flexure = length_ratio < LONG, (length_ratio > SHORT) & (length_ratio <= _UNSTIFFENED)
    largest = np.where(in_shear, largest_spacing(steel, rotation, work if np.all(in_shear) else UNWRITTEN), np.nan)
    shown = work if np.all(in_flexure) else UNWRITTEN
    near = np.where(
        in_flexure, shown.step("a", "1.5 × {bf}", 1.5 * steel.bf, "From each end to one", unit="mm"), np.nan
    )
    # The one near each end is brought closer where the spacing asks for that.
    near = np.where(in_flexure, np.fmin(np.fmin(near, largest), length / 2), np.nan)
    rest = length - 2 * np.nan_to_num(near)
    panels = np.where(in_shear, np.ceil(rest / largest.clip(1) - 1e-9), rest > 0)
    count = panels - 1 + 2 * in_flexure
    spacing = np.where(panels > 0, rest / np.maximum(panels, 1), near)
    sides = np.where(steel.d < _TWO_SIDED, 1, 2)
    return Stiffeners(
        width, end, inner, sides, largest, near, count, spacing, *_welds(steel, width, inner, electrode, work)
    )


def _welds(steel: Steel, width: Number, thickness: Number, electrode: float, work: Working) -> tuple[Number, ...]:
    """Fillets on both faces of the thicker plate, which serve the end plates too."""
    work.given("FEXX", electrode, "Strength of the weld metal", unit="MPa")
    work.given("k", CLIP, "Corner clip", unit="mm")
    web = work.step(
        "Pw", "{Fy} × {bs} × {ts} / 1000", steel.fy * width * thickness / 1000, "Force to the web", unit="kN"
    )
    flange = work.step("Pf", "{Pw} / 4", web / 4, "Force to each flange", unit="kN")
    formula, unit = "2 × 0.75 × 0.6 × {FEXX} × 0.707", 2 * 0.75 * 0.6 * electrode * 0.707
    work.step("q", formula, unit, "Two fillets, per mm of leg and of length", unit="MPa")
    sizes = ((6, 3.0), (13, 5.0), (19, 6.0), (np.inf, 8.0))
    meaning = "Least fillet, by SNI 1729 Table J2.4"
    least = branch(work, "wmin", meaning, "mm", *((thickness <= most, "", leg, "") for most, leg in sizes))
    on_web = np.maximum(1000 * web / (unit * np.maximum(steel.d - 2 * steel.tf - 2 * CLIP, 1)), least)
    work.step(
        "ww", "max(1000 × {Pw} / ({q} × ({d} - 2 × {tf} - 2 × {k})), {wmin})", on_web, "Fillet to the web", unit="mm"
    )
    on_flange = np.maximum(1000 * flange / (unit * np.maximum(width - CLIP, 1)), least)
    work.step("wf", "max(1000 × {Pf} / ({q} × ({bs} - {k})), {wmin})", on_flange, "Fillet to the flanges", unit="mm")
    return web, flange, on_web, on_flange
