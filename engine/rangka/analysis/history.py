"""Linear time-history cases: the shapes that carry them, and their scaling by the code."""

from collections.abc import Callable
from concurrent.futures import Executor
from functools import cached_property

import numpy as np

from rangka.analysis.preparing import Prepared, Progress, run_cases
from rangka.arrays import Array
from rangka.codes.sni1726.forces import force_scale
from rangka.codes.sni1726.limits import MODAL_MASS
from rangka.mechanics.ritz import ritz_shapes
from rangka.model.edits.code_cases import design_basis
from rangka.model.histories import HistoryCase
from rangka.results.histories import component_axes, coordinates, envelope, rayleigh_periods, shaking
from rangka.results.solution import HistorySolution, RitzSolution, Shapes
from rangka.results.suites import suite_amplitudes

_SHAPES_A_DIRECTION = 80


class Histories:
    def __init__(self, prepared: Prepared) -> None:
        self.prepared, system, modal = prepared, prepared.system, prepared.modal
        self._model, self._system, self._modal, self._code = prepared.model, system, modal, prepared.code
        mesh, mass = system.mesh, system.constraints.mass
        self._influence = system.ground_motion()
        self._free_mass = mass @ self._influence**2
        self._participation = np.einsum("mna,na->ma", modal.displacements[..., :3], mesh.mass[:, :3])
        for case in self._model.all(HistoryCase).values():
            if case.name not in prepared.failures and (reason := self._why_not(case)):
                prepared.failures[case.name] = reason
        self._cases = [case for name, case in self._model.all(HistoryCase).items() if name not in prepared.failures]

    @cached_property
    def _amplitudes(self) -> dict[str, float]:
        return suite_amplitudes(self._model, self._modal, self._code.seismic)

    def run(self, name: str, advance: Callable[[float], None] = lambda share: None) -> tuple[Array, ...]:
        case = self._model.get(HistoryCase, name)
        return self._scaled(case, self._amplitudes.get(name, 1.0), np.array(rayleigh_periods(case, self._modal)))

    def solve(self, pool: Executor | None, tell: Progress) -> HistorySolution | None:
        scaled = run_cases(self, [case.name for case in self._cases], pool, tell)
        if not (cases := [case for case in self._cases if case.name in scaled]):
            return None
        amplitude = np.array([self._amplitudes.get(case.name, 1.0) for case in cases])
        periods, found = np.array([rayleigh_periods(case, self._modal) for case in cases]), scaled.values()
        factors, shears, scales, torques = (np.array(column) for column in zip(*found, strict=True))
        for case in cases:
            self._warn(case)
        return HistorySolution(
            np.array([case.name for case in cases], str),
            factors,
            amplitude,
            shears,
            scales,
            periods,
            self._participation,
            self._system.shapes_under(self._missing * self._system.mesh.mass),
            self._ritz[0] if any(case.method != "modal" for case in cases) else None,
            self._system.shapes_under(torques) if torques.any() else None,
        )

    def _why_not(self, case: HistoryCase) -> str:
        moving = abs(component_axes(case)) @ self._free_mass > 0
        if not self._free_mass.any():
            return "The model has no mass that can move. Give materials a weight, or add loads to the mass source."
        if not len(self._modal.circular_frequencies):
            return "No modes were asked for. Set their number in the analysis options."
        if case.scales[2] and not moving[2]:
            return (
                "It shakes the ground vertically, but the model has no vertical mass. Turn that on in the mass source."
            )
        if (still := np.flatnonzero(np.array(case.scales, bool) & ~moving)).size:
            return f"No mass can move along its motion in {'XYZ'[still[0]]}. Take that motion out, or analyse in 3D."
        return ""

    @cached_property
    def _missing(self) -> Array:
        """(3, node, 6): the part of a unit ground acceleration that the modes do not carry."""
        carried = np.einsum("ma,mnb->anb", self._participation, self._modal.displacements)
        return np.asarray(self._system.expand(self._influence) - carried)

    @cached_property
    def _ritz(self) -> tuple[RitzSolution, Array]:
        """With the (shape, node, 6) accelerations that hold each shape."""
        system, mass = self._system, self._system.constraints.mass
        direct = [
            abs(np.array(case.scales)) @ abs(component_axes(case)) for case in self._cases if case.method != "modal"
        ]
        used = np.sum(direct, axis=0) > 0
        frequencies, shapes, holding = ritz_shapes(
            system.factor, mass, self._influence[:, used], _SHAPES_A_DIRECTION * used.sum()
        )
        participation = holding.T @ (mass[:, None] * self._influence) / frequencies[:, None] ** 2
        displacements, accelerations = system.expand(shapes), system.expand(holding)
        states = Shapes(displacements, system.reactions(displacements, accelerations * system.mesh.mass))
        return RitzSolution(frequencies, participation, states), accelerations

    @cached_property
    def _modal_accelerations(self) -> Array:
        modal = self._modal
        of_modes = modal.circular_frequencies[:, None, None] ** 2 * modal.displacements[..., :2]
        return np.concatenate([of_modes, self._missing[..., :2]])

    def _scaled(self, case: HistoryCase, amplitude: float, periods: Array) -> tuple[Array, Array, Array, Array]:
        """The factors on the components; the base shears and the code's scales in X and Y; and the torques."""
        model, mesh, seismic, quake = self._model, self._system.mesh, self._code.seismic, self._model.earthquake
        factors, shears, scales = amplitude * np.array(case.scales), np.full(2, np.nan), np.ones(2)
        if case.scaling == "none" or not (seismic and quake):
            return factors, shears, scales, np.zeros(mesh.mass.shape)
        if case.method == "modal":
            shapes, accelerations = (self._modal.circular_frequencies, self._participation), self._modal_accelerations
        else:
            shapes = (self._ritz[0].circular_frequencies, self._ritz[0].participation)
            accelerations = self._ritz[1][..., :2]
        above, ground = mesh.mass_above(model.seismic_base), shaking(model, case)
        parts = [
            coordinates(case, ground, factors * one, *shapes, periods) for one in np.eye(3)[: 2 + bool(factors[2])]
        ]
        for axis in np.flatnonzero(factors[:2]):  # the code scales each direction by its own shear
            shears[axis] = abs(parts[axis] @ (accelerations[..., axis] @ above)).max()
            if shears[axis] > 0 and (case.scaling == "forces" or seismic.near_fault[axis]):
                scales[axis] = force_scale(design_basis(model, quake), seismic.shears[axis], shears[axis])
        weights = sum(scale * part for scale, part in zip([*scales, 1.0], parts, strict=False))
        peaks = np.abs(envelope(np.asarray(weights), mesh.level_forces(accelerations))).max(axis=0)
        return factors * [*scales, 1.0], shears, scales, self._code.torques(peaks, seismic.eccentricities)

    def _warn(self, case: HistoryCase) -> None:
        ground, axes = shaking(self._model, case), abs(component_axes(case))[np.array(case.scales, bool)].any(axis=0)
        if (peak := abs(ground.components * case.scales).max()) > 4:
            self.prepared.warnings.append(
                f"Case {case.name} shakes the ground at {peak:.3g} g. Motions are in g, and the scale is without g."
            )
        used = axes & (self._free_mass > 0)
        share = ((self._participation**2).sum(axis=0)[used] / self._free_mass[used]).min()
        if case.method == "modal" and share < MODAL_MASS - 1e-9:
            rest = "the rest is taken as rigid" if case.missing_mass else "its forces are too low"
            self.prepared.warnings.append(
                f"The modes move only {share:.1%} of the mass in a direction of case {case.name}, so {rest}. Ask "
                "for more modes."
            )
