"""Keeping doors and windows in their walls as those move, stretch and go."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from rangka.arrays import Array
from rangka.model.areas import Upright, Wall, WallOpening
from rangka.model.geometry import TOLERANCE
from rangka.model.structure import Structure
from rangka.model.uprights import along_and_off, overlapping, place_of, refuse_overlap, shared_patch

Mapping3D = Callable[[Array], Array]  # (point, 3) to (point, 3)
_LEAST = 10 * TOLERANCE  # of wall over a door


def hosts_of(model: Structure) -> dict[WallOpening, list[Wall]]:
    """The walls that each opening cuts."""
    openings = list(model.all(WallOpening).values())
    return dict(zip(openings, overlapping(openings, model.walls.values()), strict=True)) if openings else {}


def drop_stranded_openings(model: Structure, before: Structure) -> None:
    """Delete the openings that have lost all their walls."""
    if "walls" in model.differing(before):
        had_walls = {opening.name for opening, walls in hosts_of(before).items() if walls}
        model.discard([one for one, walls in hosts_of(model).items() if not walls and one.name in had_walls])


def openings_to_move(model: Structure, walls: Iterable[Wall]) -> list[WallOpening]:
    chosen, found = set(walls), []
    for opening, hosts in (hosts_of(model) if chosen else {}).items():
        if chosen.intersection(hosts):
            if staying := [wall for wall in hosts if wall not in chosen]:
                raise opening.refuse(f"it also cuts wall {staying[0].name}, which would stay. Move both walls.")
            found.append(opening)
    return found


def openings_to_copy(model: Structure, walls: Iterable[Wall], openings: Iterable[WallOpening]) -> list[WallOpening]:
    """The chosen openings and those of the chosen walls. Of one shared with another wall, the part in these."""
    chosen, found = set(walls), list(openings)
    for opening, hosts in (hosts_of(model) if chosen else {}).items():
        if opening in found or not chosen.intersection(hosts):
            continue
        if chosen.issuperset(hosts):
            found.append(opening)
        else:
            patches = [(wall, shared_patch(wall, opening)) for wall in hosts if wall in chosen]
            found += [opening.changed(**place_of(wall, patch)) for wall, patch in patches if patch]
    return found


def _plainly(upright: Upright, mapping: Mapping3D) -> dict[str, float]:
    (x1, y1, bottom), _, (x2, y2, top), _ = mapping(np.array(upright.outline())).tolist()
    return {"x1": x1, "y1": y1, "x2": x2, "y2": y2, "bottom": bottom, "top": top}


def _kept_heights(upright: Upright, mapping: Mapping3D, levels: Sequence[float]) -> dict[str, float]:
    """A sill and head as high above their floor as they were, if they still fit under the next."""
    floor = max((level for level in levels if level <= upright.bottom + TOLERANCE), default=None)
    ceiling = min((level for level in levels if level > upright.bottom + TOLERANCE), default=None)
    if floor is None or ceiling is None or upright.top > ceiling + TOLERANCE:
        return {}
    low, high = mapping(np.array([(upright.x1, upright.y1, z) for z in (floor, ceiling)]))[:, 2].tolist()
    if (low, high) == (floor, ceiling):
        return {}
    edges = {"bottom": upright.bottom, "top": upright.top}
    kept = {key: round(low + z - floor, 9) for key, z in edges.items() if z < ceiling - TOLERANCE}
    return kept if max(kept.values()) < high - _LEAST else {}


def mapped_wall(wall: Wall, mapping: Mapping3D, levels: Sequence[float] = ()) -> Wall:
    """Given the `levels` before the mapping, a spandrel keeps the size of the door under it."""
    return wall.changed(**_plainly(wall, mapping) | (_kept_heights(wall, mapping, levels) if wall.spandrel else {}))


def mapped_opening(
    opening: WallOpening, hosts: Sequence[Wall], mapping: Mapping3D, levels: Sequence[float] = ()
) -> WallOpening:
    """Given the `levels` before the mapping, it keeps its sill and head where they fit."""
    moved = opening.changed(**_plainly(opening, mapping))
    if not hosts:
        return moved
    walls = [mapped_wall(wall, mapping, levels) for wall in hosts]
    kept = _kept_heights(opening, mapping, levels)
    foot, crown = min(wall.bottom for wall in walls), max(wall.top for wall in walls)
    if kept and foot - TOLERANCE <= min(kept.values()) and max(kept.values()) < crown - _LEAST:
        moved = moved.changed(**kept)
    patch = shared_patch(walls[0], moved)
    if patch is None or (len(hosts) == 1 and patch[1] - patch[0] < moved.length - 2 * TOLERANCE):
        return _carried(opening, hosts[0], walls[0], moved.bottom, moved.top)  # uneven stretching bends a skew line
    return moved


def _carried(opening: WallOpening, old: Wall, new: Wall, bottom: float, top: float) -> WallOpening:
    start, end = (along_and_off(old, x, y)[0] * new.length / old.length for x, y, _ in opening.outline()[:2])
    return opening.changed(**place_of(new, (start, end, bottom, top)))


def change_wall(model: Structure, old: Wall, new: Wall) -> None:
    """Store a changed wall. Its openings stay where they are while it is in their plane, else they go with it."""
    before = model.snapshot()
    model.put(new)
    if old.outline() == new.outline():
        return
    refuse_overlap(new, model.walls.values())
    if max(abs(along_and_off(old, x, y)[1]) for x, y, _ in new.outline()[:2]) > TOLERANCE:
        for opening in openings_to_move(before, [old]):
            model.put(_carried(opening, old, new, opening.bottom, opening.top))
    drop_stranded_openings(model, before)
