"""Running, and reading the results."""

import csv

import numpy as np
import openpyxl
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest

import rangka
from rangka_gui.display import SUBJECTS

SPAN, LOAD = 8.0, 10.0


def simple_beam():
    model = rangka.new_building([SPAN], [], [4])
    model.add_line_load(model.add_frame((0, 0, 4), (SPAN, 0, 4), "B300x600"), "Live", LOAD)
    model.add_support((0, 0, 4), "pinned")
    model.add_support((SPAN, 0, 4), "roller")
    return model


@pytest.fixture
def beam(user):
    user.open(simple_beam())
    user.document.set_results(rangka.analyse(user.model))
    user.command("subject-deformed")
    user.choose(user.window.display_bar.case, "Live")
    return user


@pytest.fixture
def office(user):
    user.open(rangka.example("ckb-6"))
    user.document.set_results(rangka.analyse(user.model, nonlinear=False))
    return user


def labels(user):
    return {label.text for label in user.view("elevation").marks.labels}


def test_diagrams_and_reactions_show_the_closed_form(beam):
    beam.command("subject-m3")
    assert labels(beam) == {"80.00"}  # w L² / 8
    assert beam.view("elevation").canvas.layers["fills"].cells[..., 2].max() <= 4  # on the tension side
    beam.command("subject-v2")
    assert labels(beam) == {"-40.00", "40.00"}
    beam.command("subject-reactions")
    beam.choose(beam.window.status.units, "N-mm")
    assert labels(beam) == {"40000"}


def test_the_deformed_beam_is_curved(beam):
    x, _, z = beam.view("elevation").canvas.layers["curves"].cells.reshape(-1, 3).T
    share = x / SPAN
    # The elastic curve of a uniformly loaded beam; shear adds about 1% in another shape.
    assert (4 - z) / (4 - z).max() == pytest.approx(3.2 * (share - 2 * share**3 + share**4), abs=2e-3)


def test_the_inspector_reads_at_the_cursor(beam):
    beam.click_at("elevation", (2, 0, 4))
    beam.click_tab("Member")
    chart = beam.window.inspector.chart
    assert [chart.readout(strip) for strip in chart.strips[:3:2]] == ["-10 kN/m", "80 kN·m"]
    beam._move(chart, QPoint(12 + (chart.width() - 24) // 4, 50))
    assert chart.cursor_at == pytest.approx(2)
    assert [chart.readout(strip) for strip in chart.strips[1:3]] == ["-20 kN", "60 kN·m"]
    bending = 5 * LOAD * SPAN**4 / (384 * 4700e3 * 30**0.5 * 0.0054)
    assert -chart.strips[3].values.min() == pytest.approx(bending * (1 + 9.6 * 2.4 * 0.0054 / (0.15 * SPAN**2)))


def test_an_edit_marks_results_out_of_date_and_undo_makes_them_current(beam):
    beam.command("tables")
    beam.click_at("elevation", (2, 0, 4))
    beam.fill("Section", "C500x500")
    window = beam.window
    assert beam.view("elevation").marks.warning == window.tables.status.text() == "Out of date"
    assert "out of date" in window.display_bar.stale.text()
    beam.run()
    beam.command("undo")
    assert beam.document.results_current and not beam.view("elevation").marks.warning
    assert beam.document.results.model == simple_beam()


def test_live_analysis_follows_each_edit(beam):
    period = beam.document.results.periods[0]
    beam.command("live")
    beam.command("subject-m3")
    beam.click_at("elevation", (2, 0, 4))
    beam.command("uniform-load")
    beam.fill("Live", 15)
    beam.fill("SDL", 15)
    beam.ok()
    beam.wait(lambda: beam.document.results_current)
    assert labels(beam) == {"120.0"}
    assert beam.document.results.periods[0] == pytest.approx(period * (1 + 15 / 4.32) ** 0.5)  # the mass grew


def test_a_mechanism_is_named_and_shown_moving(beam):
    with beam.document.edit("Free it") as model:
        model.add_support((0, 0, 4), "roller")
    beam.run()
    assert "mechanism" in beam.window.messages.list.item(0).text() and beam.window.messages.isVisible()
    curves, frames = beam.view("elevation").canvas.layers["curves"], []
    for _ in range(4):
        QTest.qWait(120)
        frames.append(curves.cells.copy())
    movement = np.ptp(frames, axis=0).max(axis=(0, 1))
    assert movement[0] > 1e-3 and movement[2] < 1e-9


def test_a_run_can_be_cancelled_and_a_killed_solver_loses_nothing(building):
    user, job, before = building, building.window.job, building.model.snapshot()
    job.shut_down()
    user.command("run")
    assert user.window.display_bar.progress.isVisible()
    user.press("Cancel", user.window.display_bar)
    assert not job.running and user.document.results is None
    user.command("run")
    job._process.kill()
    user.wait(lambda: not job.running)
    assert "process stopped" in user.window.messages.list.item(0).text() and user.model == before
    user.run()
    assert user.document.results_current


def test_every_display_and_table_shows_for_every_kind_of_case_and_is_translated(proofreader, office):
    window = office.window
    for case in ("Dead", "EX", "Envelope"):
        for subject in SUBJECTS:
            window.display.set(subject=subject, case=case)
            office.settle()
            assert subject == "model" or all(view.marks.caption for view in window.panes.views)
            proofreader.look(window.display_bar)
    office.command("tables")
    proofreader.allow(check.key for check in office.document.results.checks)
    for name in office.document.results.table_names:
        window.show_table(name)
        rows = len(office.document.results.table(name))
        office.wait(lambda rows=rows: window.tables.results.rowCount() == rows)
        proofreader.look(window.tables)
    office.document.select([("frames", next(iter(office.model.frames)))])
    for dock in window.docks.values():
        window.reveal(dock.widget())
        office.wait(lambda dock=dock: dock.widget() is not window.checks or window.checks.items)
        proofreader.look(dock)
    for check in office.document.results.checks:
        window.checks.details.show_check(check, office.document.units, window.display.look.theme)
        proofreader.look(window.checks.details)
    proofreader.assert_all_translated()


def test_a_mode_is_animated(office):
    office.command("subject-mode")
    office.choose(office.window.display_bar.case, f"Mode 2: {office.document.results.periods[1]:.3f} s")
    curves = office.view("3d").canvas.layers["curves"]
    first = curves.cells.copy()
    office.wait(lambda: abs(curves.cells - first).max() > 0.1)
    movement = abs(curves.cells - first).max(axis=(0, 1))
    assert movement[0] > 10 * movement[1]


def test_a_table_filters_sorts_selects_and_exports(office, tmp_path):
    user, panel = office, office.window.tables
    user.command("design-forces")
    user.type(panel.filter, "story1 ex")
    header, cells = panel.view.horizontalHeader(), panel.results
    column = cells.headings.index("P (kN)")
    for _ in range(2):
        user.click(header.viewport(), QPoint(header.sectionViewportPosition(column) + 20, 8))
    user.click_item(panel.view, cells.index(0, 0))
    rows = user.document.results.table("member-forces").where(story="Story1", case="EX")
    assert cells.rowCount() == len(rows)
    (member,) = user.document.selected(rangka.Frame)
    assert rows.where(member=member.name)["p"].max() == rows["p"].max()
    for name in ("forces.xlsx", "forces.csv"):
        user.press("Export")
        user.choose_file(tmp_path / name)
        user.wait((tmp_path / name).exists)
    sheet = list(openpyxl.load_workbook(tmp_path / "forces.xlsx").active.values)
    with open(tmp_path / "forces.csv", encoding="utf-8-sig") as file:
        text = list(csv.reader(file))
    assert sheet[0][column] == text[0][column] == "p (kN)" and len(sheet) == len(text) == len(rows) + 1
    assert sheet[1][column] == pytest.approx(float(text[1][column])) == pytest.approx(rows["p"].max())


def test_story_plots_and_views_are_saved_as_images(office, tmp_path):
    user = office
    user.command("story-plots")
    plots = user.window.story_plots
    drifts = user.document.results.table("story-drifts").where(case="EX", direction="X")["drift_ratio"]
    assert [series.label for series in plots.chart.chart.series] == ["EX, X", "EX, Y", "EY, X", "EY, Y"]  # with torsion
    assert plots.chart.chart.series[0].x == pytest.approx(drifts[::-1])
    user.press("Save Image", plots)
    user.choose_file(tmp_path / "drift")
    user.wait((tmp_path / "drift.png").exists)
    plots.close()
    user.command("save-view")
    user.choose_file(tmp_path / "view")
    user.wait((tmp_path / "view.png").exists)
    picture = QImage(str(tmp_path / "view.png"))
    down_the_middle = [picture.pixelColor(picture.width() // 2, y) for y in range(picture.height() - 60)]
    is_beam = np.array([colour.blue() - colour.red() > 100 for colour in down_the_middle], int)
    assert max(picture.size().toTuple()) == 1500 and (np.diff(is_beam) == 1).sum() == 4  # the plan's four grid lines
