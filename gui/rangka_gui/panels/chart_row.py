"""Several charts side by side."""

from collections.abc import Mapping, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSizePolicy, QWidget

from rangka.tables import Chart
from rangka_gui.display import Display
from rangka_gui.document import Document
from rangka_gui.panels.chart import ChartView
from rangka_gui.texts import caption, plain_tip
from rangka_gui.widgets import row


class ChartRow(QWidget):
    def __init__(self, document: Document, display: Display, count: int) -> None:
        super().__init__()
        self._document, self._display = document, display
        self.views = [ChartView() for _ in range(count)]
        for view in self.views:
            view.thin_when_dense = False
            view.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
            view.setToolTip(plain_tip("Right-click to save the chart or copy its numbers"))
            view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
            view.addAction(caption("Save Chart…")).triggered.connect(partial(self._save, view))
            view.addAction(caption("Copy Numbers")).triggered.connect(view.copy_numbers)
        self.setLayout(row(*self.views))
        self.setMinimumHeight(240)

    def _save(self, view: ChartView) -> None:
        self._document.chart_save_wanted.emit(view.chart)

    def show_charts(self, charts: Sequence[Chart], colours: Mapping[str, str] | None = None) -> None:
        """`colours`, by label, make the charts agree where one lacks a line."""
        for number, view in enumerate(self.views):
            view.setVisible(number < len(charts))
        if layout := self.layout():
            layout.activate()  # a legend is arranged for its chart's width
        for view, chart in zip(self.views, charts, strict=False):
            view.show_chart(chart, self._document.units, self._display.look.theme, legend_below=True)
            if colours and all(line.label in colours for line in chart.series):  # link backbones are named by test too
                view.recolour([colours[line.label] for line in chart.series])
