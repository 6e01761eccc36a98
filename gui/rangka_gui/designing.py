"""What the commands of member design do."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QListWidget, QMessageBox

from rangka.checks.design.adopt import adopt_reinforcement
from rangka.checks.design.tables import DESIGN_TABLES
from rangka.errors import InputError, count_of
from rangka.model.design import Design, SizeList
from rangka.sections.section import Section, ShellSection
from rangka_gui.background import in_background, in_turn
from rangka_gui.command import Command
from rangka_gui.dialogs.auto_select import AutoSelectDialog
from rangka_gui.dialogs.hazards import HazardDialog
from rangka_gui.document import Key
from rangka_gui.texts import shown
from rangka_gui.widgets import message_box

if TYPE_CHECKING:
    from rangka_gui.window import Window

_TAKE_OFF = "take-off"
MEMBER_TABLES = [name for name in DESIGN_TABLES if name != _TAKE_OFF]
_MOST_LISTED = 12
_SHARED_BARS = (
    "All members of a section now have the bars of its worst member, which can make others fail, as in joint shear. "
    "To avoid that, give the heavily loaded members a section of their own first."
)
_BAR_WORDS = {
    "column_bars": "bars",
    "top_bars": "top",
    "bottom_bars": "bottom",
    "hoops": "hoops",
    "vertical_bars": "vertical",
    "horizontal_bars": "horizontal",
}


def connect(window: "Window") -> None:
    """The ways that lead to a design sheet, and from it."""

    def show_sheet_of(keys: list[Key]) -> None:
        if known := list(filter(window.document.record, keys)):
            window.document.select(known)
            window.reveal(window.design)

    window.checks.details.sheet_wanted.connect(show_sheet_of)
    window.tables.sheet_wanted.connect(lambda: window.reveal(window.design))
    window.design.design_wanted.connect(lambda: window.commands.run("design-members"))
    window.design.story_wanted.connect(window.panes.show_story)


def _settings(window: "Window", note: str, run: Callable[[], object] | None) -> HazardDialog:
    dialog = HazardDialog(window, window.document, Design, run, note)
    dialog.setWindowTitle(shown("Design Settings"))
    dialog.setMinimumWidth(600)
    for names in dialog.form_of("combinations").findChildren(QListWidget):
        names.setMaximumHeight(400)  # it has the tab to itself
    dialog.open()
    return dialog


def open_settings(window: "Window") -> None:
    note = "With these, each run's checks and report include the design of members."
    _settings(window, note, lambda: design_members(window))


def _with_settings(window: "Window", action: Callable[[], object]) -> None:
    if window.document.model.design:
        action()
    else:
        dialog = _settings(window, "The model has no design settings yet. OK adds these, and goes on.", None)
        dialog.accepted.connect(lambda: window.attempt(action))


def _run_if_needed(window: "Window") -> None:
    if not (window.document.results_current or window.job.running):
        window.job.run()


def _with_results(window: "Window", action: Callable[[], object]) -> None:
    """Show something of the design, and run the analysis if it needs that."""

    def show() -> None:
        window.display.set(subject="design")
        action()
        _run_if_needed(window)

    _with_settings(window, show)


def design_members(window: "Window") -> None:
    _with_results(window, lambda: window.reveal(window.design))


def show_sheet(window: "Window") -> None:
    """Results that are out of date are shown as such, rather than run again."""
    if window.document.results and window.document.model.design:
        window.reveal(window.design)
    else:
        design_members(window)


def is_labelled(window: "Window") -> bool:
    return window.display.look.ratios and window.display.look.subject == "design"


def table_command(name: str) -> Command:
    return Command(f"table-{name}", DESIGN_TABLES[name].title, lambda w: _with_results(w, lambda: w.show_table(name)))


def show_take_off(window: "Window") -> None:
    """It needs no design settings."""
    window.show_table(_TAKE_OFF)
    _run_if_needed(window)


def auto_select(window: "Window") -> None:
    def start() -> None:
        window.job.cancel()
        dialog = AutoSelectDialog(window, window.document)
        dialog.task.done.connect(lambda: window.display.set(subject="design") if dialog.selection else None)
        dialog.open()

    if not window.document.model.all(SizeList):
        raise InputError(
            "There is nothing to choose from yet. Add lists of sizes under Design > Auto-Select Size Lists."
        )
    _with_settings(window, start)


def _bars(section: Section | ShellSection) -> str:
    found = ((word, getattr(section, key, "")) for key, word in _BAR_WORDS.items())
    return f"{section.name}: {', '.join(f'{word} {bars}' for word, bars in found if bars)}"


def adopt(window: "Window") -> None:
    document = window.document
    if not (document.model.design and document.results and document.results_current):
        design_members(window)
        window.say("Bars are proposed by a design run. Look them over, and then adopt them.")
        return
    changed, results = document.model.snapshot(), document.results
    if not (sections := in_background(in_turn(lambda: adopt_reinforcement(changed, results)))):
        raise InputError(
            "There are no bars to adopt. They are proposed for concrete sections that have none, and that are used "
            "by beams alone or by columns alone."
        )
    with document.edit("Adopt proposed reinforcement") as model:
        model.restore(changed)
    lines = [f"Gave bars to {count_of(len(sections), 'section')}. Ctrl+Z takes them back.", ""]
    lines += map(_bars, sections[:_MOST_LISTED])
    lines += [f"and {len(sections) - _MOST_LISTED} more"] * (len(sections) > _MOST_LISTED)
    lines += ["", _SHARED_BARS]
    message_box(window, "Reinforcement Adopted", "\n".join(lines), QMessageBox.Icon.Information).open()
    design_members(window)
