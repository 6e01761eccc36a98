"""The joints of special moment frames: strong columns, and what a hinging beam asks of its connection."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from rangka.arrays import Array
from rangka.checks.design.combinations import gravity_parts
from rangka.checks.design.seismic_steel.framing import Framing
from rangka.checks.design.seismic_steel.rules import Rule, edition_of
from rangka.codes.sni7860.basis import Steel
from rangka.codes.sni7860.moment_frames import strong_column
from rangka.mechanics.frame import V2
from rangka.results.diagrams import Stations

_LIGHT_TOP_COLUMN = 0.3  # of Fy Ag: E3.4a exempts it


class MomentJoints:
    """Arrays are by beam end, in mm and kN. A hinge is taken to be half the beam's depth from the column's face."""

    def __init__(self, framing: Framing, steel: Steel, beams: Array) -> None:
        self.framing, self.scope, self.steel, topology = framing, framing.scope, steel, framing.topology
        rows, ends = np.nonzero(framing.moment_ends[beams])
        self.beams, self.nodes = beams[rows], topology.member_nodes[beams[rows], ends]
        lengths, offsets = topology.member_length[self.beams], framing.mesh.member_offsets[self.beams]
        self.arms = 1000 * offsets[np.arange(len(ends)), ends] + steel.d[self.beams] / 2
        spans = lengths.copy()
        for row, (beam, node, end) in enumerate(zip(self.beams, self.nodes.tolist(), ends, strict=True)):
            if not framing.at_column[topology.member_nodes[beam]].all():  # one of several members in its bay
                bay = framing.bay_from(node, (1 - 2 * end) * framing.directions[beam])
                spans[row] = bay.positions[-1] if bay else spans[row]
        self.spans = np.maximum(1000 * spans - 2 * self.arms, 1)
        shears = self.scope.forces(Stations(self.beams, ends * lengths, ends == 0)).by_pattern[..., V2]
        self.gravity = np.max([0 * lengths, *(abs(one @ shears) for one in gravity_parts(self.scope).values())], axis=0)

    def rules(self, compression: Array) -> Iterator[Rule]:
        """`compression` is by member. Joints with the same number of beams and columns are worked together."""
        framing, steel = self.framing, self.steel
        joints: dict[tuple[int, int], list[int]] = defaultdict(list)
        for row, key in enumerate(zip(self.nodes.tolist(), framing.axes[self.beams].tolist(), strict=True)):
            joints[key].append(row)
        alike: dict[tuple[int, int], list[list[int]]] = defaultdict(list)
        squash = steel.fy * steel.area / 1000
        for (node, _), rows in joints.items():
            columns = [int(framing.topology.element_member[element]) for element, _ in framing.meeting(node, "column")]
            exempt = len(columns) == 1 and compression[columns[0]] < _LIGHT_TOP_COLUMN * squash[columns[0]]
            if framing.is_steel[columns].all() and not exempt:
                alike[len(rows), len(columns)].append(sorted(rows, key=lambda row: -self.gravity[row]) + columns)
        for (count, _), found in alike.items():
            ends, posts = np.hsplit(np.repeat(found, len(found[0]) - count, axis=0), [count])
            # Sway adds to the gravity shear on one side of the column, and opposes it on the other.
            beams: list[Any] = [
                [steel.take(self.beams[k]), self.spans[k], self.arms[k], self.gravity[k] * (-1 if side else 1)]
                for side, k in enumerate(ends.T)
            ]
            along = framing.directions[self.beams[ends[:, 0]]]
            parts: list[Any] = []
            for post in posts.T:
                strong = abs((framing.topology.member_axes[post, 1] * along).sum(axis=1)) > 0.95
                parts.append([steel.take(post), np.where(strong, steel.z33[post], steel.z22[post]), compression[post]])
            members, inputs = np.array(found)[:, count:].ravel(), (edition_of(self.scope), beams, parts)
            yield Rule(self.scope, "Strong column", "E3.4a", members, strong_column, inputs, "Enlarge the columns.")
