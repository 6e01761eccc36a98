"""The forces on every column under every combination, in mm, kN and kN·m. Compression is positive."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from rangka.arrays import Array
from rangka.checks.design.combinations import earthquake_combinations, pattern_factors
from rangka.checks.design.concrete_columns.sway import Sway
from rangka.checks.design.scope import DIVISIONS, Scope
from rangka.codes.sni2847.editions import LATEST
from rangka.codes.sni2847.factors import Number
from rangka.codes.sni2847.slenderness import stability_index, sway_magnifier
from rangka.mechanics.frame import M2, M3, V2, V3, P, T
from rangka.model.loads import GRAVITY_KINDS
from rangka.results.diagrams import Stations

END_I, END_J, ALONG = range(3)  # the places; along a column, each force is the largest anywhere


@dataclass(frozen=True, eq=False)
class Loading:
    """The last two axes of each array are (combination, member). An `axis` is bending about 2, then about 3."""

    steady: Number  # (place, axis): the moment from gravity, signed so that the whole moment is positive
    swaying: Number  # (place, axis): the rest
    axial: Number  # (place, 2): the most and the least
    stations: Number  # (place), in m
    end_ratio: Number  # (axis)
    sustained: Number  # the axial force from dead load
    story_load: Number
    story_drift: Number  # (axis)
    story_shear: Number  # (axis)
    story_height: Number
    shears: Number  # (2): along 2 and 3
    torsion: Number
    length: Number  # unsupported
    loaded: Number  # between its ends
    shaken: Number
    beams: Number  # (axis, end): its share of the beams' probable moments

    def take(self, *index: Any) -> "Loading":
        return Loading(*(getattr(self, field.name)[..., *index][()] for field in fields(self)))


def joined_between_ends(scope: Scope) -> Array:
    """(member of the model)."""
    topology = scope.mesh.topology
    inner = topology.element_span[:, 1] < 1 - 1e-9
    others = np.bincount(topology.element_nodes.ravel(), minlength=len(topology.points)) > 2
    others[topology.shell_nodes] = True
    joined = inner & others[topology.element_nodes[:, 1]]
    return np.bincount(topology.element_member[joined], minlength=len(scope.frames)) > 0


def lone_cantilevers(scope: Scope, members: Array, lengths: Array) -> Array:
    """Which are slender with k = 2 and have a free tip, beside other columns that set their story's sway."""
    mesh, topology = scope.mesh, scope.mesh.topology
    free = (np.bincount(topology.element_nodes.ravel(), minlength=len(mesh.points)) == 1) & (mesh.node_diaphragm < 0)
    for nodes in (topology.shell_nodes, mesh.links.nodes[mesh.drawn_links], mesh.supported_nodes):
        free[nodes] = False
    upright, tipped = topology.member_kinds == "column", free[topology.member_nodes].any(axis=1)
    sections = [scope.sections[member] for member in members.tolist()]
    radii = np.array([one.depth / 4 if one.shape == "circle" else 0.3 * min(one.depth, one.width) for one in sections])
    among = np.isin(scope.stories, scope.stories[upright & ~tipped])
    return np.asarray((upright & tipped & among)[members] & (2 * lengths > 22 * radii))


def _unsupported(scope: Scope, members: Array, clear: Array) -> Array:
    """Members that meet end to end, with nothing else there, are one length."""
    mesh, topology = scope.mesh, scope.mesh.topology
    held = (np.bincount(topology.element_nodes.ravel(), minlength=len(mesh.points)) != 2) | (mesh.node_floor >= 0)
    for nodes in (topology.shell_nodes, mesh.links.nodes, mesh.supported_nodes):
        held[nodes] = True
    rows, ends = np.nonzero(~held[topology.member_nodes[members]])
    places = (rows, topology.member_nodes[members][rows, ends])
    meeting = sparse.csr_array((np.ones(len(rows)), places), shape=(len(members), len(held)))
    chains = connected_components(meeting @ meeting.T, directed=False)[1]
    return np.asarray(np.bincount(chains, clear)[chains])


def _loaded_sideways(scope: Scope) -> Array:
    mesh = scope.mesh
    totals = mesh.span_loads.integrals(len(mesh.pattern_names), np.arange(len(mesh.frames)), mesh.frames.length)
    loaded = abs(totals[:, :, [V2, V3, M2, M3], :2]).max(axis=(0, 2, 3), initial=0) > 1e-6
    return np.bincount(mesh.topology.element_member[loaded], minlength=len(scope.frames)) > 0


def find_loading(scope: Scope, members: Array, beams: Array) -> tuple[Loading, Array]:
    """Also which members stand in a story whose sway is unknown. `beams` is (axis, end, member)."""
    loaded = (_loaded_sideways(scope) | joined_between_ends(scope))[members]
    parts = scope.stations(members[~loaded], 2), scope.stations(members[loaded], DIVISIONS)
    merged = [np.concatenate(pair) for pair in zip(*parts, strict=True)]
    stations = Stations(*(values[np.lexsort(merged[::-1])] for values in merged))
    owners, distances = np.searchsorted(members, stations.members), stations.distances
    first, last = np.flatnonzero(np.diff(owners, prepend=-1)), np.flatnonzero(np.diff(owners, append=-1))

    def where_largest(values: Array) -> Array:
        peaks = values == np.maximum.reduceat(values, first, axis=-1)[..., owners]
        return np.asarray(np.maximum.reduceat(np.where(peaks, np.arange(len(owners)), 0), first, axis=-1))

    clear = distances[last] - distances[first]
    middle = where_largest(-abs(distances - (distances[first] + clear / 2)[owners]))
    length = _unsupported(scope, members, clear)
    loaded |= length > clear + 1e-6
    forces, sway, rows = scope.forces(stations), Sway(scope, members), []

    def part(combination: str, kinds: tuple[str, ...]) -> Array | None:
        factors = pattern_factors(scope.model, combination, kinds)
        return None if factors is None else np.tensordot(scope.mesh.pattern_weights(factors), forces.by_pattern, 1)

    for (name, largest, smallest), shaken in zip(scope.demands(forces), earthquake_combinations(scope), strict=True):
        gravity, dead, load = part(name, GRAVITY_KINDS), part(name, ("dead", "super-dead", "other")), sway.loads(name)
        steady = (0 * largest if gravity is None else gravity)[:, [M2, M3]].T.round(9)
        index = stability_index(LATEST, load, sway.drifts, sway.shears, sway.heights)
        factor = 1.0 if scope.model.options.p_delta else sway_magnifier(LATEST, index)[:, owners]
        high, low = (bound[:, [M2, M3]].T - steady for bound in (largest, smallest))
        upward = steady + factor * high >= -(steady + factor * low)
        steady, swaying = np.where(upward, steady, -steady), np.where(upward, high, -low)
        sizes = steady + factor * swaying
        places = np.array([[first, first], [last, last], where_largest(sizes)])
        # The moment at mid-height tells the curvature, even where a spectrum has lost the signs of the ends.
        ends = np.maximum(sizes[:, first], sizes[:, last])
        ratio = np.where(loaded | (ends < 1e-3), 1.0, (2 * sizes[:, middle] / ends.clip(1e-3) - 1).clip(-1, 1))
        most, least = -smallest[:, P], -largest[:, P]
        extremes = [np.maximum.reduceat(most, first), np.minimum.reduceat(least, first)]
        peaks = np.maximum.reduceat(np.maximum(largest, -smallest), first).T
        rows.append(
            [
                *(values[[[0], [1]], places] for values in (steady, swaying)),
                [[most[first], least[first]], [most[last], least[last]], extremes],
                distances[[first, last, np.where(loaded, places[ALONG, 1], middle)]],
                ratio,
                extremes[0] if dead is None else np.maximum.reduceat(-dead[:, P], first),
                load,
                1000 * sway.drifts,
                sway.shears,
                1000 * sway.heights,
                peaks[[V2, V3]],
                peaks[T],
                1000 * length,
                loaded,
                np.full(len(members), shaken),
                beams,
            ]
        )
    return Loading(*(np.stack(values, axis=-2) for values in zip(*rows, strict=True))), sway.unknown
