"""The new-building dialog."""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from PySide6.QtWidgets import QWidget

from rangka.arrays import Array
from rangka.errors import InputError
from rangka.language import local_number
from rangka.model.cases import Options
from rangka.model.model import Model
from rangka.model.template import new_building
from rangka.records import choice, flag, text
from rangka.units import Quantity, UnitSystem
from rangka_gui.dialogs.previews import BuildingPreview
from rangka_gui.document import Document
from rangka_gui.forms.dialog import FormDialog, Values
from rangka_gui.forms.typed import typed_length
from rangka_gui.theme import Theme

_MOST = 200  # bays or stories
_LISTS = {"x": "Bays along X", "y": "Bays along Y", "heights": "Story heights, from the base"}


def parse_lengths(typed: str, units: UnitSystem) -> list[float]:
    """Lengths such as '6 7.5 6' or '4 5x3200mm'."""
    lengths: list[float] = []
    for item in re.sub(r"\s*([x×@*])\s*|\s+(?=[a-z]+\b)", r"\1", re.sub(r";|,(?=\s)", " ", typed.lower())).split():
        if re.fullmatch(r"\d+\*[^*]+", item):
            raise InputError(
                f"'{item}' could be one length or several. Write {item.replace('*', 'x')} for several, or the product."
            )
        if item.startswith(","):
            raise InputError(f"'{item}' starts with a comma. Put no space before a comma.")
        count, length = match.groups() if (match := re.fullmatch(r"(\d{1,6})[x×@](.+)", item)) else ("1", item)
        lengths += [typed_length(length, units)] * int(count)
        if len(lengths) > _MOST:
            raise InputError(f"give at most {_MOST}.")
    return lengths


def new_building_dialog(
    parent: QWidget, document: Document, theme: Theme, start: Callable[[Model], None]
) -> FormDialog:
    units = document.units
    fields = {
        **{key: text(units.heading(caption, Quantity.LENGTH), default="") for key, caption in _LISTS.items()},
        "framing": choice("Columns and beams", ("concrete", "steel", "none"), default="concrete"),
        "support": replace(Options.fields["base_support"], label="Base supports", default="fixed"),
        "floors": flag("Floor slabs", default=True),
        "rigid_diaphragms": flag("Rigid diaphragms", default=True),
    }

    def lengths(values: Values) -> list[list[float]]:
        found = []
        for key, caption in _LISTS.items():
            try:
                found.append(parse_lengths(values[key], units))
            except InputError as error:
                raise InputError(f"{caption}: {error}") from None
        if not found[2] or not (found[0] or found[1]):
            raise InputError("Give at least one bay and one story.")
        return found

    def create(values: Values) -> None:
        x, y, heights = lengths(values)
        if (len(x) + 1) * (len(y) + 1) * len(heights) > 100_000:
            raise InputError("That is more than 100,000 joints. Check the numbers of bays and stories.")
        framing = None if values["framing"] == "none" else values["framing"]
        start(
            new_building(
                x,
                y,
                heights,
                framing=framing,
                **{key: values[key] for key in ("floors", "rigid_diaphragms", "support")},
            )
        )

    def describe(lines: Array) -> str:
        x, y, z = (document.format(size, Quantity.LENGTH) for size in np.ptp(lines.reshape(-1, 3), axis=0))
        return f"{x} × {y} {units.length} in plan, {z} {units.length} high"

    def skeleton(values: Values) -> Model:
        x, y, heights = lengths(values)
        return new_building(x, y, heights)

    usual = {
        "m": ("3x6", "2x5", "4 3x3.5"),
        "mm": ("3x6000", "2x5000", "4000 3x3500"),
        "ft": ("3x20", "2x18", "14 3x12"),
    }
    first = dict(zip(_LISTS, map(local_number, usual.get(units.length, ("3x240", "2x216", "168 3x144"))), strict=True))
    note = "List lengths with spaces; 3x6 means three of 6. Leave the bays along Y empty for a plane frame."
    return FormDialog(
        parent,
        document,
        "New Building",
        fields,
        first,
        create,
        note=note,
        preview=BuildingPreview(theme, skeleton, describe),
    )
