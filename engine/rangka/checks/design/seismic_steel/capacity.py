"""Capacity design: the forces on the members that must stay elastic while links or braces yield."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rangka.arrays import Array
from rangka.checks.design.combinations import gravity_parts
from rangka.checks.design.scope import Demand
from rangka.checks.design.seismic_steel.framing import Bay, Framing
from rangka.checks.design.seismic_steel.links import Links
from rangka.checks.design.seismic_steel.statics import (
    axial_by_statics,
    by_member,
    end_forces,
    floor_shares,
    real_forces,
)
from rangka.codes.sni7860.basis import Edition, Steel
from rangka.codes.sni7860.braces import brace_strengths
from rangka.mechanics.frame import M2, M3, V2, P
from rangka.results.diagrams import Stations

RELIEF = 0.88  # F3.3: the floor helps the beam, and the links of many stories do not all harden at once


@dataclass(eq=False)
class Loading:
    """Members, and the forces that a seismic rule asks them to carry."""

    title: str
    clause: str
    members: Array
    stations: Stations
    demands: list[Demand]
    quake: Array | None = None  # (station, 6): the size of what yielded links add to gravity
    scales: Array | None = None  # (station): of that over the static case, where one link sets it

    @cached_property
    def extremes(self) -> tuple[Array, Array]:
        """(member, 6) each: the largest, and minus the smallest. Neither is below zero."""
        nothing = np.zeros((len(self.stations.members), 6))
        largest = np.max([nothing, *(one.largest for one in self.demands)], axis=0)
        smallest = np.max([nothing, *(-one.smallest for one in self.demands)], axis=0)
        return by_member(self.stations, largest), by_member(self.stations, smallest)


def _gravity(framing: Framing, by_pattern: Array) -> Iterator[tuple[str, Array]]:
    for name, weights in gravity_parts(framing.scope).items():
        yield name, np.tensordot(weights, by_pattern, 1)


def overstrength_loading(framing: Framing, columns: Array) -> Loading:
    """D1.4a: axial force alone."""
    scope, stations, axial = framing.scope, framing.scope.stations(columns, 1), np.eye(6)[P]
    found = scope.demands(scope.forces(stations), scope.overstrength)
    demands = [Demand(name, largest * axial, smallest * axial) for name, largest, smallest in found]
    return Loading("Column with overstrength", "D1.4a", columns, stations, demands)


class YieldedLinks:
    """The code's static forces, scaled bay by bay until each link carries its adjusted strength."""

    def __init__(self, links: Links, edition: Edition) -> None:
        self.links, self.framing, self.scope, self.edition = links, links.framing, links.scope, edition
        assert self.scope.building
        self.building = self.scope.building
        self.cases = {axis: self.building.case(axis, " static") for axis in np.unique(links.axes).tolist()}
        middles = self.framing.topology.member_length[links.members] / 2
        forces = self.scope.forces(Stations(links.members, middles, np.ones(len(middles), bool)))
        self.shears = np.zeros(len(middles))
        for axis, case in self.cases.items():
            self.shears += (links.axes == axis) * abs(forces.value(case)[:, V2])
        self.factors = links.adjusted / self.shears.clip(1e-6)
        self.driver = np.full(len(self.scope.frames), -1)  # of each member, the link that loads it most
        for row in self.factors.argsort().tolist():
            self.driver[[*self.framing.members_in(links.bays[row]).tolist(), *links.braces[row]]] = row
        self.driver[links.members] = np.arange(len(links.members))
        driven = np.flatnonzero((self.driver >= 0) & self.framing.is_steel & (self.framing.roles != "link"))
        self.braces, self.beams = (driven[self.framing.kinds[driven] == kind] for kind in ("brace", "beam"))

    def _scaled(self, title: str, members: Array, relief: float) -> Loading:
        stations = self.scope.stations(members)
        forces, rows = real_forces(self.framing, self.links.bays, stations), self.driver[stations.members]
        quake = np.zeros((2, len(rows), 6))
        for axis, case in self.cases.items():
            quake += abs(forces.value(case)) * (relief * self.factors * (self.links.axes == axis))[rows, None]
        demands = [
            Demand(f"{name}, links yielded", (gravity + quake).max(axis=0), (gravity - quake).min(axis=0))
            for name, gravity in _gravity(self.framing, forces.by_pattern)
        ]
        return Loading(title, "F3.3", members, stations, demands, quake.max(axis=0), relief * self.factors[rows])

    @cached_property
    def brace_loading(self) -> Loading:
        return self._scaled("Brace with links yielded", self.braces, 1.0)

    @cached_property
    def beam_loading(self) -> Loading:
        return self._scaled("Beam outside the link", self.beams, RELIEF)

    @cached_property
    def column_loading(self) -> Loading:
        """Moments from drift are left out, as F3.3 allows, except in a column that a link is joined to."""
        framing, links, topology = self.framing, self.links, self.framing.topology
        columns = framing.columns_under(np.array([bay.nodes[[0, -1]] for bay in links.bays], int))
        stations = self.scope.stations(columns, 2)
        forces, under = self.scope.forces(stations), framing.mesh.locate(*stations)[0]
        factors = self.factors * np.where((links.stories_braced >= 3) & (not self.edition.newer), RELIEF, 1.0)
        elements = np.repeat(np.flatnonzero(self.driver[topology.element_member] >= 0), 2)
        ends, rows = np.arange(len(elements)) % 2, self.driver[topology.element_member[elements]]
        nodes, count = topology.element_nodes[elements, ends], len(topology.points)
        lifts = self.scope.results.response(lambda states: end_forces(states, elements, ends)[..., 2])
        quake = np.zeros((len(under), 6))
        for axis, case in self.cases.items():  # a column of two frames takes both at once
            own, overstrength = links.axes == axis, self.building.basis.systems[axis].overstrength
            beyond = np.bincount(nodes, lifts.value(case) * ((factors - overstrength) * own)[rows], count)
            static = forces.value(case)
            axial = overstrength * static[:, P] + framing.down_columns(beyond)[under]
            quake[:, P] += abs(axial) * (framing.down_columns(np.bincount(nodes, own[rows], count))[under] > 0)
            joined = np.zeros(count)
            np.maximum.at(joined, topology.member_nodes[links.members], (factors * own)[:, None])
            at_ends = joined[topology.element_nodes[under]]
            shares = stations.distances / topology.member_length[stations.members]
            near = np.where(shares < 0.25, at_ends[:, 0], np.where(shares > 0.75, at_ends[:, 1], at_ends.max(axis=1)))
            quake[:, [M2, M3]] += abs(static[:, [M2, M3]]) * near[:, None]
        demands = [
            Demand(f"{name}, links yielded", gravity + quake, gravity - quake)
            for name, gravity in _gravity(framing, forces.by_pattern)
        ]
        return Loading("Column with links yielded", "F3.3", columns, stations, demands, quake)


class YieldedBraces:
    """Each brace's force is replaced by its strength, and the change is carried down by statics on simple spans."""

    def __init__(self, framing: Framing, steel: Steel, braces: Array, special: bool) -> None:
        self.framing, self.scope, self.braces, self.special = framing, framing.scope, braces, special
        lengths = framing.topology.member_length[braces]
        self.strengths = brace_strengths(special, steel.take(braces), 1000 * lengths)
        self._axial = self.scope.forces(Stations(braces, lengths / 2, np.ones(len(braces), bool))).by_pattern[..., P]
        self.bays = [bay for bay in framing.bays_of(braces) if bay.closed]
        ends = framing.topology.member_nodes[braces]
        self.chevrons = [bay for bay in self.bays if np.isin(bay.nodes[1:-1], ends).any()]

    def _changes(self, axis: int, weights: Array) -> Iterator[tuple[str, Array]]:
        """(node, 3): the forces that each mechanism adds to those under gravity."""
        directions, ends = self.framing.directions[self.braces], self.framing.topology.member_nodes[self.braces]
        states = {"braces yielded": self.strengths.compression} if self.special else {}
        for label, compression in (states | {"braces buckled": self.strengths.buckled}).items():
            for sway in (1, -1):
                stretched = sway * directions[:, axis] * directions[:, 2] > 0
                change = np.where(stretched, self.strengths.tension, -compression) - weights @ self._axial
                pulls = np.nan_to_num(change * (self.framing.axes[self.braces] == axis))[:, None] * directions
                forces = np.zeros((len(self.framing.at_column), 3))
                np.add.at(forces, ends, np.stack([pulls, -pulls], axis=1))
                yield label, forces

    def beam_loading(self) -> Loading:
        framing, bays = self.framing, self.bays if self.special else self.chevrons
        members = np.unique(np.concatenate([np.zeros(0, int), *map(framing.members_in, bays)]))
        stations = self.scope.stations(members := members[framing.is_steel[members]])
        by_pattern, demands = real_forces(framing, bays, stations).by_pattern, []
        for name, weights in gravity_parts(self.scope).items():
            gravity = np.tensordot(weights, by_pattern, 1)
            for changes in zip(self._changes(0, weights), self._changes(1, weights), strict=True):
                total = gravity + self._in_beams(bays, stations, [forces for _, forces in changes])
                demands.append(Demand(f"{name}, {changes[0][0]}", total.max(axis=0), total.min(axis=0)))
        return Loading("Beam of a braced bay", "F2.3" if self.special else "F1.4a", members, stations, demands)

    def _in_beams(self, bays: Sequence[Bay], stations: Stations, by_axis: Sequence[Array]) -> Array:
        mesh, added = self.framing.mesh, np.zeros((2, len(stations.members), 6))
        elements, distances = mesh.locate(*stations)
        for bay in bays:
            forces, (rows, places) = by_axis[bay.axis][bay.nodes], np.nonzero(elements[:, None] == bay.elements)
            axes, span = mesh.frames.axes[elements[rows]], bay.positions[-1]
            sense = np.sign(axes[:, 0] @ bay.along)
            x = bay.positions[places + (sense < 0)] + sense * distances[rows]
            levers = np.minimum.outer(x, bay.positions) * (span - np.maximum.outer(x, bay.positions)) / span
            slopes = (np.arange(len(bay.nodes)) > places[:, None]) - bay.positions / span
            added[:, rows, M3] = -(levers @ forces[:, 2]) * axes[:, 1, 2]
            added[:, rows, M2] = -(levers @ forces[:, 2]) * axes[:, 2, 2]
            added[:, rows, V2] = (slopes @ forces[:, 2]) * sense * axes[:, 1, 2]
            for side, share in enumerate(floor_shares(self.scope)):
                added[side, rows, P] = axial_by_statics(forces @ bay.along, share)[places]
        return added

    def column_loading(self) -> Loading:
        framing = self.framing
        corners = [bay.nodes[[0, -1]] for bay in self.bays]
        columns = framing.columns_under(np.concatenate([framing.topology.member_nodes[self.braces].ravel(), *corners]))
        stations = self.scope.stations(columns, 2)
        by_pattern, under, demands = self.scope.forces(stations).by_pattern, framing.mesh.locate(*stations)[0], []
        for name, weights in gravity_parts(self.scope).items():
            largest, smallest = (np.tensordot(weights, by_pattern, 1) for _ in range(2))
            for axis in (0, 1):  # a column of two frames takes both at once
                tensions = [framing.down_columns(self._lifts(forces)) for _, forces in self._changes(axis, weights)]
                largest[:, P] += np.max(tensions, axis=0)[under]
                smallest[:, P] += np.min(tensions, axis=0)[under]
            demands.append(Demand(f"{name}, braces yielded", largest, smallest))
        return Loading("Column with braces yielded", "F2.3", columns, stations, demands)

    def _lifts(self, forces: Array) -> Array:
        lifts = forces[:, 2].copy()
        for bay in self.chevrons:
            shares, inner = bay.positions[1:-1] / bay.positions[-1], forces[bay.nodes[1:-1], 2]
            lifts[bay.nodes[[0, -1]]] += inner @ (1 - shares), inner @ shares
        return lifts
