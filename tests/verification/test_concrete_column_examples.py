"""Columns beside published examples, and beside the package concreteproperties."""

from functools import partial

import numpy as np
import pytest
from pytest import approx

from rangka.codes.sni2847.editions import EDITIONS
from rangka.codes.sni2847.factors import flexure_phi
from rangka.codes.sni2847.joints import strong_column
from rangka.codes.sni2847.slenderness import non_sway_magnifier
from rangka.codes.sni2847.surface import InteractionSurface, MomentCurves
from rangka.sections.bar_layout import BarLayout, bar_layout
from rangka.sections.concrete_strength import ReinforcedSection, block_factor
from rangka.sections.section import Section
from rangka.tables import Working
from sourced import Problem

columns = partial(Problem, "Concrete design")
mccormac = partial(
    columns, "McCormac and Brown, Design of Reinforced Concrete, 9th edition (ACI 318-11), from its text."
)

INCH, KIP, KSI, FOOT_KIP = 0.0254, 4.448222, 6894.757, 1.355818
ACI = EDITIONS["sni2847-2013"]


def in_inches(corners, bars, fc):
    """With #9 bars of 1 in², at 60 ksi."""
    layout = BarLayout(INCH * np.array(bars, float), np.full(len(bars), INCH * np.sqrt(4 / np.pi)), None)
    return ReinforcedSection([INCH * np.array(corners, float)], layout, fc * KSI, 60 * KSI, 29000 * KSI)


def two_faces(width, depth, count, fc):
    corners = [(x * width / 2, y * depth / 2) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
    bars = [(x * (width / 2 - 2.5), y * (depth / 2 - 2.5)) for x in np.linspace(-1, 1, count) for y in (1, -1)]
    return in_inches(corners, bars, fc)


def test_mccormac_10_1_plastic_centroid_of_a_tee():
    corners = [(0, -8), (6, -8), (6, -4), (14, -4), (14, 4), (6, 4), (6, 8), (0, 8)]
    section = in_inches(corners, [(x, y) for x in (3, 11) for y in (2, -2)], 4)
    squashed = section.at_depth(1e6)
    mccormac("10.1, tee column").compare(
        "Squashed",
        "",
        (-squashed.axial / KIP, -squashed.about_2 / squashed.axial / INCH),
        {"load, kip": 770.4, "centroid, in": 6.15},
        rel=0.002,
    )


def test_mccormac_10_2_interaction_diagram():
    section = two_faces(14, 24, 3, 4)
    surface, curves = InteractionSurface(section), MomentCurves(section)
    problem = mccormac("10.2, interaction")
    problem.compare("Squash load", "kip", section.compression / KIP, 1482, rel=0.002)
    for axial, moment in ((623.7, 521.8), (504.4, 559.7), (0, 297)):
        problem.compare("Moments", "kip ft", curves.least(1, axial * KIP, axial * KIP) / FOOT_KIP, moment, rel=0.01)
    problem.compare("Ratio on the curve", "", surface.ratio(405.4 * KIP, 0, 339.2 * FOOT_KIP), 1, rel=0.01)
    assert surface.limit(405.4 * KIP, 0, 339.2 * FOOT_KIP).depth == approx(14.4 * INCH, rel=0.01)
    assert surface.ratio(-0.9 * 360 * KIP, 0, 0) == approx(1, rel=0.002)


@pytest.mark.parametrize(
    ("axial", "moment"), [(797.7, 0), (622.3, 169.86), (270.9, 250.77), (175.1, 288.06), (0, 213.96)]
)
def test_structurepoint_tied_column(axial, moment):
    problem = columns(
        "StructurePoint, 'Interaction Diagram, Tied Reinforced Concrete Column' (ACI 318-14), after Wight's "
        "example 11-1.",
        "Tied column",
        from_memory=True,
    )
    problem.compare(
        "Ratio on the curve",
        "",
        InteractionSurface(two_faces(16, 16, 4, 5)).ratio(axial * KIP, 0, moment * FOOT_KIP),
        1,
        rel=0.01,
    )


def magnified(axial, ratio, sustained, feet, width, depth):
    work, sizes = Working(), (304.8 * feet, 25.4 * depth, width * depth**3 / 12 * 25.4**4, 3.605 * KSI)
    found = non_sway_magnifier(ACI, axial * KIP, ratio, sustained, *sizes, work=work)
    return found, {step.symbol: step.result.value for step in work.steps}


def test_mccormac_11_1_short_column():
    found, steps = magnified(100, 45 / 75, 0, 0.875 * 8.25, 12, 20)
    assert not found.slender
    mccormac("11.1, short column").compare(
        "Slenderness", "", (steps["k lu/r"], steps["Limit"]), {"k lu/r": 14.44, "limit": 26.8}, rel=0.002
    )


def test_mccormac_11_3_braced_slender_column():
    found, steps = magnified(110, 82 / 86, 0.327, 0.83 * 16, 12, 15)
    problem = mccormac("11.3, slender column")
    problem.compare(
        "Slenderness",
        "",
        (steps["k lu/r"], steps["Limit"], steps["Cm"]),
        {"k lu/r": 35.41, "limit": 22.56, "Cm": 0.981},
        rel=0.002,
    )
    problem.compare(
        "Magnifier",
        "",
        (steps["Pc"] / KIP, found.factor * 86, found.minimum / FOOT_KIP),
        {"Pc, kip": 1426, "Mc, kip ft": 93.7, "Mmin, kip ft": 9.6},
        rel=0.01,
    )


def test_mccormac_11_4_minimum_moment():
    found, steps = magnified(542, 1, 0, 1.3 * 17.5, 18, 18)
    mccormac("11.4, minimum moment").compare(
        "Slenderness",
        "",
        (steps["k lu/r"], found.minimum / FOOT_KIP),
        {"k lu/r": 50.55, "Mmin, kip ft": 51.5},
        rel=0.01,
    )


def test_mccormac_11_5_column_of_a_portal():
    found, steps = magnified(66, 0, 0.273, 11.25, 12, 12)
    mccormac("11.5, portal column").compare(
        "Magnifier",
        "",
        (steps["Pc"] / KIP, steps["Cm"], found.factor, found.minimum / FOOT_KIP),
        {"Pc, kip": 1061, "Cm": 0.6, "δ": 1, "Mmin, kip ft": 5.28},
        rel=0.01,
    )


def test_mccormac_d_3_strong_column():
    mccormac("D.3, strong column").compare(
        "Ratio", "", strong_column(ACI, 9124, 3595 + 1555).ratio, 6180 / 9124, rel=1e-6
    )


@pytest.mark.parametrize(("shape", "width", "bars"), [("rectangle", 0.4, "10D25"), ("circle", 0.0, "8D25")])
def test_interaction_agrees_with_concreteproperties(shape, width, bars):
    peer = pytest.importorskip("concreteproperties")
    from sectionproperties.pre.library import circular_section_by_area, rectangular_section

    section = Section("S", material="C", shape=shape, depth=0.6, width=width, column_bars=bars, hoops="D10-100")
    layout = bar_layout(section)
    surface = InteractionSurface(ReinforcedSection.of(section, layout, 35e3, 420e3))
    block = peer.RectangularStressBlock(35, 0.85, block_factor(35e3), 0.003)
    concrete = peer.Concrete("C", 0, peer.ConcreteLinear(27800), "grey", block, 0)
    steel = peer.SteelBar("S", 0, peer.SteelElasticPlastic(420, 200e3, 1.0), "black")
    if shape == "circle":
        geometry = circular_section_by_area(np.pi * 300**2, 40, concrete)
    else:
        geometry = rectangular_section(600, 400, concrete).shift_section(-200, -300)
    for x, y in 1000 * layout.points:
        geometry = peer.add_bar(geometry, np.pi / 4 * 25**2, steel, x, y)
    other = peer.ConcreteSection(geometry)
    problem = columns("The package `concreteproperties`, about one axis and both.", f"Column: {shape}")
    for angle in (0, 0.4, 0.9, np.pi / 2):
        for depth in (70, 180, 300, 480):
            results = peer.results.UltimateBendingResults(default_units=other.default_units, theta=angle)
            found = other.calculate_ultimate_section_actions(depth, results)
            phi = flexure_phi(ACI, 0.003 * (other.extreme_bar(angle)[0] / depth - 1), 420)
            problem.compare(
                "Ratio on its surface",
                "",
                surface.uncapped(phi * found.n / 1e3, phi * found.m_y / 1e6, phi * found.m_x / 1e6),
                1,
                rel=0.01,
            )
