"""Laying out and moving grid lines."""

from collections.abc import Sequence
from itertools import accumulate, count, pairwise

import numpy as np

from rangka.errors import InputError
from rangka.model.edits.layouts import layout
from rangka.model.edits.openings import Mapping3D
from rangka.model.edits.rebuilding import rebuilding
from rangka.model.edits.stretch import along_axis, mapped_ends, stretch, with_line
from rangka.model.geometry import TOLERANCE, GridLine
from rangka.model.structure import Structure
from rangka.model.systems import Bracing
from rangka.records import number, rows
from rangka.units import Quantity

_SPACING = number("The grid spacing", Quantity.LENGTH, low=10 * TOLERANCE)
_SPACINGS = rows("The list of grid spacings", {"spacing": _SPACING})


def _letters(number: int) -> str:
    """A, B, ... Z, AA, AB, ..."""
    return (_letters(number // 26 - 1) if number >= 26 else "") + chr(ord("A") + number % 26)


def next_label(model: Structure, direction: str) -> str:
    """The first unused label: letters along X, numbers along Y."""
    labels = ({"x": _letters(n), "y": str(n + 1), "skew": f"S{n + 1}"}[direction] for n in count())
    return next(label for label in labels if label not in model.all(GridLine))


def add_grid(model: Structure, x_spacings: Sequence[float], y_spacings: Sequence[float]) -> None:
    """Lay out grid lines from the origin, with these bay widths."""
    if model.all(GridLine):
        raise InputError("The model has a grid already. Add single lines to it, or change its spacings.")
    with model.transaction():
        for direction, spacings in (("x", x_spacings), ("y", y_spacings)):
            for position in accumulate(_SPACINGS.checked(spacings), initial=0.0):
                model.insert(GridLine(next_label(model, direction), direction=direction, position=round(position, 9)))


def check_order(model: Structure, direction: str, positions: Sequence[float] | None = None) -> None:
    positions = list(model.grid_positions(direction).values()) if positions is None else positions
    if any(later - earlier < 10 * TOLERANCE - 1e-9 for earlier, later in pairwise(positions)):
        raise InputError(f"Grid lines along {direction.upper()} would meet or pass each other. Keep every bay above 0.")


def set_grid_spacing(model: Structure, line: str, spacing: float) -> None:
    """Change the width of the bay before a grid line. The lines beyond it, and all on them, move along."""
    direction = model.get(GridLine, line).direction
    before = model.grid_positions(direction)
    if direction == "skew" or line == next(iter(before)):
        raise InputError(f"Grid line '{line}' has no bay before it. Change its position instead.")
    index = list(before).index(line)
    shift = _SPACING.checked(spacing) - (before[line] - list(before.values())[index - 1])
    move_grid_lines(model, direction, {name: round(before[name] + shift, 9) for name in list(before)[index:]})


def move_grid_lines(model: Structure, direction: str, positions: dict[str, float]) -> None:
    before = model.grid_positions(direction)
    after = before | positions
    check_order(model, direction, list(after.values()))
    mapping = along_axis("xy".index(direction), list(before.values()), list(after.values()))
    with model.transaction():
        for line in list(model.all(GridLine).values()):
            if line.name in positions:
                model.put(line.changed(position=positions[line.name]))
            elif line.direction == "skew":
                model.put(line.changed(**mapped_ends(line, mapping)))
        _stretch_plan(model, mapping)


def change_grid_line(model: Structure, before: GridLine, after: GridLine) -> None:
    if before.direction == after.direction == "skew":
        _stretch_plan(model, with_line(before, after))
    elif before.direction == after.direction:
        move_grid_lines(model, before.direction, {before.name: after.position})
    model.put(after)
    if after.direction != "skew":
        check_order(model, after.direction)


def _stretch_plan(model: Structure, mapping: Mapping3D) -> None:
    distorted = [bracing for bracing in model.all(Bracing).values() if _is_distorted(model, bracing, mapping)]
    with rebuilding(model, distorted):
        stretch(model, mapping)


def _is_distorted(model: Structure, bracing: Bracing, mapping: Mapping3D) -> bool:
    """Whether stretching spoils the pattern, as it does a link's length or the apex of a V across two bays."""
    before, after = (
        np.reshape([(piece.start, piece.end) for piece in layout(model, record)], (-1, 3))
        for record in (bracing, bracing.changed(**mapped_ends(bracing, mapping)))
    )
    return not np.allclose(mapping(before), after, rtol=0, atol=1e-6)
