"""The records of floors, walls and their openings."""

import math
from collections.abc import Sequence
from typing import Self

import numpy as np

from rangka.arrays import Array
from rangka.mechanics.axes import VERTICAL, plane_axes, polygon_normal
from rangka.model.geometry import TOLERANCE, PlanPoint, Point, bedding, coordinate
from rangka.records import Record, choice, number, reference, rows, text
from rangka.sections.section import ShellModifiers
from rangka.units import Quantity

FLAT = 5 * TOLERANCE  # how far a ramp's corner may be from its plane


class Area(Record):
    """A flat polygon in space."""

    def outline(self) -> list[Point]:
        raise NotImplementedError

    def with_outline(self, points: Sequence[Sequence[float]]) -> Self:
        """A copy whose `outline` is these points, in the same order."""
        raise NotImplementedError

    @property
    def heights(self) -> tuple[float, float]:
        """Its lowest and highest elevation."""
        elevations = [z for _, _, z in self.outline()]
        return min(elevations), max(elevations)


class Bedded(Record):
    """Springs per unit area."""

    spring_x: float = bedding("X", Quantity.UNIT_WEIGHT)
    spring_y: float = bedding("Y", Quantity.UNIT_WEIGHT)
    spring_z: float = bedding("Z", Quantity.UNIT_WEIGHT)


class PlanArea(Area):
    """A level polygon."""

    corners: tuple[PlanPoint, ...] = rows(
        "Corners", {"x": number("X", **coordinate()), "y": number("Y", **coordinate())}
    )
    elevation: float = number("Elevation", **coordinate())

    def outline(self) -> list[Point]:
        return [(x, y, self.elevation) for x, y in self.corners]

    def with_outline(self, points: Sequence[Sequence[float]]) -> Self:
        return self.changed(corners=[point[:2] for point in points], elevation=points[0][2])

    def validate(self) -> None:
        import shapely

        if len(self.corners) < 3 or not (polygon := shapely.Polygon(self.corners)).is_valid or polygon.area < 1e-6:
            raise self.refuse("its outline must enclose an area and not cross itself. Give the corners in order.")


class Floor(PlanArea, ShellModifiers, Bedded):
    collection, noun, prefix = "floors", "floor", "F"

    section: str | None = reference(
        "Section", "shell_sections", default=None, hint="Without one the floor has no weight."
    )
    span: str = choice(
        "Spans", ("two-way", "one-way"), default="two-way", hint="Of a membrane. A deck always spans one way."
    )
    angle: float = number(
        "Direction",
        Quantity.ANGLE,
        default=0.0,
        low=-360,
        high=360,
        hint="Of local 1, from X: the span of a one-way floor.",
    )
    diaphragm: str | None = reference("Diaphragm", "diaphragms", default=None, on_delete="clear", empty="as the story")


class Opening(PlanArea):
    """A hole in the floors at its level."""

    collection, noun, prefix = "openings", "opening", "O"


class Upright(Area):
    """A vertical rectangle. Local 1 runs from its start to its end, 2 is up, and 3 = 1 x 2."""

    x1: float = number("Start X", **coordinate(group="Place"))
    y1: float = number("Start Y", **coordinate(group="Place"))
    x2: float = number("End X", **coordinate(group="Place"))
    y2: float = number("End Y", **coordinate(group="Place"))
    bottom: float = number("Bottom", **coordinate(group="Place"))
    top: float = number("Top", **coordinate(group="Place"))

    @property
    def length(self) -> float:
        return math.hypot(self.x2 - self.x1, self.y2 - self.y1)

    def outline(self) -> list[Point]:
        start, end = (self.x1, self.y1), (self.x2, self.y2)
        return [(*start, self.bottom), (*end, self.bottom), (*end, self.top), (*start, self.top)]

    def with_outline(self, points: Sequence[Sequence[float]]) -> Self:
        (x1, y1, bottom), _, (x2, y2, top), _ = points
        return self.changed(x1=x1, y1=y1, x2=x2, y2=y2, bottom=bottom, top=top)

    def validate(self) -> None:
        if min(self.length, self.top - self.bottom) < 10 * TOLERANCE:
            raise self.refuse("it has no length or no height. Part its ends, and put its top above its bottom.")


class Wall(Upright, ShellModifiers, Bedded):
    collection, noun, prefix = "walls", "wall", "W"

    section: str = reference("Section", "shell_sections")
    pier: str = text("Pier label", default="", hint="Walls with one label report their forces together, by story.")
    spandrel: str = text("Spandrel label", default="", hint="For a wall that acts as a beam between piers.")


class WallOpening(Upright):
    """A hole in the walls in its plane."""

    collection, noun, prefix = "wall_openings", "wall opening", "WO"


class Ramp(Area, ShellModifiers, Bedded):
    """A flat polygon at any slope, which always bends. Local 1 is level, 2 runs up the slope, and 3 points upwards.

    If it is vertical, its corners run anticlockwise about 3.
    """

    collection, noun, prefix = "ramps", "ramp", "R"

    corners: tuple[Point, ...] = rows("Corners", {axis: number(axis.upper(), **coordinate()) for axis in "xyz"})
    section: str = reference("Section", "shell_sections", hint="A membrane or deck bends as a thin shell here.")

    def outline(self) -> list[Point]:
        return list(self.corners)

    def with_outline(self, points: Sequence[Sequence[float]]) -> Self:
        return self.changed(corners=[tuple(point) for point in points])

    @property
    def axes(self) -> Array:
        return plane_axes(polygon_normal(np.array(self.corners)))

    @property
    def vertical(self) -> bool:
        return bool(abs(self.axes[2, 2]) < VERTICAL)

    def validate(self) -> None:
        import shapely

        crossed = self.refuse("its outline must enclose an area and not cross itself. Give the corners in order.")
        if len(self.corners) < 3 or np.linalg.norm(polygon_normal(corners := np.array(self.corners))) < 1e-6:
            raise crossed
        local = (corners - corners.mean(axis=0)) @ self.axes.T
        if (warp := abs(local[:, 2]).max()) > FLAT:
            raise self.refuse(
                f"a corner is {1e3 * warp:.1f} mm off its plane, and {1e3 * FLAT:g} mm is the most. "
                "Make it flat, or draw it as triangles."
            )
        if not shapely.Polygon(local[:, :2]).is_valid:
            raise crossed


AREAS: tuple[type[Area], ...] = (Floor, Opening, Wall, WallOpening, Ramp)
