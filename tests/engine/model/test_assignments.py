"""Cracked sections, insertion points, imposed movements and second-order loads."""

import pytest

import rangka
from rangka import BucklingCase, Combination, InputError, MemberTemperature, Section, Settlement
from sample_models import BEAM, WALL, bracing, outrigger, plane_frame


def test_cracked_factors_reach_concrete_once():
    model = rangka.new_building([6], [5], [3], framing="concrete", floors=True)
    wall = model.add_wall((0, 0), (6, 0), "Story1", WALL)
    steel = model.add_frame((3, 0, 3), (3, 5, 3), BEAM)
    model.update(model.get(Section, "B300x600"), i33_modifier=0.35)
    rangka.assign_cracked_factors(model)
    once = model.snapshot()
    assert len(rangka.assign_cracked_factors(model)) == 10 and model == once
    factors = {(f.section, f.i22_modifier, f.i33_modifier, f.area_modifier) for f in model.frames.values()}
    assert factors == {("C500x500", 0.7, 0.7, 1), ("B300x600", 0.35, 1, 1), (steel.section, 1, 1, 1)}

    def shell(record):
        return [getattr(record, f"{key}_modifier") for key in ("f11", "f22", "f12", "m11", "m22", "m12")]

    assert shell(model.floors["F1"]) == [1, 1, 1, 0.25, 0.25, 0.25]
    assert shell(model.walls[wall.name]) == [0.7, 0.7, 1, 0.7, 0.7, 0.7]
    assert shell(rangka.assign_cracked_factors(model, [wall], cracked_walls=True)[0]) == [0.35, 0.35, 1, *[0.35] * 3]


@pytest.mark.parametrize("cracked_first", [True, False])
def test_a_steel_chord_is_not_cracked_but_the_beam_it_gives_back_is(cracked_first):
    model = rangka.new_building([6], [5], [3, 3], framing="concrete")
    edits = [lambda: rangka.assign_cracked_factors(model), lambda: model.add(outrigger())]
    for edit in edits if cracked_first else edits[::-1]:
        edit()
    assert {frame.i33_modifier for frame in model.frames.values() if frame.role == "chord"} == {1}
    model.remove(model.get(rangka.Outrigger, "Truss"))
    assert {(f.i22_modifier, f.i33_modifier) for f in model.frames.values() if f.kind == "beam"} == {(0.35, 0.35)}


def test_insertion_points_and_shifts_turn_and_mirror():
    model = plane_frame()
    beam = model.add_frame((1, 1, 4), (5, 1, 4), BEAM, insertion="top-left", shift_i_y=0.2, shift_j_z=-0.1)
    (turned,) = rangka.replicate_radial(model, [beam], (0, 0), 90)
    assert (turned.insertion, turned.shifts) == ("top-left", ((-0.2, 0, 0), (0, 0, -0.1)))
    (mirrored,) = rangka.mirror(model, [beam], (0, 0), (1, 0))
    assert (mirrored.insertion, mirrored.shifts) == ("top-right", ((0, -0.2, 0), (0, 0, -0.1)))


def test_shifts_and_temperatures_survive_cutting_and_joining():
    model = plane_frame()
    beam = model.update(model.find_frame((0, 0, 4), (6, 0, 4)), shift_i_z=-0.3)
    model.add_temperature(beam, "Live", 25)
    before = model.snapshot()
    system = model.add(bracing("eccentric-split-k", link_length=2))
    assert model.find_frame((2, 0, 4), (4, 0, 4)).shifts == ((0, 0, -0.2), (0, 0, -0.1))
    assert len(model.all(MemberTemperature)) == 3
    model.remove(system)
    assert model == before
    system = model.add(bracing("diagonal"))
    model.add_temperature(model.find_frame((0, 0, 0), (6, 0, 4)), "Live", 5)
    model.update(system, flipped=True)
    assert sorted(load.change for load in model.all(MemberTemperature).values()) == [5, 25]


def test_supports_that_merge_settle_once():
    model = plane_frame()
    model.add_settlement((0, 0, 0), "Live", uz=-0.01)
    (copy,) = rangka.replicate(model, [model.find_joint((0, 0, 0))], (1, 0, 0))
    assert [(load.joint == copy.name, load.uz) for load in model.all(Settlement).values()][1] == (True, -0.01)
    model.update(copy, x=0)
    assert len(model.all(Settlement)) == 1
    other = model.add_settlement(model.add_support((1, 0, 0)), "Live", uz=-0.02)
    with pytest.raises(InputError, match="settles otherwise"):
        model.update(model.joints[other.joint], x=0)


def test_second_order_loads_must_be_one_static_load():
    model = plane_frame()
    model.add_combination("Gravity", {"Dead": 1, "Live": 0.25})
    model.add_combination("Worst", {"Dead": 1, "Live": 1}, "envelope")
    model.set_options(p_delta="Gravity")
    before = model.snapshot()
    for edit in (
        lambda: model.set_options(p_delta="Worst"),
        lambda: model.add(BucklingCase("B", load="Worst")),
        lambda: model.update(model.get(Combination, "Gravity"), method="envelope"),
    ):
        with pytest.raises(InputError, match="not one static load"):
            edit()
    with pytest.raises(InputError, match="cannot be warmed"):
        model.add_temperature("B1", "Live", 10)
    assert model == before
