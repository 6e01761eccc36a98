"""Finding the point the user means."""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from rangka.arrays import Array
from rangka.mechanics.proximity import nearest_on_lines
from rangka.model.geometry import TOLERANCE
from rangka_gui.view.camera import Camera
from rangka_gui.view.picking import lines_near
from rangka_gui.view.scene import Scene

_REACH = 11.0  # pixels
_RANKS = {"End": 0.0, "Grid point": 0.5, "Intersection": 1.0, "Middle": 2.0, "Perpendicular": 3.0}  # pixels of handicap


class Snap(NamedTuple):
    point: Array
    kind: str  # one of _RANKS, 'On line', or '' for a free point


def snap(scene: Scene, camera: Camera, pixel: Array, anchor: Array | None = None) -> Snap | None:
    """The snap near a pixel; failing one, a round point on the view's plane. `anchor` is the last point drawn."""
    sight, members = scene.sight, scene.ends
    if sight.kind == "plan":  # the floor's own members, and the columns as points
        members = members[sight.holds(members).all(axis=1) | scene.end_on].copy()
        members[..., 2] = sight.origin[2]
    members = np.concatenate([members, scene.walls.snap_lines, scene.traced])
    lines = np.concatenate([members, scene.guides])
    near, fraction, distance = lines_near(camera.project(lines), pixel, _REACH)
    order = np.argsort(distance.round(), kind="stable")[:14]
    near, fraction = near[order], fraction[order]
    candidates = list(_special_points(lines[near], near < len(members), anchor))
    joints = scene.arrays.points[scene.joints]
    candidates += [Snap(point, "End") for point in joints[np.hypot(*(camera.project(joints) - pixel).T) <= _REACH]]
    if candidates:
        points = np.array([candidate.point for candidate in candidates])
        gaps = np.hypot(*(camera.project(points) - pixel).T)
        cost = np.where(gaps <= _REACH, gaps + [_RANKS[candidate.kind] for candidate in candidates], np.inf)
        if np.isfinite(cost[best := np.lexsort((-points @ camera.axes[2], cost.round(1)))[0]]):
            return Snap(points[best].round(9) + 0.0, candidates[best].kind)
    step = _round_step(camera.scale, scene.document.units.length)
    if len(near):
        start, end = lines[near[0]]
        length = max(float(np.linalg.norm(end - start)), 1e-12)
        return Snap(
            (start + (end - start) * min(1.0, round(fraction[0] * length / step) * step / length)).round(9), "On line"
        )
    return _free_point(scene, camera, pixel, anchor, step)


def _round_step(scale: float, unit: str) -> float:
    steps = (
        np.array([0.25, 1, 3, 6, 12, 60]) * 0.0254
        if unit in ("in", "ft")
        else np.array([0.01, 0.05, 0.1, 0.25, 0.5, 1])
    )
    return float(steps[min(int(np.searchsorted(steps * scale, 4.0)), len(steps) - 1)])


def _special_points(lines: Array, is_member: Array, anchor: Array | None) -> Iterator[Snap]:
    for (start, end), member in zip(lines, is_member, strict=True):
        if member:
            yield from (Snap(start, "End"), Snap(end, "End"), Snap((start + end) / 2, "Middle"))
        if anchor is not None:
            fraction, distance = nearest_on_lines(anchor, start, end)
            if 0 < fraction < 1 and distance > TOLERANCE:
                yield Snap(start + fraction * (end - start), "Perpendicular")
    for first, second in combinations(range(len(lines)), 2):
        (a, b), (c, d) = lines[first], lines[second]
        normal = np.cross(b - a, d - c)
        if normal @ normal > 1e-10:
            meeting = a + (b - a) * (np.cross(c - a, d - c) @ normal) / (normal @ normal)
            if nearest_on_lines(meeting, lines[[first, second], 0], lines[[first, second], 1])[1].max() <= TOLERANCE:
                yield Snap(meeting, "Intersection" if is_member[first] or is_member[second] else "Grid point")


def _free_point(scene: Scene, camera: Camera, pixel: Array, anchor: Array | None, step: float) -> Snap | None:
    sight = scene.sight
    if not sight.flat:
        return None
    axes = camera.axes[:2]
    place = camera.on_plane(pixel, sight.origin, sight.normal)
    assert place is not None
    origin = sight.origin if anchor is None else anchor - ((anchor - sight.origin) @ sight.normal) * sight.normal
    local = axes @ (place - origin)
    if anchor is not None:
        local[abs(local) * camera.scale < _REACH / 2] = 0.0  # nearly square to the last point means square
    return Snap((origin + (local / step).round() * step @ axes).round(9) + 0.0, "")
