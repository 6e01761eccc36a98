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
from rangka.sections.section import ShellSection

_UNPLACED = np.zeros((0, 2), int)
_SLAB_EDGE = 0.3  # m; a slab that ends this near a beam's centre line is not a cantilever


@dataclass(frozen=True, eq=False)
class FloorShares:
    edges: Array  # (load): its beam element, or -1 on a wall
    rows: Array  # (load, 4): start, end, and the load at each
    area: float
    centroid: Array
    overhangs: bool
    nodes: Array  # (load, 2): the ends of the beam element or wall edge


def bearing_lines(model: Structure, topology: Topology) -> tuple[Array, Array]:
    """The level lines that can carry a floor: (line, 2) nodes, and each one's beam element or -1 along a wall."""
    beams = np.flatnonzero((topology.member_kinds == "beam")[topology.element_member])
    walls = topology.shell_nodes[topology.shell_area >= len(model.floors)]
    sides = np.stack([walls, np.roll(walls, -1, axis=1)], axis=2).reshape(-1, 2)
    nodes, elements = np.concatenate([topology.element_nodes[beams], sides]), np.append(beams, np.full(len(sides), -1))
    level = (abs(np.diff(topology.points[nodes, 2])[:, 0]) <= TOLERANCE) & (nodes[:, 0] != nodes[:, 1])
    nodes, elements = nodes[level], elements[level]
    first = np.unique(nodes.min(axis=1) * len(topology.points) + nodes.max(axis=1), return_index=True)[1]
    kept = np.union1d(first, np.flatnonzero(elements >= 0))  # a beam along a wall takes the load for both
    return nodes[kept], elements[kept]


def floor_shares(model: Structure, topology: Topology, lines: tuple[Array, Array], floor: Floor) -> FloorShares:
    nodes, elements = (part[abs(topology.points[lines[0][:, 0], 2] - floor.elevation) <= TOLERANCE] for part in lines)
    deck = floor.section is not None and model.get(ShellSection, floor.section).behaviour == "deck"
    holes = tuple(o.corners for o in model.all(Opening).values() if abs(o.elevation - floor.elevation) <= TOLERANCE)
    angle = float(np.radians(floor.angle)) if floor.span == "one-way" or deck else None
    # In a fixed order, so that typical floors are worked out once and results do not depend on drawing order.
    plan = topology.points[nodes, :2].reshape(-1, 4)
    order = np.lexsort(plan.T)
    try:
        shares = _distributed(floor.corners, holes, plan[order].tobytes(), angle)
    except InputError as error:
        raise InputError(f"{floor.title} in {model.story_at(floor.elevation)} {error}") from None
    return replace(shares, edges=elements[order][shares.edges], nodes=nodes[order][shares.edges])


@lru_cache(maxsize=256)
def _distributed(
    corners: tuple[PlanPoint, ...], holes: tuple[tuple[PlanPoint, ...], ...], beams: bytes, angle: float | None
) -> FloorShares:
    import shapely

    from rangka.mesh.tributary import UnsupportedError, distribute

    area = shapely.Polygon(corners).difference(shapely.union_all([shapely.Polygon(hole) for hole in holes]))
    if area.is_empty:
        return FloorShares(np.zeros(0, int), np.zeros((0, 4)), 0.0, np.zeros(2), False, _UNPLACED)
    ends = np.frombuffer(beams).reshape(-1, 2, 2)
    try:
        rows = distribute(area, ends, angle)
    except UnsupportedError as error:
        x, y = error.args[0]
        raise InputError(
            f"rests on no beam or wall near ({x:.4g}, {y:.4g}) m. Draw one, or give it a shell section."
        ) from None
    loaded = rows[:, 0].astype(int)
    spanned = shapely.MultiPoint(ends[loaded].reshape(-1, 2)).convex_hull.buffer(
        _SLAB_EDGE + TOLERANCE, join_style="mitre"
    )
    return FloorShares(
        loaded, rows[:, 1:], area.area, np.array(area.centroid.coords[0]), not spanned.covers(area), _UNPLACED
    )
