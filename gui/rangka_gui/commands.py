"""The one table of commands. Menus, toolbars, shortcuts and the command search all come from it."""

from rangka_gui.command import Command, Entry
from rangka_gui.manual.opening import MANUAL
from rangka_gui.menus.analyze import ANALYZE
from rangka_gui.menus.assign import ASSIGN
from rangka_gui.menus.define import DEFINE
from rangka_gui.menus.design import DESIGN
from rangka_gui.menus.display import DISPLAY
from rangka_gui.menus.draw import DRAW
from rangka_gui.menus.edit import EDIT, SELECT
from rangka_gui.menus.file import FILE
from rangka_gui.menus.variants import VARIANTS
from rangka_gui.menus.view import VIEW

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
    "&File": FILE,
    "&Edit": EDIT,
    "&View": VIEW,
    "&Define": DEFINE,
    "D&raw": DRAW,
    "&Select": SELECT,
    "&Assign": ASSIGN,
    "A&nalyze": ANALYZE,
    "Dis&play": DISPLAY,
    "Desi&gn": DESIGN,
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
