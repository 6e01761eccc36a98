"""A form in a dialog. It stays open, with all that was typed, until its edit succeeds."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QLineEdit, QTabWidget, QWidget

from rangka.errors import InputError
from rangka.records import Field
from rangka_gui.document import Document
from rangka_gui.forms.editors import TextEditor
from rangka_gui.forms.form import Form
from rangka_gui.texts import caption, shown
from rangka_gui.widgets import Chooser, column, label, row

Values = dict[str, Any]
_MOST_ROWS = 15  # a longer form gets a tab for each group, so that it fits a small screen


class Preview(QWidget):
    """A picture beside a form."""

    def show_values(self, values: Values) -> None:
        """May raise InputError while the values are incomplete."""
        raise NotImplementedError


class Dialog(QDialog):
    """OK calls `apply`; a refusal is shown in the dialog."""

    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(shown(title))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.error = label(role="error", wrap=True)
        self.error.hide()
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self.buttons.accepted.connect(self._try)
        self.buttons.rejected.connect(self.reject)

    def apply(self) -> None:
        raise NotImplementedError

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        first = next(
            (box for box in self.findChildren(QWidget) if box.isVisible() and isinstance(box, (QLineEdit, QComboBox))),
            None,
        )
        if isinstance(first, QLineEdit):
            first.selectAll()  # typing replaces a default, and never lands in front of it

    def show_error(self, message: str) -> None:
        self.error.setText(message)
        self.error.setVisible(bool(message))
        if message:
            self.resize(self.width(), max(self.height(), self.heightForWidth(self.width())))

    def _try(self) -> bool:
        self.buttons.setFocus()  # so that a table cell being edited is taken
        try:
            self.apply()
        except InputError as error:
            self.show_error(str(error))
            return False
        self.accept()
        return True


class FormDialog(Dialog):
    def __init__(
        self,
        parent: QWidget,
        document: Document,
        title: str,
        fields: Mapping[str, Field],
        values: Mapping[str, Any],
        apply: Callable[[Values], object],
        *,
        note: str = "",
        preview: Preview | None = None,
        explained: bool = False,
    ) -> None:
        super().__init__(parent, title)
        self._apply, self.preview = apply, preview
        groups = dict.fromkeys(field.group for field in fields.values()) if len(fields) > _MOST_ROWS else [None]
        self.forms = [
            Form(
                document,
                {key: field for key, field in fields.items() if group in (None, field.group)},
                explained=explained,
            )
            for group in groups
        ]
        for form in self.forms:
            form.pages = self.forms
            form.set(values)
            for chooser in form.findChildren(Chooser):
                chooser.fit()
            for box in form.findChildren(TextEditor):
                box.setMinimumWidth(130)
            form.setMinimumWidth(max(330, form.minimumSizeHint().width()))
            form.edited.connect(self._widen)
            form.edited.connect(self._follow)
            form.typing.connect(self._follow)
            form.refused.connect(self.show_error)
        body: QWidget = self.forms[0]
        self._tabs = QTabWidget() if len(self.forms) > 1 else None
        if tabs := self._tabs:
            body = tabs
            tabs.setUsesScrollButtons(False)  # a tab out of sight would be missed
            for group, form in zip(groups, self.forms, strict=True):
                form.setContentsMargins(8, 8, 8, 8)
                tabs.addTab(form, caption(group or "General"))
        explanation = label(note, "note", wrap=True)
        self.setLayout(
            column(row(body, *[preview] if preview else []), explanation, self.error, self.buttons, margin=12)
        )
        explanation.setVisible(bool(note))
        self._follow()

    def _widen(self) -> None:
        """A row that has just appeared may have a longer caption."""
        for form in self.forms:
            form.setMinimumWidth(max(form.minimumWidth(), form.minimumSizeHint().width()))

    def hide_idle_tabs(self) -> None:
        """From now on, show only the tabs on which some field applies."""

        def follow() -> None:
            for number, form in enumerate(self.forms):
                if self._tabs:
                    self._tabs.setTabVisible(number, any(map(form.applies, form.fields)))

        for form in self.forms:
            form.edited.connect(follow)
        follow()

    def form_of(self, key: str) -> Form:
        return next(form for form in self.forms if key in form.fields)

    def go_to(self, key: str) -> None:
        """Bring a field into view, with the cursor in it."""
        form = self.form_of(key)
        if self._tabs:
            self._tabs.setCurrentWidget(form)
        form.point_out(key)

    def values(self) -> Values:
        return {key: value for form in self.forms for key, value in form.values().items()}

    def _follow(self) -> None:
        if self.preview:
            with suppress(InputError):  # half-typed; the last good picture stays
                self.preview.show_values(self.values())

    def apply(self) -> None:
        self._apply(self.values())
