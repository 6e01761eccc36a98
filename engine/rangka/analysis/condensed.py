"""A quick analysis of one building among many alike, which finds only how its mass moves."""

import numpy as np
from scipy import sparse

from rangka.analysis.code_loads import CodeLoads
from rangka.analysis.modal import modal_options, solve_modes
from rangka.analysis.spectrum import solve_spectra
from rangka.analysis.static import rigidity_centres
from rangka.analysis.system import System
from rangka.arrays import Array
from rangka.checks.checked import CheckedResults
from rangka.mechanics.frontal import Fronts
from rangka.mechanics.solver import Factor
from rangka.mechanics.substructures import TooWideError
from rangka.mesh.mesh import Mesh
from rangka.model.model import Model
from rangka.results.solution import BucklingSolution, Solution, StaticSolution
from rangka.results.stories import framing_nodes

_MOST_MASSES = 1500


def analyse_condensed(model: Model, mesh: Mesh, levers: Array, fronts: Fronts, changed: int) -> CheckedResults:
    """Modes, spectrum cases and the patterns that load only the mass, without P-delta. Other patterns are NaN.

    Of the displacements, only those in plan of the floors' walls and columns are right; of the reactions, only the
    total shears and the moment that the (node, 6) `levers` give. `changed` is the level near which the building
    differs from the last that `fronts` saw. Raises TooWideError if the model does not lend itself to this.
    """
    system, warnings, failures = _CondensedSystem(mesh, levers, fronts, changed), list[str](), dict[str, str]()
    modal, centres = solve_modes(system, modal_options(model), warnings), rigidity_centres(system)
    code = CodeLoads(model, system, modal, centres, failures)
    loads = mesh.nodal_loads
    elsewhere = np.isin(np.arange(len(loads)), mesh.span_loads.pattern)
    for others in (mesh.shell_loads, mesh.pressure_slopes, mesh.frame_strains, mesh.shell_strains, mesh.settlements):
        elsewhere |= others.any(axis=tuple(range(1, others.ndim)))
    moved = system.shapes_under(loads)
    elsewhere |= np.isnan(moved.displacements).any(axis=(1, 2))
    moved.displacements[elsewhere] = moved.reactions[elsewhere] = np.nan
    static = StaticSolution(moved.displacements, moved.reactions, np.zeros((len(loads), 6)), np.zeros(len(loads)))
    spectrum, scaling = code.scaled(solve_spectra(model, system, modal, warnings, failures))
    failed, reasons = (np.array(list(values), str) for values in (failures, failures.values()))
    unbuckled = BucklingSolution(np.zeros(0, str), np.zeros(0), np.zeros((0, *mesh.mass.shape)))
    solution = Solution(
        *(static, modal, spectrum, unbuckled, system.stress, centres, np.zeros(0, str), failed, reasons),
        seismic=code.seismic,
        scaling=scaling,
        torsion=code.torsion(spectrum),
        wind=code.wind,
    )
    return CheckedResults(model, mesh, solution)


class _AtMasses:
    """A factor that knows only the freedoms with mass, and one more quantity, which comes first in `known`."""

    def __init__(self, massive: Array, known: Array) -> None:
        self._massive, self._known = massive, known

    def condensed(self, loads: Array) -> Array:
        """(1 + massive freedom, case), under loads on those freedoms."""
        return np.asarray(self._known[:, 1:] @ loads)

    def solve(self, loads: Array) -> Array:
        own, result = loads[self._massive], np.zeros(loads.shape)
        result[self._massive] = self.condensed(own)[1:]
        if np.count_nonzero(loads) > np.count_nonzero(own):
            result[:, np.count_nonzero(loads, axis=0) > np.count_nonzero(own, axis=0)] = np.nan
        return result

    def flexibility(self, loads: sparse.csr_array) -> Array:
        own = sparse.csr_array(loads[self._massive])
        if own.nnz < loads.nnz:
            raise TooWideError
        return np.asarray(own.T @ (own.T @ self._known[1:, 1:]).T)


class _CondensedSystem(System):
    def __init__(self, mesh: Mesh, levers: Array, fronts: Fronts, changed: int) -> None:
        self._levers, self._fronts, self._changed = levers, fronts, changed
        if (mesh.node_diaphragm[levers.any(axis=1)] >= 0).any():  # such a support takes force from all over its floor
            raise TooWideError
        super().__init__(mesh, [])

    def _factorise(self, warnings: list[str]) -> Factor:
        self._massive = massive = np.flatnonzero(self.constraints.mass)
        size = len(self.constraints.mass)
        framing = np.flatnonzero(self.mesh.on_level & framing_nodes(self.mesh))
        in_plan = self.transform[np.append(6 * framing, 6 * framing + 1)].indices
        if not (0 < len(massive) <= _MOST_MASSES and self.constraints.mass[in_plan].all()):
            raise TooWideError
        # By reciprocity, the moment is the work of these forces on the displacements.
        gauge = sparse.csr_array(self.reduce(self.internal_forces(self._levers[None])))
        units = sparse.csr_array((np.ones(len(massive)), (massive, np.arange(len(massive)))), (size, len(massive)))
        loads = sparse.csr_array(sparse.hstack([gauge, units]))
        known = self._fronts.flexibility(self.elastic_stiffness(), self._layers, loads, 2 * self._changed + 2)
        with_masses = sparse.csr_array(self.transform[:, massive])
        moved = np.flatnonzero(np.diff(with_masses.indptr))  # few of the nodal freedoms follow them
        self._moved, self._to_masses = np.divmod(moved, 6), sparse.csr_array(with_masses[moved].T)
        self._at_masses = _AtMasses(massive, known)
        return self._at_masses

    def expand(self, solution: Array) -> Array:
        nodal = np.zeros((solution.shape[1], len(self.mesh.points), 6))
        nodal[:, *self._moved] = (self._to_masses.T @ solution[self._massive]).T
        return nodal

    def reactions(self, displacements: Array, loads: Array) -> Array:
        nodes, core = self.mesh.supported_nodes, np.flatnonzero(self._levers.any(axis=1))
        reduced = self._to_masses @ loads[:, *self._moved].T
        moment = self._at_masses.condensed(reduced)[0] - (loads[:, core] * self._levers[core]).sum(axis=(1, 2))
        totals, first = np.zeros((len(loads), len(nodes), 6)), int(np.isin(nodes, core).argmax())
        totals[:, first, :2] = -(np.ones(loads.shape[1]) @ loads)[:, :2]
        lever = self._levers[nodes[first]]
        totals[:, first, 3:] = (moment - totals[:, first] @ lever)[:, None] * lever[3:]
        return totals

    def imbalance(self, applied: Array, size: Array, displacements: Array, reactions: Array) -> Array:
        return np.zeros(len(applied))
