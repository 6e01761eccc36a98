"""Drawing floors, openings, secondary beams and skew grid lines."""

from dataclasses import replace
from typing import Any, ClassVar

import numpy as np
import shapely
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from rangka.arrays import Array
from rangka.errors import InputError
from rangka.model.areas import Floor, Opening
from rangka.model.edits.framing import add_secondary_beams, bays, enclosed_by, secondary_beam_lines
from rangka.model.edits.grids import next_label
from rangka.model.geometry import TOLERANCE, Frame, GridLine
from rangka.records import integer
from rangka.sections.section import ShellSection
from rangka_gui.tools.members import usual_section
from rangka_gui.tools.pointing import DrawingTool, PointTool, QuickTool
from rangka_gui.tools.tool import Toolbox
from rangka_gui.view.polygons import NO_LINES, sides
from rangka_gui.view.scene import Scene
from rangka_gui.view.viewport import Viewport


class AreaTool(DrawingTool):
    fields: ClassVar = {key: Floor.fields[key] for key in ("section", "span", "angle", "diaphragm")}
    kind: ClassVar[type[Floor | Opening]] = Floor

    def first_options(self) -> dict[str, Any]:
        model = self.document.model
        used = [floor.section for floor in model.floors.values() if floor.section]
        return {"section": used[-1] if used else next(iter(model.all(ShellSection)), None)}

    def draw(self, rings: list[Array]) -> None:
        with self.edit(f"Draw {self.kind.noun}") as model:
            if any(np.ptp(ring[:, 2]) > TOLERANCE for ring in rings):
                raise InputError(f"A {self.kind.noun} must be level. Pick its corners on one story.")
            options = {key: self.option(key) for key in self.fields}
            drawn = [
                model.add(
                    self.kind(model.free_name(self.kind), corners=ring[:, :2].tolist(), elevation=ring[0, 2], **options)
                )
                for ring in rings
            ]
            self.repeat_on_stories(model, drawn)


class FloorTool(AreaTool, PointTool):
    title, views = "Draw floors", ("plan", "3d")
    hint = "Click the corners, then the first again or Enter. Or drag a rectangle."

    def __init__(self, box: Toolbox) -> None:
        super().__init__(box)
        self._dragged = False

    def place(self, view: Viewport, point: Array) -> None:
        if len(self.points) > 2 and np.linalg.norm(point - self.points[0]) <= TOLERANCE:
            self.finish()
        else:
            self.points.append(point)

    def drag(self, view: Viewport, start: Array, pixel: Array) -> None:
        self._dragged |= not self.points
        super().drag(view, start, pixel)

    def release(self, view: Viewport, start: Array | None, pixel: Array, modifiers: Qt.KeyboardModifier) -> None:
        # A slip of the hand in the middle of a polygon is a click, not the end.
        super().release(view, start if self._dragged or not self.points else None, pixel, modifiers)

    def _outline(self, points: Array) -> Array:
        if not (self._dragged and len(points) == 2):
            return points
        (x1, y1, z1), (x2, y2, z2) = points
        return np.array([(x1, y1, z1), (x2, y1, z1), (x2, y2, z2), (x1, y2, z2)])

    def finish(self) -> None:
        ring = self._outline(np.array(self.points))
        self.cancel()
        if len(ring) > 2:
            self.draw([ring])

    def cancel(self) -> bool:
        self._dragged = False
        return super().cancel()

    def paint_draft(self, view: Viewport, painter: QPainter, points: Array) -> None:
        self.paint_area(view, painter, self._outline(points))


class OpeningTool(FloorTool):
    title, kind = "Draw openings", Opening
    fields: ClassVar = {}


class BayTool(QuickTool):
    """Works on the bay under the cursor, or on those in a dragged box."""

    views = ("plan",)

    def __init__(self, box: Toolbox) -> None:
        super().__init__(box)
        self._scene: Scene | None = None
        self._bays: list[shapely.Polygon] = []

    def find_bays(self, scene: Scene) -> list[shapely.Polygon]:
        return bays(scene.arrays.model, scene.sight.origin[2])

    def chosen_bays(self, view: Viewport) -> list[shapely.Polygon]:
        sight = view.scene.sight
        if view.scene is not self._scene:
            self._scene, self._bays = view.scene, self.find_bays(view.scene)
        corners = np.array(
            [view.camera.on_plane(p, sight.origin, sight.normal) for p in (self.pixel, self.start) if p is not None]
        )[:, :2]
        if len(corners) == 1:
            return [bay for bay in self._bays if shapely.contains_xy(bay, *corners[0])]
        return [bay for bay in self._bays if shapely.MultiPoint(corners).envelope.contains(bay.representative_point())]


class BayFloorTool(AreaTool, BayTool):
    title = "Draw floors in bays"
    hint = "Click inside a bay of beams, walls or grid lines, or drag over several."

    def find_bays(self, scene: Scene) -> list[shapely.Polygon]:
        """Secondary beams do not divide a floor."""
        found = bays(scene.arrays.model, scene.sight.origin[2], secondary=False)
        return found or enclosed_by(scene.sight.grid_spans.tolist())

    def _rings(self, view: Viewport) -> list[Array]:
        level = view.scene.sight.origin[2]
        floors = [
            shapely.Polygon(a.corners)
            for a in view.scene.arrays.areas
            if isinstance(a, Floor) and abs(a.elevation - level) <= TOLERANCE
        ]
        free = [
            bay
            for bay in self.chosen_bays(view)
            if not any(floor.contains(bay.representative_point()) for floor in floors)
        ]
        return [
            np.insert(shapely.get_coordinates(shapely.Polygon(bay.exterior).simplify(1e-6))[:-1], 2, level, axis=1)
            for bay in free
        ]

    def preview(self, view: Viewport) -> Array:
        return np.concatenate([NO_LINES, *map(sides, self._rings(view))])

    def commit(self, view: Viewport) -> None:
        self.draw(self._rings(view))


class SecondaryBeamTool(BayTool):
    title = "Draw secondary beams"
    hint = "Click inside a bay of beams or walls, or drag over several. The beams are pinned."
    fields: ClassVar = {
        "section": Frame.fields["section"],
        "count": integer("Beams per bay", default=1, low=1, high=100),
        "angle": replace(
            Floor.fields["angle"], label="Direction", when=None, hint="From X: 0 runs along X, 90 along Y."
        ),
    }

    def first_options(self) -> dict[str, Any]:
        return {"section": usual_section(self.document.model, "beam")}

    def preview(self, view: Viewport) -> Array:
        lines = [
            line
            for bay in self.chosen_bays(view)
            for line in secondary_beam_lines(bay, self.options["count"], self.options["angle"])
        ]
        return np.insert(np.reshape(lines, (-1, 2, 2)), 2, view.scene.sight.origin[2], axis=2)

    def commit(self, view: Viewport) -> None:
        insides = [bay.representative_point() for bay in self.chosen_bays(view)]
        with self.edit("Draw secondary beams") as model:
            options = [self.option(key) for key in self.fields]
            self.repeat_on_stories(
                model,
                [b for at in insides for b in add_secondary_beams(model, (at.x, at.y), view.place.name, *options)],
            )


class SkewGridTool(PointTool):
    title, views = "Draw a skew grid line", ("plan", "3d")
    hint = "Click both ends of the line. It gets an elevation of its own."

    def place(self, view: Viewport, point: Array) -> None:
        if not self.points:
            self.points = [point]
            return
        first = self.points.pop()
        with self.edit("Draw grid line") as model:
            name = next_label(model, "skew")
            model.add(GridLine(name, direction="skew", x1=first[0], y1=first[1], x2=point[0], y2=point[1]))
