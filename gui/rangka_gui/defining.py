"""Which dialog defines or edits each kind of record."""

from typing import TYPE_CHECKING

from rangka.model.design import Design
from rangka.model.hazards import Earthquake, Wind
from rangka.model.link_tests import LinkTest
from rangka.model.performance import Performance
from rangka.model.sweeps import Sweep
from rangka.motions.motion import GroundMotion
from rangka.records import Record
from rangka_gui import designing
from rangka_gui.dialogs.define import DefineDialog
from rangka_gui.dialogs.hazards import EarthquakeDialog, wind_dialog
from rangka_gui.dialogs.motions import MotionsDialog
from rangka_gui.dialogs.pushovers import performance_dialog
from rangka_gui.dialogs.records import record_dialog

if TYPE_CHECKING:
    from rangka_gui.window import Window


def define(window: "Window", kind: type[Record]) -> None:
    document = window.document
    if kind is Earthquake:
        define_earthquake(window)
    elif kind is Wind:
        wind_dialog(window, document, window.job.run).open()
    elif kind is Design:
        designing.open_settings(window)
    elif kind is Performance:
        performance_dialog(window, document).open()
    elif kind in (GroundMotion, Sweep):
        edit_record(window, kind)
    elif kind.single:
        edit_record(window, kind, document.model.only(kind))
    else:
        DefineDialog(window, document, window.display.look.theme, kind).open()


def define_earthquake(window: "Window", field: str = "") -> None:
    dialog = EarthquakeDialog(window, window.document, window.display.look.theme, window.job.run)
    dialog.open()
    if field:
        dialog.go_to(field)


def edit_record(window: "Window", kind: type[Record], record: Record | None = None) -> None:
    name, theme = record.name if record else "", window.display.look.theme
    if kind is GroundMotion:
        MotionsDialog(window, window.document, theme, name).open()
    elif kind is LinkTest:
        window.link_tests.show(name)
    elif kind is Sweep:
        window.studies.show_sweep(name)
    else:
        record_dialog(window, window.document, theme, kind, record).open()
