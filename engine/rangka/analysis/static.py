"""Linear static cases, and the centres of rigidity."""

import numpy as np

from rangka.analysis.system import System
from rangka.arrays import Array, sum_rows
from rangka.errors import list_names
from rangka.mechanics.axes import about_origin
from rangka.mechanics.constraints import IN_PLANE
from rangka.mechanics.frame import apply
from rangka.mesh.mesh import Mesh
from rangka.results.solution import StaticSolution
from rangka.results.states import States


def equivalent_loads(mesh: Mesh) -> Array:
    """(pattern, node, 6)."""
    count, corners = len(mesh.points), np.moveaxis(mesh.corner_loads, 0, 2)
    of_shells = sum_rows(mesh.shells.nodes.ravel(), corners.reshape(mesh.shells.nodes.size, *corners.shape[2:]), count)
    carried = mesh.frames.loads_at_far_nodes(mesh.span_loads, len(mesh.pattern_names), count)
    return np.asarray(
        mesh.nodal_loads + of_shells.swapaxes(0, 1) + carried - apply(mesh.compatibility.T, mesh.fixed_end_forces)
    )


def static_states(system: System) -> States:
    """Every pattern solved, with its reactions."""
    mesh = system.mesh
    loads, settled = equivalent_loads(mesh), mesh.settlements * mesh.active
    displacements = system.solve(loads - system.internal_forces(settled) if settled.any() else loads) + settled
    return States(mesh, displacements, system.reactions(displacements, loads), loaded=True, stress=system.stress)


def solve_static(system: System, warnings: list[str]) -> StaticSolution:
    mesh, states = system.mesh, static_states(system)
    applied, size = _resultants(mesh)
    # Temperature and settlement have no resultant, so they are measured by the forces it takes to prevent them.
    strained = mesh.frame_strains.any(axis=1) | mesh.shell_strains.any(axis=1)
    loads = equivalent_loads(mesh) if strained.any() or not mesh.active.all() else mesh.nodal_loads
    size += strained * abs(loads).sum(axis=(1, 2))
    if mesh.settlements.any():
        size += abs(system.internal_forces(mesh.settlements)).sum(axis=(1, 2))
    sideways = abs(loads[:, :, ~mesh.active]).sum(axis=(1, 2)) > 1e-9 * size
    if sideways.any() and mesh.in_its_plane:
        warnings.append(
            f"Pattern {list_names(mesh.pattern_names[sideways])} has loads out of the frame's plane, which a "
            "plane-frame analysis leaves out. Remove them, or analyse in 3D."
        )
    imbalance = system.imbalance(applied, size, states.displacements, states.reactions)
    return StaticSolution(states.displacements, states.reactions, applied, imbalance)


def _resultants(mesh: Mesh) -> tuple[Array, Array]:
    """Each pattern's resultant and the sum of its loads' sizes, straight from the loads and not from the elements."""
    loads, points = mesh.span_loads, mesh.points - [0.0, 0.0, mesh.levels[0]]
    actions = mesh.frames.load_actions(loads, points[mesh.frames.nodes[:, 0]] + mesh.frames.arms[:, 0])
    sizes = (abs(loads.first) + abs(loads.last)) / 2 * np.where(loads.end > loads.start, loads.end - loads.start, 1.0)
    patterns = len(mesh.pattern_names)
    applied = sum_rows(loads.pattern, actions, patterns) + about_origin(points, mesh.nodal_loads).sum(axis=1)
    areas = mesh.shells.areas
    forces = mesh.shell_loads * areas.sum(axis=1)[:, None]
    centroids = np.einsum("ec,eck->ek", areas, points[mesh.shells.nodes]) / areas.sum(axis=1)[:, None]
    applied += np.concatenate([forces, np.cross(centroids, forces)], axis=2).sum(axis=1)
    second_moments = areas.sum(axis=1) * np.ptp(mesh.shells.corners[:, :, 2], axis=1) ** 2 / 12
    applied[:, 3:] += (mesh.pressure_slopes * second_moments) @ np.cross([0.0, 0.0, 1.0], mesh.shells.axes[:, 2])
    size = sum_rows(loads.pattern, sizes, patterns) + abs(mesh.nodal_loads).sum(axis=(1, 2))
    return applied, size + abs(forces).sum(axis=(1, 2))


def rigidity_centres(system: System) -> Array:
    """The point of each rigid floor at which a lateral load on that floor alone does not turn it.

    By reciprocity it is the point about which a torque turns the floor.
    """
    mesh = system.mesh
    nodes, centres = mesh.diaphragm_nodes[mesh.diaphragm_rigid], np.full((len(mesh.diaphragm_rigid), 2), np.nan)
    rows = system.transform[(6 * nodes[:, None] + IN_PLANE).ravel()]
    rows = rows[:, freedoms := np.unique(rows.indices)]
    under_torques = rows @ (rows[2::3] @ system.flexibilities.between(freedoms)).T
    ux, uy, rz = np.einsum("dfd->fd", under_torques.reshape(len(nodes), 3, len(nodes)))
    centres[mesh.diaphragm_rigid] = (
        mesh.points[nodes, :2] + np.column_stack([-uy, ux]) / np.where(rz > 0, rz, np.nan)[:, None]
    )
    return centres
