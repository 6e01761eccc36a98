"""A chart in the window."""

from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
from matplotlib.figure import Figure
from PySide6.QtWidgets import QWidget

from rangka.report.plotting import draw_chart
from rangka.tables import Chart
from rangka.units import UnitSystem
from rangka_gui.theme import Theme
from rangka_gui.widgets import row


class ChartView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.chart: Chart | None = None
        self._canvas = FigureCanvasQTAgg(Figure(figsize=(4, 3)))  # type: ignore[no-untyped-call]
        self.setLayout(row(self._canvas))

    def show_chart(self, chart: Chart, units: UnitSystem, theme: Theme) -> None:
        self.chart = chart
        draw_chart(self._canvas.figure, chart, units, theme.ink, theme.paper)
        self._canvas.draw_idle()  # type: ignore[no-untyped-call]
