"""A form for a set of fields."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFormLayout, QWidget

from rangka.errors import InputError
from rangka.records import Field
from rangka.records.fields import REQUIRED
from rangka_gui.document import Document
from rangka_gui.forms.editors import (
    ChoiceEditor,
    ChoicesEditor,
    Editor,
    FlagEditor,
    NamesEditor,
    TextEditor,
    options_for,
)
from rangka_gui.forms.many import MIXED, Ticks
from rangka_gui.forms.relevance import RELEVANCE
from rangka_gui.forms.rows_editor import RowsEditor
from rangka_gui.texts import plain_tip, shown
from rangka_gui.widgets import label


def _editor(document: Document, field: Field) -> Editor:
    kind: type[Editor] = {"flag": FlagEditor, "choices": ChoicesEditor}.get(field.kind, TextEditor)
    if field.kind == "rows" and len(field.columns) > 1:
        kind = RowsEditor
    elif field.kind == "rows" and options_for(document, field.columns[0][1]) is not None:
        kind = NamesEditor
    elif options_for(document, field) is not None and not field.derived:
        kind = ChoiceEditor
    return kind(document, field)


class Form(QWidget):
    """Only what the user touched is read back, so showing a value never rounds it."""

    edited = Signal(str)
    typing = Signal()
    refused = Signal(str)

    def __init__(self, document: Document, fields: Mapping[str, Field], *, explained: bool = False) -> None:
        """With `explained`, hints are written under their fields."""
        super().__init__()
        self._document, self._explained = document, explained
        self.pages = [self]  # the forms that share a record, as a field may depend on one in another
        self.fields = dict(fields)
        self.editors: dict[str, Editor] = {}
        self._values: dict[str, Any] = {}
        self._rows: dict[str, list[QWidget]] = {}
        self._captions: dict[str, QWidget] = {}
        self._headings: dict[str, QWidget] = {}
        self._layout = layout = QFormLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setVerticalSpacing(4)
        layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        layout.setLabelAlignment(Qt.AlignmentFlag.AlignLeft)
        groups = list(dict.fromkeys(field.group for field in fields.values()))
        for key, field in sorted(fields.items(), key=lambda item: groups.index(item[1].group)):
            if field.group and len(set(groups) - {""}) > 1 and field.group not in self._headings:
                self._headings[field.group] = label(field.group, "heading")
                layout.addRow(self._headings[field.group])
            self._add_row(key, _editor(document, field))

    def _add_row(self, key: str, editor: Editor) -> None:
        self.editors[key], self._rows[key] = editor, [editor]
        caption = label(editor.field.label)
        self._captions[key] = editor if isinstance(editor, FlagEditor) else caption
        for widget in (editor, caption):
            widget.setToolTip(plain_tip(editor.field.hint))
        editor.setAccessibleName(shown(editor.field.label))
        editor.setEnabled(not editor.field.derived)
        if isinstance(editor, (RowsEditor, NamesEditor)):
            self._layout.addRow(caption)
            self._rows[key].append(caption)
        if isinstance(editor, (RowsEditor, NamesEditor, FlagEditor)):
            self._layout.addRow(editor)
        else:
            self._layout.addRow(caption, editor)
        last = {field.hint: other for other, field in self.fields.items()}  # X and Y share theirs
        if self._explained and editor.field.hint and last[editor.field.hint] == key:
            self._rows[key].append(hint := label(editor.field.hint, "hint", wrap=True))
            hint.setAlignment(Qt.AlignmentFlag.AlignTop)
            if isinstance(editor, (RowsEditor, NamesEditor, FlagEditor)):
                self._layout.addRow(hint)
            else:
                self._layout.addRow("", hint)
        editor.edited.connect(self._follow_choice)
        editor.edited.connect(lambda: self.edited.emit(key))
        editor.typing.connect(self.typing)
        editor.refused.connect(self.refused)

    def wrap_long_rows(self) -> None:
        """In a narrow panel, a long caption stands over its field."""
        self._layout.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)

    def add_below(self, widget: QWidget) -> None:
        self._layout.addRow(widget)

    def point_out(self, key: str) -> None:
        editor = self.editors[key]
        (editor.table if isinstance(editor, RowsEditor) else editor).setFocus()
        self._captions[key].setStyleSheet("font-weight: bold; color: palette(link)")

    def lock(self, locked: bool) -> None:
        """Leave only the name to be changed."""
        for key, editor in self.editors.items():
            if key != "name" and not editor.field.derived:
                editor.lock(locked)

    def set(self, values: Mapping[str, Any], *, only: bool = False) -> None:
        """Show values; fields not among them take their defaults. With `only`, fill those in as if typed."""
        for key, field in self.fields.items():
            if only and key not in values:
                continue
            value = values.get(key, None if field.default is REQUIRED else field.default)
            if not only:
                self._values[key] = value
            self.editors[key].set(value)
            self.editors[key].touched = only
        self._show_what_applies()

    def forget_typing(self) -> None:
        for editor in self.editors.values():
            editor.touched = False
            if isinstance(editor, TextEditor):
                editor.box.setModified(False)

    def applies(self, key: str) -> bool:
        field = self.fields[key]
        if field.derived:
            return bool(self._values.get(key))
        if field in RELEVANCE:
            other, matters = RELEVANCE[field]
            if (value := self._value_of(other)) is not MIXED and not matters(self._document.model, value or ""):
                return False
        return field.when is None or (value := self._value_of(field.when[0])) is MIXED or value in field.when[1]

    def _value_of(self, key: str) -> Any:
        """Of a field on any page; MIXED if it is on none."""
        if (page := next((page for page in self.pages if key in page.editors), None)) is None:
            return MIXED
        return page.editors[key].get() if page.editors[key].touched else page._values.get(key)

    def _follow_choice(self) -> None:
        for page in self.pages:
            page._show_what_applies()

    def _show_what_applies(self) -> None:
        shown = {key: self.applies(key) for key in self.fields}
        rows = [(widget, shown[key]) for key, widgets in self._rows.items() for widget in widgets]
        rows += [
            (heading, any(shown[k] for k, f in self.fields.items() if f.group == g))
            for g, heading in self._headings.items()
        ]
        for widget, visible in rows:
            if self._layout.isRowVisible(widget) != visible:
                self._layout.setRowVisible(widget, visible)

    def changes(self) -> dict[str, Any]:
        """The values the user has entered. Raises InputError naming the field."""
        found = {}
        for key, editor in self.editors.items():
            if editor.touched and self.applies(key):
                try:
                    found[key] = value if isinstance(value := editor.get(), Ticks) else editor.field.clean(value)
                except InputError as error:
                    raise InputError(f"{editor.field.label}: {error}") from None
                except ValueError as error:
                    raise InputError(f"{editor.field.label} {error}.") from None
        return found

    def entered(self) -> dict[str, Any]:
        """Every field's value so far, with None for what is missing."""
        return self._values | self.changes()

    def values(self) -> dict[str, Any]:
        """Every field's value. Raises InputError if one that is needed is missing."""
        values = self.entered()
        for key, field in self.fields.items():
            if values[key] is None and field.default is not None and self.applies(key):
                raise InputError(f"Give {field.label}.")
        return values
