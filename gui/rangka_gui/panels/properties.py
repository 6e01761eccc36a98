"""The Properties panel: the options of the tool in hand, or the fields of whatever is selected."""

from collections.abc import Mapping
from itertools import compress
from operator import attrgetter

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QScrollArea, QWidget

from rangka.errors import InputError, count_of, plural_of
from rangka.model.areas import Upright
from rangka.model.cases import Information
from rangka.model.geometry import Frame, Group
from rangka.model.loads import LOAD_HOSTS
from rangka.model.sweeps import Sweep
from rangka.records import Field, Record
from rangka.records.typed import show
from rangka.sections.section import Section, ShellSection
from rangka.units import Quantity
from rangka_gui.document import Document, key_of
from rangka_gui.forms.form import Form
from rangka_gui.forms.many import common_values, update_many
from rangka_gui.generated import generated_note, is_locked
from rangka_gui.texts import AsIs, joined
from rangka_gui.tools.tool import Toolbox
from rangka_gui.widgets import Chooser, Panel, button, column, label

_OWN = ("name", "i", "j", "corners")  # never the same for two objects


def _hinge_line(hinge: tuple[str, float | None]) -> str:
    name, position = hinge
    return f"Hinge {name}" + ("" if position is None else f" at {position:.0%} of the clear length")


class PropertiesPanel(Panel):
    def __init__(self, document: Document, toolbox: Toolbox) -> None:
        super().__init__()
        self._document, self._toolbox = document, toolbox
        self._forms: dict[object, Form] = {}
        self.form: Form | None = None
        self._records: list[Record] = []
        self.kinds = Chooser()
        self.kinds.activated.connect(self.invalidate)
        self.heading, self.note, self.error = (
            label(role="heading", wrap=True),
            label(role="note", wrap=True),
            label(role="error", wrap=True),
        )
        self.related = button("", self._select_related)
        self._body, page = column(self.heading, self.note, self.related, None, margin=6), QWidget()
        page.setLayout(self._body)
        self.scroller = QScrollArea(widgetResizable=True)
        self.scroller.setFrameShape(QFrame.Shape.NoFrame)
        self.scroller.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)
        self.scroller.setWidget(page)
        self.setLayout(column(self.kinds, self.error, self.scroller, margin=2))
        self.refresh_on(document.selection_changed, document.model_changed, document.units_changed, toolbox.changed)

    def _show_error(self, message: str) -> None:
        self.error.setText(message)
        self.error.setVisible(bool(message))

    def _use(self, key: object, fields: Mapping[str, Field] | None) -> Form | None:
        """Forms are kept, as building one costs more than filling it."""
        if fields and key not in self._forms:
            self._forms[key] = form = Form(self._document, fields)
            form.wrap_long_rows()
            form.edited.connect(self._apply)
            form.refused.connect(self._show_error)
            self._body.insertWidget(3, form)
        if self.form is not (form_in_use := self._forms.get(key)):
            for other in self._forms.values():
                other.setVisible(other is form_in_use)
        self.form = form_in_use
        return form_in_use

    def _subsets(self) -> dict[str, list[Record]]:
        """The selection by kind, with columns, beams and braces apart too."""
        found: dict[str, list[Record]] = {}
        for record in self._document.selected(Record):
            found.setdefault(record.noun, []).append(record)
        members = found.pop(Frame.noun, [])
        parts = {
            kind: [m for m in members if vars(m).get("kind", "beam") == kind] for kind in ("column", "beam", "brace")
        }
        parts = {kind: part for kind, part in parts.items() if part}
        return ({Frame.noun: members} if len(parts) > 1 else {}) | parts | found

    def refresh(self) -> None:
        for kept in self._forms.values():
            kept.forget_typing()  # it was meant for what was shown before
        self._show_error("")
        tool, subsets = self._toolbox.tool, {} if self._toolbox.drawing else self._subsets()
        titles = [(f"{plural_of(noun).capitalize()} ({len(records)})", noun) for noun, records in subsets.items()]
        self.kinds.offer(titles, self.kinds.value() if self.kinds.value() in subsets else next(iter(subsets), None))
        self.kinds.setVisible(len(subsets) > 1)
        self._records = subsets.get(self.kinds.value(), [])
        if self._toolbox.drawing:
            heading, note, self._toolbox.options_error = tool.title, tool.hint, ""
            if form := self._use(type(tool), tool.fields):
                form.set(tool.options)
        elif self._records:
            heading, note = self._show_records()
        else:
            self._use(None, None)
            heading, note = self._overview()
        self.heading.setText(heading)
        self.note.setText(note)
        self.note.setVisible(bool(note))
        self.related.setText(self._related()[0])
        self.related.setVisible(bool(self.related.text()))

    def _overview(self) -> tuple[str, str]:
        model = self._document.model
        counts = ", ".join(
            count_of(len(found), noun)
            for noun, found in (
                ("story", model.stories),
                ("member", model.frames),
                ("wall", model.walls),
                ("floor", model.floors),
            )
            if found or noun != "wall"
        )
        lines = [
            counts,
            AsIs(model.only(Information).description),
            "Select something to see and change its properties.",
        ]
        return AsIs(model.only(Information).project) or "Untitled", joined("\n\n", *lines)

    def _show_records(self) -> tuple[str, str]:
        first, several = self._records[0], len(self._records) > 1
        fields = {
            key: field
            for key, field in first.fields.items()
            if not (several and key in _OWN)
            and not (first.single and key == "name")
            and not (isinstance(first, Sweep) and field.derived)
        }
        if form := self._use((type(first), several), fields):
            form.set(common_values(self._records, fields))
            form.lock(any(map(is_locked, self._records)))
        if several:
            return count_of(len(self._records), self.kinds.value()), ""
        if isinstance(first, Frame):
            story = self._document.model.story_at(max(end[2] for end in self._document.model.ends(first)))
            length = self._document.format(self._document.model.length(first), Quantity.LENGTH, unit=True)
            return f"{first.kind.capitalize()} {first.name}", "\n".join(
                [f"{story}, {length} long", *map(_hinge_line, first.hinges), *self._loads(first)]
            )
        if isinstance(first, Sweep):
            return first.title, "Double-click it in the model tree for its charts and table."
        if isinstance(first, Upright):
            length, height = (
                self._document.format(size, Quantity.LENGTH, unit=True)
                for size in (first.length, first.top - first.bottom)
            )
            place = f"{self._document.model.story_at(first.top)}, {length} long, {height} high"
            return first.title, "\n".join([place, *self._loads(first)])
        return first.title, generated_note(self._document.model, first) or "\n".join(self._loads(first))

    def _loads(self, host: Record) -> list[str]:
        """A line for each load on an object."""
        lines = []
        for kind, key in LOAD_HOSTS.items():
            loads = self._document.model.all(kind).values() if host.collection in kind.fields[key].targets else []
            for load in compress(loads, map(host.name.__eq__, map(attrgetter(key), loads))):
                shown = {
                    name: kind.fields[name]
                    for name in kind.fields
                    if name in vars(load) and name not in ("name", "pattern", key)
                }
                units = self._document.units
                parts = (
                    f"{f.label} {show(f, vars(load)[name], units, 4)} {units.unit(f.quantity)}".strip()
                    for name, f in shown.items()
                )
                lines.append(f"{load.pattern}: {', '.join(parts)}")
        return lines

    def _apply(self) -> None:
        """After a refusal the typed values stay, so that a second field can put the first right."""
        if self.form is None:
            return
        try:
            changes = self.form.changes()
            if self._toolbox.drawing:
                self._toolbox.tool.options |= changes
            elif changes:
                self._change(changes)
            message = ""
        except InputError as error:
            message = str(error)
        self._toolbox.options_error = message if self._toolbox.drawing else ""
        self._show_error(message)

    def _change(self, changes: dict[str, object]) -> None:
        records, first = self._records, self._records[0]
        what = " and ".join(first.fields[key].label for key in changes)
        with self._document.edit(
            f"Change {what} of {first.name if len(records) == 1 else count_of(len(records), first.noun)}"
        ) as model:
            update_many(model, records, changes)
        if "name" in changes:
            self._document.select([(first.collection, str(changes["name"]))])
        self.invalidate()

    def _related(self) -> tuple[str, list[tuple[str, str]]]:
        """A step from the selection to what it is part of, or to what uses it."""
        records, model = self._records, self._document.model
        if records and isinstance(records[0], Frame):
            names = {vars(record).get("system") for record in records}
            if system := len(names) == 1 and model.find(Frame.fields["system"].targets, names.pop() or ""):
                return f"Edit the whole {system.noun}", [key_of(system)]
        elif records and isinstance(records[0], (Section, ShellSection)):
            users = model.users(type(records[0]), {record.name for record in records})
            return "Select what uses it", [
                key_of(user) for user, key, _ in users if key == "section" and user.collection != "bracings"
            ]
        elif records and isinstance(records[0], Group):
            return "Select what is in it", [
                key for group in records if isinstance(group, Group) for key in group.contents
            ]
        return "", []

    def _select_related(self) -> None:
        self._document.select(self._related()[1])
