"""Each floor's share of a unit pressure on each beam."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from rangka.arrays import Array
from rangka.errors import InputError
from rangka.mesh.topology import Topology
from rangka.model.areas import Floor, Opening
from rangka.model.geometry import TOLERANCE, PlanPoint
from rangka.model.structure import Structure

_SLAB_EDGE = 0.3  # m; a slab that ends this near a beam's centre line is not a cantilever


@dataclass(frozen=True, eq=False)
class FloorShares:
    elements: Array
    rows: Array  # (load, 4): start, end, and the load at each
    area: float
    centroid: Array
    overhangs: bool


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
        shares = _distributed(floor.corners, holes, plan[order].tobytes(), angle)
    except InputError as error:
        raise InputError(f"{floor.title} in {model.story_at(floor.elevation)} {error}") from None
    return replace(shares, elements=beams[order][shares.elements])


@lru_cache(maxsize=256)
def _distributed(
    corners: tuple[PlanPoint, ...], holes: tuple[tuple[PlanPoint, ...], ...], beams: bytes, angle: float | None
) -> FloorShares:
    import shapely

    from rangka.mesh.tributary import UnsupportedError, distribute

    area = shapely.Polygon(corners).difference(shapely.union_all([shapely.Polygon(hole) for hole in holes]))
    if area.is_empty:
        return FloorShares(np.zeros(0, int), np.zeros((0, 4)), 0.0, np.zeros(2), False)
    ends = np.frombuffer(beams).reshape(-1, 2, 2)
    try:
        rows = distribute(area, ends, angle)
    except UnsupportedError as error:
        x, y = error.args[0]
        raise InputError(f"rests on no beam near ({x:.4g}, {y:.4g}) m. Draw beams under it, or delete it.") from None
    loaded = rows[:, 0].astype(int)
    spanned = shapely.MultiPoint(ends[loaded].reshape(-1, 2)).convex_hull.buffer(
        _SLAB_EDGE + TOLERANCE, join_style="mitre"
    )
    return FloorShares(loaded, rows[:, 1:], area.area, np.array(area.centroid.coords[0]), not spanned.covers(area))
