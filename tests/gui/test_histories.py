"""Time history, from a record's file to its playback. One window serves each whole job, as opening one is slow."""

import numpy as np
from PySide6.QtWidgets import QApplication

from rangka.model.cases import Spectrum
from rangka.model.histories import HistoryCase, Suite
from rangka.motions.motion import GroundMotion
from rangka_gui.defining import edit_record
from rangka_gui.panels.record_table import RecordTable

TIMES = 0.02 * np.arange(300)
SHAKING = 200 * np.sin(np.pi * TIMES / 6) ** 2 * np.random.default_rng(1).normal(size=(2, 300))  # in cm/s2


def make(user, title, fields=()):
    """Open one of the steps on a motion, and accept what it makes."""
    user.press(title)
    dialog = user.dialog
    for caption, value in fields:
        user.fill(caption, value)
    if title.startswith("Match"):
        user.press("Match")
    user.wait(lambda: dialog.made)
    figures = [cell.text() for cell in dialog.view.figures[1]]
    user.ok()
    return figures


def test_records_are_imported_processed_and_matched(building, tmp_path):
    user = building
    with user.document.edit("Earthquake") as model:
        model.set_earthquake(site="SD", ss=0.8, s1=0.4, system_x="dual-special-wall")
    np.savetxt(tmp_path / "pair.txt", SHAKING.T, fmt="%.3f")
    user.command("define-ground_motions")
    motions = user.dialog
    user.press("Import")
    user.choose_file(tmp_path / "pair.txt")
    asking = user.dialog
    user.choose(asking.choosers["layout"], "Each column is a record")
    assert asking.choosers["unit"].currentIndex() == -1
    user.press("OK")
    assert "needs unit, time step" in asking.error.text()
    user.choose(asking.choosers["unit"], "cm/s² (gal)")
    user.fill("Time step", 0.02)
    user.click_item(asking.channels, asking.channels.model().index(1, 0))
    user.ok()
    (original,) = user.model.all(GroundMotion).values()
    assert np.allclose(original.accelerations * 980.665, SHAKING[0], atol=1e-3)

    assert make(user, "Scale Record", [("Scale", "To a peak")])[:2] == ["After", "0.3 g"]
    assert motions.motion.name == f"{original.name} scaled"
    user.press("Delete")
    assert list(user.model.all(GroundMotion).values()) == [original]
    user.press("New Synthetic")
    user.fill("How many", 2)
    user.press("OK")
    user.wait(lambda: user.dialog is motions)
    assert list(user.model.all(GroundMotion))[1:] == ["Synthetic 1", "Synthetic 2"]
    user.press("Close")
    user.key("Ctrl+Z")

    user.window.show_table("ground-motions")
    user.settle()
    table = user.window.tables.findChild(RecordTable)
    QApplication.clipboard().setText(f"{original.name}\t0.02\t1; 2\nOther\t0.02\t300 values")
    user.click_item(table.view, table.cells.index(0, 0))
    user.key("Ctrl+V", table.view)
    assert list(user.model.all(GroundMotion).values()) == [original]

    with user.document.edit("Suite") as model:
        model.add(Suite("Suite", pairs=[(original.name, original.name)]))
    edit_record(user.window, Suite, user.model.get(Suite, "Suite"))
    user.settle()
    misfit = make(user, "Match All Records", [("From period", 0.3), ("To period", 1)])[-1]
    assert float(misfit.split("%")[0]) < 10
    user.ok()
    assert user.model.get(HistoryCase, "Suite 1").motion_x == f"{original.name} matched"
    user.key("Ctrl+Z")
    user.key("Ctrl+Z")
    assert list(user.model.all(GroundMotion).values()) == [original]

    (tmp_path / "site.txt").write_text("0 0.3\n0.5 0.8\n4 0.1\n")
    user.command("define-spectra")
    user.press("Import")
    user.choose_file(tmp_path / "site.txt")
    user.choose(user.dialog.choosers["unit"], "g")
    user.ok()
    assert user.model.get(Spectrum, "site").points[1] == (0.5, 0.8)


def test_a_history_is_played_and_plotted(building):
    user, window = building, building.window
    with user.document.edit("Record") as model:
        model.add(GroundMotion("Record", step=0.02, samples=(SHAKING[0] / 981).tolist()))
    user.command("define-history_cases")
    user.press("Add")
    user.ok()
    user.press("Close")
    user.run()
    assert not window.playback.isVisible()
    user.choose(window.display_bar.case, "TH1")
    view, results = user.view("3d"), user.document.results
    scale = view.marks.caption[0].split("drawn")[1]

    user.click(window.playback.play)
    user.wait(lambda: window.display.step > 5)
    user.click(window.playback.play)
    assert view.marks.caption[0] == f"TH1 at {0.02 * window.display.step:g} s: drawn{scale}"

    user.press("Time Plots")
    plots = window.time_plots
    user.wait(plots.save_button.isEnabled)
    shears = results.base_reaction("TH1", "time")[:, 0]
    assert f"at {0.02 * abs(shears).argmax():g} s" in plots.peak.text()
    user.click(plots.chart.line.parentWidget())
    assert 100 < window.playback.slider.value() < 200
    user.press("Copy Numbers")
    assert len(QApplication.clipboard().text().splitlines()) == 1 + len(shears)

    user.choose(plots.plot, "Member force")
    assert "Select one member" in plots.message.text()
    user.click_at("elevation", (0, 0, 2))
    user.wait(plots.save_button.isEnabled)
    for subject in ("m3", "reactions"):
        user.command(f"subject-{subject}")
        assert "TH1 at" in view.marks.caption[0]
    user.choose(window.playback.mode, "Envelope")
    assert "max and min" in view.marks.caption[0] and not plots.chart.line.isVisible()
