"""Editing table cells: drop-downs where a field has few values, and the clipboard keys."""

from collections.abc import Callable

from PySide6.QtCore import QAbstractItemModel, QEvent, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem, QTableView, QWidget

from rangka.records import Field
from rangka_gui.document import Document
from rangka_gui.forms.editors import options_for
from rangka_gui.forms.typed import cell_words
from rangka_gui.widgets import Chooser

Index = QModelIndex | QPersistentModelIndex
_KEYS = QKeySequence.StandardKey


class FieldDelegate(QStyledItemDelegate):
    def __init__(self, parent: QWidget, document: Document, field_of: Callable[[int], Field]) -> None:
        super().__init__(parent)
        self._document, self._field_of = document, field_of

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        field = self._field_of(index.column())
        flags = [(cell_words(field, answer), answer) for answer in ("yes", "no")]
        options = flags if field.kind == "flag" else options_for(self._document, field)
        if options is None:
            return super().createEditor(parent, option, index)
        chooser = Chooser()
        chooser.setParent(parent)
        chooser.offer(options, index.data(Qt.ItemDataRole.EditRole) or None)
        chooser.activated.connect(lambda: self.commitData.emit(chooser))
        chooser.activated.connect(lambda: self.closeEditor.emit(chooser))
        return chooser

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if not isinstance(editor, Chooser):
            super().setEditorData(editor, index)

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, Chooser):
            model.setData(index, editor.value() or "", Qt.ItemDataRole.EditRole)
        else:
            super().setModelData(editor, model, index)


class CellTable(QTableView):
    """A table that keeps Copy, Paste, Delete and Select All for its own cells."""

    copy_wanted = Signal()
    paste_wanted = Signal()
    delete_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.horizontalHeader().setHighlightSections(False)

    def event(self, event: QEvent) -> bool:
        overriding = event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent)
        if (
            overriding
            and isinstance(event, QKeyEvent)
            and (any(map(event.matches, (_KEYS.Copy, _KEYS.Paste, _KEYS.Delete, _KEYS.SelectAll))) or _is_typing(event))
        ):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        for key, signal in (
            (_KEYS.Copy, self.copy_wanted),
            (_KEYS.Paste, self.paste_wanted),
            (_KEYS.Delete, self.delete_wanted),
        ):
            if event.matches(key):
                signal.emit()
                return
        super().keyPressEvent(event)


def _is_typing(event: QKeyEvent) -> bool:
    return (
        bool(event.text())
        and event.text().isprintable()
        and not event.modifiers() & Qt.KeyboardModifier.ControlModifier
    )
