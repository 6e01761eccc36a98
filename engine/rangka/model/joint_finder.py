"""Finding the joint at a point."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property

from rangka.memory import without_collections
from rangka.model.geometry import TOLERANCE, Joint, Point

# Space is cut into slices a little thicker than the tolerance, at a slant that no row of joints is likely to follow.
_ACROSS_X, _ACROSS_Y, _ACROSS_Z = (cosine / TOLERANCE for cosine in (0.4142135, 0.5772156, 0.6931471))


def _slice_of(point: Sequence[float]) -> int:
    return math.floor(_ACROSS_X * point[0] + _ACROSS_Y * point[1] + _ACROSS_Z * point[2])


class JointFinder:
    def __init__(self, joints: Iterable[Joint]) -> None:
        self.exact: dict[Sequence[float], str] = {}
        with without_collections():
            for joint in joints:
                self.exact.setdefault((joint.x, joint.y, joint.z), joint.name)

    @cached_property
    def _slices(self) -> dict[int, tuple[Sequence[float], ...]]:
        slices: dict[int, tuple[Sequence[float], ...]] = {}
        for point in self.exact:
            key = _slice_of(point)
            slices[key] = (*slices.get(key, ()), point)
        return slices

    def add(self, point: Point, name: str) -> None:
        slices, key = self._slices, _slice_of(point)
        slices[key] = (*slices[key], point) if key in slices else (point,)
        self.exact[point] = name

    def near(self, point: Point) -> str | None:
        """The name of the first joint within tolerance."""
        slices, key = self._slices, _slice_of(point)
        if not (key in slices or key - 1 in slices or key + 1 in slices):
            return None
        others = (other for step in (-1, 0, 1) for other in slices.get(key + step, ()))
        if len(found := [other for other in others if math.dist(other, point) <= TOLERANCE]) > 1:
            found.sort(key=list(self.exact).index)
        return self.exact[found[0]] if found else None
