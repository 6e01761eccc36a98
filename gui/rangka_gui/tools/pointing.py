"""The two ways of drawing: point by point with snaps, and by one click or drag on the grid."""

from collections.abc import Iterable

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPen

from rangka.arrays import Array
from rangka.errors import InputError
from rangka.model.edits.copies import replicate_to_stories
from rangka.model.edits.placing import top_of
from rangka.model.geometry import TOLERANCE
from rangka.model.model import Model
from rangka.records import Record
from rangka.units import Quantity
from rangka_gui.forms.typed import typed_length
from rangka_gui.texts import AsIs, joined
from rangka_gui.theme import translucent
from rangka_gui.tools.select import paint_box
from rangka_gui.tools.tool import Tool, Toolbox
from rangka_gui.view.painting import draw_glowing, draw_tag, polygon
from rangka_gui.view.snapping import Snap, snap
from rangka_gui.view.viewport import Viewport

_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_MARKERS = {
    "End": [(-1, -1), (1, -1), (1, 1), (-1, 1)],
    "Grid point": [(0, -1.3), (1.3, 0), (0, 1.3), (-1.3, 0)],
    "Middle": [(0, -1.2), (1.2, 1), (-1.2, 1)],
    "Intersection": [(-1, -1), (1, 1), (0, 0), (-1, 1), (1, -1), (0, 0)],
    "Perpendicular": [(-1, -1), (-1, 1), (1, 1), (0, 1), (0, 0), (-1, 0)],
    "On line": [(-1, -1), (1, -1), (-1, 1), (1, 1)],
    "": [(-0.3, -0.3), (0.3, -0.3), (0.3, 0.3), (-0.3, 0.3)],
}


class DrawingTool(Tool):
    def repeat_on_stories(self, model: Model, drawn: Iterable[Record]) -> None:
        """Copy what was just drawn to the other stories in scope."""
        by_story: dict[str, list[Record]] = {}
        for record in drawn:
            by_story.setdefault(model.story_at(top_of(model, record) or 0.0), []).append(record)
        for story, records in by_story.items():
            if len(stories := self.display.stories_in_scope(story)) > 1:
                replicate_to_stories(model, records, stories)

    def paint_lines(self, view: Viewport, painter: QPainter, lines: Array) -> None:
        draw_glowing(painter, view.camera.project(lines), view.scene.look.theme.accent)

    def paint_area(self, view: Viewport, painter: QPainter, corners: Array) -> None:
        painter.setPen(QPen(QColor(view.scene.look.theme.accent), 1.5))
        painter.setBrush(translucent(view.scene.look.theme.accent, 45))
        painter.drawPolygon(polygon(view.camera.project(corners)))


class PointTool(DrawingTool):
    """Collects snapped points. A typed length, or offsets such as '3; 4', places the next one exactly."""

    def __init__(self, box: Toolbox) -> None:
        super().__init__(box)
        self.points: list[Array] = []
        self.target: Snap | None = None
        self.typed = ""
        self._pixel = np.zeros(2)

    def place(self, view: Viewport, point: Array) -> None:
        """Take the next point."""
        raise NotImplementedError

    def finish(self) -> None:
        """Enter, a double click or a right click."""
        self.cancel()

    def hover(self, view: Viewport, pixel: Array) -> None:
        self.view, self._pixel = view, pixel
        usable = view.place.kind in self.views
        self.target = snap(view.scene, view.camera, pixel, self.points[-1] if self.points else None) if usable else None
        if self.target:
            self.show_coordinates(self.target.point)

    def drag(self, view: Viewport, start: Array, pixel: Array) -> None:
        if not self.points:
            self._click(view, start)
        self.hover(view, pixel)

    def release(self, view: Viewport, start: Array | None, pixel: Array, modifiers: Qt.KeyboardModifier) -> None:
        if start is not None:
            self.drag(view, start, pixel)
        self._click(view, pixel)
        if start is not None:
            self.finish()

    def _click(self, view: Viewport, pixel: Array) -> None:
        self.hover(view, pixel)
        if self.target is None:
            usable = view.place.kind in self.views
            self.box.problem.emit(
                "In 3D, click on a joint, member or grid line." if usable else f"Draw this in a {self.views[0]}."
            )
        elif not self.points or np.linalg.norm(self.target.point - self.points[-1]) > TOLERANCE:
            self.typed = ""
            self.place(view, self.target.point)

    def double_click(self, view: Viewport) -> bool:
        self.finish()
        return True

    def right_click(self, view: Viewport, pixel: Array) -> bool:
        if not self.points:
            return super().right_click(view, pixel)
        self.finish()
        return True

    def cancel(self) -> bool:
        busy, self.points, self.typed = bool(self.points), [], ""
        return busy

    def wants(self, event: QKeyEvent) -> bool:
        if not self.points or event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            return False
        printable = bool(event.text()) and event.text().isprintable()
        return event.key() in (*_ENTER, Qt.Key.Key_Backspace) or (
            printable and (bool(self.typed) or event.text() in "0123456789.,-(")
        )

    def key(self, view: Viewport, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Backspace:
            self.typed = self.typed[:-1]
        elif event.key() not in _ENTER:
            self.typed += event.text()
        elif not self.typed:
            self.finish()
        else:
            try:
                point = self.points[-1] + self._typed_offset(view)
            except InputError as error:
                self.box.problem.emit(str(error))
                return
            self.typed = ""
            self.place(view, point.round(9))

    def _typed_offset(self, view: Viewport) -> Array:
        parts = [typed_length(part, self.document.units) for part in self.typed.split(";")]
        if len(parts) == 3 or (len(parts) == 2 and view.scene.sight.flat):
            return np.asarray(np.array(parts) @ (np.eye(3) if len(parts) == 3 else view.camera.axes[:2]))
        heading = self.target.point - self.points[-1] if self.target else np.zeros(3)
        if len(parts) > 1 or not heading.any():
            raise InputError(
                "Point the way and type a length, or type offsets such as '3; 4' (across; up) or '3; 4; 0'."
            )
        return np.asarray(parts[0] * heading / np.linalg.norm(heading))

    def paint_draft(self, view: Viewport, painter: QPainter, points: Array) -> None:
        self.paint_lines(view, painter, np.stack([points[:-1], points[1:]], axis=1))

    def paint(self, view: Viewport, painter: QPainter) -> None:
        if view is not self.view or self.target is None:
            return
        theme, lines = view.scene.look.theme, [self.target.kind] * bool(self.target.kind)
        if self.points:
            self.paint_draft(view, painter, np.array([*self.points, self.target.point]))
            length = float(np.linalg.norm(self.target.point - self.points[-1]))
            lines.append(
                AsIs(f"{self.typed}▏") if self.typed else self.document.format(length, Quantity.LENGTH, unit=True)
            )
        painter.setPen(QPen(QColor(theme.selected), 2))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawPolygon(
            polygon(view.camera.project(self.target.point) + 5.5 * np.array(_MARKERS[self.target.kind]))
        )
        if lines:
            draw_tag(painter, self._pixel + 16, joined("\n", *lines), theme.ink, theme.paper, view.camera.size)


class QuickTool(DrawingTool):
    """Previews what one click, or a drag over a region, would add."""

    def __init__(self, box: Toolbox) -> None:
        super().__init__(box)
        self.start: Array | None = None
        self.pixel = np.zeros(2)

    def preview(self, view: Viewport) -> Array:
        """(line, 2, 3) for the cursor at `pixel`, dragged from `start` if that is set."""
        raise NotImplementedError

    def commit(self, view: Viewport) -> None:
        raise NotImplementedError

    def hover(self, view: Viewport, pixel: Array) -> None:
        self.view, self.start, self.pixel = view, None, pixel
        sight = view.scene.sight
        if sight.flat and (place := view.camera.on_plane(pixel, sight.origin, sight.normal)) is not None:
            self.show_coordinates(place.round(2))

    def drag(self, view: Viewport, start: Array, pixel: Array) -> None:
        self.view, self.start, self.pixel = view, start, pixel

    def release(self, view: Viewport, start: Array | None, pixel: Array, modifiers: Qt.KeyboardModifier) -> None:
        self.view, self.start, self.pixel = view, start, pixel
        if view.place.kind not in self.views:
            self.box.problem.emit(f"Use this tool in {' or '.join(self.views)} view.")
        elif not len(self.preview(view)):
            self.box.problem.emit(f"Nothing to draw there. {self.hint}")
        else:
            self.commit(view)
        self.start = None

    def paint(self, view: Viewport, painter: QPainter) -> None:
        if view is self.view and view.place.kind in self.views:
            if self.start is not None:
                paint_box(view, painter, np.array([self.start, self.pixel]))
            self.paint_lines(view, painter, self.preview(view)[:4000])
