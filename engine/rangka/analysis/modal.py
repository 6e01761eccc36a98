"""Natural modes and their mass participation."""

import numpy as np

from rangka.analysis.system import System
from rangka.arrays import Array
from rangka.codes.sni1726.limits import MODAL_MASS
from rangka.errors import count_of
from rangka.mechanics.axes import about_origin
from rangka.mechanics.constraints import IN_PLANE, rigid_motion
from rangka.mechanics.eigen import natural_modes, repeated_groups
from rangka.model.cases import Options
from rangka.model.model import Model
from rangka.results.solution import ModalSolution


def modal_options(model: Model) -> Options:
    """The code's loads need enough modes, however few were asked for."""
    needed = (model.earthquake or model.wind) and model.options.mass_target is None
    return model.options.changed(mass_target=MODAL_MASS) if needed else model.options


def solve_modes(system: System, options: Options, warnings: list[str]) -> ModalSolution:
    mesh, mass = system.mesh, system.constraints.mass
    inertia = _ground_inertia(system)
    free_mass = np.diag(_free_mass(inertia, mass)).copy()
    count = max(options.modes, 1 if options.mass_target else 0) if mass.any() else 0
    frequencies, shapes = np.zeros(0), np.zeros((len(mass), 0))
    while count:
        frequencies, shapes = natural_modes(system.factor, system.flexibilities, mass, count)
        shapes = _aligned(frequencies, shapes, inertia)
        if options.mass_target is None:
            break
        sums = (_participation(shapes, inertia)[:, :2] ** 2).cumsum(axis=0)
        enough = (sums >= (options.mass_target - 1e-9) * free_mass[:2]).all(axis=1)
        if enough.any() or len(frequencies) < count:
            needed = max(options.modes, int(enough.argmax()) + 1 if enough.any() else count)
            kept = sum(len(group) for group in repeated_groups(frequencies) if group[0] < needed)
            frequencies, shapes = frequencies[:kept], shapes[:, :kept]
            break
        count *= 2
    if 0 < len(frequencies) < options.modes:
        warnings.append(
            f"{options.modes} modes were asked for, but the mass can move in only {count_of(len(frequencies), 'way')}. "
            "All of them were found."
        )
    displacements = np.ascontiguousarray(system.expand(shapes))  # as when read from a file, so sums round alike
    massive, forces = np.flatnonzero(mesh.mass.any(axis=1)), np.zeros(displacements.shape)
    forces[:, massive] = own = frequencies[:, None, None] ** 2 * mesh.mass[massive] * displacements[:, massive]
    reactions = system.reactions(displacements, forces)
    applied = about_origin(mesh.points[massive] - [0.0, 0.0, mesh.levels[0]], own).sum(axis=1)
    imbalance = system.imbalance(applied, abs(own).sum(axis=(1, 2)), displacements, reactions)
    return ModalSolution(frequencies, displacements, reactions, _participation(shapes, inertia), free_mass, imbalance)


def free_mass_matrix(system: System) -> Array:
    """(3, 3): the mass that supports let move in X, in Y and about Z. A floor on a pivot couples the three."""
    return _free_mass(_ground_inertia(system), system.constraints.mass)


def _free_mass(inertia: Array, mass: Array) -> Array:
    matrix = inertia.T @ (inertia / np.where(mass > 0, mass, np.inf)[:, None])
    return np.where(abs(matrix) < 1e-12 * matrix.max(), 0.0, matrix)


def _ground_inertia(system: System) -> Array:
    """(freedom, 3): inertia forces of a unit ground acceleration in X, in Y, and about the centre of the free mass."""
    mesh = system.mesh
    weights = mesh.mass[:, 0] * ~mesh.supports[:, :2].all(axis=1)
    centre = np.average(mesh.points[:, :2], axis=0, weights=weights) if weights.any() else np.zeros(2)
    motion = np.zeros((3, len(mesh.points), 6))
    motion[..., IN_PLANE] = rigid_motion(mesh.points[:, :2] - centre).transpose(2, 0, 1)
    return system.reduce(motion * mesh.mass * (mesh.active[IN_PLANE])[:, None, None])


def _participation(shapes: Array, inertia: Array) -> Array:
    """(mode, 3). In a building, few freedoms have mass."""
    massive = np.unique(np.flatnonzero(inertia) // 3)
    return np.asarray(shapes[massive].T @ inertia[massive])


def _aligned(frequencies: Array, shapes: Array, inertia: Array) -> Array:
    """Turn modes of equal period so that the first takes all their X and the next all their Y; fix each sign."""
    for group in repeated_groups(frequencies):
        if len(group) > 1:
            participation = _participation(shapes[:, group], inertia)
            size = np.linalg.norm(participation, axis=0)
            shapes[:, group] = (
                shapes[:, group] @ np.linalg.qr(participation[:, size > 1e-8 * size.max()], "complete")[0]
            )
    participation = _participation(shapes, inertia)
    main = participation[np.arange(len(frequencies)), abs(participation).argmax(axis=1)]
    shapes *= np.where(main < 0, -1.0, 1.0)
    return shapes
