"""The loads of every pattern, and the masses, on nodes and elements."""

import numpy as np

from rangka.arrays import Array, matching_pairs, sum_rows
from rangka.errors import list_names
from rangka.mechanics.frame import Frames
from rangka.mechanics.shell import Shells
from rangka.mechanics.span_loads import SpanLoads
from rangka.mesh.area_loads import gravity_pressures, membrane_floors, wall_pressures
from rangka.mesh.lumping import at_member_joints
from rangka.mesh.topology import Topology
from rangka.model.cases import MassSource
from rangka.model.field_arrays import column_of, having, numbers_of, whole_column
from rangka.model.geometry import Joint
from rangka.model.loads import DIRECTIONS, JointLoad, LineLoad, Pattern, PointLoad
from rangka.model.structure import Structure
from rangka.units import GRAVITY

_DOWN = np.array([0.0, 0.0, -1.0])
_GLOBAL = np.vstack([_DOWN, np.eye(3), np.zeros((3, 3))])  # by DIRECTIONS


class Loading:
    """Gives the loads and the mass under the names that a Mesh has for them, and adds to `warnings`."""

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
        on_elements, weight = self._member_weight(), -(self._mass_factors[:-1] @ self.nodal_loads[:, :, 2])
        pressures = gravity_pressures(model, self._self_weight)
        # A floor that does not bend hands its load on, and its elements take none.
        carried = pressures[topology.shell_area] * (shells.bends | (topology.shell_area >= len(model.floors)))[:, None]
        sideways, self.pressure_slopes = wall_pressures(model, topology, shells)
        self.shell_loads = carried[:, :-1].T[:, :, None] * _DOWN + sideways[:, :, None] * shells.axes[:, 2]
        of_shells = (carried @ self._mass_factors)[:, None] * shells.areas
        in_shells = sum_rows(shells.nodes.ravel(), of_shells.ravel(), len(weight))
        weight += self._add_floors(pressures)
        placed = weight + sum_rows(frames.nodes.ravel(), on_elements.ravel(), len(weight))
        lateral = at_member_joints(topology, weight, on_elements) if self._source.lumped else placed  # as ETABS does
        self.mass = self._masses(lateral + in_shells, placed + in_shells)
        loads = self._collected()
        self.span_loads = loads.take(np.flatnonzero(loads.pattern < len(self._patterns)))

    def _collected(self) -> SpanLoads:
        return SpanLoads(*(np.concatenate(column) for column in zip(*self._parts, strict=True)))

    def _on_elements(
        self, pattern: Array, element: Array, direction: Array, rows: Array, moments: bool = False
    ) -> None:
        """Add rows of (start, end, first, last) that act along global unit vectors."""
        local = np.einsum(
            "lak,lk->la", self._frames.axes.take(element, axis=0), np.broadcast_to(direction, (len(element), 3))
        )
        load, axis = np.nonzero((abs(local) > 1e-14) & ((rows[:, 2] != 0) | (rows[:, 3] != 0))[:, None])
        start, end, first, last = rows.take(load, axis=0).T
        share = local[load, axis]
        self._parts.append((pattern[load], element[load], axis + 3 * moments, start, end, first * share, last * share))

    def _on_members(self, pattern: Array, member: Array, direction: Array, rows: Array, moments: bool = False) -> None:
        """As `_on_elements`, with positions as fractions of whole members."""
        load, element = matching_pairs(member, self._topology.element_member)
        low, high = self._topology.element_span.T.take(element, axis=1)
        start, end, first, last = rows.T.take(load, axis=1)
        start, end = start.clip(0.0, 1.0), end.clip(0.0, 1.0)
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
        directions = np.broadcast_to(direction, (len(member), 3)).take(load[keep], axis=0)
        self._on_elements(pattern[load[keep]], element[keep], directions, np.compress(keep, parts, axis=1).T, moments)

    def _add_self_weight(self, weights: Array, offsets: Array) -> None:
        """Beams weigh over their clear length, so that the joint is not counted twice."""
        inset = offsets / self._topology.member_length[:, None] * (self._topology.member_kinds == "beam")[:, None]
        for pattern in np.flatnonzero(self._self_weight):
            weight = self._self_weight[pattern] * weights[:, int(pattern < len(self._patterns))]
            members = np.flatnonzero(weight)
            rows = np.column_stack([inset[:, 0], 1 - inset[:, 1], weight, weight])[members]
            self._on_members(np.full(len(members), pattern), members, _DOWN, rows)

    def _add_member_loads(self) -> None:
        rows = whole_column(self._model, LineLoad, "start", "end", "intensity", "end_intensity")
        rows[:, 3] = np.where(np.isnan(rows[:, 3]), rows[:, 2], rows[:, 3])
        self._on_members(*self._placed(LineLoad), rows)
        for field in ("force", "moment") if self._model.all(PointLoad) else ():
            rows = whole_column(self._model, PointLoad, "position", "position", field, field)
            self._on_members(*self._placed(PointLoad), rows, moments=field == "moment")

    def _placed(self, kind: type[LineLoad | PointLoad]) -> tuple[Array, Array, Array]:
        loads, turned = self._model.all(kind).values(), having(self._model, kind, ["direction"])
        member, choice = (
            numbers_of(self._model.frames, loads, "member"),
            np.full(len(loads), DIRECTIONS.index(kind.direction)),
        )
        choice[list(turned)] = numbers_of(DIRECTIONS, turned.values(), "direction")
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
        """(element, end)."""
        loads = self._collected()
        loads = loads.take(np.flatnonzero((loads.component < 3) & (self._mass_factors[loads.pattern] > 0)))
        down = -self._frames.axes[loads.element, loads.component, 2] * self._mass_factors[loads.pattern]
        halves = down * loads.end_shares(self._frames.length[loads.element])
        return sum_rows(loads.element, halves.T, len(self._frames))

    def _add_floors(self, pressures: Array) -> Array:
        """Hand membrane floors to their beams and walls, and return the weight that counts as mass at each node."""
        points, weight = self._topology.points, np.zeros(len(self._topology.points))
        for number, shares in membrane_floors(self._model, self._topology, pressures, self._warnings):
            pressure, on_beams = pressures[number], shares.edges >= 0
            stretch = self._frames.length[shares.edges[on_beams]] / shares.lengths(points)[on_beams]  # by joint offsets
            rows = shares.rows[on_beams] * stretch[:, None] ** np.array([1, 1, -1, -1])
            wall_nodes, wall_areas = shares.at_nodes(points, ~on_beams)
            for pattern in np.flatnonzero(pressure[:-1]):
                scaled = rows * [1.0, 1.0, pressure[pattern], pressure[pattern]]
                self._on_elements(np.full(len(rows), pattern), shares.edges[on_beams], _DOWN, scaled)
                self.nodal_loads[pattern, wall_nodes, 2] -= pressure[pattern] * wall_areas
            nodes, areas = shares.centred(points)
            weight[nodes] += (pressure @ self._mass_factors) * areas
        return weight

    def _masses(self, weight: Array, vertical: Array) -> Array:
        if (lifted := weight < -1e-9 * abs(weight).max(initial=0.0)).any():
            self._warnings.append(
                f"The mass source's loads act upwards at joint {list_names(self._topology.node_names[lifted])}, which "
                "gives no mass there. Check the sign of those loads."
            )
        added = sum_rows(
            self._topology.joint_nodes, whole_column(self._model, Joint, "mass", "rotary_inertia"), len(weight)
        )
        mass = np.zeros((len(weight), 6))
        mass[:, :2] = (weight.clip(0) / GRAVITY + added[:, 0])[:, None]
        mass[:, 2] = self._source.vertical * (vertical.clip(0) / GRAVITY + added[:, 0])
        mass[:, 5] = added[:, 1]
        return mass
