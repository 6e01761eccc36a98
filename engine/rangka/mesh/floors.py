"""Each floor's share of a unit pressure on each beam."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from rangka.arrays import Array
from rangka.errors import InputError
from rangka.mesh.topology import Topology
from rangka.model.geometry import TOLERANCE, Floor, Opening, PlanPoint
from rangka.model.structure import Structure


@dataclass(frozen=True, eq=False)
class FloorShares:
    elements: Array
    rows: Array  # (load, 4): start, end, and the load at each
    area: float
    centroid: Array


def floor_shares(model: Structure, topology: Topology, floor: Floor) -> FloorShares:
    ends = topology.points[topology.element_nodes]
    level = (abs(ends[:, :, 2] - floor.elevation) <= TOLERANCE).all(axis=1)
    beams = np.flatnonzero(level & (topology.member_kinds == "beam")[topology.element_member])
    holes = tuple(o.corners for o in model.all(Opening).values() if abs(o.elevation - floor.elevation) <= TOLERANCE)
    angle = float(np.radians(floor.angle)) if floor.span == "one-way" else None
    # In a fixed order, so that typical floors are worked out once and results do not depend on drawing order.
    plan = ends[beams, :, :2].reshape(-1, 4)
    order = np.lexsort(plan.T)
    try:
        rows, area, centroid = _distributed(floor.corners, holes, plan[order].tobytes(), angle)
    except InputError as error:
        raise InputError(f"{floor.title} in {model.story_at(floor.elevation)} {error}") from None
    return FloorShares(beams[order][rows[:, 0].astype(int)], rows[:, 1:], area, centroid)


@lru_cache(maxsize=256)
def _distributed(
    corners: tuple[PlanPoint, ...], holes: tuple[tuple[PlanPoint, ...], ...], beams: bytes, angle: float | None
) -> tuple[Array, float, Array]:
    import shapely

    from rangka.mesh.tributary import UnsupportedError, distribute

    area = shapely.Polygon(corners).difference(shapely.union_all([shapely.Polygon(hole) for hole in holes]))
    if area.is_empty:
        return np.zeros((0, 5)), 0.0, np.zeros(2)
    try:
        rows = distribute(area, np.frombuffer(beams).reshape(-1, 2, 2), angle)
    except UnsupportedError as error:
        x, y = error.args[0]
        raise InputError(f"rests on no beam near ({x:.4g}, {y:.4g}) m. Draw beams under it, or delete it.") from None
    return rows, area.area, np.array(area.centroid.coords[0])
