"""A building under its design earthquake: what the checks measure, story by story."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from rangka.arrays import Array
from rangka.checks.check import Check, Verdict
from rangka.checks.seismic.irregularities import Irregularities
from rangka.codes.sni1726 import limits
from rangka.mesh.story_loads import plates
from rangka.mesh.story_weights import floor_levels
from rangka.model.edits.code_cases import design_basis, directions, generated, suite_cases
from rangka.model.hazards import Earthquake
from rangka.model.histories import Suite
from rangka.model.loads import Pattern
from rangka.results.response import Response
from rangka.results.results import Results
from rangka.results.solution import SeismicSolution
from rangka.results.story_cuts import story_cuts
from rangka.results.story_motion import CENTRE, StoryMotion
from rangka.tables import Phrase


class Drifts(NamedTuple):
    """In one direction, for each story above the seismic base. NaN where a story has no columns or walls."""

    case: str
    centre: Array  # elastic, at the centre of mass
    edge: Array  # elastic, the largest anywhere
    at_edges: bool
    shear: Array
    gravity: Array
    factor: float  # from the elastic drift to the design drift
    stability: Array
    amplifier: Array  # for P-delta, where the analysis leaves it out
    limit: float  # as a share of the story height

    @property
    def elastic(self) -> Array:
        return self.edge if self.at_edges else self.centre

    @property
    def design(self) -> Array:
        return np.asarray(self.factor * self.amplifier * self.elastic)


class Building:
    """Arrays by story run from the first story above the seismic base to the highest that has mass."""

    def __init__(self, results: Results, quake: Earthquake, seismic: SeismicSolution) -> None:
        self.results = results
        self.model = results.model
        self.mesh = results.mesh
        self.quake = quake
        self.seismic = seismic
        self.basis, self.names = design_basis(self.model, quake), generated(self.model)
        self.directions, self.base = directions(self.model), self.model.seismic_base
        self.floors = floor_levels(self.model, self.mesh, self.base)
        self.levels, self.bottoms = self.floors[1:], self.floors[:-1]
        self.stories: list[str] = self.mesh.level_names[self.levels].tolist()
        self.heights = np.diff(self.mesh.levels[self.floors])
        self.height = float(self.heights.sum())
        self.torsion_ratio = float(np.fmax.reduce(seismic.torsion_ratios, axis=None, initial=1.0))
        self._drifts: dict[tuple[int, str], Drifts] = {}

    def check(
        self, key: str, chapter: str, title: str, topic: str, verdict: Verdict, summary: Phrase, **more: Any
    ) -> Check:
        """`topic` names the clause in the edition's list."""
        edition = self.basis.edition
        return Check(key, chapter, title, edition.title, edition.clauses[topic], verdict, summary, **more)

    def case(self, axis: int, suffix: str = "") -> str:
        """The name of the case for forces, or with a suffix that of the ' drift', ' static' or ' torsion' one."""
        role = f"E{self.directions[axis]}"
        return self.names.get(role + suffix, self.names[role])

    def scale_factor(self, case: str) -> float:
        cases, scaling = self.results.solution.spectrum.case_names.tolist(), self.results.solution.scaling
        return float(scaling.factors[cases.index(case)]) if scaling and case in cases else 1.0

    @cached_property
    def irregularities(self) -> Irregularities:
        return Irregularities(self)

    @cached_property
    def motion(self) -> StoryMotion:
        return StoryMotion(self.mesh, self.floors, plates(self.model, self.mesh))

    @cached_property
    def divided(self) -> Array:
        """The stories under more than one diaphragm. Their totals say little of any one tower."""
        return np.asarray(np.bincount(self.motion.levels, minlength=len(self.mesh.levels))[self.levels] > 1)

    def carried(self, by_level: Array) -> Array:
        """For each story, the sum over the levels above its bottom."""
        return np.asarray(by_level[::-1].cumsum()[::-1][self.bottoms + 1])

    @cached_property
    def _cuts(self) -> Response:
        """(story, part, 3): FX, FY and FZ in frames, walls and braces, and then in all together."""

        def measure(states: Any) -> Array:
            parts = story_cuts(states)[:, self.bottoms, :, :3]
            return np.concatenate([parts, parts.sum(axis=2, keepdims=True)], axis=2)

        return self.results.response(measure)

    @cached_property
    def _part_drifts(self) -> Response:
        return self.results.response(lambda states: self.motion.drifts(states.displacements))

    @cached_property
    def _line_drifts(self) -> Response:
        return self.results.response(lambda states: self.motion.line_drifts(states.displacements))

    def shears(self, axis: int, case: str) -> Array:
        """(story, 4): in frames, walls, braces and all."""
        return np.asarray(np.abs(self._cuts.bounds(case)).max(axis=0)[..., axis])

    @cached_property
    def gravity(self) -> Array:
        """The unfactored dead and live load on each story, and at least its seismic weight."""
        patterns = [
            name for name, pattern in self.model.all(Pattern).items() if pattern.kind not in ("seismic", "wind")
        ]
        loads = sum(self._cuts.value(name)[:, -1, 2].clip(0) for name in patterns)
        return np.asarray(np.maximum(loads, self.carried(self.seismic.weights)))

    @cached_property
    def p_delta_load(self) -> Array:
        """On each story; zero without P-delta."""
        load = self.model.options.p_delta
        return self._cuts.value(load)[:, -1, 2].clip(0) if load else np.zeros(len(self.levels))

    @property
    def has_p_delta(self) -> bool:
        """Whether the analysis has it under about the building's weight, or more."""
        return bool((self.p_delta_load >= 0.9 * self.carried(self.seismic.weights))[0])

    def static_shears(self, axis: int) -> Array:
        return self.carried(self.seismic.forces[axis])

    def static_drifts(self, axis: int) -> Array:
        """At the centre of mass, without accidental torsion. Several floors on a level are averaged by mass."""
        motion, count = self.motion, len(self.mesh.levels)
        drifts = abs(self._part_drifts.value(self.case(axis, " static"))[:, axis, CENTRE])
        masses = motion.masses + 1e-12
        total = np.bincount(motion.levels, masses, count)
        return np.asarray(np.bincount(motion.levels, masses * drifts, count) / np.where(total, total, np.nan))[
            self.levels
        ]

    def stiffness(self, axis: int) -> Array:
        return np.asarray(self.static_shears(axis) / np.maximum(self.static_drifts(axis), 1e-15))

    def elastic_drifts(self, axis: int, case: str) -> tuple[Array, Array]:
        """At the centres of mass, and the largest anywhere. What no diaphragm holds counts in both."""
        motion, count = self.motion, len(self.mesh.levels)
        lines, parts = (np.abs(r.bounds(case)).max(axis=0)[:, axis] for r in (self._line_drifts, self._part_drifts))
        centre, edge = (motion.largest_by_level(values, count) for values in (parts[:, CENTRE], parts.max(axis=1)))
        np.fmax.at(centre, motion.line_levels[motion.loose], lines[motion.loose])
        np.fmax.at(edge, motion.line_levels, lines)
        return centre[self.levels], np.maximum(edge, centre)[self.levels]

    def drifts(self, axis: int, case: str = "") -> Drifts:
        """Under the earthquake's own case for drift, or another."""
        if (key := (axis, case or self.case(axis, " drift"))) not in self._drifts:
            self._drifts[key] = self._drifts_under(*key)
        return self._drifts[key]

    @property
    def drift_cases(self) -> list[str]:
        """An empty name for the earthquake's own, and then each suite's."""
        suites = (suite_cases(self.model, suite, " drift")[0] for suite in self.model.all(Suite).values())
        return ["", *(case for case in suites if case not in self.results.failures)]

    def _drifts_under(self, axis: int, case: str) -> Drifts:
        basis, system = self.basis, self.basis.systems[axis]
        (centre, edge), shear = self.elastic_drifts(axis, case), self.shears(axis, case)[:, -1]
        at_edges = limits.torsion_is_amplified(basis, self.torsion_ratio) or basis.edition.zoned
        stability = self.gravity * (edge if at_edges else centre) / (np.where(shear > 0, shear, np.nan) * self.heights)
        factor, amplifier = system.cd / basis.importance, np.ones(len(shear))
        if basis.edition.zoned:
            # Only an irregular building may take the scaling out again.
            factor = system.cd * (
                1.0 if self.irregularities.is_irregular_in_2002 else self.scale_factor(self.case(axis))
            )
        else:
            # The drifts already hold the P-delta of the analysis's own load.
            counted = self.p_delta_load / self.gravity
            stability = stability / (1 + counted * stability)
            theta = stability.clip(max=0.9)
            amplifier = np.where(
                limits.exceeds(theta, limits.NEGLIGIBLE_STABILITY), ((1 - counted * theta) / (1 - theta)).clip(1), 1.0
            )
        limit = limits.allowable_drift(basis, self.drift_kind) / (
            basis.redundancy(axis) if self.only_frames(axis) else 1
        )
        return Drifts(case, centre, edge, at_edges, shear, self.gravity, factor, stability, amplifier, limit)

    @property
    def drift_kind(self) -> str:
        """The low-rise limits hold up to four stories only."""
        return "general" if self.quake.drift_limit == "low-rise" and len(self.levels) > 4 else self.quake.drift_limit

    def shares(self, axis: int) -> Array:
        """(story, 3): of the design shear in frames, walls and braces."""
        shears = self.shears(axis, self.case(axis))
        return np.asarray(shears[:, :3] / np.where(shears[:, 3:] > 0, shears[:, 3:], np.nan))

    def stiff_share(self, axis: int) -> Array:
        """(story, 2): in walls and in braces, in the stories where some lie along the direction."""
        along = [self.irregularities.uprights.has_planes(level, axis) for level in self.levels.tolist()]
        return np.asarray(np.nan_to_num(self.shares(axis)[:, 1:]) * np.array(along)[:, None])

    def only_frames(self, axis: int) -> bool:
        """Of a system outside the code's table, the model tells."""
        action = self.basis.systems[axis].action
        return action == "frame" if action else not self.stiff_share(axis).any()
