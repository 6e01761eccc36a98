"""A chart against time, with a cursor."""

from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from rangka_gui.panels.chart import ChartView
from rangka_gui.texts import plain_tip


class TimeChart(ChartView):
    """The cursor is a widget over the chart, so moving it draws no chart."""

    time_picked = Signal(float)

    def __init__(self) -> None:
        super().__init__()
        self._time: float | None = None
        self.line = QWidget(self._canvas)
        self.line.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.line.setStyleSheet("background: palette(text)")
        self.line.hide()
        self.setToolTip(plain_tip("Click or drag to show that instant in the views"))
        self._canvas.mpl_connect("draw_event", lambda _: self.point_at(self._time))
        self._canvas.mpl_connect("button_press_event", self._pick)
        self._canvas.mpl_connect("motion_notify_event", self._pick)

    def point_at(self, time: float | None) -> None:
        self._time, figure = time, self._canvas.figure
        if time is not None and figure.axes:
            axes, ratio = figure.axes[0], self._canvas.devicePixelRatioF()
            left, top = axes.transData.transform((time, 0))[0], figure.bbox.height - axes.bbox.y1
            self.line.setGeometry(round(left / ratio), round(top / ratio), 1, round(axes.bbox.height / ratio))
        self.line.setVisible(time is not None)

    def _pick(self, event: Any) -> None:
        if event.button == 1 and event.xdata is not None:
            self.time_picked.emit(max(0.0, float(event.xdata)))
