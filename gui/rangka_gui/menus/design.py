"""The Design menu."""

from rangka.model.design import SizeList
from rangka.model.geometry import Frame
from rangka_gui import defining, designing
from rangka_gui.command import Command, Entry
from rangka_gui.menus.assign import assign_command
from rangka_gui.menus.define import EARTHQUAKE_HINT
from rangka_gui.menus.makers import define_command, switch_command

DESIGN: list[Entry] = [
    Command("design-earthquake", "Earthquake…", defining.define_earthquake, EARTHQUAKE_HINT),
    Command(
        "checks",
        "Code Checks",
        lambda w: w.reveal(w.checks),
        "Each verdict, with its clause and working.",
        "F10",
        "check-decagram-outline",
    ),
    None,
    Command("design-settings", "Design Settings…", designing.open_settings, "Codes, combinations and limits."),
    assign_command(
        "Steel Overrides", Frame, "Steel design", name="design-overrides", hint="Unbraced lengths, K and Cb."
    ),
    Command(
        "design-members",
        "Design Members",
        designing.design_members,
        "Check steel and concrete, and colour members and piers by ratio.",
        "F12",
        "ruler-square-compass",
    ),
    Command("design-sheet", "Design Sheet", designing.show_sheet, "One member's checks, each with its working."),
    Command(
        "show-ratios",
        "Label Ratios",
        lambda w: w.display.set(ratios=not designing.is_labelled(w), subject="design"),
        checked=designing.is_labelled,
    ),
    switch_command("Colour Partly Checked Members", "partly_checked", hint="By the ratio of what could be checked."),
    None,
    define_command(SizeList, "Auto-Select Size Lists", hint="The sizes that each group of steel members may take."),
    Command(
        "auto-select",
        "Auto-Select Sections…",
        designing.auto_select,
        "Resize and re-analyse until all pass.",
        changes=True,
    ),
    Command(
        "adopt-reinforcement",
        "Adopt Proposed Reinforcement",
        designing.adopt,
        "Give the proposed bars to the concrete sections that have none.",
        changes=True,
    ),
    None,
    ("Design Tables", [*map(designing.table_command, designing.MEMBER_TABLES)]),
    Command("take-off", "Take-Off", designing.show_take_off, "Quantities of steel, concrete and bars."),
    None,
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
