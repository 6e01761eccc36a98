"""The joints of special moment frames: one row for each joint and each plane in which beams frame into it."""

from typing import NamedTuple

import numpy as np

from rangka.arrays import Array, matching_pairs
from rangka.checks.design.concrete_beams.beams import BeamEnds
from rangka.checks.design.scope import Scope
from rangka.codes.sni2847 import joints
from rangka.codes.sni2847.editions import Edition
from rangka.codes.sni2847.factors import Number
from rangka.codes.sni2847.rules import Rule
from rangka.sections.materials import Material
from rangka.tables import UNWRITTEN, Working

_IN_PLANE, _SQUARE = 0.1, 0.9  # cosines: from which a beam counts, and from which it meets a face


class Meetings(NamedTuple):
    """Each column above or below a joint, for each of the joint's rows."""

    rows: Array
    members: Array
    alignment: Array  # (axis, meeting): how much of the plane's bending is about the column's 2 and 3


class Joints:
    """The planes are those of the lower column. In mm, MPa, kN and kN·m."""

    def __init__(self, scope: Scope, edition: Edition, special: Array, ends: BeamEnds) -> None:
        self.edition, topology, points = edition, scope.mesh.topology, scope.mesh.points
        ends = BeamEnds(*(values[~ends.released] for values in ends))
        upright = np.flatnonzero(topology.member_kinds[topology.element_member] == "column")
        nodes, members = topology.element_nodes[upright].ravel(), np.repeat(topology.element_member[upright], 2)
        below = points[topology.element_nodes[upright, ::-1].ravel(), 2] < points[nodes, 2]
        kept = np.isin(nodes, np.intersect1d(nodes[np.isin(members, special)], ends.nodes))
        order = np.flatnonzero(kept)[np.lexsort((~below[kept], ~np.isin(members[kept], special), nodes[kept]))]
        nodes, members = nodes[order], members[order]
        places, first = np.unique(nodes, return_index=True)
        sections = [scope.sections[member] for member in members[first].tolist()]
        # A round column's joint is the square of the same area.
        sizes = [
            [one.depth * np.pi**0.5 / 2] * 2 if one.shape == "circle" else [one.depth, one.width] for one in sections
        ]
        depth, width = (1000 * np.reshape(sizes, (-1, 2))[:, way].ravel() for way in ([0, 1], [1, 0]))
        planes, count = topology.member_axes[members[first], 1:].reshape(-1, 3), 2 * len(places)
        beam, row = matching_pairs(ends.nodes, np.repeat(places, 2))
        cosines = (ends.directions[beam] * planes[row]).sum(axis=1)
        beam, row, cosines = (values[abs(cosines) > _IN_PLANE] for values in (beam, row, cosines))

        def swayed(values: Array) -> Array:
            """(sense, row): beams hog on one side and sag on the other."""
            sides = (cosines > 0).astype(int)
            return np.array([np.bincount(row, abs(cosines) * values[beam, side], count) for side in (sides, 1 - sides)])

        def most(values: Array, where: Array) -> Array:
            found = np.zeros(count)
            np.maximum.at(found, row[where], values[where])
            return found

        widths, every = 1000 * ends.widths[beam], np.ones(len(beam), bool)
        faces = np.array([most(widths, sense * cosines > _SQUARE) for sense in (1, -1)])
        confined = (faces >= 0.75 * width - 1e-6).sum(axis=0)
        factor = joints.joint_factor(confined, confined.reshape(-1, 2)[:, ::-1].ravel())
        narrowest = np.where(faces.all(axis=0), faces.min(axis=0), most(widths, every))
        used = np.unique(row)
        self.nodes, self.ways = np.repeat(places, 2)[used], used % 2
        self.members, self.depth, self.factor = np.repeat(members[first], 2)[used], depth[used], factor[used]
        self.width = np.minimum(width, narrowest + depth)[used]
        self.fc = np.repeat([(scope.model.get(Material, one.material).fc or np.nan) / 1000 for one in sections], 2)[
            used
        ]
        self.nominal, self.probable = swayed(ends.nominal).max(axis=0)[used], swayed(ends.probable)[:, used]
        self.pulls = swayed(ends.areas * ends.yield_strengths[:, None])[:, used]
        self.bar = (most(1000 * ends.largest_bars[beam], every) * faces.all(axis=0))[used]
        self.beam_depth = most(1000 * ends.depths[beam], every)[used]
        column, row = matching_pairs(nodes, self.nodes)
        alignment = (topology.member_axes[members[column], :0:-1] * planes[used][row, None]).sum(axis=2).T ** 2
        self.meetings = Meetings(row, members[column], alignment)
        self.counts = np.bincount(row, minlength=len(used))
        self.height = 500 * np.bincount(row, topology.member_length[members[column]], len(used))
        self.exempt = np.zeros(len(used), bool)  # from the rule of the strong column
        self._scope = scope

    def shares(self) -> Array:
        """(axis, end, member of the model): of the beams' probable moments, by I/L. Infinite where none frame in."""
        scope, (rows, members, alignment) = self._scope, self.meetings
        topology, found = scope.mesh.topology, np.full((2, 2, len(scope.frames)), np.inf)
        inertias = [
            [np.pi / 64 * one.depth**4] * 2
            if one.shape == "circle"
            else [one.depth * one.width**3 / 12, one.width * one.depth**3 / 12]
            for one in (scope.sections[member] for member in members.tolist())
        ]
        stiffness = (np.reshape(inertias, (-1, 2)).T * alignment).sum(axis=0) / topology.member_length[members] + 1e-12
        moments = self.probable.max(axis=0)[rows] * stiffness / np.bincount(rows, stiffness)[rows]
        for axis, end in np.ndindex(2, 2):
            here = (alignment[axis] > _SQUARE) & (topology.member_nodes[members, end] == self.nodes[rows])
            found[axis, end, members[here]] = moments[here]
        return found

    def wanted(self) -> Array:
        """(axis, member of the model): the nominal moment with which a column does its equal part."""
        (rows, members, alignment), found = self.meetings, np.zeros((2, len(self._scope.frames)))
        part = (joints.STRONG_COLUMN * self.nominal * ~self.exempt / self.counts)[rows]
        for axis in (0, 1):
            np.maximum.at(found[axis], members, part * (alignment[axis] > 1 - _SQUARE))
        return found

    def column_moments(self, nominal: Array) -> Array:
        """ΣMnc, given (axis, member of the model). A column turned out of the plane counts by its weaker axis."""
        rows, members, alignment = self.meetings
        own = np.where(alignment > 1 - _SQUARE, nominal[:, members], np.inf).min(axis=0)
        return np.bincount(rows, own, len(self.nodes))

    def demand(self, row: Number, work: Working = UNWRITTEN) -> Number:
        both = joints.joint_demand(self.edition, self.pulls[:, row], self.probable[:, row], self.height[row])
        sense = both.argmax(axis=0)
        return joints.joint_demand(
            self.edition, self.pulls[sense, row], self.probable[sense, row], self.height[row], work
        )

    def rules(self, columns: Array, row: Number, work: Working = UNWRITTEN) -> list[Rule]:
        edition, depth = self.edition, self.depth[row]
        strong = joints.strong_column(edition, columns[row], self.nominal[row] * ~self.exempt[row], work)
        demand = self.demand(row, work)
        return [
            strong,
            joints.joint_shear(edition, demand, self.factor[row], self.fc[row], depth, self.width[row], work),
            *joints.joint_size(edition, depth, self.bar[row], self.beam_depth[row], work),
        ]
