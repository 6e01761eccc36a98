"""The one table of commands. Menus, toolbars, shortcuts and the command search all come from it."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from rangka.model.areas import Floor
from rangka.model.cases import Combination, Information, MassSource, Options, Spectrum, SpectrumCase
from rangka.model.geometry import Diaphragm, Frame, GridLine, Group, Joint, Story
from rangka.model.loads import AreaLoad, JointLoad, LineLoad, Load, Pattern, PointLoad, StoryLoad
from rangka.model.systems import Outrigger
from rangka.records import Record
from rangka.sections.materials import Material
from rangka.sections.section import Section, ShellSection
from rangka.units import SYSTEMS
from rangka_gui import actions
from rangka_gui.command import Command, Entry
from rangka_gui.dialogs import assign, catalogues, define, edit, loads
from rangka_gui.display import FORCES, SUBJECTS
from rangka_gui.tools.areas import BayFloorTool, FloorTool, OpeningTool, SecondaryBeamTool, SkewGridTool
from rangka_gui.tools.bracing import BracingTool
from rangka_gui.tools.members import BeamTool, BraceTool, ColumnTool, GridBeamTool
from rangka_gui.tools.select import SelectTool
from rangka_gui.tools.supports import SupportTool
from rangka_gui.tools.tool import Tool

if TYPE_CHECKING:
    from rangka_gui.window import Window


def _on(*kinds: type[Record]) -> dict[str, Any]:
    """For a command that works on the selection."""
    collections = [kind.collection for kind in kinds] or edit.DRAWN
    what = " or ".join(f"{kind.noun}s" for kind in kinds) or "something"
    return {"enabled": lambda w: w.document.has_selected(*collections), "needs": f"Select {what} first."}


def _dialog(name: str, title: str, make: Callable[..., Any], *arguments: Any, **details: Any) -> Command:
    return Command(name, f"{title}…", lambda w: make(w, w.document, *arguments).open(), **details)


def _tool(name: str, title: str, tool: type[Tool], icon: str, shortcut: str = "") -> Command:
    return Command(
        name,
        title,
        lambda w: w.take_tool(tool),
        tool.hint,
        shortcut,
        icon,
        checked=lambda w: type(w.toolbox.tool) is tool,
    )


def _look(title: str, field: str, value: Any, **details: Any) -> Command:
    """One of several values of the look."""
    return Command(
        f"{field}-{value}",
        title,
        lambda w: w.display.set(**{field: value}),
        checked=lambda w: getattr(w.display.look, field) == value,
        **details,
    )


def _switch(title: str, field: str, **details: Any) -> Command:
    def is_on(window: "Window") -> bool:
        return bool(getattr(window.display.look, field))

    return Command(f"show-{field}", title, lambda w: w.display.set(**{field: not is_on(w)}), checked=is_on, **details)


def _define(kind: type[Record], title: str = "", **details: Any) -> Command:
    return Command(
        f"define-{kind.collection}", f"{title or kind.plural().title()}…", lambda w: w.define(kind), **details
    )


def _assign(title: str, kind: type[Record], *fields: str, **details: Any) -> Command:
    keys = assign.fields_of(kind, *fields)
    return _dialog(
        f"assign-{kind.collection}-{keys[0]}", title, assign.assign_dialog, title, kind, keys, **_on(kind), **details
    )


def _load(name: str, title: str, make: Callable[..., Any], kind: type[Load], **details: Any) -> Command:
    return Command(name, f"{title}…", lambda w: make(w, w.document, w.display, kind).open(), **details)


def _views(count: int, title: str) -> Command:
    return Command(
        f"views-{count}", title, lambda w: w.set_view_count(count), checked=lambda w: len(w.panes.panes) == count
    )


def _place(kind: str, title: str, shortcut: str) -> Command:
    return Command(
        f"view-{kind}", title, lambda w: w.panes.look_at_first(w.panes.active, kind), "In the active view.", shortcut
    )


def _units(name: str) -> Command:
    return Command(
        f"units-{name}",
        name,
        lambda w: w.document.set_units(name),
        checked=lambda w: w.document.units.name == name,
        always=True,
    )


def _dock(name: str) -> Command:
    return Command(
        f"panel-{name.lower()}", name, lambda w: w.toggle_dock(name), checked=lambda w: not w.docks[name].isHidden()
    )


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
    ("Open Recent", []),
    ("Open Example", []),
    None,
    Command(
        "save", "Save", lambda w: w.files.save(), "Model and results go in one file.", "Ctrl+S", "content-save-outline"
    ),
    Command("save-as", "Save As…", lambda w: w.files.save(choose=True), shortcut="Ctrl+Shift+S"),
    Command(
        "save-view",
        "Save View as Image…",
        lambda w: w.files.save_picture(w.panes.active.view.picture(), "view"),
        "The active view, drawn large.",
    ),
    _define(Information),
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
    _dialog("move", "Move", edit.move_dialog, shortcut="Ctrl+M", **_on()),
    _dialog(
        "replicate",
        "Replicate",
        edit.replicate_dialog,
        hint="Copy: linear, radial, mirror or to other stories.",
        shortcut="Ctrl+R",
        icon="content-copy",
        **_on(),
    ),
    _dialog("divide", "Divide Members", edit.divide_dialog, **_on(Frame)),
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
    _define(Story, hint="Change heights; insert and delete stories."),
    _dialog("insert-story", "Insert Story", define.insert_story_dialog),
    _define(GridLine, hint="Change spacing; insert and delete grid lines."),
    Command(
        "edit-tables",
        "Model Tables",
        lambda w: w.show_table("frames"),
        "Edit in cells; copy to and paste from Excel.",
        "Ctrl+E",
    ),
]
_VIEW: list[Entry] = [
    _place("plan", "Plan", "Ctrl+1"),
    _place("elevation", "Elevation", "Ctrl+2"),
    _place("3d", "3D", "Ctrl+3"),
    Command("view-up", "Story Above or Next Line", lambda w: w.panes.active.step(1), shortcut="PgUp"),
    Command("view-down", "Story Below or Previous Line", lambda w: w.panes.active.step(-1), shortcut="PgDown"),
    Command(
        "fit",
        "Zoom to Fit",
        lambda w: w.panes.zoom_to_fit(),
        "The wheel zooms; the middle button pans.",
        "F3",
    ),
    Command("zoom-selection", "Zoom to Selection", actions.zoom_to_selection, shortcut="F2", **_on()),
    ("Views", [_views(1, "One View"), _views(2, "Two Views"), _views(3, "Three Views")]),
    None,
    _switch("Extruded Members", "extruded", shortcut="Ctrl+Shift+E", icon="cube-outline"),
    ("Colour By", [_look(title, "colour_by", title.lower()) for title in ("Role", "Section", "Material")]),
    (
        "Show",
        [
            _switch(field.replace("_", " ").title(), field)
            for field in ("grids", "floors", "supports", "releases", "local_axes", "names", "sections", "values")
        ],
    ),
    None,
    Command("hide", "Hide Selection", actions.hide, shortcut="H", **_on()),
    Command("isolate", "Isolate Selection", actions.isolate, shortcut="I", **_on()),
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
            *map(_dock, ("Model", "Properties", "Member", "Tables", "Messages")),
            None,
            Command("reset-layout", "Reset Layout", lambda w: w.reset_layout()),
        ],
    ),
    ("Units", [*map(_units, SYSTEMS)]),
    Command(
        "dark",
        "Dark Theme",
        lambda w: w.set_theme("light" if w.display.look.theme.name == "dark" else "dark"),
        checked=lambda w: w.display.look.theme.name == "dark",
        always=True,
    ),
]
_DEFINE: list[Entry] = [
    _define(Material, hint="Steel, concrete and rebar grades."),
    _define(Section, "Frame Sections", icon="section"),
    Command(
        "catalogue",
        "Sections from Catalogue…",
        lambda w: catalogues.CatalogueDialog(w, w.document, w.display.look.theme).open(),
        "Indonesian WF and H sizes, and AISC shapes.",
    ),
    _define(ShellSection),
    _define(Diaphragm),
    _define(Group),
    None,
    _define(Pattern, hint="Each is analysed as a static case."),
    _define(MassSource),
    _define(Spectrum, "Response Spectra", hint="SNI 1726 from site class, Ss and S1, or a table."),
    _define(SpectrumCase, hint="Earthquake load cases."),
    _define(Combination, "Load Combinations"),
]
_DRAW: list[Entry] = [
    _tool("select", "Select", SelectTool, "cursor-default-outline", "S"),
    None,
    _tool("draw-column", "Columns", ColumnTool, "column", "C"),
    _tool("draw-beam", "Beams and Columns, Point to Point", BeamTool, "beam", "B"),
    _tool("draw-grid-beam", "Beams on Grid Lines", GridBeamTool, "grid-beams", "G"),
    _tool("draw-secondary", "Secondary Beams", SecondaryBeamTool, "secondary"),
    _tool("draw-brace", "Braces, Point to Point", BraceTool, "brace", "D"),
    _tool("draw-bracing", "Bracing Pattern", BracingTool, "bracing", "X"),
    Command(
        "draw-outrigger",
        "Outrigger or Belt Truss…",
        lambda w: w.edit_record(Outrigger),
        "Story-deep trusses.",
        icon="outrigger",
    ),
    None,
    _tool("draw-floor", "Floor", FloorTool, "floor", "F"),
    _tool("draw-bay-floor", "Floors in Bays", BayFloorTool, "bay-floor"),
    _tool("draw-opening", "Opening", OpeningTool, "opening", "O"),
    _tool("draw-support", "Supports", SupportTool, "support", "P"),
    _tool("draw-grid", "Skew Grid Line", SkewGridTool, "skew-grid"),
    None,
    (
        "Draw On",
        [_look(title, "scope", title.split()[0].lower()) for title in ("One Story", "Similar Stories", "All Stories")],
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
    _dialog(
        "select-by", "By Kind, Section, Story or Group", edit.select_dialog, shortcut="Ctrl+F", icon="filter-outline"
    ),
]
_ASSIGN: list[Entry] = [
    (
        "Joint",
        [
            _assign("Supports", Joint, "restraints", hint="Restraints: fixed, pinned or roller."),
            _assign("Springs", Joint, "Springs"),
            _assign("Diaphragm", Joint, "Diaphragm", hint="Attach joints to a diaphragm, or detach them."),
            _assign("Added Mass", Joint, "Added mass"),
        ],
    ),
    (
        "Frame",
        [
            _assign("Section", Frame, "section"),
            _assign("Releases", Frame, "Releases", hint="Pins and hinges at the ends.", icon="release"),
            _assign("End Offsets", Frame, "End offsets"),
            _assign("Local Axes", Frame, "angle"),
            _assign("Modifiers", Frame, "Modifiers", hint="Stiffness, mass and weight factors."),
            _assign("Kind and Role", Frame, "kind", "role", "connects_at"),
        ],
    ),
    ("Floor", [_assign("Slab and Span", Floor, "section", "span", "angle"), _assign("Diaphragm", Floor, "diaphragm")]),
    _dialog("assign-group", "To Group", assign.group_dialog, **_on()),
    None,
    _load("joint-load", "Joint Load", loads.load_dialog, JointLoad, icon="joint-load", **_on(Joint)),
    _load(
        "uniform-load",
        "Uniform Frame Load",
        loads.uniform_load_dialog,
        LineLoad,
        icon="line-load",
        shortcut="U",
        **_on(Frame),
    ),
    _load("line-load", "Trapezoidal Frame Load", loads.load_dialog, LineLoad, **_on(Frame)),
    _load("point-load", "Point Frame Load", loads.load_dialog, PointLoad, icon="point-load", **_on(Frame)),
    _load("area-load", "Floor Load", loads.uniform_load_dialog, AreaLoad, icon="area-load", **_on(Floor)),
    _load(
        "story-load", "Story Loads", loads.story_load_dialog, StoryLoad, hint="A lateral load at the centre of mass."
    ),
    _dialog("clear-loads", "Delete Loads", loads.clear_loads_dialog, **_on(Frame, Joint, Floor, Story)),
]
_ANALYZE: list[Entry] = [
    Command("run", "Run Analysis", lambda w: w.job.run(), "Static cases, modes and spectrum cases.", "F5", "play"),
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
    _define(Options, hint="Number of modes, plane frame, base elevation."),
]
_PICTURES = {
    "model": "undeformed",
    "loads": "arrow-collapse-down",
    "deformed": "deformed",
    "mode": "mode",
    "p": "axial",
    "v2": "shear",
    "m3": "moment",
    "reactions": "reactions",
}
_KEYS = {"model": "F4", "deformed": "F6", "m3": "F8"}
_SHOWN = {
    name: _look(
        title.title(),
        "subject",
        name,
        icon=_PICTURES.get(name, ""),
        shortcut=_KEYS.get(name, ""),
        hint="Force diagram." * (name in FORCES),
    )
    for name, title in SUBJECTS.items()
}
_DISPLAY: list[Entry] = [
    *(_SHOWN[name] for name in ("model", "loads", "deformed", "mode")),
    (
        "Force Diagram",
        [
            *(_SHOWN[name] for name in FORCES),
            None,
            _switch("Stop at Faces of Supports", "faces", hint="Off, diagrams run from joint to joint."),
        ],
    ),
    _SHOWN["reactions"],
    None,
    Command(
        "inspect", "Member Inspector", lambda w: w.reveal(w.inspector), "One member's loads, diagrams and deflection."
    ),
    Command(
        "story-plots",
        "Story Plots…",
        lambda w: w.show_story_plots(),
        "Displacement, drift, shear and overturning.",
        icon="chart-line",
    ),
    Command("tables", "Tables", lambda w: w.reveal(w.tables), "Sort, filter and export results.", "Ctrl+T", "table"),
]
_DESIGN: list[Entry] = [
    Command(
        "design-forces",
        "Design Forces",
        lambda w: w.show_table("member-forces"),
        "Member forces from face to face, by combination.",
    ),
    Command("design-drifts", "Story Drifts", lambda w: w.show_table("story-drifts"), "Elastic drifts, before Cd/Ie."),
    Command("design-sections", "Section Properties", lambda w: w.show_table("section-properties")),
]
_HELP: list[Entry] = [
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
    "&Assign": _ASSIGN,
    "A&nalyze": _ANALYZE,
    "Dis&play": _DISPLAY,
    "Desi&gn": _DESIGN,
    "&Help": _HELP,
}
CONTEXT_MENU = (
    *(
        "inspect",
        "zoom-selection",
        None,
        "assign-frames-section",
        "assign-frames-releases_i",
        "uniform-load",
        "point-load",
    ),
    *("assign-joints-restraints", "joint-load", "area-load", None, "move", "replicate", "divide", "delete", None),
    *("hide", "isolate", "unhide", "fit", "save-view"),
)
