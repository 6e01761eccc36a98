"""The loads of every pattern, and the masses, on nodes and elements."""

from collections.abc import Iterable, Sequence

import numpy as np

from rangka.arrays import Array, matching_pairs, sum_rows
from rangka.errors import list_names
from rangka.mechanics.frame import Frames
from rangka.mechanics.shell import Shells
from rangka.mechanics.span_loads import SpanLoads
from rangka.mesh.areas import all_areas
from rangka.mesh.floors import FloorShares, bearing_lines, floor_shares
from rangka.mesh.topology import Topology
from rangka.model.cases import MassSource
from rangka.model.loads import DIRECTIONS, AreaLoad, JointLoad, LineLoad, Pattern, PointLoad, WallLoad
from rangka.model.structure import Structure, column_of
from rangka.records import Record
from rangka.sections.materials import Material
from rangka.sections.section import ShellSection
from rangka.units import GRAVITY

_DOWN = np.array([0.0, 0.0, -1.0])
_GLOBAL = np.vstack([_DOWN, np.eye(3), np.zeros((3, 3))])  # by DIRECTIONS
_OFF_CENTRE = 0.005  # of a floor's size


def numbers_of(names: Iterable[str], records: Iterable[Record], field: str) -> Array:
    """The position among `names` of the one that each record points at."""
    number = {name: index for index, name in enumerate(names)}
    return np.array([number[getattr(record, field)] for record in records], int)


def _lumped(nodes: Array, length: Array, node_count: int, total: Array, first_moment: Array) -> Array:
    """Share loads between the (load, 2) nodes of their lines by the lever rule."""
    to_end_j = first_moment / length
    return sum_rows(nodes.T.ravel(), np.concatenate([total - to_end_j, to_end_j]), node_count)


class Loading:
    """Gives `span_loads`, `nodal_loads`, `shell_loads` and `mass`, as a Mesh holds them, and adds to `warnings`."""

    def __init__(
        self,
        model: Structure,
        topology: Topology,
        frames: Frames,
        shells: Shells,
        weights: Array,
        offsets: Array,
        warnings: list[str],
    ) -> None:
        self._model, self._topology, self._frames, self._warnings = model, topology, frames, warnings
        self._patterns, self._source = list(model.all(Pattern)), model.only(MassSource)
        # One more pattern holds the structure's own weight as it counts for mass.
        self._self_weight = np.append(column_of(model.all(Pattern).values(), "self_weight"), 1.0)
        counted = dict(self._source.patterns)
        self._mass_factors = np.array([*(counted.get(name, 0.0) for name in self._patterns), self._source.own_mass])
        self._parts: list[tuple[Array, ...]] = []

        self._add_self_weight(weights, offsets)
        self._add_member_loads()
        self.nodal_loads = self._joint_loads()
        # Floors give their own share of the mass, so the members' is taken before floors load them.
        weight = self._member_weight() - self._mass_factors[:-1] @ self.nodal_loads[:, :, 2]
        pressures = self._gravity_pressures()
        self.mass = self._masses(weight + self._add_floors(pressures) + self._add_shells(shells, pressures))
        loads = self._collected()
        self.span_loads = loads.take(np.flatnonzero(loads.pattern < len(self._patterns)))

    def _collected(self) -> SpanLoads:
        return SpanLoads(*(np.concatenate(column) for column in zip(*self._parts, strict=True)))

    def _on_elements(
        self, pattern: Array, element: Array, direction: Array, rows: Array, moments: bool = False
    ) -> None:
        """Add rows of (start, end, first, last) that act along global unit vectors."""
        local = np.einsum("lak,lk->la", self._frames.axes[element], np.broadcast_to(direction, (len(element), 3)))
        load, axis = np.nonzero((abs(local) > 1e-14) & rows[:, 2:].any(axis=1, keepdims=True))
        start, end, first, last = rows[load].T
        share = local[load, axis]
        self._parts.append((pattern[load], element[load], axis + 3 * moments, start, end, first * share, last * share))

    def _on_members(self, pattern: Array, member: Array, direction: Array, rows: Array, moments: bool = False) -> None:
        """As `_on_elements`, with positions as fractions of whole members."""
        load, element = matching_pairs(member, self._topology.element_member)
        low, high = self._topology.element_span[element].T
        start, end = rows[load, :2].clip(0.0, 1.0).T
        first, last = rows[load, 2:].T
        near, far, point = np.maximum(start, low), np.minimum(end, high), start == end
        keep = np.where(point, ((start > low) | (low == 0)) & (start <= high), far > near)
        slope, scale = (last - first) / np.where(point, 1.0, end - start), self._frames.length[element] / (high - low)
        parts = [
            (near - low) * scale,
            (far - low) * scale,
            first + slope * (near - start),
            first + slope * (far - start),
        ]
        keep &= point | (parts[1] > parts[0])  # round-off must not turn a line load into a point load
        directions = np.broadcast_to(direction, (len(member), 3))[load[keep]]
        self._on_elements(pattern[load[keep]], element[keep], directions, np.column_stack(parts)[keep], moments)

    def _add_self_weight(self, weights: Array, offsets: Array) -> None:
        """Beams weigh over their clear length, so that the joint is not counted twice."""
        inset = offsets / self._topology.member_length[:, None] * (self._topology.member_kinds == "beam")[:, None]
        for pattern in np.flatnonzero(self._self_weight):
            weight = self._self_weight[pattern] * weights[:, int(pattern < len(self._patterns))]
            members = np.flatnonzero(weight)
            rows = np.column_stack([inset[:, 0], 1 - inset[:, 1], weight, weight])[members]
            self._on_members(np.full(len(members), pattern), members, _DOWN, rows)

    def _add_member_loads(self) -> None:
        lines, points = (list(self._model.all(kind).values()) for kind in (LineLoad, PointLoad))
        rows = column_of(lines, "start", "end", "intensity", "last_intensity")
        self._on_members(*self._placed(lines), rows)
        for field in ("force", "moment"):
            rows = column_of(points, "position", "position", field, field)
            self._on_members(*self._placed(points), rows, moments=field == "moment")

    def _placed(self, loads: Sequence[Record]) -> tuple[Array, Array, Array]:
        member = numbers_of(self._model.frames if loads else (), loads, "member")
        choice = numbers_of(DIRECTIONS, loads, "direction")
        direction, local = _GLOBAL[choice], choice >= 4
        direction[local] = self._topology.member_axes[member[local], choice[local] - 4]
        return numbers_of(self._patterns, loads, "pattern"), member, direction

    def _joint_loads(self) -> Array:
        loads = list(self._model.all(JointLoad).values())
        nodal = np.zeros((len(self._patterns), len(self._topology.points), 6))
        where = (
            numbers_of(self._patterns, loads, "pattern"),
            self._topology.joint_nodes[numbers_of(self._model.joints, loads, "joint")],
        )
        np.add.at(nodal, where, column_of(loads, "fx", "fy", "fz", "mx", "my", "mz"))
        return nodal

    def _member_weight(self) -> Array:
        loads = self._collected()
        loads = loads.take(np.flatnonzero((loads.component < 3) & (self._mass_factors[loads.pattern] > 0)))
        down = -self._frames.axes[loads.element, loads.component, 2] * self._mass_factors[loads.pattern]
        total, first_moment = loads.resultants()
        return _lumped(
            self._frames.nodes[loads.element],
            self._frames.length[loads.element],
            len(self._topology.points),
            down * total,
            down * first_moment,
        )

    def _gravity_pressures(self) -> Array:
        """(floor or wall, pattern): weight and load per unit area."""
        model, areas = self._model, all_areas(self._model)
        loads = list(model.all(AreaLoad).values())
        pressures = np.zeros((len(areas), len(self._self_weight)))
        where = numbers_of(model.floors, loads, "floor"), numbers_of(self._patterns, loads, "pattern")
        np.add.at(pressures, where, column_of(loads, "pressure"))
        for area, pressure in zip(areas, pressures, strict=True):
            if area.section:
                section = model.get(ShellSection, area.section)
                weight, mass = column_of([area, section], "weight_modifier", "mass_modifier").prod(axis=0)
                own = section.weight(model.get(Material, section.material).unit_weight)
                pressure += own * self._self_weight * np.append(np.full(len(self._patterns), weight), mass)
        return pressures

    def _add_shells(self, shells: Shells, pressures: Array) -> Array:
        """Load the elements of walls and of floors that bend, and return the weight that counts as mass."""
        model, area = self._model, self._topology.shell_area
        carried = pressures[area] * (shells.bends | (area >= len(model.floors)))[:, None]
        self.shell_loads = carried[:, :-1].T[:, :, None] * _DOWN
        loads = list(model.all(WallLoad).values())
        for load, number in zip(loads, len(model.floors) + numbers_of(model.walls, loads, "wall"), strict=True):
            wall, own = model.walls[load.wall], slice(*np.searchsorted(area, [number, number + 1]))
            height = np.average(shells.corners[own, :, 2], axis=1, weights=shells.areas[own])
            top = load.pressure if load.top_pressure is None else load.top_pressure
            pressure = np.interp(height, wall.heights, [load.pressure, top])
            self.shell_loads[self._patterns.index(load.pattern), own] += pressure[:, None] * shells.axes[own, 2]
        weight = (carried @ self._mass_factors)[:, None] * shells.areas
        return sum_rows(shells.nodes.ravel(), weight.ravel(), len(self._topology.points))

    def _add_floors(self, pressures: Array) -> Array:
        """Hand membrane floors to their beams and walls, and return the weight that counts as mass at each node."""
        model, topology, weight = self._model, self._topology, np.zeros(len(self._topology.points))
        overhanging, displaced = [], []
        lines = bearing_lines(model, topology) if model.floors else (weight, weight)
        for floor, pressure in zip(model.floors.values(), pressures, strict=False):
            if not pressure.any() or (floor.section and model.get(ShellSection, floor.section).bends):
                continue
            if not (shares := floor_shares(model, topology, lines, floor)).area:
                continue
            on_beams, on_walls = shares.edges >= 0, self._nodal_shares(shares, shares.edges < 0)
            length = np.linalg.norm(np.diff(topology.points[shares.nodes[on_beams]], axis=1)[:, 0], axis=1)
            stretch = (self._frames.length[shares.edges[on_beams]] / length)[:, None]  # by joint offsets
            for pattern in np.flatnonzero(pressure[:-1]):
                rows = (
                    shares.rows[on_beams]
                    * stretch ** np.array([1, 1, -1, -1])
                    * [1.0, 1.0, pressure[pattern], pressure[pattern]]
                )
                self._on_elements(np.full(len(rows), pattern), shares.edges[on_beams], _DOWN, rows)
                self.nodal_loads[pattern, :, 2] -= pressure[pattern] * on_walls
            areas, shift = self._nodal_areas(shares)
            weight += (pressure @ self._mass_factors) * areas
            if shares.overhangs:
                overhanging.append(floor.name)
            elif shift > _OFF_CENTRE * np.sqrt(shares.area):
                displaced.append(floor.name)
        if overhanging:
            self._warnings.append(
                f"Floor {list_names(overhanging)} overhangs its beams. The load goes to the nearest beams without "
                "its cantilever moment; draw cantilever and edge beams if that moment matters."
            )
        if displaced:
            self._warnings.append(
                f"Floor {list_names(displaced)} has edges with no beam under them. The load goes to the nearest beams, "
                "which moves its resultant; draw beams along those edges if that matters."
            )
        return weight

    def _nodal_shares(self, shares: FloorShares, chosen: Array) -> Array:
        nodes, points = shares.nodes[chosen], self._topology.points
        unused = shares.edges[chosen]
        resultants = SpanLoads(unused, unused, unused, *shares.rows[chosen].T).resultants()
        return _lumped(
            nodes, np.linalg.norm(points[nodes[:, 1]] - points[nodes[:, 0]], axis=1), len(points), *resultants
        )

    def _nodal_areas(self, shares: FloorShares) -> tuple[Array, float]:
        """The floor area that each node carries as mass, and how far the beams' loads are off the floor's centroid."""
        areas = self._nodal_shares(shares, np.ones(len(shares.edges), bool))
        nodes = np.flatnonzero(areas)
        plan = self._topology.points[nodes, :2]
        centre = areas[nodes] @ plan / shares.area
        # Tilt the shares so that an overhang still puts the centre of mass where it belongs.
        arms, error = plan - centre, shares.centroid - centre
        tilt = np.linalg.lstsq(arms.T @ (areas[nodes, None] * arms), shares.area * error, rcond=1e-9)[0]
        tilted = (areas[nodes] * (1 + arms @ tilt)).clip(0)
        areas[nodes] = tilted * shares.area / tilted.sum()
        return areas, float(np.hypot(*error))

    def _masses(self, weight: Array) -> Array:
        if (lifted := weight < -1e-9 * abs(weight).max(initial=0.0)).any():
            self._warnings.append(
                f"The mass source's loads act upwards at joint {list_names(self._topology.node_names[lifted])}, which "
                "gives no mass there. Check the sign of those loads."
            )
        added = sum_rows(
            self._topology.joint_nodes, column_of(self._model.joints.values(), "mass", "rotary_inertia"), len(weight)
        )
        mass = np.zeros((len(weight), 6))
        mass[:, : 3 if self._source.vertical else 2] = (weight.clip(0) / GRAVITY + added[:, 0])[:, None]
        mass[:, 5] = added[:, 1]
        return mass
