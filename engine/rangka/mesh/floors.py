"""Each floor's share of a unit pressure on each beam."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from rangka.arrays import Array
from rangka.errors import InputError
from rangka.mechanics.span_loads import SpanLoads
from rangka.mesh.topology import Topology
from rangka.model.areas import Floor, Opening
from rangka.model.geometry import TOLERANCE, PlanPoint
from rangka.model.structure import Structure
from rangka.sections.section import ShellSection

_Holes = tuple[tuple[PlanPoint, ...], ...]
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

    def lengths(self, points: Array) -> Array:
        return np.asarray(np.linalg.norm(points[self.nodes[:, 1]] - points[self.nodes[:, 0]], axis=1))

    def at_nodes(self, points: Array, chosen: Array | bool = True) -> tuple[Array, Array]:
        """The nodes, and the area that the `chosen` loads bring to each by the lever rule."""
        loads = SpanLoads(self.edges, self.edges, self.edges, *self.rows.T)
        nodes, position = np.unique(self.nodes.T.ravel(), return_inverse=True)
        return nodes, np.bincount(position, (loads.end_shares(self.lengths(points)) * chosen).ravel())

    def centred(self, points: Array) -> tuple[Array, Array]:
        """As `at_nodes`, tilted so that an overhang still puts the centre of mass where it belongs."""
        nodes, areas = self.at_nodes(points)
        centre = areas @ points[nodes, :2] / self.area
        arms = points[nodes, :2] - centre
        tilt = np.linalg.lstsq(arms.T @ (areas[:, None] * arms), self.area * (self.centroid - centre), rcond=1e-9)[0]
        tilted = (areas * (1 + arms @ tilt)).clip(0)
        return nodes, tilted * self.area / tilted.sum()


def _bearing_lines(model: Structure, topology: Topology) -> tuple[Array, Array]:
    """The level lines that can carry a floor: (line, 2) nodes, and each one's beam element or -1 along a wall."""
    beams = np.flatnonzero((topology.member_kinds == "beam")[topology.element_member])
    upright = [False] * len(model.floors) + [True] * len(model.walls) + [ramp.vertical for ramp in model.ramps.values()]
    walls = topology.shell_nodes[np.array(upright, bool)[topology.shell_area]]
    sides = np.stack([walls, np.roll(walls, -1, axis=1)], axis=2).reshape(-1, 2)
    nodes, elements = np.concatenate([topology.element_nodes[beams], sides]), np.append(beams, np.full(len(sides), -1))
    level = (abs(np.diff(topology.points[nodes, 2])[:, 0]) <= TOLERANCE) & (nodes[:, 0] != nodes[:, 1])
    nodes, elements = nodes[level], elements[level]
    first = np.unique(nodes.min(axis=1) * len(topology.points) + nodes.max(axis=1), return_index=True)[1]
    kept = np.union1d(first, np.flatnonzero(elements >= 0))  # a beam along a wall takes the load for both
    return nodes[kept], elements[kept]


class Bearings:
    """The beams and wall edges that can carry floors."""

    def __init__(self, model: Structure, topology: Topology) -> None:
        self._model, self._points = model, topology.points
        self._nodes, self._elements = _bearing_lines(model, topology)
        self._levels: dict[float, tuple[Array, bytes, _Holes]] = {}

    def _at(self, elevation: float) -> tuple[Array, bytes, _Holes]:
        """The lines at an elevation, their plan, and the openings there."""
        if elevation not in self._levels:
            lines = np.flatnonzero(abs(self._points[self._nodes[:, 0], 2] - elevation) <= TOLERANCE)
            # In a fixed order, so that typical floors are worked out once and results do not depend on drawing order.
            plan = self._points[self._nodes[lines], :2].reshape(-1, 4)
            order, openings = np.lexsort(plan.T), self._model.all(Opening).values()
            holes = tuple(hole.corners for hole in openings if abs(hole.elevation - elevation) <= TOLERANCE)
            self._levels[elevation] = lines[order], plan[order].tobytes(), holes
        return self._levels[elevation]

    def shares(self, floor: Floor) -> FloorShares:
        lines, plan, holes = self._at(floor.elevation)
        deck = floor.section is not None and self._model.get(ShellSection, floor.section).behaviour == "deck"
        angle = float(np.radians(floor.angle)) if floor.span == "one-way" or deck else None
        try:
            shares = _distributed(floor.corners, holes, plan, angle)
        except InputError as error:
            raise InputError(f"{floor.title} in {self._model.story_at(floor.elevation)} {error}") from None
        return replace(shares, edges=self._elements[lines[shares.edges]], nodes=self._nodes[lines[shares.edges]])


@lru_cache(maxsize=2048)
def _distributed(corners: tuple[PlanPoint, ...], holes: _Holes, beams: bytes, angle: float | None) -> FloorShares:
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
