"""What surrounds the modelling: commands, files, preferences and recovery."""

import sys
from collections import Counter

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton, QAbstractScrollArea, QLabel, QMessageBox, QTabBar, QToolBar

import rangka
from rangka_gui.application import ErrorGuard

pytestmark = pytest.mark.usefixtures("unpainted")


def change(user):
    with user.document.edit("Taller") as model:
        model.update(model.stories["Story1"], height=5)


def test_the_menus_are_where_an_etabs_user_looks(user):
    titles = [action.text().replace("&", "") for action in user.window.menuBar().actions()]
    assert titles == [
        "File",
        "Edit",
        "View",
        "Define",
        "Draw",
        "Select",
        "Assign",
        "Analyze",
        "Display",
        "Design",
        "Variants",
        "Help",
    ]
    keys = Counter(keys.toString() for action in user.window.commands.actions.values() for keys in action.shortcuts())
    assert max(keys.values()) == 1


def test_every_command_runs_and_its_dialog_is_translated_and_fits_a_small_screen(proofreader, building):
    """In Indonesian, whose words are the longer."""
    user, commands = building, building.window.commands
    left_out = {"quit", "new-frame", "run", "live", "isolate", "hide", "delete"}
    left_out |= {name for name, path in commands.paths.items() if "Language" in path}
    for name in sorted(commands.commands.keys() - left_out):
        commands.run("select-all")
        commands.run(name)
        user.settle()
        while dialog := user.dialog:
            assert dialog.width() <= 1300 and dialog.height() <= 700, name
            proofreader.look(dialog)
            dialog.reject()
            user.settle()
        proofreader.look(user.window.status)
    assert not user.document.modified
    proofreader.assert_all_translated()


def test_the_command_search_finds_and_runs(building):
    user = building
    user.key("Ctrl+K")
    user.type(user.dialog.query, "release")
    user.key("Down")
    assert user.dialog.hint.text() == "Select members first."
    user.type(user.dialog.query, "extru")
    user.key("Return")
    assert user.window.display.look.extruded


def test_the_start_page_opens_an_example(user):
    user.click_row(user.window.start_page.examples, "portal")
    user.wait(lambda: user.document.is_open)
    assert user.model == rangka.example("portal") and [view.place.kind for view in user.window.panes.views] == [
        "elevation"
    ]


def test_unsaved_work_is_asked_about(building, tmp_path):
    user = building
    change(user)
    user.window.close()
    user.press("Cancel")
    assert user.window.isVisible() and "*" in user.window.windowTitle()
    user.window.close()
    user.press("Save")
    user.choose_file(tmp_path / "kept")
    user.wait(lambda: not user.window.isVisible())
    assert rangka.load(tmp_path / "kept.h5").model.stories["Story1"].height == 5


def test_a_failed_save_does_not_let_the_window_close(building, tmp_path):
    user = building
    user.document.path = tmp_path / "gone" / "model.h5"
    change(user)
    user.window.close()
    user.press("Save")
    assert "Could not save" in user.dialog.text()
    assert user.window.isVisible() and user.document.modified


@pytest.mark.parametrize("content", [b"", b"\x89HDF\r\n\x1a\n\0\0", b"<b>not a project</b>"])
def test_a_bad_file_gets_a_message_and_the_open_model_survives(building, tmp_path, content):
    user, before = building, building.model.snapshot()
    (tmp_path / "bad.h5").write_bytes(content)
    user.key("Ctrl+O")
    user.choose_file(tmp_path / "bad.h5")
    user.wait(lambda: isinstance(user.dialog, QMessageBox))
    assert "bad.h5" in user.dialog.text() and user.model == before


def test_recovery_keeps_the_saved_results_of_unchanged_variants(start_user, tmp_path):
    model, folder = rangka.example("portal"), tmp_path / "home" / "recovery"
    model.add_variant("Copy")
    rangka.save(tmp_path / "hall.h5", model, rangka.analyse(model))
    model.add_pattern("Crane")
    folder.mkdir(parents=True)
    rangka.save(folder / "left.h5", model)
    (folder / "left.origin").write_text(str(tmp_path / "hall.h5"), "utf-8")
    user = start_user()
    user.click_row(user.window.start_page.recent, "Recover hall.h5")
    assert list(user.document.variant_results) == ["Copy"] and user.document.results is None


def test_an_unexpected_error_is_shown_once_and_keeps_the_model(building):
    user, before, guard = building, building.model.snapshot(), ErrorGuard(building.window)
    for _ in range(2):
        try:
            with user.document.edit("Half an edit") as model:
                model.add_pattern("Half")
                raise ZeroDivisionError("<b>oops</b>")
        except ZeroDivisionError:
            guard(*sys.exc_info())
    (box,) = user.window.findChildren(QMessageBox)
    assert "<b>oops</b>" in box.text() and box.textFormat() == Qt.TextFormat.PlainText
    assert user.model == before and user.document.history.undo_names == []


def test_theme_units_and_layout_are_remembered(start_user):
    user = start_user()
    user.open(rangka.example("ckb-6"))
    for command in ("dark", "units-kgf-m", "views-2", "panel-model", "tables"):
        user.command(command)
    user.window.close()
    later = start_user()
    later.open(rangka.example("ckb-6"))
    window = later.window
    assert (window.display.look.theme.name, later.document.units.name, len(window.panes.panes)) == ("dark", "kgf-m", 2)
    assert window.tables.isVisible() and not window.tree.isVisible()


@pytest.mark.parametrize("size", [(1366, 700), (1920, 1010)])
def test_nothing_is_clipped(start_user, size):
    """The sizes are the two screens less a title bar and a task bar."""
    user = start_user(size=size)
    user.open(rangka.example("ckb-6"))
    user.document.set_results(rangka.analyse(user.model, nonlinear=False))
    for step in (
        "tables",
        "draw-bracing",
        "select",
        "select-all",
        "subject-mode",
        "inspect",
        "dark",
        "check",
        "checks",
        "panel-review",
        "panel-design",
        "panel-pushover",
        "draw-bracing",
    ):
        user.command(step)
        window = user.window
        if step == "checks":  # they are worked out on a thread, and laid out when they come
            user.wait(lambda: user.window.checks.items)
            user.settle()
        assert window.size().toTuple() == size, step
        for widget in window.findChildren(QLabel) + window.findChildren(QAbstractButton):
            if (
                widget.isVisible()
                and widget.text()
                and widget is not window.status.hint
                and not getattr(widget, "wordWrap", bool)()
            ):
                assert widget.width() >= widget.minimumSizeHint().width(), (step, widget.text())
        for tabs in window.findChildren(QTabBar, options=Qt.FindChildOption.FindDirectChildrenOnly):
            assert not tabs.isVisible() or tabs.width() >= tabs.sizeHint().width(), step
        for toolbar in window.findChildren(QToolBar):
            assert all(toolbar.widgetForAction(action).isVisible() for action in toolbar.actions()), step
        assert not QAbstractScrollArea.horizontalScrollBar(window.properties.scroller).isVisible(), step
