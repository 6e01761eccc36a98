"""Deformed shapes and force diagrams of all members, ready for any view to draw its share."""

from typing import NamedTuple

import numpy as np

from rangka.arrays import Array
from rangka.mechanics.axes import to_global
from rangka.results.diagrams import Diagram, Stations, force_diagram, stations_along
from rangka.results.results import Results
from rangka.results.states import States


class Motion(NamedTuple):
    ends: Array  # (member, 2, 3), as analysed
    names: Array
    owners: Array  # (piece): its member
    pieces: Array  # (piece, 2, 3)
    moves: Array  # (piece, 2, 3)


class Diagrams(NamedTuple):
    ends: Array
    names: Array
    axes: Array  # (member, 3, 3)
    points: Array  # (station, 3)
    forces: Diagram


def _divisions(results: Results) -> int:
    return int(np.clip(24_000 // len(results.mesh.member_names), 4, 16))


def _points(results: Results, stations: Stations) -> Array:
    topology = results.mesh.topology
    starts = topology.points[topology.member_nodes[stations.members, 0]]
    return np.asarray(starts + stations.distances[:, None] * topology.member_axes[stations.members, 0])


def neighbours(members: Array) -> Array:
    """(piece, 2): consecutive stations of one member."""
    first = np.flatnonzero(np.diff(members) == 0)
    return np.column_stack([first, first + 1])


def motion(results: Results, case_or_mode: str | int) -> Motion:
    topology = results.mesh.topology
    stations = stations_along(results, np.arange(len(topology.member_length)), _divisions(results))

    def measure(states: States) -> Array:
        return to_global(topology.member_axes[stations.members], states.member_deflections(*stations[:2])[..., :3])

    if isinstance(case_or_mode, int):
        modal, one = results.modal_states, slice(case_or_mode - 1, case_or_mode)
        moves = measure(States(results.mesh, modal.displacements[one], modal.reactions[one], loaded=False))[0]
    else:
        largest, smallest = results.response(measure).bounds(case_or_mode)
        # One side of the range for each direction, so that the shape stays in one piece.
        moves = np.where(abs(smallest).max(axis=0) > abs(largest).max(axis=0) * (1 + 1e-6), smallest, largest)
    pairs, ends = neighbours(stations.members), topology.points[topology.member_nodes]
    return Motion(
        ends, results.mesh.member_names, stations.members[pairs[:, 0]], _points(results, stations)[pairs], moves[pairs]
    )


def diagrams(results: Results, case: str, *, faces: bool) -> Diagrams:
    topology = results.mesh.topology
    forces = force_diagram(results, np.arange(len(topology.member_length)), case, _divisions(results), clear=faces)
    ends = topology.points[topology.member_nodes]
    return Diagrams(ends, results.mesh.member_names, topology.member_axes, _points(results, forces.stations), forces)
