"""Linear static cases, and the centres of rigidity."""

import numpy as np
from scipy import sparse

from rangka.analysis.system import System
from rangka.arrays import Array, sum_rows
from rangka.errors import list_names
from rangka.mechanics.axes import about_origin
from rangka.mechanics.constraints import IN_PLANE
from rangka.mesh.mesh import Mesh
from rangka.results.solution import StaticSolution


def solve_static(system: System, warnings: list[str]) -> StaticSolution:
    mesh = system.mesh
    loads = mesh.nodal_loads - mesh.frames.nodal_forces(mesh.fixed_end_forces, mesh.span_loads, len(mesh.points))
    displacements = system.solve(loads)
    reactions = system.reactions(displacements, loads)
    applied, size = _resultants(mesh)
    sideways = abs(loads[:, :, ~mesh.active]).sum(axis=(1, 2)) > 1e-9 * size
    if sideways.any() and mesh.in_its_plane:
        warnings.append(
            f"Pattern {list_names(mesh.pattern_names[sideways])} has loads out of the frame's plane, which a "
            "plane-frame analysis leaves out. Remove them, or analyse in 3D."
        )
    return StaticSolution(displacements, reactions, applied, system.imbalance(applied, size, reactions))


def _resultants(mesh: Mesh) -> tuple[Array, Array]:
    """Each pattern's resultant and the sum of its loads' sizes, straight from the loads and not from the elements."""
    loads, points = mesh.span_loads, mesh.points - [0.0, 0.0, mesh.levels[0]]
    total, first_moment = loads.resultants()
    axes, is_force = mesh.frames.axes[loads.element], (loads.component < 3)[:, None]
    direction = axes[np.arange(len(total)), loads.component % 3]
    lever = points[mesh.frames.nodes[loads.element, 0]] * total[:, None] + axes[:, 0] * first_moment[:, None]
    vector = direction * total[:, None]
    actions = np.hstack([vector * is_force, np.where(is_force, np.cross(lever, direction), vector)])
    sizes = (abs(loads.first) + abs(loads.last)) / 2 * np.where(loads.end > loads.start, loads.end - loads.start, 1.0)
    patterns = len(mesh.pattern_names)
    applied = sum_rows(loads.pattern, actions, patterns) + about_origin(points, mesh.nodal_loads).sum(axis=1)
    return applied, sum_rows(loads.pattern, sizes, patterns) + abs(mesh.nodal_loads).sum(axis=(1, 2))


def rigidity_centres(system: System) -> Array:
    """The point of each rigid floor at which a lateral load on that floor alone does not turn it.

    By reciprocity it is the point about which a torque turns the floor.
    """
    nodes = system.mesh.diaphragm_nodes
    rows = sparse.csr_array(system.transform[(6 * nodes[:, None] + IN_PLANE).ravel()].T)
    ux, uy, rz = np.einsum("dfd->fd", system.factor.flexibility(rows).reshape(len(nodes), 3, len(nodes), 3)[..., 2])
    rz = np.where(rz > 0, rz, np.nan)
    centres: Array = system.mesh.points[nodes, :2] + np.column_stack([-uy, ux]) / rz[:, None]
    return centres
