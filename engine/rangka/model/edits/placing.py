"""What moving and copying share: the objects that are chosen, and where they land."""

from collections.abc import Iterable, Sequence

import numpy as np

from rangka.arrays import Array
from rangka.errors import InputError
from rangka.model.areas import Area
from rangka.model.edits.openings import Mapping3D
from rangka.model.edits.stretch import mapped_ends
from rangka.model.edits.systems import members_of
from rangka.model.geometry import TOLERANCE, Frame, Joint, coordinate
from rangka.model.links import Link
from rangka.model.structure import Structure
from rangka.model.systems import Bracing
from rangka.records import Record, number, rows

_COORDINATES = rows("The point or offset", {"coordinate": number("Coordinate", **coordinate())})


def drawn_objects(model: Structure, objects: Iterable[Record]) -> list[Record]:
    chosen = list(dict.fromkeys(model.get(type(record), record) for record in objects))
    for record in chosen:
        if not isinstance(record, (Joint, Frame, Link, Area, Bracing)):
            raise record.refuse(
                "only joints, members, links, areas, openings and bracings move or copy. Edit it instead."
            )
    return chosen


def top_of(model: Structure, record: Record) -> float | None:
    """The highest elevation of something drawn."""
    if isinstance(record, (Frame, Link)):
        return max(end[2] for end in model.ends(record))
    if isinstance(record, Bracing):
        return max(model.story_span(story)[1] for story in (record.bottom_story, record.top_story))
    return record.z if isinstance(record, Joint) else record.heights[1] if isinstance(record, Area) else None


def whole_bracings(model: Structure, chosen: list[Record]) -> list[Bracing]:
    """The bracings that are chosen, or whose braces and knees all are."""
    names = {record.name for record in chosen if isinstance(record, Frame)}
    touched = {record.system for record in chosen if isinstance(record, Frame) and record.generated}
    return [
        bracing
        for bracing in model.all(Bracing).values()
        if bracing in chosen
        or (bracing.name in touched and all(f.name in names or f.former_section for f in members_of(model, bracing)))
    ]


def checked_point(given: Sequence[float], size: int) -> Array:
    point = np.array(_COORDINATES.checked(given))
    if len(point) != size:
        raise InputError(f"Give {given!r} as ({', '.join('xyz'[:size])}).")
    return point


def translation(offset: Array) -> Mapping3D:
    return lambda points: np.round(points + offset, 9)


def mapped_bracing(model: Structure, bracing: Bracing, mapping: Mapping3D) -> Bracing:
    stories = {}
    for key in ("bottom_story", "top_story"):
        level = mapping(np.array([[bracing.x1, bracing.y1, model.story_span(getattr(bracing, key))[1]]]))[0, 2]
        stories[key] = model.story_at(level)
        if stories[key] not in model.stories or abs(model.levels()[stories[key]] - level) > TOLERANCE:
            raise bracing.refuse("it would not land on story levels. Change its stories instead.")
    return bracing.changed(**stories, **mapped_ends(bracing, mapping))
