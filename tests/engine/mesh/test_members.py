"""Splitting, end offsets and self-weight, against closed forms."""

import numpy as np
import pytest
from pytest import approx

import rangka
from frames import EI, M3, blank, building, close, member_between, span, warns


def grillage(connects_at):
    model = span(6, **rangka.PINNED)
    ends = model.add_support((3, -2, 0)), model.add_support((3, 2, 0))
    model.add_frame(*ends, "S", connects_at=connects_at, **rangka.PINNED)
    model.add_point_load("B", "L", 35)
    return model


@pytest.mark.parametrize(("connects_at", "share"), [("crossings", 8), ("joints", 35), ("ends", 35)])
def test_crossing_beams_share_a_load_by_stiffness_only_if_connected(connects_at, share):
    results = rangka.analyse(grillage(connects_at))
    assert results.member_forces("B", "L", 3)[0, M3] == approx(share * 6 / 4)
    assert len(results.table("member-end-forces")) == 4


def test_three_members_through_one_point_meet_at_one_node():
    model = blank()
    for turn in np.radians([0, 60, 120]):
        x, y = 3 * np.cos(turn), 3 * np.sin(turn)
        beam = model.add_frame(model.add_support((x, y, 0)), model.add_support((-x, -y, 0)), "S", **rangka.PINNED)
    model.add_point_load(beam, "L", 30)
    assert rangka.analyse(model).table("joint-reactions")["fz"] == close([5] * 6)


def test_one_member_over_a_support_is_a_continuous_beam():
    model = span(10, **rangka.PINNED)
    model.add_support((5, 0, 0), "roller")
    model.add_line_load("B", "L", 8)
    results = rangka.analyse(model)
    assert results.member_forces("B", "L", [0, 5, 10])[:, M3] == close([0, -25, 0])
    assert results.reaction((5, 0, 0), "L")[2] == approx(50)


def concrete_portal(**fields):
    model = blank("xz")
    model.set_options(base_support="fixed")
    model.add_story("Roof", 4)
    model.add(rangka.concrete("fc 25"))
    model.add(rangka.Section("Column", material="fc 25", depth=0.6, width=0.4))
    model.add(rangka.Section("Beam", material="fc 25", depth=0.5, width=0.3))
    model.add_frame((0, 0, 0), (0, 0, 4), "Column", name="Left")
    model.add_frame((6, 0, 4), (6, 0, 0), "Column", name="Right", angle=90)
    model.add_frame((0, 0, 4), (6, 0, 4), "Beam", name="B", **fields)
    model.add_pattern("Dead", self_weight=1)
    return model


def faces(results, member):
    return results.table("member-forces", "L").where(member=member)["station"][[0, -1]]


def test_automatic_offsets_reach_the_faces():
    results = rangka.analyse(concrete_portal())
    assert faces(results, "B") == close([0.3, 5.8])
    assert faces(results, "Left") == close([0, 3.5])
    assert faces(results, "Right") == close([0.5, 4])


def test_given_offset_wins_and_a_pinned_end_has_no_automatic_one():
    assert faces(rangka.analyse(concrete_portal(offset_i=0.1, releases_j="m3")), "B") == close([0.1, 6])


def test_skew_beam_reaches_a_round_column_at_its_radius():
    model = blank()
    model.add(rangka.Section("Round", material="S", shape="circle", depth=0.8))
    model.add_frame(model.add_support((0, 0, 0)), (0, 0, 3), "Round")
    model.add_frame((0, 0, 3), (3, 4, 3), "S", name="B")
    assert faces(rangka.analyse(model), "B") == close([0.4, 5])


def test_beams_weigh_over_their_clear_length_and_columns_over_all():
    model = concrete_portal()
    assert rangka.analyse(model).base_reaction("Dead")[2] == approx(24 * (2 * 0.24 * 4 + 0.15 * 5.5))
    model.update(model.frames["B"], weight_modifier=0.5, mass_modifier=2)
    results = rangka.analyse(model)
    assert results.base_reaction("Dead")[2] == approx(24 * (2 * 0.24 * 4 + 0.5 * 0.15 * 5.5))
    assert results.table("story-masses")["mass"] == approx(24 * (0.24 * 4 + 2 * 0.15 * 5.5) / rangka.GRAVITY)


def test_section_and_member_modifiers_multiply():
    model = span(3, far="none", i33_modifier=0.5)
    model.update(model.get(rangka.Section, "S"), i33_modifier=0.7)
    model.add_joint_load((3, 0, 0), "L", fz=1)
    assert rangka.analyse(model).displacement((3, 0, 0), "L")[2] == approx(9 / (0.35 * EI))


@pytest.mark.parametrize("offset", [3.0, 2.99])
def test_offsets_that_swallow_a_member_are_refused(offset):
    with pytest.raises(rangka.InputError, match="member B leave it no clear length"):
        rangka.analyse(span(6, offset_i=3, offset_j=offset, rigid_zone=1))


def test_rigid_zones_that_a_long_member_misses_at_inner_joints_are_warned_of():
    model = building(heights=(3, 3), depth=0.5, width=0.5)
    model.update_all(model.frames.values(), rigid_zone=0.5)
    model.add_frame((3, 0, 3), (3, 4, 3), "S")
    assert rangka.analyse(model).warnings == []
    model.remove(member_between(model, (0, 0, 0), (0, 0, 3)), member_between(model, (0, 0, 3), (0, 0, 6)))
    model.add_frame((0, 0, 0), (0, 0, 6), "S", name="Tall", rigid_zone=0.5)
    assert warns(rangka.analyse(model), "Member Tall")


def test_joint_a_hair_off_a_rigid_floor_leaves_it_in_balance():
    model = building()
    joint = model.update(model.find_joint((0, 0, 3)), z=3.0008)
    model.add_joint_load(joint, "L", fx=100)
    results = rangka.analyse(model)
    assert results.table("equilibrium")["error"][0] < 1e-12
    assert results.warnings == []
    column = next(frame for frame in model.frames.values() if frame.j == joint.name and frame.kind == "column")
    assert results.member_forces(column, "L", model.length(column)) == close(results.member_forces(column, "L")[1:])


def test_column_on_a_rotational_spring():
    model = blank("xz")
    model.add_frame((0, 0, 0), (0, 0, 3), "S")
    model.add_joint((0, 0, 0), restraints="uz", spring_ux=500, spring_ry=900)
    model.add_joint_load((0, 0, 3), "L", fx=10)
    results = rangka.analyse(model)
    assert results.displacement((0, 0, 3), "L")[0] == approx(10 / 500 + 90 / 900 + 90 / EI)
    assert results.reaction((0, 0, 0), "L") == close([-10, 0, 0, 0, -30, 0])
