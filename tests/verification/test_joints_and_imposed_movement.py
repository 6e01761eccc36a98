"""Panel zones, insertion points, joint offsets, temperature and settlement, against statics and unit-load sums."""

from functools import partial

import numpy as np
import pytest
from pytest import approx

import rangka
from frames import (
    AREA,
    CENTRE_LINE,
    CONCRETE,
    CONCRETE_SHEAR,
    EI,
    M3,
    POISSON,
    THICKNESS,
    E,
    P,
    add_walls,
    building,
    close,
    forces_in,
    rectangle,
    span,
    walled,
    warns,
)
from sourced import Problem

closed_form = partial(Problem, "Frames", "Statics and beam theory.")

BEAM_AREA, BEAM_INERTIA = 0.6 * THICKNESS, THICKNESS * 0.6**3 / 12


def bracket(tip, angle=0.0, **joint):
    model = walled([3])
    model.add_frame((0, 0, 0), (0, 0, 3), "B", angle=angle)
    model.add_frame((0, 0, 3), tip, "B")
    model.add_joint((0, 0, 3), **joint)
    model.add_joint_load(tip, "L", fz=-10)
    return model


@pytest.mark.parametrize(
    ("tip", "angle", "doubler", "web"),
    [((4, 0, 3), 0, 0, 0.125), ((4, 0, 3), 0, 0.05, 0.155), ((0, 4, 3), 0, 0.05, 0.125), ((0, 4, 3), 90, 0.05, 0.155)],
)
def test_a_panel_zone_adds_the_shear_of_the_column_web(tip, angle, doubler, web):
    plain, zoned = (
        rangka.analyse(bracket(tip, angle, **joint)) for joint in ({}, {"panel_zone": True, "doubler": doubler})
    )
    extra = plain.displacement(tip, "L")[2] - zoned.displacement(tip, "L")[2]
    closed_form("Panel zone").compare("Added sag", "m", extra, 10 * 4**2 / (CONCRETE_SHEAR * web * 0.6), rel=1e-4)
    assert zoned.base_reaction("L") == close(plain.base_reaction("L"), 1e-7)
    assert not zoned.warnings


def test_panel_zones_keep_the_mass_and_the_story_forces():
    model = building(heights=(3, 3), modes=3, mass=5)
    model.add(rangka.Section("Deep", material="S", depth=0.5, width=0.3))
    model.update_all(model.frames.values(), section="Deep")
    model.add_story_load("Story2", "L", fx=10)
    plain = rangka.analyse(model)
    model.update_all([joint for joint in model.joints.values() if joint.z], panel_zone=True)
    zoned = rangka.analyse(model)
    assert zoned.table("story-masses")["mass"] == approx([20, 20])
    assert zoned.table("story-forces")["vx"] == approx([-10, -10])
    assert (zoned.periods > plain.periods).all()
    assert not zoned.warnings


def test_a_panel_zone_with_no_column_is_pointed_out():
    model = span()
    model.add_joint((0, 0, 0), panel_zone=True)
    assert warns(rangka.analyse(model), "no beam meets a column")


@pytest.mark.parametrize("fields", [{"insertion": "top-centre"}, {"shift_i_z": -0.3, "shift_j_z": -0.3}])
def test_a_beam_pulled_along_its_top_bends(fields):
    model = walled([])
    beam = model.add_frame((0, 0, 0), (4, 0, 0), "B", **fields)
    model.add_joint((1.5, 0, 0))
    model.add_support((0, 0, 0))
    model.add_joint_load((4, 0, 0), "L", fx=100)
    results, curvature = rangka.analyse(model), 30 / (CONCRETE * BEAM_INERTIA)
    assert results.member_forces(beam, "L", [0, 2, 4])[:, [P, M3]] == close([[100, -30]] * 3)
    stretch = 400 / (CONCRETE * BEAM_AREA) + 0.3 * 4 * curvature
    assert results.displacement((4, 0, 0), "L")[[0, 2]] == approx([stretch, -8 * curvature])


def test_a_beam_set_to_one_side_twists_its_supports():
    model = span(shift_i_y=0.2, shift_j_y=0.2)
    model.add_line_load("B", "L", 10)
    assert rangka.analyse(model).reaction((0, 0, 0), "L") == close([0, 0, 30, 6, -30, 0])


def test_a_slab_and_a_beam_under_it_act_as_a_tee():
    model = walled([3], poisson=0.0, floor_mesh=0.25)
    model.add_floor(rectangle(20, 0.5, 0, -0.25), "Story1", section="W")
    model.add_frame((0, 0, 3), (20, 0, 3), "B", shift_i_z=-0.425, shift_j_z=-0.425)
    for y in (-0.25, 0, 0.25):
        model.add_support((0, y, 3))
    model.add_joint_load((20, 0, 3), "L", fz=-1)
    flange = 0.5 * THICKNESS
    inertia = BEAM_INERTIA + flange * THICKNESS**2 / 12 + 0.425**2 / (1 / flange + 1 / BEAM_AREA)
    closed_form("Slab on an offset beam").compare(
        "Tip deflection",
        "m",
        rangka.analyse(model).displacement((20, 0, 3), "L")[2],
        -(20**3) / (3 * CONCRETE * inertia),
        rel=5e-3,
    )


def warmed(model):
    model.update(model.get(rangka.Material, "S"), expansion=1e-5)
    model.add_temperature([*model.frames.values(), *model.floors.values(), *model.walls.values()], "L", 30)
    return rangka.analyse(model)


def test_a_warmed_member_pushes_if_held_and_grows_if_free():
    closed_form("Warmed member").compare(
        "Axial force", "kN", warmed(span()).member_forces("B", "L")[:, P], [-E * AREA * 3e-4] * 2, rel=1e-6
    )
    for model in (span(far="none"), span(releases_j="p")):
        results = warmed(model)
        assert results.member_forces("B", "L") == close(np.zeros((2, 6)))
        assert results.member_deflections("B", "L", [2, 5])[:, 0] == approx([6e-4, 15e-4])
        assert not results.warnings


@pytest.mark.parametrize("behaviour", ["membrane", "thin"])
def test_a_free_wall_expands_without_force(behaviour):
    model = walled([3], behaviour, plane="xz")
    add_walls(model, (0, 0), (4, 0), pier="P")
    model.add_support((0, 0, 0), "pinned")
    model.add_support((4, 0, 0), "roller")
    model.add_joint((4, 0, 3))
    results = warmed(model)
    assert results.displacement((4, 0, 3), "L")[[0, 2]] == approx([12e-4, 9e-4])
    assert results.table("shell-forces")["f11"] == approx(0, abs=1e-6)
    assert forces_in(results.table("pier-forces"), location="bottom") == approx(np.zeros(6), abs=1e-6)


def test_a_held_floor_is_compressed_both_ways():
    model = walled([3], floor_mesh=1, wall_mesh=1)
    model.add_floor(rectangle(2, 2), "Story1", section="W")
    for x, y in np.ndindex(3, 3):
        model.add_support((x, y, 3), "none" if x == y == 1 else "fixed")
    table = warmed(model).table("shell-forces")
    assert np.append(table["f11"], table["f22"]) == approx(-CONCRETE * THICKNESS * 3e-4 / (1 - POISSON))


def test_warming_in_a_rigid_diaphragm_is_pointed_out():
    model = building()
    model.add(rangka.ShellSection("Slab", material="S", thickness=0.1))
    model.add_floor(rectangle(6, 4), "Story1", section="Slab")
    results = warmed(model)
    assert warns(results, "stops all expansion")
    assert warns(results, "has no effect")


def test_settlement_of_a_fixed_beam():
    model = span(**CENTRE_LINE)
    model.add_settlement((6, 0, 0), "L", uz=-0.01)
    model.add_settlement((0, 0, 0), model.add_pattern("Turn"), ry=0.002)
    results = rangka.analyse(model)
    problem = closed_form("Settlement of a fixed beam")
    problem.compare(
        "End moments", "kN m", results.member_forces("B", "L")[:, M3], np.array([-6, 6]) * EI * 0.01 / 36, rel=1e-6
    )
    problem.compare(
        "End moments", "kN m", results.member_forces("B", "Turn")[:, M3], np.array([4, -2]) * EI * 0.002 / 6, rel=1e-6
    )
    assert results.reaction((6, 0, 0), "L")[2] == approx(-12 * EI * 0.01 / 216)
    assert not results.warnings


def test_settlement_in_a_direction_that_is_free_is_refused():
    model = span(far="roller")
    model.add_settlement((6, 0, 0), "L", ux=0.01)
    with pytest.raises(rangka.InputError, match="not held in UX"):
        rangka.analyse(model)


def test_the_foot_of_a_wall_follows_the_settlement_of_its_corners():
    model = walled([3], plane="xz", base_support="pinned")
    add_walls(model, (0, 0), (4, 0), pier="P")
    for x, drop in ((0, 0.01), (4, 0.03)):
        model.add_support((x, 0, 0), "pinned")
        model.add_settlement((x, 0, 0), "L", uz=-drop)
    model.add_joint((0, 0, 3))
    results = rangka.analyse(model)
    assert results.displacement((0, 0, 3), "L")[[0, 2]] == approx([0.015, -0.01])
    assert results.table("shell-forces")["f22"] == approx(0, abs=1e-5)
