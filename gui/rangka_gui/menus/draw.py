"""The Draw menu."""

from rangka.model.systems import Outrigger
from rangka_gui import defining
from rangka_gui.command import Command, Entry
from rangka_gui.menus.makers import (
    look_command,
    tool_command,
)
from rangka_gui.tools.areas import BayFloorTool, FloorTool, OpeningTool, SecondaryBeamTool, SkewGridTool
from rangka_gui.tools.bracing import BracingTool
from rangka_gui.tools.links import LinkTool
from rangka_gui.tools.members import BeamTool, BraceTool, ColumnTool, GridBeamTool
from rangka_gui.tools.select import SelectTool
from rangka_gui.tools.supports import SupportTool
from rangka_gui.tools.walls import GridWallTool, WallOpeningTool, WallTool

DRAW: list[Entry] = [
    tool_command("select", "Select", SelectTool, "cursor-default-outline", "S"),
    None,
    tool_command("draw-column", "Columns", ColumnTool, "column", "C"),
    tool_command("draw-beam", "Beams and Columns, Point to Point", BeamTool, "beam", "B"),
    tool_command("draw-grid-beam", "Beams on Grid Lines", GridBeamTool, "grid-beams", "G"),
    tool_command("draw-secondary", "Secondary Beams", SecondaryBeamTool, "secondary"),
    tool_command("draw-brace", "Braces, Point to Point", BraceTool, "brace", "D"),
    tool_command("draw-link", "Links, Point to Point", LinkTool, ""),
    tool_command("draw-bracing", "Bracing Pattern", BracingTool, "bracing", "X"),
    Command(
        "draw-outrigger",
        "Outrigger or Belt Truss…",
        lambda w: defining.edit_record(w, Outrigger),
        "Story-deep trusses.",
        icon="outrigger",
        changes=True,
    ),
    None,
    tool_command("draw-wall", "Walls, Point to Point", WallTool, "wall", "W"),
    tool_command("draw-grid-wall", "Walls on Grid Lines", GridWallTool, "grid-wall", "Shift+W"),
    tool_command("draw-wall-opening", "Wall Opening", WallOpeningTool, "wall-opening", "Shift+O"),
    None,
    tool_command("draw-floor", "Floor", FloorTool, "floor", "F"),
    tool_command("draw-bay-floor", "Floors in Bays", BayFloorTool, "bay-floor"),
    tool_command("draw-opening", "Floor Opening", OpeningTool, "opening", "O"),
    tool_command("draw-support", "Supports", SupportTool, "support", "P"),
    tool_command("draw-grid", "Skew Grid Line", SkewGridTool, "skew-grid"),
    None,
    (
        "Draw On",
        [
            look_command(title, "scope", title.split()[0].lower())
            for title in ("One Story", "Similar Stories", "All Stories")
        ],
    ),
]
