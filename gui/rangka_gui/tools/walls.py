"""Drawing walls, and the doors and windows in them."""

from dataclasses import replace
from typing import Any, ClassVar

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from rangka.arrays import Array
from rangka.errors import InputError, count_of
from rangka.model.areas import Wall, WallOpening
from rangka.model.edits.walls import add_walls
from rangka.model.geometry import TOLERANCE
from rangka.model.model import Model
from rangka.model.uprights import along_and_off, centred_patch, overlapping, place_of
from rangka.records import number
from rangka.sections.section import ShellSection
from rangka.units import Quantity
from rangka_gui.tools.pointing import DrawingTool, PointTool, QuickTool
from rangka_gui.view.painting import draw_tag
from rangka_gui.view.picking import lines_in_box, lines_near
from rangka_gui.view.polygons import NO_LINES, outline_of, quad_sides, sides
from rangka_gui.view.snapping import snap
from rangka_gui.view.viewport import Viewport


def usual_wall_section(model: Model) -> str | None:
    """The section last used for a wall; failing that, one that looks like it."""
    if model.walls:
        return list(model.walls.values())[-1].section
    floors = {floor.section for floor in model.floors.values()}
    sections = sorted(model.all(ShellSection).values(), key=lambda one: (not one.bends, one.name in floors))
    return sections[0].name if sections else None


class WallDrawing(DrawingTool):
    fields: ClassVar = {
        "section": Wall.fields["section"],
        "pier": replace(Wall.fields["pier"], empty="none"),
    }

    def first_options(self) -> dict[str, Any]:
        return {"section": usual_wall_section(self.document.model)}

    def draw(self, tops: Array) -> None:
        """Add a wall under each of (wall, end, 3) lines, in its story and the others in scope."""
        with self.edit(f"Draw {count_of(len(tops), 'wall')}") as model:
            added = []
            for line in tops:
                if (story := model.story_at(line[:, 2].max())) not in model.stories:
                    raise InputError("A wall stands under its plan. Draw it on a story, not on the base.")
                stories = self.display.stories_in_scope(story)
                added += add_walls(
                    model, line[:, :2].tolist(), stories, self.option("section"), pier=self.option("pier")
                )
            if not added:
                raise InputError("There is a wall there already.")


class WallTool(WallDrawing, PointTool):
    title, views = "Draw walls", ("plan",)
    hint = "Click point to point; the first point again closes a core. Type a length and Enter to be exact."

    def place(self, view: Viewport, point: Array) -> None:
        if self.points:
            self.draw(np.array([[[*self.points[-1][:2], point[2]], point]]))
        closed = len(self.points) > 2 and np.linalg.norm((point - self.points[0])[:2]) <= TOLERANCE
        self.points = [] if closed else [*self.points, point]

    def paint_draft(self, view: Viewport, painter: QPainter, points: Array) -> None:
        super().paint_draft(view, painter, points[-2:])


class GridWallTool(WallDrawing, QuickTool):
    title, views = "Draw walls on the grid", ("plan", "elevation")
    hint = "Click a grid line in plan or a bay in elevation, or drag over a region. A wall stands under its plan."

    def _panels(self, view: Viewport) -> Array:
        """(wall, 4, 3) at the cursor or in the dragged box, their tops last."""
        sight = view.scene.sight
        spans = sight.grid_spans
        if sight.kind == "plan":
            tops = sight.at_levels(spans, sight.origin[2:])
            pixels = view.camera.project(tops)
            if self.start is None:
                near, _, distance = lines_near(pixels, self.pixel, 12.0)
                tops = tops[near[np.argsort(distance)[:1]]]
            else:
                low, high = np.sort([self.start, self.pixel], axis=0)
                tops = tops[lines_in_box(pixels, low, high, crossing=False)]
            return np.concatenate([tops, tops[:, ::-1]], axis=1)
        feet, tops = sight.at_levels(spans, sight.heights[:-1]), sight.at_levels(spans, sight.heights[1:])
        panels = np.concatenate([feet, tops[:, ::-1]], axis=1)
        pixels = view.camera.project(panels)
        low, high = np.sort([self.pixel if self.start is None else self.start, self.pixel], axis=0)
        # A box that only grazes a bay does not mean it.
        margin = 0.0 if self.start is None else 0.2 * np.ptp(pixels, axis=1)
        touched = (pixels.min(axis=1) + margin <= high) & (pixels.max(axis=1) - margin > low)
        return np.asarray(panels[touched.all(axis=1)])

    def preview(self, view: Viewport) -> Array:
        return quad_sides(self._panels(view))

    def commit(self, view: Viewport) -> None:
        self.draw(self._panels(view)[:, :1:-1])


class WallOpeningTool(QuickTool):
    title, views = "Draw wall openings", ("elevation", "plan")
    hint = "Click a wall for a door or window of the size given, or drag a rectangle on it in elevation."
    fields: ClassVar = {
        "width": number("Width", Quantity.LENGTH, default=1.0, low=0.02),
        "sill": number("Sill", Quantity.LENGTH, default=0.0, low=0, hint="Above the floor; 0 for a door."),
        "head": number("Head", Quantity.LENGTH, default=2.1, low=0.02, hint="Above the floor."),
    }

    def _opening(self, view: Viewport) -> WallOpening | None:
        model, sight = self.document.model, view.scene.sight
        target = snap(view.scene, view.camera, self.pixel)
        if target is None:
            return None
        name = model.free_name(WallOpening)
        if self.start is not None and sight.kind == "elevation":
            first = snap(view.scene, view.camera, self.start) or target
            (x1, y1, z1), (x2, y2, z2) = first.point.tolist(), target.point.tolist()
            opening = WallOpening(name, x1=x1, y1=y1, x2=x2, y2=y2, bottom=min(z1, z2), top=max(z1, z2))
            return opening if overlapping([opening], model.walls.values())[0] else None
        wall = next((one for one in view.picker.walls_at(self.pixel, end_on=False) if isinstance(one, Wall)), None)
        if wall is None:
            return None
        pointed = view.camera.on_plane(self.pixel, sight.origin, sight.normal)
        assert pointed is not None
        story = model.story_at(min(max(pointed[2], wall.bottom + 2 * TOLERANCE), wall.top))
        floor = model.story_span(story)[0] if story in model.stories else wall.bottom
        centre = along_and_off(wall, *target.point[:2])[0]
        if abs(centre - wall.length / 2) * view.camera.scale < 6:
            centre = wall.length / 2
        width, sill, head = (self.options[key] for key in self.fields)
        return WallOpening(name, **place_of(wall, centred_patch(wall, centre, width, floor + sill, floor + head)))

    def _draft(self, view: Viewport) -> WallOpening | None:
        try:
            return self._opening(view)
        except InputError:  # the click says why
            return None

    def preview(self, view: Viewport) -> Array:
        return sides(outline_of(opening)) if (opening := self._draft(view)) else NO_LINES

    def paint(self, view: Viewport, painter: QPainter) -> None:
        if view is self.view and view.place.kind in self.views and (opening := self._draft(view)):
            self.paint_lines(view, painter, sides(outline_of(opening)))
            theme, show = view.scene.look.theme, self.document.format
            height = show(opening.top - opening.bottom, Quantity.LENGTH, unit=True)
            text = f"{show(opening.length, Quantity.LENGTH)} × {height}"
            draw_tag(painter, self.pixel + 16, text, theme.ink, theme.paper, view.camera.size)

    def release(self, view: Viewport, start: Array | None, pixel: Array, modifiers: Qt.KeyboardModifier) -> None:
        self.view, self.start, self.pixel = view, start, pixel
        with self.edit("Draw wall opening") as model:
            if view.place.kind not in self.views:
                raise InputError("Use this tool in elevation or plan view.")
            self.option("width")  # refuses while the options show an error
            if (opening := self._opening(view)) is None:
                raise InputError(f"There is no wall there. {self.hint}")
            if others := overlapping([opening], model.all(WallOpening).values())[0]:
                raise InputError(f"Wall opening {others[0].name} is there already. Change that one instead.")
            self.repeat_on_stories(model, [model.add(opening)])
        self.start = None
