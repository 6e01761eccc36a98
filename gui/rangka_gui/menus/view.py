"""The View menu."""

from rangka.units import SYSTEMS
from rangka_gui import actions
from rangka_gui.command import Command, Entry
from rangka_gui.language import LANGUAGE_MENU
from rangka_gui.menus.makers import (
    dock_command,
    look_command,
    on_selection,
    place_command,
    switch_command,
    units_command,
    views_command,
)

VIEW: list[Entry] = [
    place_command("plan", "Plan View", "Ctrl+1"),
    place_command("elevation", "Elevation View", "Ctrl+2"),
    place_command("3d", "3D View", "Ctrl+3"),
    Command("view-up", "Story Above or Next Line", lambda w: w.panes.active.step(1), shortcut="PgUp"),
    Command("view-down", "Story Below or Previous Line", lambda w: w.panes.active.step(-1), shortcut="PgDown"),
    Command(
        "fit",
        "Zoom to Fit",
        lambda w: w.panes.zoom_to_fit(),
        "The wheel zooms; the middle button pans.",
        "F3",
    ),
    Command("zoom-selection", "Zoom to Selection", actions.zoom_to_selection, shortcut="F2", **on_selection()),
    ("Views", [views_command(1, "One View"), views_command(2, "Two Views"), views_command(3, "Three Views")]),
    None,
    switch_command("Extruded Members", "extruded", shortcut="Ctrl+Shift+E", icon="cube-outline"),
    (
        "Colour By",
        [look_command(title, "colour_by", title.lower()) for title in ("Role", "Section", "Material", "Diaphragm")],
    ),
    (
        "Show",
        [
            *(switch_command(field.title(), field) for field in ("grids", "floors", "walls", "supports", "releases")),
            switch_command("Hinges", "hinges", hint="The plastic hinges assigned to members."),
            switch_command("Comments", "comments", hint="Numbered pins."),
            switch_command("Tracings", "tracings", hint="Plans imported from DXF to draw over."),
            switch_command("Mesh", "mesh", hint="The shell elements of walls and floors."),
            None,
            switch_command("Pier and Spandrel Labels", "piers"),
            *(
                switch_command(field.replace("_", " ").title(), field)
                for field in ("local_axes", "names", "sections", "values")
            ),
        ],
    ),
    None,
    Command("hide", "Hide Selection", actions.hide, shortcut="H", **on_selection()),
    Command("isolate", "Isolate Selection", actions.isolate, shortcut="I", **on_selection()),
    Command(
        "unhide",
        "Show All",
        lambda w: w.display.set(hidden=frozenset()),
        shortcut="Shift+H",
        enabled=lambda w: w.display.look.hidden,
    ),
    None,
    (
        "Panels",
        [
            *map(
                dock_command,
                ("Model", "Properties", "Member", "Checks", "Design", "Pushover", "Tables", "Time Plots", "Messages"),
            ),
            dock_command("Review"),
            None,
            Command("reset-layout", "Reset Layout", lambda w: w.reset_layout()),
        ],
    ),
    ("Units", [*map(units_command, SYSTEMS)]),
    Command(
        "dark",
        "Dark Theme",
        lambda w: w.set_theme("light" if w.display.look.theme.name == "dark" else "dark"),
        checked=lambda w: w.display.look.theme.name == "dark",
        always=True,
    ),
    LANGUAGE_MENU,
]
