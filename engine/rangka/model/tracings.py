"""The record of a plan to draw over."""

from rangka.model.geometry import coordinate
from rangka.records import Record, number, reference, rows


class Tracing(Record):
    """Lines shown faintly in plan, for the cursor to snap to. They are no part of the structure."""

    collection, noun, prefix, affects_results = "tracings", "tracing", "Tracing", False

    stories: tuple[str, ...] = rows(
        "Stories",
        {"name": reference("Name", "stories", on_delete="clear")},
        default=(),
        hint="With none, it shows in every plan.",
    )
    lines: tuple[tuple[float, float, float, float], ...] = rows(
        "Lines", {key: number(key.upper(), **coordinate()) for key in ("x1", "y1", "x2", "y2")}, default=()
    )
