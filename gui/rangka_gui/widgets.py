"""Small widgets and layouts that keep users' text plain and the window's look even."""

import sys
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from PySide6.QtCore import QCoreApplication, QEvent, QObject, Qt, QTimer, SignalInstance
from PySide6.QtGui import QShowEvent, QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QCheckBox,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMessageBox,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from rangka_gui.texts import caption, shown

_WIDEST_CHOICE = 20  # of the font's wide letters
_WORDS = {
    "100-30": "100% + 30%",
    "i": "I or H",
    "angle": "Single angle",
    "3d": "3D",
    "xz": "XZ plane frame",
    "yz": "YZ plane frame",
    "cqc": "CQC",
    "srss": "SRSS",
    "two-way": "Two-way",
    "one-way": "One-way",
    "inverted-v": "Inverted V",
    "knee-x": "Knee, X",
    "eccentric-split-k": "Eccentric, split-K",
    "eccentric-d": "Eccentric, D",
    "eccentric-v": "Eccentric, V",
    "knee-single": "Knee, single",
    "knee-chevron": "Knee, chevron",
}


def in_words(option: str) -> str:
    """A choice as the window shows it."""
    return _WORDS.get(option) or option[:1].upper() + option[1:].replace("-", " ")


class Label(QLabel):
    """Plain text, in the reader's language."""

    def __init__(self, text: str = "") -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setText(text)

    def setText(self, text: str) -> None:
        super().setText(shown(text))


class Button(QPushButton):
    def setText(self, text: str) -> None:
        super().setText(caption(text))


def label(text: str = "", role: str = "", *, wrap: bool = False) -> QLabel:
    widget = Label(text)
    widget.setProperty("role", role)
    widget.setWordWrap(wrap)
    widget.setIndent(0)
    return widget


def set_role(widget: QLabel, role: str) -> None:
    if widget.property("role") != role:
        widget.setProperty("role", role)
        widget.style().polish(widget)


def button(text: str, action: Callable[[], object]) -> QPushButton:
    widget = Button()
    widget.setText(text)
    widget.setAutoDefault(False)
    widget.clicked.connect(lambda: action())
    return widget


def tick_box(text: str) -> QCheckBox:
    return QCheckBox(caption(text))


def _filled(layout: QBoxLayout, items: Iterable[QWidget | QLayout | None], margin: int) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    for item in items:
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item)
        else:
            layout.addWidget(item)
    return layout


def row(*items: QWidget | QLayout | None, margin: int = 0) -> QBoxLayout:
    """Side by side; None is a spring."""
    return _filled(QHBoxLayout(), items, margin)


def column(*items: QWidget | QLayout | None, margin: int = 0) -> QBoxLayout:
    return _filled(QVBoxLayout(), items, margin)


def message_box(
    parent: QWidget | None, title: str, text: str, icon: QMessageBox.Icon = QMessageBox.Icon.Warning
) -> QMessageBox:
    box = QMessageBox(icon, shown(title), shown(text), parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box


class Chooser(QComboBox):
    """A drop-down of (text, value) pairs. Only the user's choices signal, through `activated`.

    A text that is its own value is a name, and is not translated.
    """

    def __init__(self, shortest: int = 6) -> None:
        super().__init__()
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(shortest)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMaxVisibleItems(20)
        self._options: list[tuple[str, Any]] = []

    def offer(self, options: Iterable[tuple[str, Any]], current: Any) -> None:
        if (options := list(options)) != self._options:
            self._options = options
            self.clear()
            self.addItems([text if text == value else shown(text) for text, value in options])
            self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 24)
        self.choose(current)

    def fit(self) -> None:
        """Be wide enough for what is offered, within reason."""
        longest = max((len(self.itemText(number)) for number in range(self.count())), default=0)
        self.setMinimumContentsLength(max(self.minimumContentsLength(), min(_WIDEST_CHOICE, longest)))

    def choose(self, value: Any) -> None:
        self.setCurrentIndex(next((index for index, (_, one) in enumerate(self._options) if one == value), -1))

    def value(self) -> Any:
        return self._options[self.currentIndex()][1] if self.currentIndex() >= 0 else None

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling a form must not change a value in passing


class Deferred(QObject):
    """Calls a function once after a burst of requests, and before the next paint, so the screen is composed once."""

    def __init__(self, parent: QObject, call: Callable[[], None]) -> None:
        super().__init__(parent)
        self._call, self._pending = call, False

    def request(self, *_: object) -> None:
        if not self._pending:
            self._pending = True
            QCoreApplication.postEvent(self, QEvent(QEvent.Type.User), Qt.EventPriority.HighEventPriority.value)

    def customEvent(self, event: QEvent) -> None:
        self._pending = False
        self._call()


class Panel(QWidget):
    """A widget that refreshes once after a burst of changes, and not while it is hidden."""

    def __init__(self) -> None:
        super().__init__()
        self._stale = True
        self._later = Deferred(self, self.settle)

    def refresh_on(self, *signals: SignalInstance) -> None:
        for signal in signals:
            signal.connect(self.invalidate)

    def invalidate(self) -> None:
        self._stale = True
        self._later.request()

    def settle(self) -> None:
        if self._stale and self.isVisible():
            self._stale = False
            self.refresh()

    def refresh(self) -> None:
        raise NotImplementedError

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        try:
            self.settle()
        except Exception as error:  # one that passes through Qt's showing of a window can crash the program
            QTimer.singleShot(0, partial(sys.excepthook, type(error), error, error.__traceback__))
