"""Placing a bracing pattern in a bay."""

from dataclasses import replace
from itertools import groupby
from typing import Any, ClassVar

import numpy as np

from rangka.arrays import Array
from rangka.errors import InputError
from rangka.model.edits.layouts import layout
from rangka.model.geometry import TOLERANCE
from rangka.model.systems import Bracing
from rangka.records import choice
from rangka_gui.tools.members import usual_section
from rangka_gui.tools.pointing import QuickTool
from rangka_gui.view.model_arrays import KINDS
from rangka_gui.view.picking import lines_near
from rangka_gui.view.polygons import NO_LINES
from rangka_gui.view.viewport import Viewport

_STORIES = ("bottom_story", "top_story")
_SHAPE = {key: field for key, field in Bracing.fields.items() if key != "name" and not field.group}


class BracingTool(QuickTool):
    title, views = "Draw bracing", ("elevation", "plan")
    hint = "Click a bay in elevation, or drag up it over several stories. In plan, click the bay's grid line."
    fields: ClassVar = {
        **_SHAPE,
        **{key: replace(_SHAPE[key], default=None, empty="as clicked") for key in _STORIES},
        "repeat": choice(
            "Repeat on",
            ("this-face", "opposite-face", "four-faces"),
            default="this-face",
            hint="Four faces needs a square plan.",
        ),
    }

    def first_options(self) -> dict[str, Any]:
        return {"section": usual_section(self.document.model, "brace")}

    def _bay(self, view: Viewport) -> tuple[Array, list[str]] | None:
        """The plan ends of the bay at the cursor, and the stories pointed at."""
        scene, sight, model = view.scene, view.scene.sight, self.document.model
        if sight.kind == "plan":
            near, _, distance = lines_near(
                view.camera.project(sight.at_levels(sight.grid_spans, sight.origin[2:])), self.pixel, 12
            )
            return (
                (sight.grid_spans[near[distance.argmin()]], [sight.place.name])
                if len(near) and sight.place.name in model.stories
                else None
            )
        first, last = np.array(
            [
                view.camera.on_plane(p, sight.origin, sight.normal)
                for p in (self.pixel if self.start is None else self.start, self.pixel)
            ]
        )
        if not sight.heights[0] + TOLERANCE < first[2] < sight.heights[-1]:
            return None
        columns = scene.ends[scene.arrays.kinds[scene.members] == KINDS.index("column")]
        posts = np.unique(
            columns[(columns[:, :, 2].min(axis=1) < first[2]) & (columns[:, :, 2].max(axis=1) >= first[2]), 0, :2],
            axis=0,
        )
        walls = scene.walls.snap_lines
        walls = walls[(walls[:, :, 2].min(axis=1) < first[2]) & (walls[:, :, 2].max(axis=1) >= first[2])]
        posts = np.unique(np.concatenate([posts, walls[:, 0, :2].round(9)]), axis=0)
        posts = posts if len(posts) > 1 else sight.grid_points
        posts = posts[np.argsort(posts @ sight.along[:2])]
        if not 0 < (right := int(np.searchsorted(posts @ sight.along[:2], first @ sight.along))) < len(posts):
            return None
        top = max(last[2], sight.heights[0] + 2 * TOLERANCE)
        return posts[right - 1 : right + 1], model.story_range(model.story_at(first[2]), model.story_at(top))

    def _bracings(self, view: Viewport, options: dict[str, Any]) -> list[Bracing]:
        if (found := self._bay(view)) is None:
            return []
        (ends, stories), model = found, self.document.model
        if self.start is None and any(options[key] for key in _STORIES):
            stories = model.story_range(*(options[key] or stories[0] for key in _STORIES))
        elif len(stories) == 1:
            stories = self.display.stories_in_scope(stories[0])
        runs = [list(run) for inside, run in groupby(model.stories, stories.__contains__) if inside]
        grid = np.reshape(list(view.scene.sight.grid.values()), (-1, 2))
        centre, along = (
            (grid.min(axis=0) + grid.max(axis=0)) / 2,
            (ends[1] - ends[0]) / np.linalg.norm(ends[1] - ends[0]),
        )
        if options["repeat"] == "four-faces" and np.ptp(np.ptp(grid, axis=0)) > TOLERANCE:
            raise InputError("Four faces needs a square plan. Repeat on the opposite face, then brace the other two.")
        opposite, quarter = 2 * np.outer(along, along) - np.eye(2), np.array([[0.0, 1.0], [-1.0, 0.0]])
        turns = [np.eye(2), opposite, quarter, opposite @ quarter][
            : {"opposite-face": 2, "four-faces": 4}.get(options["repeat"], 1)
        ]
        faces = dict.fromkeys(tuple(((ends - centre) @ turn + centre).round(9).ravel().tolist()) for turn in turns)
        shape = {key: options[key] for key in _SHAPE if key not in _STORIES}
        return [
            Bracing(
                model.free_name(Bracing), **shape, bottom_story=run[0], top_story=run[-1], x1=x1, y1=y1, x2=x2, y2=y2
            )
            for x1, y1, x2, y2 in faces
            for run in runs
        ]

    def preview(self, view: Viewport) -> Array:
        # Any section will do for a picture, and a link that is too long is refused on the click.
        options = self.options | {"section": self.options["section"] or "?"}
        try:
            bracings = self._bracings(view, options)
        except InputError:
            bracings = self._bracings(view, options | {"pattern": "x", "repeat": "this-face"})
        lines = np.reshape(
            [piece[2:] for bracing in bracings for piece in layout(self.document.model, bracing)], (-1, 2, 3)
        )
        return np.asarray(lines[view.scene.sight.shows(lines)]) if len(lines) else NO_LINES

    def commit(self, view: Viewport) -> None:
        with self.edit("Draw bracing") as model:
            for bracing in self._bracings(view, {key: self.option(key) for key in self.fields}):
                model.add(bracing.changed(name=model.free_name(Bracing)))
