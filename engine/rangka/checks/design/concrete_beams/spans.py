"""Beams cut into spans at the columns, walls and supports that hold them."""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from rangka.arrays import Array
from rangka.checks.design.concrete_basis import frame_classes, unknown_directions
from rangka.checks.design.scope import Scope
from rangka.codes.sni2847.frame_beams import ORDINARY

_SKEW = 0.25  # a beam with this share of its length along an axis resists that axis's earthquake
_IN_LINE = 0.97


class Spans(NamedTuple):
    """In order of member, then from its end I. Lengths are in m."""

    members: Array
    nodes: Array  # (span, end)
    faces: Array  # (span, end): from joint I
    released: Array  # (span, end): in M3
    classes: Array  # of moment frame; ordinary for a beam that is in none
    pieces: Array  # only a part of the way from support to support
    split_frames: Array  # pieces of a moment frame's beam, whose rules need the whole span
    coupling: Array  # from wall to wall
    unclassed: Array  # in a moment frame whose class is not known

    @property
    def lengths(self) -> Array:
        return np.asarray(self.faces[:, 1] - self.faces[:, 0])


def _holders(scope: Scope) -> tuple[Array, Array]:
    """(node) each: the column there, the lower if there are two, or -1; and whether it is on a wall."""
    topology, points = scope.mesh.topology, scope.mesh.points
    columns, walls = np.full(len(points), -1), np.zeros(len(points), bool)
    upright = topology.member_kinds[topology.element_member] == "column"
    ends = topology.element_nodes[upright]
    for pick in (np.argmin, np.argmax):
        columns[ends[np.arange(len(ends)), pick(points[ends, 2], axis=1)]] = topology.element_member[upright]
    first = len(scope.model.floors)
    walls[
        topology.shell_nodes[(topology.shell_area >= first) & (topology.shell_area < first + len(scope.model.walls))]
    ] = True
    walls[topology.tie_nodes] = True
    return columns, walls


def _half_width(scope: Scope, column: int, beam: int) -> float:
    if column < 0:
        return 0.0
    section, axes = scope.sections[column], scope.mesh.topology.member_axes
    if section.shape in ("circle", "pipe"):
        return section.depth / 2
    along = abs(axes[column, 1:] @ axes[beam, 0])
    return float((np.array([section.depth, section.width]) / 2 / np.maximum(along, 1e-9)).min())


def _chains(nodes: Array, directions: Array, held: Array) -> Array:
    """A label for each span, shared by those that go on in line where nothing holds them."""
    loose = np.flatnonzero(~held[nodes.ravel()])
    at = sparse.csr_array((np.ones(len(loose)), (loose // 2, nodes.ravel()[loose])), shape=(len(nodes), len(held)))
    first, second = (at @ at.T).nonzero()
    straight = abs((directions[first] * directions[second]).sum(axis=1)) > _IN_LINE
    graph = sparse.csr_array((np.ones(straight.sum()), (first[straight], second[straight])), shape=(len(nodes),) * 2)
    return np.asarray(connected_components(graph, directed=False)[1])


def find_spans(scope: Scope, members: Array) -> Spans:
    mesh, topology = scope.mesh, scope.mesh.topology
    columns, walls = _holders(scope)
    held = (columns >= 0) | walls | mesh.supports[:, 2]
    elements = np.flatnonzero(np.isin(topology.element_member, members))
    owners, joined = topology.element_member[elements], topology.element_nodes[elements]
    first, last = np.diff(owners, prepend=-1) != 0, np.diff(owners, append=-1) != 0
    starts, stops = first | held[joined[:, 0]], last | held[joined[:, 1]]
    owners, outer = owners[starts], np.column_stack([first[starts], last[stops]])
    nodes = np.column_stack([joined[starts, 0], joined[stops, 1]])
    shares = np.column_stack([topology.element_span[elements[starts], 0], topology.element_span[elements[stops], 1]])
    offsets = mesh.member_offsets[owners] * outer
    for span, end in np.argwhere(~outer):
        offsets[span, end] = _half_width(scope, columns[nodes[span, end]], owners[span])
    faces = shares * topology.member_length[owners, None] + offsets * [1, -1]
    faces[:, 1] = np.maximum(faces[:, 1], faces[:, 0] + 1e-6)
    frames = [scope.frames[member] for member in owners.tolist()]
    released = outer & np.array([("m3" in f.releases_i, "m3" in f.releases_j) for f in frames], bool).reshape(-1, 2)

    directions = topology.member_axes[owners, 0]
    chains = _chains(nodes, directions, held)
    fixed = ((columns >= 0) | walls)[nodes] & ~released
    free = (np.bincount(topology.element_nodes.ravel(), minlength=len(held)) == 1)[nodes] & ~held[nodes]
    framed = (np.bincount(chains, fixed.sum(axis=1)) > 0) & (np.bincount(chains, free.sum(axis=1)) == 0)
    framed = framed[chains] & np.array([frame.role != "secondary" for frame in frames], bool)
    resisting = (abs(directions[:, :2]) > _SKEW) & framed[:, None]
    classes = (resisting * frame_classes(scope)).max(axis=1)
    unclassed = (resisting & unknown_directions(scope, scope.settings.concrete_frames)).any(axis=1)
    coupling = (walls & (columns < 0))[nodes].all(axis=1)
    pieces = np.bincount(chains)[chains] > 1
    split_frames, unclassed = pieces & (classes != ORDINARY), unclassed & (classes == ORDINARY)
    return Spans(owners, nodes, faces, released, classes * ~pieces, pieces, split_frames, coupling, unclassed)
