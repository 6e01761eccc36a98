"""The kinds of command that many entries share."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from rangka.errors import plural_of
from rangka.records import Record
from rangka_gui import defining
from rangka_gui.command import Command
from rangka_gui.dialogs import edit
from rangka_gui.tools.tool import Tool

if TYPE_CHECKING:
    from rangka_gui.window import Window


def on_selection(*kinds: type[Record]) -> dict[str, Any]:
    """For a command that works on the selection."""
    collections = [kind.collection for kind in kinds] or edit.DRAWN
    what = " or ".join(plural_of(kind.noun) for kind in kinds) or "something"
    return {"enabled": lambda w: w.document.has_selected(*collections), "needs": f"Select {what} first."}


def dialog_command(name: str, title: str, make: Callable[..., Any], *arguments: Any, **details: Any) -> Command:
    return Command(name, f"{title}…", lambda w: make(w, w.document, *arguments).open(), **details)


def tool_command(name: str, title: str, tool: type[Tool], icon: str, shortcut: str = "") -> Command:
    return Command(
        name,
        title,
        lambda w: w.take_tool(tool),
        tool.hint,
        shortcut,
        icon,
        changes=name != "select",
        checked=lambda w: type(w.toolbox.tool) is tool,
    )


def look_command(title: str, field: str, value: Any, **details: Any) -> Command:
    """One of several values of the look."""
    return Command(
        f"{field}-{value}",
        title,
        lambda w: w.display.set(**{field: value}),
        checked=lambda w: getattr(w.display.look, field) == value,
        **details,
    )


def switch_command(title: str, field: str, **details: Any) -> Command:
    def is_on(window: "Window") -> bool:
        return bool(getattr(window.display.look, field))

    return Command(f"show-{field}", title, lambda w: w.display.set(**{field: not is_on(w)}), checked=is_on, **details)


def define_command(kind: type[Record], title: str = "", **details: Any) -> Command:
    return Command(
        f"define-{kind.collection}", f"{title or kind.plural().title()}…", lambda w: defining.define(w, kind), **details
    )


def views_command(count: int, title: str) -> Command:
    return Command(
        f"views-{count}", title, lambda w: w.set_view_count(count), checked=lambda w: len(w.panes.panes) == count
    )


def place_command(kind: str, title: str, shortcut: str) -> Command:
    return Command(
        f"view-{kind}", title, lambda w: w.panes.look_at_first(w.panes.active, kind), "In the active view.", shortcut
    )


def units_command(name: str) -> Command:
    return Command(
        f"units-{name}",
        name,
        lambda w: w.document.set_units(name),
        checked=lambda w: w.document.units.name == name,
        always=True,
    )


def dock_command(name: str) -> Command:
    return Command(
        f"panel-{name.lower().replace(' ', '-')}",
        name,
        lambda w: w.toggle_dock(name),
        checked=lambda w: not w.docks[name].isHidden(),
    )
