"""The concrete beams of a run, with their forces and bars."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from rangka.arrays import Array
from rangka.checks.design.concrete_beams.envelope import Envelope, find_envelope
from rangka.checks.design.concrete_beams.reinforcement import Reinforcement, stock_of
from rangka.checks.design.concrete_beams.spans import Spans, find_spans
from rangka.checks.design.concrete_beams.zones import AREA, LARGEST
from rangka.checks.design.scope import Scope
from rangka.errors import InputError
from rangka.sections.materials import Material
from rangka.sections.section import Section


class BeamEnds(NamedTuple):
    """Both ends of every span, in base units, with the bars provided or else proposed. No slab bars are counted."""

    members: Array
    nodes: Array
    directions: Array  # (end, 3): from the node into the span
    released: Array  # in M3
    widths: Array
    depths: Array
    yield_strengths: Array
    largest_bars: Array
    areas: Array  # (end, 2): top and bottom
    nominal: Array  # (end, 2): hogging and sagging
    probable: Array  # (end, 2)

    @classmethod
    def none(cls) -> "BeamEnds":
        one, two, three = np.zeros(0, int), np.zeros((0, 2), int), np.zeros((0, 3), int)
        return cls(one, one, three, np.zeros(0, bool), one, one, one, one, two, two, two)


class Beams:
    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        concrete = scope.members_of("concrete").astype(int)
        self.members = concrete[scope.mesh.topology.member_kinds[concrete] == "beam"]

    def _obstacle(self, section: Section) -> str:
        if not self.scope.model.get(Material, section.material).fc:
            return f"Material '{section.material}' has no f'c. Give it one."
        try:
            stock_of(section, self.scope.settings)
        except InputError as error:
            return str(error)
        return ""

    @cached_property
    def left_out(self) -> dict[int, str]:
        """The beams that cannot be designed, and why. They have no spans and no ends."""
        sections = {member: self.scope.sections[member] for member in self.members.tolist()}
        reasons = {name: self._obstacle(one) for name, one in {one.name: one for one in sections.values()}.items()}
        return {member: reasons[one.name] for member, one in sections.items() if reasons[one.name]}

    @cached_property
    def spans(self) -> Spans:
        return find_spans(self.scope, self.members[~np.isin(self.members, list(self.left_out))])

    @cached_property
    def envelope(self) -> Envelope:
        return find_envelope(self.scope, self.spans)

    @cached_property
    def reinforcement(self) -> Reinforcement:
        return Reinforcement(self.scope, self.spans, self.envelope)

    @cached_property
    def ends(self) -> BeamEnds:
        spans, rows = self.spans, np.flatnonzero(~self.reinforcement.middle)
        zones, along = self.reinforcement.zones.take(rows), self.scope.mesh.topology.member_axes[spans.members, 0]
        return BeamEnds(
            np.repeat(spans.members, 2),
            spans.nodes.ravel(),
            np.stack([along, -along], axis=1).reshape(-1, 3),
            spans.released.ravel(),
            zones.width / 1000,
            zones.height / 1000,
            1000 * zones.fy,
            zones.bars[:, LARGEST].max(axis=0) / 1000,
            zones.bars[:, AREA].T / 1e6,
            zones.nominal.T,
            self.reinforcement.probable[:, rows].T,
        )
