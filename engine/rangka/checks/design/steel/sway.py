"""The effective length method: each story's sway amplifier B2, and the effective length factors."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from rangka.arrays import Array, sum_rows
from rangka.checks.design.scope import Scope
from rangka.checks.design.steel.restraints import UPRIGHT, Restraints
from rangka.codes.sni1729 import combined
from rangka.codes.sni1729.formulas import SteelFormulas
from rangka.mechanics.frame import M2, M3, P
from rangka.model.cases import Combination
from rangka.model.geometry import TOLERANCE
from rangka.model.loads import GRAVITY_KINDS, Pattern
from rangka.results.states import States
from rangka.results.story_cuts import story_cuts

LARGEST_B2 = 1.5  # of the effective length method
_SLIGHT_B2 = 1.1  # up to it K may be 1
_FIXED, _PINNED, _LOOSE = 1.0, 10.0, 100.0  # G at a fixed and at a pinned base, and where no beam restrains
CANTILEVER_K = 2.1
HELD, SLIGHT, SWAYS, CANTILEVER = range(4)
REASONS = {
    HELD: "its ends are held, or it leans on the frame",
    SLIGHT: "B2 is at most 1.1",
    CANTILEVER: "it is a cantilever",
}


class Ends(NamedTuple):
    """By span, about one axis."""

    condition: Array
    ratios: Array  # (span, 2): G
    leaning: Array  # η: the story's gravity load over that on the columns which resist sway
    k: Array


class Sway:
    """Arrays by story have one more row, for whatever lies in none."""

    def __init__(self, scope: Scope, restraints: Restraints) -> None:
        self.scope, self.restraints, self.mesh = scope, restraints, scope.mesh
        self.count = len(self.mesh.levels) - 1
        self.story = self._story_at(self.mesh.points[self.mesh.topology.element_nodes, 2].mean(axis=1))

    def _story_at(self, heights: Array) -> Array:
        below = np.searchsorted(self.mesh.levels, heights - TOLERANCE) - 1
        return np.asarray(np.where(below < 0, self.count, below))

    def terms(self, case: str) -> list[tuple[str, float]]:
        """What adds up to a case, with additive combinations opened out."""
        combination = self.scope.model.all(Combination).get(case)
        if not (combination and combination.method == "add"):
            return [(case, 1.0)]
        return [(name, factor * share) for term, factor in combination.terms for name, share in self.terms(term)]

    def gravity_factors(self, case: str) -> dict[str, float]:
        """The part of a combination that is not amplified."""
        terms, patterns = self.terms(case), self.scope.model.all(Pattern).values()
        gravity = [pattern.name for pattern in patterns if pattern.kind in GRAVITY_KINDS]
        return {name: sum(factor for term, factor in terms if term == name) for name in gravity}

    @cached_property
    def _lateral_cases(self) -> dict[str, set[str]]:
        model = self.scope.model
        gravity = {name for name, pattern in model.all(Pattern).items() if pattern.kind in GRAVITY_KINDS}
        return {
            name: set(model.cases_in(name)) - gravity - set(model.all(Combination)) for name in self.scope.combinations
        }

    @cached_property
    def pushed(self) -> bool:
        """Whether any combination has a net lateral load."""
        reactions = self.scope.results.response(States.base_reactions)
        cases = set[str]().union(*self._lateral_cases.values())
        return any(np.abs(reactions.bounds(case))[:, :2].max() > 1e-6 for case in cases)

    @cached_property
    def loads(self) -> tuple[Array, Array, Array]:
        """By story: the largest factored load, that in the analysis's P-delta, and (story, XY) the buckling load."""
        results, count = self.scope.results, self.count
        load, counted, buckling = np.zeros(count + 1), np.zeros(count + 1), np.full((count + 1, 2), np.nan)
        columns = np.flatnonzero(self.restraints.upright[::2] & (self.story < count))
        if not len(columns):
            return load, counted, buckling
        nodes, story = self.mesh.topology.element_nodes[columns], self.story[columns]
        rises = np.diff(self.mesh.points[nodes, 2])
        heights = np.bincount(story, abs(rises[:, 0]), count)

        def lean(states: States) -> Array:
            moved = np.diff(states.displacements[:, nodes, :2], axis=2)[:, :, 0] * np.sign(rises)
            return np.asarray(sum_rows(story, moved.swapaxes(0, 1), count).swapaxes(0, 1) / heights.clip(1e-9)[:, None])

        cuts, leans = results.response(lambda states: story_cuts(states).sum(axis=2)[..., :3]), results.response(lean)
        for name in [name for name, cases in self._lateral_cases.items() if cases] or self.scope.combinations:
            load[:-1] = np.maximum(load[:-1], cuts.bounds(name)[0][:, 2])
        if second_order := self.scope.model.options.p_delta:
            counted[:-1] = cuts.value(second_order)[:, 2].clip(0)
        largest = np.full((count, 2), 1e-6)
        for case in sorted(set[str]().union(*self._lateral_cases.values())):
            shear, drift = np.abs(cuts.bounds(case)).max(axis=0)[:, :2], np.abs(leans.bounds(case)).max(axis=0)
            # A story's stiffness is read in the main direction of the case that loads it most.
            better = (shear > largest) & (shear >= 0.5 * shear.max(axis=1, keepdims=True)) & (heights > 0)[:, None]
            buckling[:-1][better] = (0.85 * (shear / drift.clip(1e-15) + counted[:-1, None]))[better]
            largest = np.where(better, shear, largest)
        return load, counted, buckling

    @cached_property
    def amplifiers(self) -> Array:
        """(story, XY): B2 over a first-order analysis; NaN where no lateral load shows the stiffness."""
        load, _, buckling = self.loads
        return np.asarray(1 / (1 - load[:, None] / buckling).clip(1e-3))

    @cached_property
    def governing_story(self) -> Array:
        """(element): its own story, or for a beam the softer of those below and above it."""
        above = self._story_at(self.mesh.points[self.mesh.topology.element_nodes, 2].mean(axis=1) + 3 * TOLERANCE)
        worst = np.nan_to_num(self.amplifiers, nan=1.0).max(axis=1)
        return np.asarray(np.where(worst[above] > worst[self.story], above, self.story))

    def amplify(self, sheet: SteelFormulas, elements: Array | int) -> None:
        """Finds B2 on the forces of lateral load, less what the analysis's own P-delta has counted."""
        load, counted, buckling = self.loads
        story = self.governing_story[elements]
        least = np.fmin.reduce(buckling, axis=1, initial=np.inf)[story]
        if not np.isfinite(least).any():
            sheet.give("B2", np.ones(np.shape(story)), "Sway amplifier: no story's sway is known to act on it")
            return
        sheet.give("Pstory", load[story], "Largest factored load on the story", "kN")
        sheet.give("Pestory", least, "Its sway buckling load, 0.85 H L/Δ to first order in the softer direction", "kN")
        top = "1"
        if self.scope.model.options.p_delta:
            sheet.give("Pδ", counted[story], "The load for which the analysis includes P-delta", "kN")
            top = "(1 - Pδ/Pestory)"
        formula = f"max({top}/max(1 - Pstory/Pestory, 0.001), 1)"
        sheet.find("B2", formula, "Sway amplifier", clause=sheet.clause("A-8-6", "7.4.3.2"))

    def _braced(self, stories: Array, directions: Array) -> Array:
        """Whether a brace or wall of each story lies along each direction."""
        mesh, along = self.mesh, self.restraints.axes[::2, 0]
        braces = (mesh.topology.member_kinds[mesh.topology.element_member] == "brace") & (abs(along[:, 2]) > 0.1)
        braces &= self.restraints.pinned[0].reshape(-1, 2).any(axis=1) | self._spanning(braces)
        walls = abs(mesh.shells.axes[:, 2, 2]) < 0.1
        lines = np.concatenate([along[braces, :2], mesh.shells.axes[walls, 2][:, [1, 0]] * [1, -1]])
        lines /= np.linalg.norm(lines, axis=1, keepdims=True).clip(1e-9)
        story = np.append(self.story[braces], self._story_at(mesh.shells.corners[walls, :, 2].mean(axis=1)))
        braced = np.zeros(len(stories), bool)
        for number, x, y in np.unique(np.column_stack([story, lines.round(2)]), axis=0):
            braced |= (stories == number) & (abs(directions[:, :2] @ [x, y]) > 0.7)
        return braced

    def _spanning(self, braces: Array) -> Array:
        """Of rigidly joined braces, those that are no mere knee: they rise through most of a story."""
        topology = self.mesh.topology
        rise = np.ptp(self.mesh.points[topology.member_nodes, 2], axis=1)[topology.element_member]
        return np.asarray(braces & (rise > 0.45 * np.append(np.diff(self.mesh.levels), np.inf)[self.story]))

    def _stiffness_ratios(self, axis: int) -> Array:
        """(end): G, the columns' stiffness over that of the beams rigidly joined to them in this plane."""
        held, rigidity = self.restraints, self.mesh.frames.rigidity[:, [M3, M2]].repeat(2, axis=0)
        own, other, direction = held.own, held.other, held.axes[:, 1 + axis]
        lengths = np.column_stack([spans.length[spans.of_element].repeat(2) for spans in held.spans])
        stiffness = rigidity / lengths * ~held.pinned.T
        turning = np.cross(held.outward, direction)
        shares = np.einsum("pab,pb->pa", held.axes[other][:, [2, 1]], turning[own]) ** 2
        spans = held.spans[0]
        hinged = (held.pinned[0][spans.ends].any(axis=1) * 0.5 + spans.free.any(axis=1)).clip(max=1)
        beams = shares[:, 0] * stiffness[other, 0] * (1 - hinged[spans.of_element[other // 2]]) * ~held.upright[other]
        columns = np.bincount(own, (shares * stiffness[other]).sum(axis=1) * held.upright[other], len(direction))
        ratios = (stiffness[:, axis] + columns) / np.bincount(own, beams, len(direction)).clip(1e-30)
        supported = held.grounded[held.nodes, 2]
        fixed = (abs(turning) * self.mesh.supports[held.nodes, 3:]).max(axis=1) > UPRIGHT
        ratios = np.where(supported, np.minimum(ratios, _PINNED), ratios.clip(max=_LOOSE))
        return np.asarray(
            np.where(held.pinned[axis], np.where(supported, _PINNED, _LOOSE), np.where(fixed, _FIXED, ratios))
        )

    def _leans(self, axis: int, ratios: Array) -> Array:
        """(span): whether neither end is kept from turning."""
        held = self.restraints
        supported = held.grounded[held.nodes[held.spans[axis].ends], 2]
        return np.asarray((ratios >= np.where(supported, _PINNED, _LOOSE)).all(axis=1))

    def _leaning(self, ratios: list[Array]) -> Array:
        """(story, XY): η. The columns that resist sway must steady the load on those that lean, too."""
        held, kinds = self.restraints, self.scope.model.all(Pattern)
        columns = np.flatnonzero(held.upright[::2] & (self.story < self.count))
        if not len(columns):
            return np.ones((self.count + 1, 2))
        weights = [float(kinds[name].kind in GRAVITY_KINDS) for name in self.mesh.pattern_names.tolist()]
        middles = columns, self.mesh.frames.length[columns] / 2, np.ones(len(columns), bool)
        pushes = -(weights @ self.scope.results.static_states.element_forces(*middles)[..., P])
        loads, shares = pushes.clip(0) * held.lengths[columns], np.zeros((len(columns), 2))
        for axis, spans in enumerate(held.spans):
            leans = self._leans(axis, ratios[axis]) & ~spans.free.any(axis=1)
            shares += leans[spans.of_element[columns], None] * held.axes[2 * columns, 1 + axis, :2] ** 2
        total, leaning = (
            sum_rows(self.story[columns], loads[:, None] * part, self.count + 1) for part in (np.ones(2), shares)
        )
        return np.asarray(1 / (1 - leaning / total.clip(1e-9)).clip(0.01))

    @cached_property
    def ends(self) -> tuple[Ends, Ends]:
        ratios = [self._stiffness_ratios(axis)[spans.ends] for axis, spans in enumerate(self.restraints.spans)]
        leaning = self._leaning(ratios)
        return self._ends(0, ratios[0], leaning), self._ends(1, ratios[1], leaning)

    def _ends(self, axis: int, ratios: Array, leaning: Array) -> Ends:
        held, spans = self.restraints, self.restraints.spans[axis]
        first, leans = spans.ends[:, 0], self._leans(axis, ratios)
        story, direction = self.story[first // 2], held.axes[first, 1 + axis]
        column = held.upright[first] & (self.mesh.topology.member_kinds[held.members[first]] == "column")
        supported = held.grounded[held.nodes[spans.ends]]
        propped = ((abs(direction)[:, None] * supported[..., :3]).max(axis=2) > UPRIGHT).all(axis=1)
        sways = column & ~leans & ~propped & ~self._braced(story, direction)
        sways &= abs(direction) @ self.mesh.active[:3] > 0.1
        amplifier = np.where(abs(direction[:, :2]) > 0.1, self.amplifiers[story], 1.0).max(axis=1)
        sheet = SteelFormulas(self.scope.settings.steel_code)
        slight = (amplifier <= _SLIGHT_B2) & (sheet.year > 2002)
        condition = np.select([spans.free.any(axis=1), ~sways, slight], [CANTILEVER, HELD, SLIGHT], SWAYS)
        leaning = np.where(abs(direction[:, :2]) > 0.1, leaning[story], 1.0).max(axis=1).round(6)
        sheet.values |= {"GA": ratios[:, 0], "GB": ratios[:, 1], "η": leaning}
        combined.sway_factor(sheet, "")
        k = np.select([condition == SWAYS, condition == CANTILEVER], [sheet["K"], CANTILEVER_K], 1.0)
        return Ends(condition, ratios, leaning, k)
