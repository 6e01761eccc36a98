"""The lists behind the Define menu."""

from collections.abc import Callable
from itertools import pairwise

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPushButton, QWidget

from rangka.errors import InputError
from rangka.model.cases import Spectrum
from rangka.model.design import SizeList
from rangka.model.edits.grids import set_grid_spacing
from rangka.model.edits.stories import insert_story
from rangka.model.geometry import GridLine, Story
from rangka.model.hinges import Hinge, PushoverCase
from rangka.model.histories import Suite
from rangka.records import Record, choice, number, reference
from rangka.sections.materials import Material
from rangka.sections.section import Section
from rangka.units import Quantity
from rangka_gui.dialogs.catalogues import CatalogueDialog
from rangka_gui.dialogs.materials import grade_dialog
from rangka_gui.dialogs.motion_import import ask_for_files
from rangka_gui.dialogs.pushovers import offer_usual_pushovers
from rangka_gui.dialogs.records import first_values, record_dialog
from rangka_gui.document import Document
from rangka_gui.forms.dialog import Dialog, FormDialog, Values
from rangka_gui.generated import generated_note, is_generated, made_by
from rangka_gui.panels.record_table import RecordTable
from rangka_gui.theme import Theme
from rangka_gui.widgets import button, column, label, row

_FEW = 15
_WIDEST = 1300  # pixels, which a small screen still holds
_NOTES: dict[type[Record], str] = {
    Story: "Changing a height moves everything above it. Deleting a story deletes what is in it.",
    GridLine: "Moving a line moves what stands on it. Bay Width moves the lines beyond it too.",
    Hinge: "Modify shows the backbone. Assign > Hinges puts hinges on members, and defines the usual ones itself.",
    PushoverCase: "The usual four push in +X and +Y, with the code's forces and with uniform ones.",
    SizeList: "Add a list for each group of steel members that is to share one size. Design > Auto-Select Sections "
    "then chooses from the lists.",
    Suite: "Each suite generates a history case for each pair, and their envelope or mean. Modify matches its records.",
}


class DefineDialog(Dialog):
    """Every change is made at once, as a step that can be undone."""

    def __init__(self, parent: QWidget, document: Document, theme: Theme, kind: type[Record]) -> None:
        super().__init__(parent, kind.plural().title())
        self._document, self._theme, self._kind = document, theme, kind
        self.table = RecordTable(document, kind, brief=True)
        self.table.refused.connect(self.show_error)
        self.table.view.selectionModel().selectionChanged.connect(self._enable)
        extras: dict[type[Record], dict[str, Callable[[], QDialog]]] = {
            Material: {"Add Grade…": lambda: grade_dialog(self, document)},
            Section: {"From Catalogue…": lambda: CatalogueDialog(self, document, theme)},
            Story: {"Insert…": lambda: insert_story_dialog(self, document, self._current())},
            GridLine: {"Bay Width…": lambda: spacing_dialog(self, document, self._current())},
        }
        makers = extras.get(kind, {}) | {"Add…": lambda: record_dialog(self, document, theme, kind)}
        adding = [self._opener(text, make) for text, make in makers.items()]
        if kind is Spectrum:
            adding.append(button("Import…", lambda: ask_for_files(self, document, theme, Spectrum)))
        if kind is PushoverCase:
            adding.insert(0, button("Add the Usual Four", self._add_usual_pushovers))
        self._on_selection = [
            self._opener("Copy…", lambda: record_dialog(self, document, theme, kind, self._current(), copy=True)),
            self._opener("Modify…", lambda: record_dialog(self, document, theme, kind, self._current())),
            button("Delete", self.table.delete_selected),
        ]
        self.buttons.setStandardButtons(QDialogButtonBox.StandardButton.Close)
        self.note = note = label(role="note", wrap=True)
        self.setLayout(
            column(
                row(self.table, column(*adding, *self._on_selection, None)), note, self.error, self.buttons, margin=12
            )
        )
        self.resize(*((1000, 560) if len(document.model.all(kind)) > _FEW else (800, 400)))
        document.model_changed.connect(self._enable)
        self._enable()

    def showEvent(self, event: QShowEvent) -> None:
        """As wide as its columns, so that a material's strength is not out of sight."""
        super().showEvent(event)
        self.table.settle()
        view, screen = self.table.view, self.screen().availableGeometry()
        hidden = (
            view.horizontalHeader().length() + view.verticalScrollBar().sizeHint().width() - view.viewport().width()
        )
        if (more := min(hidden, min(screen.width(), _WIDEST) - self.width())) > 0:
            left = min(max(screen.left(), self.x() - more // 2), screen.right() - self.width() - more)
            self.resize(self.width() + more, self.height())
            self.move(left, self.y())
        if hidden > more:  # each heading keeps room for the sorting arrow
            view.horizontalHeader().setSortIndicatorShown(False)
            view.resizeColumnsToContents()

    def _opener(self, text: str, make: Callable[[], QDialog]) -> QPushButton:
        def open_dialog() -> None:
            try:
                make().open()
            except InputError as error:
                self.show_error(str(error))

        return button(text, open_dialog)

    def _add_usual_pushovers(self) -> None:
        try:
            offer_usual_pushovers(self, self._document)
        except InputError as error:
            self.show_error(str(error))

    def _current(self) -> Record | None:
        return next(iter(self.table.selected_records()), None)

    def _enable(self) -> None:
        self.show_error("")
        for widget in self._on_selection:
            widget.setEnabled(self._current() is not None)
        generated = set(filter(is_generated, self._document.model.all(self._kind).values()))
        chosen = generated.intersection(self.table.selected_records())
        if chosen:
            self._on_selection[-1].setEnabled(False)
        usual = _NOTES.get(self._kind, "Edit cells in place, or paste rows from a spreadsheet.")
        sources = sorted({made_by(self._document.model, record) for record in generated})
        usual += f" Rows in italics are generated by {' or '.join(sources)}." * bool(generated)
        self.note.setText(generated_note(self._document.model, next(iter(chosen), None)) or usual)


def insert_story_dialog(parent: QWidget, document: Document, near: Record | None = None) -> FormDialog:
    levels = list(document.model.levels())
    above = near.name if near else levels[-1]
    fields = {
        "name": Story.fields["name"],
        "height": Story.fields["height"],
        "above": choice("Above", reversed(levels)),
        "copy_from": reference("Copy members and loads from", "stories", default=None),
    }

    def apply(values: Values) -> None:
        with document.edit(f"Insert story {values['name']}") as model:
            insert_story(model, **values)

    start = first_values(document, Story) | {
        "above": above,
        "copy_from": above if above in document.model.stories else None,
    }
    start |= {"height": near.height} if isinstance(near, Story) else {}
    return FormDialog(parent, document, "Insert Story", fields, start, apply, note="Everything above it is lifted.")


def spacing_dialog(parent: QWidget, document: Document, line: Record | None) -> FormDialog:
    bays: dict[str, tuple[str, float]] = {}
    for direction in "xy":
        lines = list(document.model.grid_positions(direction).items())
        bays |= {name: (before, position - start) for (before, start), (name, position) in pairwise(lines)}
    if not bays:
        raise InputError("There is no bay yet. Add two grid lines in one direction.")
    chosen = line.name if line and line.name in bays else next(iter(bays))
    names = {f"{before} to {name}": name for name, (before, _) in bays.items()}
    fields = {"bay": choice("Bay", names), "width": number("Width", Quantity.LENGTH, above=0)}

    def apply(values: Values) -> None:
        with document.edit(f"Change bay {values['bay']}") as model:
            set_grid_spacing(model, names[values["bay"]], values["width"])

    dialog = FormDialog(
        parent,
        document,
        "Bay Width",
        fields,
        {"bay": f"{bays[chosen][0]} to {chosen}", "width": bays[chosen][1]},
        apply,
    )
    form = dialog.forms[0]
    form.edited.connect(
        lambda key: form.set({"width": bays[names[form.editors["bay"].get()]][1]}, only=True) if key == "bay" else None
    )
    return dialog
