"""Selecting, and changing what is selected."""

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import rangka
from user import CTRL

pytestmark = pytest.mark.usefixtures("unpainted")


def selected(user, kind=rangka.Frame):
    return user.document.selected(kind)


def test_hover_click_and_ctrl_click(building):
    user = building
    user.hover("elevation", (3, 0, 4), off=(0, 3))
    assert user.model.ends(user.window.toolbox.tool.hovered) == ((0, 0, 4), (6, 0, 4))
    user.click_at("elevation", (3, 0, 4))
    user.click_at("elevation", (6, 0, 2), modifiers=CTRL)
    assert [frame.kind for frame in selected(user)] == ["beam", "column"]
    user.click_at("elevation", (3, 0, 4), modifiers=CTRL)
    assert [frame.kind for frame in selected(user)] == ["column"]
    user.click_at("elevation", (3, 0, 2))
    assert not user.document.selection


def test_clicking_again_reaches_the_joint_behind_a_column(building):
    building.click_at("plan", (6, 5, 10))
    assert [frame.kind for frame in selected(building)] == ["column"]
    building.click_at("plan", (6, 5, 10))
    assert [joint.point for joint in selected(building, rangka.Joint)] == [(6, 5, 10)]


def test_a_window_takes_what_is_inside_and_a_crossing_what_it_touches(building):
    user = building
    user.drag("elevation", (5, 0, 3), (13, 0, 5))
    assert [user.model.ends(frame) for frame in selected(user)] == [((6, 0, 4), (12, 0, 4))]
    user.drag("elevation", (13, 0, 3), (5, 0, 5))
    assert sorted(frame.kind for frame in selected(user)) == ["beam"] * 3 + ["column"] * 4


def test_selecting_in_plan_follows_the_story_scope(building):
    building.choose(building.window.status.scope, "All stories")
    building.click_at("plan", (3, 5, 10))
    assert sorted(building.model.ends(frame)[0] for frame in selected(building)) == [(0, 5, 4), (0, 5, 7), (0, 5, 10)]


def test_select_by_kind_story_section_and_group(building):
    user = building
    user.command("select-by")
    user.fill("Kind", "Column")
    user.fill("To story", "Story2")
    user.ok()
    assert {user.model.ends(frame)[1][2] for frame in selected(user)} == {4, 7}
    user.command("select-by")
    for caption, value in (("Kind", "Column"), ("From story", "Story2"), ("To story", "Story2")):
        user.fill(caption, value)
    user.ok()
    assert {user.model.ends(frame)[1][2] for frame in selected(user)} == {7} and len(selected(user)) == 12
    user.command("assign-group")
    user.ok()
    user.command("select-by")
    user.fill("Section", "B300x600")
    user.fill("Group", "Group1")
    user.press("OK")
    assert "Nothing meets" in user.dialog.error.text()
    user.fill("Section", "C500x500")
    user.ok()
    assert len(selected(user)) == 12


def test_the_panel_changes_only_the_edited_field_of_many(building):
    user = building
    user.click_tree("Structure", "Story1")
    assert user.editor("Section").box.currentIndex() == -1
    user.fill("I33", "0,7/2")
    members = selected(user)
    assert {frame.i33_modifier for frame in members} == {0.35}
    assert {frame.section for frame in members} == {"C500x500", "B300x600"}
    assert user.document.history.undo_names == ["Change I33 of 29 members"]
    user.fill("I33", "-1")
    assert "above 0" in user.window.properties.error.text() and len(user.document.history.undo_names) == 1


def test_units_change_what_is_shown_and_typed_but_not_the_model(building):
    user, before = building, building.model.snapshot()
    user.click_tree("Sections", "B300x600")
    user.choose(user.window.status.units, "kip-in")
    assert user.editor("Depth").box.text() == "23.62205" and user.model == before
    user.fill("Width", "12")
    section = user.model.get(rangka.Section, "B300x600")
    assert (section.depth, section.width) == (0.6, pytest.approx(0.3048))


def test_move_replicate_divide_and_delete_are_named_steps(building):
    user, before = building, building.model.snapshot()
    user.click_at("plan", (3, 0, 10))
    user.command("replicate")
    user.fill("Along Y", "1")
    user.fill("Copies", 2)
    user.ok()
    assert user.model.find_frame((0, 2, 10), (6, 2, 10))
    user.click_at("plan", (3, 2, 10))
    user.command("move")
    user.fill("Along Y", "500mm")
    user.ok()
    user.command("divide")
    user.ok()
    assert sorted(map(user.model.ends, selected(user))) == [((0, 2.5, 10), (3, 2.5, 10)), ((3, 2.5, 10), (6, 2.5, 10))]
    user.key("Del", user.view("plan").sheet)
    steps = ["Delete 2 members", "Divide 1 member", "Move 1 object", "Replicate 1 object"]
    assert user.document.history.undo_names == steps
    for _ in steps:
        user.key("Ctrl+Z")
    assert user.model == before and not user.document.modified
    user.key("Ctrl+Y")
    assert len(user.model.frames) == len(before.frames) + 2


def test_deleting_a_boxed_beam_spares_the_columns_at_its_joints(building):
    count = len(building.model.frames)
    building.drag("elevation", (5, 0, 3), (13, 0, 5))
    building.command("delete")
    assert len(building.model.frames) == count - 1


def test_stories_and_grid_lines_are_changed_inserted_and_deleted(building):
    user = building
    user.command("define-stories")
    table = user.dialog.table.view
    user.fill_cell(table, 2, 1, "4500mm")
    user.press("Insert")
    user.ok()
    assert list(user.model.levels().values()) == [0, 4.5, 9, 12, 15] and len(user.model.frames) == 4 * 29
    user.click_row(table, "Story3")
    user.press("Delete")
    assert "29 members" in user.dialog.text()
    user.press("Yes")
    user.press("Close")
    assert user.view("plan").place.name == "Story2" and len(user.model.frames) == 3 * 29
    user.command("define-grid_lines")
    user.press("Bay Width")
    user.fill("Width", 8)
    user.ok()
    user.press("Add")
    user.ok()
    assert user.model.grid_positions("x") == {"A": 0, "B": 8, "C": 14, "D": 20, "E": 26}
    assert max(joint.x for joint in user.model.joints.values()) == 20


def test_a_definition_in_use_is_not_deleted(building):
    building.command("define-sections")
    building.click_row(building.dialog.table.view, "C500x500")
    building.press("Delete")
    assert "used by" in building.dialog.error.text() and "C500x500" in building.model.all(rangka.Section)


def test_a_material_of_ones_own_has_weight_and_a_modulus_that_follows_its_strength(building):
    user = building
    user.command("define-materials")
    user.press("Add")
    user.fill("Type", "Concrete")
    user.fill("Strength f'c", 25)
    user.ok()
    added = user.model.get(rangka.Material, "Material1")
    assert (added.unit_weight, added.elastic_modulus) == pytest.approx((24, 4700e3 * 5))  # SNI 2847 19.2.2.1
    for entries, modulus in (
        ({"Strength": 36}, 28200),
        ({"Elastic": 30000, "Strength": 25}, 30000),
        ({"Strength": 16}, 30000),
    ):
        user.click_row(user.dialog.table.view, "Material1")
        user.press("Modify")
        for caption, value in entries.items():
            user.fill(caption, value)
        user.ok()
        assert user.model.get(rangka.Material, "Material1").elastic_modulus == pytest.approx(1000 * modulus)


def test_the_usual_pushovers_make_their_gravity_load(building):
    user = building
    user.command("define-pushover_cases")
    user.press("Add the Usual Four")
    user.fill("Factor on dead load", 1.2)
    user.ok()
    user.press("Close")
    (gravity,) = {case.gravity for case in user.model.all(rangka.PushoverCase).values()}
    assert dict(user.model.get(rangka.Combination, gravity).terms) == {"Dead": 1.2, "SDL": 1.2, "Live": 0.25}
    before = user.model.snapshot()
    user.command("define-performances")
    user.ok()
    assert user.model == before


def test_the_section_editor_draws_and_measures_as_one_types(building):
    user = building
    user.command("define-sections")
    user.press("Add")
    user.fill("Depth", "0.6m")
    assert "A\t180000 mm²\nI33\t5.4e9 mm⁴" in user.dialog.preview.figures.text()  # b d, and b d³ / 12
    user.fill("Shape", "Pipe")
    user.press("OK")
    assert "Web or wall" in user.dialog.error.text()
    user.fill("Web or wall", 12)
    user.ok()
    assert user.model.get(rangka.Section, "Section1").web == 0.012


def test_supports_releases_and_every_kind_of_load_are_assigned(building):
    user = building
    user.drag("elevation", (0, 0, 0.5), (18, 0, 0), margin=8)
    user.command("assign-joints-restraints")
    user.fill("Quick choice", "Pinned")
    user.ok()
    assert [joint.restraints for joint in selected(user, rangka.Joint)] == [("ux", "uy", "uz")] * 4
    user.click_at("elevation", (3, 0, 4))
    user.command("assign-frames-releases_i")
    user.fill("Quick choice", "Hinge at J")
    user.ok()
    assert selected(user)[0].releases_j == ("m2", "m3")
    for command, fields in (
        ("point-load", {"Force": "2 tonf", "Measured": "Distance", "Position": "1500mm"}),
        ("line-load", {"Load": 0, "Load at the end": 12, "Starts at": 0.5}),
    ):
        user.command(command)
        for caption, value in {"Pattern": "Live", **fields}.items():
            user.fill(caption, value)
        user.ok()
    user.click_at("elevation", (0, 0, 10))
    user.command("joint-load")
    user.fill("FX", 7)
    user.ok()
    user.command("story-load")
    user.fill_cell(user.editor("Loads").table, 1, 2, "30")
    user.ok()
    assert [load.position for load in user.model.all(rangka.PointLoad).values()] == [0.25]
    assert {"19.61", "0 to 12", "7"} <= {label.text for label in user.view("elevation").marks.labels}
    user.run()
    assert user.document.results.base_reaction("Live")[:3] == pytest.approx([-7, -30, 2 * rangka.GRAVITY + 18])


@pytest.fixture
def section_table(building):
    building.command("edit-tables")
    building.choose(building.window.tables.chooser, "Model: sections")
    return building.window.tables.records.view


def paste(user, table, row, column, text):
    QApplication.clipboard().setText(text)
    user.click_item(table, table.model().index(row, column))
    user.key("Ctrl+V", table)


def test_rows_pasted_from_a_spreadsheet_change_and_add_records(building, section_table):
    paste(
        building,
        section_table,
        0,
        0,
        "B300x600\tfc 30\tRectangle\t650,5\t300\r\n=K1\tfc 30\tcircle\t0.4m\t\r\n\t\t\r\n",
    )
    sections = building.model.all(rangka.Section)
    assert (sections["B300x600"].depth, sections["=K1"].depth) == pytest.approx((0.6505, 0.4))
    assert building.document.history.undo_names == ["Paste"]


def test_a_bad_paste_changes_nothing(building, section_table):
    for text, words in {
        "700\nwide": "Row 2",
        "700\n1,500": "could be",
        "7\n\n6": "Row 2",
        "1\n" * 9: "do not fit",
    }.items():
        paste(building, section_table, 0, 3, text)
        assert words in building.window.tables.error.text() and not building.document.modified


def test_copying_a_table_out_and_back_changes_nothing(building, section_table):
    with building.document.edit("Name") as model:
        model.update(model.get(rangka.Section, "C500x500"), name="=SUM(A1)", depth=1 / 3)
    building.choose(building.window.status.units, "kip-ft")
    before = building.model.snapshot()
    building.press("Copy All")
    copied = QApplication.clipboard().text()
    assert copied.splitlines()[1].startswith("'=SUM(A1)\tfc 30")
    paste(building, section_table, 0, 0, copied)
    assert not building.window.tables.error.text() and building.model == before


def test_the_model_check_zooms_to_a_finding(building):
    user = building
    with user.document.edit("Stray") as model:
        stray = model.add_frame((1, 0, 8), (2, 0, 9), "B300x600")
    scale = user.view("elevation").camera.scale
    user.command("check")
    user.click_row(user.window.messages.list, "Floating")
    view = user.view("elevation")
    assert selected(user) == [stray] and view.camera.scale > 2 * scale
    assert view.camera.project(view.scene.halos.mean(axis=1))[0] == pytest.approx(view.camera.size / 2, abs=1)


def test_one_tick_on_a_mixed_selection_leaves_the_other_boxes_alone(building):
    user = building
    user.click_at("elevation", (0, 0, 0))
    user.click_at("elevation", (0, 0, 4), modifiers=CTRL)
    user.click(user.editor("Support").boxes["ux"])
    assert [len(joint.restraints) for joint in selected(user, rangka.Joint)] == [6, 1]


@pytest.mark.parametrize(("keys", "angle"), [("Esc", 0), ("Ctrl+I", 90), ("F5", 90)])
def test_a_value_still_being_typed_goes_to_its_own_object_or_nowhere(building, keys, angle):
    user = building
    user.click_at("elevation", (3, 0, 4))
    (beam,) = selected(user)
    user.type(user.editor("Axis angle").box, "90")
    user.key(keys)
    user.wait(lambda: not user.window.job.running)
    assert {name: frame.angle for name, frame in user.model.frames.items() if frame.angle or name == beam.name} == {
        beam.name: angle
    }
    assert user.document.results_current == (keys == "F5")


def test_typing_straight_into_a_new_dialog_replaces_the_default(building):
    building.click_at("plan", (3, 5, 10))
    building.key("Ctrl+M")
    building._focus(building.dialog)
    QTest.keyClicks(QApplication.focusWidget(), "5")
    assert building.dialog.values()["dx"] == 5


def test_a_load_replaces_only_those_in_its_own_direction(building):
    user = building
    user.click_at("plan", (3, 5, 10))
    for direction, size in (("Gravity", 10), ("Y", 3), ("Gravity", 12)):
        user.key("U")
        user.fill("Live", size)
        user.fill("Direction", direction)
        user.ok()
    assert {(load.direction, load.intensity) for load in user.model.all(rangka.LineLoad).values()} == {
        ("y", 3),
        ("gravity", 12),
    }


def test_an_edit_does_not_move_the_view_and_what_is_selected_is_never_hidden(building):
    user, at = building, building.pixel("elevation", (6, 0, 4))
    user.click_at("elevation", (3, 0, 4))
    user.key("H")
    user.click_tree("Structure", "Story1")
    assert not user.window.display.look.hidden
    user.command("select-all")
    user.command("delete")
    assert user.pixel("elevation", (6, 0, 4)) == at
