"""The Time Plots panel: any response of history cases against time."""

from functools import cached_property, partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractItemView, QSizePolicy

from rangka.model.geometry import Frame, Joint
from rangka.results.results import Results
from rangka.results.time_plots import TIME_PLOTS, time_chart
from rangka.tables import Chart
from rangka_gui.background import Latest
from rangka_gui.display import PLAYED, Display, history_cases
from rangka_gui.document import Document
from rangka_gui.panels.case_list import CaseList
from rangka_gui.texts import plain_tip
from rangka_gui.widgets import Chooser, Panel, button, column, label, row

if TYPE_CHECKING:
    from rangka_gui.panels.time_chart import TimeChart

_SELECT = {
    "joint": "Select one joint in a view. A second click reaches the joint on top of a column.",
    "member": "Select one member in a view.",
}
_PLACES = [("End I", 0.0), ("Middle", 0.5), ("End J", 1.0)]


class TimePlots(Panel):
    def __init__(self, document: Document, display: Display) -> None:
        super().__init__()
        self._document, self._display, self._working = document, display, Latest()
        self._drawn: tuple[object, ...] = ()
        self._followed = ""  # the case of the views, when last seen
        self.plot, self.component, self.story, self.place = Chooser(15), Chooser(2), Chooser(6), Chooser(5)
        self.plot.offer([(parts[0], name) for name, parts in TIME_PLOTS.items()], "base-reaction")
        self.place.offer(_PLACES, 0.0)
        self.cases, self.peak, self.message = CaseList(), label(), label(role="note", wrap=True)
        self.cases.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self.cases.setToolTip(plain_tip("Ctrl and a click adds a case"))
        self.cases.setFixedWidth(17 * self.fontMetrics().horizontalAdvance("0"))
        self.cases.setMinimumHeight(40)
        self.save_button = button("Save Image…", lambda: document.chart_save_wanted.emit(self.chart.chart))
        self.copy_button = button("Copy Numbers", lambda: self.chart.copy_numbers())
        self._body = column(self.message)
        self._body.setStretch(0, 1)
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.peak.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        bar = row(self.plot, self.component, self.story, self.place, self.peak, self.save_button, self.copy_button)
        bar.setStretch(4, 1)
        self.setLayout(column(bar, row(self.cases, self._body), margin=3))
        self.refresh_on(
            *(chooser.activated for chooser in (self.plot, self.component, self.story, self.place)),
            self.cases.itemSelectionChanged,
            document.selection_changed,
            display.anything_changed,
            self._working.answered,
        )
        display.time_changed.connect(self._move_cursor)

    @cached_property
    def chart(self) -> "TimeChart":
        """Made when first needed, as Matplotlib would slow the window's start."""
        from rangka_gui.panels.time_chart import TimeChart

        chart = TimeChart()
        chart.time_picked.connect(self._show_instant)
        self._body.addWidget(chart, 1)
        return chart

    def _show_instant(self, time: float) -> None:
        look, cases = self._display.look, self.cases.chosen
        case = look.case if look.case in cases else cases[0]
        self._followed = case
        self._display.set(subject=look.subject if look.subject in PLAYED else "deformed", case=case)
        self._display.go_to(time)

    def _move_cursor(self) -> None:
        if self._drawn:
            self.chart.point_at(None if self._display.step is None else self._display.time)

    def _list_cases(self, names: list[str]) -> None:
        """A single case follows the views; several stay as they were chosen."""
        chosen, shown = [name for name in self.cases.chosen if name in names], self._display.look.case
        following = shown in names and shown != self._followed and len(chosen) < 2
        self._followed = shown
        if names != self.cases.names or following:
            wanted = [shown] if following else chosen or names[:1]
            self.cases.offer(names, wanted)

    def refresh(self) -> None:
        results, (_, subject, components) = self._document.results, TIME_PLOTS[self.plot.value()]
        self._list_cases(names := history_cases(results))
        stories = list(results.model.stories)[::-1] if results else []
        for chooser, options in (
            (self.component, [(name.upper(), name) for name in components]),
            (self.story, [(name, name) for name in stories]),
        ):
            values = [value for _, value in options]
            chooser.offer(options, chooser.value() if chooser.value() in values else next(iter(values), None))
        self.story.setVisible(subject == "story")
        self.place.setVisible(subject == "member")
        found: Chart | str = "Add a case under Define > History Cases or Record Suites, and run (F5)."
        if results and names:
            found = self._ask(results, subject)
        self.message.setText(found if isinstance(found, str) else "")
        self.message.setVisible(isinstance(found, str))
        self.peak.clear()
        drawn = isinstance(found, Chart)
        for widget in (self.save_button, self.copy_button):
            widget.setEnabled(drawn)
        if isinstance(found, Chart):
            self._draw(found)
        if self._drawn:
            self.chart.setVisible(drawn)
        self._move_cursor()

    def _ask(self, results: Results, subject: str) -> Chart | str:
        name, station = (self.story.value() or "") if subject == "story" else "", 0.0
        if not (cases := self.cases.chosen):
            return "Choose a case."
        if subject in ("joint", "member"):
            selected = self._document.selected(Joint) if subject == "joint" else self._document.selected(Frame)
            if len(selected) != 1:
                return _SELECT[subject]
            name = selected[0].name
        if subject == "member" and name in results.member_numbers:
            station = self.place.value() * float(results.mesh.topology.member_length[results.member_numbers[name]])
        question = results, cases, self.plot.value(), self.component.value(), name, station
        answer: Chart | str | None = self._working.ask(question, partial(time_chart, *question))
        return answer or "Working it out…"

    def _draw(self, chart: Chart) -> None:
        document, theme = self._document, self._display.look.theme
        if (chart, document.units, theme) != self._drawn:
            self._drawn = chart, document.units, theme
            self.chart.show_chart(chart, document.units, theme)
        line = max(chart.series, key=lambda line: abs(line.y).max())
        step = abs(line.y).argmax()
        peak = document.format(line.y[step], chart.y_quantity, unit=True)
        stale = "Out of date. " * (not document.results_current)
        self.peak.setText(
            f"{stale}Peak {peak} at {line.x[step]:.5g} s" + f", in {line.label}" * (len(chart.series) > 1)
        )
