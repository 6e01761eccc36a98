"""How far each column's story sways."""

import numpy as np

from rangka.arrays import Array, sum_rows
from rangka.checks.design.scope import Scope
from rangka.model.cases import SpectrumCase
from rangka.model.geometry import TOLERANCE
from rangka.model.loads import GRAVITY_KINDS, Pattern
from rangka.results.states import States
from rangka.results.story_cuts import story_cuts


class Sway:
    """The stiffness of a story is found from the lateral case that shears it most."""

    def __init__(self, scope: Scope, members: Array) -> None:
        mesh, topology, results = scope.mesh, scope.mesh.topology, scope.results
        count, upright = len(mesh.levels) - 1, topology.member_kinds == "column"
        self.drifts, self.shears = np.zeros((2, 2, len(members)))  # (bending about 2 and 3, member)
        self.shears += 1.0
        self.heights, self.unknown = np.ones(len(members)), np.zeros(len(members), bool)
        self._forces = None
        if scope.settings.braced_columns:
            return
        if not count:
            self.unknown = upright[members]
            return
        levels = mesh.points[topology.member_nodes, 2]
        stories = (np.searchsorted(mesh.levels, levels.max(axis=1) - TOLERANCE) - 1).clip(0, count - 1)
        self._stories, self.heights = stories[members], np.diff(mesh.levels)[stories[members]]
        self._forces = results.response(lambda states: story_cuts(states)[..., :3].sum(axis=2))
        rises = np.diff(levels[upright], axis=1)
        totals = np.bincount(stories[upright], abs(rises[:, 0]), count).clip(TOLERANCE)

        def leans(states: States) -> Array:
            moves = np.diff(states.displacements[:, topology.member_nodes[upright], :2], axis=2)[:, :, 0]
            moves = (moves * np.sign(rises)).swapaxes(0, 1)
            return np.asarray(sum_rows(stories[upright], moves, count).swapaxes(0, 1) / totals[:, None])

        response, (lean, shear) = results.response(leans), np.zeros((2, count, 2))
        cases = [name for name, one in scope.model.all(Pattern).items() if one.kind not in GRAVITY_KINDS]
        for case in (name for name in (*cases, *scope.model.all(SpectrumCase)) if name not in results.failures):
            forces = abs(self._forces.bounds(case)[0][:, :2])
            larger = (forces > shear + 1e-6) & (forces > 0.2 * forces[:, ::-1])
            shear, lean = np.where(larger, forces, shear), np.where(larger, abs(response.bounds(case)[0]), lean)
        shear, lean = shear[self._stories, None], lean[self._stories, None]
        shares = topology.member_axes[members, :0:-1, :2] ** 2 * mesh.active[:2] * upright[members, None, None]
        self.unknown = ((shares > 0.01) & (shear == 0)).any(axis=(1, 2))
        self.shears = np.take_along_axis(shear[:, 0], shares.argmax(axis=2), axis=1).T.clip(1e-6)
        self.drifts = (shares * lean / np.where(shear > 0, shear, np.inf)).sum(axis=2).T * self.shears * self.heights

    def loads(self, combination: str) -> Array:
        """(member): ΣPu of its story."""
        if self._forces is None:
            return np.zeros(len(self.heights))
        return np.asarray(self._forces.bounds(combination)[0][self._stories, 2].clip(0))
