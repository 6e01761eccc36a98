"""The Link Test window: the loops as they come, and then all that a test found."""

import math
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QProgressBar, QSplitter, QStackedWidget, QTextBrowser, QWidget

from rangka.checks.link_tests.hinge import adopt_backbone
from rangka.checks.link_tests.outputs import LINK_PLOTS, link_chart
from rangka.checks.link_tests.run import NOT_MODELLED, LinkRun
from rangka.errors import RangkaError
from rangka.model.link_tests import LinkTest
from rangka.model.specimens import specimen_of
from rangka.tables import Chart, Series
from rangka.units import Quantity as Q
from rangka_gui.analysis_job import left_out
from rangka_gui.panels.check_details import step_row
from rangka_gui.panels.link_shape import LinkShape
from rangka_gui.panels.step_chart import StepChart
from rangka_gui.texts import plain_tip, shown
from rangka_gui.widgets import Chooser, Panel, button, column, label, row, set_role, tick_box

if TYPE_CHECKING:
    from rangka_gui.window import Window

_WORKING = "working"
_REDRAW = 400  # ms between drawings of a running test: each takes time from it


class LinkTestWindow(Panel):
    def __init__(self, window: "Window") -> None:
        super().__init__()
        self.setParent(window, Qt.WindowType.Dialog)
        self.setWindowTitle(shown("Link Test"))
        self._window, self._document, self._job = window, window.document, window.job
        self._name, self._was_running = "", False
        self._run: LinkRun | None = None
        self._drawn: tuple[object, ...] = ()
        self._build()
        self._pause = QTimer(self, singleShot=True, interval=_REDRAW)
        self._pause.timeout.connect(self.invalidate)
        self._job.changed.connect(self._follow_job)
        self.test.activated.connect(lambda: self.show_test(self.test.value()))
        self.chart.step_picked.connect(self._show_picture)
        self.shape.stepped.connect(lambda: self.chart.point_at(self.shape.slider.value()))
        document = self._document
        document.model_changed.connect(self.said.hide)
        document.replaced.connect(self.hide)
        self.refresh_on(self.plot.activated, self.overlay.toggled, window.display.anything_changed)
        self.resize(min(1180, window.width() - 40), min(680, window.height() - 40))

    def _build(self) -> None:
        window, document = self._window, self._document
        self.test, self.plot, self.overlay = Chooser(18), Chooser(20), tick_box("All tests")
        self.plot.offer(
            [*((t, name) for name, t in LINK_PLOTS.items()), ("Figures and working", _WORKING)], "hysteresis"
        )
        self.chart, self.working, self.message = StepChart(), QTextBrowser(), label(role="note", wrap=True)
        self.chart.thin_when_dense = False
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.shape, self.progress = LinkShape(document, window.display), QProgressBar(textVisible=False)
        self.progress.setFixedWidth(140)
        self.summary, self.said = label(wrap=True), label(wrap=True)
        self.said.hide()
        self.modify_button = button("Modify…", lambda: self._edit(copy=False))
        self.duplicate_button = button("Duplicate…", lambda: self._edit(copy=True))
        self.run_button = button("Run", lambda: window.commands.run("cancel" if self._job.running else "run"))
        self.adopt_button = button("Use as the Member's Hinge", self._adopt)
        self.save_button = button("Save…", lambda: document.chart_save_wanted.emit(self.chart.chart))
        self.copy_button = button("Copy", self.chart.copy_numbers)
        self.save_button.setToolTip(plain_tip("Save the chart as an image"))
        self.copy_button.setToolTip(plain_tip("Copy the chart's numbers"))
        self._pages, plots, halves = QStackedWidget(), QWidget(), QSplitter(childrenCollapsible=False, handleWidth=10)
        for page in (self.chart, self.working, self.message):
            self._pages.addWidget(page)
        plots.setLayout(column(row(self.plot, self.overlay, None, self.save_button, self.copy_button), self._pages))
        halves.addWidget(plots)
        halves.addWidget(self.shape)
        halves.setSizes([1000, 1000])
        tools = (self.test, self.modify_button, self.duplicate_button, self.run_button, self.progress)
        notes = (self.summary, label(NOT_MODELLED, "note", wrap=True))
        layout = column(row(*tools, None, self.adopt_button), self.said, halves, *notes, margin=10)
        layout.setStretch(2, 1)
        self.setLayout(layout)

    def show_test(self, name: str) -> None:
        self._name = name or self._name
        self.said.hide()
        self.invalidate()
        self.show()
        self.raise_()

    def _follow_job(self) -> None:
        self.progress.setValue(round(100 * self._job.progress[0]) if self._job.progress else 0)
        if self._job.running != self._was_running:
            self._was_running = self._job.running
            self.invalidate()
        elif not self._pause.isActive():
            self._pause.start()

    def refresh(self) -> None:
        document, job = self._document, self._job
        tests, runs = document.model.all(LinkTest), job.tested.runs(document.model)
        self._name = self._name if self._name in tests else next(iter(tests), "")
        self._run = run = runs.get(self._name)
        self.test.offer([(name, name) for name in tests], self._name)
        self.progress.setVisible(job.running)
        self.run_button.setText("Cancel" if job.running else "Run")
        self.run_button.setVisible(job.running or len(runs) < len(tests))
        self.overlay.setVisible(len(tests) > 1)
        self.overlay.setEnabled(self.plot.value() != _WORKING)
        for widget in (self.modify_button, self.duplicate_button, self.run_button):
            widget.setEnabled(bool(tests) and not document.reviewed)
        member = run.test.member if run else None
        self.adopt_button.setEnabled(bool(member) and not document.reviewed)
        self.adopt_button.setToolTip(
            plain_tip(
                f"Give member {member} this backbone, for pushover"
                if member
                else "Needs a test that stands for a member"
            )
        )
        self.summary.setText(self._summary(run) if run else " ")
        shown = runs if self.overlay.isChecked() else {self._name: run} if run else {}
        steps = job.steps.get(self._name, []) if job.running and not run else []
        keys = [(name, one.cycled.key) for name, one in shown.items()]
        drawn = keys, self._name, len(steps), self.plot.value(), document.units, self._window.display.look.theme
        if drawn != self._drawn or not run:
            self._drawn = drawn
            self.shape.show_run(run, "The link is drawn here once its test has run.")
            self._show_page(run, shown, steps)

    def _show_page(self, run: LinkRun | None, shown: dict[str, LinkRun], steps: list[tuple[float, float]]) -> None:
        units, theme = self._document.units, self._window.display.look.theme
        plot = "hysteresis" if steps else self.plot.value()
        page: QWidget = self.chart
        if not (run or steps):
            page = self.message
            self.message.setText(self._why_nothing())
        elif run and plot == _WORKING:
            page = self.working
            rows = (step_row(step, units, theme, shaded=not k % 2) for k, step in enumerate(run.figures.steps))
            self.working.setHtml(f"<table width='100%' cellspacing='0' cellpadding='3'>{''.join(rows)}</table>")
        elif (chart := self._chart(shown, plot, steps)).series:
            self.chart.show_chart(replace(chart, title=""), units, theme, legend_below=True)  # the chooser names it
            self.chart.chart = chart
            self.chart.steps = run.cycled.curve[run.cycled.pictured, :2] if run and plot == "hysteresis" else None
            self.chart.setToolTip(plain_tip("Click or drag to show that step" * (self.chart.steps is not None)))
            self.chart.point_at(self.shape.slider.value())
        else:
            page = self.message
            self.message.setText("This test has no whole cycle to plot.")
        self._pages.setCurrentWidget(page)
        for widget in (self.save_button, self.copy_button):
            widget.setEnabled(page is self.chart)

    def _chart(self, shown: dict[str, LinkRun], plot: str, steps: list[tuple[float, float]]) -> Chart:
        chart = link_chart(shown, plot)
        if not steps:
            return chart
        rotations, shears = np.array(steps).T
        return replace(chart, series=(*chart.series, Series(self._name, rotations, shears, markers=False)))

    def _why_nothing(self) -> str:
        document, job, name = self._document, self._job, self._name
        if not name:
            return "There is no link test. Select a link or knee, and choose Analyze > Cyclic Test."
        try:
            specimen_of(document.model, document.model.get(LinkTest, name))
        except RangkaError as error:
            return str(error)
        if job.progress:
            return f"{job.progress[1]}…"
        if failure := job.current_failure:
            return failure.message
        results = document.results if document.results_current else None
        if results and name in left_out(results):
            return "Live analysis leaves link tests out. Click Run."
        return (results and results.failures.get(name)) or "This test has not been run as it now is. Click Run."

    def _summary(self, run: LinkRun) -> str:
        def text(value: float, quantity: Q = Q.FORCE) -> str:
            return self._document.format(value, quantity, unit=True)

        figures = run.figures
        yielding = "not reached" if math.isnan(figures.yield_shear) else text(figures.yield_shear)
        parts = [
            f"{figures.kind.capitalize()} link",
            f"0.2% offset yield {yielding}",
            f"Peak {text(figures.peak_shear)} = {figures.overstrength:.2f} Vn",
            *([] if math.isnan(figures.adjusted) else [f"1.25 Ry Vn = {text(figures.adjusted)}"]),
            f"Dissipated {text(figures.energy, Q.MOMENT)}",
        ]
        unsaved = "The rest of the model could not be analysed, so this result is not saved yet. See Messages."
        return "\n".join(
            filter(None, [run.cycled.stop, "   ·   ".join(parts), unsaved * bool(self._job.current_failure)])
        )

    def _show_picture(self, picture: int) -> None:
        self.shape.set_playing(False)
        self.shape.slider.setValue(picture)

    def _edit(self, *, copy: bool) -> None:
        self._window.link_tests.edit(self._document.model.get(LinkTest, self._name), copy=copy)

    def _adopt(self) -> None:
        if (run := self._run) is None:
            return
        try:
            with self._document.edit(f"Use the backbone of {self._name}") as model:
                hinge = adopt_backbone(model, run)
        except RangkaError as error:
            text, role = str(error), "error"
        else:
            text, role = f"Member {run.test.member} now has the hinge '{hinge.name}'. Edit > Undo takes it back.", ""
            self._window.display.set(hinges=True)
        self.said.setText(text)
        set_role(self.said, role)
        self.said.show()
