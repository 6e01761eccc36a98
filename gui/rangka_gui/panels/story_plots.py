"""The story plots, in a window that can stay open while the model is edited."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractItemView, QLineEdit, QWidget

from rangka.checks.charts import PLOT_TITLES, story_chart
from rangka.checks.checked import CheckedResults
from rangka.checks.seismic.charts import CHECK_PLOTS
from rangka.model.cases import SpectrumCase
from rangka.tables import Chart
from rangka_gui.background import MANY_SHELLS, Latest
from rangka_gui.display import Display
from rangka_gui.document import Document
from rangka_gui.panels.case_list import CaseList
from rangka_gui.panels.chart import ChartView
from rangka_gui.texts import shown
from rangka_gui.widgets import Chooser, Panel, button, column, label, row


class StoryPlots(Panel):
    def __init__(self, parent: QWidget, document: Document, display: Display) -> None:
        super().__init__()
        self.setParent(parent, Qt.WindowType.Dialog)
        self.setWindowTitle(shown("Story Plots"))
        self._document, self._display, self._working = document, display, Latest()
        self._drawn: tuple[object, ...] = ()
        self.plot, self.cases, self.chart, self.status = (
            Chooser(25),
            CaseList(),
            ChartView(),
            label(role="warning", wrap=True),
        )
        self.plot.offer([(title, name) for name, title in PLOT_TITLES.items()], "drift")
        self.cases.setSelectionMode(QAbstractItemView.SelectionMode.MultiSelection)
        self.cases.setMaximumWidth(self.plot.sizeHint().width())
        self.filter = QLineEdit(placeholderText=shown("Filter cases"), clearButtonEnabled=True)
        self.filter.setMaximumWidth(self.cases.maximumWidth())
        self.save_button = button("Save Image…", lambda: document.chart_save_wanted.emit(self.chart.chart))
        self.copy_button = button("Copy Numbers", self.chart.copy_numbers)
        layout = row(
            column(self.plot, self.filter, self.cases, self.status, row(self.save_button, self.copy_button)),
            self.chart,
            margin=10,
        )
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.resize(810, 560)
        self.refresh_on(
            self.plot.activated,
            self.filter.textChanged,
            self.cases.itemSelectionChanged,
            display.anything_changed,
            self._working.answered,
        )

    def refresh(self) -> None:
        results = self._document.results
        names = results.cases if results else []
        if names != self.cases.names:
            spectrum_cases = self._document.model.all(SpectrumCase)
            wanted = set(self.cases.chosen) & set(names)
            wanted = (
                wanted
                or {name for name in names if name in spectrum_cases and spectrum_cases[name].scaling != "drifts"}
                or {self._display.look.case}
            )
            self.cases.offer(names, wanted)
        for number, name in enumerate(names):
            item = self.cases.item(number)
            item.setHidden(self.filter.text().lower() not in name.lower() and not item.isSelected())
        for widget in (self.cases, self.filter):
            widget.setEnabled(self.plot.value() not in CHECK_PLOTS)  # the code says which cases these take
        self.chart.setVisible(results is not None)
        self.save_button.setEnabled(False)
        status = self._draw(results) if results else "Not run yet (F5)"
        self.copy_button.setEnabled(self.save_button.isEnabled())
        self.status.setText(status)
        self.status.setVisible(bool(status))

    def _draw(self, results: CheckedResults) -> str:
        """Returns what there is to say about the plot."""
        plot, cases = self.plot.value(), self.cases.chosen
        question, work = (results, plot, cases), partial(story_chart, results, plot, cases)
        slow = len(results.mesh.topology.shell_nodes) > MANY_SHELLS or plot in CHECK_PLOTS
        chart = self._working.ask(question, work) if slow else work()
        if not isinstance(chart, Chart):
            self.chart.setVisible(chart is None)  # a refusal must not stand beside another plot
            return chart or "Working it out…"
        units, theme = self._document.units, self._display.look.theme
        if (question, units, theme) != self._drawn:  # or every edit and change of view would draw it again
            self._drawn = question, units, theme
            self.chart.show_chart(chart, units, theme)
        self.save_button.setEnabled(True)
        if not self._document.results_current:
            return "Out of date"
        if plot.startswith("pier") and not any(wall.pier for wall in results.model.walls.values()):
            return "Label piers first: Assign > Wall."
        return "" if chart.series else "Choose a case with lateral response."
