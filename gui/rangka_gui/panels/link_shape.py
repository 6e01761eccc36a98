"""A tested link's deformed shape, with the controls that step through its test."""

from PySide6.QtCore import QSize, Qt, QTimer, Signal
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QSlider, QToolButton, QWidget

from rangka.checks.link_tests.run import LinkRun
from rangka.units import Quantity
from rangka_gui.display import Display
from rangka_gui.document import Document
from rangka_gui.icons import icon
from rangka_gui.texts import plain_tip
from rangka_gui.view.link_view import FIELDS, LinkView
from rangka_gui.widgets import Chooser, column, label, row, tick_box

_SCALES = (1, 2, 5, 10, 20, 50)
_TELLING = 0.2  # rad: the rotation that the first scale comes up to


class LinkShape(QWidget):
    stepped = Signal()

    def __init__(self, document: Document, display: Display) -> None:
        super().__init__()
        self._document, self._display = document, display
        self._run: LinkRun | None = None
        self.view, self.field, self.scale, self.edges = LinkView(), Chooser(14), Chooser(9), tick_box("Mesh")
        self.play, self.slider, self.reading = QToolButton(), QSlider(Qt.Orientation.Horizontal), label()
        self._timer = QTimer(self, interval=70)
        self.field.offer([(title, name) for name, (title, _) in FIELDS.items()], "stress")
        self.scale.offer([("Undeformed", 0), *((f"Scale × {scale}", scale) for scale in _SCALES)], 1)
        self.edges.setChecked(True)
        self.play.setIconSize(QSize(21, 21))
        self.play.setToolTip(plain_tip("Play or pause"))
        self.reading.setMinimumWidth(self.fontMetrics().horizontalAdvance("Step 000: -0.00000 rad, -000.0 kN"))
        layout = column(
            row(self.field, self.scale, self.edges, None), self.view, row(self.play, self.slider, self.reading)
        )
        layout.setStretch(1, 1)
        self.setLayout(layout)
        for signal in (self.field.activated, self.scale.activated, self.edges.toggled, self.slider.valueChanged):
            signal.connect(self._draw)
        self.play.clicked.connect(lambda: self.set_playing(not self.playing))
        self.slider.sliderPressed.connect(lambda: self.set_playing(False))
        self._timer.timeout.connect(self._tick)

    @property
    def playing(self) -> bool:
        return self._timer.isActive()

    def show_run(self, run: LinkRun | None, otherwise: str) -> None:
        """A new one starts at its last and furthest peak."""
        before, self._run = self._run, run
        for control in (self.field, self.scale, self.edges, self.play, self.slider):
            control.setEnabled(run is not None)
        same = run is not None and before is not None and run.cycled.key == before.cycled.key
        self.set_playing(same and self.playing)
        if run is None:
            self.view.show_nothing(self._display.look.theme, otherwise)
            self.reading.clear()
        elif not same:
            rotations = run.rotations[run.cycled.pictured]
            self.scale.choose(max((one for one in _SCALES if one * rotations.max() <= _TELLING), default=1))
            self.slider.blockSignals(True)
            self.slider.setRange(0, len(rotations) - 1)
            self.slider.setValue(len(rotations) - 1 - int(rotations[::-1].round(9).argmax()))
            self.slider.blockSignals(False)
        self._draw()

    def set_playing(self, playing: bool) -> None:
        if playing and not self.playing:
            self.slider.setValue(0 if self.slider.value() == self.slider.maximum() else self.slider.value())
            self._timer.start()
        elif not playing:
            self._timer.stop()
        self.play.setIcon(icon("pause" if playing else "play", self._display.look.theme))

    def _tick(self) -> None:
        self.slider.setValue(self.slider.value() + 1)
        if self.slider.value() == self.slider.maximum():
            self.set_playing(False)

    def _draw(self) -> None:
        if (run := self._run) is None:
            return
        document, picture, theme = self._document, self.slider.value(), self._display.look.theme
        field, scale = self.field.value(), self.scale.value()
        self.view.show_step(run, picture, field, scale, document.units, theme, edges=self.edges.isChecked())
        step = run.cycled.pictured[picture]
        rotation = document.format(round(run.rotations[step], 9), Quantity.ROTATION, 3, unit=True)
        self.reading.setText(f"Step {step}: {rotation}, {document.format(run.shears[step], Quantity.FORCE, unit=True)}")
        self.stepped.emit()

    def hideEvent(self, event: QHideEvent) -> None:
        self.set_playing(False)

    def shut_down(self) -> None:
        self._run = None
        self.view.shut_down()
