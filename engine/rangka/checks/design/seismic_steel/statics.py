"""The axial force that a rigid floor hides from the analysis, found by statics."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from rangka.arrays import Array
from rangka.checks.design.scope import Scope
from rangka.checks.design.seismic_steel.framing import Bay, Framing
from rangka.mechanics.frame import P
from rangka.mesh.mesh import Mesh
from rangka.results.diagrams import Stations
from rangka.results.response import Response
from rangka.results.states import States


def end_forces(states: States, elements: Array, ends: Array) -> Array:
    """(state, item, 3): what each element exerts on the node at one of its ends, in global axes."""
    frames = states.mesh.frames
    local = states.element_forces(elements, ends * frames.length[elements], ends == 1)[..., :3]
    return np.asarray(np.einsum("sia,iab,i->sib", local, frames.axes[elements], 1.0 - 2 * ends))


def floor_shares(scope: Scope) -> tuple[float, float]:
    """The two extremes of how much of the floor's force enters a bay at its first end."""
    return (0.0, 1.0) if scope.settings.collectors == "either-end" else (0.5, 0.5)


def axial_by_statics(pushes: Array, share: float) -> Array:
    """(element, ...): the tension along a bay under (node, ...) forces along it. The floor balances them."""
    return np.asarray(share * pushes.sum(axis=0) - pushes.cumsum(axis=0)[:-1])


def in_diaphragm(mesh: Mesh) -> Array:
    """(element): whether one rigid diaphragm holds both its ends."""
    floors = mesh.node_diaphragm[mesh.topology.element_nodes]
    return np.asarray((floors[:, 0] == floors[:, 1]) & (floors[:, 0] >= 0))


def real_forces(framing: Framing, bays: Sequence[Bay], stations: Stations) -> Response:
    """(2, station, 6), for each extreme of `floor_shares`. A beam that a rigid diaphragm keeps from stretching gets
    the axial force that balances its bay's braces and columns."""
    held, elements = in_diaphragm(framing.mesh), framing.mesh.locate(*stations)[0]
    bays = [bay for bay in bays if held[bay.elements].any()]
    if not bays:
        return framing.scope.results.response(lambda states: np.stack([states.member_forces(*stations)] * 2, axis=1))
    items, blocks = [], []
    for bay in bays:
        met = [(k, *one) for k, node in enumerate(bay.nodes) for one in framing.meeting(node, "brace", "column")]
        places = np.arange(len(bay.nodes))[:, None] == np.array([place for place, _, _ in met])
        blocks.append([axial_by_statics(places.astype(float), share) for share in floor_shares(framing.scope)])
        items += [(element, end, *bay.along) for _, element, end in met]
    table, rows = np.reshape(items, (-1, 5)), np.full(len(held), -1)
    order = np.concatenate([bay.elements for bay in bays])
    rows[order] = np.arange(len(order))
    hidden = np.flatnonzero(held[elements] & (rows[elements] >= 0))
    sums = [sparse.block_diag(side, "csr")[rows[elements[hidden]]] for side in zip(*blocks, strict=True)]

    def measure(states: States) -> Array:
        forces = np.stack([states.member_forces(*stations)] * 2, axis=1)
        pushes = (end_forces(states, table[:, 0].astype(int), table[:, 1].astype(int)) * table[:, 2:]).sum(axis=2)
        for side, matrix in enumerate(sums):
            forces[:, side, hidden, P] = (matrix @ pushes.T).T
        return forces

    return framing.scope.results.response(measure)


def by_member(stations: Stations, values: Array) -> Array:
    """The largest of (station, ...) values in each member."""
    if not len(stations.members):
        return values
    return np.asarray(np.maximum.reduceat(values, np.flatnonzero(np.diff(stations.members, prepend=-1))))
