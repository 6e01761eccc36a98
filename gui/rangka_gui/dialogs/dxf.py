"""Choosing what to take from a DXF drawing, and what to put in one."""

from collections.abc import Callable
from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QSizePolicy, QWidget

from rangka.errors import InputError, count_of
from rangka.files.dxf.importing import PURPOSES, add_drawing
from rangka.files.dxf.reading import UNITS, Drawing
from rangka.model.tracings import Tracing
from rangka.records import Field, Record, choice, flag, number, reference, rows
from rangka.units import Quantity
from rangka_gui.background import in_background
from rangka_gui.document import Document
from rangka_gui.forms.dialog import FormDialog, Preview, Values
from rangka_gui.texts import shown
from rangka_gui.theme import Theme
from rangka_gui.view.painting import draw_lines
from rangka_gui.widgets import button, column, label, row

# A drop-down capitalises its options, which would turn mm into Mm.
_UNIT_WORDS = dict(zip(("millimetres", "centimetres", "decimetres", "metres", "inches", "feet"), UNITS, strict=True))
_MOST_SKETCHED = 20_000


def _ticks(caption: str, names: Field, **details: Any) -> Field:
    field: Field = rows(caption, {"name": names}, default=(), **details)
    return field


class _Sketch(QWidget):
    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._theme, self.lines = theme, np.zeros((0, 2, 2))
        self.setMinimumSize(340, 190)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(self._theme.canvas))
            if len(self.lines):
                low, high = self.lines.min(axis=(0, 1)), self.lines.max(axis=(0, 1))
                room = np.array([self.width(), self.height()])
                scale = ((room - 16) / np.maximum(high - low, 1e-9)).min()
                shown = self.lines[:: 1 + len(self.lines) // _MOST_SKETCHED]
                painter.setPen(QColor(self._theme.ink))
                draw_lines(painter, room / 2 + (shown - (low + high) / 2) * [scale, -scale])


class LayerChoice(Preview):
    """The layers to tick, with a sketch and the size they come to, which shows up a wrong unit."""

    def __init__(self, document: Document, drawing: Drawing, theme: Theme) -> None:
        super().__init__()
        self._document, self._values = document, Values()
        self._layers = sorted((one for one in drawing.layers.values() if one.count), key=lambda one: one.name.lower())
        self._lines = [np.reshape(one.lines + one.chords, (-1, 2, 3))[..., :2] for one in self._layers]
        self.list, self._sketch, self.extent = QListWidget(), _Sketch(theme), label(role="note", wrap=True)
        self.list.setMaximumHeight(130)
        self.list.setSelectionMode(QListWidget.SelectionMode.NoSelection)
        for layer in self._layers:
            item = QListWidgetItem(f"{layer.name} ({shown(count_of(layer.count, 'line'))})", self.list)
            item.setFlags(Qt.ItemFlag.ItemIsEnabled)
            item.setCheckState(Qt.CheckState.Checked if layer.shown else Qt.CheckState.Unchecked)
        self.list.itemClicked.connect(lambda item: self._tick([self.list.row(item)], None))
        every = range(len(self._layers))
        buttons = (
            button("All", lambda: self._tick(list(every), True)),
            button("None", lambda: self._tick(list(every), False)),
        )
        self.setLayout(layout := column(row(label("Layers"), None, *buttons), self.list, self._sketch, self.extent))
        layout.setStretch(2, 1)

    def _ticked(self) -> list[int]:
        return [k for k in range(self.list.count()) if self.list.item(k).checkState() == Qt.CheckState.Checked]

    def _tick(self, numbers: list[int], on: bool | None) -> None:
        before = self._ticked()
        for k in numbers:
            ticked = k not in before if on is None else on
            self.list.item(k).setCheckState(Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)
        self.show_values(self._values)

    def names(self) -> list[str]:
        return [self._layers[k].name for k in self._ticked()]

    def show_values(self, values: Values) -> None:
        self._values = values
        lines = np.concatenate([np.zeros((0, 2, 2)), *(self._lines[k] for k in self._ticked())])
        self._sketch.lines = lines = lines[(abs(lines) < 1e15).all(axis=(1, 2))]
        self._sketch.update()
        if not (len(lines) and values.get("units")):
            self.extent.setText("The drawing does not state its unit. Choose one." if len(lines) else "Tick a layer.")
            return
        corners = np.array([lines.min(axis=(0, 1)), lines.max(axis=(0, 1))]) - [values["x"], values["y"]]
        x1, y1, x2, y2 = (
            self._document.format(end, Quantity.LENGTH, 6, unit=True)
            for end in corners.ravel() * UNITS[_UNIT_WORDS[values["units"]]][1]
        )
        self.extent.setText(f"In the model: X from {x1} to {x2},\nY from {y1} to {y2}")


def import_dialog(
    parent: QWidget, document: Document, theme: Theme, drawing: Drawing, done: Callable[[list[Record]], object]
) -> FormDialog:
    layers, origin = LayerChoice(document, drawing, theme), "The drawing's point, in its unit, that lands on (0, 0)."
    fields = {
        "as": choice("Read as", PURPOSES, default="tracing", hint="A tracing is a faint plan to draw over."),
        "units": choice("Drawing's unit", _UNIT_WORDS, default=None, empty="not stated"),
        "x": number("Origin X", default=0.0, hint=origin),
        "y": number("Origin Y", default=0.0, hint=origin),
        "section": reference("Section", "sections", when=("as", ("beams",))),
        "stories": _ticks("Stories", reference("Name", "stories"), when=("as", ("beams", "tracing"))),
    }

    def apply(values: Values) -> None:
        if values["units"] is None:
            raise InputError("Choose the drawing's unit.")
        after = document.model.snapshot()
        everywhere = values["as"] == "grids" or len(values["stories"]) == len(after.stories)
        options = {
            "layers": layers.names(),
            "units": _UNIT_WORDS[values["units"]],
            "stories": None if everywhere else values["stories"],
            "section": values["section"],
            "origin": (values["x"], values["y"]),
        }
        added = in_background(lambda: add_drawing(after, drawing, values["as"], **options))
        with document.edit(f"Import {drawing.name}") as model:
            model.restore(after)
        done(added)

    unit = next((word for word, name in _UNIT_WORDS.items() if name == drawing.unit), None)
    values = {"units": unit, "stories": tuple(document.model.stories)}
    dialog = FormDialog(parent, document, f"Import {drawing.name}", fields, values, apply, preview=layers)
    dialog.forms[0].editors["stories"].setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
    return dialog


def export_dialog(parent: QWidget, document: Document, chosen: Callable[[Values], object]) -> FormDialog:
    """`chosen` gets the keyword arguments of `export_dxf`."""
    model = document.model
    fields = {
        "plans": _ticks("Plans", choice("Level", model.levels())),
        "elevations": _ticks("Elevations", reference("Name", "grid_lines")),
        "units": choice("Drawing's unit", _UNIT_WORDS, default="millimetres"),
        "section_names": flag("Section names", default=True),
    }

    def apply(values: Values) -> None:
        if not (values["plans"] or values["elevations"]):
            raise InputError("Tick at least one plan or elevation.")
        chosen(values | {"units": _UNIT_WORDS[values["units"]]})

    unit = "inches" if document.units.length in ("in", "ft") else "millimetres"
    values = {"plans": tuple(model.levels()), "elevations": tuple(model.grid_segments()), "units": unit}
    return FormDialog(parent, document, "Export DXF", fields, values, apply)


def remove_tracings_dialog(parent: QWidget, document: Document) -> FormDialog:
    def apply(values: Values) -> None:
        with document.edit(f"Remove {count_of(len(values['names']), 'tracing')}") as model:
            model.remove(*(model.get(Tracing, name) for name in values["names"]))

    fields = {"names": _ticks("Tracings to remove", reference("Name", "tracings"))}
    return FormDialog(parent, document, "Remove Tracings", fields, {"names": tuple(document.model.all(Tracing))}, apply)
