"""Special boundary elements, by the stress at the ends of each leg."""

from itertools import product
from typing import NamedTuple

import numpy as np

from rangka.arrays import Array
from rangka.checks.design.concrete_columns.column import ties_of
from rangka.checks.design.designer import PASSING
from rangka.checks.design.piers.legs import Leg, elastic_stresses, spread, tips
from rangka.codes.sni2847 import walls
from rangka.codes.sni2847.columns import Ties
from rangka.codes.sni2847.editions import Edition
from rangka.codes.sni2847.rules import Rule, rule
from rangka.sections.bar_notation import Hoops, hoops_text, parse_bars
from rangka.sections.concrete_strength import ReinforcedSection
from rangka.sections.section import ShellSection
from rangka.tables import Working

_NEEDED = 0.2  # of f'c
_HOOPS = np.array(
    sorted(
        product((2, 3, 4), (10, 13, 16), (150, 125, 100, 75, 50)),
        key=lambda one: (one[2] < 75, one[0] * one[1] ** 2 / one[2]),
    ),
    float,
)


class Boundary(NamedTuple):
    """In kPa, kN and m."""

    stress: float
    axial: float  # the largest compression on the pier
    depth: float  # of the neutral axis; zero if no special element is needed


def find_boundary(section: ReinforcedSection, legs: tuple[Leg, ...], number: int, loads: Array) -> Boundary:
    stresses = elastic_stresses(section.rings, tips(legs, number), loads.reshape(3, -1)).max(axis=1)
    needed, axial = stresses > _NEEDED * section.concrete, float(loads[0].max())
    if not needed.any():
        return Boundary(float(stresses.max()), axial, 0.0)
    towards, depths = np.outer([-1, 1], legs[number].along)[needed], []
    for direction, tip in zip(towards, tips(legs, number)[needed], strict=True):
        reach = np.concatenate(section.rings) @ direction
        found = section.at_depth(np.ptp(reach) * np.linspace(0.001, 1.5, 61), np.arctan2(*direction))
        # An end that stands back from the compressed face has that much less of the depth.
        depths.append(np.interp(axial, -found.axial, found.depth) - (reach.max() - tip @ direction))
    return Boundary(float(stresses.max()), axial, float(max(*depths, 1e-3)))


def _smallest_bar(section: ShellSection) -> float:
    return round(1000 * min(parse_bars(section.end_bars) or [spread(section.vertical_bars).diameter]), 6)


def with_boundary(edition: Edition, section: ShellSection, web: walls.Web, needed: float) -> ShellSection:
    """With the length and hoops that it lacks."""
    length, hoops = section.boundary_length or float(np.ceil(max(needed, 0.3) / 0.05) * 0.05), section.boundary_hoops
    if not hoops.strip():
        sizes = 1000 * length, 1000 * section.cover, _smallest_bar(section)
        worst = np.max([one.ratio for one in walls.boundary_rules(edition, web, Ties(*_HOOPS.T), *sizes)], axis=0)
        legs, size, spacing = _HOOPS[np.maximum(worst, PASSING).argmin()]
        hoops = hoops_text(Hoops(int(legs), size / 1000, spacing / 1000))
    return section.changed(boundary_length=round(length, 6), boundary_hoops=hoops)


def boundary_rules(
    edition: Edition, web: walls.Web, section: ShellSection, boundary: Boundary, height: float, work: Working
) -> list[Rule]:
    where = edition.clauses["boundary_need"]
    work.given("σ", boundary.stress / 1000, "Largest elastic compression at an end, on the gross section", unit="MPa")
    work.given("f'c", web.fc, "Strength of the concrete", unit="MPa")
    work.step(
        "σ,lim", "0.2 × {f'c}", _NEEDED * web.fc, "Above which a special element is needed", clause=where, unit="MPa"
    )
    if not boundary.depth:
        return [Rule("Boundary elements", where, 0.0, False)]
    work.given("Pu", boundary.axial, "Largest compression on the pier", unit="kN")
    needed = walls.boundary_length(edition, web.length, 1000 * boundary.depth, work)
    length = work.given("lbe", 1000 * (section.boundary_length or 0.0), "Length confined", unit="mm")
    rules = [rule(edition, "boundary", "Boundary length", "{lbe,req}/{lbe}", needed / length, work)]
    sizes = length, 1000 * section.cover, _smallest_bar(section)
    rules += walls.boundary_rules(edition, web, ties_of(section.boundary_hoops), *sizes, work)
    if edition.year == 2019:
        ratio = work.given("hu", height, "Height between floors", unit="mm") / (16 * web.thickness)
        rules.append(rule(edition, "boundary", "Boundary thickness", "{hu}/(16 × {t})", ratio, work))
    return rules
