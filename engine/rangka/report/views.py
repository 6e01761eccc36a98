"""Pictures of a model, drawn with Matplotlib alone."""

import math
from collections import Counter
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure

from rangka.arrays import Array
from rangka.language import local_number, tr
from rangka.model.areas import AREAS, Floor, Opening, Ramp, Wall, WallOpening
from rangka.model.geometry import TOLERANCE, GridLine, Joint
from rangka.results.results import Results
from rangka.units import Quantity, UnitSystem, format_number

_INK, _FAINT = "#222831", "#9aa3ae"
_MEMBERS = {"beam": "#5b7fa8", "column": "#1f3a5f", "brace": "#e8702a"}
_FILLS = {Floor: "#dfe6ee", Opening: "white", Wall: "#c98f6b", WallOpening: "white", Ramp: "#b9d3c2"}
_TURN, _TILT = math.radians(32), math.radians(20)
# Rows: to the right, up, and towards the viewer.
_OBLIQUE = np.array(
    [
        [math.cos(_TURN), -math.sin(_TURN), 0],
        [math.sin(_TURN) * math.sin(_TILT), math.cos(_TURN) * math.sin(_TILT), math.cos(_TILT)],
        [-math.sin(_TURN) * math.cos(_TILT), -math.cos(_TURN) * math.cos(_TILT), math.sin(_TILT)],
    ]
)
_MOST_LABELS = 28


class Views:
    def __init__(self, results: Results, units: UnitSystem) -> None:
        model, mesh = results.model, results.mesh
        self.units, joints = units, model.all(Joint)
        frames = list(model.frames.values())
        self.ends = np.reshape([(joints[frame.i].point, joints[frame.j].point) for frame in frames], (-1, 2, 3))
        self.colours = np.array([_MEMBERS[frame.kind] for frame in frames], str)
        self.areas = [(np.array(area.outline()), kind) for kind in AREAS for area in model.all(kind).values()]
        self.supports, self.grids = mesh.points[mesh.supported_nodes], list(model.all(GridLine).values())
        self.levels: list[tuple[str, float]] = list(zip(mesh.level_names.tolist(), mesh.levels.tolist(), strict=True))
        points = np.vstack([mesh.points, *(outline for outline, _ in self.areas)])
        self.low, self.high = points.min(axis=0), points.max(axis=0)
        self.size = self.high - self.low

    def typical_level(self) -> tuple[str, float]:
        """The lowest of the floors whose count of members is the commonest."""
        tops = self.ends[:, :, 2].max(axis=1)
        counts = {level: int((abs(tops - level[1]) < TOLERANCE).sum()) for level in self.levels[1:] or self.levels}
        commonest = Counter([count for count in counts.values() if count] or [0]).most_common(1)[0][0]
        return next(level for level, count in counts.items() if count == commonest)

    def oblique(self, figure: Figure) -> None:
        axes = self._axes(figure, "Three-dimensional view")
        shapes = [(outline, _FILLS[kind], _FAINT, 0.2) for outline, kind in self.areas]
        shapes += [(ends, "none", colour, 0.45) for ends, colour in zip(self.ends, self.colours, strict=True)]
        # Seen from above, each story hides those below, and a floor hides what stands under it.
        shapes.sort(
            key=lambda shape: (
                round(shape[0][:, 2].max(), 2),
                np.ptp(shape[0][:, 2]) < TOLERANCE,
                np.ptp(shape[0][:, 2]) < TOLERANCE and len(shape[0]) == 2,
                shape[1] == "white",
                shape[0].mean(axis=0) @ _OBLIQUE[2],
            )
        )
        if shapes:
            outlines, fills, edges, widths = zip(*shapes, strict=True)
            drawn = [outline @ _OBLIQUE[:2].T for outline in outlines]
            axes.add_collection(PolyCollection(drawn, facecolors=fills, edgecolors=edges, linewidths=widths))
        corner = (self.low - 0.06 * self.size.max() * np.array([1, 1, 0])) @ _OBLIQUE[:2].T
        for name, along in zip("XY", _OBLIQUE[:2].T, strict=False):
            tip = corner + 0.12 * self.size.max() * along
            axes.plot(*np.column_stack([corner, tip]), color=_INK, linewidth=0.7)
            axes.annotate(
                name,
                (tip[0], tip[1]),
                (3 if name == "X" else -8, -3),
                textcoords="offset points",
                fontsize=7,
                va="center",
            )
        axes.autoscale_view()

    def plan(self, figure: Figure) -> None:
        name, height = self.typical_level()
        axes = self._axes(figure, f"Plan of {name}")
        for outline, kind in self.areas:
            bottom, top = outline[:, 2].min(), outline[:, 2].max()
            if kind in (Wall, WallOpening):
                if kind is Wall and bottom < height - TOLERANCE < top:
                    axes.plot(*outline[:2, :2].T, color=_FILLS[Wall], linewidth=3.5, solid_capstyle="butt", zorder=3)
            elif abs(top - height) < TOLERANCE:
                axes.fill(*outline[:, :2].T, facecolor=_FILLS[kind], edgecolor=_FAINT, linewidth=0.4)
        bottoms, tops = self.ends[:, :, 2].min(axis=1), self.ends[:, :, 2].max(axis=1)
        here = (tops > height - TOLERANCE) & (
            bottoms < height + TOLERANCE * np.where(tops - bottoms < TOLERANCE, 1, -1)
        )
        axes.add_collection(LineCollection(list(self.ends[here, :, :2]), colors=self.colours[here], linewidths=0.8))
        columns = self.ends[here & (self.colours == _MEMBERS["column"]), 1]
        axes.plot(columns[:, 0], columns[:, 1], "s", color=_MEMBERS["column"], markersize=3.2, zorder=4)
        self._grids(axes, 0, 1, 0)
        self._grids(axes, 1, 0, 1)
        for grid in self.grids:
            if grid.direction == "skew":
                axes.plot([grid.x1, grid.x2], [grid.y1, grid.y2], "-.", color=_FAINT, linewidth=0.4)
                axes.text(grid.x2, grid.y2, grid.name, fontsize=6, parse_math=False)

    def elevation(self, figure: Figure, axis: int) -> None:
        axes, seen = self._axes(figure, f"Elevation {'XY'[axis]}-Z"), [axis, 2]
        upright = [(outline[:, seen], _FILLS[kind]) for outline, kind in self.areas if kind not in (Floor, Opening)]
        axes.add_collection(PolyCollection([a for a, _ in upright], facecolors=[b for _, b in upright], linewidths=0))
        axes.add_collection(LineCollection(list(self.ends[:, :, seen]), colors=self.colours, linewidths=0.6))
        axes.plot(*np.unique(self.supports[:, seen], axis=0).T, linestyle="", marker=6, color=_INK, markersize=3)
        step = math.ceil(len(self.levels) / _MOST_LABELS)
        for name, height in self.levels[::-step]:
            axes.plot([self.low[axis], self.high[axis]], [height, height], color=_FAINT, linewidth=0.3, zorder=0)
            text = f"{name} ({'+' * (height > 0)}{self._length(height)})"
            place = (self.high[axis], height)
            axes.annotate(text, place, (5, 0), textcoords="offset points", fontsize=6, va="center", parse_math=False)
        self._grids(axes, axis, 2, 0)
        axes.update_datalim([(self.high[axis] + 0.25 * self.size[axis], self.low[2])])  # room for the names

    def _axes(self, figure: Figure, title: str) -> Axes:
        figure.set_layout_engine("constrained")
        figure.suptitle(tr(title), fontsize=9, color=_INK, parse_math=False)
        axes = figure.add_subplot()
        axes.set_aspect("equal", adjustable="datalim")
        axes.set_axis_off()
        return axes

    def _length(self, metres: float) -> str:
        return local_number(format_number(round(metres, 3) / self.units.size(Quantity.LENGTH), 5))

    def _grids(self, axes: Axes, axis: int, across: int, screen: int) -> None:
        """The lines that stand at places on `axis`, which is the picture's first or second, and their dimensions."""

        def at(along: float, aside: float) -> tuple[float, float]:
            return (aside, along) if screen else (along, aside)

        gap = 0.055 * max(self.size[axis], self.size[across], 1.0)
        near, far = self.low[across] - gap, self.high[across] + gap
        lines = sorted((grid.position, grid.name) for grid in self.grids if grid.direction == "xy"[axis])
        lines = [line for line in lines if self.low[axis] - gap <= line[0] <= self.high[axis] + gap]
        places: list[float] = []
        for position, name in lines:
            ends: Array = np.array([at(position, near), at(position, far)])
            axes.plot(*ends.T, "-.", color=_FAINT, linewidth=0.35, zorder=1)
            if not places or position - places[-1] > 0.8 * gap:  # or the bubbles would overlap
                places.append(position)
                bubble = {"boxstyle": "circle,pad=0.2", "facecolor": "white", "edgecolor": _FAINT, "linewidth": 0.5}
                axes.text(*at(position, far), name, fontsize=6, ha="center", va="center", bbox=bubble, parse_math=False)
        whole = [self.low[axis], self.high[axis]]
        for row, marks in enumerate([places, whole] if len(places) > 2 else [whole]):
            aside = near - row * gap
            line = np.array([at(mark, aside) for mark in marks])
            axes.plot(*line.T, marker="_" if screen else "|", color=_INK, linewidth=0.4, markersize=4, mew=0.5)
            for start, end in pairwise(marks):
                if end - start > 0.3 * gap * max(len(self._length(end - start)), 2):
                    place, text = at((start + end) / 2, aside - 0.42 * gap), self._length(end - start)
                    axes.text(*place, text, fontsize=6, ha="center", va="center", rotation=90 * screen)
            axes.update_datalim([at(marks[0], aside - gap / 2)])
        axes.autoscale_view()
