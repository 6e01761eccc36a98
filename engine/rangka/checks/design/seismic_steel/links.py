"""The links of eccentric frames: where they are, what they carry, and their own rules."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from rangka.arrays import Array
from rangka.checks.design.seismic_steel.framing import Bay, Framing
from rangka.checks.design.seismic_steel.rules import Rule
from rangka.checks.design.seismic_steel.statics import by_member, real_forces
from rangka.checks.design.seismic_steel.systems import material_gaps
from rangka.codes.sni7860 import links as provisions
from rangka.codes.sni7860.basis import Steel
from rangka.codes.sni7860.stiffeners import Stiffeners, link_stiffeners
from rangka.mechanics.frame import M3, V2, P
from rangka.model.geometry import TOLERANCE


class Links:
    """Arrays are by link, in mm and kN. `members` are those that can be designed; the others are `refused`."""

    def __init__(self, framing: Framing, steel: Steel, candidates: Array) -> None:
        self.framing, self.scope, topology = framing, framing.scope, framing.topology
        self.bays: list[Bay] = []
        self.braces: list[list[int]] = []
        self.refused: dict[int, str] = {}
        for link, gap in zip(candidates.tolist(), material_gaps(self.scope, steel, candidates), strict=True):
            along, nodes = framing.heading(link), topology.member_nodes[link].tolist()
            bay, braces = framing.bay_from(nodes[0], along), [framing.braces_at(node, along) for node in nodes]
            if gap := gap or self._obstacle(link, bay, braces):
                self.refused[link] = gap
            elif bay:
                self.bays.append(bay)
                self.braces.append(braces[0] + braces[1])
        self.members = candidates[~np.isin(candidates, list(self.refused))]
        self.steel, self.axes = steel.take(self.members), framing.axes[self.members]
        self.lengths = 1000 * (topology.member_length - framing.mesh.member_offsets.sum(axis=1))[self.members]
        self.at_column = framing.at_column[topology.member_nodes[self.members]].any(axis=1)
        self.bay_numbers = np.array([bay.elements[0] for bay in self.bays], int)
        self.in_bay = (self.bay_numbers[:, None] == self.bay_numbers).sum(axis=1)

    def _obstacle(self, link: int, bay: Bay | None, braces: list[list[int]]) -> str:
        framing = self.framing
        if self.scope.sections[link].shape != "i" or abs(framing.topology.member_axes[link, 1, 2]) < 0.99:
            return "Only level links of I section with an upright web are covered."
        at_column = framing.at_column[framing.topology.member_nodes[link]]
        if not (any(braces) and all(met or column for met, column in zip(braces, at_column, strict=True))):
            return "A link must be one member, from a brace to a brace or a column."
        if framing.mesh.frames.releases[framing.topology.element_member == link][..., [V2, M3]].any():
            return "A link must carry moment and shear at both ends. Remove its releases (Assign > Member > Releases)."
        if not (bay and bay.closed):
            return "The link's beam does not run straight from one column to the next."
        links = np.intersect1d(framing.members_in(bay), framing.links)
        if len(links) > 1 and not framing.at_column[framing.topology.member_nodes[links]].any(axis=1).all():
            return "The bay is not split-K, D or V, so its links' rotation is not known."
        return ""

    @property
    def patterns(self) -> Array:
        return np.select([self.in_bay > 1, self.at_column], ["V", "D"], "split-K")

    @cached_property
    def stories_braced(self) -> Array:
        """How many floors have links in each link's bay."""
        places = [np.sort(self.framing.mesh.points[bay.nodes[[0, -1]], :2].round(2), 0).tobytes() for bay in self.bays]
        floors = Counter(place for place, _ in set(zip(places, self.bay_numbers.tolist(), strict=True)))
        return np.array([floors[place] for place in places], int)

    @cached_property
    def forces(self) -> Array:
        """(combination, link, 2): the size of the axial force and of the shear."""
        if not len(self.members):
            return np.zeros((1, 0, 2))
        stations = self.scope.stations(self.members, 1)
        demands = self.scope.demands(real_forces(self.framing, self.bays, stations))
        sizes = [by_member(stations, np.maximum(one.largest, -one.smallest).max(axis=0))[:, [P, V2]] for one in demands]
        return np.array(sizes) if sizes else np.full((1, len(self.members), 2), np.nan)

    @cached_property
    def axial(self) -> Array:
        return np.asarray(self.forces[..., 0].max(axis=0))

    @cached_property
    def strength(self) -> provisions.Link:
        """Under the largest axial force."""
        return provisions.link_strength(self.steel, self.lengths, self.axial)

    @cached_property
    def adjusted(self) -> Array:
        return np.asarray(provisions.adjusted_shear(self.steel, self.lengths))

    @cached_property
    def sway(self) -> tuple[Array, ...]:
        """What `rotation_demand` takes. A link turns with the story that its braces cross."""
        building, mesh = self.scope.building, self.framing.mesh
        if not building:  # then there are no links either
            return (np.zeros(0),) * 6
        drifts = np.zeros((2, len(building.levels)))
        for axis in building.directions:
            found = building.drifts(axis)  # at the edge, since braced bays usually stand there
            drifts[axis] = found.factor * found.amplifier * found.edge
        heights, moved = np.full((2, len(self.members)), np.nan)
        for row, (bay, braces) in enumerate(zip(self.bays, self.braces, strict=True)):
            ends = mesh.points[mesh.topology.member_nodes[braces], 2]
            tops, bottoms = mesh.levels[building.levels], mesh.levels[building.bottoms]
            crossed = np.flatnonzero((tops > ends.min() + TOLERANCE) & (bottoms < ends.max() - TOLERANCE))
            if len(crossed):
                along = abs(bay.along[:2]) @ drifts[:, crossed]
                worst = (along / building.heights[crossed]).argmax()
                heights[row], moved[row] = building.heights[crossed[worst]], along[worst]
        mean = (self.bay_numbers[:, None] == self.bay_numbers) @ self.lengths / self.in_bay
        widths = np.array([bay.positions[-1] for bay in self.bays])
        cd = np.array([system.cd for system in building.basis.systems])[self.axes]
        return mean, 1000 * widths, self.in_bay, 1000 * heights, 1000 * moved, cd

    @cached_property
    def rotations(self) -> Array:
        mean, width, count, height, drift, cd = self.sway
        return np.asarray(provisions.rotation_demand(mean, width, count, height, drift, cd))

    @cached_property
    def stiffeners(self) -> Stiffeners:
        electrode = self.scope.settings.weld_strength / 1000
        return link_stiffeners(self.steel, self.lengths, self.strength.length_ratio, self.rotations, electrode)

    def rules(self) -> Iterator[Rule]:
        scope, refused = self.scope, np.array(list(self.refused), int)
        yield Rule(scope, "Link", "F3.5b", refused, gaps=np.array(list(self.refused.values()), str))
        if not len(self.members):
            return
        rows = np.tile(np.arange(len(self.members)), len(self.forces))
        names, (axial, shear) = np.repeat(scope.combinations or [""], len(self.members)), self.forces.reshape(-1, 2).T
        heavy = provisions.link_strength(self.steel.take(rows), self.lengths[rows], axial).axial_ratio
        for title, clause, provision, kept, remedy in (
            ("Link shear", "F3.5b(2)", provisions.link_shear, rows >= 0, "Choose a larger web."),
            ("Link length", "F3.5b(3)", provisions.link_length, heavy > provisions.LIGHT_AXIAL, "Shorten the link."),
        ):
            inputs = self.steel.take(rows[kept]), self.lengths[rows[kept]], axial[kept], shear[kept]
            yield Rule(scope, title, clause, self.members[rows[kept]], provision, inputs, remedy, "", names[kept])
        assert scope.building
        cases = np.array([scope.building.drifts(axis).case for axis in self.axes.tolist()])
        given, remedy = (self.steel, self.lengths, self.axial, *self.sway), "Stiffen the frame, or change the length."
        yield Rule(scope, "Link rotation", "F3.4a", self.members, provisions.link_rotation, given, remedy, "", cases)
