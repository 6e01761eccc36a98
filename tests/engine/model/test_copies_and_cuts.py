"""Moving, replicating, dividing and joining."""

import numpy as np
import pytest

import rangka
from rangka import AreaLoad, Bracing, Group, InputError, JointLoad, LineLoad, PointLoad
from rangka.model.edits.members import join
from sample_models import BEAM, COLUMN, bracing, building, in_xz, line_load_total, lines, places, plane_frame


def test_a_moved_member_leaves_its_neighbours_and_a_moved_joint_drags_them():
    model = plane_frame()
    rangka.move(model, [model.frames["B1"]], (0, 0, -1))
    assert places(model) == in_xz((0, 0, 0, 4), (6, 0, 6, 4), (0, 3, 6, 3))
    model = plane_frame()
    rangka.move(model, [model.find_joint((6, 0, 4))], (1, 0, 1))
    assert places(model) == in_xz((0, 0, 0, 4), (6, 0, 7, 5), (0, 4, 7, 5))


def test_a_moved_column_takes_its_support_even_from_a_shared_foot():
    model = plane_frame(support="pinned")
    model.add_frame((6, 0, 0), (0, 0, 4), BEAM)
    rangka.move(model, [model.frames["C2"]], (-1, 0, 0))
    assert [model.find_joint((x, 0, 0)).restraints for x in (5, 6)] == [("ux", "uy", "uz")] * 2


def test_a_member_cannot_be_moved_onto_another():
    model = plane_frame()
    with pytest.raises(InputError, match="lie on top of member"):
        rangka.move(model, [model.frames["C1"]], (6, 0, 0))
    assert model == plane_frame()


@pytest.mark.parametrize("flipped", [False, True])
@pytest.mark.parametrize("pattern", ["eccentric-d", "eccentric-split-k", "knee-chevron"])
def test_a_bracing_moves_to_the_next_bay_and_leaves_the_beam(pattern, flipped):
    model, expected = plane_frame(x=(6, 6)), plane_frame(x=(6, 6))
    model.add(bracing(pattern, flipped=flipped))
    moved = expected.add(bracing(pattern, flipped=flipped, x1=6, x2=12))
    rangka.move(model, [frame for frame in model.frames.values() if frame.system], (6, 0, 0))
    assert (places(model), model.get(Bracing, "Bay")) == (places(expected), moved)


@pytest.mark.parametrize("flipped", [False, True])
def test_a_whole_braced_frame_moves_as_it_is(flipped):
    model = plane_frame()
    model.add_line_load("B1", "Live", 2)
    model.add(bracing("eccentric-d", flipped=flipped))
    expected = lines(*(np.add(ends, (1, 0, 0)) for ends in places(model)))
    rangka.move(model, model.frames.values(), (1, 0, 0))
    assert places(model) == expected
    assert line_load_total(model) == pytest.approx(12)


def test_replicating_brings_loads_and_supports_and_makes_no_doubles():
    model = plane_frame()
    model.add_joint((6, 0, 0), restraints=(), spring_uz=5e4)
    model.add_line_load("B1", "Live", 2)
    chosen = list(model.frames.values())
    assert len(rangka.replicate(model, chosen, (6, 0, 0), 2)) == 4
    assert places(model) == places(plane_frame(x=(6, 6, 6)))
    assert line_load_total(model) == 36
    assert [model.find_joint((x, 0, 0)).assignments for x in (12, 18)] == [{"spring_uz": 5e4}] * 2
    before = model.snapshot()
    assert rangka.replicate(model, chosen, (6, 0, 0), 2) == []
    assert model == before


def test_a_chosen_joint_brings_its_mass_and_loads():
    model = plane_frame()
    joint = model.add_joint((6, 0, 4), mass=3)
    model.add_joint_load(joint, "Live", fz=-5)
    (copy,) = rangka.replicate(model, [joint], (-6, 0, 0))
    assert (copy.point, copy.mass) == ((0, 0, 4), 3)
    assert [load.fz for load in model.all(JointLoad).values() if load.joint == copy.name] == [-5]


def test_a_copy_does_not_land_on_a_divided_member():
    model = plane_frame(x=(6, 6))
    rangka.divide(model, [model.frames["B2"]], 3)
    assert rangka.replicate(model, [model.frames["B1"]], (6, 0, 0)) == []
    with pytest.raises(InputError, match="partly overlap member"):
        rangka.replicate(model, [model.frames["B1"]], (-2, 0, 0))


def test_radial_copies_turn_columns_and_one_way_floors():
    model = rangka.new_building([6], [6], [4])
    column = model.add_frame((5, 0, 0), (5, 0, 4), COLUMN, angle=10)
    floor = model.add_floor([(1, 0), (5, 0), (5, 1)], "Story1", span="one-way")
    model.add_area_load(floor, "Live", 2)
    rangka.replicate_radial(model, [column, floor], (0, 0), 90, 4)
    turned = {model.ends(frame)[0][:2]: frame.angle % 360 for frame in model.frames.values()}
    assert turned == {(5, 0): 10, (0, 5): 100, (-5, 0): 190, (0, -5): 280}
    assert [floor.angle % 360 for floor in model.floors.values()] == [0, 90, 180, 270]
    assert len(model.all(AreaLoad)) == 4


@pytest.mark.parametrize("direction", ["gravity", "local-1", "local-2", "local-3"])
def test_a_mirrored_cantilever_deflects_as_the_mirror_image(direction):
    model = rangka.new_building([6], [6], [4], rigid_diaphragms=False)
    model.add_support((1, 0, 4))
    beam = model.add_frame((1, 0, 4), (4, 1, 4), BEAM, angle=20)
    model.add_line_load(beam, "Live", 2, end_intensity=1, direction=direction)
    model.add_point_load(beam, "Live", 3, moment=0 if direction == "gravity" else 0.5, direction=direction)
    rangka.mirror(model, [beam], (0, 0), (0, 1))
    results = rangka.analyse(model)
    tip, image = (results.displacement((x, 1, 4), "Live") for x in (4, -4))
    assert abs(tip).max() > 1e-6
    assert image == pytest.approx(tip * [-1, 1, 1, 1, -1, -1], rel=1e-6, abs=1e-12)


def test_a_mirrored_bracing_is_a_bracing():
    model = plane_frame(x=(6, 6))
    model.add(bracing("eccentric-d"))
    for _ in range(2):
        rangka.mirror(model, [frame for frame in model.frames.values() if frame.system == "Bay"], (6, 0), (6, 1))
    assert len(model.all(Bracing)) == 2
    assert places(model, kind="brace") == in_xz((0, 0, 5, 4), (12, 0, 7, 4))
    assert places(model, role="link") == in_xz((5, 4, 6, 4), (6, 4, 7, 4))


def test_copies_to_stories_fit_each_height_and_leave_supports_on_the_ground():
    model = rangka.new_building([6], [], [4, 3, 5])
    rangka.frame_grid(model, COLUMN, BEAM, ["Story1"])
    model.add_line_load("B1", "Live", 2)
    model.add(bracing("eccentric-split-k"))
    rangka.replicate_to_stories(model, [*model.frames.values(), *model.joints.values()], list(model.stories))
    expected = plane_frame(heights=(4, 3, 5))
    expected.add(bracing("eccentric-split-k", "Story1", "Story3"))
    assert (places(model), places(model, role="link")) == (places(expected), places(expected, role="link"))
    assert line_load_total(model) == pytest.approx(36)
    assert {joint.z for joint in model.joints.values() if joint.support} == {0}


def loaded_portal():
    model = plane_frame()
    model.update(model.frames["B1"], releases_j="m3", rigid_zone=0.5)
    model.add_line_load("B1", "Live", 2, end_intensity=9, start=0.1, end=0.8)
    model.add_line_load("B1", "SDL", 4)
    for position in (0, 1 / 3, 0.5, 1):
        model.add_point_load("B1", "Live", 5, position=position)
    model.add(Group("Beams", frames=["B1"]))
    return model


@pytest.mark.parametrize("parts", [2, np.int64(3), [0.9, 0.15]])
def test_dividing_changes_no_result(parts):
    model = loaded_portal()
    whole = rangka.analyse(model)
    pieces = rangka.divide(model, [model.frames["B1"], "B1"], parts)
    assert model.get(Group, "Beams").frames == tuple(piece.name for piece in pieces)
    rangka.divide(model, [model.frames["C1"]], parts)
    cut = rangka.analyse(model)
    for case in ("Dead", "SDL", "Live"):
        for x in (0, 6):
            assert cut.reaction((x, 0, 0), case) == pytest.approx(whole.reaction((x, 0, 0), case), abs=1e-7)
            assert cut.displacement((x, 0, 4), case) == pytest.approx(whole.displacement((x, 0, 4), case), abs=1e-11)


def test_joining_undoes_dividing():
    model, original = loaded_portal(), loaded_portal()
    assert join(model, *rangka.divide(model, ["B1"], [0.4])) == original.frames["B1"]
    assert original.differing(model) <= {"point_loads"}
    positions = sorted(load.position for load in model.all(PointLoad).values())
    assert positions == pytest.approx([0, 1 / 3, 0.5, 1])


def test_unlike_or_hinged_pieces_are_not_joined():
    for change in ({"section": COLUMN}, {"releases_i": "m3"}):
        model = plane_frame()
        first, second = rangka.divide(model, ["B1"], 2)
        assert join(model, first, model.update(second, **change)) is None


def test_a_divided_trapezoid_has_the_values_of_the_whole():
    model = plane_frame()
    model.add_line_load("B1", "Live", 0, end_intensity=9)
    rangka.divide(model, ["B1"], 3)
    values = [(load.intensity, load.end_intensity) for load in model.all(LineLoad).values()]
    assert np.array(values) == pytest.approx(np.array([(0, 3), (3, 6), (6, 9)]))


def test_secondary_beams_span_their_own_bay():
    model = building()
    added = rangka.add_secondary_beams(model, (7, 1), "Story2", BEAM, 2, 90)
    assert places(model, added) == lines(((8, 0, 7), (8, 5, 7)), ((10, 0, 7), (10, 5, 7)))
    assert all(beam.role == "secondary" and "m3" in beam.releases_i and "m3" in beam.releases_j for beam in added)
    across = rangka.add_secondary_beams(model, (7, 1), "Story2", BEAM)
    assert places(model, across) == lines(((6, 2.5, 7), (8, 2.5, 7)))
    model.add_line_load(added, "Live", 2)
    assert rangka.analyse(model).base_reaction("Live")[2] == pytest.approx(20)


def test_dividing_or_joining_never_doubles_an_overlapping_member():
    model = plane_frame()
    half = model.add_frame((0, 0, 4), (3, 0, 4), BEAM)
    with pytest.raises(InputError, match="lie on top of member"):
        rangka.divide(model, ["B1"], 2)
    model.remove(half)
    pieces = rangka.divide(model, ["B1"], 2)
    model.add_frame((0, 0, 4), (6, 0, 4), BEAM)
    assert join(model, *pieces) is None
