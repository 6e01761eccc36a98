"""Plans and elevations as one DXF drawing."""

import io
import re
from collections.abc import Collection, Iterable
from typing import Any

import numpy as np

from rangka.arrays import Array
from rangka.errors import InputError, list_names
from rangka.files.atomic import PathLike, write_atomically
from rangka.files.dxf.reading import UNITS
from rangka.files.dxf.views import BUBBLE, View, Views
from rangka.model.geometry import GridLine
from rangka.model.model import Model
from rangka.records import choice

# AutoCAD's colour number and the line type, in the order of drawing.
_LAYERS = {
    "GRID": (8, "CENTER"),
    "GRID-LABEL": (7, "Continuous"),
    "LEVEL": (8, "CENTER"),
    "FLOOR": (3, "Continuous"),
    "RAMP": (94, "Continuous"),
    "WALL": (1, "Continuous"),
    "OPENING": (6, "Continuous"),
    "BEAM": (150, "Continuous"),
    "BRACE": (30, "Continuous"),
    "LINK": (200, "Continuous"),
    "COLUMN": (7, "Continuous"),
    "SECTION-NAME": (7, "Continuous"),
    "TITLE": (7, "Continuous"),
}
_GAP = 6.0  # m, between views
_HEAVY = ("WALL", "BEAM", "BRACE", "COLUMN")


def export_dxf(
    model: Model,
    path: PathLike,
    *,
    plans: Iterable[str] | None = None,
    elevations: Iterable[str] | None = None,
    units: str = "m",
    section_names: bool = True,
) -> None:
    """Draw the plans of some levels and the elevations on some grid lines; given neither, all of both.

    The first plan keeps the model's coordinates. The others stand to its right, and the elevations below.
    """
    from ezdxf.filemanagement import new

    code, size = UNITS[choice("The unit", UNITS).checked(units)]
    if plans is None and elevations is None:
        plans, elevations = model.levels(), model.all(GridLine)
    views = Views(model)
    rows = (
        [views.plan(name) for name in _known(plans, model.levels(), "level")],
        [views.elevation(name) for name in _known(elevations, model.all(GridLine), "grid line")],
    )
    if not any(rows):
        raise InputError("Choose at least one plan or elevation.")
    file = new("R2010", units=code)
    file.linetypes.add("CENTER", [length / size for length in (1.2, 0.8, -0.15, 0.1, -0.15)])
    for name, (colour, line_type) in _LAYERS.items():
        file.layers.add(name, color=colour, linetype=line_type, lineweight=35 if name in _HEAVY else 13)
    placed = _laid_out(rows)
    for view, shift in placed:
        _draw(file.modelspace(), view, shift, size, section_names)
    low, high = (placed[0][0].bounds() + placed[0][1]) / size
    file.set_modelspace_vport(max(high - low) + _GAP / size, ((low + high) / 2).tolist())
    file.write(text := io.StringIO())
    write_atomically(path, file.encode(text.getvalue()))


def _known(names: Iterable[str] | None, known: Collection[str], noun: str) -> list[str]:
    chosen = [names] if isinstance(names, str) else list(dict.fromkeys(() if names is None else names))
    if missing := [name for name in chosen if name not in known]:
        raise InputError(f"There is no {noun} named '{missing[0]}'. The model has {list_names(known) or 'none'}.")
    return chosen


def _laid_out(rows: Iterable[list[View]]) -> list[tuple[View, Array]]:
    """Each view with its shift."""
    placed: list[tuple[View, Array]] = []
    corner: Array | None = None  # the bottom left of all so far
    for row in filter(None, rows):
        bounds = np.array([view.bounds() for view in row])
        left = bounds[0, 0, 0] if corner is None else corner[0]
        rise = 0.0 if corner is None else corner[1] - _GAP - bounds[:, 1, 1].max()
        corner = np.array([left, bounds[:, 0, 1].min() + rise])
        for view, (low, high) in zip(row, bounds, strict=True):
            placed.append((view, np.array([left - low[0], rise])))
            left += high[0] - low[0] + _GAP
    return placed


def _literal(text: str) -> str:
    """AutoCAD would read %%c as a diameter sign, ^J as a line break and \\U+0041 as the letter A."""
    text = re.sub("%{2,}", lambda signs: "%%%" * len(signs[0]), " ".join(text.splitlines()))
    return re.sub(r"\\(?=[UuMm]\+)", r"\\U+005C", text.replace("^", "^ "))


def _draw(space: Any, view: View, shift: Array, size: float, section_names: bool) -> None:
    from ezdxf.enums import TextEntityAlignment

    def at(points: Array) -> Any:
        return ((points + shift) / size).round(8).tolist()

    for layer, points in sorted(view.shapes, key=lambda shape: list(_LAYERS).index(shape[0])):
        if len(points) == 2:
            space.add_line(*at(points), dxfattribs={"layer": layer})
        else:
            space.add_lwpolyline(at(points), close=True, dxfattribs={"layer": layer})
    for centre in view.bubbles:
        space.add_circle(at(centre), BUBBLE / size, dxfattribs={"layer": "GRID-LABEL"})
    for text in view.texts:
        if section_names or text.layer != "SECTION-NAME":
            words = space.add_text(_literal(text.text), height=text.height / size, rotation=text.angle)
            words.dxf.layer = text.layer
            words.set_placement(at(text.point), align=TextEntityAlignment.MIDDLE_CENTER)
