"""The records of bracing and outriggers: patterns that generate members and stay editable."""

import math
from typing import Any

from rangka.model.geometry import TOLERANCE, coordinate
from rangka.records import Record, choice, flag, integer, number, reference, rows
from rangka.units import Quantity

CONCENTRIC = ("diagonal", "x", "v", "inverted-v")
ECCENTRIC = ("eccentric-split-k", "eccentric-d", "eccentric-v")
KNEE = ("knee-single", "knee-x", "knee-chevron")
_KNEE: dict[str, Any] = {"when": ("pattern", KNEE), "low": 0.01}
_BAY = coordinate(group="Bay")


class Bracing(Record):
    """Bracing in one bay over a range of stories."""

    collection, noun, prefix = "bracings", "bracing", "Bracing"

    pattern: str = choice("Pattern", CONCENTRIC + ECCENTRIC + KNEE, default="x")
    bottom_story: str = reference("From story", "stories")
    top_story: str = reference("To story", "stories")
    section: str = reference("Brace section", "sections")
    flipped: bool = flag("Flipped", default=False, when=("pattern", ("diagonal", "eccentric-d", "knee-single")))
    link_length: float = number("Link length", Quantity.LENGTH, default=1.0, low=0.01, when=("pattern", ECCENTRIC))
    link_section: str | None = reference(
        "Link section", "sections", default=None, when=("pattern", ECCENTRIC), empty="as the beam"
    )
    knee_section: str | None = reference(
        "Knee section", "sections", default=None, when=("pattern", KNEE), empty="as the brace"
    )
    knee_width: float = number("Knee width / bay", **_KNEE, high=0.49, default=0.2)
    knee_height: float = number("Knee height / story", **_KNEE, high=0.9, default=0.2)
    x1: float = number("Start X", **_BAY)
    y1: float = number("Start Y", **_BAY)
    x2: float = number("End X", **_BAY)
    y2: float = number("End Y", **_BAY)

    @property
    def width(self) -> float:
        return math.hypot(self.x2 - self.x1, self.y2 - self.y1)

    def validate(self) -> None:
        if self.width < 100 * TOLERANCE:
            raise self.refuse("the bay has no width. Choose two different points.")
        links = 2 if self.pattern == "eccentric-v" else 1
        if self.pattern in ECCENTRIC and links * self.link_length > self.width - 10 * TOLERANCE:
            raise self.refuse(f"the link does not fit in a bay of {self.width:g} m. Shorten it.")


class Outrigger(Record):
    """Story-deep trusses along grid lines, round the perimeter as a belt, or both."""

    collection, noun, prefix = "outriggers", "outrigger", "Outrigger"

    story: str = reference("Lowest story", "stories")
    stories: int = integer("Stories deep", default=1, low=1, high=20)
    grid_lines: tuple[str, ...] = rows("Along grid lines", {"name": reference("Grid line", "grid_lines")}, default=())
    perimeter: bool = flag("Belt round the perimeter", default=False)
    pattern: str = choice("Truss pattern", ("x", "diagonal", "warren", "v", "inverted-v"), default="x")
    chord_section: str = reference("Chord section", "sections")
    web_section: str = reference("Web section", "sections")
    through_core: bool = flag(
        "Cross the inside of a core", default=False, hint="Otherwise trusses stop at a core's outer walls."
    )
    detach_chords: bool = flag(
        "Detach chords from diaphragms", default=True, hint="Chords inside a rigid diaphragm carry no axial force."
    )

    def validate(self) -> None:
        if not (self.grid_lines or self.perimeter):
            raise self.refuse("choose at least one grid line, or the perimeter.")
