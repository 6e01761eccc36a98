"""The limit states of a zone's stirrups, and the stirrups that they call for."""

import numpy as np

from rangka.checks.design.concrete_beams.envelope import COMPRESSION, FALLING, RISING, SHEAR, TORSION
from rangka.checks.design.concrete_beams.zones import SMALLEST, Zones
from rangka.codes.sni2847.factors import PHI_SHEAR, Number
from rangka.codes.sni2847.frame_beams import ORDINARY, concrete_is_lost, hinge_hoop_spacing, sway_shear
from rangka.codes.sni2847.shear import (
    concrete_shear,
    minimum_stirrups,
    stirrup_shear,
    stirrup_shear_limit,
    stirrup_spacing,
)
from rangka.codes.sni2847.torsion import threshold_torsion, torsion_spacing, web_stress
from rangka.tables import UNWRITTEN, Working

Pair = tuple[Number, Number]  # demand and capacity
GRAVITY = RISING  # stands for whichever of the two gravity shears governs


def _concrete(zones: Zones, work: Working = UNWRITTEN) -> Number:
    return concrete_shear(
        zones.edition, zones.fc, zones.width, zones.depth, zones.axial, zones.width * zones.height, work
    )


def provided_rate(zones: Zones, work: Working = UNWRITTEN) -> Number:
    work.given("n", zones.legs, "Legs")
    work.given("dh", zones.hoop, "Hoop bar", unit="mm")
    work.given("s", zones.spacing, "Spacing", unit="mm")
    rate = zones.legs * np.pi / 4 * zones.hoop**2 / zones.spacing
    return work.step("Av/s", "{n} × π/4 × {dh}^2/{s}", rate, "Stirrups, all legs", unit="mm²/mm")


def _strength(zones: Zones, concrete: Number, work: Working) -> Number:
    steel = stirrup_shear(zones.edition, provided_rate(zones, work), zones.fyt, zones.depth, work)
    limit = stirrup_shear_limit(zones.edition, zones.fc, zones.width, zones.depth, work)
    design, formula = PHI_SHEAR * (concrete + np.minimum(steel, limit)), "0.75 × ({Vc} + min({Vs}, {Vs,max}))"
    return work.step("φVn", formula, design, "Design shear strength", clause=zones.edition.clauses["shear"], unit="kN")


def _rate_for(zones: Zones, symbol: str, forces: Pair, work: Working) -> Number:
    work.given("fyt", zones.fyt, "Yield strength of the stirrups", unit="MPa")
    work.given("d", zones.depth, "Effective depth", unit="mm")
    rate = 1000 * np.maximum(forces[0] / PHI_SHEAR - forces[1], 0) / (zones.fyt * zones.depth)
    formula = f"1000 × max(0, {{{symbol}}}/0.75 - {{Vc}})/({{fyt}} × {{d}})"
    return work.step("Av/s,req", formula, rate, "Stirrups required for shear", unit="mm²/mm")


def shear(zones: Zones, work: Working) -> Pair:
    demand, concrete = work.given("Vu", zones.forces[SHEAR], "Factored shear", unit="kN"), _concrete(zones, work)
    _rate_for(zones, "Vu", (demand, concrete), work)
    return demand, _strength(zones, concrete, work)


def _in_sway(zones: Zones, work: Working = UNWRITTEN) -> Pair:
    """Ve, and the Vc that goes with it."""
    hogging, sagging = np.where(zones.falls, zones.sway[1], zones.sway[0])
    gravity = np.where(zones.falls, zones.forces[FALLING], zones.forces[RISING])
    demand = sway_shear((hogging, sagging), zones.span, gravity, work, probable=bool(work.kept and zones.special))
    lost = concrete_is_lost(demand - gravity, demand, zones.forces[COMPRESSION], zones.width * zones.height, zones.fc)
    lost &= zones.special & zones.hinge
    if work.kept and lost:
        meaning = "None: Vsway is at least half of Ve, and Pu < Ag f'c/20"
        clause = zones.edition.clauses["special_beam_shear"]
        return demand, work.given("Vc", 0.0, meaning, clause=clause, unit="kN")
    return demand * (zones.frame != ORDINARY), _concrete(zones, work) * ~lost


def _governing(zones: Zones) -> Pair:
    """The shear and Vc that leave most to the stirrups. Where Vc is lost, it is lost to the factored shear too."""
    demand, concrete = _in_sway(zones)
    return np.maximum(demand, zones.forces[SHEAR]), concrete


def capacity_shear(zones: Zones, work: Working) -> Pair:
    demand, concrete = _in_sway(zones, work)
    work.given("Vu", zones.forces[SHEAR], "Factored shear", unit="kN")
    demand = work.step("V", "max({Ve}, {Vu})", np.maximum(demand, zones.forces[SHEAR]), "Shear to carry", unit="kN")
    _rate_for(zones, "V", (demand, concrete), work)
    return demand * (zones.frame != ORDINARY), _strength(zones, concrete, work)


def _written(zones: Zones, work: Working) -> Pair:
    demand, concrete = _governing(zones)
    work.given("Vu", demand, "Design shear", unit="kN")
    return demand, work.given("Vc", concrete, "Shear carried by the concrete", unit="kN")


def _strength_rate(zones: Zones, work: Working = UNWRITTEN) -> Number:
    rate = _rate_for(zones, "Vu", _written(zones, work), work) + zones.legs * zones.torsion_steel(work)[0]
    work.given("n", zones.legs, "Legs")
    meaning = "With torsion, which only the outer legs carry"
    return work.step("Av/s,total", "{Av/s,req} + {n} × {At/s}", rate, meaning, unit="mm²/mm")


def torsion_hoops(zones: Zones, work: Working) -> Pair:
    threshold_torsion(zones.edition, zones.tube, zones.axial, work)
    return _strength_rate(zones, work) * zones.twisted, provided_rate(zones, work)


def torsion_section(zones: Zones, work: Working) -> Pair:
    demand, concrete = _governing(zones)
    stress, limit = web_stress(zones.edition, zones.tube, zones.depth, (demand, zones.forces[TORSION], concrete), work)
    return stress * zones.twisted, limit


def least_stirrups(zones: Zones, work: Working) -> Pair:
    demand, concrete = _governing(zones)
    needed = (demand > PHI_SHEAR * concrete / 2) | zones.twisted
    return minimum_stirrups(zones.edition, zones.fc, zones.width, zones.fyt, work) * needed, provided_rate(zones, work)


def spacing(zones: Zones, work: Working) -> Pair:
    demand, concrete = _written(zones, work)
    needed = np.maximum(demand / PHI_SHEAR - concrete, 0)
    work.step("Vs,req", "max(0, {Vu}/0.75 - {Vc})", needed, "Shear left to the stirrups", unit="kN")
    widest = stirrup_spacing(zones.edition, zones.fc, zones.width, zones.depth, needed, work)
    if not work.kept or zones.twisted:
        widest = np.where(zones.twisted, np.minimum(widest, torsion_spacing(zones.edition, zones.tube, work)), widest)
    formula = "min({s,shear}, {s,torsion})" if work.kept and zones.twisted else "{s,shear}"
    work.step("s,max", formula, widest, "Widest spacing", unit="mm")
    applies = (demand > PHI_SHEAR * concrete / 2) | zones.twisted | (zones.frame != ORDINARY)
    return work.given("s", zones.spacing, "Spacing", unit="mm") * applies, widest


def hinge_spacing(zones: Zones, work: Working) -> Pair:
    smallest = zones.bars[:, SMALLEST].min(axis=0)
    widest = hinge_hoop_spacing(zones.edition, zones.special, zones.depth, smallest, zones.hoop, work)
    return work.given("s", zones.spacing, "Spacing", unit="mm") * zones.hinge, widest


def required_stirrups(zones: Zones) -> Pair:
    """Av/s of all legs, and the widest spacing."""
    widest = np.minimum(spacing(zones, UNWRITTEN)[1], np.where(zones.hinge, hinge_spacing(zones, UNWRITTEN)[1], np.inf))
    return np.maximum(_strength_rate(zones), least_stirrups(zones, UNWRITTEN)[0]), widest
