"""One editor for each kind of field."""

from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent
from PySide6.QtWidgets import QGridLayout, QLineEdit, QListWidget, QListWidgetItem, QWidget

from rangka.model.kinds import KINDS
from rangka.records import Field
from rangka_gui.document import Document
from rangka_gui.forms.many import MIXED, Ticks
from rangka_gui.forms.typed import field_text, field_value
from rangka_gui.forms.wording import choice_text
from rangka_gui.generated import own_patterns
from rangka_gui.texts import AsIs, plain_tip, shown
from rangka_gui.widgets import Chooser, button, column, in_words, label, row, tick_box

_TYPED = ("joints", "frames", "floors", "walls")  # too many for a drop-down


def names_for(document: Document, field: Field) -> list[str]:
    model = document.model
    # A generated pattern is a case like any other, but holds no loads before the run.
    as_load = "spectrum_cases" not in field.targets
    return [
        name
        for target in field.targets
        for name in (own_patterns(model) if target == "patterns" and as_load else model.all(KINDS[target]))
    ]


def options_for(document: Document, field: Field) -> list[tuple[str, Any]] | None:
    """What a drop-down for this field offers, or None if it is typed."""
    empty: list[tuple[str, Any]] = [(f"({field.empty or 'none'})", None)] * (field.default is None)
    if field.kind == "choice":
        return empty + [(choice_text(field, option), option) for option in field.options]
    if field.kind == "reference" and field.targets[0] not in _TYPED:
        return empty + [(name, name) for name in names_for(document, field)]
    return None


class Editor(QWidget):
    edited = Signal()  # the user has finished a change
    typing = Signal()
    refused = Signal(str)

    def __init__(self, document: Document, field: Field) -> None:
        super().__init__()
        self.document, self.field = document, field
        self.touched = False
        self.build()
        self.edited.connect(self._touch)
        self.typing.connect(self._touch)

    def _touch(self) -> None:
        self.touched = True

    def lock(self, locked: bool) -> None:
        self.setEnabled(not locked)

    def build(self) -> None:
        raise NotImplementedError

    def set(self, value: Any) -> None:
        raise NotImplementedError

    def get(self) -> Any:
        raise NotImplementedError


class TextEditor(Editor):
    def build(self) -> None:
        self.box, self._unit = QLineEdit(), label(role="note")
        self.box.setMinimumWidth(60)
        self.box.textEdited.connect(self.typing)
        self.box.editingFinished.connect(self._finish)
        self.box.setLayout(inside := row(None, self._unit))
        inside.setContentsMargins(0, 0, 5, 0)
        self.setLayout(row(self.box))
        self.setFocusProxy(self.box)

    def event(self, event: QEvent) -> bool:
        # In a panel, Esc takes back what was typed rather than clear the selection.
        escaping = isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape and self.box.isModified()
        if escaping and not self.window().isModal():
            event.accept()
            if event.type() == QEvent.Type.KeyPress:
                self.box.setText(self._shown)
                self.touched = False
            return True
        return super().event(event)

    def _finish(self) -> None:
        if self.box.isModified():
            self.box.setModified(False)
            self.edited.emit()

    def set(self, value: Any) -> None:
        text, unit = (
            "" if value is MIXED else field_text(self.field, value, self.document.units, 7),
            self.document.units.unit(self.field.quantity),
        )
        self.box.setPlaceholderText(shown("varies" if value is MIXED else self.field.empty))
        self._shown = text
        if text != self.box.text():
            self.box.setText(text)
            self.box.setCursorPosition(0)
        if unit != self._unit.text():
            self._unit.setText(AsIs(unit))
            self.box.setTextMargins(0, 0, self.fontMetrics().horizontalAdvance(unit) + 4, 0)

    def get(self) -> Any:
        return field_value(self.field, self.box.text(), self.document.units)


class ChoiceEditor(Editor):
    def build(self) -> None:
        self.box = Chooser()
        self.box.activated.connect(self.edited)
        self.setLayout(row(self.box))
        self.setFocusProxy(self.box)

    def set(self, value: Any) -> None:
        self.box.setPlaceholderText(shown("varies" if value is MIXED else "choose"))
        self.box.offer(options_for(self.document, self.field) or [], value)

    def get(self) -> Any:
        return self.box.value()


class FlagEditor(Editor):
    def build(self) -> None:
        self.box = tick_box(self.field.label)
        self.box.clicked.connect(lambda: self.box.setTristate(False))
        self.box.clicked.connect(self.edited)
        self.setLayout(row(self.box))
        self.setFocusProxy(self.box)

    def set(self, value: Any) -> None:
        self.box.setTristate(value is MIXED)
        state = Qt.CheckState
        self.box.setCheckState(
            state.PartiallyChecked if value is MIXED else state.Checked if value else state.Unchecked
        )

    def get(self) -> Any:
        return self.box.isChecked()


class ChoicesEditor(Editor):
    def build(self) -> None:
        self.boxes = {
            option: tick_box(option.upper() if len(option) <= 3 else in_words(option)) for option in self.field.options
        }
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 2, 0, 2)
        grid.setVerticalSpacing(2)
        grid.setHorizontalSpacing(6)  # wider than a box is from its own label
        for number, box in enumerate(self.boxes.values()):
            box.setStyleSheet("spacing: 1px")
            grid.addWidget(box, *divmod(number, 3))
            box.clicked.connect(self.edited)

    def set(self, value: Any) -> None:
        state, ticks = Qt.CheckState, value if isinstance(value, Ticks) else Ticks(value, ())
        for option, box in self.boxes.items():
            wanted = (
                state.PartiallyChecked
                if option in ticks.mixed
                else state.Checked
                if option in ticks.on
                else state.Unchecked
            )
            if wanted != box.checkState():
                box.setCheckState(wanted)
            box.setTristate(option in ticks.mixed)

    def get(self) -> Any:
        on, mixed = (
            tuple(option for option, box in self.boxes.items() if box.checkState() == state)
            for state in (Qt.CheckState.Checked, Qt.CheckState.PartiallyChecked)
        )
        return Ticks(on, mixed) if mixed else on


class NamesEditor(Editor):
    """Ticks against the names of a short collection."""

    def build(self) -> None:
        self.box = QListWidget()
        self.box.setFlow(QListWidget.Flow.LeftToRight)
        self.box.setWrapping(True)
        self.box.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.box.setSelectionMode(QListWidget.SelectionMode.NoSelection)
        self.box.setSpacing(2)
        self.box.setMaximumHeight(110)
        self.box.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.box.setToolTip(plain_tip("Shift and a click ticks a whole range."))
        self.box.itemClicked.connect(self._toggle)
        self._last = 0
        every = (button(text, partial(self._tick, None, ticked)) for text, ticked in (("All", True), ("None", False)))
        self.setLayout(column(self.box, row(*every, None)))

    def _toggle(self, item: QListWidgetItem) -> None:
        here = self.box.row(item)
        start = self._last if QGuiApplication.keyboardModifiers() & Qt.KeyboardModifier.ShiftModifier else here
        self._last = here
        self._tick(range(min(start, here), max(start, here) + 1), item.checkState() != Qt.CheckState.Checked)

    def _tick(self, rows: range | None, ticked: bool) -> None:
        for number in rows or range(self.box.count()):
            self.box.item(number).setCheckState(Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)
        self.edited.emit()

    def set(self, value: Any) -> None:
        self.box.clear()
        for _, name in options_for(self.document, self.field.columns[0][1]) or ():
            item = QListWidgetItem(name, self.box)
            item.setFlags(Qt.ItemFlag.ItemIsEnabled)
            item.setCheckState(
                Qt.CheckState.Checked if value is not MIXED and name in value else Qt.CheckState.Unchecked
            )

    def get(self) -> Any:
        items = map(self.box.item, range(self.box.count()))
        return tuple(item.text() for item in items if item.checkState() == Qt.CheckState.Checked)
