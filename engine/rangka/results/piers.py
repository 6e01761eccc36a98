"""Forces across walls: piers at their top and bottom and at windows, and spandrels at their two ends."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from rangka.arrays import Array, sum_rows
from rangka.mechanics.axes import about_origin, to_local
from rangka.mechanics.frame import RIGHT_HANDED
from rangka.mesh.mesh import Mesh
from rangka.model.geometry import TOLERANCE
from rangka.results.response import Response
from rangka.results.results import Results
from rangka.results.rows import FORCE_COLUMNS, Columns, by_case
from rangka.results.states import States
from rangka.sections.section import ShellSection
from rangka.tables import Column

_KINK = 0.01  # rad; rounded corners put the legs of a flat pier this far out of line


class Cut(NamedTuple):
    story: str
    label: str
    location: str
    elements: Array
    corners: Array  # of each of those elements, one that lies on the cut
    links: Array  # ties that bring a member's force in just beside the cut
    centroid: Array
    axes: Array
    sign: float  # +1 where the cut's outward normal is local +1


def pier_forces(results: Results, cases: list[str]) -> Columns:
    """Local 1 is up, and 2 runs along a flat pier or along X for one with several legs."""
    return _table(results, cases, "pier")


def spandrel_forces(results: Results, cases: list[str]) -> Columns:
    """Local 1 runs along the wall from its start, and 2 is up."""
    return _table(results, cases, "spandrel")


def _table(results: Results, cases: list[str], kind: str) -> Columns:
    cuts = list(wall_cuts(results, kind))
    items: Columns = {
        Column(name): np.array([getattr(cut, field) for cut in cuts], str)
        for name, field in (("story", "story"), (kind, "label"), ("location", "location"))
    }
    return by_case(results, cases, items, cut_forces(results, cuts), FORCE_COLUMNS)


def cut_forces(results: Results, cuts: list[Cut]) -> Response:
    """(cut, 6), about each one's centroid and in its axes."""
    mesh = results.mesh
    owner, elements, corners, link_owner, links = (
        np.concatenate([np.zeros(0, int), *parts])
        for parts in (
            [np.full(len(cut.elements), number) for number, cut in enumerate(cuts)],
            [cut.elements for cut in cuts],
            [cut.corners for cut in cuts],
            [np.full(len(cut.links), number) for number, cut in enumerate(cuts)],
            [cut.links for cut in cuts],
        )
    )
    owner = np.append(owner, link_owner)
    nodes = np.append(mesh.shells.nodes[elements, corners], mesh.links.nodes[links, 1])
    arms = mesh.points[nodes] - np.reshape([cut.centroid for cut in cuts], (-1, 3))[owner]
    axes, signs = np.reshape([cut.axes for cut in cuts], (-1, 3, 3)), np.array([cut.sign for cut in cuts])

    def measure(states: States) -> Array:
        actions = np.concatenate(
            [states.corner_forces(elements, corners), -mesh.links.forces(states.displacements)[:, links]], axis=1
        )
        totals = sum_rows(owner, about_origin(arms, actions).swapaxes(0, 1), len(cuts)).swapaxes(0, 1)
        return np.asarray(to_local(axes, totals) * RIGHT_HANDED * signs[:, None])

    return results.response(measure)


def wall_cuts(results: Results, kind: str) -> Iterator[Cut]:
    mesh, model = results.mesh, results.model
    walls = list(model.walls.values())
    wall = mesh.topology.shell_area - len(model.floors)
    wall[wall >= len(walls)] = -1  # a ramp
    labels = np.array([*(getattr(record, kind) for record in walls), ""], str)[np.where(wall >= 0, wall, -1)]
    chosen = np.flatnonzero(labels != "")
    thickness = np.array([model.get(ShellSection, record.section).thickness for record in walls])
    # A pier is cut at every story; a spandrel belongs whole to the story of its top.
    tops = (
        np.array([record.top for record in walls])[wall[chosen]]
        if kind == "spandrel"
        else mesh.shells.corners[chosen, :, 2].max(axis=1)
    )
    level = np.searchsorted(mesh.levels, tops - TOLERANCE).clip(max=len(mesh.levels) - 1)
    in_spandrel = np.array([*(bool(record.spandrel) for record in walls), False])[np.where(wall >= 0, wall, -1)]
    middles = mesh.shells.corners[:, :, 2].mean(axis=1)
    for number in np.unique(level)[::-1]:
        here = chosen[level == number]
        spandrels = np.flatnonzero(
            in_spandrel & (middles > mesh.levels[max(number - 1, 0)]) & (middles < tops[level == number].max())
        )
        for label in dict.fromkeys(labels[here].tolist()):
            elements = here[labels[here] == label]
            legs = mesh.shells.axes[elements, 0]
            flat = np.linalg.norm(np.cross(legs, legs[0]), axis=1).max() < _KINK
            up, along = np.array([0.0, 0.0, 1.0]), legs[0] if flat or kind == "spandrel" else np.array([1.0, 0.0, 0.0])
            first, second = (up, along) if kind == "pier" else (along, up)
            axes = np.array([first, second, np.cross(first, second)])
            faces = (
                [("top", 1.0, elements), *_at_windows(mesh, elements, spandrels), ("bottom", -1.0, elements)]
                if kind == "pier"
                else [("left", -1.0, elements), ("right", 1.0, elements)]
            )
            for location, sign, part in faces:
                place = _face(mesh, part, thickness[wall[part]], sign * first)
                yield Cut(str(mesh.level_names[number]), label, location, *place, axes, sign)


def _at_windows(mesh: Mesh, elements: Array, spandrels: Array) -> list[tuple[str, float, Array]]:
    """Spandrels beside both ends of a pier take shear from it there, so it is cut where it stands clear too."""
    nodes, corners = mesh.shells.nodes, mesh.shells.corners
    beside = spandrels[np.isin(nodes[spandrels], nodes[elements]).sum(axis=1) >= 2]
    beside, heights = np.setdiff1d(beside, elements), corners[elements, :, 2]
    middle, (low, high) = heights.mean(axis=1), np.sort(corners[beside, :, 2], axis=1)[:, [0, -1]].T
    flanked = ((low < middle[:, None]) & (middle[:, None] < high)).any(axis=1)
    if flanked.all() or not flanked[middle.argmin()]:
        return []
    sill = middle[~flanked].min()
    head = middle[flanked & (middle > sill)].min(initial=np.inf)
    clear = elements[~flanked & (middle < head)]
    return [("head", 1.0, clear), ("sill", -1.0, clear)][int(np.isinf(head)) :]


def _face(mesh: Mesh, elements: Array, thickness: Array, outward: Array) -> tuple[Array, Array, Array, Array]:
    """The corners, ties and centroid of the face of some elements that lies furthest along a direction."""
    corners = mesh.shells.corners[elements]
    reach = corners @ outward
    on_face = reach >= reach.max() - 2 * TOLERANCE
    following = np.roll(corners, -1, axis=1)
    section = (
        np.linalg.norm(following - corners, axis=2) * (on_face & np.roll(on_face, -1, axis=1)) * thickness[:, None]
    )
    centroid = np.average(((corners + following) / 2).reshape(-1, 3), axis=0, weights=section.ravel())
    # A tie from a member's end on the cut to a node inside passes force across it.
    on_cut = mesh.points.take(mesh.links.nodes.ravel(), axis=0) @ outward >= reach.max() - 2 * TOLERANCE
    on_cut = on_cut.reshape(-1, 2)
    tied = np.flatnonzero(on_cut[:, 0] & ~on_cut[:, 1] & ~mesh.drawn_links)
    tied = tied[np.isin(mesh.links.nodes[tied, 1], mesh.shells.nodes[elements])]
    element, corner = np.nonzero(on_face)
    return elements[element], corner, tied, centroid
