"""Modes and spectrum cases, against closed forms."""

import numpy as np
import pytest
from pytest import approx

import rangka
from frames import AREA, EI, I22, I33, E, add_flat_spectrum, blank, building, close, warns
from rangka import GRAVITY


def shear_towers(stories, towers=1, modes=12):
    """Uniform shear buildings side by side: unit masses on columns that cannot turn."""
    model = blank("xz", modes=modes)
    for x in range(towers):
        model.add_frame(model.add_support((x, 0, 0)), (x, 0, stories), "S")
        for z in range(1, stories + 1):
            model.add_joint((x, 0, z), mass=1, restraints="uz ry")
    return model


def shear_periods(stories):
    return np.pi / np.sqrt(12 * EI) / np.sin(np.arange(1, 2 * stories, 2) * np.pi / (4 * stories + 2))


def shear_mass_ratios(stories):
    shapes = np.sin(np.outer(np.arange(1, 2 * stories, 2), np.arange(1, stories + 1)) * np.pi / (2 * stories + 1))
    return shapes.sum(axis=1) ** 2 / (shapes**2).sum(axis=1) / stories


@pytest.mark.parametrize(("stories", "towers"), [(20, 1), (300, 1), (10, 3), (100, 3), (30, 11), (2, 150)])
def test_every_copy_of_a_repeated_period_is_found(stories, towers):
    results = rangka.analyse(shear_towers(stories, towers))
    groups = -(-12 // towers)
    assert results.periods == approx(np.repeat(shear_periods(stories)[:groups], towers), rel=1e-8)
    assert results.mass_ratios[::towers, 0] == approx(shear_mass_ratios(stories)[:groups], abs=1e-8)


@pytest.mark.parametrize(("least", "target"), [(0, 0.9), (1, 0.97), (12, 0.9), (3, 1.0)])
def test_mass_target_adds_just_enough_modes(least, target):
    model = shear_towers(20, modes=least)
    model.set_options(mass_target=target)
    needed = 1 + np.searchsorted(shear_mass_ratios(20).cumsum(), target - 1e-9)
    assert len(rangka.analyse(model).periods) == max(least, needed)


def test_vertical_mass_adds_the_axial_mode():
    model = blank("xz", modes=2)
    model.add_frame(model.add_support((0, 0, 0)), model.add_joint((0, 0, 3), mass=5), "S")
    model.set_mass_source(vertical=True)
    assert rangka.analyse(model).periods == approx(2 * np.pi * np.sqrt(5 / np.array([3 * EI / 27, E * AREA / 3])))


def test_vertical_mass_leaves_a_mass_point_in_a_rigid_floor_a_plain_refusal():
    model = building(modes=3)
    model.add_joint((3, 2, 3), mass=5)
    model.set_mass_source(vertical=True)
    with pytest.raises(rangka.MechanismError, match=r"along Z.*has mass"):
        rangka.analyse(model)


@pytest.mark.parametrize("modifier", [1, 1e4, 1e6])
def test_all_modes_of_a_frame_with_very_stiff_members_move_all_the_mass(modifier):
    model = building(heights=[3] * 6, diaphragm=None, mass=5, modes=500, beam={"area_modifier": modifier})
    results = rangka.analyse(model)
    assert results.mass_ratios.sum(axis=0) == approx([1, 1, 1], abs=1e-6)
    assert not warns(results, "out of balance")


def mast(**cases):
    """One mass whose two modes, along axes turned 30° from X and Y, have periods 10% apart."""
    model = blank(modes=2, i22=I33 / 1.21)
    model.add_frame(model.add_support((0, 0, 0)), model.add_joint((0, 0, 3), mass=1 / GRAVITY), "S", angle=30)
    add_flat_spectrum(model, 1.0, **cases)
    return rangka.analyse(model)


@pytest.mark.parametrize(("method", "rho"), [("srss", 0), ("cqc", 0.523215), ("absolute", None)])
def test_modal_combinations(method, rho):
    """The correlation is equation 13.7.10 of Chopra, Dynamics of Structures, for a ratio of 1.1 at 5% damping."""
    modal = np.array([[3 / 4, 3**0.5 / 4], [1 / 4, -(3**0.5) / 4]])  # (mode, shear in X and Y)
    expected = abs(modal).sum(axis=0) if rho is None else np.sqrt((modal**2).sum(axis=0) + 2 * rho * modal.prod(axis=0))
    assert mast(E={"scale_x": 1, "modal_combination": method}).base_reaction("E")[:2] == close(expected, 1e-6)


@pytest.mark.parametrize(("angle", "expected"), [(30, (3**0.5, 1)), (120, (1, 3**0.5)), (-150, (3**0.5, 1))])
def test_shaking_along_a_principal_axis_excites_one_mode(angle, expected):
    assert mast(E={"scale_x": 2, "angle": angle}).base_reaction("E")[:2] == close(expected)


def test_directional_combinations():
    both = {"scale_x": 1, "scale_y": 2}
    results = mast(
        X={"scale_x": 1}, Y={"scale_y": 2}, Squares=both, Thirty={**both, "directional_combination": "100-30"}
    )
    x, y = results.base_reaction("X"), results.base_reaction("Y")
    assert results.base_reaction("Squares") == close(np.hypot(x, y))
    assert results.base_reaction("Thirty") == close(np.maximum(x + 0.3 * y, y + 0.3 * x))


def test_single_oscillator_under_a_code_spectrum():
    model = blank(modes=2)
    model.add_frame(model.add_support((0, 0, 0)), model.add_joint((0, 0, 3), mass=50), "S")
    model.add(rangka.Spectrum("Site", site="SD", ss=0.75, s1=0.3))
    model.add(rangka.SpectrumCase("EY", spectrum="Site", scale_y=1 / 8))
    results, stiffness = rangka.analyse(model), 3 * E * I22 / 27
    shear = 50 * GRAVITY * 0.4 / (2 * np.pi * np.sqrt(50 / stiffness)) / 8
    assert results.base_reaction("EY") == close([0, shear, 0, 3 * shear, 0, 0])
    assert results.displacement((0, 0, 3), "EY")[1] == approx(shear / stiffness)
    assert results.table("spectrum-modes")["shear_y"].sum() == approx(shear)
    assert results.warnings == []


@pytest.mark.parametrize(
    ("modes", "spectrum", "case", "words"),
    [
        (1, {"site": "SD", "ss": 1, "s1": 0.4}, {}, "move only 83.0%"),
        (9, {"site": "SD", "ss": 1, "s1": 0.4}, {"damping": 0.02}, "is for 5%"),
        (9, {"site": "SD", "ss": 1, "s1": 0.4}, {"scale_x": 9.81}, "more than 4 g"),
        (9, {"code": "table", "points": ((1, 1), (2, 1))}, {}, "extend the table"),
    ],
)
def test_doubtful_spectrum_cases_are_warned_of(modes, spectrum, case, words):
    model = shear_towers(20, modes=modes)
    model.add(rangka.Spectrum("Site", **spectrum))
    model.add(rangka.SpectrumCase("E", spectrum="Site", **{"scale_x": 1, **case}))
    (warning,) = rangka.analyse(model).warnings
    assert words in warning


@pytest.mark.parametrize(("modes", "case", "words"), [(0, "scale_x", "No modes"), (3, "scale_y", "plane frame in XZ")])
def test_spectrum_case_that_cannot_run_says_why(modes, case, words):
    model = shear_towers(5, modes=modes)
    add_flat_spectrum(model, E={case: 1})
    assert words in rangka.analyse(model).failures["E"]


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("support", ["none", "ux", "uy", "ux uy", "uy rz"])
def test_all_modes_move_all_the_free_mass_of_floors_with_one_point_mass(support, seed):
    """Round-off in the centre of mass must not count as mass, nor a pivot upset a case at an angle."""
    random = np.random.default_rng(seed)
    model = building(heights=(3, 3), modes=6)
    for z in (3, 6):
        model.add_joint((*random.uniform(1, 3, 2), z), mass=random.uniform(1, 9))
    model.add_support((6, 0, 3), support)
    add_flat_spectrum(model, E={"scale_x": 1, "scale_y": 1, "angle": 30})
    results = rangka.analyse(model)
    assert results.mass_ratios[:, :2].sum(axis=0) == approx([1, 1])
    assert not warns(results, "move only")
