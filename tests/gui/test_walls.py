"""Drawing, picking and assigning walls, and reading their results."""

import threading

import numpy as np
import pytest

import rangka
from rangka import MemberTemperature, Settlement, StoryLoad, WallLoad, WallOpening, WallTemperature

CORE = [(6, 0), (12, 0), (12, 5), (6, 5)]


def spots(records):
    return sorted(tuple(round(c, 6) for c in (r.x1, r.y1, r.x2, r.y2, r.bottom, r.top)) for r in records)


def selected(user):
    return [name for _, name in user.document.selection]


def labels(user, kind):
    return [label.text for label in user.view(kind).marks.labels if label.instead_of is None]


@pytest.fixture
def core(user):
    """Walls alone, in the middle bay of grid line 1, with a door in the first story."""
    model = rangka.new_building([6] * 3, [5] * 2, [4, 3, 3])
    rangka.add_walls(model, CORE, None, "Wall250", closed=True)
    model.add_wall_opening((8, 0), (10, 0), "Story1", 0, 2.1)
    user.open(model)
    user.look_at("Elevation: 1")
    return user


def test_a_core_is_drawn_as_a_chain_on_all_stories_and_gets_its_doors(building):
    user = building
    user.command("scope-all")
    user.key("W")
    user.fill("Pier label", "Core")
    renders = user.view("3d").canvas.renders
    for corner in (*CORE, CORE[0]):
        user.click_at("plan", (*corner, 10))
    assert user.view("3d").canvas.renders - renders == 4
    assert len(user.model.walls) == 12 and not user.window.toolbox.tool.points
    assert {(wall.section, wall.pier) for wall in user.model.walls.values()} == {("Wall250", "Core")}
    assert labels(user, "plan") == ["Core"]
    user.command("draw-wall-opening")
    user.fill("Width", "1200mm")
    user.click_at("plan", (9, 0, 10))
    assert spots(user.model.all(WallOpening).values()) == [(8.4, 0, 9.6, 0, z, z + 2.1) for z in (0, 4, 7)]
    user.key("Ctrl+Z")
    user.fill("Head", 3.5)
    user.click_at("plan", (9, 0, 10))
    assert "does not fit" in user.window.notice.text() and not user.model.all(WallOpening)


def test_walls_and_openings_are_drawn_on_the_grid(building):
    user = building
    user.look_at("Elevation: 1")
    user.command("draw-grid-wall")
    user.click_at("plan", (18, 2, 10))
    user.click_at("elevation", (2, 0, 2))
    user.drag("elevation", (9, 0, 1), (9.5, 0, 6))
    assert spots(user.model.walls.values()) == [
        *((0, 0, 6, 0, 0, 4), (6, 0, 12, 0, 0, 4), (6, 0, 12, 0, 4, 7), (18, 0, 18, 5, 7, 10))
    ]
    user.click_at("elevation", (2, 0, 2))
    assert "wall there already" in user.window.notice.text()
    user.drag("plan", (0, 5, 10), (6, 10, 10), margin=8)
    assert len(user.model.walls) == 8
    user.command("draw-wall-opening")
    user.drag("elevation", (1.5, 0, 1), (4.5, 0, 3))
    assert spots(user.model.all(WallOpening).values()) == [(1.5, 0, 4.5, 0, 1, 3)]
    faces = user.view("elevation").canvas.layers["walls"].cells
    area = np.linalg.norm(np.cross(faces[:, 1] - faces[:, 0], faces[:, 2] - faces[:, 0]), axis=1).sum() / 2
    assert area == pytest.approx(24 + 24 + 18 - 6 + 0.25 * 3)  # with the cut through the wall on line D


def test_walls_are_picked_snapped_to_hidden_and_deleted(core):
    user = core
    for view, point, name in (("elevation", (7, 0, 2), "W1"), ("elevation", (9, 0, 1), "WO1"), ("3d", (9, 0, 8), "W9")):
        user.click_at(view, point)
        assert selected(user) == [name]
    user.click_at("plan", (12, 2, 10))
    user.fill("f22", 0.7)
    assert user.model.walls["W10"].f22_modifier == 0.7
    user.drag("elevation", (6, 0, 0), (12, 0, 4), margin=8)
    assert selected(user) == ["W1", "W2", "W4", "WO1"]
    user.key("H")
    user.click_at("elevation", (7, 0, 2))
    assert not selected(user)
    user.key("Shift+H")
    user.key("B")
    user.hover("elevation", (10, 0, 2.1), off=(2, -2))
    assert user.window.toolbox.tool.target.point.tolist() == [10, 0, 2.1]
    user.key("S")
    user.command("select-by")
    user.fill("Section", "Wall250")
    user.fill("From story", "Story2")
    user.fill("To story", "Story2")
    user.ok()
    assert selected(user) == ["W5", "W6", "W7", "W8"]
    user.click_tree("Structure", "Story1", "Walls", "W1")
    user.command("delete")
    assert len(user.model.walls) == 11 and not user.model.all(WallOpening)


def test_extruded_walls_have_thickness_and_members_hang_from_their_insertion_point(core):
    user = core
    with user.document.edit("Draw") as model:
        model.add_frame((0, 0, 4), (6, 0, 4), "B300x600")
    user.click_at("elevation", (3, 0, 4))
    user.command("assign-frames-insertion")
    user.fill("Cardinal point", "Top centre")
    user.fill("End I along Z", -0.1)
    user.ok()
    user.command("show-extruded")
    points = user.view("3d").canvas.layers["solids"].cells.reshape(-1, 3)
    assert set(points[points[:, 0] == 0, 2].round(2)) == {3.3, 3.9}
    assert points[:, 0].max() == pytest.approx(12.125)


def test_assignments_and_loads_from_the_menus(core):
    user = core
    with user.document.edit("Draw") as model:
        column = model.add_frame((0, 0, 0), (0, 0, 4), "C500x500")
    user.key("Ctrl+A")
    user.command("assign-cracked")
    user.fill("Walls are", "Cracked")
    user.ok()
    assert (user.model.walls["W1"].f22_modifier, user.model.frames[column.name].i33_modifier) == (0.35, 0.7)
    for command, fields in (
        ("wall-load", {"Pressure at the bottom": 50, "Pressure at the top": 0}),
        ("temperature", {"Rise": -15}),
        ("assign-walls-spring_x", {"Y": 2000}),
    ):
        user.command(command)
        for caption, value in fields.items():
            user.fill(caption, value)
        user.ok()
    user.click_at("elevation", (0, 0, 0))
    for _ in range(2):  # the second replaces the first
        user.command("settlement")
        user.fill("UZ", -10)
        user.ok()
    user.command("story-load")
    user.fill("Diaphragm", "D1")
    user.fill_cell(user.editor("Loads").table, 0, 1, "80")
    user.ok()
    counts = [len(user.model.all(kind)) for kind in (WallLoad, WallTemperature, MemberTemperature, Settlement)]
    assert counts == [12, 12, 1, 1] and user.model.walls["W7"].spring_y == 2000
    assert [(load.diaphragm, load.fx) for load in user.model.all(StoryLoad).values()] == [("D1", 80)]
    assert {"50 to 30 kN/m²", "15 to 0 kN/m²", "-15 °C", "UZ -10 mm", "D1", "80"} <= set(labels(user, "elevation"))
    user.key("Ctrl+A")
    user.command("divide-walls")
    user.command("escape")
    user.command("label-piers")
    user.click_tree("Piers and spandrels", "S1")
    assert spots(user.document.selected(rangka.Wall)) == [(8, 0, 10, 0, 2.1, 4)]
    assert all(wall.pier or wall.spandrel for wall in user.model.walls.values())


def test_the_mesh_follows_the_model_without_holding_up_the_window(core, monkeypatch):
    from rangka_gui.view import shell_mesh

    user, lines = core, core.view("elevation").canvas.layers["mesh"]
    user.command("show-mesh")
    user.wait(lambda: len(lines.cells))
    coarse, allowed, build = len(lines.cells), threading.Event(), shell_mesh.build_topology
    monkeypatch.setattr(shell_mesh, "build_topology", lambda model: allowed.wait(20) and build(model))
    user.command("mesh-sizes")
    user.fill("Wall mesh size", "400mm")
    user.ok()
    assert user.view("elevation").marks.caption == ["Meshing…"] and not len(lines.cells)
    allowed.set()
    user.wait(lambda: len(lines.cells) > 3 * coarse)


def test_large_results_arrive_from_a_thread(core, monkeypatch):
    user, allowed, build = core, threading.Event(), rangka.Results.table
    for module in ("panels.tables", "view.subject"):
        monkeypatch.setattr(f"rangka_gui.{module}.MANY_SHELLS", 0)
    user.run()
    monkeypatch.setattr(rangka.Results, "table", lambda *given: allowed.wait(20) and build(*given))
    user.command("design-shares")
    tables = user.window.tables
    assert tables.status.text() == "Working it out…" and tables.results.table is None
    allowed.set()
    user.wait(lambda: tables.results.table is not None)
    assert tables.results.table.name == "story-shear-shares" and not tables.status.isVisible()
    user.command("subject-contour")
    user.wait(lambda: user.view("3d").marks.colour_bar)


def test_contours_shapes_and_pier_forces_of_walls_alone(core):
    user = core
    with user.document.edit("Prepare") as model:
        rangka.label_piers(model)
        model.add_story_load("Story3", "Live", fx=300)
        model.add_combination("Either", {"Dead": 1, "Live": 1}, "envelope")
    user.command("p-delta")
    user.fill("P-delta under", "Either")
    user.press("OK")
    assert "not one static load" in user.dialog.error.text()
    user.fill("P-delta under", "Dead")
    user.ok()
    user.command("define-buckling_cases")
    user.press("Add")
    user.ok()
    user.press("Close")
    user.run()
    view, bar, results = user.view("elevation"), user.window.display_bar, user.document.results
    user.choose(bar.case, "Live")
    top = view.canvas.layers["walls"].cells.reshape(-1, 3)
    assert top[top[:, 2] > 9.5, 0].min() > 6.3 and "with P-delta" in bar.state.text()

    user.command("subject-contour")
    user.choose(bar.case, "Dead")
    user.wait(lambda: view.marks.colour_bar)
    weight = results.model.get(rangka.Material, "fc 30").unit_weight * 0.25
    pixel = view.camera.project(np.array([9.0, 0, 9]))  # far enough over the door to carry its own weight alone
    user.hover("elevation", (9, 0, 9))
    assert user.window.toolbox.tool.hovered.name == "W9"
    assert view.reading(pixel).value == pytest.approx(-weight, rel=0.1)
    assert view.reading(view.camera.project(np.array([9.0, 0, 1]))) is None  # the door
    lowest = float(view.marks.colour_bar[0][0])
    user.command("units-kgf-m")
    assert "(kgf/m)" in view.marks.caption[0] and 80 < float(view.marks.colour_bar[0][0]) / lowest < 125
    user.choose(bar.case, "Either")
    user.choose(bar.bound, "Min")
    user.wait(lambda: view.marks.colour_bar)
    assert view.marks.caption[0].endswith("Either, min") and view.reading(pixel).value < -0.9 * weight

    user.command("subject-buckling")
    factor = float(view.marks.caption[0].split("at ")[1].split(" ×")[0])
    assert factor == pytest.approx(results.buckling_factors["Buckling1"][0], rel=1e-3)
    for subject in ("mode", "m3", "reactions"):
        user.command(f"subject-{subject}")
        assert view.marks.caption
    user.command("design-piers")
    table = user.window.tables
    user.click_item(table.view, table.results.index(0, 1))
    assert selected(user) == ["W9", "W10", "W11", "W12"]
    user.command("story-plots")
    plots = user.window.story_plots
    user.choose(plots.plot, "Pier shear V2")
    assert plots.chart.chart.series[0].x.max() == pytest.approx(300, rel=0.02)
