"""The bar that plays a history case, or the steps of a pushover, in the views."""

import time

from PySide6.QtCore import QSize, Qt, QTimer, Signal
from PySide6.QtWidgets import QSizePolicy, QSlider, QToolButton, QWidget

from rangka.model.hinges import PushoverCase
from rangka_gui.display import Display
from rangka_gui.document import Document
from rangka_gui.icons import icon
from rangka_gui.texts import plain_tip
from rangka_gui.widgets import Chooser, button, label, row


class PlaybackBar(QWidget):
    """It follows the clock, so a slow view drops frames rather than slow the earthquake."""

    plots_wanted = Signal()

    def __init__(self, document: Document, display: Display) -> None:
        super().__init__()
        self._display, self._last_tick = display, 0.0
        self._pictured: tuple[object, ...] = ()
        self.mode, self.play, self.clock = Chooser(9), QToolButton(), label()
        self.play.setIconSize(QSize(21, 21))
        self.play.setToolTip(plain_tip("Play or pause"))
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.mode.setToolTip(plain_tip("An instant leaves out accidental torsion, which the envelope includes"))
        self.clock.setMinimumWidth(self.fontMetrics().horizontalAdvance("00.000 of 000.0 s"))
        self._timer = QTimer(self, interval=30)
        self._caption, self._plots = label(), button("Time Plots", self.plots_wanted.emit)
        self.setLayout(row(self._caption, self.mode, self.play, self.slider, self.clock, self._plots, margin=3))
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.mode.activated.connect(lambda: display.set(instant=self.mode.value()))
        self.play.clicked.connect(self.toggle)
        self.slider.valueChanged.connect(display.go_to_step)
        self.slider.sliderMoved.connect(lambda: display.set(dragging=True))
        self.slider.sliderReleased.connect(lambda: display.set(dragging=False))
        self._timer.timeout.connect(self._tick)
        for signal in (display.changed, display.time_changed, document.results_changed):
            signal.connect(self._follow)
        self.hide()

    def toggle(self) -> None:
        display = self._display
        if display.times is not None and not display.look.playing and display.time >= display.times[-1]:
            display.time = 0.0
        display.set(instant=display.look.instant or not display.run, playing=not display.look.playing)

    def _tick(self) -> None:
        display, now = self._display, time.monotonic()
        if display.times is not None:
            reached, self._last_tick = min(display.time + now - self._last_tick, float(display.times[-1])), now
            display.set(playing=bool(reached < display.times[-1]))
            display.go_to(reached)

    def _follow(self) -> None:
        look, times, step = self._display.look, self._display.times, self._display.step
        if not look.playing:
            self._timer.stop()
        elif not self._timer.isActive():
            self._last_tick = time.monotonic()
            self._timer.start()
        self.setVisible(times is not None)
        if times is None:
            return
        run = self._display.run
        pushed = run is not None and isinstance(run.case, PushoverCase)
        self._caption.setText("Step" if pushed else "Time")
        self._plots.setText("Curves" if run else "Time Plots")
        self.mode.setVisible(run is None)
        self.mode.offer([("Envelope", False), ("One instant", True)], look.instant)
        if self._pictured != (look.playing, look.theme):
            self._pictured = look.playing, look.theme
            self.play.setIcon(icon("pause" if look.playing else "play", look.theme))
        self.slider.blockSignals(True)
        self.slider.setRange(0, len(times) - 1)
        self.slider.setPageStep(max(1, len(times) // 30))
        if not self.slider.isSliderDown():  # or it would be pulled back from under the hand
            self.slider.setValue(step or 0)
        self.slider.blockSignals(False)
        clock = f"0 to {times[-1]:.4g} s" if step is None else f"{times[step]:.3f} of {times[-1]:.4g} s"
        self.clock.setText(f"{step} of {len(times) - 1}" if pushed else clock)
