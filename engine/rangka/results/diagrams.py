"""Stations along members, close enough and so placed that a diagram through them shows every jump and peak."""

from typing import NamedTuple

import numpy as np

from rangka.arrays import Array
from rangka.mechanics.frame import PLANES
from rangka.results.results import Results


class Stations(NamedTuple):
    """In order of member, then of distance from end I."""

    members: Array
    distances: Array
    after: Array  # which side of a jump to read


class Diagram(NamedTuple):
    stations: Stations
    largest: Array  # (station, 6)
    smallest: Array


def _ordered(members: Array, distances: Array, after: Array) -> Stations:
    order = np.lexsort((after, distances, members))
    return Stations(members[order], distances[order], after[order])


def stations_along(results: Results, members: Array, divisions: int, *, clear: bool = False) -> Stations:
    """Even divisions, both sides of every inner joint and point load, and the ends of line loads."""
    mesh, topology, loads = results.mesh, results.mesh.topology, results.mesh.span_loads
    low, high = (mesh.member_offsets * clear * [1, -1] + np.outer(topology.member_length, [0, 1])).T
    element = np.concatenate([np.arange(len(mesh.frames)), loads.element, loads.element])
    member = topology.element_member[element]
    x = topology.element_span[element, 0] * topology.member_length[member]
    x += np.concatenate([np.zeros(len(mesh.frames)), loads.start, loads.end])
    inside = np.isin(member, members) & (x > low[member] + 1e-6) & (x < high[member] - 1e-6)
    member, x = member[inside], x[inside]
    first = np.unique(np.column_stack([member, x.round(7)]), axis=0, return_index=True)[1]
    even = np.linspace(low[members], high[members], divisions + 1, axis=1)
    return _ordered(
        np.concatenate([np.repeat(members, divisions + 1), member[first], member[first]]),
        np.concatenate([even.ravel().round(12), x[first].round(12), x[first].round(12)]),
        np.concatenate(
            [np.tile(np.arange(divisions + 1) < divisions, len(members)), np.repeat([False, True], len(first))]
        ),
    )


def force_diagram(results: Results, members: Array, case: str, divisions: int = 12, *, clear: bool = True) -> Diagram:
    """All six forces, with extra stations where a shear passes zero and its moment peaks."""
    stations = stations_along(results, members, divisions, clear=clear)
    largest, smallest = results.response(lambda states: states.member_forces(*stations)).bounds(case)
    shears = np.concatenate([bound[:, [plane[0] for plane in PLANES]] for bound in (largest, smallest)], axis=1)
    gaps = np.diff(stations.distances) * (np.diff(stations.members) == 0)
    changing = (shears[:-1] * shears[1:] < -1e-18 * abs(shears).max(initial=0.0) ** 2) & (gaps > 1e-6)[:, None]
    at, column = np.nonzero(changing)
    if not len(at):
        return Diagram(stations, largest, smallest)
    peaks = stations.distances[at] + gaps[at] * shears[at, column] / (shears[at, column] - shears[at + 1, column])
    extra = Stations(stations.members[at], peaks, np.ones(len(at), bool))
    stations = _ordered(*(np.concatenate(pair) for pair in zip(stations, extra, strict=True)))
    return Diagram(stations, *results.response(lambda states: states.member_forces(*stations)).bounds(case))
