"""Twin towers, basements, mass, membranes, and what is said about models with walls."""

import numpy as np
import pytest
from pytest import approx

import rangka
from frames import CONCRETE, EI, THICKNESS, add_walls, close, rectangle, walled, warns

BOX = (*rectangle(6, 4), (0, 0))


def test_twin_towers_sway_and_are_loaded_apart():
    model = walled([3], modes=2, plane="xz")
    for name, x, mass in (("A", 0, 10), ("B", 20, 40)):
        model.add(rangka.Diaphragm(name))
        for each in (x, x + 4):
            model.add_frame((each, 0, 0), (each, 0, 3), "S")
            model.add_joint((each, 0, 3), mass=mass / 2, diaphragm=name)
    model.add_story_load("Story1", "L", "B", fx=12)
    model.add_story_load("Story1", model.add_pattern("Both"), fx=50)
    results, stiffness = rangka.analyse(model), 6 * EI / 27
    moved = results.table("diaphragm-displacements")
    assert moved.where(diaphragm="A")["ux"] == close([0, 10 / stiffness])
    assert moved.where(diaphragm="B")["ux"] == close([12 / stiffness, 40 / stiffness])
    assert results.periods == approx(2 * np.pi * np.sqrt(np.array([40, 10]) / stiffness))
    assert results.table("diaphragm-masses").where(diaphragm="B")["x_mass"] == approx([22])


def test_twin_towers_with_shell_floors_take_the_diaphragms_of_their_floors():
    model = walled([3], unit_weight=24)
    for name, x in (("A", 0), ("B", 20)):
        model.add(rangka.Diaphragm(name))
        add_walls(model, *rectangle(6, 4, x), (x, 0), pier=name)
        model.add_floor(rectangle(6, 4, x), "Story1", section="W", diaphragm=name)
    model.add_story_load("Story1", "L", "B", fy=12)
    piers = rangka.analyse(model).table("pier-forces").where(location="bottom")
    assert [piers.where(pier=name)[force][0] for name in "AB" for force in ("v3", "t")] == close([0, 0, 12, 0], 1e-8)


def test_a_basement_held_at_the_ground_reverses_the_shear():
    model = walled([4, 6], diaphragm="D1", plane="xz", base_elevation=-4)
    model.add_frame((0, 0, -4), (0, 0, 6), "S")
    model.add_support((0, 0, 0), "ux")
    model.add_story_load("Story2", "L", fx=10)
    assert rangka.analyse(model).table("story-forces")["vx"] == approx([-10, 1.5 * 60 / 4])


def test_a_wall_may_stand_on_supports_at_any_level():
    model = walled([3, 3], plane="xz")
    model.add_wall((0, 0), (4, 0), "Story2", "W")
    ground = walled([3], plane="xz")
    ground.add_wall((0, 0), (4, 0), "Story1", "W")
    for x in (0, 4):
        model.add_support((x, 0, 3))
    model.add_joint_load((0, 0, 6), "L", fx=10)
    ground.add_joint_load((0, 0, 3), "L", fx=10)
    results = rangka.analyse(model)
    assert results.displacement((0, 0, 6), "L") == close(rangka.analyse(ground).displacement((0, 0, 3), "L"))
    assert results.table("story-forces")["vx"] == close([-10, 0])


@pytest.mark.parametrize("lumped", [False, True])
def test_the_period_of_a_wall_under_its_own_mass(lumped):
    model = walled([3] * 12, unit_weight=24, plane="xz", modes=1)
    add_walls(model, (0, 0), (2, 0))
    model.set_mass_source(lumped=lumped)
    results, density = rangka.analyse(model), 24 / rangka.GRAVITY
    assert results.periods == approx([2 * np.pi * 36**2 / 3.516 * np.sqrt(3 * density / CONCRETE)], rel=0.01)
    assert results.mesh.mass[:, 0].sum() == approx(density * THICKNESS * 72)
    assert results.mesh.mass[~results.mesh.on_level].any() != lumped
    assert results.table("story-masses")["mass"] == approx(density * THICKNESS * 6 * np.array([0.5] + [1] * 11))


def test_story_masses_share_a_wall_evenly_whatever_its_mesh():
    model = walled([4, 4], unit_weight=rangka.GRAVITY, plane="xz")
    add_walls(model, (0, 0), (2, 0))
    assert rangka.analyse(model).table("story-masses")["mass"] == approx([4 * THICKNESS, 8 * THICKNESS])


def test_vertical_mass_gives_the_axial_mode_of_a_bar():
    model = walled([10], unit_weight=24, poisson=0.0, plane="xz", modes=6, wall_mesh=0.5)
    add_walls(model, (0, 0), (1, 0))
    model.set_mass_source(vertical=True)
    period = 40 * np.sqrt(24 / rangka.GRAVITY / CONCRETE)
    assert abs(rangka.analyse(model).periods / period - 1).min() < 1e-3


def membrane_box(angle=0.0, digits=12, diaphragm="D1"):
    model = walled([3, 3], "membrane", diaphragm, unit_weight=24, modes=3)
    turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    chain = (np.array([(0, 0), (2.3, 0), *BOX[1:]]) @ turn).round(digits).tolist()
    add_walls(model, *chain)
    for story in model.stories:
        model.add_area_load(model.add_floor(chain[:1] + chain[2:-1], story, section="W"), "L", 5)
    return model


@pytest.mark.parametrize("diaphragm", ["D1", None])
@pytest.mark.parametrize("digits", [12, 3])
def test_a_box_of_membranes_stands_whichever_way_it_faces(digits, diaphragm):
    square, turned = (rangka.analyse(membrane_box(angle, digits, diaphragm)) for angle in (0, 0.5))
    assert turned.periods == approx(square.periods, rel=0.01)
    assert turned.base_reaction("L")[2] == approx(240, rel=1e-3)
    assert not turned.warnings


def test_one_membrane_wall_does_not_hold_a_floor_sideways():
    model = walled([3], "membrane", "D1")
    add_walls(model, (0, 0), (4, 0))
    with pytest.raises(rangka.MechanismError, match="along Y"):
        rangka.analyse(model)


def test_pressure_on_a_membrane_wall_is_refused():
    model = membrane_box()
    model.add_wall_load(next(iter(model.walls)), "L", 1)
    with pytest.raises(rangka.MechanismError, match="thin or thick shell"):
        rangka.analyse(model)


def test_a_column_on_a_membrane_floor_is_a_mechanism():
    model = membrane_box(diaphragm=None)
    model.add_frame((3, 2, 3), (3, 2, 6), "B")
    with pytest.raises(rangka.MechanismError, match="along Z"):
        rangka.analyse(model)


def test_a_cantilever_from_the_face_of_a_membrane_wall_is_a_mechanism():
    model = membrane_box()
    model.add_frame((3, 0, 3), (3, -2, 3), "B")
    with pytest.raises(rangka.MechanismError):
        rangka.analyse(model)


def test_an_unsupported_wall_is_refused_and_found_by_the_model_check():
    model = walled([3], base_support="none")
    add_walls(model, (0, 0), (4, 0), (4, 3))
    assert [finding.kind for finding in rangka.check_model(model)] == ["unsupported"]
    with pytest.raises(rangka.MechanismError, match="no supports"):
        rangka.analyse(model)


def test_a_wall_that_just_misses_another_is_pointed_out():
    model = walled([3])
    add_walls(model, (0, 0), (4, 0))
    add_walls(model, (2, 0.02), (2, 3))
    assert {finding.kind for finding in rangka.check_model(model)} == {"nearly touching"}
    assert warns(rangka.analyse(model), "misses wall W1 by 20.0 mm")


def test_a_wall_above_the_top_story_is_pointed_out():
    model = walled([3])
    model.update(add_walls(model, (0, 0), (4, 0))[0], top=9)
    assert warns(rangka.analyse(model), "W1 rises well above the top story")


def test_a_story_that_no_wall_spans_is_said_to_have_no_drift():
    model = walled([3, 3])
    model.add_wall((0, 0), (4, 0), "Story1", "W")
    model.update(model.add_wall((0, 0), (4, 0), "Story2", "W"), top=5)
    assert warns(rangka.analyse(model), "Story2 has no drift")


@pytest.mark.parametrize("behaviour", ["membrane", "thin"])
def test_an_ordinary_building_with_a_core_draws_no_comment(behaviour):
    model = rangka.new_building([6, 7, 6], [5, 6], [3.5] * 2, framing="concrete", floors=True)
    model.update(model.get(rangka.ShellSection, "Slab150"), behaviour=behaviour)
    model.add(rangka.ShellSection("W", material="fc 30", thickness=0.3, behaviour="thin"))
    add_walls(model, (8, 5), (6, 5), (6, 11), (13, 11), pier="Core")
    model.update_all(model.frames.values(), rigid_zone=0.5)
    model.set_options(p_delta="Dead", modes=3)
    assert rangka.analyse(model).warnings == []
    assert rangka.check_model(model) == []
