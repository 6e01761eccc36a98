"""The provisions against published figures."""

from functools import partial

import numpy as np
import pytest
from pytest import approx

from rangka.codes.sni7860 import braces, ductility, links, moment_frames, stiffeners
from rangka.codes.sni7860.basis import EDITION_2015, EDITION_2020, Steel, expected_factors
from rangka.sections.catalogue import catalogue_section
from rangka.sections.plastic import plastic_moduli, radii_of_gyration
from rangka.sections.properties import section_properties
from rangka.sections.section import Section
from sourced import Problem

seismic = partial(Problem, "Seismic steel design")
manual = partial(seismic, "AISC Seismic Design Manual, 2nd edition for the examples.", from_memory=True)

INCH, KIP, KSI = 25.4, 4.448222, 6.894757
KIP_INCH = KIP * INCH / 1000


def figures(section, fy=50 * KSI, fu=65 * KSI, ry=1.1, modulus=29000 * KSI):
    section = catalogue_section(section, "steel") if isinstance(section, str) else section
    sizes = 1000 * np.array([section.depth, section.width, section.web, section.flange])
    (z22, z33), radius = plastic_moduli(section), 1000 * min(radii_of_gyration(section))
    return Steel(
        *sizes, 1e6 * section_properties(section).area, 1e9 * z33, 1e9 * z22, radius, radius, modulus, fy, fu, ry, 1.1
    )


def within(value):
    return approx(value, rel=0.01)


STUDY = figures(
    Section("WF", material="BJ 37", shape="i", depth=0.4, width=0.2, web=0.008, flange=0.013), 240, 370, 1.5
)


def test_the_link_of_study_3():
    link = links.link_strength(STUDY, 1000, 0)
    problem = seismic("The thesis behind the examples `ebf-8` and `shear-link`.", "Link WF 400x200x8x13")
    problem.compare("Strength", "", (link.shear, link.moment), {"Vp, kN": 430.8, "Mp, kN m": 308.6}, rel=0.01)
    problem.compare(
        "Limits of length", "m", np.array([links.SHORT, links.LONG]) / link.length_ratio, [1.146, 1.862], rel=0.01
    )
    problem.compare("Stiffener spacing", "mm", stiffeners.largest_spacing(STUDY, 0.08), 160, rel=0.01)


def test_a_w18x50_link():
    link = links.link_strength(figures("W18X50"), 36 * INCH, 0)
    problem = seismic(
        "steelcalculator.app/reference/link-beam; and 45 in from the Seismic Design Manual's Table 3-1, as quoted on "
        "engineerboards.com.",
        "Link W18X50",
    )
    problem.compare(
        "Strength", "", (link.shear / KIP, link.moment / KIP_INCH), {"Vp, kip": 179.6, "Mp, kip in": 5050}, rel=0.01
    )
    problem.compare("1.6 Mp / Vp", "in", 36 * links.SHORT / link.length_ratio, 45, rel=0.01)


def test_the_manuals_w16x77_link():
    steel = figures("W16X77")
    link = links.link_strength(steel, 48 * INCH, 0)
    problem = manual("5.4.2 and 5.4.3, link W16X77")
    problem.compare(
        "Strength",
        "",
        (link.shear / KIP, link.moment / KIP_INCH, link.length_ratio),
        {"Vp, kip": 204, "Mp, kip in": 7500, "e Vp / Mp": 1.31},
        rel=0.01,
    )
    problem.compare("Adjusted shear", "kip", links.adjusted_shear(steel, 48 * INCH) / KIP, 281, rel=0.01)
    problem.compare("Bracing force", "kip", ductility.hinge_bracing(steel, 48 * INCH)[0] / KIP, 31.5, rel=0.01)


def test_the_manuals_w24x76_beam_bracing():
    manual("4.3.3, beam W24X76").compare(
        "Brace spacing",
        "in",
        ductility.brace_spacing(EDITION_2015, True, figures("W24X76"), 1).capacity / INCH,
        95.8,
        rel=0.01,
    )


def test_the_manuals_reduced_beam_section():
    steel = figures("W24X76")._replace(z33=137 * INCH**3)
    manual("4.3.4, reduced W24X76").compare(
        "Mpr", "kip in", moment_frames.probable_moment(EDITION_2020, steel) / KIP_INCH, 8670, rel=0.01
    )


def test_the_manuals_round_brace():
    """HSS 8.625x0.500 of A500 Grade B, 12 ft between its ends."""
    steel = STUDY._replace(area=11.9 * INCH**2, least_radius=2.89 * INCH, fy=42 * KSI, ry=1.4)
    manual("5.3.2, round brace").compare(
        "Expected strengths",
        "kip",
        np.array(braces.brace_strengths(True, steel, 144 * INCH)) / KIP,
        [700, 644, 193],
        rel=0.01,
    )


@pytest.mark.parametrize(
    ("edition", "high", "limit"), [(EDITION_2015, True, 7.22), (EDITION_2015, False, 9.15), (EDITION_2020, True, 7.35)]
)
def test_the_manuals_flange_limits(edition, high, limit):
    manual("Table 1-A, 50 ksi").compare(
        "Flange limits",
        "",
        ductility.plate_limit(edition, "flange", high, figures("W24X76"), 1, 0).capacity,
        limit,
        rel=0.01,
    )


@pytest.mark.parametrize("edition", [EDITION_2015, EDITION_2020])
@pytest.mark.parametrize("high", [True, False])
def test_the_two_branches_of_the_web_limit_meet(edition, high):
    limits = ductility.plate_limit(edition, "web", high, STUDY, 1, np.linspace(0, 2500, 2001)).capacity
    assert abs(np.diff(limits)).max() < 0.005 * limits[0] and limits[-1] < limits[0]


def test_axial_force_weakens_and_shortens_a_link():
    axial = 0.3 * 240 * STUDY.area / 1000
    link = links.link_strength(STUDY, 1000, axial)
    assert (link.shear, link.moment) == within((430.8 * 0.91**0.5, 308.6 * 0.7 / 0.85))
    longest = 1600 * link.moment / link.shear
    assert links.link_length(STUDY, 1000, axial, 400).capacity == approx(longest)
    assert links.link_length(STUDY, 1000, axial, 0.3 * link.web_yield).capacity == approx(0.85 * longest)


def test_rotation_limits_and_stiffeners_follow_the_class():
    lengths = np.array([960.0, 1504.3, 2500, 4000])
    link = links.link_strength(STUDY, lengths, 0 * lengths)
    plates = stiffeners.link_stiffeners(STUDY, lengths, link.length_ratio, links.rotation_limit(link), 482)
    assert links.link_class(link.length_ratio).tolist() == ["shear", "intermediate", "flexural", "flexural"]
    assert links.rotation_limit(link) == within([0.08, 0.05, 0.02, 0.02])
    assert plates.count.tolist() == [5, 6, 2, 0] and plates.from_ends[2] == 300
    assert (plates.width, plates.thickness, plates.web_force, plates.flange_weld) == approx((92, 10, 220.8, 5))


def test_a_grade_is_known_by_its_strengths():
    assert expected_factors(345, 450) == (1.1, 1.1) and expected_factors(240, 370)[0] == 1.5
    assert np.isnan(expected_factors(300, 440)).all()
