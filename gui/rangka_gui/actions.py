"""What the commands do, where that takes more than a line."""

from typing import TYPE_CHECKING

import numpy as np

from rangka.errors import InputError, count_of
from rangka.mesh.findings import check_model
from rangka.model.areas import Area, Wall
from rangka.model.edits.labels import label_piers
from rangka.model.edits.walls import divide_at_openings
from rangka.model.geometry import Frame, Joint
from rangka.model.links import Link
from rangka.records import Record
from rangka_gui.background import in_background
from rangka_gui.dialogs.deleting import delete_records
from rangka_gui.dialogs.edit import drawn_objects
from rangka_gui.document import Key, key_of
from rangka_gui.view.polygons import outline_of

if TYPE_CHECKING:
    from rangka_gui.view.viewport import Viewport
    from rangka_gui.window import Window


def undo(window: "Window") -> None:
    name = window.document.history.undo_names[0]
    window.document.undo()
    window.say(f"Undone: {name}")


def redo(window: "Window") -> None:
    name = window.document.history.redo_names[0]
    window.document.redo()
    window.say(f"Redone: {name}")


def delete(window: "Window") -> None:
    records = window.document.selected(Record)
    # A box round some members also catches joints of others, which the user does not mean to lose.
    if any(not isinstance(record, Joint) for record in records):
        doomed = {record.name for record in records if isinstance(record, Frame)}
        needed = {
            joint
            for frame in window.document.model.frames.values()
            if frame.name not in doomed
            for joint in (frame.i, frame.j)
        }
        links = set(window.document.model.links.values()) - set(records)
        needed |= {joint for link in links for joint in (link.i, link.j)}
        records = [record for record in records if not (isinstance(record, Joint) and record.name in needed)]
    delete_records(window, window.document, records, lambda what: window.say(f"Deleted {what}. Ctrl+Z brings it back."))


def divide_walls(window: "Window") -> None:
    with window.document.edit("Divide walls at openings") as model:
        if not (pieces := divide_at_openings(model, window.document.selected(Wall))):
            raise InputError("The selected walls have no openings. Draw a door or window first.")
    window.document.select(map(key_of, pieces))
    window.display.set(piers=True)
    window.say(f"Divided into {count_of(len(pieces), 'wall')}, labelled as piers and spandrels.")


def label_walls(window: "Window") -> None:
    with window.document.edit("Label piers") as model:
        if not (walls := label_piers(model, window.document.selected(Wall) or None)):
            raise InputError("No wall is without a label. Select walls to label them afresh.")
    window.display.set(piers=True)
    window.say(f"Labelled {count_of(len(walls), 'wall')} as {count_of(len({wall.pier for wall in walls}), 'pier')}.")


def visible(window: "Window") -> list[Key]:
    return [key for key in map(key_of, drawn_objects(window.document.model)) if key not in window.display.look.hidden]


def _chosen(window: "Window") -> set[Key]:
    """The selection, with the members of selected bracing and outriggers."""
    members = np.flatnonzero(window.subject.selected_members)
    return {*window.document.selection, *(key_of(window.subject.arrays.frames.records[number]) for number in members)}


def hide(window: "Window") -> None:
    window.display.set(hidden=window.display.look.hidden | _chosen(window))
    window.document.select([])


def isolate(window: "Window") -> None:
    chosen, frames = _chosen(window), window.document.model.frames
    ends = {
        ("joints", joint) for kind, name in chosen if kind == "frames" for joint in (frames[name].i, frames[name].j)
    }
    window.display.set(hidden=frozenset(map(key_of, drawn_objects(window.document.model))) - chosen - ends)
    window.document.select([])


def zoom_to_selection(window: "Window") -> None:
    """In every view that shows it; if none does, the active view turns to 3D."""
    document = window.document
    parts = [window.subject.arrays.ends[window.subject.selected_members].reshape(-1, 3)]
    parts += [np.array(document.model.ends(link)) for link in document.selected(Link)]
    parts += [np.array([joint.point]) for joint in document.selected(Joint)] + list(
        map(outline_of, document.selected(Area))
    )
    if not len(points := np.concatenate(parts)):
        return

    def showing() -> list["Viewport"]:
        return [view for view in window.panes.views if view.isVisible() and view.scene.sight.holds(points).all()]

    if not showing():
        window.panes.bring_up("3d")
    for view in showing():
        view.zoom_to(points)


def check(window: "Window") -> None:
    model = window.document.model.snapshot()
    window.messages.show_check((model, in_background(lambda: check_model(model))))
    window.reveal(window.messages)
