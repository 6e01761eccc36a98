"""How each floor moves at its centre of mass and at its two edges."""

import numpy as np
from scipy import sparse

from rangka.arrays import Array, unique_rows
from rangka.mesh.mesh import Mesh
from rangka.mesh.story_loads import Plate
from rangka.model.geometry import TOLERANCE
from rangka.results.stories import drift_lines

CENTRE, EDGES = 0, slice(1, 3)


class StoryMotion:
    """Works on parts: each diaphragm, so that twin towers are told apart, and each level that has none.

    Drift is read along the columns and walls under a floor. At the centre of mass it is interpolated between
    them, which for a rigid floor is the drift over the point straight below.
    """

    def __init__(self, mesh: Mesh, levels: Array, plates: list[Plate]) -> None:
        """`levels` are those that bound a story. A rigid floor's edges are those of its plate."""
        rigid = {
            p.diaphragm: np.array([p.low, p.high])
            for p in plates
            if p.diaphragm >= 0 and mesh.diaphragm_rigid[p.diaphragm]
        }
        self.top, self.bottom = drift_lines(mesh, levels).T
        self.line_levels, floors = mesh.node_level[self.top], mesh.node_floor[self.top]
        self.loose = floors < 0  # the lines that no diaphragm holds
        counted = ~self.loose | ~np.isin(self.line_levels, self.line_levels[~self.loose])
        self.levels, self.diaphragms = unique_rows(np.column_stack([self.line_levels, floors])[counted])[0].T
        weights = [sparse.lil_array((3 * len(self.levels), len(self.top))) for _ in range(2)]
        self.masses = np.zeros(len(self.levels))
        for part, (level, diaphragm) in enumerate(zip(self.levels, self.diaphragms, strict=True)):
            lines = np.flatnonzero((self.line_levels == level) & (floors == diaphragm))
            plan = mesh.points[self.top[lines], :2]
            centre = mesh.diaphragm_centres[diaphragm] if diaphragm >= 0 else mesh.level_masses[1][level]
            centre = plan.mean(axis=0) if np.isnan(centre).any() else centre
            self.masses[part] = mesh.gathered_mass[mesh.node_floor == diaphragm].sum() if diaphragm >= 0 else 0.0
            wanted = np.vstack([centre, rigid.get(diaphragm, [plan.min(axis=0), plan.max(axis=0)])])
            for axis in (0, 1):
                weights[axis][3 * part : 3 * part + 3, lines] = _weights(plan[:, 1 - axis], wanted[:, 1 - axis])
        self._weights = [sparse.csr_array(matrix) for matrix in weights]

    def line_drifts(self, displacements: Array) -> Array:
        """(state, line, axis)."""
        return np.asarray(displacements[:, self.top, :2] - displacements[:, self.bottom, :2])

    def drifts(self, displacements: Array) -> Array:
        """(state, part, axis, 3): at the centre of mass, and at the two edges that lie across the axis."""
        return self._of_parts(self.line_drifts(displacements))

    def displacements(self, displacements: Array) -> Array:
        """As `drifts`, for the whole movement of the floor."""
        return self._of_parts(displacements[:, self.top, :2])

    def _of_parts(self, lines: Array) -> Array:
        by_axis = [(matrix @ lines[..., axis].T).T for axis, matrix in enumerate(self._weights)]
        return np.stack([values.reshape(len(lines), len(self.levels), 3) for values in by_axis], axis=2)

    def largest_by_level(self, values: Array, level_count: int) -> Array:
        """The largest of (part, ...) values on each level; NaN where a level has no part."""
        largest = np.full((level_count, *values.shape[1:]), np.nan)
        np.fmax.at(largest, self.levels, values)
        return largest


def _weights(across: Array, wanted: Array) -> Array:
    """(wanted, line): what gives the values at some places, from lines at others."""
    places, group, counts = np.unique(np.round(across / (10 * TOLERANCE)), return_inverse=True, return_counts=True)
    means = (group == np.arange(len(places))[:, None]) / counts[:, None]
    if len(places) == 1:
        return np.repeat(means, len(wanted), axis=0)
    places = means @ across
    # Beyond the lines the two outermost give the slope, as two neighbours might be too close to tell it.
    inside = (wanted > places[0]) & (wanted < places[-1])
    after = np.where(inside, np.searchsorted(places, wanted), len(places) - 1)
    before = np.where(inside, after - 1, 0)
    share = ((wanted - places[before]) / (places[after] - places[before]))[:, None]
    return np.asarray((1 - share) * means[before] + share * means[after])
