"""Variants, their comparison, and sweeps."""

import multiprocessing
import os
import threading

import openpyxl
import pytest
from matplotlib.colors import to_rgb
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import rangka
from rangka.report import report
from rangka.studies import sweeping
from rangka.units import SYSTEMS
from rangka_gui import study_job
from rangka_gui.panels import comparison
from study_models import here, uniform_core

pytestmark = pytest.mark.usefixtures("unpainted")


@pytest.fixture
def in_threads(monkeypatch):
    """Starting processes would take most of a test's time. Gives the places where runs were asked for."""
    asked = []
    monkeypatch.setattr(study_job, "executor", lambda *place: asked.append(place) or here())
    return asked


@pytest.fixture(autouse=True)
def charts_unpainted(monkeypatch):
    """They are still built, but painting them is slow."""
    monkeypatch.setattr("matplotlib.backends.backend_qtagg.FigureCanvasQTAgg.draw_idle", lambda canvas: None)


def shaken():
    model = rangka.new_building([6], [5], [4, 3], framing="concrete", floors=True)
    model.set_earthquake(code="sni1726-2012", site="SD", ss=0.8, s1=0.4, system_x="concrete-special-frame")
    return model


def finish(user):
    user.wait(lambda: not user.window.studies.job.running)
    assert not user.dialog, user.dialog.text()


def compared(user):
    finish(user)
    view = user.window.studies.comparison
    user.wait(view.copy_button.isEnabled)
    return view


def raise_story(user, height):
    with user.document.edit("Taller") as model:
        model.update(model.stories["Story1"], height=height)
    user.settle()


def test_each_variant_keeps_its_own_results(user, tmp_path):
    model, path, chooser = uniform_core(3), tmp_path / "a.h5", user.window.studies.chooser
    rangka.save(path, model, rangka.analyse(model))
    user.window.files.open(path)
    user.settle()
    document, first = user.document, user.document.results
    assert chooser.isVisible() and not document.modified
    user.choose(chooser, "Duplicate…")
    user.fill("Name of the copy", "Original")
    user.press("OK")
    assert "exists already" in user.dialog.error.text() and not user.model.variants
    user.fill("Name of the copy", "<b>Tall")
    user.ok()
    assert chooser.currentText() == "<b>Tall" and document.modified and document.results is first
    user.choose(chooser, "Original")  # the two are still equal
    user.key("Ctrl+Z")
    assert chooser.currentText() == "<b>Tall"
    raise_story(user, 5)
    assert document.results is None and document.variant_results == {"Original": first}

    tall = rangka.analyse(user.model)
    user.choose(chooser, "Original")
    document.set_results(tall)  # as a run does that ends after a switch
    assert document.results is first
    user.choose(chooser, "<b>Tall")
    raise_story(user, 6)
    user.command("rename-variant")
    user.fill("Name", "Tall")
    user.ok()
    assert document.results is tall and not document.results_current
    document.undo(2)
    user.command("delete-variant")
    assert list(user.model.variants) == ["Original"] and document.results is first
    user.key("Ctrl+Z")
    user.key("Ctrl+S")
    assert document.results is tall and not document.modified

    user.window.files.open(path)
    assert list(document.variant_results) == ["Original", "<b>Tall"] and not document.modified
    user.command("add-variant-file")
    user.choose_file(path)
    user.wait(lambda: user.dialog)
    user.ok()
    assert list(document.variant_results) == ["Original", "<b>Tall", "a, <b>Tall"]


def test_three_editions_take_one_comparison(user, in_threads, tmp_path, monkeypatch):
    user.open(shaken())
    user.command("compare-editions")
    user.press("Compare")
    assert "zone" in user.dialog.error.text()
    user.fill("Zone", 4)
    user.press("Compare")
    view = compared(user)
    assert view.shown.names == ["SNI 2012", "SNI 2019", "SNI 2002"] and len(user.document.history.undo_names) == 1
    alone = shaken()
    alone.set_earthquake(code="sni1726-2002", zone=4)
    assert user.document.variant_results["SNI 2002"].is_current(alone)
    user.choose(view.reference, "SNI 2002")
    user.choose(view.direction, "Y")
    user.wait(view.copy_button.isEnabled)
    assert ["%" in text for text in view.shown.cells["Base shear in Y (kN)"]] == [True, True, False]
    assert [len(chart.series) for chart in view.shown.charts] == [3, 3, 3]
    user.press("Copy", view)
    shear = next(line for line in QApplication.clipboard().text().splitlines() if line.startswith("Base shear"))
    _, value, change, _, _, reference, _ = shear.split("\t")
    assert float(change) == pytest.approx(100 * (float(value) / float(reference) - 1), abs=0.3)

    raise_story(user, 5)
    assert view.missing.text() == "No current results: SNI 2012."
    user.press("Run All", view)
    assert len(compared(user).shown.names) == 3 and not view.missing.isVisible()
    view.close()

    user.command("export-workbook")
    user.choose_file(tmp_path / "a.xlsx")
    user.wait((tmp_path / "a.xlsx").exists)
    assert any("ariant" in name for name in openpyxl.load_workbook(tmp_path / "a.xlsx", read_only=True).sheetnames)
    written = []
    monkeypatch.setattr(
        report, "write_report", lambda *given, variant_results, language: written.append((given, variant_results))
    )
    user.command("report")
    user.press("Write")
    user.choose_file(tmp_path / "a.pdf")
    user.wait(lambda: written)
    ((given, others),) = written
    assert list(given[1].model.variants) == list(others) == ["SNI 2012", "SNI 2019", "SNI 2002"]
    user.press("Close")
    assert list(user.window.studies.job.folder.iterdir())
    user.key("Ctrl+S")
    user.choose_file(tmp_path / "a.h5")
    user.wait(lambda: not user.document.modified and not list(user.window.studies.job.folder.iterdir()))


def test_a_comparison_opens_on_the_direction_that_changes():
    model = shaken()
    wider = model.alone()
    section = wider.get(rangka.Section, next(f for f in wider.frames.values() if f.kind == "column").section)
    wider.update(section, width=2 * section.width)  # a column's width lies along Y
    results = {"As drawn": rangka.analyse(model), "Wider": rangka.analyse(wider)}
    assert comparison._compare(results, "As drawn", "", "", SYSTEMS["kN-m"]).direction == "Y"


def test_an_outrigger_study_resumes_and_is_applied(user, in_threads, monkeypatch):
    tried, held, real = [], threading.Event(), sweeping.try_values

    def slowly(model, sweep, story, second):
        if story == "Story3" and not held.is_set():
            held.wait(10)
        tried.append(story)
        return real(model, sweep, story, second)

    monkeypatch.setattr(sweeping, "try_values", slowly)
    user.open(uniform_core(6))
    studies = user.window.studies
    (old := studies.job.folder / "sweep-old").mkdir(parents=True)
    os.utime(old, (0, 0))
    user.command("outrigger-study")
    user.press("Run")
    user.wait(lambda: studies.job.progress[1] == "2 tried")
    user.press("Cancel", studies.progress)
    held.set()
    assert not studies.progress.isVisible() and not user.model.all(rangka.Sweep) and not old.exists()
    user.command("outrigger-study")
    user.press("Run")
    finish(user)
    assert tried.count("Story1") == 1 and not list(studies.job.folder.iterdir())
    view = studies.sweep_view
    best, _ = rangka.best_trial(view.sweep)
    assert user.document.history.undo_names == ["Outrigger study"] and best in view.summary.text()
    lines = view.charts.views[0]._canvas.figure.axes[0].lines
    red, green, _ = to_rgb(lines[-1].get_color())
    assert green > red  # the mark of the best story
    user.press("Apply", view)
    assert user.model.get(rangka.Outrigger, "Arm").story == best and not view.notice.isVisible()
    user.click_row(view.table, "Story6")
    user.press("Add as Variant", view)
    assert user.model.variants["Arm at Story6"].get(rangka.Outrigger, "Arm").story == "Story6"
    QTest.keySequence(view.table, "Ctrl+Z")
    assert not user.model.variants
    raise_story(user, 5)
    user.wait(view.notice.isVisible)
    view.close()
    user.click_tree("Sweeps", "Arm position")
    tree = user.window.tree.tree
    QTest.mouseDClick(tree.viewport(), Qt.MouseButton.LeftButton, pos=tree.visualItemRect(tree.currentItem()).center())
    assert view.isVisible() and not user.dialog


def test_a_sweep_takes_typed_or_ticked_values(user, in_threads):
    model = shaken()
    section = next(iter(model.frames.values())).section
    model.add(model.get(rangka.Section, section).changed(name="Large", depth=0.9))
    user.open(model)
    user.command("where-to-run")
    user.fill("Workers", 3)
    user.ok()
    user.click_tree("Sections", section)
    user.command("sweep")
    user.type(user.dialog.typed, "500 to 400 by 50")
    user.press("Run")
    assert "upwards" in user.dialog.error.text()
    user.type(user.dialog.typed, "0.8 m; 500 hingga 600 langkah 100")
    user.press("Run")
    finish(user)
    view = user.window.studies.sweep_view
    assert list(view.cells.table["value"]) == pytest.approx([0.5, 0.6, 0.8]) and in_threads == [(None, 3)]
    view.close()
    user.document.select(("frames", name) for name, frame in user.model.frames.items() if frame.section == section)
    user.command("sweep")
    user.click_row(user.dialog.ticks, "Large")
    user.press("Run")
    finish(user)
    user.press("Apply", view)
    assert section not in {frame.section for frame in user.model.frames.values()}


def test_opening_another_project_or_closing_stops_the_workers(user):
    model = uniform_core(3)
    model.add_variant("Other", shaken())
    user.open(model)

    def workers():
        return [one for one in multiprocessing.active_children() if "Loky" in one.name]

    earlier = set(workers())
    user.command("run-variants")
    user.wait(lambda: set(workers()) - earlier)
    started = set(workers()) - earlier
    user.open(uniform_core(2))
    user.wait(lambda: started.isdisjoint(workers()), 10)
    assert not user.window.studies.job.running and not user.window.studies.comparison.isVisible()
    assert user.document.results is None
    user.open(model)
    user.command("run-variants")
    user.wait(lambda: set(workers()) - earlier)
    user.window.close()
    assert set(workers()) <= earlier
