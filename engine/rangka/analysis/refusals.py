"""Saying, in the user's own joints and stories, why a structure cannot be solved."""

import numpy as np
from scipy import sparse

from rangka.arrays import Array
from rangka.errors import IllConditionedError, MechanismError, list_names
from rangka.mesh.mesh import Mesh

_DIRECTIONS = ("along X (UX)", "along Y (UY)", "along Z (UZ)", "about X (RX)", "about Y (RY)", "about Z (RZ)")


def _where(mesh: Mesh, nodes: Array) -> str:
    names = mesh.topology.node_names[nodes]
    stories = f" in {list_names(mesh.story_of(mesh.points[nodes, 2]), 3)}" if len(mesh.levels) > 1 else ""
    return f"{'joint' if len(set(names)) == 1 else 'joints'} {list_names(names)}{stories}"


def _moving(mesh: Mesh, motion: Array) -> tuple[Array, int]:
    """The nodes that move most, and their main direction."""
    sliding = abs(motion[:, :3]).max() > 1e-6 * abs(motion[:, 3:]).max()
    part = motion[:, :3] if sliding else motion[:, 3:]
    size = np.linalg.norm(part, axis=1) * np.where(mesh.topology.drawn, 1.0, 0.4)
    order = np.argsort(-size.round(12), kind="stable")
    return order[size[order] > 0.5 * size.max()], int((part**2).sum(axis=0).argmax()) + (0 if sliding else 3)


def mechanism(mesh: Mesh, motion: Array) -> MechanismError:
    nodes, direction = _moving(mesh, motion)
    sides = np.stack([mesh.shells.nodes, np.roll(mesh.shells.nodes, -1, axis=1)], axis=2).reshape(-1, 2)
    lines = np.concatenate([mesh.frames.nodes, mesh.links.nodes[mesh.drawn_links], sides[sides[:, 0] != sides[:, 1]]])
    flat = np.ptp(mesh.points, axis=0)[:2] < 1e-3
    if not len(mesh.supported_nodes):
        remedy = "It has no supports: assign some."
    elif (
        mesh.active.all()
        and flat.any()
        and (direction > 2 or abs(motion[:, :2][:, flat]).max() > 1e-6 * abs(motion).max())
    ):
        remedy = "If it is a plane frame, choose its plane in the analysis options; otherwise hold it sideways."
    else:
        remedy = "Add a support or a brace there, or remove some releases."
    return MechanismError(
        f"The structure is a mechanism: {_where(mesh, nodes)} can move {_DIRECTIONS[direction]} with nothing to "
        f"resist. {remedy}",
        tuple(mesh.topology.node_names[nodes].tolist()),
        (mesh.points[lines], motion[lines, :3]),
    )


def unresisted(mesh: Mesh, nodes: Array, rows: sparse.csr_array, cause: str) -> MechanismError:
    direction = int(abs(rows[[0]].toarray()).argmax()) % 6
    remedy = (
        "Remove a release there, or support it."
        if mesh.connected[nodes[0]]
        else "No member reaches it: connect or delete it."
    )
    if nodes[0] in mesh.links.nodes[mesh.drawn_links]:
        remedy = "Give the link there a stiffness in that direction, or support the joint."
    elif nodes[0] in mesh.shells.nodes:
        remedy = "A membrane has no stiffness out of its plane: give it a thin or thick shell section."
    return MechanismError(
        f"The structure is a mechanism: nothing holds {_where(mesh, nodes)} {_DIRECTIONS[direction]}, and that "
        f"motion {cause}. {remedy}",
        tuple(mesh.topology.node_names[nodes].tolist()),
    )


def ill_conditioned(mesh: Mesh, motion: Array) -> IllConditionedError:
    """Name the members that are stiffest against the motion that round-off spoils."""
    frames = mesh.frames
    stiffness = frames.stiffness.diagonal().reshape(-1, 2, 3).max(axis=2)  # against translation, and rotation
    weight = (stiffness * (motion[frames.nodes] ** 2).reshape(-1, 2, 2, 3).sum(axis=(1, 3))).sum(axis=1)
    shells = mesh.shells
    weight = np.append(
        weight, shells.membrane.max(axis=(1, 2), initial=0.0) * (motion[shells.nodes, :3] ** 2).sum(axis=(1, 2))
    )
    names = np.append(mesh.member_names[mesh.topology.element_member], mesh.area_names[mesh.topology.shell_area])
    links = mesh.links.take(mesh.drawn_links)
    of_links = np.einsum("laa,lna->l", links.rigidity, motion[links.nodes] ** 2)
    if of_links.max(initial=0.0) > weight.max(initial=0.0):
        return IllConditionedError(
            f"Stiffnesses differ too much: the link at {_where(mesh, links.nodes[of_links.argmax()])} is far stiffer "
            "than what holds it. Lower its stiffness, or check the units."
        )
    order = np.argsort(-weight)
    members, noun = names[order[weight[order] >= 0.1 * weight.max()]], "member " * bool(order[0] < len(frames))
    return IllConditionedError(
        f"Stiffnesses differ too much: {noun}{list_names(members)} is far stiffer than what holds "
        f"{_where(mesh, _moving(mesh, motion)[0])}. Look for very short members, extreme modifiers, soft springs "
        "or wrong units."
    )
