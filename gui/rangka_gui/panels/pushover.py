"""The Pushover panel: the charts of a nonlinear case, and its hinges at the step that the views show."""

from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QSizePolicy, QWidget

from rangka.arrays import Array
from rangka.checks.checked import CheckedResults
from rangka.checks.pushover.charts import HISTORY_PLOTS, PUSHOVER_PLOTS, pushover_chart
from rangka.checks.pushover.points import NAMES
from rangka.checks.pushover.pushover import Pushover
from rangka.model.geometry import Frame
from rangka.model.hinges import PushoverCase
from rangka.results.nonlinear import HINGE_STATES, RECORD_ENDED, TARGET_REACHED, NonlinearRun
from rangka.tables import Chart
from rangka.units import Quantity
from rangka_gui.analysis_job import left_out
from rangka_gui.background import Latest
from rangka_gui.display import PLAYED, Display
from rangka_gui.document import Document
from rangka_gui.forms.wording import HINGE_KINDS
from rangka_gui.texts import plain_tip
from rangka_gui.view.hinge_marks import STATE_COLOURS
from rangka_gui.widgets import Chooser, Panel, button, column, label, row

if TYPE_CHECKING:
    from rangka_gui.panels.step_chart import StepChart


class HingeCounts(QWidget):
    """How many hinges are in each state; it is also the key to their colours."""

    def __init__(self) -> None:
        super().__init__()
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(2)
        self.counts = [label() for _ in HINGE_STATES]
        for number, (state, colour) in enumerate(zip(HINGE_STATES, STATE_COLOURS, strict=True)):
            swatch = label()
            swatch.setFixedHeight(7)
            swatch.setStyleSheet(f"background: {colour}; border: 1px solid gray; border-radius: 3px")
            for line, cell in enumerate((label(state.replace("beyond", ">"), "note"), swatch, self.counts[number])):
                cell.setAlignment(Qt.AlignmentFlag.AlignCenter)
                cell.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
                grid.addWidget(cell, line, number)
        self.setToolTip(
            plain_tip("The number of hinges in each state. Those in A-B have not yielded, and are not drawn.")
        )

    def show_states(self, states: Array) -> None:
        for cell, count in zip(self.counts, np.bincount(states, minlength=len(HINGE_STATES)), strict=True):
            cell.setText(str(count))


class PushoverPanel(Panel):
    def __init__(self, document: Document, display: Display) -> None:
        super().__init__()
        self._document, self._display, self._working = document, display, Latest()
        self._drawn: tuple[object, ...] = ()
        self._run: NonlinearRun | None = None
        self._member = ""  # the hinged member that was selected, when last seen
        self._usual_plot = ""  # to go back to when it no longer is
        self.case, self.plot, self.hinge = Chooser(8), Chooser(8), Chooser(8)
        self.message, self.stale = label(role="note", wrap=True), label("Out of date (F5)", "warning")
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.reading, self.counts = label(), HingeCounts()
        self.reading.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.point, self.ending = label(wrap=True), label(role="note", wrap=True)
        self.jump_button = button("Go to Point", self._jump)
        self.jump_button.setToolTip(plain_tip("Show the first step at or past the performance point"))
        self.save_button = button("Save…", lambda: document.chart_save_wanted.emit(self.chart.chart))
        self.copy_button = button("Copy", lambda: self.chart.copy_numbers())
        self.save_button.setToolTip(plain_tip("Save the chart as an image"))
        self.copy_button.setToolTip(plain_tip("Copy the chart's numbers"))
        self._body, self._details = column(self.message), QWidget()
        self._body.setStretch(0, 1)
        buttons = row(self.jump_button, None, self.save_button, self.copy_button)
        self._details.setLayout(column(self.reading, self.counts, self.point, self.ending, buttons))
        layout = column(row(self.case, self.plot), self.hinge, self.stale, self._body, self._details, margin=4)
        layout.setStretch(3, 1)
        self.setLayout(layout)
        self.case.activated.connect(self.show_in_views)
        self.refresh_on(
            *(chooser.activated for chooser in (self.case, self.plot, self.hinge)),
            document.selection_changed,
            display.anything_changed,
            self._working.answered,
        )
        display.time_changed.connect(self._follow_step)

    @cached_property
    def chart(self) -> "StepChart":
        """Made when first needed, as Matplotlib would slow the window's start."""
        from rangka_gui.panels.step_chart import StepChart

        chart = StepChart()
        chart.step_picked.connect(self._show_step)
        chart.released.connect(lambda: self._display.set(dragging=False))
        self._body.addWidget(chart, 1)
        return chart

    def show_in_views(self) -> None:
        """Show the chosen case, at its performance point if it has one."""
        results, look = self._document.results, self._display.look
        if results and results.nonlinear:
            case = self.case.value() if self.case.value() in results.nonlinear else next(iter(results.nonlinear))
            self._display.set(subject=look.subject if look.subject in PLAYED else "deformed", case=case)
            self._display.go_to_step(_telling_step(results, case))

    def _show_step(self, step: int, dragging: bool = False) -> None:
        subject = self._display.look.subject
        self._display.set(
            subject=subject if subject in PLAYED else "deformed",
            case=self.case.value(),
            playing=False,
            dragging=dragging,
        )
        self._display.go_to_step(step)

    def _jump(self) -> None:
        if results := self._document.results:
            self._show_step(_telling_step(results, self.case.value()))

    def refresh(self) -> None:
        results, shown = self._document.results, self._display.look.case
        names = list(results.nonlinear) if results else []
        case = next((name for name in (shown, self.case.value(), *names) if name in names), None)
        self.case.offer([(name, name) for name in names], case)
        self._run = run = results.nonlinear[case] if results and case else None
        for widget in (self.case, self.plot, self._details):
            widget.setVisible(run is not None)
        self.stale.setVisible(run is not None and not self._document.results_current)
        self.hinge.setVisible(run is not None and self.plot.value() == "hinge")
        found = self._why_nothing() if results is None or run is None else self._describe(results, run)
        self.message.setText(found if isinstance(found, str) else "")
        self.message.setVisible(isinstance(found, str))
        if isinstance(found, Chart) and run is not None:
            self._draw(found, run)
        if self._drawn:
            self.chart.setVisible(isinstance(found, Chart))
        for widget in (self.save_button, self.copy_button):
            widget.setEnabled(isinstance(found, Chart))
        self._follow_step()

    def _why_nothing(self) -> str:
        results, cases = self._document.results, self._document.model.nonlinear_cases()
        if not cases:
            return "Assign hinges (Assign > Hinges), add cases (Define > Pushover Cases), and run (F5)."
        if results and self._document.results_current:
            if left_out(results):
                return "Live analysis leaves pushovers out. Run (F5) for them."
            return "\n\n".join(f"{case.name}: {results.failures.get(case.name, 'no results.')}" for case in cases[:4])
        return "Run the analysis (F5)."

    def _describe(self, results: CheckedResults, run: NonlinearRun) -> Chart | str:
        push = results.pushovers.get(run.case.name)
        self._offer_plots(results, run, PUSHOVER_PLOTS if push else HISTORY_PLOTS)
        self.point.setText(self._point_text(push) if push else "")
        self.point.setVisible(push is not None)
        self.jump_button.setVisible(push is not None)
        self.jump_button.setEnabled(bool(push and push.points and push.governing))
        ending = (
            run.reason if run.ending in (TARGET_REACHED, RECORD_ENDED) else f"{run.ending.capitalize()}. {run.reason}"
        )
        self.ending.setText(f"End of the run: {ending}" + " Walls stay elastic." * bool(results.model.walls))
        plot, hinge = self.plot.value(), self.hinge.value()
        work = partial(pushover_chart, results, run.case.name, plot, hinge=hinge)
        answer: Chart | str | None = self._working.ask((run, plot, hinge), work)
        return answer or "Working it out…"

    def _offer_plots(self, results: CheckedResults, run: NonlinearRun, plots: dict[str, str]) -> None:
        """Selecting a hinged member turns to its hinges; otherwise the first member to yield stands in."""
        selected, members = self._document.selected(Frame), run.places.members
        number = results.member_numbers.get(selected[0].name, -1) if len(selected) == 1 else -1
        member, plot = selected[0].name if number in members else "", self.plot.value()
        if member and member != self._member:
            self._usual_plot, plot = self._usual_plot if plot == "hinge" else plot, "hinge"
        elif self._member and not member and plot == "hinge":
            plot = self._usual_plot
        self.plot.offer([(title, name) for name, title in plots.items()], plot if plot in plots else next(iter(plots)))
        if not member and len(members):
            number = members[run.event_hinges[0] if len(run.event_hinges) else 0]
        options = []
        for hinge in np.flatnonzero(members == number).tolist():
            place = self._document.format(run.places.stations[hinge], Quantity.LENGTH, 3, unit=True)
            kind = HINGE_KINDS[run.places.kinds[hinge]]
            options.append((f"{results.mesh.member_names[number]}: {kind} at {place}", hinge))
        hinges = [hinge for _, hinge in options]
        worst = max(hinges, key=lambda hinge: run.hinge_states[:, hinge].max(), default=None)
        self.hinge.offer(options, self.hinge.value() if self.hinge.value() in hinges else worst)
        self.hinge.setVisible(self.plot.value() == "hinge" and bool(options))
        self._member = member

    def _point_text(self, push: Pushover) -> str:
        if push.obstacle:
            return push.obstacle
        if point := push.governing:
            return f"Performance point, {NAMES[point.method]}: {self._place(point.displacement, point.shear)}."
        missing = ", ".join(NAMES[point.method] for point in push.judged if not point.found)
        return f"No performance point by {missing}. The Checks panel says why."

    def _place(self, displacement: float, shear: float) -> str:
        text = partial(self._document.format, unit=True)
        return f"{text(displacement, Quantity.DISPLACEMENT)}, {text(shear, Quantity.FORCE)}"

    def _draw(self, chart: Chart, run: NonlinearRun) -> None:
        units, theme = self._document.units, self._display.look.theme
        if (chart, units, theme) != self._drawn:
            self._drawn = chart, units, theme
            self.chart.thin_when_dense = not isinstance(run.case, PushoverCase)
            self.chart.show_chart(replace(chart, title=""), units, theme, legend_below=True)  # the choosers name it
            self.chart.chart, self.chart.steps = chart, _steps_on(chart, self.plot.value(), run)
            self.chart.setToolTip(
                plain_tip("Click or drag to show that step in the views" * (self.chart.steps is not None))
            )

    def _follow_step(self) -> None:
        if (run := self._run) is None or not self.isVisible():
            return
        step = self._display.step if self._display.run is run else None
        if self._drawn:
            self.chart.point_at(step)
        at = len(run) - 1 if step is None else step
        name = "Last step" if step is None else "Under gravity" if step == 0 else f"Step {step}"
        self.reading.setText(f"{name}: {self._place(run.displacements[at], run.shears[at])}")
        self.counts.show_states(run.hinge_states[at])


def _telling_step(results: CheckedResults, case: str) -> int:
    """The first at or past the performance point, or else the furthest."""
    run, push = results.nonlinear[case], results.pushovers.get(case)
    step = push.step_at_point if push else None
    return int(abs(run.displacements).argmax()) if step is None else step


def _steps_on(chart: Chart, plot: str, run: NonlinearRun) -> Array | None:
    """(step, 2): where the steps lie on a chart that follows them."""
    if plot == "hinge":
        response = next(line for line in chart.series if line.label.startswith("Response"))
        return np.column_stack([response.x, response.y])
    if plot == "displacement":
        return np.column_stack([run.times, run.displacements])
    pushed = plot == "capacity" and isinstance(run.case, PushoverCase)
    return np.column_stack([run.displacements, run.shears]) if pushed else None
