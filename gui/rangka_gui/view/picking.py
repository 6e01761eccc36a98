"""What lies under the cursor or in a dragged box, worked out on screen with NumPy rather than by rendering."""

from functools import cached_property
from itertools import compress

import numpy as np
import shapely

from rangka.arrays import Array
from rangka.mechanics.proximity import nearest_on_lines
from rangka.model.areas import Area, Opening, PlanArea, Ramp, Upright, WallOpening
from rangka.model.geometry import TOLERANCE
from rangka.records import Record
from rangka_gui.view.camera import Camera
from rangka_gui.view.polygons import outline_of, quad_sides
from rangka_gui.view.scene import Scene

REACH = 7.0  # pixels


def lines_near(lines: Array, pixel: Array, reach: float) -> tuple[Array, Array, Array]:
    """The screen lines within reach of a pixel, the fraction along each, and the distance."""
    x1, y1, x2, y2 = (lines - pixel).reshape(-1, 4).T
    near = np.flatnonzero(
        (np.minimum(x1, x2) <= reach)
        & (np.maximum(x1, x2) >= -reach)
        & (np.minimum(y1, y2) <= reach)
        & (np.maximum(y1, y2) >= -reach)
    )
    fraction, distance = nearest_on_lines(pixel, lines[near, 0], lines[near, 1])
    return near[distance <= reach], fraction[distance <= reach], distance[distance <= reach]


def lines_in_box(lines: Array, low: Array, high: Array, *, crossing: bool) -> Array:
    if crossing and len(lines):
        return np.asarray(
            shapely.intersects(shapely.box(*low, *high), shapely.linestrings(lines))
            | lines_in_box(lines, low, high, crossing=False)
        )
    return np.asarray(((lines >= low) & (lines <= high)).all(axis=(1, 2)))


def _foot(upright: Upright) -> tuple[object, ...]:
    return upright.collection, *sorted((round(x, 3), round(y, 3)) for x, y, _ in upright.outline()[:2])


class Picker:
    """Valid for one scene and one position of the camera."""

    def __init__(self, scene: Scene, camera: Camera) -> None:
        self._scene, self._camera = scene, camera

    @cached_property
    def lines(self) -> Array:
        return self._camera.project(self._scene.ends)

    @cached_property
    def _dots(self) -> Array:
        return self._camera.project(self._scene.arrays.points[self._scene.joints])

    def at(self, pixel: Array) -> list[Record]:
        """Everything under a pixel, the likeliest first."""
        scene, out = self._scene, self._camera.axes[2]
        distance = np.hypot(*(self._dots - pixel).T)
        near = np.flatnonzero(distance <= REACH - 1)
        near = near[np.lexsort((-scene.arrays.points[scene.joints[near]] @ out, distance[near].round()))]
        joints: list[Record] = [scene.arrays.joints.records[number] for number in scene.joints[near]]
        near, fraction, distance = lines_near(self.lines, pixel, REACH)
        depth = (scene.ends[near, 0] + fraction[:, None] * (scene.ends[near, 1] - scene.ends[near, 0])) @ out
        near = near[np.lexsort((-depth.round(6), distance.round()))]
        columns, others = (
            [scene.arrays.frames.records[n] for n in scene.members[near[scene.end_on[near] == flag]]]
            for flag in (True, False)
        )
        # A short member would be all joints, and could never be picked.
        crowded = len(near) > 0 and np.hypot(*np.diff(self.lines[near[0]], axis=0)[0]) < 3 * REACH and not columns
        areas = self._areas_at(pixel)
        near, _, distance = lines_near(self._camera.project(scene.link_ends), pixel, REACH)
        links = [scene.links[number] for number in near[np.argsort(distance)]]
        if scene.sight.kind == "plan" and not scene.showing_results:  # there a wall is drawn over its beams
            others = [*(area for area in areas if isinstance(area, Upright)), *others]
        return list(
            dict.fromkeys([*columns, *(links + others + joints if crowded else joints + links + others), *areas])
        )

    @cached_property
    def _rings(self) -> Array:
        return self._camera.project(self._scene.walls.rings)

    def walls_at(self, pixel: Array, *, end_on: bool = True) -> list[Upright]:
        """Walls and their openings under a pixel. `end_on` counts those that an elevation cuts through."""
        walls, rings = self._scene.walls, self._rings
        near = np.flatnonzero(((rings.min(axis=1) - 3 <= pixel) & (rings.max(axis=1) + 3 >= pixel)).all(axis=1))
        if not len(near):
            return []
        gaps = np.asarray(shapely.distance(shapely.polygons(rings[near]), shapely.Point(pixel)))
        order = np.lexsort((walls.arrays.is_wall[walls.numbers[near]], gaps.round(), ~walls.end_on[near]))
        near = near[order][gaps[order] <= 3]
        return [walls.arrays.records[walls.numbers[k]] for k in near if end_on or not walls.end_on[k]]

    def _areas_at(self, pixel: Array) -> list[Area]:
        found: list[tuple[float, bool, Area]] = []
        for upright in self.walls_at(pixel):
            corners = outline_of(upright)
            normal = np.cross(corners[1] - corners[0], [0.0, 0.0, 1.0]) / upright.length
            if self._scene.sight.flat:  # in front of the floors, and in the order found
                found.append((-np.inf, False, upright))
            elif (place := self._camera.on_plane(pixel, corners[0], normal)) is not None:
                found.append((-round(place @ self._camera.axes[2], 6), not isinstance(upright, WallOpening), upright))
        for area in [] if self._scene.showing_results else self._scene.areas:
            if isinstance(area, Ramp):
                found += [(depth, True, area) for depth in self._ramp_depth(area, pixel)]
                continue
            place = self._camera.on_plane(pixel, np.array([0.0, 0.0, area.elevation]), np.eye(3)[2])
            if place is not None and shapely.contains_xy(shapely.Polygon(area.corners), *place[:2]):
                found.append((-round(place @ self._camera.axes[2], 6), not isinstance(area, Opening), area))
        return [area for *_, area in sorted(found, key=lambda item: item[:2])]

    def _ramp_depth(self, ramp: Ramp, pixel: Array) -> list[float]:
        """How far off a ramp under the pixel is. One seen edge on is a line, which comes before any face."""
        corners = outline_of(ramp)
        ring = shapely.Polygon(self._camera.project(corners))
        if ring.area < 3 * ring.length:
            return [-np.inf] * bool(ring.exterior.distance(shapely.Point(pixel)) <= REACH)
        place = self._camera.on_plane(pixel, corners[0], ramp.axes[2]) if shapely.contains_xy(ring, *pixel) else None
        # A plan looks through the floor over a ramp, or the ramp could never be picked there.
        return [] if place is None else [-np.inf if self._scene.sight.flat else -round(place @ self._camera.axes[2], 6)]

    def in_box(self, first: Array, second: Array) -> list[Record]:
        """Dragged to the right, what is wholly inside; to the left, all it touches."""
        scene, crossing = self._scene, bool(second[0] < first[0])
        low, high = np.minimum(first, second), np.maximum(first, second)
        box = shapely.box(*low, *high)
        found: list[Record] = [
            scene.arrays.frames.records[n]
            for n in scene.members[lines_in_box(self.lines, low, high, crossing=crossing)]
        ]
        found += [
            scene.arrays.joints.records[n]
            for n in scene.joints[((self._dots >= low) & (self._dots <= high)).all(axis=1)]
        ]
        found += compress(
            scene.links, lines_in_box(self._camera.project(scene.link_ends), low, high, crossing=crossing)
        )
        for area in scene.areas:
            outline = shapely.LinearRing(self._camera.project(outline_of(area)))
            if box.intersects(outline) if crossing else box.covers(outline):
                found.append(area)
        caught = lines_in_box(quad_sides(self._rings), low, high, crossing=crossing).reshape(-1, 4)
        numbers = scene.walls.numbers[caught.any(axis=1) if crossing else caught.all(axis=1)]
        return found + [scene.walls.arrays.records[number] for number in numbers]

    def with_twins(self, records: list[Record]) -> list[Record]:
        """In a plan, add what stands in the same place on the other stories being worked on."""
        scene, arrays = self._scene, self._scene.arrays
        if (
            scene.sight.kind != "plan"
            or len(levels := scene.subject.display.stories_in_scope(scene.sight.place.name)) < 2
        ):
            return records
        found = list(records)
        rise = (abs(arrays.ends[:, 1, 2] - arrays.ends[:, 0, 2]) > TOLERANCE)[:, None]
        for rows, plan, shown in (
            (
                arrays.frames,
                np.hstack([arrays.ends.mean(axis=1)[:, :2], abs(np.diff(arrays.ends, axis=1)[:, 0, :2]), rise]),
                scene.sight.shows(arrays.ends, levels) & ~scene.hidden("frames"),
            ),
            (arrays.joints, arrays.points[:, :2], scene.sight.holds(arrays.points, levels) & ~scene.hidden("joints")),
        ):
            if len(plan):
                kind = type(rows.records[0])
                place = np.unique(plan.round(3) + 0.0, axis=0, return_inverse=True)[1].ravel()
                chosen = rows.mask(record.name for record in records if isinstance(record, kind))
                found += [rows.records[n] for n in np.flatnonzero(shown & ~chosen & np.isin(place, place[chosen]))]
        walls = arrays.walls
        if feet := {_foot(record) for record in records if isinstance(record, Upright)}:
            shown = scene.sight.shows(walls.corners[:, ::2], levels) & scene.walls.unhidden
            found += [walls.records[n] for n in np.flatnonzero(shown) if _foot(walls.records[n]) in feet]
        outlines = {(area.collection, area.corners) for area in records if isinstance(area, PlanArea)}
        twins = [a for a in arrays.areas if (a.collection, a.corners) in outlines and scene.sight.shows_area(a, levels)]
        return found + [area for area in twins if scene.unhidden(area.collection, area.name)]
