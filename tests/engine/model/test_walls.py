"""Walls and their openings under every edit, and the edits that are theirs alone."""

import pytest

import rangka
from rangka import GridLine, Group, InputError, Story, WallLoad, WallOpening, WallTemperature
from sample_models import BEAM, WALL, assert_sound, bracing, building, outrigger, places

CORE = [(6, 5), (12, 5), (12, 10), (6, 10)]


def bare(heights=(4, 3, 3)):
    return rangka.new_building([6] * 3, [5] * 3, heights)


def with_door(story="Story2", **fields):
    model = bare()
    wall = model.add_wall((0, 0), (6, 0), story, WALL, **fields)
    return model, wall, model.add_wall_opening((2, 0), (3, 0), story, 0, 2.1)


def spots(records):
    return sorted(tuple(round(c, 6) for c in (r.x1, r.y1, r.x2, r.y2, r.bottom, r.top)) for r in records)


def doors(model):
    return spots(model.all(WallOpening).values())


def test_a_door_keeps_its_size_while_it_fits_the_story():
    model, _, _ = with_door()
    model.add_wall_opening((4, 0), (5, 0), "Story2", 1, 3)  # up to the ceiling
    model.update(model.stories["Story1"], height=5)
    model.update(model.stories["Story2"], height=4)
    assert spots(model.walls.values()) == [(0, 0, 6, 0, 5, 9)]
    assert doors(model) == [(2, 0, 3, 0, 5, 7.1), (4, 0, 5, 0, 6, 9)]
    model.update(model.stories["Story2"], height=2)
    assert doors(model) == [(2, 0, 3, 0, 5, 6.05), (4, 0, 5, 0, 6, 7)]


def test_a_door_stays_in_a_skew_wall_when_grid_lines_move():
    model = bare()
    model.add(GridLine("S1", direction="skew", x2=12, y2=9))
    model.add_wall((0, 0), (12, 9), "Story1", WALL)
    model.add_wall_opening((4, 3), (8, 6), "Story1", 0, 2)
    rangka.set_grid_spacing(model, "B", 9)
    assert doors(model) == [(5, 3, 10, 6, 0, 2)]
    model.update(model.get(GridLine, "S1"), y2=12)
    assert spots(model.walls.values()) == [(0, 0, 15, 12, 0, 4)]
    assert doors(model) == [(5, 4, 10, 8, 0, 2)]


def test_inserting_and_deleting_a_story_carries_walls_doors_and_loads():
    model, wall, _ = with_door(pier="P1")
    model.add_wall_load(wall, "Live", 3)
    rangka.insert_story(model, "New", 5, "Story1", copy_from="Story2")
    assert spots(model.walls.values()) == [(0, 0, 6, 0, 4, 9), (0, 0, 6, 0, 9, 12)]
    assert doors(model) == [(2, 0, 3, 0, 4, 6.1), (2, 0, 3, 0, 9, 11.1)]
    assert [wall.pier for wall in model.walls.values()] == ["P1", "P1"] and len(model.all(WallLoad)) == 2
    model.remove(model.get(Story, "New"))
    assert spots(model.walls.values()) == [(0, 0, 6, 0, 4, 7)]
    assert doors(model) == [(2, 0, 3, 0, 4, 6.1)] and len(model.all(WallLoad)) == 1


def test_openings_move_and_go_with_their_wall():
    model, wall, _ = with_door()
    rangka.move(model, [wall], (1, 5, 3))
    assert doors(model) == [(3, 5, 4, 5, 7, 9.1)]
    model.update(wall, x2=1, y2=11)
    assert doors(model) == [(1, 7, 1, 8, 7, 9.1)]
    model.update(wall, y2=14)
    assert doors(model) == [(1, 7, 1, 8, 7, 9.1)]
    model.remove(wall)
    assert not doors(model)


def test_a_door_shared_by_two_walls():
    model, wall, _ = with_door()
    other = model.add_wall((6, 0), (9, 0), "Story2", WALL)
    model.add_wall_opening((5, 0), (7, 0), "Story2", 0, 2)
    with pytest.raises(InputError, match="Move both walls"):
        rangka.move(model, [wall], (0, 5, 0))
    rangka.replicate(model, [other], (0, 5, 0))
    model.remove(wall)
    assert doors(model) == [(5, 0, 7, 0, 4, 6), (6, 5, 7, 5, 4, 6)]


def test_walls_are_never_doubled():
    model, wall, _ = with_door()
    assert rangka.add_walls(model, [(6, 0), (0, 0)], "Story2", WALL) == []
    other = model.add_wall((0, 5), (6, 5), "Story2", WALL)
    assert rangka.replicate(model, [wall], (0, 5, 0)) == []
    for edit in (
        lambda: model.add_wall((3, 0), (9, 0), "Story2", WALL),
        lambda: rangka.replicate(model, [wall], (3, 0, 0)),
        lambda: rangka.move(model, [other], (0, -5, 0)),
        lambda: model.update(other, y1=0, y2=0),
    ):
        with pytest.raises(InputError, match=r"overlap|on top"):
            edit()
    assert len(model.walls) == 2 and len(doors(model)) == 1


def test_a_mirrored_wall_is_pushed_the_mirrored_way_and_is_a_pier_of_its_own():
    model, wall, _ = with_door(pier="P1")
    model.add_wall_load(wall, "Live", 10, 2)  # local 3 is -Y
    model.add_temperature(wall, "Live", 20)
    copy = next(r for r in rangka.mirror(model, [wall], (0, 5), (1, 5)) if isinstance(r, rangka.Wall))
    assert spots([copy]) == [(0, 10, 6, 10, 4, 7)] and copy.pier == "P1-2"
    assert [(p.pressure, p.top_pressure) for p in model.all(WallLoad).values()] == [(10, 2), (-10, -2)]
    assert doors(model)[1] == (2, 10, 3, 10, 4, 6.1) and len(model.all(WallTemperature)) == 2
    rangka.replicate_radial(model, [wall], (0, 0), 90)
    assert doors(model)[0] == (0, 2, 0, 3, 4, 6.1) and list(model.all(WallLoad).values())[-1].pressure == 10


def test_dividing_at_openings_makes_labelled_piers_and_spandrels():
    model = bare((4, 3))
    walls = rangka.add_walls(model, [(0, 0), (6, 0)], None, WALL)
    for story in model.stories:
        model.add_wall_opening((2, 0), (3, 0), story, 1, 2)
    model.add_wall_load(walls[0], "Live", 40, 0)
    model.add(Group("Core", walls=walls))
    pieces = rangka.divide_at_openings(model)
    assert sorted((w.pier or w.spandrel, w.x1, w.x2, w.bottom, w.top) for w in pieces) == [
        *(("P1", 0, 2, 0, 4), ("P1", 0, 2, 4, 7), ("P2", 3, 6, 0, 4), ("P2", 3, 6, 4, 7)),
        *(("S1", 2, 3, 2, 4), ("S1", 2, 3, 6, 7), ("S2", 2, 3, 0, 1), ("S2", 2, 3, 4, 5)),
    ]
    assert not doors(model) and set(model.get(Group, "Core").walls) == set(model.walls)
    pressures = sorted((load.pressure, load.top_pressure) for load in model.all(WallLoad).values())
    assert pressures == [(20, 0), (40, 0), (40, 0), (40, 30)]
    model.update(model.stories["Story1"], height=5)
    assert (2, 0, 3, 0, 2, 5) in spots(model.walls.values())


def test_soil_pressure_runs_down_all_the_walls_given():
    model = bare((4, 4))
    loads = model.add_wall_load(rangka.add_walls(model, [(0, 0), (6, 0)], None, WALL), "Live", 80, 0)
    assert [(load.pressure, load.top_pressure) for load in loads] == [(80, 40), (40, 0)]


def test_a_divided_core_keeps_its_flanges_in_its_piers():
    model = bare((3,))
    rangka.add_walls(model, CORE, None, WALL, closed=True, pier="Core")
    for y in (5, 10):
        model.add_wall_opening((8, y), (10, y), "Story1", 0, 2)
    rangka.divide_at_openings(model)
    sides = {(wall.pier, wall.x1 + wall.x2 < 18) for wall in model.walls.values() if not wall.spandrel}
    assert sides == {("Core-1", True), ("Core-2", False)}


def test_pier_labels_are_the_same_on_every_story():
    model = bare()
    lone = rangka.add_walls(model, [(0, 0), (0, 5)], ["Story1", "Story2"], WALL)
    core = rangka.add_walls(model, CORE, ["Story1", "Story2"], WALL, closed=True)
    rangka.label_piers(model)
    core += rangka.add_walls(model, CORE[:3], "Story3", WALL)
    assert len(rangka.label_piers(model)) == 2
    assert [{model.walls[wall.name].pier for wall in walls} for walls in (lone, core)] == [{"P1"}, {"P2"}]


@pytest.mark.parametrize(
    ("line", "through", "spans"),
    [("2", False, [0, 12]), ("2", True, [0, 12]), ("Mid", False, [0, 12]), ("Mid", True, [0, 6, 12])],
)
def test_an_outrigger_spans_from_the_core_to_the_columns(line, through, spans):
    model = bare()
    model.add(GridLine("Mid", direction="y", position=7.5))
    rangka.add_walls(model, CORE, None, WALL, closed=True)
    y = model.get(GridLine, line).position
    for x in (0, 18):
        model.add_frame((x, y, 0), (x, y, 10), BEAM)
    model.add(outrigger(grid_lines=[line], through_core=through))
    assert places(model, role="chord") == sorted(((x, y, z), (x + 6, y, z)) for x in spans for z in (4, 7))
    assert_sound(model)


def test_bracing_and_bays_end_on_walls():
    model = bare()
    rangka.add_walls(model, [(0, 0), (0, 5), (6, 5), (6, 0)], "Story1", WALL)
    model.add_frame((0, 0, 4), (6, 0, 4), BEAM)
    model.add(bracing("v"))
    assert model.find_joint((3, 0, 0)).restraints == rangka.Joint.fields["restraints"].options
    assert places(model, rangka.add_secondary_beams(model, (1, 1), "Story1", BEAM)) == [((0, 2.5, 4), (6, 2.5, 4))]


def test_a_support_under_a_wall_outlives_its_column():
    model = building()
    model.add_wall((0, 0), (6, 0), "Story1", WALL)
    model.remove(model.find_frame((0, 0, 0), (0, 0, 4)), model.find_frame((12, 0, 0), (12, 0, 4)))
    assert model.find_joint((0, 0, 0)) and not model.find_joint((12, 0, 0))
