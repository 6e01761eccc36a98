"""The dialogs that start an outrigger study or a sweep."""

import re
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialogButtonBox, QFormLayout, QLineEdit, QListWidget, QListWidgetItem

from rangka.errors import InputError, count_of
from rangka.model.areas import Wall
from rangka.model.geometry import Frame
from rangka.model.systems import Bracing, Outrigger
from rangka.records import Field, Record
from rangka.sections.section import Section, ShellSection
from rangka.studies.sweeping import outrigger_study, sweep
from rangka_gui.document import Document
from rangka_gui.forms.dialog import Dialog
from rangka_gui.forms.editors import options_for
from rangka_gui.forms.typed import field_text, field_value
from rangka_gui.texts import caption, plain_tip, shown
from rangka_gui.widgets import Chooser, column, label, row

if TYPE_CHECKING:
    from rangka_gui.window import Window

_FIRST_FIELDS = ("link_length", "knee_width", "knee_height", "section", "web_section", "depth", "thickness")
_PLACING = ("Bay", "Connection")  # groups of fields that say where a thing is
_MOST_VALUES = 200
_RANGE = re.compile(
    r"(.+?)\s+(?:to|sampai|hingga)\s+(.+?)\s+(?:by|tiap|setiap|(?:dengan\s+)?langkah)\s+(.+)", re.IGNORECASE
)


def _chooser(options: list[tuple[str, Any]], current: Any = None) -> Chooser:
    chooser = Chooser(10)
    chooser.offer(options, options[0][1] if current is None else current)
    return chooser


class _StudyDialog(Dialog):
    def __init__(self, window: "Window", title: str) -> None:
        super().__init__(window, title)
        self._window, self._document, self.form = window, window.document, QFormLayout()
        self._title, model = title, window.document.model
        usual = "The design earthquake" if model.earthquake else "The largest lateral load"
        self.case = _chooser([(usual, None), *((name, name) for name in model.case_names())])
        self.direction = _chooser([("The one that matters most", None), ("X", "X"), ("Y", "Y")])
        self.direction.setToolTip(plain_tip("Of the directions that it stiffens, the one in which the roof moves most"))
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setText(caption("Run"))
        self.setMinimumWidth(520)

    def lay_out(self, note: str) -> None:
        self.form.addRow(label("Case"), self.case)
        self.form.addRow(label("Direction"), self.direction)
        self.setLayout(column(self.form, label(note, "note", wrap=True), self.error, self.buttons, margin=12))

    def start(self, study: Any, **details: Any) -> None:
        study = partial(study, case=self.case.value(), direction=self.direction.value(), **details)
        self._window.studies.job.run_sweep(self._title.capitalize(), study)


class OutriggerDialog(_StudyDialog):
    def __init__(self, window: "Window") -> None:
        window.studies.job.refuse_if_busy()
        model = window.document.model
        if not (outriggers := model.all(Outrigger)):
            raise InputError("There is no outrigger to move. Add one at any story with Draw > Outrigger or Belt Truss.")
        super().__init__(window, "Outrigger Study")
        selected = next(iter(_selected_systems(self._document, Outrigger)), None)
        names = [(f"{name}, now at {one.story}", name) for name, one in outriggers.items()]
        self.outrigger = _chooser(names, selected and selected.name)
        self.search = _chooser([("The best story", False), ("The best pair of stories", True)])
        self._stories = stories = list(model.stories)
        self.lowest, self.highest = (_chooser([(name, name) for name in stories], stories[end]) for end in (0, -1))
        self.form.addRow(label("Outrigger"), self.outrigger)
        self.form.addRow(label("Find"), self.search)
        between = row(self.lowest, label("to"), self.highest)
        for side in (0, 2):
            between.setStretch(side, 1)
        self.form.addRow(label("Among stories"), between)
        self.lay_out(
            "Each position is set against the building without it. Your model changes only when you apply one."
        )

    def apply(self) -> None:
        low, high = sorted(chooser.currentIndex() for chooser in (self.lowest, self.highest))
        if self.search.value() and low == high:
            raise InputError("A pair needs two stories or more. Widen the range.")
        stories = self._stories[low : high + 1]
        self.start(outrigger_study, outrigger=self.outrigger.value(), pair=self.search.value(), stories=stories)


def _selected_systems(document: Document, kind: type[Record]) -> list[Record]:
    """Those selected, or with a member that is."""
    names = {frame.system for frame in document.selected(Frame)} | {one.name for one in document.selected(kind)}
    return [record for name, record in document.model.all(kind).items() if name in names]


def _subjects(document: Document) -> list[tuple[str, list[Record]]]:
    """What can be swept, with the likeliest first."""
    model, found = document.model, list[tuple[str, list[Record]]]()
    groups: list[list[Record]] = [_selected_systems(document, kind) for kind in (Bracing, Outrigger)]
    groups += [list(document.selected(kind)) for kind in (Frame, Wall, Section, ShellSection)]
    for records in filter(None, groups):
        what = records[0].name if len(records) == 1 else count_of(len(records), records[0].noun)
        found.append((f"Selected: {what}", records))
    for system in (Bracing, Outrigger):
        every = list[Record](model.all(system).values())
        found += [(f"All {count_of(len(every), system.noun)}", every)] * (len(every) > 1)
        found += [(f"{system.noun.capitalize()}: {one.name}", [one]) for one in every]
    used = {one.section for records in (model.frames, model.walls, model.floors) for one in records.values()}
    for sections in (model.all(Section), model.all(ShellSection)):
        found += [(f"Section: {name}", [one]) for name, one in sections.items() if name in used]
    return found


def typed_values(field: Field, typed: str, document: Document) -> list[Any]:
    """From '0.6; 800mm' or '0.6 to 1.4 by 0.2'."""
    number = partial(field_value, field, units=document.units)
    values = []
    for part in filter(None, map(str.strip, re.split(r";|,\s", typed))):
        if not (span := _RANGE.fullmatch(part)):
            values.append(number(part))
            continue
        first, last, step = map(number, span.groups())
        if step <= 0 or not 0 <= (steps := (last - first) / step) < _MOST_VALUES:
            raise InputError(f"'{part}' must go upwards, in at most {_MOST_VALUES} steps.")
        values += [round(first + step * count, 12) for count in range(int(steps + 1e-9) + 1)]
    return [field.checked(value) for value in values]


class SweepDialog(_StudyDialog):
    def __init__(self, window: "Window") -> None:
        window.studies.job.refuse_if_busy()
        if not (subjects := _subjects(window.document)):
            raise InputError("There is nothing to sweep yet. Draw some members or bracing first.")
        super().__init__(window, "Sweep")
        self.subject, self.field = _chooser(list(subjects)), Chooser(10)
        self.typed, self.ticks, self.hint = QLineEdit(), QListWidget(), label(role="hint", wrap=True)
        self.ticks.setSelectionMode(QListWidget.SelectionMode.NoSelection)
        self.ticks.itemClicked.connect(_toggle)
        for title, widget in (("Vary", self.subject), ("Field", self.field), ("Values", self.typed)):
            self.form.addRow(label(title), widget)
        self.form.addRow(label("Values"), self.ticks)
        self.form.addRow("", self.hint)
        self.lay_out("Each value is set against the building as it is. Your model changes only when you apply one.")
        self.subject.activated.connect(self._offer_fields)
        self.field.activated.connect(self._offer_values)
        self._offer_fields()

    def _offer_fields(self) -> None:
        records: list[Record] = self.subject.value()
        fields = {
            key: field
            for key, field in records[0].fields.items()
            if (field.kind in ("number", "integer", "flag") or options_for(self._document, field))
            and not (field.derived or field.group in _PLACING)
            and all(record.applies(key) for record in records)
        }
        keys = list(dict.fromkeys([*(key for key in _FIRST_FIELDS if key in fields), *fields]))
        units = self._document.units
        self.field.offer([(units.heading(fields[key].label, fields[key].quantity), key) for key in keys], keys[0])
        self._offer_values()

    def _described(self) -> Field:
        field: Field = self.subject.value()[0].fields[self.field.value()]
        return field

    def _offer_values(self) -> None:
        field, now = self._described(), getattr(self.subject.value()[0], self.field.value())
        options = [("Yes", True), ("No", False)] if field.kind == "flag" else options_for(self._document, field)
        self.form.setRowVisible(self.typed, options is None)
        self.form.setRowVisible(self.ticks, options is not None)
        self.ticks.clear()
        for text, value in options or ():
            if value is not None:
                item = QListWidgetItem(text if text == value else shown(text), self.ticks)
                item.setFlags(Qt.ItemFlag.ItemIsEnabled)
                item.setData(Qt.ItemDataRole.UserRole, value)
                item.setCheckState(Qt.CheckState.Checked if value == now else Qt.CheckState.Unchecked)
        suggested = []
        for share in (0.5, 0.75, 1, 1.25, 1.5) if options is None and now else ():
            with suppress(InputError):
                suggested.append(field_text(field, field.checked(now * share), self._document.units, 4))
        self.typed.setText("; ".join(suggested))
        typing = "Put ; between values, or type a range such as 2 to 8 by 2."
        self.hint.setText(typing if options is None else "Tick those to try.")
        self.show_error("")
        self.adjustSize()

    def apply(self) -> None:
        if self.ticks.count():
            items = map(self.ticks.item, range(self.ticks.count()))
            values = [one.data(Qt.ItemDataRole.UserRole) for one in items if one.checkState() == Qt.CheckState.Checked]
        else:
            values = sorted(typed_values(self._described(), self.typed.text(), self._document))
        if not values:
            raise InputError("Give one or more values to try.")
        self.start(sweep, records=self.subject.value(), field=self.field.value(), values=values)


def _toggle(item: QListWidgetItem) -> None:
    item.setCheckState(Qt.CheckState.Unchecked if item.checkState() == Qt.CheckState.Checked else Qt.CheckState.Checked)
