"""The drawing tools."""

import numpy as np
import pytest

import rangka
from user import RIGHT

pytestmark = pytest.mark.usefixtures("unpainted")


def added(user, before):
    return [frame for name, frame in user.model.frames.items() if name not in before.frames]


def places(user, frames):
    return sorted(user.model.ends(frame) for frame in frames)


@pytest.fixture
def grid(user):
    user.open(rangka.new_building([6] * 3, [5] * 2, [4, 3, 3]))
    return user


def test_each_kind_of_snap_is_found_and_named(building):
    user = building
    with user.document.edit("Braces") as model:
        model.add_frame((6, 0, 4), (12, 0, 7), "B300x600")
        model.add_frame((6, 0, 7), (10, 0, 4), "B300x600")
        model.remove(*[f for f in model.frames.values() if (18, 0, 10) in model.ends(f)])
    user.window.panes.enlarge(user.window.panes.panes[1])
    user.command("draw-beam")
    user.click_at("elevation", (1.5, 0, 4))
    for point, kind in (
        ((6, 0, 7), "End"),
        ((3, 0, 7), "Middle"),
        ((8.4, 0, 5.2), "Intersection"),
        ((1.5, 0, 7), "Perpendicular"),
        ((18, 0, 10), "Grid point"),
    ):
        user.hover("elevation", point, off=(3, -2))
        target = user.window.toolbox.tool.target
        assert (target.kind, tuple(target.point)) == (kind, pytest.approx(point, abs=1e-9))
    assert user.window.status.coordinates.text() == "X 18   Y 0   Z 10 m"


def test_typed_lengths_and_offsets_take_units_and_do_not_fire_shortcuts(grid):
    user = grid
    user.key("B")
    user.click_at("elevation", (0, 0, 4))
    user.hover("elevation", (6, 0, 4))
    user.type_in_view("elevation", "235cm")
    user.type_in_view("elevation", "2*0,75; 1")
    assert places(user, user.model.frames.values()) == [((0, 0, 4), (2.35, 0, 4)), ((2.35, 0, 4), (3.85, 0, 5))]
    user.type_in_view("elevation", "3 apples")
    assert "apples" in user.window.notice.text() and len(user.model.frames) == 2


def test_escape_ends_the_chain_and_then_the_tool(grid):
    user = grid
    user.command("draw-beam")
    user.click_at("plan", (0, 0, 10))
    user.key("Esc")
    user.click_at("plan", (6, 0, 10))
    assert not user.model.frames and user.window.toolbox.drawing
    user.key("Esc")
    user.key("Esc")
    assert not user.window.toolbox.drawing


def test_drawing_in_3d_snaps_to_the_grid(grid):
    user = grid
    user.window.panes.enlarge(user.window.panes.panes[2])
    user.command("draw-beam")
    for point in ((18, 0, 0), (18, 0, 4), (18, 5, 4)):
        user.click_at("3d", point, off=(1, 1))
    assert places(user, user.model.frames.values()) == [((18, 0, 0), (18, 0, 4)), ((18, 0, 4), (18, 5, 4))]
    assert user.model.find_joint((18, 0, 0)).restraints == ("ux", "uy", "uz", "rx", "ry", "rz")


@pytest.mark.parametrize(
    ("scope", "tops"), [("One story", [10]), ("Similar stories", [4, 10]), ("All stories", [4, 7, 10])]
)
def test_one_click_draws_on_the_stories_in_scope_as_one_step(grid, scope, tops):
    user = grid
    with user.document.edit("Set apart") as model:
        model.update(model.stories["Story2"], similar_to=None)
    user.choose(user.window.status.scope, scope)
    user.command("draw-grid-beam")
    user.click_at("plan", (8, 5, 10))
    assert places(user, user.model.frames.values()) == [((6, 5, top), (12, 5, top)) for top in tops]
    user.key("Ctrl+Z")
    assert not user.model.frames and not user.model.joints


def test_a_region_fills_only_what_is_missing(grid):
    user = grid
    user.command("draw-column")
    user.click_at("elevation", (6, 0, 8.5))
    user.drag("plan", (0, 0, 10), (6, 5, 10), margin=10)
    assert places(user, user.model.frames.values()) == [((x, y, 7), (x, y, 10)) for x in (0, 6) for y in (0, 5)]
    user.click_at("plan", (0, 0, 10))
    assert len(user.model.frames) == 4 and "already" in user.window.notice.text()


def test_floors_openings_and_secondary_beams_load_the_supports(user):
    user.open(rangka.new_building([6] * 3, [5] * 2, [4], framing="concrete"))
    user.command("draw-floor")
    for x, y in ((0, 0), (12, 0), (12, 5), (6, 5), (6, 10), (0, 10), (0, 0)):
        user.click_at("plan", (x, y, 4))
    user.command("draw-bay-floor")
    user.click_at("plan", (15, 7, 4))
    user.command("draw-opening")
    user.drag("plan", (0, 5, 4), (6, 10, 4))
    before = user.model.snapshot()
    user.command("draw-secondary")
    user.fill("Beams per bay", 2)
    user.fill("Direction", 90)
    user.click_at("plan", (3, 2, 4))
    assert places(user, added(user, before)) == [((2, 0, 4), (2, 5, 4)), ((4, 0, 4), (4, 5, 4))]
    user.command("select-all")
    user.command("area-load")
    user.fill("Live", "250 kg/m2")
    user.ok()
    user.run()
    assert user.document.results.base_reaction("Live")[2] == pytest.approx(90 * 0.25 * rangka.GRAVITY)


def test_a_skew_grid_line_gets_an_elevation_to_draw_in(grid):
    user = grid
    user.command("draw-grid")
    user.click_at("plan", (0, 0, 10))
    user.click_at("plan", (12, 5, 10))
    user.look_at("Elevation: S1")
    user.command("draw-grid-beam")
    user.click_at("elevation", (3, 1.25, 4))
    assert places(user, user.model.frames.values()) == [((0, 0, 4), (6, 2.5, 4))]


def test_the_bracing_preview_is_what_a_click_places(building):
    user, before = building, building.model.snapshot()
    user.command("draw-bracing")
    box = user.editor("Pattern").box
    assert box.count() >= 10
    for pattern in [box.itemText(number) for number in range(box.count())]:
        user.fill("Pattern", pattern)
        user.fill("From story", "Story1")
        user.fill("To story", "Story2")
        user.hover("elevation", (9, 0, 2))
        preview = user.window.toolbox.tool.preview(user.view("elevation"))
        user.click_at("elevation", (9, 0, 2))
        placed = [frame for frame in user.model.frames.values() if frame.system]
        assert {frozenset(user.model.ends(frame)) for frame in placed} == {
            frozenset(map(tuple, line)) for line in preview.tolist()
        }, pattern
        assert np.ptp(preview.reshape(-1, 3), axis=0)[2] == 7
        user.command("undo")
        assert user.model == before


def test_a_placed_pattern_stays_editable(building):
    user = building
    user.command("draw-bracing")
    user.fill("Pattern", "Eccentric, split-K")
    user.click_at("elevation", (9, 0, 2))
    user.click_at("elevation", (9, 0, 2), button=RIGHT)
    user.click_at("elevation", (7.25, 0, 2))
    user.press("Edit the whole bracing")
    user.fill("Link length", "800mm")
    assert places(user, [f for f in user.model.frames.values() if f.role == "link"]) == [((8.6, 0, 4), (9.4, 0, 4))]


def test_a_mistyped_option_stops_the_tool(building):
    user = building
    user.command("draw-bracing")
    user.fill("Pattern", "Eccentric, D")
    user.fill("Link length", "long")
    user.click_at("elevation", (9, 0, 2))
    assert not user.model.all(rangka.Bracing) and "Link length" in user.window.notice.text()


def test_a_belt_truss_moves_to_another_story(building):
    user = building
    user.command("draw-outrigger")
    user.fill("Lowest story", "Story2")
    user.fill("Belt round", True)
    user.ok()
    user.click_tree("Outriggers", "Outrigger1")
    user.fill("Lowest story", "Story3")
    webs = [frame for frame in user.model.frames.values() if frame.role == "web"]
    assert len(webs) == 20 and {end[2] for web in webs for end in user.model.ends(web)} == {7, 10}


def test_a_support_under_the_middle_of_a_beam_makes_it_continuous(user):
    user.press("Plane Frame")
    user.click_at("elevation", (0, 0, 4))
    user.click_at("elevation", (8, 0, 4))
    user.key("P")
    for x in (0, 4, 8):
        user.click_at("elevation", (x, 0, 4))
    user.wait(lambda: user.document.results_current)
    # Two equal spans put 5/4 w L on the middle support; shear deformation takes off about 1%.
    assert user.document.results.reaction((4, 0, 4), "Dead")[2] == pytest.approx(1.25 * 4.32 * 4, rel=0.015)
