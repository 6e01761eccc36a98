"""The Variants menu."""

from typing import Any

from rangka.model.sweeps import Sweep
from rangka_gui import varying
from rangka_gui.command import Command, Entry
from rangka_gui.dialogs.editions import editions_dialog
from rangka_gui.dialogs.sweeps import OutriggerDialog, SweepDialog
from rangka_gui.dialogs.where_to_run import where_to_run_dialog

_SEVERAL: dict[str, Any] = {
    "enabled": lambda w: len(w.document.model.variants) > 1,
    "needs": "Duplicate or add a variant first.",
}
VARIANTS: list[Entry] = [
    Command(
        "duplicate-variant",
        "Duplicate…",
        varying.duplicate,
        "Copy the building as a variant, and open the copy.",
        changes=True,
    ),
    Command(
        "add-variant-file",
        "Add from File…",
        varying.add_file,
        "Another model, as a variant of this project.",
        changes=True,
    ),
    Command(
        "add-variant-example", "Add from Example…", varying.add_example, "As a variant of this project.", changes=True
    ),
    Command(
        "rename-variant",
        "Rename…",
        varying.rename,
        "The open variant.",
        enabled=lambda w: w.document.model.variant,
        changes=True,
    ),
    Command("delete-variant", "Delete", varying.delete, "The open variant.", **_SEVERAL, changes=True),
    ("Switch To", []),
    None,
    Command(
        "run-variants",
        "Run All",
        lambda w: w.studies.run_all(),
        "Run the variants that have no current results, and compare them.",
        "Ctrl+F5",
        **_SEVERAL,
        changes=True,
    ),
    Command(
        "compare-variants",
        "Compare",
        lambda w: w.studies.compare(),
        "The variants' key figures and curves, side by side.",
        icon="compare-horizontal",
        **_SEVERAL,
    ),
    Command(
        "compare-editions",
        "Compare Code Editions…",
        lambda w: editions_dialog(w).open(),
        "Make, run and compare a variant for each edition of SNI 1726.",
        changes=True,
    ),
    None,
    Command(
        "outrigger-study",
        "Outrigger Study…",
        lambda w: OutriggerDialog(w).open(),
        "Find the best story, or pair of stories, for an outrigger or belt truss.",
        changes=True,
    ),
    Command(
        "sweep",
        "Sweep…",
        lambda w: SweepDialog(w).open(),
        "Try many link lengths, knee proportions or sections.",
        changes=True,
    ),
    Command(
        "show-sweeps",
        "Show Studies and Sweeps",
        lambda w: w.studies.show_sweep(),
        enabled=lambda w: w.document.model.all(Sweep),
        needs="Run an outrigger study or a sweep first.",
    ),
    None,
    Command(
        "where-to-run",
        "Where to Run…",
        lambda w: where_to_run_dialog(w).open(),
        "Variants and sweeps run on this computer, or on a Dask cluster.",
        always=True,
    ),
]
