"""The model check."""

import pytest

import rangka
from frames import building, warns

PLAN = [(0, 0), (6, 0), (6, 4), (0, 4)]


def found(model):
    return [(finding.kind, *(record.name for record in finding.objects)) for finding in rangka.check_model(model)]


@pytest.mark.parametrize("name", ["portal", "ckb-6", "okb-6"])
def test_examples_are_clean(name):
    assert found(rangka.example(name)) == []


def test_empty_model_is_clean_but_cannot_run():
    assert found(rangka.Model()) == []
    with pytest.raises(rangka.InputError, match="no members"):
        rangka.analyse(rangka.Model())


def test_member_drawn_over_part_of_another():
    model = building()
    model.add_frame((1, 0, 3), (2, 0, 3), "S", name="Twice")
    assert found(model) == [("overlapping", "B1", "Twice")]
    assert warns(rangka.analyse(model), "B1 and Twice overlap")


def test_floors_overlap_only_if_they_share_area():
    model = building((0, 6, 12))
    model.add_floor(PLAN, "Story1")
    model.add_floor([(x + 6, y) for x, y in PLAN], "Story1")
    assert found(model) == []
    model.add_floor([(1, 1), (2, 1), (2, 2)], "Story1")
    assert found(model) == [("overlapping", "F1", "F3")]


def test_floating_member_loses_its_load():
    model = building()
    member = model.add_frame((20, 0, 3), (24, 0, 3), "S", name="Lone")
    model.add_line_load(member, "L", 1)
    assert found(model) == [("floating", "Lone", member.i, member.j), ("lost load", "Lone")]


def test_springs_support_a_structure_only_while_they_are_stiff():
    model = building()
    feet = [joint for joint in model.joints.values() if joint.restraints]
    model.update_all(feet, restraints=(), spring_uz=10)
    assert found(model) == []
    model.update_all(feet, spring_uz=0)
    assert [finding[0] for finding in found(model)] == ["unsupported"]


def test_lone_joint_floats_unless_it_is_a_mass_in_a_rigid_floor():
    model = building()
    joint = model.joint_at((3, 2, 3))
    assert found(model) == [("floating", joint.name)]
    model.update(joint, mass=4)
    assert found(model) == []


def test_floor_without_beams():
    model = building()
    model.add_area_load(model.add_floor([(x + 20, y) for x, y in PLAN], "Story1"), "L", 1)
    assert found(model) == [("unsupported", "F1"), ("lost load", "F1")]


def test_beam_that_stops_short_of_its_girder():
    model = building()
    beam = model.add_frame((3, 0, 3), (3, 3.98, 3), "S")
    assert found(model) == [("nearly touching", beam.j, "B2")]
    assert warns(rangka.analyse(model), "misses member B2 by 20.0 mm")


def test_two_beams_that_meet_each_other_but_miss_their_column():
    model = building(diaphragm=None)
    for start in ((6, 0, 3), (0, 4, 3)):
        model.add_frame(start, (6.02, 4.02, 3), "S")
    assert warns(rangka.analyse(model), "mm apart")
