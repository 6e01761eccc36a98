"""Pushover, from bars and hinges to the steps of a run. One window serves each whole job, as opening one is slow."""

import numpy as np
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QTabWidget

import rangka
from rangka.model.hinges import Hinge, NonlinearHistory, PushoverCase
from rangka.motions.motion import GroundMotion
from rangka.sections.materials import Material
from rangka.sections.section import Section
from rangka_gui.defining import edit_record
from user import LEFT


def dots(view):
    view.settle()
    return {name: len(points) for points, _, name in view.marks.hinges}


def tabs(user):
    widget = user.dialog.findChild(QTabWidget)
    return [widget.tabText(number) for number in range(widget.count()) if widget.isTabVisible(number)]


def test_concrete_gets_bars_and_then_hinges(user):
    user.open(rangka.new_building([6], [], [4], framing="concrete"))
    view, beam = user.view("elevation"), user.model.frames["B1"]
    user.command("assign-hinges-fema-356")
    assert "Gave hinges to 0 members" in user.dialog.text() and "None for B1" in user.dialog.text()
    user.press("OK")

    edit_record(user.window, Section, user.model.get(Section, beam.section))
    user.settle()
    user.click_tab("Reinforcement")
    user.fill("Top bars at the ends", "4D22")
    user.fill("Bottom bars at the ends", "3D22")
    user.fill("Hoops at the ends", "D10-100")
    assert len(user.dialog.preview.bars.points) == 7
    user.click_tab("General")
    user.fill("Material", next(name for name, material in user.model.all(Material).items() if material.kind == "steel"))
    assert "Reinforcement" not in tabs(user)
    user.press("Cancel")

    user.command("define-hinges")
    user.press("Add")
    assert tabs(user) == ["General"] and not user.dialog.preview.chart.isVisible()
    user.fill("Backbone from", "Your own points")
    user.click_tab("Backbone")
    user.fill("Yield moment", 250)
    assert user.dialog.preview.chart.chart.series[0].y.max() == 250
    user.ok()
    user.press("Close")
    assert user.model.get(Hinge, "Hinge1").moment == 250

    user.click_at("elevation", (2, 0, 4))
    user.command("assign-hinges")
    user.fill_cell(user.editor("Hinges").table, 0, 0, "Hinge1")
    user.fill_cell(user.editor("Hinges").table, 0, 1, "0.25")
    user.ok()
    user.wait(lambda: dots(view) == {"Hinge1": 1})
    assert "Hinge Hinge1 at 25%" in user.window.properties.note.text()
    user.command("remove-hinges")
    assert not dots(view)
    user.key("Ctrl+Z")
    assert user.model.frames["B1"].hinges == (("Hinge1", 0.25),)


def test_a_frame_is_pushed_and_shaken(user):
    model = rangka.new_building([6], [], [4, 3], framing="steel")
    model.set_earthquake(site="SD", ss=0.8, s1=0.4, system_x="steel-special-frame")
    model.add(GroundMotion("Pulse", step=0.02, samples=np.sin(0.4 * np.arange(20)).tolist()))
    model.add(NonlinearHistory("Shake", motion_x="Pulse"))
    user.open(model)
    window, view, panel = user.window, user.view("elevation"), user.window.pushover
    window.job.warm_up()
    user.command("assign-hinges-asce-41")
    user.command("define-pushover_cases")
    user.press("Add the Usual Four")
    user.fill("Gravity load", "Dead")
    user.ok()
    user.press("Close")
    assert list(user.model.all(PushoverCase)) == ["Push X code", "Push X uniform"]  # a plane frame has no Y
    user.command("define-performances")
    user.fill("Judged by", "ASCE 41")
    user.ok()

    user.command("live")
    user.wait(lambda: user.document.results_current)
    assert not user.document.results.nonlinear and "Linear cases only" in window.display_bar.state.text()
    user.run()
    user.wait(panel.save_button.isEnabled)
    run, slider = user.document.results.nonlinear["Push X code"], window.playback.slider
    point, at_point = user.document.results.pushovers["Push X code"].governing, slider.value()
    assert run.displacements[at_point - 1] < point.displacement <= run.displacements[at_point]
    assert "ASCE 41" in panel.point.text()

    actors = len(view.canvas.plotter.renderer.actors)
    user.key("End", slider)
    assert [int(cell.text()) for cell in panel.counts.counts] == np.bincount(run.hinge_states[-1], minlength=8).tolist()
    assert sum(dots(view).values()) == np.count_nonzero(run.hinge_states[-1]) > 0
    assert len(view.canvas.plotter.renderer.actors) == actors
    user.wait(panel.chart.ring.isVisible)
    end = panel.chart.ring.geometry().center()
    handle = QPoint(slider.width() - 6, slider.height() // 2)
    QTest.mousePress(slider, LEFT, pos=handle)
    user._move(slider, QPoint(0, handle.y()), LEFT)
    QTest.mouseRelease(slider, LEFT, pos=QPoint(0, handle.y()))
    assert window.display.step == 0 and not dots(view) and not window.display.look.moving
    user.click(panel.chart.ring.parentWidget(), end)
    assert slider.value() == len(run) - 1
    for subject in ("reactions", "m3"):
        user.command(f"subject-{subject}")
        assert "Push X code" in view.marks.caption[0]
    user.press("Go to Point")
    assert slider.value() == at_point

    user.click_at("elevation", (0, 0, 2))
    user.wait(lambda: "hinge of C1" in panel.chart.chart.title)
    assert panel.hinge.count() == 2
    user.key("Esc")
    assert panel.plot.currentText() == "Capacity curve"

    user.choose(panel.case, "Shake")
    user.choose(panel.plot, "Displacement in time")
    user.key("Home", slider)
    user.click(window.playback.play)
    user.wait(lambda: window.display.step > 1)
    window.show_table("nonlinear-endings")
    user.wait(lambda: window.tables.results.table is not None)
    user.choose(window.tables.case, "Shake")
    user.wait(lambda: window.tables.results.table is not None and len(window.tables.results.table) == 1)
