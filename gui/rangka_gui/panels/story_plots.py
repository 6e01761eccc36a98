"""The story plots, in a window that can stay open while the model is edited."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractItemView, QListWidget, QWidget

from rangka.model.cases import SpectrumCase
from rangka.results.charts import STORY_PLOTS, story_chart
from rangka_gui.display import Display
from rangka_gui.document import Document
from rangka_gui.panels.chart import ChartView
from rangka_gui.widgets import Chooser, Panel, button, column, label, row


class StoryPlots(Panel):
    def __init__(self, parent: QWidget, document: Document, display: Display) -> None:
        super().__init__()
        self.setParent(parent, Qt.WindowType.Dialog)
        self.setWindowTitle("Story Plots")
        self._document, self._display = document, display
        self.plot, self.cases, self.chart, self.status = (
            Chooser(23),
            QListWidget(),
            ChartView(),
            label(role="warning", wrap=True),
        )
        self.plot.offer([(title, name) for name, (title, *_) in STORY_PLOTS.items()], "drift")
        self.cases.setSelectionMode(QAbstractItemView.SelectionMode.MultiSelection)
        self.cases.setMaximumWidth(self.plot.sizeHint().width())
        self.save_button = button("Save Image…", lambda: document.chart_save_wanted.emit(self.chart.chart))
        layout = row(
            column(self.plot, label("Cases", "note"), self.cases, self.status, self.save_button), self.chart, margin=10
        )
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.resize(810, 560)
        for signal in (
            self.plot.activated,
            self.cases.itemSelectionChanged,
            document.results_changed,
            document.model_changed,
            document.units_changed,
            display.changed,
        ):
            signal.connect(self.invalidate)

    def refresh(self) -> None:
        results = self._document.results
        names = results.cases if results else []
        if names != [self.cases.item(number).text() for number in range(self.cases.count())]:
            wanted = {item.text() for item in self.cases.selectedItems()} & set(names)
            wanted = (
                wanted
                or {name for name in names if name in self._document.model.all(SpectrumCase)}
                or {self._display.look.case}
            )
            self.cases.blockSignals(True)
            self.cases.clear()
            self.cases.addItems(names)
            for number, name in enumerate(names):
                self.cases.item(number).setSelected(name in wanted)
            self.cases.blockSignals(False)
        self.chart.setVisible(results is not None)
        self.save_button.setEnabled(results is not None)
        status = "Not run yet (F5)"
        if results:
            chart = story_chart(results, self.plot.value(), [item.text() for item in self.cases.selectedItems()])
            self.chart.show_chart(chart, self._document.units, self._display.look.theme)
            status = (
                "Out of date"
                if not self._document.results_current
                else ""
                if chart.series
                else "Label piers first: Assign > Wall."
                if self.plot.value().startswith("pier") and not any(w.pier for w in results.model.walls.values())
                else "Choose a case with lateral response."
            )
        self.status.setText(status)
        self.status.setVisible(bool(status))
