"""Plane frames, springs, rigid floors and the runner, against closed forms."""

import numpy as np
import pytest
from pytest import approx

import rangka
from frames import EI, I22, E, G, J, blank, building, close, span, warns

CANTILEVER = 3 * EI / 27


def four_cantilevers():
    """A rigid floor on pin-topped columns; those at x = 6 are three times as stiff in Y."""
    model = building(beam=rangka.PINNED)
    model.update_all([f for f in model.frames.values() if f.kind == "column" and model.joints[f.i].x], i22_modifier=3)
    return model


def test_eccentric_floor_turns_about_its_centre_of_rigidity():
    model = four_cantilevers()
    model.add_joint((2, 1, 3), mass=10, rotary_inertia=7)
    model.add_story_load("Story1", "L", fy=100)
    results, weak = rangka.analyse(model), 3 * E * I22 / 27
    row = results.table("story-masses").rows()[0]
    assert [row[key] for key in ("x_mass", "y_mass", "x_rigidity", "y_rigidity")] == approx([2, 1, 4.5, 2])
    assert row["rotary_inertia"] == approx(7)
    turn = -250 / (4 * CANTILEVER * 2**2 + 2 * weak * 4.5**2 + 6 * weak * 1.5**2 + 4 * G * J / 3)
    centre = results.table("diaphragm-displacements").rows()[0]
    assert [centre["ux"], centre["uy"], centre["rz"]] == approx([turn, 100 / (8 * weak) - 2.5 * turn, turn])
    assert results.table("story-drifts")["drift"] == approx([-2 * turn, 100 / (8 * weak) - 4.5 * turn])


@pytest.mark.parametrize("places", [((0, 0), (6, 4)), ((0, 4), (6, 0)), ((0, 0), (6, 0), (6, 4))])
@pytest.mark.parametrize("mass", [0, 3.7])
def test_floor_that_cannot_turn_has_no_centre_of_rigidity(places, mass):
    model = four_cantilevers()
    model.add_joint((1.3, 0.9, 3), mass=mass)
    for place in places:
        model.add_support((*place, 3), "uy")
    model.add_story_load("Story1", "L", fx=10)
    results = rangka.analyse(model)
    assert results.table("story-masses").rows()[0]["x_rigidity"] is None
    assert results.displacement((0, 0, 3), "L")[0] == approx(10 / (4 * CANTILEVER))


def test_springs_on_a_rigid_floor_share_the_load_by_stiffness():
    model = four_cantilevers()
    for y in (0, 4):
        model.add_joint((0, y, 3), spring_ux=CANTILEVER)
    model.add_story_load("Story1", "L", fx=60)
    results = rangka.analyse(model)
    assert results.table("joint-reactions")["fx"] == close([-10] * 6)
    assert results.table("story-forces")["vx"] == approx([-40])


def test_two_towers_on_one_level_move_apart():
    model = building((0, 6), diaphragm=None, beam=rangka.PINNED)
    rangka.replicate(model, list(model.frames.values()), (20, 0, 0))
    for x, name in ((0, "West"), (20, "East")):
        model.add(rangka.Diaphragm(name))
        model.add_floor([(x, 0), (x + 6, 0), (x + 6, 4), (x, 4)], "Story1", diaphragm=name)
    model.add_joint_load((23, 2, 3), "L", fx=10)
    table = rangka.analyse(model).table("diaphragm-displacements")
    assert dict(zip(table["diaphragm"], table["ux"], strict=True)) == approx({"West": 0, "East": 2.5 / CANTILEVER})


@pytest.mark.parametrize(("plane", "axis"), [("xz", 0), ("yz", 1)])
def test_plane_portal_sways_as_slope_deflection_says(plane, axis):
    def place(along, z):
        return (along, 5, z) if axis == 0 else (5, along, z)

    model = blank(plane, area=1e4)
    for along in (0, 6):
        model.add_frame(model.add_support(place(along, 0)), place(along, 4), "S", angle=90 * axis)
    model.add_frame(place(0, 4), place(6, 4), "S")
    model.add_joint_load(place(0, 4), "L", **{"f" + "xy"[axis]: 10})
    results, ratio = rangka.analyse(model), 4 / 6
    expected = 10 * 4**3 / (24 * EI) * (4 + 6 * ratio) / (1 + 6 * ratio)
    assert results.displacement(place(0, 4), "L")[axis] == approx(expected, rel=1e-6)
    assert results.warnings == []


def test_plane_frame_warns_of_what_it_leaves_out():
    model = span(plane="xz")
    model.add_line_load("B", "L", 1, direction="y")
    assert warns(rangka.analyse(model), "loads out of the frame's plane")
    model = building()
    model.set_options(plane="xz")
    assert warns(rangka.analyse(model), "does not lie in one plane")


def test_load_on_a_joint_that_no_member_reaches_is_refused():
    model = building()
    model.add_joint_load((3, 2, 3), "L", fz=-1)
    with pytest.raises(rangka.MechanismError, match="No member reaches it"):
        rangka.analyse(model)


def test_single_angle_is_warned_of_only_in_bending():
    for fields, expected in (({}, True), (rangka.PINNED, False)):
        model = span(**fields)
        model.update(model.frames["B"], section=model.add(rangka.catalogue_section("L4X4X1/2", "S")))
        assert warns(rangka.analyse(model), "single angle") == expected


def test_progress_rises_to_one_and_the_model_is_left_alone():
    model, fractions = rangka.example("portal"), []
    before = model.fingerprint()
    results = rangka.analyse(model, lambda fraction, stage: fractions.append(fraction))
    assert (np.diff(fractions) > 0).all()
    assert fractions[-1] == 1
    assert results.fingerprint == before == model.fingerprint()
