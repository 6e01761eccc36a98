"""The status bar: the tool's hint or a refusal, the selection, coordinates, story scope and units."""

from collections import Counter

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QStatusBar, QToolButton

from rangka.errors import count_of
from rangka.model.kinds import KINDS
from rangka.model.notes import ImportNote
from rangka.units import SYSTEMS
from rangka_gui.display import Display
from rangka_gui.document import Document
from rangka_gui.texts import caption, joined, plain_tip
from rangka_gui.tools.tool import Toolbox
from rangka_gui.widgets import Chooser, Label, label


class _Hint(Label):
    """Shortens itself rather than widen the window."""

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, self.width() - 6)
            painter.drawText(self.rect().adjusted(6, 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, text)


class StatusBar(QStatusBar):
    def __init__(self, document: Document, display: Display, toolbox: Toolbox) -> None:
        super().__init__()
        self._document, self._display, self._toolbox = document, display, toolbox
        self.hint, self.coordinates, self.scope, self.units = _Hint(), label(role="note"), Chooser(12), Chooser(5)
        self.hint.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.coordinates.setFixedWidth(self.fontMetrics().horizontalAdvance("X 888.88   Y 888.88   Z 888.88 mm"))
        self.scope.setToolTip(plain_tip("The stories that drawing, and selecting in plan, reach"))
        self.units.setToolTip(plain_tip("The units you see and type"))
        self.report = QToolButton()
        self.report.setToolTip(plain_tip("What the import approximated or left out that can change the results"))
        self.report.hide()
        document.model_changed.connect(self._offer_report)
        self.setSizeGripEnabled(False)
        self.addWidget(self.hint, 1)
        for widget in (self.coordinates, self.report, self.scope, self.units):
            self.addPermanentWidget(widget)
        self._timer = QTimer(self, singleShot=True, interval=6000)
        self._timer.timeout.connect(self.refresh)
        self.scope.activated.connect(lambda: display.set(scope=self.scope.value()))
        self.units.activated.connect(lambda: document.set_units(self.units.value()))
        toolbox.readout.connect(self.coordinates.setText)
        for signal in (
            toolbox.changed,
            document.selection_changed,
            document.units_changed,
            display.changed,
            document.replaced,
        ):
            signal.connect(self.refresh)
        self.refresh()

    def _offer_report(self, changed: set[str]) -> None:
        if ImportNote.collection in changed:
            count = sum(note.changes_results for note in self._document.model.all(ImportNote).values())
            self.report.setText(caption(f"Import report ({count})"))
            self.report.setVisible(count > 0)

    def say(self, message: str, *, lasting: bool = False) -> None:
        self.hint.setText(message)
        self.hint.setToolTip(plain_tip(message))
        if lasting:
            self._timer.stop()
        else:
            self._timer.start()

    def refresh(self) -> None:
        self.scope.offer(
            [("One story", "one"), ("Similar stories", "similar"), ("All stories", "all")], self._display.look.scope
        )
        self.scope.setVisible(self._document.is_open)
        self.units.offer([(name, name) for name in SYSTEMS], self._document.units.name)
        counts = Counter(collection for collection, _ in self._document.selection)
        text = self._toolbox.tool.hint if self._document.is_open else "Ctrl+K finds any command."
        if counts and not self._toolbox.drawing:
            what = ", ".join(count_of(count, KINDS[name].noun) for name, count in counts.items())
            text = f"{what} selected. Right-click for commands; Esc clears."
        self.say(joined(" ", text, "Some objects are hidden; Shift+H shows them." * bool(self._display.look.hidden)))
        self._timer.stop()
