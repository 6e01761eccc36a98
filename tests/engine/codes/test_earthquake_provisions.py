"""The provisions as functions of numbers, against published figures. The five studies are those of the examples."""

from functools import partial

import numpy as np
import pytest
from pytest import approx

import rangka
from rangka.codes import sni1727
from rangka.codes.sni1726 import forces, limits
from rangka.codes.sni1726.basis import Basis, categories
from rangka.codes.sni1726.editions import EDITIONS, edition
from rangka.codes.sni1726.site import Layer, site_class
from rangka.codes.sni1726.spectrum import study_floor, study_spectrum
from rangka.codes.sni1726.systems import StructuralSystem, structural_system
from sourced import Problem

provisions = partial(Problem, "Earthquake and wind provisions")

FOOT = 0.3048


def basis(code, spectrum, system, risk="II"):
    system = structural_system(edition(code), system) if isinstance(system, str) else system
    importance = edition(code).importance[risk]
    return Basis(edition(code), spectrum.site, spectrum, False, risk, importance, (system, system), (False, False))


def test_the_worked_example_of_strucal():
    spectrum = rangka.design_spectrum("sni1726-2019", "SD", 0.75, 0.3, 8)
    design = basis("sni1726-2019", spectrum, "steel-special-frame")
    found = forces.base_shear(design, 0, 30, 10_000, 9.0, "approximate")
    assert (spectrum.fa, spectrum.fv, spectrum.sds, spectrum.sd1, design.category) == (
        1.2,
        2.0,
        approx(0.6),
        approx(0.4),
        "D",
    )
    problem = provisions("The golden fixtures of github.com/rianfahmi/strucal.", "Steel frame, SNI 1726:2019")
    problem.compare(
        "Static procedure",
        "",
        found[:4],
        {"T, s": 1.100109, "Cs": 0.045450, "V, kN": 454.5006, "k": 1.300054},
        margin=1e-4,
    )
    problem.compare(
        "Upper limit of the period",
        "s",
        forces.base_shear(design, 0, 30, 10_000, 9.0, "computed").period,
        1.540152,
        margin=1e-6,
    )
    shares = forces.story_forces(found.shear, np.ones(3), np.array([3.0, 6, 9]), found.exponent)
    problem.compare("Story forces", "kN", shares, [59.538, 146.605, 248.358], margin=1e-3)


def test_study_1_knee_braced_office():
    spectrum = rangka.design_spectrum("sni1726-2012", "SE", 0.65, 0.275)
    problem = provisions("Suari (2012), Universitas Indonesia.", "Knee-braced office, SNI 1726:2012")
    problem.compare(
        "Spectrum",
        "",
        (spectrum.fa, spectrum.fv, spectrum.sds, spectrum.sd1),
        {"Fa": 1.4, "Fv": 2.9, "SDS, g": 0.6067, "SD1, g": 0.5317},
        margin=5e-5,
    )
    assert (0.4 * spectrum.sds, spectrum.sd1) == approx((0.2427, 0.5317), abs=5e-5)  # its Ca and Cv
    problem.compare("Approximate period", "s", forces.approximate_period("steel-frame", 19), 0.763, margin=5e-4)
    design = basis("sni1726-2012", spectrum, StructuralSystem("Knee", 3.5, 3, 3, "steel-frame"))
    problem.compare(
        "Base shear", "kN", forces.base_shear(design, 0, 19, 1040.0 * 9.81, 0.628, "computed").shear, 1768.5, rel=1e-4
    )
    problem.compare(
        "Scale factors",
        "",
        [forces.force_scale(design, 1768.5, shear) for shear in (1458, 1497)],
        [1.031, 1.004],
        margin=5e-4,
    )


def test_study_1_mistake_story_forces_follow_w_times_h_to_the_k():
    # By hand with k = 2: 200 x 9 and 100 x 36. The study's (w h)^k would give equal forces.
    assert forces.story_forces(540, np.array([200.0, 100]), np.array([3.0, 6]), 2) == approx([180, 360])


def test_study_2_concrete_office():
    spectrum = rangka.design_spectrum("sni1726-2012", "SC", 1.25, 0.5)
    problem = provisions("Aprisandi, Noor and Ramdan (Universitas Banten Jaya).", "Concrete office, SNI 1726:2012")
    problem.compare(
        "Spectrum",
        "",
        (spectrum.sds, spectrum.sd1, spectrum.t0, spectrum.ts),
        {"SDS, g": 0.8333, "SD1, g": 0.4333, "T0, s": 0.104, "Ts, s": 0.52},
        margin=5e-5,
    )


def test_study_3_eccentric_frame():
    system = structural_system(edition("sni1726-2012"), "steel-eccentric-bracing")
    assert (system.r, system.overstrength, system.cd) == (8, 2, 4)


def test_study_4_apartment():
    spectrum = rangka.design_spectrum("sni1726-2019", "SE", 0.7822, 0.3773)
    problem = provisions(
        "Silaban and others (2023), Universitas Kristen Indonesia. The base shear is its Cs W, not the 18,358 kN "
        "that it prints.",
        "Apartments, SNI 1726:2019",
    )
    problem.compare("Spectrum", "g", (spectrum.sds, spectrum.sd1), {"SDS": 0.6645, "SD1": 0.6265}, margin=5e-5)
    design = basis("sni1726-2019", spectrum.with_design_values(0.67, 0.63), "dual-special-wall")
    system, found = design.systems[0], forces.base_shear(design, 0, 81.92, 23_330 * 9.81, 5.58, "computed")
    assert (system.r, system.overstrength, system.cd, design.category) == (7, 2.5, 5.5, "D")
    problem.compare(
        "Periods",
        "s",
        (forces.approximate_period(system.period_type, 81.92), found.period),
        {"Ta": 1.329, "Cu Ta": 1.860},
        margin=5e-4,
    )
    problem.compare("Cs", "", found.coefficient, 0.0484, margin=5e-5)
    problem.compare("Base shear", "kN", found.shear, 11_070, rel=1e-3)


def test_study_5_tower():
    spectrum = rangka.design_spectrum("sni1726-2012", "SC", 0.317, 0.142)
    problem = provisions("Junita (2018), Universitas Negeri Jakarta.", "Tower, SNI 1726:2012")
    problem.compare(
        "Spectrum",
        "",
        (spectrum.fa, spectrum.fv, spectrum.sds, spectrum.sd1),
        {"Fa": 1.2, "Fv": 1.658, "SDS, g": 0.2536, "SD1, g": 0.157},
        margin=5e-5,
    )
    assert categories("II", spectrum) == ("B", "C", "C")  # the study stopped at B


def test_the_raised_shear_of_asce_7_16():
    spectrum = rangka.design_spectrum("asce7-16", "D", 0.5, 0.2).with_design_values(0.45, 0.28)
    shears = [1626 * forces.response_coefficient(spectrum, 8, 1, 0.74, raised=raised)[0] for raised in (True, False)]
    problem = provisions(
        "SEAOC's Seismic Design Manual, example 30, as a public test suite quotes it.", "Site class D, ASCE 7-16"
    )
    assert spectrum.has_raised_shear
    problem.compare("Base shears", "kip", shears, [91.4, 76.8], rel=2e-3)


@pytest.mark.parametrize(
    ("ss", "s1", "period", "r", "expected", "near_fault"),
    [
        (0.75, 0.3, 0.3, 8, 0.6 / 8, False),
        (0.75, 0.3, 1.0, 8, 0.4 / 8, False),
        (0.75, 0.3, 5.0, 1, 0.4 * 4 / 25, False),  # beyond TL
        (0.75, 0.3, 3.0, 8, 0.044 * 0.6, False),
        (0.1, 0.05, 3.0, 8, 0.01, False),
        (1.0, 0.6, 3.0, 8, 0.5 * 0.6 / 8, True),
        (1.0, 0.599, 3.0, 8, 0.044 * 2 / 3 * 1.1, False),
    ],
)
def test_every_limit_on_the_response_coefficient(ss, s1, period, r, expected, near_fault):
    spectrum = rangka.design_spectrum("sni1726-2019", "SD", ss, s1, 4)
    assert forces.response_coefficient(spectrum, r, 1, period) == (approx(expected), near_fault)


@pytest.mark.parametrize(
    ("sds", "sd1", "ordinary", "essential"),
    [
        (0.166, 0.066, "A", "A"),
        (0.167, 0.05, "B", "C"),
        (0.1, 0.133, "C", "D"),
        (0.499, 0.199, "C", "D"),
        (0.5, 0.1, "D", "D"),
    ],
)
def test_design_categories(sds, sd1, ordinary, essential):
    spectrum = rangka.design_spectrum("sni1726-2019", "SB", 0.5, 0.2).with_design_values(sds, sd1)
    assert [categories(risk, spectrum)[2] for risk in ("III", "IV")] == [ordinary, essential]
    near = rangka.design_spectrum("sni1726-2019", "SB", 1.5, 0.75)
    assert [categories(risk, near)[2] for risk in ("III", "IV")] == ["E", "F"]


def test_the_editions_differ_as_their_texts_do():
    assert [edition(code).spectrum_share for code in EDITIONS] == [1, 0.85, 0.8, 1, 0.85]
    assert rangka.design_spectrum("asce7-10", "D", 1.212, 0.444, 8).fv == approx(1.556)  # the 2012 table, with TL
    wall = structural_system(edition("asce7-16"), "special-wall")
    assert wall.height_limit(edition("asce7-16"), "D") == approx(160 * FOOT)
    assert [wall.height_limit(edition("sni1726-2019"), c, raised=r) for c in "DF" for r in (False, True)] == [
        48,
        72,
        30,
        48,
    ]
    zone = rangka.zone_spectrum(3, "SD")
    assert zone.acceleration([0, 0.1, 0.2, 0.6, 1.1]) == approx([0.23, 0.39, 0.55, 0.55, 0.3])
    assert forces.base_shear(
        basis("sni1726-2002", zone, "concrete-special-frame"), 0, 20, 1000, 1.1, ""
    ).shear == approx(300 / 8.5)


@pytest.mark.parametrize(
    ("code", "stories", "height", "period", "present", "permitted"),
    [
        ("sni1726-2019", 12, 48.8, 3.0, ["H2", "V4"], True),
        ("sni1726-2019", 13, 49.0, 2.3, [], True),  # 3.5 Ts = 2.33 s
        ("sni1726-2019", 13, 49.0, 2.4, [], False),
        ("sni1726-2019", 13, 49.0, 1.0, ["H2"], False),
        ("sni1726-2019", 3, 9.0, 0.4, ["V2"], False),
        ("sni1726-2019", 2, 6.0, 0.4, ["H1b"], True),
        ("sni1726-2012", 13, 49.0, 1.0, ["H2"], True),
        ("sni1726-2012", 10, 30.0, 2.4, [], False),
    ],
)
def test_where_the_static_procedure_is_permitted(code, stories, height, period, present, permitted):
    design = basis(
        code, rangka.design_spectrum(code, "SD", 0.75, 0.3).with_design_values(0.6, 0.4), "steel-special-frame"
    )
    assert (not limits.static_refusal(design, stories, height, period, present)) == permitted


def layer(thickness, soil="sand", blows=None, velocity=None, strength=None):
    return Layer(thickness, soil, blows, velocity, strength)


@pytest.mark.parametrize(
    ("layers", "expected"),
    [
        ([layer(10, blows=5), layer(20, blows=60)], "SE"),  # 30/(10/5 + 20/60) = 12.9, though the plain mean is 42
        ([layer(30, blows=15), layer(50, blows=1)], "SD"),
        ([layer(30, blows=51)], "SC"),
        ([layer(30, velocity=174)], "SE"),
        ([layer(30, velocity=400, blows=40)], "SD"),  # the softer of two measures
        ([layer(30, "rock", velocity=800)], "SB"),
        ([layer(10, velocity=400), layer(20, "rock", velocity=2000)], "SC"),  # too much soil over the rock
        ([layer(15, "clay", strength=45), layer(15, blows=60)], "SE"),
        ([layer(3.1, "soft-clay", velocity=300), layer(27, velocity=700)], "SE"),
        ([layer(3.1, "peat", blows=2), layer(27, blows=40)], "SF"),
        ([layer(1, "liquefiable", blows=5), layer(29, blows=40)], "SF"),
        ([layer(36, "clay", blows=6, strength=40)], "SF"),
    ],
)
def test_site_class_from_a_soil_log(layers, expected):
    assert site_class(edition("sni1726-2019"), layers) == expected


def test_a_soil_log_that_cannot_decide_is_refused():
    with pytest.raises(rangka.InputError, match="20 m deep"):
        site_class(edition("sni1726-2019"), [layer(20, blows=20)])
    with pytest.raises(rangka.InputError, match="N for every layer"):
        site_class(edition("sni1726-2019"), [layer(20, blows=20), layer(10, velocity=300)])


def test_design_values_from_a_site_study():
    floor, periods = study_floor("sni1726-2019", "SF", 0.75, 0.3, None), np.array([0, 0.2, 1, 2, 6])
    study = study_spectrum(floor, periods, np.array([0.3, 0.8, 0.8, 0.3, 0.0]))
    assert (study.sds, study.sd1) == approx((0.72, 1.3 * 0.65))  # T (1.3 - T/2) peaks at 1.3 s
    weak = study_spectrum(floor, periods, np.array([0.1, 0.2, 0.2, 0.1, 0.0]))
    assert (weak.sds, weak.sd1) == approx((0.8 * 0.65, 0.8 * 0.56))


def test_wind_exposure_coefficients():
    heights = np.array([3, 6.1, 12.2, 24.4, 36.6])
    problem = provisions("SNI 1727:2020 Table 26.10-1, exposure C.", "Wind pressure")
    problem.compare("Kz", "", sni1727.exposure_coefficient("C", heights), [0.85, 0.90, 1.04, 1.21, 1.31], margin=0.006)


def test_gust_factor_of_a_flexible_building():
    size = (600 * FOOT, 100 * FOOT, 100 * FOOT)
    problem = provisions(
        "ASCE 7-10 commentary, Table C26.9-2. Its speed, depth and damping are quoted from memory.",
        "Flexible building",
        from_memory=True,
    )
    problem.compare("Gust factor", "", sni1727.gust_factor("B", 90 * 0.44704, size, 0.2, 0.01), 1.062, margin=5e-4)
    assert sni1727.gust_factor("B", 40, size, 1.0, 0.01) == 0.85
