"""All the member designs of one run, together."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from rangka.arrays import Array
from rangka.checks.check import Check
from rangka.checks.design.concrete_beams.designer import BeamDesigner
from rangka.checks.design.concrete_columns.designer import ColumnDesigner
from rangka.checks.design.designer import Designer, Outcome, joined, verdicts_of, worst_of_each
from rangka.checks.design.materials import material_checks
from rangka.checks.design.piers.piers import Piers
from rangka.checks.design.scope import Scope
from rangka.checks.design.seismic_steel.designer import SeismicSteel
from rangka.checks.design.steel.designer import SteelDesigner
from rangka.model.geometry import Frame
from rangka.results.rows import Columns
from rangka.tables import Column
from rangka.units import Quantity


class Designs:
    def __init__(self, scope: Scope) -> None:
        self.scope = scope

    @cached_property
    def seismic_steel(self) -> SeismicSteel:
        return SeismicSteel(self.scope)

    @cached_property
    def steel_strength(self) -> SteelDesigner:
        return SteelDesigner(self.scope)

    @cached_property
    def steel(self) -> list[Designer]:
        return [self.steel_strength, self.seismic_steel]

    @cached_property
    def concrete_beams(self) -> BeamDesigner:
        return BeamDesigner(self.scope)

    @cached_property
    def concrete_columns(self) -> ColumnDesigner:
        return ColumnDesigner(self.scope, self.concrete_beams)

    @cached_property
    def piers(self) -> Piers:
        return Piers(self.scope)

    @property
    def by_wall(self) -> dict[str, tuple[float, str]]:
        """By name: the ratio of its worst pier or NaN, and 'pass', 'fail' or 'not checked'."""
        return self.piers.by_wall

    def pier_sheet(self, label: str, story: str) -> tuple[Check, ...]:
        """Every limit state of one pier in one story, with its working."""
        return tuple(self.piers.sheet(label, story))

    @cached_property
    def concrete(self) -> list[Designer]:
        return [self.concrete_beams, self.concrete_columns]

    def outcome(self, designers: list[Designer]) -> Outcome:
        """The worst of each member, with all that was not checked."""
        worst = worst_of_each(joined(designer.outcome for designer in designers))
        obstacle = self.scope.obstacle
        return worst._replace(gaps=np.full(len(worst.members), obstacle)) if obstacle else worst

    @cached_property
    def by_member(self) -> tuple[Array, Array]:
        """(member) each: its ratio or NaN, and 'pass', 'fail' or 'not checked'."""
        found, count = self.outcome(self.steel + self.concrete), len(self.scope.frames)
        ratios, verdicts = np.full(count, np.nan), np.full(count, "not checked")
        ratios[found.members], verdicts[found.members] = found.ratios, verdicts_of(found)
        return ratios, verdicts

    def columns(self, designers: list[Designer]) -> Columns:
        found, scope = self.outcome(designers), self.scope
        return {
            Column("member"): scope.mesh.member_names[found.members],
            Column("story"): scope.stories[found.members],
            Column("section"): np.array([section.name for section in scope.sections], str)[found.members],
            Column("ratio", Quantity.RATIO): found.ratios,
            Column("verdict"): verdicts_of(found),
            Column("limit_state"): found.limit_states,
            Column("clause"): found.clauses,
            Column("combination"): found.combinations,
            Column("station", Quantity.LENGTH): found.stations,
            Column("not_checked"): found.gaps,
        }

    def sheet(self, member: str | Frame) -> tuple[Check, ...]:
        """Every limit state of one member, with its working."""
        number = self.scope.results.member_numbers[self.scope.model.get(Frame, member).name]
        designers = [one for one in self.steel + self.concrete if number in one.outcome.members]
        return tuple(check for designer in designers for check in designer.sheet(number))

    def checks(self) -> Iterator[Check]:
        if not self.scope.model.design:
            return
        for designer in self.steel:
            yield from designer.checks()
        yield from material_checks(self.concrete_beams, self.concrete_columns.columns, self.piers)
        for designer in self.concrete:
            yield from designer.checks()
        yield from self.piers.checks()
