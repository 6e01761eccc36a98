"""The Assign menu."""

from collections.abc import Callable
from typing import Any

from rangka.model.areas import Floor, Wall
from rangka.model.geometry import Frame, Joint, Story
from rangka.model.loads import (
    AreaLoad,
    JointLoad,
    LineLoad,
    Load,
    MemberTemperature,
    PointLoad,
    Settlement,
    StoryLoad,
    WallLoad,
)
from rangka.records import Record
from rangka_gui import actions
from rangka_gui.command import Command, Entry
from rangka_gui.dialogs import analysis, assign, hinges, loads, story_loads
from rangka_gui.forms.wording import STANDARDS
from rangka_gui.menus.makers import (
    dialog_command,
    on_selection,
)


def assign_command(title: str, kind: type[Record], *fields: str, name: str = "", **details: Any) -> Command:
    keys = assign.fields_of(kind, *fields)
    return dialog_command(
        name or f"assign-{kind.collection}-{keys[0]}",
        title,
        assign.assign_dialog,
        title,
        kind,
        keys,
        **on_selection(kind),
        **details,
    )


def _load(name: str, title: str, make: Callable[..., Any], kind: type[Load], **details: Any) -> Command:
    return Command(name, f"{title}…", lambda w: make(w, w.document, w.display, kind).open(), **details)


def _hinges_by_role(standard: str) -> Command:
    return Command(
        f"assign-hinges-{standard}",
        f"Automatic, {STANDARDS[standard]}",
        lambda w: hinges.assign_by_role(w, standard),
        "Plastic hinges for pushover, by each member's role: on those selected, or on all.",
        enabled=lambda w: w.document.model.frames,
        needs="Draw members first.",
    )


ASSIGN: list[Entry] = [
    (
        "Joint",
        [
            assign_command("Supports", Joint, "restraints", hint="Restraints: fixed, pinned or roller."),
            assign_command("Springs", Joint, "Springs"),
            assign_command("Diaphragm", Joint, "Diaphragm", hint="Attach joints to a diaphragm, or detach them."),
            assign_command("Added Mass", Joint, "Added mass"),
            assign_command("Panel Zone", Joint, "Panel zone", hint="Shear flexibility of a beam-column joint."),
        ],
    ),
    (
        "Member",
        [
            assign_command("Section", Frame, "section"),
            assign_command("Releases", Frame, "Releases", hint="Pins at the ends.", icon="release"),
            assign_command("End Offsets", Frame, "End offsets"),
            assign_command("Insertion Point", Frame, "Insertion", hint="Cardinal point and joint offsets."),
            assign_command("Line Springs", Frame, "Springs", hint="A beam or pile on soil."),
            assign_command("Local Axes", Frame, "angle"),
            assign_command("Modifiers", Frame, "Modifiers", hint="Stiffness, mass and weight factors."),
            assign_command("Kind and Role", Frame, "kind", "role", "connects_at"),
            assign_command("Steel Overrides", Frame, "Steel design", hint="Unbraced lengths, K and Cb, for design."),
        ],
    ),
    (
        "Hinges",
        [
            *map(_hinges_by_role, ("fema-356", "asce-41")),
            Command(
                "assign-hinges",
                "Chosen Hinges…",
                hinges.assign_chosen,
                "At positions of your own.",
                **on_selection(Frame),
            ),
            Command("remove-hinges", "Remove Hinges", hinges.remove_hinges, **on_selection(Frame)),
        ],
    ),
    (
        "Wall",
        [
            assign_command("Section", Wall, "section"),
            assign_command("Pier and Spandrel Labels", Wall, "pier", "spandrel"),
            Command(
                "label-piers",
                "Label Piers Automatically",
                actions.label_walls,
                "Connected walls become one pier: those selected, or all without a label.",
                enabled=lambda w: w.document.model.walls,
                needs="Draw walls first.",
            ),
            assign_command("Modifiers", Wall, "Modifiers", hint="Stiffness, mass and weight factors."),
            assign_command("Area Springs", Wall, "Springs", hint="Soil behind a basement wall."),
        ],
    ),
    (
        "Floor",
        [
            assign_command("Section and Span", Floor, "section", "span", "angle", hint="Slab or deck."),
            assign_command("Diaphragm", Floor, "diaphragm"),
            assign_command("Modifiers", Floor, "Modifiers", hint="Stiffness, mass and weight factors."),
            assign_command("Area Springs", Floor, "Springs", hint="A raft on soil."),
        ],
    ),
    dialog_command(
        "assign-cracked", "Cracked Sections", analysis.cracked_dialog, hint="SNI 2847 stiffness modifiers for concrete."
    ),
    dialog_command("assign-group", "To Group", assign.group_dialog, **on_selection()),
    None,
    _load("joint-load", "Joint Load", loads.load_dialog, JointLoad, icon="joint-load", **on_selection(Joint)),
    _load(
        "uniform-load",
        "Uniform Frame Load",
        loads.uniform_load_dialog,
        LineLoad,
        icon="line-load",
        shortcut="U",
        **on_selection(Frame),
    ),
    _load("line-load", "Trapezoidal Frame Load", loads.load_dialog, LineLoad, **on_selection(Frame)),
    _load("point-load", "Point Frame Load", loads.load_dialog, PointLoad, icon="point-load", **on_selection(Frame)),
    _load("area-load", "Floor Load", loads.uniform_load_dialog, AreaLoad, icon="area-load", **on_selection(Floor)),
    _load("wall-load", "Wall Pressure", loads.wall_load_dialog, WallLoad, hint="Soil or wind.", **on_selection(Wall)),
    _load(
        "temperature", "Temperature", loads.temperature_dialog, MemberTemperature, **on_selection(Frame, Wall, Floor)
    ),
    _load("settlement", "Support Settlement", loads.load_dialog, Settlement, **on_selection(Joint)),
    _load(
        "story-load",
        "Story Loads",
        story_loads.story_load_dialog,
        StoryLoad,
        hint="A lateral load at the centre of mass.",
    ),
    dialog_command(
        "clear-loads", "Delete Loads", loads.clear_loads_dialog, **on_selection(Frame, Joint, Wall, Floor, Story)
    ),
]
