"""A field's value as this reader sees and types it."""

from typing import Any

from rangka.language import current_reader
from rangka.records import Field
from rangka.records.typed import read, show
from rangka.units import Quantity, UnitSystem, parse_number
from rangka_gui.forms.wording import choice_text
from rangka_gui.texts import shown


def field_text(field: Field, value: Any, units: UnitSystem, digits: int = 6) -> str:
    """What `field_value` reads back. A choice is given by its key, which is the same in every language."""
    text = show(field, value, units, digits, decimal_comma=current_reader().decimal_comma)
    return shown(text) if field.kind == "rows" and field.derived else text


def cell_words(field: Field, text: str) -> str:
    """How a table words the `field_text` of a choice or of a yes or no."""
    if field.kind == "choice" and text in field.options:
        return shown(choice_text(field, text))
    return shown(text) if field.kind == "flag" and text in ("yes", "no") else text


def option_meant(field: Field, typed: str) -> str:
    """The key of the one choice that is worded so in either language; otherwise the text itself."""
    wanted = typed.strip().lower()
    if field.kind != "choice" or wanted in map(str.lower, field.options):
        return typed
    meant = [
        option
        for option in field.options
        if wanted in (choice_text(field, option).lower(), cell_words(field, option).lower())
    ]
    return meant[0] if len(meant) == 1 else typed


def field_value(field: Field, typed: str, units: UnitSystem) -> Any:
    return read(field, option_meant(field, typed), units, decimal_comma=current_reader().decimal_comma)


def typed_length(typed: str, units: UnitSystem) -> float:
    return parse_number(typed, Quantity.LENGTH, units, decimal_comma=current_reader().decimal_comma)
