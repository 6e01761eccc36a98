"""Faults that other programs have had in rigid floors, eigen-solvers and mass. Expected values are closed forms."""

from itertools import permutations

import numpy as np
import pytest
from pytest import approx

import rangka
from frames import EI, I33, P, add_flat_spectrum, blank, building, close, warns


def bracket():
    """A level chord and a strut that carry 30 kN, 4 m out from a 3 m wall."""
    model = blank("xz")
    model.add_story("Roof", 3, "D1")
    model.add_frame(model.add_support((0, 0, 3), "pinned"), (4, 0, 3), "S", name="Chord", role="chord", **rangka.PINNED)
    model.add_frame(model.add_support((0, 0, 0), "pinned"), (4, 0, 3), "S", **rangka.PINNED)
    model.add_joint_load((4, 0, 3), "L", fz=-30)
    return model


def test_chord_in_a_rigid_floor_is_warned_of_and_carries_its_force_once_detached():
    model = bracket()
    assert warns(rangka.analyse(model), "Member Chord: a chord")
    model.add_joint((4, 0, 3), detached=True)
    results = rangka.analyse(model)
    assert results.member_forces("Chord", "L")[:, P] == close([40, 40])
    assert not warns(results, "chord")


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_supports_on_a_rigid_floor_hold_it_in_any_order(order):
    model = building()
    supports = [((0, 0, 3), "ux"), ((0, 4, 3), "ux"), ((6, 0, 3), "uy")]
    for index in order:
        model.add_support(*supports[index])
    model.add_joint_load((3, 1, 3), "L", fx=40, fy=8)
    results = rangka.analyse(model)
    found = [results.reaction(place, "L")[:2] for place, _ in supports]
    assert np.array(found) == close([[-24, 0], [-16, 0], [0, -8]])
    assert results.warnings == []


def test_redundant_supports_on_a_rigid_floor_are_warned_of():
    model = building()
    for x in (0, 6):
        model.add_support((x, 0, 3), "ux")
    model.add_joint_load((0, 0, 3), "L", fx=40)
    results = rangka.analyse(model)
    assert warns(results, "shared evenly")
    assert results.base_reaction("L")[0] == approx(-40)


def test_joint_in_two_diaphragms_is_refused():
    model = building((0, 6, 12), diaphragm=None)
    for x, name in ((0, "West"), (6, "East")):
        model.add(rangka.Diaphragm(name))
        model.add_floor([(x, 0), (x + 6, 0), (x + 6, 4), (x, 4)], "Story1", diaphragm=name)
    with pytest.raises(rangka.InputError, match="floors with different diaphragms"):
        rangka.analyse(model)


def test_joint_off_its_level_is_warned_of():
    model = building()
    joint = model.update(model.find_joint((0, 0, 3)), z=3.01)
    assert warns(rangka.analyse(model), f"Joint {joint.name} is just off its story level")
    model.update(joint, diaphragm="D1")
    model.add_joint_load(joint, model.add_pattern("Push"), fx=10)
    results = rangka.analyse(model)
    assert warns(results, "overturning moments do not balance") and not warns(results, "is just off")
    assert results.displacement(joint, "Push")[0] == approx(results.displacement((6, 0, 3), "Push")[0])


def test_absurd_period_is_flagged():
    assert warns(rangka.analyse(building(mass=1e6, modes=1)), "implausibly long")


def mast(plane, **joint):
    model = blank(plane, modes=12)
    model.add_frame(model.add_support((0, 0, 0)), (0, 0, 3), "S")
    model.add_joint((0, 0, 3), **joint)
    return model


@pytest.mark.parametrize(("plane", "count"), [("xz", 1), ("3d", 3)])
def test_asking_for_more_modes_than_there_are_gives_those_and_a_note(plane, count):
    results = rangka.analyse(mast(plane, mass=2, rotary_inertia=1e-3))
    stiffness = 3 * EI / 27 / 2
    squares = [stiffness] if count == 1 else [stiffness / 4, stiffness, 80e6 * 1e-5 / 3 / 1e-3]
    assert results.periods == approx(2 * np.pi / np.sqrt(squares))
    assert warns(results, f"only {count} way")


def test_without_mass_the_spectrum_case_fails_plainly_and_has_no_results():
    model = mast("3d")
    assert warns(rangka.analyse(model), "no mass")
    add_flat_spectrum(model, EX={"scale_x": 1})
    model.add_combination("U", {"L": 1, "EX": 1})
    results = rangka.analyse(model)
    assert results.cases == ["L"]
    for case in ("EX", "U"):
        with pytest.raises(rangka.AnalysisError, match="no results"):
            results.base_reaction(case)


@pytest.mark.parametrize("diaphragm", ["D1", None])
@pytest.mark.parametrize("method", ["cqc", "srss", "absolute"])
def test_square_tower_has_both_modes_of_each_pair_and_no_preferred_direction(method, diaphragm):
    """Without rigid floors it has enough masses to go through the iterative eigen-solver."""
    model = building((0, 5, 10), (0, 5, 10), [3] * 10, diaphragm, modes=4, mass=8, i22=I33)
    angles = {f"At {angle}": {"scale_x": 1, "angle": angle, "modal_combination": method} for angle in (0, 30, 90)}
    add_flat_spectrum(model, **angles)
    results = rangka.analyse(model)
    assert len(results.periods) == 5
    assert results.periods[[0, 3]] == approx(results.periods[[1, 4]], rel=1e-9)
    shear = results.base_reaction("At 0")[0]
    for name, case in angles.items():
        turn = np.radians(case["angle"])
        assert results.base_reaction(name)[:2] == close([shear * np.cos(turn), shear * np.sin(turn)], 1e-7)


def test_mass_on_supports_is_reported_and_all_modes_move_all_the_rest():
    model = mast("3d", mass=8)
    model.add_joint((0, 0, 0), mass=1.4)
    summary = rangka.analyse(model).table("mass-summary")
    assert summary["total_mass"] == close([9.4, 9.4])
    assert summary["free_mass"] == close([8, 8])
    assert summary["participation"] == close([1, 1])
