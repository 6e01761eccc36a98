"""Basements, rafts and towers: what the window shows of them."""

import threading

import numpy as np
import pytest

import rangka
from rangka import Diaphragm, ShellSection, WallLoad

BOX = [(0, 0), (12, 0), (12, 6), (0, 6)]


def labels(user, kind):
    return [label.text for label in user.view(kind).marks.labels]


@pytest.fixture
def basement(user):
    """Four walls of 250 mm and 4 m, drawn as the grid runs."""
    model = rangka.new_building([12], [6], [4])
    for start, end in ((0, 1), (3, 2), (0, 3), (1, 2)):
        model.add_wall(BOX[start], BOX[end], "Story1", "Wall250")
    user.open(model)
    return user


def test_soil_pushes_every_wall_inwards(basement):
    user = basement
    user.key("Ctrl+A")
    user.command("wall-load")
    user.fill("Pressure at the bottom", 40)
    user.fill("Positive pushes", "Inwards")
    user.ok()
    assert all(arrow.direction @ ([6, 3, 2] - arrow.point) > 0 for arrow in user.view("3d").marks.arrows)
    assert len(user.model.all(WallLoad)) == 4
    user.key("Ctrl+Z")
    assert not user.model.all(WallLoad)


def test_reactions_are_summed_over_each_wall_or_raft(basement):
    user = basement
    weight = user.model.get(rangka.Material, "fc 30").unit_weight
    user.run()
    user.command("subject-reactions")
    forces = [float(text) for text in labels(user, "3d")[:4]]  # the largest come first
    assert forces == pytest.approx([12 * weight] * 2 + [6 * weight] * 2, rel=0.05)
    assert sum(forces) == pytest.approx(36 * weight, rel=1e-3) and forces[0] == forces[1]
    with user.document.edit("Draw a raft") as model:
        model.add(ShellSection("Raft", material="fc 30", thickness=0.5, behaviour="thick"))
        springs = dict.fromkeys(("spring_x", "spring_y", "spring_z"), 2e4)
        model.add(rangka.Floor("Raft", corners=BOX, elevation=0, section="Raft", **springs))
    user.run()
    assert [float(text) for text in labels(user, "3d")] == pytest.approx([72 * weight], rel=1e-3)
    assert labels(user, "elevation")[0] == labels(user, "3d")[0]
    assert {kind for _, kind in user.view("3d").marks.supports} == {"spring"}


def test_floors_are_coloured_by_diaphragm(building):
    user = building
    with user.document.edit("Assign") as model:
        model.add(Diaphragm("D2", rigid=False))
        model.update(list(model.floors.values())[-1], diaphragm="D2")
    user.command("colour_by-diaphragm")
    assert [text for text, _ in user.view("3d").marks.legend][-2:] == ["D1, rigid", "D2, semi-rigid"]
    assert len(np.unique(user.view("3d").canvas.layers["floors"].colours, axis=0)) == 2


def test_hovering_names_what_is_assigned_and_ends_with_the_plan(building):
    user, tool = building, building.window.toolbox.tool
    with user.document.edit("Assign") as model:
        model.update(model.find_frame((0, 0, 10), (6, 0, 10)), insertion="top-centre", spring_z=500)
    user.hover("plan", (3, 0, 10))
    lines = tool._describe(user.view("plan"), tool.hovered)
    assert set(lines[1:]) == {"Cardinal point: top centre", "Spring Z: 500 kN/m²"}
    user.key("PgDown")
    assert tool.view is None


def test_a_tower_opens_with_its_core_labelled_and_its_tree_in_sight(user):
    user.open(rangka.example("outrigger-55"))
    assert not user.window.tree.tree.topLevelItem(0).isExpanded()
    user.view("plan").sheet.grab()
    assert user.view("plan").sheet.labels_drawn == len({wall.pier for wall in user.model.walls.values()})


def test_the_picture_keeps_clear_of_the_colour_bar(basement):
    user, view = basement, basement.view("elevation")
    user.run()
    user.command("subject-contour")
    user.choose(user.window.display_bar.case, "Live")  # no load, so no bar
    user.window.display.set(case="Dead")
    user.settle()
    scale = view.camera.scale
    user.command("fit")
    assert view.marks.colour_bar and view.camera.scale == scale


def test_an_empty_pier_table_says_why(basement):
    basement.run()
    basement.command("design-piers")
    assert basement.window.tables.status.text() == "No pier labels: Assign > Wall"


def test_large_story_plots_arrive_from_a_thread(basement, monkeypatch):
    from rangka_gui.panels import story_plots

    user, allowed, build = basement, threading.Event(), story_plots.story_chart
    monkeypatch.setattr(story_plots, "MANY_SHELLS", 0)
    monkeypatch.setattr(story_plots, "story_chart", lambda *given: allowed.wait(20) and build(*given))
    user.run()
    user.command("story-plots")
    plots = user.window.story_plots
    assert plots.status.text() == "Working it out…" and not plots.save_button.isEnabled()
    allowed.set()
    user.wait(plots.save_button.isEnabled)
    assert plots.chart.chart.title.startswith("Story drift")
