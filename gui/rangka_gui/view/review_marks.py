"""Comment pins, and the ghosts and legend of a comparison."""

from collections import defaultdict

import numpy as np

from rangka.arrays import Array
from rangka.model.areas import Area
from rangka.model.comments import Comment
from rangka.model.geometry import Frame, Story
from rangka.records import Record
from rangka.reviews.comments import pinned_record
from rangka_gui.document import key_of
from rangka_gui.highlights import state_colours
from rangka_gui.view.marks import MOST_SYMBOLS, Marks
from rangka_gui.view.scene import Scene


def add_review_marks(scene: Scene, marks: Marks) -> None:
    model, numbers = scene.document.model, defaultdict(list)
    for number, comment in enumerate(model.all(Comment).values(), 1):
        if scene.look.comments and (record := pinned_record(model, comment)):
            numbers[record].append(str(number))
    marks.pins = [
        (at, ", ".join(some)) for record, some in numbers.items() if (at := _place(scene, record)) is not None
    ]
    if not (highlights := scene.look.compared):
        return
    colours = state_colours(scene.look.theme)
    marks.ghosts = highlights.ghosts[scene.sight.shows(highlights.ghosts)]
    marks.legend = list(colours.items())
    marks.caption.append(f"Changes from '{highlights.against}'")
    spots = [
        (model.joints[name].point, state)
        for (kind, name), state in highlights.states.items()
        if kind == "joints" and name in model.joints
    ]
    marks.dots += [
        (np.array(at), colours[state]) for at, state in spots[:MOST_SYMBOLS] if scene.sight.holds(np.array(at))
    ]


def _place(scene: Scene, record: Record) -> Array | None:
    """Where a pin stands, if this view shows its object."""
    model, sight = scene.document.model, scene.sight
    if not scene.unhidden(*key_of(record)):
        return None
    if isinstance(record, Story):  # at the corner of its floor
        corner = np.array([*scene.bounds[1, :2], model.story_span(record)[1]])
        return corner if sight.kind != "plan" or sight.place.name == record.name else None
    assert isinstance(record, (Frame, Area))
    points = np.array(model.ends(record) if isinstance(record, Frame) else record.outline())
    span = points[np.argsort(points[:, 2])[[0, -1]]]
    shown = sight.shows(span[None])[0] if sight.kind == "plan" else sight.holds(points).all()
    return points.mean(axis=0) if shown else None
