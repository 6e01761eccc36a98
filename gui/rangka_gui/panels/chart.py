"""A chart in the window."""

from collections.abc import Sequence
from itertools import zip_longest

from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
from matplotlib.figure import Figure
from PySide6.QtWidgets import QWidget

from rangka.language import local_number
from rangka.report.plotting import draw_chart
from rangka.tables import Chart
from rangka.units import SYSTEMS, UnitSystem
from rangka_gui.forms.clipboard import copy_cells
from rangka_gui.texts import shown, shown_value
from rangka_gui.theme import Theme
from rangka_gui.widgets import row

_DENSE = 400  # points; a thick line through more is a blot


class ChartView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.chart: Chart | None = None
        self.thin_when_dense = True
        self._units = SYSTEMS["kN-m"]
        self._canvas = FigureCanvasQTAgg(Figure(figsize=(4, 3)))  # type: ignore[no-untyped-call]
        self.setLayout(row(self._canvas))

    def show_chart(self, chart: Chart, units: UnitSystem, theme: Theme, *, legend_below: bool = False) -> None:
        self.chart, self._units = chart, units
        draw_chart(self._canvas.figure, chart, units, theme.ink, theme.paper, legend_below=legend_below)
        for line, series in zip(self._canvas.figure.axes[0].lines, chart.series, strict=False):
            if self.thin_when_dense and len(series.x) > _DENSE and not series.limit:
                line.set_linewidth(0.8)
        self._canvas.draw_idle()  # type: ignore[no-untyped-call]

    def recolour(self, colours: Sequence[str]) -> None:
        """Of the first lines, so that neighbouring charts agree."""
        figure = self._canvas.figure
        for lines in (figure.axes[0].lines, *(legend.get_lines() for legend in figure.legends)):
            for line, colour in zip(lines, colours, strict=False):
                line.set_color(colour)

    def copy_numbers(self) -> None:
        """Two columns for each line, in the units on show, for a spreadsheet."""
        if not (chart := self.chart):
            return
        columns = []
        for line in chart.series:
            for title, quantity, values in (
                (chart.x_label, chart.x_quantity, line.x),
                (chart.y_label, chart.y_quantity, line.y),
            ):
                figures = ((local_number(f"{value:.7g}"), True) for value in values / self._units.size(quantity))
                heading = f"{shown_value(line.label)}: {self._units.heading(shown(title), quantity)}"
                columns.append([(" ".join(heading.split()), False), *figures])
        copy_cells(zip_longest(*columns, fillvalue=("", False)))
