"""Panel zones: the beams at a joint turn against its column through the shear of the column's web."""

from dataclasses import replace

import numpy as np

from rangka.arrays import Array
from rangka.errors import list_names
from rangka.mechanics.links import Links
from rangka.mesh.members import MemberProperties
from rangka.mesh.mesh import Mesh
from rangka.model.field_arrays import having
from rangka.model.geometry import Joint
from rangka.model.structure import Structure
from rangka.sections.materials import Material
from rangka.sections.properties import section_properties
from rangka.sections.section import Section

_RIGID = 1e3  # times the column's own stiffness over the panel's depth, for the motions that the two nodes share


def with_panel_zones(model: Structure, mesh: Mesh, properties: MemberProperties, warnings: list[str]) -> Mesh:
    """Give the beams at each such joint a node of their own, on springs of G As times the deepest beam's depth."""
    topology, members = mesh.topology, list(model.frames.values())
    zones = {int(topology.joint_nodes[number]): joint for number, joint in having(model, Joint, ["panel_zone"]).items()}
    if not zones:
        return mesh
    kinds, nodes = topology.member_kinds[topology.element_member], mesh.frames.nodes.copy()
    element, end = np.nonzero(np.isin(nodes, list(zones)))
    meeting: dict[int, list[tuple[int, int]]] = {node: [] for node in zones}
    for pair in zip(element.tolist(), end.tolist(), strict=True):
        meeting[nodes[pair]].append(pair)
    roots, springs, idle = list[int](), [], []
    for node, joint in zones.items():
        beams, columns = ([pair for pair in meeting[node] if kinds[pair[0]] == kind] for kind in ("beam", "column"))
        if not (beams and columns):
            idle.append(joint.name)
            continue
        below = min(columns, key=lambda pair: mesh.points[nodes[pair[0], 1 - pair[1]], 2])[0]
        section = model.get(Section, members[topology.element_member[below]].section)
        material, shape = model.get(Material, section.material), section_properties(section)
        depth = properties.size[topology.element_member[[pair[0] for pair in beams]], 0].max()
        if not (depth and shape.shear_area_2 and shape.shear_area_3):
            raise joint.refuse(
                "a panel zone needs the beams' depth and the column's shear areas. Give them in the sections."
            )
        turning = (
            material.rigidity_modulus
            * depth
            * np.array([shape.shear_area_3, shape.shear_area_2 + joint.doubler * section.depth])
        )
        local = np.diag(
            [*[_RIGID * material.elastic_modulus * shape.area / depth] * 3, _RIGID * turning.max(), *turning]
        )
        axes = np.kron(np.eye(2), mesh.frames.axes[below])
        springs.append(axes.T @ local @ axes)
        for pair in beams:
            nodes[pair] = len(mesh.points) + len(roots)
        roots.append(node)
    if idle:
        warnings.append(f"A panel zone has no effect where no beam meets a column: {list_names(idle)}.")
    return _with_twins(mesh, np.array(roots, int), nodes, np.reshape(springs, (-1, 6, 6)))


def _with_twins(mesh: Mesh, roots: Array, nodes: Array, springs: Array) -> Mesh:
    def copied(values: Array) -> Array:
        return np.concatenate([values, values[roots]])

    def padded(values: Array) -> Array:
        return np.concatenate([values, np.zeros_like(values[..., roots, :])], axis=-2)

    old = mesh.topology
    topology = replace(
        old,
        points=copied(old.points),
        node_names=copied(old.node_names),
        drawn=np.append(old.drawn, np.zeros(len(roots), bool)),
    )
    pairs = np.column_stack([roots, len(old.points) + np.arange(len(roots))])
    return replace(
        mesh,
        topology=topology,
        frames=replace(mesh.frames, nodes=nodes),
        links=mesh.links.joined(Links(pairs, np.zeros((len(roots), 3)), springs)),
        node_floor=copied(mesh.node_floor),
        supports=padded(mesh.supports),
        springs=padded(mesh.springs),
        mass=padded(mesh.mass),
        nodal_loads=padded(mesh.nodal_loads),
        settlements=padded(mesh.settlements),
    )
