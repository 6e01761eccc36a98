"""The faults that other programs' 3D views have had."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import rangka
from rangka_gui.platform_choice import choose_platform
from rangka_gui.view.marks import MOST_LABELS
from rangka_gui.view.model_arrays import ModelArrays
from user import MIDDLE, RIGHT


@pytest.mark.parametrize(
    ("environment", "platform", "usable"),
    [
        ({"WAYLAND_DISPLAY": "wayland-0", "DISPLAY": ":0"}, "xcb;wayland", True),
        ({"WAYLAND_DISPLAY": "wayland-0"}, "wayland", True),
        ({"WAYLAND_DISPLAY": "wayland-0", "DISPLAY": ":0", "QT_QPA_PLATFORM": "wayland"}, "wayland", True),
        ({}, None, False),
    ],
)
def test_a_working_platform_is_chosen_unless_the_user_has_one(environment, platform, usable):
    assert choose_platform(environment, "linux") == usable
    assert environment.get("QT_QPA_PLATFORM") == platform


def test_the_platform_is_chosen_before_qt_is_imported():
    check = "import sys, rangka_gui.application; assert 'PySide6' not in sys.modules"
    assert subprocess.run([sys.executable, "-c", check]).returncode == 0


@pytest.mark.parametrize("scale", ["1.5", "2"])
def test_clicks_snaps_and_the_picture_agree_on_a_dense_screen(start_user, monkeypatch, tmp_path, scale):
    monkeypatch.setenv("QT_SCALE_FACTOR", scale)
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parents[1]))
    script = Path(__file__).with_name("dense_screen.py")
    done = subprocess.run([sys.executable, script, tmp_path], capture_output=True, text=True, timeout=200)
    assert (done.returncode, done.stdout.strip()) == (0, scale), done.stderr


def test_closing_views_frees_each_and_leaves_the_others_working(building):
    user, views = building, building.window.panes.views
    user.command("views-1")
    assert [view.canvas.plotter._closed for view in views] == [False, True, True]
    renders = views[0].canvas.renders
    user.drag("3d", (0, 0, 0), (18, 0, 10), button=RIGHT)
    user.click_at("3d", (0, 0, 8.5))
    assert views[0].canvas.renders > renders and user.document.selection
    user.command("views-3")
    views = user.window.panes.views
    assert user.window.close() and all(view.canvas.plotter._closed for view in views)


def test_actors_and_labels_stay_few_in_a_large_model(user):
    user.open(rangka.new_building([6, 6], [], [3, 3], framing="steel"))
    assert len(user.model.frames) == 10
    actors = len(user.view("elevation").canvas.plotter.renderer.actors)
    user.open(rangka.new_building([6] * 10, [6] * 10, [3] * 59, framing="concrete", floors=True))
    assert len(user.model.frames) > 20_000
    user.command("show-names")
    for view in user.window.panes.views:
        assert len(view.canvas.plotter.renderer.actors) == actors
        assert 0 < view.sheet.labels_drawn <= MOST_LABELS
    user.wheel("3d", (60, 0, 175.5), 12)
    user.click_at("3d", (60, 0, 175.5))
    assert [user.model.ends(frame) for frame in user.document.selected(rangka.Frame)] == [((60, 0, 174), (60, 0, 177))]


def test_one_edit_renders_once_and_only_where_it_shows(building):
    user, views = building, building.window.panes.views
    user.command("draw-bracing")
    before = np.array([view.canvas.renders for view in views])
    user.hover("elevation", (9, 0, 2))
    user.hover("elevation", (3, 0, 2))
    assert [view.canvas.renders for view in views] == before.tolist()
    user.click_at("elevation", (3, 0, 2))
    assert ([view.canvas.renders for view in views] - before).tolist() == [0, 1, 1]


def test_zooming_keeps_the_point_under_the_cursor_and_panning_follows_it(building):
    user = building
    at, scale = user.pixel("plan", (6, 5, 10)), user.view("plan").camera.scale
    user.wheel("plan", (6, 5, 10), 2)
    assert (user.pixel("plan", (6, 5, 10)) - at).manhattanLength() <= 2 and user.view("plan").camera.scale > scale
    target = user.pixel("plan", (9, 3, 10))
    user.drag("plan", (6, 5, 10), (9, 3, 10), button=MIDDLE)
    assert (user.pixel("plan", (6, 5, 10)) - target).manhattanLength() <= 2
    user.key("F3")
    assert user.pixel("plan", (6, 5, 10)) == at


def test_the_axes_drawn_are_the_axes_analysed(user):
    model = rangka.new_building([6], [6], [4])
    for top, angle in (((1e-5, 0, 4), 0), ((0, 6, 4), 30), ((6, 6, 2), -90)):
        model.add_frame((0, 0, 0), top, "B300x600", angle=angle)
    user.open(model)
    user.command("show-local_axes")
    drawn = np.reshape([arrow.direction for arrow in user.view("3d").marks.arrows], (3, 3, 3))
    assert drawn == pytest.approx(rangka.analyse(model).mesh.frames.axes)


def test_extruded_members_have_their_sections_and_colours(building):
    user = building
    user.command("show-extruded")
    solids = user.view("3d").canvas.layers["solids"]
    assert solids.cells.reshape(-1, 3).max(axis=0) == pytest.approx([18.25, 10.25, 10.3])
    user.command("show-floors")
    for way, legend in (("section", ["C500x500", "B300x600"]), ("material", ["fc 30"]), ("role", ["Column", "Beam"])):
        user.command(f"colour_by-{way}")
        assert [text for text, _ in user.view("3d").marks.legend] == legend
        assert len(np.unique(solids.colours, axis=0)) == len(legend)


def test_hidden_members_are_neither_drawn_nor_picked(building):
    user, scene = building, lambda: building.view("3d").scene
    user.click_at("elevation", (3, 0, 4))
    user.key("H")
    user.click_at("elevation", (3, 0, 4))
    assert not user.document.selection and len(scene().members) == 86
    user.click_tree("Structure", "Story2")
    user.command("isolate")
    assert (len(scene().members), len(scene().areas)) == (29, 1)
    user.command("unhide")
    assert len(scene().members) == 87


def test_arrays_updated_edit_by_edit_equal_fresh_ones():
    model, random = rangka.new_building([6, 6], [5], [4, 3], framing="steel"), np.random.default_rng(1)
    history, arrays = rangka.History(model), ModelArrays(model)
    for number in range(120):
        frame = list(model.frames.values())[random.integers(len(model.frames))]
        edits = [
            lambda: model.remove(frame) if len(model.frames) > 5 else None,  # noqa: B023
            lambda: model.add_frame(frame.i, random.uniform(0, 9, 3), "B300x600"),  # noqa: B023
            lambda: model.update(frame, angle=number, name=f"N{number}"),  # noqa: B023
            lambda: model.update(model.joints[frame.j], x=random.uniform(20, 30)),  # noqa: B023
        ]
        if random.random() < 0.25:
            history.undo()
        else:
            with history.step("Edit"):
                edits[random.integers(4)]()
        arrays.update(model)
        fresh = ModelArrays(model)
        for name in ("points", "ends", "angles", "roles"):
            assert np.array_equal(getattr(arrays, name), getattr(fresh, name))
        assert arrays.frames.mask([frame.name]).tolist() == [name == frame.name for name in model.frames]
