"""Drawing columns, beams and braces."""

from dataclasses import replace
from typing import Any, ClassVar

import numpy as np

from rangka.arrays import Array
from rangka.errors import InputError, count_of
from rangka.model.edits.members import vacant
from rangka.model.geometry import PINNED, Frame
from rangka.model.model import Model
from rangka.records import flag
from rangka.sections.section import Section
from rangka_gui.tools.pointing import DrawingTool, PointTool, QuickTool
from rangka_gui.view.picking import lines_in_box, lines_near
from rangka_gui.view.snapping import snap
from rangka_gui.view.viewport import Viewport

_FIELDS = {
    "section": Frame.fields["section"],
    "pinned": flag("Pinned ends", default=False),
    "angle": Frame.fields["angle"],
}


def usual_section(model: Model, kind: str) -> str | None:
    """The section last used for a kind of member; failing that, one that looks like it."""
    used = next((frame.section for frame in reversed(list(model.frames.values())) if frame.kind == kind), None)
    sections = list(model.all(Section).values())
    if used or not sections:
        return used
    if kind == "brace":
        return min(sections, key=lambda section: section.depth).name
    return next((s for s in sections if (s.depth > 1.3 * s.width) == (kind == "beam")), sections[0]).name


class MemberTool(DrawingTool):
    fields: ClassVar = _FIELDS
    kind: ClassVar[str]

    def first_options(self) -> dict[str, Any]:
        return {"section": usual_section(self.document.model, self.kind), "pinned": self.kind == "brace"}

    def draw(self, view: Viewport, lines: Array) -> None:
        """Add members along lines that have none yet."""
        with self.edit(f"Draw {count_of(len(lines), self.kind)}") as model:
            if not len(fresh := lines[vacant(model, lines, view.scene.arrays.ends)]):
                raise InputError("There is a member there already.")
            fields = {"angle": self.option("angle"), **(PINNED if self.option("pinned") else {})}
            if self.kind == "brace":
                fields["kind"] = "brace"
            drawn = [model.add_frame(i.tolist(), j.tolist(), self.option("section"), **fields) for i, j in fresh]
            self.repeat_on_stories(model, [self.finished(model, frame) for frame in drawn])

    def finished(self, model: Model, frame: Frame) -> Frame:
        return frame


class BeamTool(MemberTool, PointTool):
    title, kind = "Draw members", "beam"
    hint = (
        "Click point to point; upright members become columns. Type a length and Enter to be exact. Right-click ends."
    )
    fields: ClassVar = {
        "section": _FIELDS["section"],
        "column_section": replace(_FIELDS["section"], label="Column section", hint="For upright members."),
        **_FIELDS,
    }

    def first_options(self) -> dict[str, Any]:
        return super().first_options() | {"column_section": usual_section(self.document.model, "column")}

    def finished(self, model: Model, frame: Frame) -> Frame:
        return model.update(frame, section=self.option("column_section")) if frame.kind == "column" else frame

    def place(self, view: Viewport, point: Array) -> None:
        if self.points:
            self.draw(view, np.array([[self.points[-1], point]]))
        self.points = [point]


class BraceTool(MemberTool, PointTool):
    title, kind = "Draw braces", "brace"
    hint = "Click both ends. In plan the first end is on the floor below. Type a length and Enter to be exact."

    def place(self, view: Viewport, point: Array) -> None:
        if not self.points:
            self.points = [point]
            return
        line, sight = np.array([self.points.pop(), point]), view.scene.sight
        if sight.kind == "plan" and line[0, 2] == line[1, 2] and np.isfinite(below := sight.span(sight.place.name)[0]):
            line[0, 2] = below
        self.draw(view, line[None])


class GridMemberTool(MemberTool, QuickTool):
    def candidates(self, view: Viewport) -> Array:
        raise NotImplementedError

    def preview(self, view: Viewport) -> Array:
        lines = self.candidates(view)
        pixels = view.camera.project(lines)
        if self.start is not None:
            return np.asarray(
                lines[
                    lines_in_box(
                        pixels, np.minimum(self.start, self.pixel), np.maximum(self.start, self.pixel), crossing=False
                    )
                ]
            )
        near, _, distance = lines_near(pixels, self.pixel, 12.0)
        return np.asarray(
            lines[near[np.lexsort((-lines[near].mean(axis=1) @ view.camera.axes[2], distance.round()))[:1]]]
        )

    def commit(self, view: Viewport) -> None:
        self.draw(view, self.preview(view))


class GridBeamTool(GridMemberTool):
    title, kind = "Draw beams on the grid", "beam"
    hint = "Click a grid line between two grid points, or drag over a region."

    def candidates(self, view: Viewport) -> Array:
        sight = view.scene.sight
        return sight.at_levels(sight.grid_spans, sight.origin[2:] if sight.kind == "plan" else sight.heights[1:])


class ColumnTool(GridMemberTool):
    title, kind = "Draw columns", "column"
    hint = "Click a point in plan or a grid line in elevation, or drag over a region. A column stands under its plan."

    def candidates(self, view: Viewport) -> Array:
        sight = view.scene.sight
        span = np.array(sight.span(sight.place.name)) if sight.kind == "plan" else sight.heights
        if not np.isfinite(span).all():
            return np.zeros((0, 2, 3))
        if sight.kind == "plan" and self.start is None and (target := snap(view.scene, view.camera, self.pixel)):
            return np.array([[[*target.point[:2], height] for height in span]])
        return sight.posts(span)
