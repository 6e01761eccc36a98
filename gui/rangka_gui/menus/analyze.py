"""The Analyze menu."""

from rangka.model.cases import Options
from rangka_gui import actions
from rangka_gui.command import Command, Entry
from rangka_gui.dialogs import analysis
from rangka_gui.menus.link_tests import LINK_TESTS
from rangka_gui.menus.makers import (
    define_command,
    dialog_command,
)

ANALYZE: list[Entry] = [
    Command(
        "run",
        "Run Analysis",
        lambda w: w.job.run(),
        "Static cases, modes, spectrum cases, histories and pushovers.",
        "F5",
        "play",
        changes=True,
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
        changes=True,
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
