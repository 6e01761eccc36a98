"""Compiling a model."""

import numpy as np

from rangka.arrays import sum_rows
from rangka.errors import InputError
from rangka.mechanics.constraints import IN_PLANE, rigid_motion
from rangka.mesh.diaphragms import assign_diaphragms
from rangka.mesh.loading import Loading
from rangka.mesh.members import end_offsets, frame_elements, member_properties
from rangka.mesh.mesh import Mesh
from rangka.mesh.topology import build_topology
from rangka.model.geometry import FREEDOMS
from rangka.model.loads import Pattern, StoryLoad
from rangka.model.structure import Structure, column_of

_ACTIVE = {"3d": FREEDOMS, "xz": ("ux", "uz", "ry"), "yz": ("uy", "uz", "rx")}


def build_mesh(model: Structure, warnings: list[str]) -> Mesh:
    """The model as arrays. What the user should know about the way it was read goes into `warnings`."""
    if not model.frames:
        raise InputError("The model has no members. Draw some, then run it.")
    topology = build_topology(model)
    properties = member_properties(model)
    offsets = end_offsets(model, topology, properties)
    frames = frame_elements(model, topology, properties, offsets)
    loading = Loading(model, topology, frames, properties.mass_weight, offsets, warnings)
    node_diaphragm, diaphragm_names, diaphragm_levels = assign_diaphragms(model, topology, warnings)
    joints, node_count = model.joints.values(), len(topology.points)
    supports = np.zeros((node_count, 6), bool)
    for node, joint in zip(topology.joint_nodes.tolist(), joints, strict=True):
        if joint.restraints:
            supports[node] |= [freedom in joint.restraints for freedom in FREEDOMS]
    mesh = Mesh(
        topology=topology,
        frames=frames,
        joint_names=np.array(list(model.joints), str),
        member_names=np.array(list(model.frames), str),
        member_offsets=offsets,
        pattern_names=np.array(list(model.all(Pattern)), str),
        level_names=np.array(list(model.levels()), str),
        levels=np.array(list(model.levels().values())),
        active=np.isin(FREEDOMS, _ACTIVE[model.options.plane]),
        supports=supports,
        springs=sum_rows(topology.joint_nodes, column_of(joints, *(f"spring_{name}" for name in FREEDOMS)), node_count),
        mass=loading.mass,
        node_diaphragm=node_diaphragm,
        diaphragm_names=diaphragm_names,
        diaphragm_levels=diaphragm_levels,
        nodal_loads=loading.nodal_loads,
        span_loads=loading.span_loads,
    )
    _add_story_loads(model, mesh)
    return mesh


def _add_story_loads(model: Structure, mesh: Mesh) -> None:
    """Spread each story load over the floor as its inertia would be, with its resultant at the centre of mass."""
    patterns, levels = mesh.pattern_names.tolist(), mesh.level_names.tolist()
    for load in model.all(StoryLoad).values():
        level = levels.index(load.story)
        here = mesh.on_level & (mesh.node_level == level) & mesh.topology.drawn
        rigid = here & (mesh.node_diaphragm >= 0)
        nodes = np.flatnonzero(rigid if rigid.any() else here & mesh.connected)
        if not len(nodes):
            raise load.refuse(f"story {load.story} has no joints at its level. Draw its floor, or delete the load.")
        weights = mesh.mass[nodes, 0] if mesh.mass[nodes, 0].any() else np.ones(len(nodes))
        mass, centre = (values[level] for values in mesh.level_masses)
        motion = rigid_motion(mesh.points[nodes, :2] - (centre if mass else mesh.points[nodes, :2].mean(axis=0)))
        motion[:, 2, 2] = 0.0  # the torque is made of forces, unless one node must take it all
        if np.count_nonzero(weights) == 1:
            motion[:, 2, 2] = 1.0
        inertia = np.einsum("n,nka,nkb->ab", weights, motion, motion)
        forces = weights[:, None] * (motion @ np.linalg.solve(inertia, [load.fx, load.fy, load.mz]))
        mesh.nodal_loads[patterns.index(load.pattern), nodes[:, None], IN_PLANE] += forces
