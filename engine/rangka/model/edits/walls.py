"""Drawing chains of walls, and dividing walls into piers and spandrels."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

from rangka.errors import InputError
from rangka.model.areas import Wall, WallOpening
from rangka.model.edits.labels import label_sets
from rangka.model.edits.openings import drop_stranded_openings
from rangka.model.geometry import TOLERANCE, Group, coordinate
from rangka.model.loads import WallLoad, WallTemperature
from rangka.model.structure import Structure
from rangka.model.uprights import Patch, connected, is_vacant, overlapping, place_of, shared_patch
from rangka.records import number, rows

_POINTS = rows("The list of points", {"x": number("X", **coordinate()), "y": number("Y", **coordinate())})


def add_walls(
    model: Structure,
    points: Iterable[Sequence[float]],
    stories: str | Iterable[str] | None,
    section: str,
    *,
    closed: bool = False,
    **fields: Any,
) -> list[Wall]:
    """Draw a chain of walls through (x, y) points in one story, several, or all (None). `closed` makes a core.

    Places that have a wall already are passed over.
    """
    corners = _POINTS.checked(points)
    if len(corners) < 2 + closed:
        raise InputError("A chain of walls needs two points or more, and a closed one three.")
    if closed and corners[0] != corners[-1]:
        corners += corners[:1]
    added = []
    with model.transaction():
        for story in [stories] if isinstance(stories, str) else model.stories if stories is None else stories:
            bottom, top = model.story_span(story)
            for (x1, y1), (x2, y2) in pairwise(corners):
                place = {"x1": x1, "y1": y1, "x2": x2, "y2": y2, "bottom": bottom, "top": top}
                wall = Wall(model.free_name(Wall), section=section, **place | fields)
                if is_vacant(wall, model.walls.values()):
                    added.append(model.insert(wall))
    return added


def divide_at_openings(model: Structure, walls: Iterable[Wall | str] | None = None) -> list[Wall]:
    """Cut walls, or all, into labelled piers beside their openings and spandrels over and under them.

    Returns the pieces, which take the place of the openings. A pier 'Core' becomes 'Core-1', 'Core-2' and so on.
    """
    chosen = list(model.walls.values() if walls is None else dict.fromkeys(model.get(Wall, wall) for wall in walls))
    piers: dict[str, list[Wall]] = {}  # by the label they had
    spandrels: list[Wall] = []
    with model.transaction():
        before, names = model.snapshot(), []
        for wall, openings in zip(chosen, overlapping(chosen, model.all(WallOpening).values()), strict=True):
            if not openings:
                continue
            patches = _solid_patches(wall, openings, list(model.levels().values()))
            for piece, is_pier in zip(_cut(model, wall, list(patches)), patches.values(), strict=True):
                (piers.setdefault(wall.pier, []) if is_pier else spandrels).append(piece)
                names.append(piece.name)
        drop_stranded_openings(model, before)
        label_sets(model, [[piece] for piece in spandrels], "spandrel", "S")
        for label, pieces in piers.items():
            spans = {(piece.bottom, piece.top) for piece in pieces}
            rest = [
                wall
                for wall in model.walls.values()
                if label and wall.pier == label and any(wall.bottom < top and wall.top > low for low, top in spans)
            ]
            label_sets(model, connected(pieces + rest), "pier", f"{label}-" if label else "P")
    return [model.walls[name] for name in names]


def _stations(low: float, high: float, cuts: Iterable[float]) -> list[float]:
    stations = [low]
    for cut in sorted(cuts):
        if stations[-1] + TOLERANCE < cut < high - TOLERANCE:
            stations.append(cut)
    return [*stations, high]


def _solid_patches(wall: Wall, openings: list[WallOpening], levels: list[float]) -> dict[Patch, bool]:
    """What is left of a wall, story by story, and whether each part is a pier."""
    holes = [patch for opening in openings if (patch := shared_patch(wall, opening))]
    patches = {}
    for bottom, top in pairwise(_stations(wall.bottom, wall.top, levels)):
        here = [hole for hole in holes if hole[2] < top - TOLERANCE and hole[3] > bottom + TOLERANCE]
        for start, end in pairwise(_stations(0.0, wall.length, (edge for hole in here for edge in hole[:2]))):
            gaps = [hole[2:] for hole in here if hole[0] < (start + end) / 2 < hole[1]]
            for low, high in pairwise(_stations(bottom, top, (edge for gap in gaps for edge in gap))):
                if not any(sill < (low + high) / 2 < head for sill, head in gaps):
                    patches[start, end, low, high] = not gaps
    return patches


def _cut(model: Structure, wall: Wall, patches: list[Patch]) -> list[Wall]:
    """Replace a wall by unlabelled patches of it, with its loads and groups. The first keeps its name."""
    if not patches:
        raise wall.refuse("its openings leave nothing of it. Delete it instead.")
    pressures = [load for load in model.all(WallLoad).values() if load.wall == wall.name]
    temperatures = [load for load in model.all(WallTemperature).values() if load.wall == wall.name]
    pieces: list[Wall] = []
    for patch in patches:
        name = model.free_name(Wall, f"{wall.name}-") if pieces else wall.name
        piece = model.put(wall.changed(name=name, pier="", spandrel="", **place_of(wall, patch)))
        for load in [*(load.part(wall.heights, piece.heights) for load in pressures), *temperatures]:
            model.put(load.copied(name=model.free_name(type(load)) if pieces else load.name, wall=name))
        pieces.append(piece)
    for group in list(model.all(Group).values()):
        if wall.name in group.walls:
            model.put(group.changed(walls=[*group.walls, *(piece.name for piece in pieces[1:])]))
    return pieces
