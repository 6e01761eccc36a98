"""The Edit and Select menus."""

from rangka.model.areas import Wall
from rangka.model.geometry import Frame, GridLine, Story
from rangka_gui import actions
from rangka_gui.command import Command, Entry
from rangka_gui.dialogs import define, edit
from rangka_gui.menus.makers import (
    define_command,
    dialog_command,
    on_selection,
)

EDIT: list[Entry] = [
    Command("undo", "Undo", actions.undo, "", "Ctrl+Z", "undo", lambda w: w.document.history.undo_names),
    Command(
        "redo",
        "Redo",
        actions.redo,
        "",
        "Ctrl+Y Ctrl+Shift+Z",
        "redo",
        lambda w: w.document.history.redo_names,
    ),
    ("Undo Back To", []),
    None,
    dialog_command("move", "Move", edit.move_dialog, shortcut="Ctrl+M", **on_selection()),
    dialog_command(
        "replicate",
        "Replicate",
        edit.replicate_dialog,
        hint="Copy: linear, radial, mirror or to other stories.",
        shortcut="Ctrl+R",
        icon="content-copy",
        **on_selection(),
    ),
    dialog_command("divide", "Divide Members", edit.divide_dialog, **on_selection(Frame)),
    Command(
        "divide-walls",
        "Divide Walls at Openings",
        actions.divide_walls,
        "Into labelled piers and spandrels.",
        **on_selection(Wall),
    ),
    Command(
        "delete",
        "Delete",
        actions.delete,
        "",
        "Del",
        "delete-outline",
        lambda w: w.document.selection,
        needs="Select something first.",
    ),
    None,
    define_command(Story, hint="Change heights; insert and delete stories."),
    dialog_command("insert-story", "Insert Story", define.insert_story_dialog, changes=True),
    define_command(GridLine, hint="Change spacing; insert and delete grid lines."),
    Command(
        "edit-tables",
        "Model Tables",
        lambda w: w.show_table("frames"),
        "Edit in cells; copy to and paste from Excel.",
        "Ctrl+E",
    ),
]
SELECT: list[Entry] = [
    Command("select-all", "All", lambda w: w.document.select(actions.visible(w)), shortcut="Ctrl+A"),
    Command("escape", "Clear Selection", lambda w: w.toolbox.escape(), "Or stop drawing.", "Esc"),
    Command(
        "invert",
        "Invert",
        lambda w: w.document.select(key for key in actions.visible(w) if key not in w.document.selection),
        shortcut="Ctrl+I",
    ),
    dialog_command(
        "select-by", "By Kind, Section, Story or Group", edit.select_dialog, shortcut="Ctrl+F", icon="filter-outline"
    ),
]
