"""One choice of sizes, analysed: what fails, and what its forces say of other sizes."""

from functools import cached_property

import numpy as np

from rangka.analysis.runner import analyse
from rangka.arrays import Array
from rangka.checks.check import Check
from rangka.checks.design.designer import PASSING
from rangka.checks.design.designs import Designs
from rangka.checks.design.scope import Scope
from rangka.checks.seismic import drift
from rangka.errors import AnalysisError
from rangka.mechanics.frame import M2, M3, V2, P
from rangka.model.model import Model
from rangka.results.diagrams import stations_along
from rangka.sections.properties import section_properties
from rangka.sizing.lists import Choice, Sized, with_sizes

_UNSUITED = 1e6  # the ratio of a size that the code's rules do not cover
_WORKING = [P, V2, M2, M3]


class Trial:
    def __init__(self, model: Model, groups: list[Sized], choice: Choice) -> None:
        self.groups, self.choice, self.model = groups, choice, with_sizes(model, groups, choice)
        self.results = analyse(self.model, nonlinear=False)
        if obstacle := self.results.design.scope.obstacle:
            raise AnalysisError(f"Sizes cannot be selected. {obstacle}")
        self._ratios: dict[Choice, Array] = {}

    def member_ratios(self, choice: Choice) -> Array:
        """(member), if those sizes carried this trial's forces."""
        if choice not in self._ratios:
            designs = self.results.design
            if choice != self.choice:
                designs = Designs(scope := Scope(self.results, self.results.building))
                for group, place in zip(self.groups, choice, strict=True):
                    for member in group.members:
                        scope.sections[member] = group.sections[place]
                designs.steel_strength = self.results.design.steel_strength.resized(scope)
            found, ratios = designs.outcome(designs.steel), np.zeros(len(self.model.frames))
            ratios[found.members] = np.nan_to_num(found.ratios)
            ratios[designs.steel_strength.numbers[designs.steel_strength.unsuited]] = _UNSUITED
            self._ratios[choice] = ratios
        return self._ratios[choice]

    def ratios(self, choice: Choice) -> Array:
        """(group): the worst of its members."""
        ratios = self.member_ratios(choice)
        return np.array([ratios[group.members].max() for group in self.groups])

    @cached_property
    def sway_failures(self) -> list[Check]:
        """The earthquake's drift and stability checks that stiffer members could mend."""
        checks = drift.checks(self.results.building) if self.results.building else ()
        return [check for check in checks if check.verdict == "fail" and check.ratio]

    @cached_property
    def excess(self) -> float:
        """0 if all holds. Members that are not sized count too, as the sizes change their forces."""
        ratios = self.member_ratios(self.choice)
        others = np.delete(ratios, np.concatenate([group.members for group in self.groups]))
        worst = [*self.ratios(self.choice), others[others < _UNSUITED].max(initial=0.0)]
        return float(
            sum(max(ratio - PASSING, 0.0) for ratio in [*worst, *(c.ratio or 0.0 for c in self.sway_failures)])
        )

    @property
    def weight(self) -> float:
        return float(sum(group.weights[place] for group, place in zip(self.groups, self.choice, strict=True)))

    def drift_shares(self, check: Check) -> list[Array]:
        """For each group, the share of the failing stories' drift that each size would take away.

        A member's part in the drift is taken as its part in the strain energy: all of it in those stories, and in
        the others only that of the columns' stretching, which tilts what stands on them.
        """
        mesh, scope = self.results.mesh, self.results.design.scope
        stations = stations_along(self.results, np.arange(len(scope.frames)), 4, clear=True)
        forces = np.abs(scope.forces(stations).bounds(check.case)).max(axis=0)[:, _WORKING]
        rigidity = mesh.frames.rigidity[mesh.locate(*stations)[0]][:, _WORKING]
        length = (mesh.topology.member_length / np.bincount(stations.members))[stations.members, None]
        levels = np.flatnonzero(np.isin(mesh.level_names, check.stories))
        kinds, story = mesh.topology.member_kinds[stations.members], scope.stories[stations.members]
        near = np.isin(story, check.stories) | np.isin(story, mesh.level_names[levels - 1]) & (kinds == "beam")
        under = np.isin(story, mesh.level_names[: levels.max()]) & (kinds == "column")
        counted = near[:, None] | under[:, None] & (np.array(_WORKING) == P)
        energy = forces**2 * length * counted / np.where(rigidity > 0, rigidity, np.inf)
        shares = []
        for group, place in zip(self.groups, self.choice, strict=True):
            own = energy[np.isin(stations.members, group.members)].sum(axis=0) / max(energy.sum(), 1e-300)
            sizes = np.array(
                [(p.area, p.shear_area_2 or p.area, p.i22, p.i33) for p in map(section_properties, group.sections)]
            )
            shares.append((1 - sizes[place] / sizes) @ own)
        return shares
