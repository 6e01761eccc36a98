"""Adding, changing, renaming and deleting records, and undoing that."""

import copy
import pickle

import numpy as np
import pytest

import rangka
from rangka import (
    Combination,
    Diaphragm,
    Frame,
    GridLine,
    Group,
    History,
    InputError,
    Joint,
    JointLoad,
    LineLoad,
    MassSource,
    Material,
    Model,
    Pattern,
    Section,
    Story,
)
from rangka.model.kinds import KINDS
from sample_models import BEAM, BRACE, COLUMN, bracing, building, everything, line_load_total, plane_frame


def test_a_member_knows_its_kind_and_shares_joints_within_a_millimetre():
    model = rangka.new_building([6], [], [4])
    column = model.add_frame((0, 0, 0), (0, 0, 4), COLUMN)
    beam = model.add_frame(np.array([0.0004, 0, 4]), [6, 0, 4], BEAM)
    brace = model.add_frame(column.i, model.joints[beam.j], model.get(Section, BRACE))
    assert [frame.kind for frame in (column, beam, brace)] == ["column", "beam", "brace"]
    assert (beam.i, len(model.joints)) == (column.j, 3)
    assert model.joints[column.i].restraints == ("ux", "uy", "uz", "rx", "ry", "rz")


@pytest.mark.parametrize("kind", [kind for kind in KINDS.values() if not kind.single], ids=lambda kind: kind.noun)
def test_renaming_keeps_references_and_can_be_reversed(kind):
    model = everything()
    for record in list(model.all(kind).values())[:3]:
        renamed = model.update(record, name="Nama baru")
        model.validate()
        assert record.name not in model.all(kind)
        model.update(renamed, name=record.name)
    assert model == everything()


def test_renaming_a_pattern_reaches_loads_combinations_and_mass():
    model = everything()
    model.update(model.get(Pattern, "Dead"), name="D")
    model.update(model.get(Pattern, "SDL"), name="S")
    assert model.get(Combination, "=1.2D+E").terms == (("D", 1.2), ("EX", 1.0))
    assert model.only(MassSource).patterns == (("D", 1.0), ("S", 1.0))
    assert {load.pattern for load in model.all(LineLoad).values()} == {"S"}


def test_deleting_a_member_takes_its_loads_and_bare_joints():
    model = plane_frame()
    before = model.snapshot()
    stub = model.add_frame((6, 0, 4), (8, 0, 4), BEAM)
    model.add_line_load(stub, "Live", 1)
    group = model.add(Group("Stub", frames=[stub], joints=[stub.j]))
    model.remove(stub)
    assert model.get(Group, group) == Group("Stub")
    model.remove(group)
    assert model == before


def test_a_loaded_joint_outlives_its_member():
    model = plane_frame()
    stub = model.add_frame((6, 0, 4), (8, 0, 4), BEAM)
    model.add_joint_load(stub.j, "Live", fz=-5)
    model.remove(stub)
    assert [load.joint for load in model.all(JointLoad).values()] == [stub.j]


def test_a_definition_can_go_together_with_what_uses_it():
    model = plane_frame()
    system = model.add(bracing())
    model.remove(model.get(Section, BRACE), system)
    assert BRACE not in model.all(Section)
    assert len(model.frames) == 3


def test_deleting_a_diaphragm_clears_it_from_stories():
    model = building()
    model.remove(model.get(Diaphragm, "D1"))
    assert {story.diaphragm for story in model.stories.values()} == {None}


def test_a_joint_moved_onto_another_merges_with_all_both_had():
    model = plane_frame()
    model.add_joint((6, 0, 4), mass=1)
    stub = model.add_frame((7, 0, 4), (9, 0, 4), BEAM)
    model.add_joint(stub.i, mass=2, restraints="uy")
    model.add_joint_load(stub.i, "Live", fz=-5)
    model.update(model.joints[stub.i], x=6)
    joint = model.find_joint((6, 0, 4))
    assert (joint.mass, joint.restraints, model.frames[stub.name].i) == (3, ("uy",), joint.name)
    assert [load.joint for load in model.all(JointLoad).values()] == [joint.name]


REFUSED = {
    "no section named 'Nothing'": lambda m: m.add_frame((1, 1, 1), (2, 2, 2), "Nothing"),
    "both ends are at one joint": lambda m: m.add_frame((1, 1, 1), (1, 1, 1.0002), BEAM),
    "already joins": lambda m: m.add_frame((0, 0, 4), (0, 0, 0), BEAM),
    "is not a place": lambda m: m.add_frame((1, 1, 1), (2, 2), BEAM),
    "finite number": lambda m: m.add_frame((1, 1, 1), (2, 2, float("nan")), BEAM),
    "has no 'colour'": lambda m: m.add_frame((1, 1, 1), (2, 2, 2), BEAM, colour="red"),
    "is already there": lambda m: m.add(Joint("Twin", z=4.0005)),
    "Load pattern 'Dead' exists already": lambda m: m.add_combination("Dead", {"Live": 1}),
    "contains itself": lambda m: m.update(m.get(Combination, "=1.2D+E"), terms={"Envelope": 1}),
    "Cannot delete material BJ 37: used by Section": lambda m: m.remove(m.frames["C1"], m.get(Material, "BJ 37")),
    "used by Mass source": lambda m: m.remove(m.get(Pattern, "SDL")),
    "cannot be deleted": lambda m: m.remove(m.options),
    "bottom of the building": lambda m: m.update(m.stories["Story1"], name="Base"),
    "Height must be at least": lambda m: m.update(m.stories["Story1"], name="Ground", height=0),
    "meet or pass": lambda m: m.update(m.get(GridLine, "B"), position=12),
    "no member named 'Nothing'": lambda m: m.add_line_load(["C1", "Nothing"], "Live", 1),
    "no load pattern named": lambda m: m.add_joint_load((9, 9, 9), "Nothing", fx=1),
    "must be any of ux": lambda m: m.add_support((9, 9, 9), "glued"),
    "lets it move freely": lambda m: m.update_all(m.frames.values(), releases_i="p", releases_j="p"),
    "lie on top of member": lambda m: m.update(m.frames["C2"], i=m.frames["C1"].i, j=m.frames["C1"].j),
    "number of copies must be a whole": lambda m: rangka.replicate(m, [m.frames["C1"]], (1, 0, 0), 1.5),
    "must be a number": lambda m: rangka.move(m, [m.frames["C1"]], ("a", 0, 0)),
    r"as \(x, y, z\)": lambda m: rangka.move(m, [m.frames["C1"]], (1, 0)),
    "Edit it instead": lambda m: rangka.move(m, [m.stories["Story1"]], (1, 0, 0)),
    "two different points": lambda m: rangka.mirror(m, [m.frames["C1"]], (0, 0), (0, 0)),
    "would have no length": lambda m: rangka.divide(m, [m.frames["C1"]], [0.5, 0.5]),
    "grid spacing must be at least": lambda m: rangka.set_grid_spacing(m, "B", -1),
    "no bay before it": lambda m: rangka.set_grid_spacing(m, "A", 3),
    "Story 'Story2' exists already": lambda m: rangka.insert_story(m, "Story2", 3, "Story1"),
    "No beams enclose": lambda m: rangka.add_secondary_beams(m, (50, 50), "Story1", BEAM),
}


@pytest.mark.parametrize("message", REFUSED)
def test_a_refused_edit_says_why_and_changes_nothing(message):
    model = everything()
    before = model.snapshot()
    with pytest.raises(InputError, match=message):
        REFUSED[message](model)
    assert model == before
    assert model.find_joint((1, 1, 1)) is None


def test_a_member_can_be_drawn_again_once_it_is_gone():
    model = plane_frame()
    history = History(model)
    with history.step("Draw"):
        model.add_frame((0, 0, 0), (6, 0, 4), BRACE)
    history.undo()
    model.remove(model.add_frame((0, 0, 0), (6, 0, 4), BRACE))
    assert model.add_frame((6, 0, 4), (0, 0, 0), BRACE) == model.find_frame((0, 0, 0), (6, 0, 4))


def test_a_member_listed_twice_is_loaded_once():
    model = plane_frame()
    model.add_line_load(["B1", model.frames["B1"]], "Live", 2)
    assert line_load_total(model) == 12


def test_changing_one_mass_option_keeps_the_patterns():
    model = building()
    assert model.set_mass_source(vertical=True).patterns == (("Dead", 1.0), ("SDL", 1.0))
    assert model.set_mass_source({}).patterns == ()


@pytest.mark.parametrize(
    "duplicate", [Model.snapshot, copy.copy, copy.deepcopy, lambda m: pickle.loads(pickle.dumps(m))]
)
def test_copies_are_equal_and_independent(duplicate):
    model = everything()
    other = duplicate(model)
    assert other == model
    other.add_frame((0, 0, 0), (-3, 0, 0), BEAM)
    assert model == everything()
    assert model.find_joint((-3, 0, 0)) is None


def test_the_fingerprint_follows_what_affects_results():
    model = building()
    first = model.fingerprint()
    model.add(Group("Only a selection"))
    model.update(model.frames["C1"], angle=-0.0)
    assert model.fingerprint() == first
    model.update(model.frames["C1"], angle=1e-9)
    assert model.fingerprint() != first


def test_history_names_its_steps_and_skips_empty_and_failed_ones():
    model = Model()
    history = History(model)
    for name in ("One", "Two"):
        with history.step(f"Add {name}"):
            model.add(Story(name, height=3))
    with history.step("Nothing"):
        model.update(model.stories["One"], height=3)
    with pytest.raises(ZeroDivisionError), history.step("Fails"):
        with history.step("Inner"):
            model.add_story("Three", 3)
        model.add_story("Four", 1 / 0)
    assert (history.undo_names, list(model.stories)) == (["Add Two", "Add One"], ["One", "Two"])
    assert (history.undo(), history.redo_names, list(model.stories)) == ("Add Two", ["Add Two"], ["One"])
    with history.step("Another way"):
        model.add_pattern("Live")
    assert history.redo() is None


def test_a_new_building_has_the_counted_members_and_stands():
    model = rangka.new_building(np.array([6, 4]), np.array([5, 5]), np.array([4, 3]), framing="concrete", floors=True)
    kinds = [frame.kind for frame in model.all(Frame).values()]
    assert (kinds.count("column"), kinds.count("beam"), len(model.floors)) == (18, 24, 2)
    assert model.grid_positions("x") == {"A": 0, "B": 6, "C": 10}
    assert model.similar_stories("Story2") == ["Story1", "Story2"]
    assert rangka.check_model(model) == []
    assert rangka.frame_grid(model, "C500x500", "B300x600") == []
    model.update_all(model.frames.values(), weight_modifier=0)
    assert rangka.analyse(model).base_reaction("Dead")[2] == pytest.approx(2 * 10 * 10 * 0.15 * 24)


@pytest.mark.parametrize(("x", "y", "plane"), [([6], [], "xz"), ([], [6], "yz"), ([6], [6], "3d")])
def test_a_building_with_bays_one_way_is_a_plane_frame(x, y, plane):
    assert building(x, y).options.plane == plane


@pytest.mark.parametrize(
    "changes", [{"x_spacings": [6, 0]}, {"y_spacings": "6"}, {"framing": "timber"}, {"support": ""}]
)
def test_a_new_building_refuses_bad_input(changes):
    with pytest.raises(InputError):
        rangka.new_building(**{"x_spacings": [6], "y_spacings": [6], "story_heights": [3]} | changes)
