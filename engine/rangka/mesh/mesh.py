"""The arrays that the analysis works on."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from rangka.arrays import Array, matching_pairs, sum_rows
from rangka.mechanics.frame import Frames, P
from rangka.mechanics.links import Links
from rangka.mechanics.shell import Shells
from rangka.mechanics.span_loads import COINCIDENT, SpanLoads
from rangka.mesh.lumping import in_walls, level_shares, level_takers
from rangka.mesh.topology import Topology, node_levels
from rangka.model.geometry import TOLERANCE


@dataclass(frozen=True, eq=False)
class Mesh:
    topology: Topology
    frames: Frames
    shells: Shells
    links: Links  # the ties, the model's links, and then the panel zones
    joint_names: Array
    member_names: Array
    area_names: Array  # the floors, the walls and then the ramps
    member_offsets: Array  # (member, end)
    pattern_names: Array
    level_names: Array  # the base, then the stories
    levels: Array
    active: Array  # (6): the freedoms in the analysis
    supports: Array  # (node, 6)
    springs: Array  # (node, 6)
    mass: Array  # (node, 6)
    node_floor: Array  # (node): its diaphragm, rigid or not, or -1
    diaphragm_rigid: Array
    diaphragm_names: Array
    diaphragm_levels: Array
    nodal_loads: Array  # (pattern, node, 6)
    span_loads: SpanLoads
    shell_loads: Array  # (pattern, shell, 3): per unit area, in global axes
    pressure_slopes: Array  # (pattern, shell): the rise of the pressure along local 3, per metre of height
    frame_strains: Array  # (pattern, element): free thermal strain
    shell_strains: Array  # (pattern, shell)
    settlements: Array  # (pattern, node, 6)

    @property
    def points(self) -> Array:
        return self.topology.points

    @property
    def in_its_plane(self) -> bool:
        """False for a model that is analysed as a plane frame but spreads out of that plane."""
        return bool((np.ptp(self.points, axis=0)[~self.active[:3]] < TOLERANCE).all())

    @cached_property
    def compatibility(self) -> sparse.csr_array:
        return self.frames.compatibility(len(self.points))

    @cached_property
    def fixed_end_forces(self) -> Array:
        forces = self.frames.fixed_end_forces(self.span_loads, len(self.pattern_names))
        forces[..., P] -= self.frame_strains * self.frames.rigidity[:, P] * ~self.frames.releases[:, :, P].any(axis=1)
        return forces

    @cached_property
    def corner_loads(self) -> Array:
        """(pattern, shell, 4, 6): the nodal loads that stand for pressure and temperature."""
        loads = np.zeros((*self.shell_strains.shape, 4, 6))
        loads[..., :3] = self.shell_loads[:, :, None] * self.shells.areas[:, :, None]
        if self.pressure_slopes.any():  # only walls have them, and those are all rectangles
            heights = self.shells.corners[:, :, 2] - self.shells.corners[:, :, 2].mean(axis=1, keepdims=True)
            unit = (self.shells.areas * heights / 3)[:, :, None] * self.shells.axes[:, None, 2]
            loads[..., :3] += self.pressure_slopes[:, :, None, None] * unit
        return loads + self.shells.expansion_forces(self.shell_strains) if self.shell_strains.any() else loads

    @cached_property
    def node_diaphragm(self) -> Array:
        """Each node's rigid floor, or -1."""
        return np.where(np.append(self.diaphragm_rigid, False)[self.node_floor], self.node_floor, -1)

    @cached_property
    def node_level(self) -> Array:
        """The level nearest each node."""
        return node_levels(self.points, self.levels)[0]

    @cached_property
    def on_level(self) -> Array:
        return node_levels(self.points, self.levels)[1]

    @cached_property
    def level_nodes(self) -> list[Array]:
        """The drawn nodes on each level."""
        nodes = np.flatnonzero(self.on_level & self.topology.drawn)
        nodes = nodes[np.argsort(self.node_level[nodes], kind="stable")]
        return np.split(nodes, np.searchsorted(self.node_level[nodes], np.arange(1, len(self.levels))))

    @cached_property
    def connected(self) -> Array:
        """The nodes that an element reaches."""
        nodes = np.concatenate([self.frames.nodes, self.shells.nodes, self.links.nodes], axis=None)
        return np.bincount(nodes, minlength=len(self.points)) > 0

    @cached_property
    def drawn_links(self) -> Array:
        """Which of `links` are the model's own, in its order. A panel zone has no length."""
        return np.asarray((np.arange(len(self.links)) >= len(self.topology.tie_nodes)) & self.links.arms.any(axis=1))

    @cached_property
    def supported_nodes(self) -> Array:
        return np.flatnonzero((self.supports | (self.springs > 0)).any(axis=1))

    @cached_property
    def level_masses(self) -> tuple[Array, Array]:
        """The mass at each level, and its centre; a level with no mass has NaN."""
        levels, shares = self.level_shares
        return self._centres(levels, len(self.levels), shares * self.mass[:, 0])

    @cached_property
    def level_shares(self) -> tuple[Array, Array]:
        """(2, node) each: the levels where each node's mass is reported, and their shares of it."""
        spread = in_walls(self.shells, len(self.points))
        return level_shares(self.topology, self.levels, spread, self.supports)

    @cached_property
    def level_takers(self) -> Array:
        """(2, node): the nodes on those levels that the shares count with."""
        return level_takers(self.points, self.levels, self.level_shares[0], self.connected & self.topology.drawn)

    @cached_property
    def gathered_mass(self) -> Array:
        """(node): its lateral mass, with its share of the walls and all else between the levels."""
        shares = self.level_shares[1] * self.mass[:, 0]
        return np.bincount(self.level_takers.ravel(), shares.ravel(), len(self.points))

    @cached_property
    def diaphragm_centres(self) -> Array:
        """Each diaphragm's centre of mass, or the mean of its nodes if it has none."""
        count = len(self.diaphragm_names)
        by_mass = self._centres(self.node_floor[self.level_takers], count, self.level_shares[1] * self.mass[:, 0])[1]
        plain = self._centres(self.node_floor, count, np.ones(len(self.points)))[1]
        return np.where(np.isnan(by_mass), plain, by_mass)

    @cached_property
    def diaphragm_nodes(self) -> Array:
        """One node of each diaphragm, which tells how all of it moves if it is rigid."""
        numbers, first = np.unique(self.node_floor, return_index=True)
        return first[numbers >= 0]

    def _centres(self, group: Array, count: int, weights: Array) -> tuple[Array, Array]:
        inside = group >= 0
        moments = weights[..., None] * np.insert(self.points[:, :2], 0, 1.0, axis=1)
        totals = sum_rows(group[inside], moments[inside], count)
        return totals[:, 0], totals[:, 1:] / np.where(totals[:, :1] > 0, totals[:, :1], np.nan)

    def locate(self, members: Array, stations: Array, after: Array | bool) -> tuple[Array, Array]:
        """The element under each station, and the distance along it."""
        topology = self.topology
        length = topology.member_length[members]
        station, candidate = matching_pairs(members, topology.element_member)
        nudged = (stations + np.where(after, COINCIDENT, -COINCIDENT)) / length
        passed = np.bincount(station, topology.element_span[candidate, 0] <= nudged[station], len(members))
        elements = np.searchsorted(topology.element_member, members) + (passed.astype(int) - 1).clip(0)
        low, high = topology.element_span[elements].T
        return elements, ((stations / length - low) / (high - low)).clip(0, 1) * self.frames.length[elements]

    def pattern_weights(self, factors: Mapping[str, float]) -> Array:
        return np.array([factors.get(name, 0.0) for name in self.pattern_names.tolist()])

    def level_forces(self, accelerations: Array) -> Array:
        """(..., axis, level): the inertia of each level under (..., node, 2) accelerations."""
        levels, shares = self.level_shares
        nodes = np.tile(np.arange(len(self.points)), 2)
        gather = sparse.csr_array(
            ((shares * self.mass[:, 0]).ravel(), (levels.ravel(), nodes)), (len(self.levels), len(self.points))
        )
        by_axis = np.swapaxes(accelerations, -1, -2)
        return np.asarray((gather @ by_axis.reshape(-1, len(self.points)).T).T.reshape(*by_axis.shape[:-1], -1))

    def mass_above(self, level: int) -> Array:
        """(node): its lateral mass, or none if it is not above a level."""
        return np.asarray(self.mass[:, 0] * (self.points[:, 2] > self.levels[level] + TOLERANCE))

    def story_of(self, heights: Array) -> Array:
        """The name of the story that reaches up to each height."""
        names: Array = self.level_names[
            np.searchsorted(self.levels, heights - TOLERANCE).clip(max=len(self.levels) - 1)
        ]
        return names
