"""What stands on stories and grid lines moves with them."""

import pytest

import rangka
from rangka import AreaLoad, Bracing, GridLine, LineLoad, Opening, Outrigger, StoryLoad
from sample_models import BEAM, BRACE, COLUMN, bracing, building, in_xz, lines, outrigger, places, plane_frame


def supports(model):
    return {joint.point: joint.support for joint in model.joints.values() if joint.support}


def test_a_story_height_lifts_all_above_and_stretches_what_is_in_it():
    model = building(floors=True)
    model.add_opening([(1, 1), (2, 1), (2, 2)], "Story2")
    landing = model.add_frame((0, 0, 5.5), (6, 0, 5.5), BEAM)
    model.update(model.stories["Story2"], height=5)
    assert model.levels() == {"Base": 0, "Story1": 4, "Story2": 9, "Story3": 12}
    assert model.ends(landing) == ((0, 0, 6.5), (6, 0, 6.5))
    assert [floor.elevation for floor in model.floors.values()] == [4, 9, 12]
    assert model.get(Opening, "O1").elevation == 9
    model.remove(landing, model.get(Opening, "O1"))
    assert model == building(heights=(4, 5, 3), floors=True)


def test_the_base_elevation_moves_the_whole_building():
    model = plane_frame()
    model.set_options(base_elevation=-3.2)
    assert places(model) == in_xz((0, -3.2, 0, 0.8), (6, -3.2, 6, 0.8), (0, 0.8, 6, 0.8))
    assert set(supports(model)) == {(0, 0, -3.2), (6, 0, -3.2)}


def test_a_spacing_moves_the_lines_beyond_and_a_position_only_its_own():
    model = building(floors=True)
    rangka.set_grid_spacing(model, "B", 7.3)
    assert model == building(x=(7.3, 6), floors=True)
    model.update(model.get(GridLine, "B"), position=5)
    assert model == building(x=(5, 8.3), floors=True)
    model.update(model.get(GridLine, "2"), position=8)
    assert model == building(x=(5, 8.3), y=(8,), floors=True)


def test_a_skew_line_carries_what_is_on_it():
    model = building(heights=(4,))
    line = model.add(GridLine("S", direction="skew", x1=14, y1=0, x2=16, y2=5))
    column = model.add_frame((15, 2.5, 0), (15, 2.5, 4), COLUMN)
    beam = model.add_frame((12, 2.5, 4), (15, 2.5, 4), BEAM)
    model.update(line, x2=20)
    assert places(model, [column, beam]) == lines(((17, 2.5, 0), (17, 2.5, 4)), ((12, 2.5, 4), (17, 2.5, 4)))


def test_a_beam_stays_on_a_brace_that_passes_several_stories():
    model = plane_frame(heights=(3, 3))
    model.add_frame((0, 0, 0), (6, 0, 6), BRACE)
    joint = model.add_joint((3, 0, 3), mass=1)
    model.update(model.stories["Story2"], height=6)
    assert model.joints[joint.name].point == (2, 0, 3)


def test_a_column_stays_plumb_where_a_long_brace_passes_it():
    model = plane_frame(x=(3, 3), heights=(3, 3))
    model.add_frame((0, 0, 0), (6, 0, 6), BRACE)
    model.update(model.stories["Story2"], height=6)
    assert places(model, kind="column") == places(plane_frame(x=(3, 3), heights=(3, 6)), kind="column")
    assert places(model, kind="brace") == in_xz((0, 0, 3, 3), (3, 3, 6, 9))


@pytest.mark.parametrize(("above", "heights"), [("Base", (5, 4, 3)), ("Story1", (4, 5, 3)), ("Story2", (4, 3, 5))])
def test_an_inserted_story_is_furnished_and_deleting_it_gives_the_building_back(above, heights):
    model = building(heights=(4, 3), floors=True, support="pinned")
    model.add_area_load("F1", "Live", 2)
    model.add_line_load("B1", "SDL", 3)
    model.add_joint((3, 2, 4), mass=7)
    before = model.snapshot()
    story = rangka.insert_story(model, "New", 5, above, copy_from="Story1")
    assert places(model) == places(building(heights=heights))
    assert supports(model) == supports(before)
    assert (len(model.all(AreaLoad)), len(model.all(LineLoad)), story.diaphragm) == (2, 2, "D1")
    assert sum(joint.mass for joint in model.joints.values()) == 14
    assert rangka.check_model(model) == []
    model.remove(story)
    assert (places(model), supports(model)) == (places(before), supports(before))
    assert before.differing(model) <= {"joints", "frames"}
    assert len(model.joints) == len(before.joints)


def test_deleting_the_first_story_stands_the_rest_on_its_supports():
    model = building()
    model.add_joint((0, 0, 0), restraints=(), spring_ux=1e5, spring_uy=1e5, spring_uz=1e6)
    model.add_story_load("Story1", "Live", fx=1)
    expected = supports(model)
    model.remove(model.stories["Story1"])
    assert places(model) == places(building(heights=(3, 3)))
    assert supports(model) == expected
    assert not model.all(StoryLoad)
    assert model.similar_stories("Story3") == ["Story2", "Story3"]


def test_a_column_through_several_stories_grows_and_shrinks():
    model = rangka.new_building([6], [], [4, 3, 3])
    column = model.add_frame((0, 0, 0), (0, 0, 10), COLUMN)
    model.add_frame((0, 0, 4), (6, 0, 4), BEAM)
    rangka.insert_story(model, "New", 2, "Story1", copy_from="Story1")
    assert places(model) == in_xz((0, 0, 0, 12), (0, 4, 6, 4), (0, 6, 6, 6))
    model.remove(model.stories["Story1"], model.stories["Story3"])
    assert places(model) == in_xz((0, 0, 0, 5), (0, 2, 6, 2))
    assert model.joints[model.frames[column.name].i].restraints


@pytest.mark.parametrize("pattern", ["x", "v", "eccentric-split-k", "knee-chevron"])
def test_bracing_follows_inserted_and_deleted_stories(pattern):
    def braced(heights):
        model = plane_frame(heights=heights)
        model.add(bracing(pattern, "Story1", f"Story{len(heights)}"))
        return model

    model = braced((4, 3))
    rangka.insert_story(model, "New", 5, "Story1", copy_from="Story2")
    assert places(model) == places(braced((4, 5, 3)))
    model.remove(model.stories["Story1"])
    assert (places(model), supports(model)) == (places(braced((5, 3))), supports(braced((5, 3))))
    assert model.get(Bracing, "Bay").bottom_story == "New"
    model.remove(*model.stories.values())
    assert not (model.all(Bracing) or model.frames or model.joints)


def test_the_foot_of_a_v_is_supported_only_while_it_is_on_the_base():
    model = plane_frame()
    model.add(bracing("v"))
    basement = rangka.insert_story(model, "Basement", 3, "Base", copy_from="Story1")
    assert set(supports(model)) == {(0, 0, 0), (6, 0, 0)}
    model.remove(basement)
    assert set(supports(model)) == {(0, 0, 0), (3, 0, 0), (6, 0, 0)}


def test_an_outrigger_keeps_its_story():
    model = building()
    model.add(outrigger("Story2"))
    rangka.insert_story(model, "New", 5, "Story1", copy_from="Story1")
    assert {z for ends in places(model, role="chord") for _, _, z in ends} == {9, 12}
    assert [model.find_frame((0, 0, z), (6, 0, z)).section for z in (4, 9, 12)] == [BEAM, COLUMN, COLUMN]
    model.remove(model.stories["Story2"])
    assert not model.all(Outrigger)
    assert places(model, role="ordinary") == places(building(heights=(4, 5, 3)))


@pytest.mark.parametrize("pattern", ["inverted-v", "eccentric-v", "knee-x"])
@pytest.mark.parametrize("width", [6, 12])
def test_bracing_keeps_its_pattern_when_its_bay_widens(pattern, width):
    model, expected = plane_frame(x=(6, 6)), plane_frame(x=(8, 6))
    model.add(bracing(pattern, x2=width))
    expected.add(bracing(pattern, x2=width + 2))
    rangka.set_grid_spacing(model, "B", 8)
    assert places(model) == places(expected)
