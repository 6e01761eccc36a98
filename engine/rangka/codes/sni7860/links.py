"""F3: the links of eccentrically braced frames, of I section."""

from typing import NamedTuple

import numpy as np

from rangka.codes.sni7860.basis import Limit, Number, Steel, branch
from rangka.tables import UNWRITTEN, Working

LIGHT_AXIAL, SHORT, LONG = 0.15, 1.6, 2.6


class Link(NamedTuple):
    axial_ratio: Number
    web_yield: Number
    shear: Number  # Vp and Mp, under the axial force
    moment: Number
    length_ratio: Number  # e over Mp/Vp
    nominal: Number


def link_strength(steel: Steel, length: Number, axial: Number, work: Working = UNWRITTEN) -> Link:
    steel.give(work, "d tf tw Ag Z Fy")
    work.given("e", length, "Clear length of the link", unit="mm")
    work.given("Pu", axial, "Axial force in the link", unit="kN")
    # A link that the axial force alone yields keeps a trace of strength, so that its ratios stay finite.
    share = np.minimum(1000 * axial / (steel.fy * steel.area), 0.999)
    p = work.step("p", "min(1000 × {Pu} / ({Fy} × {Ag}), 0.999)", share, "Pu over Py")
    web = 0.6 * steel.fy * (steel.d - 2 * steel.tf) * steel.tw / 1000
    work.step("Vy", "0.6 × {Fy} × ({d} - 2 × {tf}) × {tw} / 1000", web, "Shear that yields the web", unit="kN")
    light, full = p <= LIGHT_AXIAL, steel.fy * steel.z33 / 1e6
    reduced = True, "{Vy} × √(1 - {p}^2)", web * np.sqrt(1 - p**2), "as p > 0.15"
    shear = branch(work, "Vp", "Plastic shear", "kN", (light, "{Vy}", web, "as p ≤ 0.15"), reduced)
    reduced = True, "{Fy} × {Z} / 10^6 × (1 - {p}) / 0.85", full * (1 - p) / 0.85, ""
    moment = branch(work, "Mp", "Plastic moment", "kN·m", (light, "{Fy} × {Z} / 10^6", full, ""), reduced)
    meaning = "Class: shear up to 1.6, flexural from 2.6"
    ratio = work.step("ρ", "{e} × {Vp} / (1000 × {Mp})", length * shear / (1000 * moment), meaning)
    nominal = np.minimum(shear, 2000 * moment / length)
    work.step("Vn", "min({Vp}, 2 × 1000 × {Mp} / {e})", nominal, "Nominal shear strength", unit="kN")
    return Link(p, web, shear, moment, ratio, nominal)


def link_class(length_ratio: Number) -> Number:
    return np.select(
        [length_ratio <= SHORT, length_ratio < LONG, length_ratio >= LONG], ["shear", "intermediate", "flexural"], ""
    )


def link_shear(steel: Steel, length: Number, axial: Number, shear: Number, work: Working = UNWRITTEN) -> Limit:
    link = link_strength(steel, length, axial, work)
    work.given("Vu", shear, "Shear in the link", unit="kN")
    return Limit(shear, work.step("φVn", "0.9 × {Vn}", 0.9 * link.nominal, "Design shear strength", unit="kN"), "kN")


def link_length(steel: Steel, length: Number, axial: Number, shear: Number, work: Working = UNWRITTEN) -> Limit:
    """The limit holds only where Pu is over 0.15 Py."""
    link = link_strength(steel, length, axial, work)
    work.given("Vu", shear, "Shear in the link", unit="kN")
    mix = work.step("ρ'", "{p} × {Vy} / {Vu}", link.axial_ratio * link.web_yield / shear, "Axial force against shear")
    short = 1000 * SHORT * link.moment / link.shear
    plain = mix <= 0.5, "1.6 × 1000 × {Mp} / {Vp}", short, "as ρ' ≤ 0.5"
    formula = "1.6 × 1000 × {Mp} / {Vp} × max(1.15 - 0.3 × {ρ'}, 0.01)"
    reduced = True, formula, short * np.maximum(1.15 - 0.3 * mix, 0.01), "as ρ' > 0.5"
    return Limit(length, branch(work, "emax", "Longest link", "mm", plain, reduced), "mm")


def rotation_demand(
    length: Number, bay: Number, links: Number, height: Number, drift: Number, cd: Number, work: Working = UNWRITTEN
) -> Number:
    """Of the rigid-plastic mechanism. A split-K or D bay has one link, and a V two; `length` is their mean."""
    work.given("L", bay, "Bay, between the columns' centres", unit="mm")
    work.given("n", links, "Links in the bay")
    work.given("em", length, "Their mean length", unit="mm")
    work.given("h", height, "Story height", unit="mm")
    work.given("Δ", drift, "Design story drift, the largest in plan", unit="mm")
    work.given("Cd", cd, "Deflection amplification factor")
    angle = work.step(
        "θp", "{Δ} × (1 - 1 / {Cd}) / {h}", drift * (1 - 1 / cd) / height, "Plastic drift angle", unit="rad"
    )
    return work.step("γp", "{L} / ({n} × {em}) × {θp}", bay / (links * length) * angle, "Link rotation", unit="rad")


def rotation_limit(link: Link, work: Working = UNWRITTEN) -> Number:
    ratio = link.length_ratio
    return branch(
        work,
        "γmax",
        "Rotation limit",
        "rad",
        (ratio <= SHORT, "", 0.08, "of a shear link"),
        (ratio >= LONG, "", 0.02, "of a flexural link"),
        (True, "0.08 - 0.06 × ({ρ} - 1.6)", 0.08 - 0.06 * (ratio - SHORT), "of an intermediate link"),
    )


def link_rotation(steel: Steel, length: Number, axial: Number, *bay: Number, work: Working = UNWRITTEN) -> Limit:
    """`bay` is what `rotation_demand` takes."""
    link = link_strength(steel, length, axial, work)
    mean, width, links, height, drift, cd = bay
    return Limit(rotation_demand(mean, width, links, height, drift, cd, work), rotation_limit(link, work), "rad")


def adjusted_shear(steel: Steel, length: Number, work: Working = UNWRITTEN) -> Number:
    """F3.3: of the yielded and hardened link. Axial force would lower it, so none is counted on."""
    nominal = link_strength(steel, length, 0 * length).nominal
    steel.give(work, "d tf tw Z Fy Ry")
    work.given("e", length, "Clear length of the link", unit="mm")
    formula = "min(0.6 × {Fy} × ({d} - 2 × {tf}) × {tw}, 2 × {Fy} × {Z} / {e}) / 1000"
    work.step("Vn", formula, nominal, "Nominal shear strength, with no axial force", unit="kN")
    return work.step("Vadj", "1.25 × {Ry} × {Vn}", 1.25 * steel.ry * nominal, "Adjusted link shear strength", unit="kN")
