"""Pier and spandrel labels that stay the same up the building."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import count

from rangka.model.areas import Wall
from rangka.model.geometry import TOLERANCE
from rangka.model.structure import Structure
from rangka.model.uprights import connected, plan_ends


def label_piers(model: Structure, walls: Iterable[Wall | str] | None = None) -> list[Wall]:
    """Give each set of connected walls a pier label, the same on every story. Returns the walls labelled.

    Without `walls`, those that have no label yet. Spandrels are passed over, so they part the piers beside them.
    """
    if walls is None:
        walls = [wall for wall in model.walls.values() if not wall.pier]
    chosen = [wall for wall in dict.fromkeys(model.get(Wall, wall) for wall in walls) if not wall.spandrel]
    with model.transaction():
        label_sets(model, connected(chosen), "pier", "P")
    return [model.walls[wall.name] for wall in chosen]


def _stories_of(walls: Iterable[Wall], levels: Sequence[float]) -> set[int]:
    def story(elevation: float) -> int:
        return sum(level < elevation for level in levels)

    return {n for wall in walls for n in range(story(wall.bottom + TOLERANCE), story(wall.top - TOLERANCE) + 1)}


def _stories_by_label(model: Structure, key: str, passed_over: set[str]) -> dict[str, set[int]]:
    levels = list(model.levels().values())
    found: dict[str, set[int]] = defaultdict(set)
    for wall in model.walls.values():
        if (label := getattr(wall, key)) and wall.name not in passed_over:
            found[label] |= _stories_of([wall], levels)
    return found


def label_sets(model: Structure, sets: list[list[Wall]], key: str, prefix: str) -> None:
    """Give each set the label of what lies most nearly over or under it, if its stories do not have that yet."""
    import shapely

    def footprint(walls: Iterable[Wall]) -> shapely.Polygon:
        return shapely.MultiLineString(plan_ends(walls).tolist()).buffer(TOLERANCE, cap_style="flat")

    levels, names = list(model.levels().values()), {wall.name for walls in sets for wall in walls}
    used = _stories_by_label(model, key, names)
    others = [wall for wall in model.walls.values() if wall.name not in names]
    # Under a prefix of its own, a divided pier must not take the name of the whole one on another story.
    known = [label for label in used if label.startswith(prefix) or not prefix.endswith("-")]
    footprints = {label: footprint(wall for wall in others if getattr(wall, key) == label) for label in known}

    def order(walls: list[Wall]) -> tuple[float, ...]:
        return min(_stories_of(walls, levels)), -max(wall.top for wall in walls), *footprint(walls).bounds

    for walls in sorted(sets, key=order):
        stories, own = _stories_of(walls, levels), footprint(walls)
        shared = {
            label: area
            for label, other in footprints.items()
            if not used[label] & stories and (area := round(own.intersection(other).area, 6)) > 50 * TOLERANCE**2
        }
        fresh = next(label for number in count(1) if (label := f"{prefix}{number}") not in used)
        label = max(shared, key=shared.__getitem__, default=fresh)
        used[label], footprints[label] = used.get(label, set()) | stories, own
        model.put_all(Wall, [model.walls[wall.name].changed(**{key: label}) for wall in walls])


def relabel_copies(model: Structure, copies: Sequence[Wall]) -> None:
    """A copy beside its original gets a label of its own, or the forces of the two would be reported as one."""
    levels, names = list(model.levels().values()), {wall.name for wall in copies}
    for key in ("pier", "spandrel"):
        labels = dict.fromkeys(filter(None, (getattr(wall, key) for wall in copies)))
        used = _stories_by_label(model, key, names) if labels else {}
        for label in labels:
            walls = [model.walls[wall.name] for wall in copies if getattr(wall, key) == label]
            stories = _stories_of(walls, levels)
            if used.get(label, set()) & stories:
                others = (f"{label}-{number}" for number in count(2))
                fresh = next(one for one in others if one not in labels and not used.get(one, set()) & stories)
                used[fresh] = used.get(fresh, set()) | stories
                model.put_all(Wall, [wall.changed(**{key: fresh}) for wall in walls])
