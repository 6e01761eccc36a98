"""Mechanisms are refused by name, and sound structures never are."""

import numpy as np
import pytest
from pytest import approx

import rangka
from frames import AREA, EI, E, P, blank, building, close, span, warns


def portal(scale=1.0, support="pinned", **beam):
    model = blank("xz", young=E / scale**2, area=AREA * scale**2, i33=2e-4 * scale**4)
    model.set_options(base_support=support)
    model.add_story("Roof", 4 * scale)
    for x in (0, 6 * scale):
        model.add_frame((x, 0, 0), (x, 0, 4 * scale), "S")
    model.add_line_load(model.add_frame((0, 0, 4 * scale), (6 * scale, 0, 4 * scale), "S", **beam), "L", 10)
    return model


@pytest.mark.parametrize("scale", [1, 1000])
def test_model_without_supports_is_refused_in_metres_and_millimetres(scale):
    with pytest.raises(rangka.MechanismError, match="no supports"):
        rangka.analyse(portal(scale, "none"))


@pytest.mark.parametrize("scale", [1, 1000])
def test_swaying_portal_is_refused_with_its_joints_story_and_direction(scale):
    model = portal(scale, **rangka.PINNED)
    with pytest.raises(rangka.MechanismError, match=r"in Roof can move along X") as refusal:
        rangka.analyse(model)
    assert set(refusal.value.joints) == {joint.name for joint in model.joints.values() if joint.z}


@pytest.mark.parametrize("load", [{"fz": -10}, {"fx": 10}, {}])
def test_three_hinges_in_line_are_refused_whatever_the_load(load):
    model = blank("xz")
    model.add_frame((0, 0, 0), (3.3, 0, 0), "S", releases_j="m3")
    model.add_frame((3.3, 0, 0), (7, 0, 0), "S")
    model.add_support((0, 0, 0), "pinned")
    model.add_support((7, 0, 0), "pinned")
    model.add_joint_load((3.3, 0, 0), "L", **load)
    with pytest.raises(rangka.MechanismError, match="joint J2 can move along Z"):
        rangka.analyse(model)


def tripod():
    model = blank()
    for turn in np.radians([10, 130, 250]):
        foot = model.add_support((3 * np.cos(turn), 3 * np.sin(turn), 0), "pinned")
        model.add_frame(foot, (0, 0, 4), "S", **rangka.PINNED)
    return model


def test_all_pinned_truss_joint_just_solves():
    model = tripod()
    model.add_joint_load((0, 0, 4), "L", fz=-120)
    results = rangka.analyse(model)
    assert results.table("member-end-forces")["p"] == close([-50] * 6)
    assert results.displacement((0, 0, 4), "L")[2] == approx(-50 * 5 / (E * AREA) / 0.8)
    assert results.warnings == []


def test_moment_on_an_all_pinned_joint_is_refused():
    model = tripod()
    model.add_joint_load((0, 0, 4), "L", my=5)
    with pytest.raises(rangka.MechanismError, match="is loaded by L"):
        rangka.analyse(model)


def test_plane_truss_analysed_in_space_is_told_to_choose_its_plane():
    model = blank()
    for x in (0, 6):
        model.add_frame(model.add_support((x, 0, 0), "pinned"), (3, 0, 4), "S", **rangka.PINNED)
    model.add_joint_load((3, 0, 4), "L", fz=-80)
    with pytest.raises(rangka.MechanismError, match=r"along Y.*choose its plane"):
        rangka.analyse(model)
    model.set_options(plane="xz")
    assert rangka.analyse(model).member_forces("D1", "L")[0, P] == approx(-50)


def test_stiffness_contrast_is_not_called_a_mechanism():
    with pytest.raises(rangka.IllConditionedError, match="member B1 is far stiffer"):
        rangka.analyse(portal(area_modifier=1e15))


def test_contrast_short_of_refusal_is_warned_of():
    assert warns(rangka.analyse(portal(area_modifier=1e9)), "figures only")


@pytest.mark.parametrize("diaphragm", ["D1", None])
@pytest.mark.parametrize("stories", [1, 40])
def test_beams_made_rigid_by_a_million_solve(stories, diaphragm):
    """A shear building, whose columns each resist 12 EI / h³ once they cannot shorten either."""
    rigid = {f"{name}_modifier": 1e6 for name in ("area", "i22", "i33", "torsion")}
    model = building(heights=[3] * stories, diaphragm=diaphragm, beam=rigid, mass=5, modes=12)
    model.update_all([frame for frame in model.frames.values() if frame.kind == "column"], area_modifier=1e6)
    model.add_story_load(f"Story{stories}", "L", fx=100)
    roof = rangka.analyse(model).displacement((0, 0, 3 * stories), "L")[0]
    assert roof == approx(stories * 100 * 3**3 / (4 * 12 * EI), rel=1e-4)


@pytest.mark.parametrize("pieces", [100, 1000])
def test_slender_finely_divided_cantilever_solves(pieces):
    model = span(100, far="none")
    for x in np.linspace(0, 100, pieces + 1)[1:-1]:
        model.joint_at((x, 0, 0))
    model.add_joint_load((100, 0, 0), "L", fz=1)
    assert rangka.analyse(model).displacement((100, 0, 0), "L")[2] == approx(100**3 / (3 * EI), rel=1e-3)


@pytest.mark.parametrize("diaphragm", ["D1", None])
@pytest.mark.parametrize("story", [1, 17, 40])
def test_one_pin_ended_story_is_found_in_a_tall_building(story, diaphragm):
    model = building((0, 5.3, 11.1, 17), (0, 4.7, 9.9), [3] * 40, diaphragm)
    columns = [f for f in model.frames.values() if f.kind == "column" and model.joints[f.j].z == 3 * story]
    model.update_all(columns, releases_i="m3", releases_j="m3")
    with pytest.raises(rangka.MechanismError, match="along X") as refusal:
        rangka.analyse(model)
    assert min(model.joints[name].z for name in refusal.value.joints) == 3 * story


def test_one_loose_cantilever_is_found_in_a_tall_building():
    model = building((0, 5.3, 11.1, 17), (0, 4.7, 9.9), [3] * 40)
    stub = model.add_frame((0, 0, 60), (-1.3, -0.7, 60), "S", releases_i="m3")
    with pytest.raises(rangka.MechanismError, match=f"joint {stub.j} in Story20 can move along Z"):
        rangka.analyse(model)


def test_rigid_beams_on_a_slender_tower_without_rigid_floors_solve_with_a_warning():
    """With rigid floors the same tower is well conditioned, and gives the period to compare with."""
    model = rangka.new_building([6] * 2, [6] * 2, [3.5] * 60, framing="concrete")
    rigid = {f"{name}_modifier": 1e6 for name in ("area", "i22", "i33", "torsion", "shear_2", "shear_3")}
    model.update_all([frame for frame in model.frames.values() if frame.kind == "beam"], **rigid)
    period = rangka.analyse(model).periods[0]
    model.update_all(model.stories.values(), diaphragm=None)
    results = rangka.analyse(model)
    assert results.periods[0] == approx(period, rel=1e-3)
    assert warns(results, "figures only")
