"""The concrete columns and braces of a run, in groups that share a section, with their forces and bars."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from rangka.arrays import Array
from rangka.checks.design.concrete_basis import UNKNOWN_FRAMES, edition_of, frame_classes, grades_of, unknown_directions
from rangka.checks.design.concrete_beams.beams import BeamEnds, Beams
from rangka.checks.design.concrete_columns.column import ConcreteColumn
from rangka.checks.design.concrete_columns.joints import Joints
from rangka.checks.design.concrete_columns.loading import (
    ALONG,
    Loading,
    find_loading,
    joined_between_ends,
    lone_cantilevers,
)
from rangka.checks.design.concrete_columns.proposal import reinforced
from rangka.checks.design.scope import Scope
from rangka.codes.sni2847.columns import threshold_torsion
from rangka.codes.sni2847.frame_beams import INTERMEDIATE, ORDINARY, SPECIAL
from rangka.codes.sni2847.slenderness import LARGEST_INDEX, stability_index
from rangka.errors import InputError
from rangka.sections.bar_layout import bar_layout
from rangka.sections.materials import Material
from rangka.sections.section import REINFORCED, Section


class Group(NamedTuple):
    members: Array
    given: Section
    column: ConcreteColumn
    loading: Loading

    @property
    def source(self) -> str:
        bars, hoops = bool(self.given.column_bars.strip()), bool(self.given.hoops.strip())
        return "provided" if bars and hoops else "hoops proposed" if bars else "bars proposed" if hoops else "proposed"


def _axial_range(loading: Loading) -> Array:
    """(2, member): the least and the most in an earthquake."""
    most, least = loading.axial[ALONG][:, loading.shaken[:, 0]]
    return np.array([least.min(axis=0), most.max(axis=0)])


class Columns:
    def __init__(self, scope: Scope, beams: Beams) -> None:
        self.scope, self.edition, self._beams = scope, edition_of(scope), beams
        concrete, kinds = scope.members_of("concrete").astype(int), scope.mesh.topology.member_kinds
        self.members = concrete[kinds[concrete] != "beam"]
        self.frame_class = max(frame_classes(scope))
        framed = np.array([frame.kind == "column" and frame.role != "secondary" for frame in scope.frames], bool)
        self.special = framed & (self.frame_class == SPECIAL) & np.isin(np.arange(len(kinds)), self.members)
        self.gaps: dict[int, list[str]] = {}
        self.groups = list(self._groups()) if len(self.members) and scope.combinations else []

    def _gap(self, members: Array, text: str) -> None:
        for member in members.tolist():
            self.gaps.setdefault(member, []).append(text)

    @cached_property
    def joints(self) -> Joints:
        ends = self._beams.ends if self.special.any() and self.scope.combinations else None
        return Joints(self.scope, self.edition, np.flatnonzero(self.special), ends or BeamEnds.none())

    def _bare(self, section: Section, special: bool) -> ConcreteColumn:
        material = self.scope.model.get(Material, section.material)
        if section.shape not in REINFORCED:
            raise InputError("Only rectangular and round concrete columns are designed.")
        if not material.fc:
            raise InputError(f"Material '{material.name}' has no f'c. Give it one.")
        if section.shape == "rectangle" and (section.top_bars + section.bottom_bars).strip():
            raise section.refuse("it has a beam's bars. Give this member a section with column bars.")
        if section.column_bars.strip():
            bar_layout(section)
        grades = material.fc, *grades_of(self.scope, section), material.elastic_modulus
        return ConcreteColumn(self.edition, section, *grades, special, bool(self.scope.model.options.p_delta))

    def _groups(self) -> list[Group]:
        scope, members, joints = self.scope, self.members, self.joints
        loading, unknown = find_loading(scope, members, joints.shares()[..., members])
        if self.edition.year == 2013:
            # That edition's rules are for columns loaded above Ag f'c/10.
            light = np.zeros(len(scope.frames), bool)
            light[members] = _axial_range(loading)[1] <= [self._squash(member) / 10 for member in members.tolist()]
            joints.exempt = light[joints.members] & (joints.counts == 1)
        wanted, places, groups = joints.wanted(), dict[tuple[str, bool], list[int]](), []
        for place, member in enumerate(members.tolist()):
            places.setdefault((scope.sections[member].name, bool(self.special[member])), []).append(place)
        for (_, special), rows in places.items():
            own, part, section = members[rows], loading.take(slice(None), rows), scope.sections[members[rows[0]]]
            try:
                column = reinforced(self._bare(section, special), part, wanted[:, own], _axial_range(part))
                bar_layout(column.section)
            except InputError as error:
                self._gap(own, str(error))
                continue
            groups.append(Group(own, section, column, part))
            twisted = part.torsion > threshold_torsion(column.shape, part.axial[ALONG, 1]) + 1e-6
            self._gap(own[twisted.any(axis=0)], "Torsion above the threshold is not checked.")
        if not scope.model.options.p_delta:
            story = loading.story_load, loading.story_drift, loading.story_shear, loading.story_height
            soft = (stability_index(self.edition, *story) > LARGEST_INDEX).any(axis=(0, 1))
            self._gap(members[soft], "Its story's sway magnifier is above 1.5, which needs P-delta in the analysis.")
            if not scope.settings.braced_columns:
                text = "It is a slender cantilever that sways apart from its story. Turn P-delta on in the analysis."
                self._gap(members[lone_cantilevers(scope, members, loading.length[0] / 1000)], text)
        self._note_gaps(unknown)
        return groups

    def _squash(self, member: int) -> float:
        section = self.scope.sections[member]
        area = np.pi / 4 * section.depth**2 if section.shape == "circle" else section.depth * section.width
        return area * (self.scope.model.get(Material, section.material).fc or 0.0)

    def _note_gaps(self, unknown: Array) -> None:
        scope, members, topology = self.scope, self.members, self.scope.mesh.topology
        upright = members[topology.member_kinds[members] == "column"]
        if not scope.model.options.p_delta:
            text = "Sway is not checked. Add lateral loads both ways or P-delta, or state that the columns are braced."
            self._gap(members[unknown], text)
        if self.frame_class == ORDINARY and any(unknown_directions(scope, scope.settings.concrete_frames)):
            self._gap(upright, UNKNOWN_FRAMES)
        if self.frame_class == INTERMEDIATE:
            self._gap(upright, "The column rules of intermediate moment frames are not checked.")
        if self.frame_class == SPECIAL:
            self._gap(
                upright[~self.special[upright]], "The rules for columns outside the seismic system are not checked."
            )
            text = "Members join it between its ends, so its probable shear is not checked. Divide it there."
            self._gap(np.flatnonzero(self.special & joined_between_ends(scope)), text)
            beams = np.setdiff1d(np.flatnonzero(topology.member_kinds == "beam"), self._beams.spans.members)
            fixed = [
                ["m3" not in ends for ends in (one.releases_i, one.releases_j)]
                for one in (scope.frames[beam] for beam in beams.tolist())
            ]
            nodes = topology.member_nodes[beams][np.reshape(fixed, (-1, 2)).astype(bool)]
            beside = self.special & np.isin(topology.member_nodes, nodes).any(axis=1)
            self._gap(np.flatnonzero(beside), "A beam at its joint is not designed, so the joint is not fully checked.")

    @cached_property
    def column_moments(self) -> Array:
        """(joint row): ΣMnc, or NaN beside a column that is not designed."""
        nominal = np.full((2, len(self.scope.frames)), np.nan)
        for group in self.groups if len(self.joints.nodes) else ():
            axial = _axial_range(group.loading)
            nominal[:, group.members] = [group.column.nominal.least(axis, *axial) for axis in (0, 1)]
        return self.joints.column_moments(nominal)

    def layouts(self) -> dict[str, dict[str, Any]]:
        """By section, the fields proposed for what it lacks. One in two groups takes the heavier bars."""
        wanting = (group for group in self.groups if group.source != "provided")
        names = ("column_bars", "bars_along_width", "hoops", "middle_hoops")
        return {
            group.given.name: {name: getattr(group.column.section, name) for name in names}
            for group in sorted(wanting, key=lambda group: (group.column.shape.steel, group.column.special))
        }
