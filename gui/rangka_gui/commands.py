"""The one table of commands. Menus, toolbars, shortcuts and the command search all come from it."""

from rangka.model.areas import Wall
from rangka.model.cases import BucklingCase, Combination, Information, MassSource, Options, Spectrum, SpectrumCase
from rangka.model.geometry import Diaphragm, Frame, GridLine, Group, Story
from rangka.model.hazards import Wind
from rangka.model.hinges import Hinge, NonlinearHistory, PushoverCase
from rangka.model.histories import HistoryCase, Suite
from rangka.model.link_tests import LinkTest
from rangka.model.loads import Pattern
from rangka.model.performance import Performance
from rangka.model.systems import Outrigger
from rangka.motions.motion import GroundMotion
from rangka.sections.materials import Material
from rangka.sections.section import Section, ShellSection
from rangka.units import SYSTEMS
from rangka_gui import actions, defining
from rangka_gui.command import Command, Entry
from rangka_gui.dialogs import analysis, catalogues, define, edit
from rangka_gui.dialogs.report import ReportDialog
from rangka_gui.language import LANGUAGE_MENU
from rangka_gui.manual.opening import MANUAL
from rangka_gui.menus.assign import ASSIGN
from rangka_gui.menus.design import MEMBER_DESIGN
from rangka_gui.menus.display import DISPLAY
from rangka_gui.menus.exchange import EXCHANGE
from rangka_gui.menus.link_tests import LINK_TESTS
from rangka_gui.menus.makers import (
    define_command,
    dialog_command,
    dock_command,
    look_command,
    on_selection,
    place_command,
    switch_command,
    tool_command,
    units_command,
    views_command,
)
from rangka_gui.menus.review import OPEN_FOR_REVIEW, REVIEW
from rangka_gui.menus.variants import VARIANTS
from rangka_gui.tools.areas import BayFloorTool, FloorTool, OpeningTool, SecondaryBeamTool, SkewGridTool
from rangka_gui.tools.bracing import BracingTool
from rangka_gui.tools.links import LinkTool
from rangka_gui.tools.members import BeamTool, BraceTool, ColumnTool, GridBeamTool
from rangka_gui.tools.select import SelectTool
from rangka_gui.tools.supports import SupportTool
from rangka_gui.tools.walls import GridWallTool, WallOpeningTool, WallTool

_EARTHQUAKE_HINT = "Seismic code, site and system, for the whole check to SNI 1726 or ASCE 7."
_FILE: list[Entry] = [
    Command(
        "new",
        "New Building…",
        lambda w: w.files.new(),
        "Start from grids and stories.",
        "Ctrl+N",
        "file-outline",
        always=True,
    ),
    Command(
        "new-frame",
        "New Plane Frame",
        lambda w: w.files.new_plane_frame(),
        "An empty grid, with live analysis on.",
        always=True,
    ),
    Command("open", "Open…", lambda w: w.files.open(), "", "Ctrl+O", "folder-open-outline", always=True),
    OPEN_FOR_REVIEW,
    ("Open Recent", []),
    ("Open Example", []),
    None,
    Command(
        "save", "Save", lambda w: w.files.save(), "Model and results go in one file.", "Ctrl+S", "content-save-outline"
    ),
    Command("save-as", "Save As…", lambda w: w.files.save(choose=True), shortcut="Ctrl+Shift+S"),
    None,
    *REVIEW,
    None,
    *EXCHANGE,
    None,
    Command("report", "Calculation Report…", lambda w: ReportDialog(w).open(), "As PDF or DOCX.", "Ctrl+P"),
    Command(
        "save-view",
        "Save View as Image…",
        lambda w: w.files.save_picture(w.panes.active.view.picture(), "view"),
        "The active view, drawn large.",
    ),
    define_command(Information),
    None,
    Command("quit", "Quit", lambda w: w.close(), shortcut="Ctrl+Q", always=True),
]
_EDIT: list[Entry] = [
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
    dialog_command("insert-story", "Insert Story", define.insert_story_dialog),
    define_command(GridLine, hint="Change spacing; insert and delete grid lines."),
    Command(
        "edit-tables",
        "Model Tables",
        lambda w: w.show_table("frames"),
        "Edit in cells; copy to and paste from Excel.",
        "Ctrl+E",
    ),
]
_VIEW: list[Entry] = [
    place_command("plan", "Plan", "Ctrl+1"),
    place_command("elevation", "Elevation", "Ctrl+2"),
    place_command("3d", "3D", "Ctrl+3"),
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
_DEFINE: list[Entry] = [
    define_command(Material, hint="Steel, concrete and rebar grades."),
    define_command(Section, "Frame Sections", icon="section"),
    Command(
        "catalogue",
        "Sections from Catalogue…",
        lambda w: catalogues.CatalogueDialog(w, w.document, w.display.look.theme).open(),
        "Indonesian WF and H sizes, and AISC shapes.",
    ),
    define_command(ShellSection, "Wall and Floor Sections", hint="Shell sections: slabs, decks and walls."),
    define_command(Diaphragm),
    define_command(Group),
    None,
    Command("earthquake", "Earthquake…", defining.define_earthquake, _EARTHQUAKE_HINT, icon="earthquake"),
    Command("wind", "Wind…", lambda w: defining.define(w, Wind), "Story wind forces to SNI 1727."),
    None,
    define_command(Pattern, hint="Each is analysed as a static case."),
    define_command(MassSource),
    define_command(Spectrum, "Response Spectra", hint="SNI 1726 from site class, Ss and S1, or a table."),
    define_command(SpectrumCase, hint="Earthquake load cases."),
    define_command(BucklingCase, hint="Linear buckling factors and shapes."),
    define_command(Combination, "Load Combinations"),
    None,
    define_command(GroundMotion, hint="Import, view, scale and match earthquake records for time history."),
    define_command(HistoryCase, hint="Linear time history under up to three ground motions."),
    define_command(Suite, hint="Pairs of ground motions, for time history by the code's rules."),
    None,
    define_command(Hinge, hint="Plastic hinges and their backbones, for pushover."),
    define_command(PushoverCase, hint="Push the building until it fails."),
    define_command(NonlinearHistory, hint="Time history with hinges that yield."),
    define_command(LinkTest, hint="Links under cyclic load, meshed as solids."),
    define_command(Performance, "Performance Objective", hint="The demand on pushovers, and the level wanted."),
]
_DRAW: list[Entry] = [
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
_SELECT: list[Entry] = [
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
_ANALYZE: list[Entry] = [
    Command(
        "run",
        "Run Analysis",
        lambda w: w.job.run(),
        "Static cases, modes, spectrum cases, histories and pushovers.",
        "F5",
        "play",
        enabled=lambda w: not w.document.reviewed,
    ),
    Command(
        "cancel", "Cancel Analysis", lambda w: w.job.cancel(), shortcut="Shift+F5", enabled=lambda w: w.job.running
    ),
    Command(
        "live",
        "Live Analysis",
        lambda w: w.job.set_live(not w.job.live),
        "Analyse a small model after each edit.",
        "Ctrl+L",
        "flash-outline",
        enabled=lambda w: not w.document.reviewed,
        checked=lambda w: w.job.live,
    ),
    None,
    Command(
        "check",
        "Check Model",
        actions.check,
        "Find overlapping, floating and unsupported objects.",
        "F7",
        "clipboard-check-outline",
    ),
    None,
    *LINK_TESTS,
    None,
    dialog_command("p-delta", "P-Delta", analysis.p_delta_dialog, hint="Second-order effects of gravity load."),
    dialog_command("mesh-sizes", "Mesh Sizes", analysis.mesh_dialog, hint="Of walls and floors."),
    define_command(Options, hint="Number of modes, plane frame, base elevation."),
]
_DESIGN: list[Entry] = [
    Command("design-earthquake", "Earthquake…", defining.define_earthquake, _EARTHQUAKE_HINT),
    Command(
        "checks",
        "Code Checks",
        lambda w: w.reveal(w.checks),
        "Each verdict, with its clause and working.",
        "F10",
        "check-decagram-outline",
    ),
    None,
    *MEMBER_DESIGN,
    Command(
        "design-forces",
        "Design Forces",
        lambda w: w.show_table("member-forces"),
        "Member forces from face to face, by combination.",
    ),
    Command("design-piers", "Pier Forces", lambda w: w.show_table("pier-forces"), "Of labelled walls, by story."),
    Command("design-spandrels", "Spandrel Forces", lambda w: w.show_table("spandrel-forces")),
    Command(
        "design-shares",
        "Story Shear Shares",
        lambda w: w.show_table("story-shear-shares"),
        "What frames, walls and braces each take.",
    ),
    Command("design-drifts", "Story Drifts", lambda w: w.show_table("story-drifts"), "Elastic drifts, before Cd/Ie."),
    Command("design-sections", "Section Properties", lambda w: w.show_table("section-properties")),
]
_HELP: list[Entry] = [
    *MANUAL,
    Command(
        "search",
        "Search Commands…",
        lambda w: w.search_commands(),
        "Find any command by typing.",
        "Ctrl+K",
        "magnify",
        always=True,
    ),
    Command("about", "About Rangka", lambda w: w.show_about(), always=True),
]

MENUS: dict[str, list[Entry]] = {
    "&File": _FILE,
    "&Edit": _EDIT,
    "&View": _VIEW,
    "&Define": _DEFINE,
    "D&raw": _DRAW,
    "&Select": _SELECT,
    "&Assign": ASSIGN,
    "A&nalyze": _ANALYZE,
    "Dis&play": DISPLAY,
    "Desi&gn": _DESIGN,
    "Varian&ts": VARIANTS,
    "&Help": _HELP,
}
CONTEXT_MENU = (
    *(
        "inspect",
        "add-comment",
        "design-sheet",
        "cyclic-test",
        "duplicate-link-test",
        "zoom-selection",
        None,
        "assign-frames-section",
        "assign-frames-releases_i",
        "uniform-load",
        "point-load",
    ),
    *("assign-walls-section", "assign-walls-pier", "wall-load", "divide-walls"),
    *("assign-joints-restraints", "joint-load", "area-load", None, "move", "replicate", "divide", "delete", None),
    *("hide", "isolate", "unhide", "fit", "save-view"),
)
