"""Hovering and selecting."""

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from rangka.arrays import Array
from rangka.mechanics.proximity import nearest_on_lines
from rangka.model.areas import Area, Floor, Ramp, Wall
from rangka.model.geometry import FORCES, Frame, Joint
from rangka.model.links import Link
from rangka.records import Record
from rangka.results.contours import CONTOURS
from rangka.units import Quantity
from rangka_gui.display import RESULT_SUBJECTS
from rangka_gui.document import Key, key_of
from rangka_gui.ratings import Ratings
from rangka_gui.texts import AsIs, joined
from rangka_gui.theme import translucent
from rangka_gui.tools.tool import Tool, Toolbox
from rangka_gui.view.painting import draw_tag, point, polygon
from rangka_gui.view.result_drawing import force_quantity
from rangka_gui.view.viewport import Viewport
from rangka_gui.widgets import in_words

_UNSEEN = ("Springs", "Insertion", "Panel zone", "Diaphragm", "Added mass", "Steel design")  # groups of fields


def paint_box(view: Viewport, painter: QPainter, box: Array, *, crossing: bool = False) -> None:
    theme = view.scene.look.theme
    colour = theme.support if crossing else theme.accent
    painter.setPen(QPen(QColor(colour), 1, Qt.PenStyle.DashLine if crossing else Qt.PenStyle.SolidLine))
    painter.setBrush(translucent(colour, 30))
    painter.drawRect(QRectF(point(box[0]), point(box[1])).normalized())


class SelectTool(Tool):
    title = "Select"
    hint = (
        "Click to select; Ctrl adds. Drag right for what is inside, left for what is touched. Right-drag turns or pans."
    )

    def __init__(self, box: Toolbox) -> None:
        super().__init__(box)
        self.hovered: Record | None = None
        self._pixel = np.zeros(2)
        self._box: Array | None = None
        self._cycled_from: list[Key] = []

    def hover(self, view: Viewport, pixel: Array) -> None:
        self.view, self._pixel, self._box = view, pixel, None
        self.hovered = next(iter(view.picker.at(pixel)), None)
        if reading := view.reading(pixel):
            self.hovered = self.document.record(reading.area)
        sight = view.scene.sight
        if isinstance(self.hovered, Joint):
            self.show_coordinates(np.array(self.hovered.point))
        elif sight.flat and (place := view.camera.on_plane(pixel, sight.origin, sight.normal)) is not None:
            self.show_coordinates(place.round(2))

    def drag(self, view: Viewport, start: Array, pixel: Array) -> None:
        self.view, self.hovered, self._box = view, None, np.array([start, pixel])

    def release(self, view: Viewport, start: Array | None, pixel: Array, modifiers: Qt.KeyboardModifier) -> None:
        self._box, selection = None, self.document.selection
        adding = bool(modifiers & (Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier))
        found = view.picker.at(pixel) if start is None else view.picker.in_box(start, pixel)
        self._cycled_from = []
        if start is None and found:
            # Clicking again goes on to what lies behind, such as the joint on top of a column.
            current = next((k for k, record in enumerate(found) if key_of(record) == next(iter(selection), None)), -1)
            self._cycled_from = list(selection) * (current >= 0)
            found = [found[0 if adding else (current + 1) % len(found)]]
        keys = dict.fromkeys(map(key_of, view.picker.with_twins(found)))
        if adding and start is None and keys.keys() <= selection.keys():
            self.document.select(key for key in selection if key not in keys)
        else:
            self.document.select([*selection, *keys] if adding else keys)

    def double_click(self, view: Viewport) -> bool:
        if self._cycled_from:  # its first click was not meant to move on from what was selected
            self.document.select(self._cycled_from)
        if self.document.selection:
            self.box.inspect.emit()
        return True

    def right_click(self, view: Viewport, pixel: Array) -> bool:
        found = view.picker.at(pixel)
        if found and not any(key_of(record) in self.document.selection for record in found):
            self.document.select(map(key_of, view.picker.with_twins(found[:1])))
        return False

    def paint(self, view: Viewport, painter: QPainter) -> None:
        if view is not self.view:
            return
        if self._box is not None:
            paint_box(view, painter, self._box, crossing=bool(self._box[1, 0] < self._box[0, 0]))
        if self.hovered is None or (record := self.document.record(key_of(self.hovered))) is None:
            return
        theme, project = view.scene.look.theme, view.camera.project
        painter.setPen(QPen(translucent(theme.selected, 110), 7, c=Qt.PenCapStyle.RoundCap))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        if isinstance(record, (Frame, Link)):
            start, end = project(np.array(self.document.model.ends(record)))
            painter.drawLine(point(start), point(end + 0.01))
        elif isinstance(record, Joint):
            painter.drawEllipse(point(project(np.array(record.point))), 3, 3)
        elif isinstance(record, Area):
            painter.setPen(QPen(translucent(theme.selected, 110), 3))
            painter.drawPolygon(polygon(project(view.scene.outline(record))))
        draw_tag(
            painter,
            self._pixel + 16,
            joined("\n", *self._describe(view, record)),
            theme.ink,
            theme.paper,
            view.camera.size,
        )

    def _assignments(self, record: Record) -> list[str]:
        """What has been set on it that the picture does not show."""
        lines = []
        for key, value in vars(record).items():
            field = record.fields[key]
            if field.group in _UNSEEN and value:
                title = f"Spring {field.label}" if field.group == "Springs" else field.label
                if isinstance(value, float):
                    title += f": {self.document.format(value, field.quantity, unit=True)}"
                elif isinstance(value, str):
                    title += f": {value if field.targets else in_words(value).lower()}"
                lines.append(title)
        return lines

    def _describe(self, view: Viewport, record: Record) -> list[str]:
        """Its name, and the result on show at the cursor."""
        look, results, show = self.display.look, self.document.results, self.document.format
        lines: list[str] = [AsIs(record.name)]
        if isinstance(record, (Frame, Floor, Wall, Ramp)) and record.section:
            lines = [AsIs(f"{record.name}: {record.section}")]
        if isinstance(record, Wall):
            lines += [f"{key.title()} {label}" for key in ("pier", "spandrel") if (label := getattr(record, key))]
        if look.subject == "design" and isinstance(ratings := view.subject.rater.ratings, Ratings):
            rating = ratings.by_key.get(key_of(record))
            lines += [rating.finding, rating.cause] if rating else ["Not checked"] * isinstance(record, (Frame, Wall))
            lines = [*filter(None, lines), *["Out of date"] * bool(rating and not self.document.results_current)]
        if look.subject not in RESULT_SUBJECTS:
            lines += self._assignments(record)
        if reading := view.reading(self._pixel):
            size = show(round(reading.value, 9), CONTOURS[look.component][1], unit=True)
            return [*lines, f"{look.component.upper()} = {size}"]
        if not (results and self.document.results_current and look.case in results.cases):
            return lines
        bounds = results.bounds_of(look.case)
        ends = ("max", "min") if len(bounds) == 2 else ("max",)
        if isinstance(record, Frame) and look.subject in FORCES:
            pixels = view.camera.project(np.array(self.document.model.ends(record)))
            length = results.mesh.topology.member_length[results.member_numbers[record.name]]
            x = float(nearest_on_lines(self._pixel, *pixels)[0]) * length
            values = [results.member_forces(record, look.case, x, end)[0, FORCES.index(look.subject)] for end in ends]  # type: ignore[arg-type]
            sizes = " / ".join(show(round(value, 6), force_quantity(look.subject), unit=True) for value in values)
            lines.append(f"{look.subject.upper()} = {sizes} at {show(x, Quantity.LENGTH, 3, unit=True)}")
        elif isinstance(record, Joint) and look.subject == "deformed":
            moves = np.array([results.displacement(record, look.case, end) for end in ends]).round(9)  # type: ignore[arg-type]
            for axis, values in zip("XYZ", moves.T, strict=False):
                lines.append(
                    f"U{axis} " + " / ".join(show(value, Quantity.DISPLACEMENT, unit=True) for value in values)
                )
        return lines
