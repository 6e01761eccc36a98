"""Laying out and moving grid lines."""

from collections.abc import Sequence
from itertools import accumulate, count, pairwise

from rangka.errors import InputError
from rangka.model.edits.stretch import Mapping3D, along_axis, mapped_ends, stretch, with_line
from rangka.model.edits.systems import rebuilding
from rangka.model.geometry import TOLERANCE, GridLine
from rangka.model.structure import Structure
from rangka.model.systems import ECCENTRIC, Bracing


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
            for position in accumulate(spacings, initial=0.0):
                model.insert(GridLine(next_label(model, direction), direction=direction, position=round(position, 9)))
            check_order(
                model,
                direction,
                [line.position for line in model.all(GridLine).values() if line.direction == direction],
            )


def check_order(model: Structure, direction: str, positions: Sequence[float] | None = None) -> None:
    positions = list(model.grid_positions(direction).values()) if positions is None else positions
    if any(later - earlier < 10 * TOLERANCE for earlier, later in pairwise(positions)):
        raise InputError(f"Grid lines along {direction.upper()} would meet or pass each other. Keep every bay above 0.")


def set_grid_spacing(model: Structure, line: str, spacing: float) -> None:
    """Change the width of the bay before a grid line. The lines beyond it, and all on them, move along."""
    direction = model.get(GridLine, line).direction
    before = model.grid_positions(direction)
    if direction == "skew" or line == next(iter(before)):
        raise InputError(f"Grid line '{line}' has no bay before it. Change its position instead.")
    number = list(before).index(line)
    shift = spacing - (before[line] - list(before.values())[number - 1])
    move_grid_lines(model, direction, {name: round(before[name] + shift, 9) for name in list(before)[number:]})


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
    # Knees are proportions and stretch with their bay; a link keeps its length, so it is laid out again.
    linked = [
        bracing
        for bracing in model.all(Bracing).values()
        if bracing.pattern in ECCENTRIC and bracing.changed(**mapped_ends(bracing, mapping)) != bracing
    ]
    with rebuilding(model, linked):
        stretch(model, mapping)
