"""Where the members of a bracing pattern or outrigger go. Nothing here changes the model."""

from typing import NamedTuple

from rangka.model.edits.trusses import truss_lines
from rangka.model.geometry import PlanPoint, Point
from rangka.model.structure import Structure
from rangka.model.systems import Bracing, Outrigger

Unit = tuple[float, float]  # across and up a bay, each from 0 to 1


class Piece(NamedTuple):
    label: str  # unique in its system, and unchanged when a dimension changes
    role: str
    start: Point
    end: Point


def layout(model: Structure, system: Bracing | Outrigger) -> list[Piece]:
    return _bracing(model, system) if isinstance(system, Bracing) else _outrigger(model, system)


def unit_pattern(
    pattern: str, link: float = 0.2, across: float = 0.2, down: float = 0.2
) -> list[tuple[str, Unit, Unit]]:
    """Each piece of one panel: its role and its ends. `link`, `across` and `down` are fractions of the panel."""
    right_knee = ("knee", (1.0, 1 - down), (1 - across, 1.0))
    knee_middle = (1 - across / 2, 1 - down / 2)
    half: list[tuple[str, Unit, Unit]] = {
        "diagonal": [("ordinary", (0.0, 0.0), (1.0, 1.0))],
        "x": [("ordinary", (0.0, 0.0), (1.0, 1.0))],
        "v": [("ordinary", (0.5, 0.0), (1.0, 1.0))],
        "inverted-v": [("ordinary", (0.0, 0.0), (0.5, 1.0))],
        "eccentric-split-k": [("ordinary", (0.0, 0.0), (0.5 - link / 2, 1.0))],
        "eccentric-d": [("ordinary", (0.0, 0.0), (1 - link, 1.0)), ("link", (1 - link, 1.0), (1.0, 1.0))],
        "eccentric-v": [("ordinary", (0.5, 0.0), (1 - link, 1.0)), ("link", (1 - link, 1.0), (1.0, 1.0))],
        "knee-single": [right_knee, ("ordinary", (0.0, 0.0), knee_middle)],
        "knee-x": [right_knee, ("ordinary", (0.0, 0.0), knee_middle)],
        "knee-chevron": [right_knee, ("ordinary", (0.5, 0.0), knee_middle)],
    }[pattern]
    if pattern in ("diagonal", "eccentric-d", "knee-single"):
        return half
    middle = [("link", (0.5 - link / 2, 1.0), (0.5 + link / 2, 1.0))] if pattern == "eccentric-split-k" else []
    return half + [(role, (1 - a[0], a[1]), (1 - b[0], b[1])) for role, a, b in half] + middle


def _place(unit: Unit, bay: tuple[PlanPoint, PlanPoint], span: tuple[float, float]) -> Point:
    (x1, y1), (x2, y2) = bay
    x, y, z = x1 + unit[0] * (x2 - x1), y1 + unit[0] * (y2 - y1), span[0] + unit[1] * (span[1] - span[0])
    return round(x, 9), round(y, 9), round(z, 9)


def _bracing(model: Structure, bracing: Bracing) -> list[Piece]:
    first, second = (bracing.x1, bracing.y1), (bracing.x2, bracing.y2)
    bay = (second, first) if bracing.flipped and bracing.applies("flipped") else (first, second)
    panel = unit_pattern(bracing.pattern, bracing.link_length / bracing.width, bracing.knee_width, bracing.knee_height)
    pieces = []
    for story in model.story_range(bracing.bottom_story, bracing.top_story):
        span = model.story_span(story)
        for number, (role, start, end) in enumerate(panel, 1):
            label = f"{story}-{'brace' if role == 'ordinary' else role}{number}"
            pieces.append(Piece(label, role, _place(start, bay, span), _place(end, bay, span)))
    return pieces


def _outrigger(model: Structure, outrigger: Outrigger) -> list[Piece]:
    names = list(model.stories)
    first = names.index(outrigger.story)
    if first + outrigger.stories > len(names):
        raise outrigger.refuse("it would rise above the roof. Choose a lower story or make it less deep.")
    found: dict[frozenset[Point], Piece] = {}  # lines may share a panel, and stories a chord
    for tier, story in enumerate(names[first : first + outrigger.stories], 1):
        span = model.story_span(story)
        for line, panels in truss_lines(model, outrigger, story).items():
            for panel, posts in enumerate(panels):
                if posts is None:
                    continue
                left, right = posts
                # Diagonals fall away from the middle of the line; a Warren truss alternates.
                falling = {"warren": panel % 2 == 1, "diagonal": 2 * panel >= len(panels)}.get(outrigger.pattern)
                bay = (right, left) if falling else (left, right)
                webs = unit_pattern("diagonal" if outrigger.pattern == "warren" else outrigger.pattern)
                chords = [("chord", (0.0, level), (1.0, level)) for level in (0.0, 1.0)]
                for number, (role, start, end) in enumerate([*chords, *(("web", *web[1:]) for web in webs)], 1):
                    ends = _place(start, bay, span), _place(end, bay, span)
                    found.setdefault(frozenset(ends), Piece(f"{line}-{tier}.{panel + 1}-{role}{number}", role, *ends))
    return list(found.values())
