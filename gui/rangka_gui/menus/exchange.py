"""The File menu's imports and exports."""

from rangka.model.notes import ImportNote
from rangka.model.tracings import Tracing
from rangka_gui import exchange
from rangka_gui.command import Command, Entry
from rangka_gui.dialogs.dxf import remove_tracings_dialog
from rangka_gui.menus.makers import dialog_command

EXCHANGE: list[Entry] = [
    (
        "Import",
        [
            Command(
                "import-model",
                "ETABS Text or Workbook…",
                lambda w: w.files.open(),
                "Opens an .e2k, .$et or .xlsx file as a new project.",
                always=True,
            ),
            Command(
                "import-dxf", "DXF…", exchange.import_drawing, "Lines as grids, beams or a plan to trace.", changes=True
            ),
            None,
            dialog_command(
                "remove-tracings",
                "Remove Tracings",
                remove_tracings_dialog,
                enabled=lambda w: w.document.model.all(Tracing),
                needs="Import a DXF drawing as a tracing first.",
                changes=True,
            ),
        ],
    ),
    (
        "Export",
        [
            Command("export-e2k", "ETABS Text…", lambda w: exchange.export_model(w, "e2k"), "The model, as .e2k."),
            Command(
                "export-workbook",
                "Workbook…",
                lambda w: exchange.export_model(w, "xlsx"),
                "The whole model and its results, for Excel.",
            ),
            Command("export-dxf", "DXF…", exchange.export_drawing, "Plans and elevations, for CAD."),
        ],
    ),
    Command(
        "import-report",
        "Import Report…",
        exchange.show_report,
        "What was read, approximated or left out.",
        enabled=lambda w: w.document.model.all(ImportNote),
        needs="Only an imported model has one.",
    ),
]
