"""Stations along members, close enough and so placed that a diagram through them shows every jump and peak."""

from typing import NamedTuple

import numpy as np

from rangka.arrays import Array
from rangka.mechanics.frame import M2, M3, V2, V3
from rangka.results.results import Results

_THIRDS = np.linspace(0.0, 1.0, 4)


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
    """All six forces, with extra stations where a moment peaks."""
    coarse = _diagram_at(results, case, stations_along(results, members, divisions, clear=clear))
    peaks = _diagram_at(results, case, _moment_peaks(results, case, coarse))
    stations = Stations(*(np.concatenate(pair) for pair in zip(coarse.stations, peaks.stations, strict=True)))
    order = np.lexsort(stations[::-1])
    return Diagram(
        Stations(*(values[order] for values in stations)),
        np.concatenate([coarse.largest, peaks.largest])[order],
        np.concatenate([coarse.smallest, peaks.smallest])[order],
    )


def _diagram_at(results: Results, case: str, stations: Stations) -> Diagram:
    if not len(stations.members):
        results.check_case(case)
        return Diagram(stations, np.zeros((0, 6)), np.zeros((0, 6)))
    return Diagram(stations, *results.response(lambda states: states.member_forces(*stations)).bounds(case))


def _outward(diagram: Diagram, forces: list[int]) -> Array:
    """(station, 4): the largest of two forces and minus their smallest, so that every peak is a maximum."""
    return np.hstack([diagram.largest[:, forces], -diagram.smallest[:, forces]])


def _moment_peaks(results: Results, case: str, diagram: Diagram) -> Stations:
    """Between two stations a moment is a cubic, so two more values inside place its peak exactly."""
    members, distances, _ = diagram.stations
    moments, shears = _outward(diagram, [M2, M3]), _outward(diagram, [V3, V2])
    gaps, rises = np.diff(distances) * (np.diff(members) == 0), np.diff(moments, axis=0)
    rises[gaps < 1e-6] = 0.0
    padded = np.pad(rises, ((1, 1), (0, 0)))
    size = abs(moments[:-1]) + abs(moments[1:]) + (abs(shears[:-1]) + abs(shears[1:])) * gaps[:, None]
    crest = ((padded[:-2] >= 0) & (padded[2:] <= 0)) | (shears[:-1] * shears[1:] < 0)
    crest &= size > 1e-9 * size.max(initial=0.0)
    loaded = np.isin(members[:-1], results.mesh.topology.element_member[results.mesh.span_loads.element])
    at = np.flatnonzero(crest.any(axis=1) & loaded & (gaps >= 1e-6))

    inner = (distances[at] + np.outer(_THIRDS[1:3], gaps[at])).ravel()
    probes = _diagram_at(results, case, Stations(np.tile(members[at], 2), inner, np.ones(len(inner), bool)))
    samples = np.array([moments[at], *np.split(_outward(probes, [M2, M3]), 2), moments[at + 1]])
    cubic, square, linear, _ = np.tensordot(np.linalg.inv(np.vander(_THIRDS)), samples, 1)
    with np.errstate(all="ignore"):  # where there is no peak the root is NaN or out of range
        root = np.sqrt(square**2 - 3 * linear * cubic)
        share = np.where(square < 0, linear / (root - square), -(square + root) / (3 * cubic))
    row, column = np.nonzero(crest[at] & (share > 1e-6) & (share < 1 - 1e-6))
    at = at[row]
    return Stations(members[at], distances[at] + gaps[at] * share[row, column], np.ones(len(at), bool))
