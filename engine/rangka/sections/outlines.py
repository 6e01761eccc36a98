"""The outline of each shape, as rings of (local 3, local 2) points."""

import numpy as np

from rangka.arrays import Array
from rangka.sections.section import Section

Point = tuple[float, float]


def outline(section: Section, arc_steps: int = 24) -> list[Array]:
    """Rings about the centroid: anticlockwise around material, clockwise around a hole.

    `arc_steps` pieces make a quarter circle; 0 leaves out the fillets, for a quick drawing.
    """
    rings = [np.array(ring, float) for ring in _rings(section, arc_steps)]
    area, first, _ = ring_integrals(rings)
    return [ring - first / area for ring in rings]


def ring_integrals(rings: list[Array]) -> tuple[float, Array, Array]:
    """The area, and the first and second moments of each coordinate, by Green's theorem."""
    start = np.concatenate(rings)
    end = np.concatenate([np.roll(ring, -1, axis=0) for ring in rings])
    twice = start[:, 0] * end[:, 1] - end[:, 0] * start[:, 1]
    return float(twice.sum() / 2), twice @ (start + end) / 6, twice @ (start**2 + start * end + end**2) / 12


def _rings(section: Section, arc_steps: int) -> list[list[Point]]:
    depth, width, web, flange = section.depth, section.width, section.web, section.flange
    match section.shape:
        case "circle":
            return [_circle(depth, arc_steps)]
        case "pipe":
            return [_circle(depth, arc_steps), _circle(depth - 2 * web, arc_steps)[::-1]]
        case "box":
            return [_rectangle(width, depth), _rectangle(width - 2 * web, depth - 2 * flange)[::-1]]
        case "i":
            top = _flange_underside(section, depth / 2, arc_steps)
            right = [(x, -y) for x, y in top[::-1]] + top
            return [right + _mirrored(right)]
        case "tee":
            right = [(web / 2, 0.0), *_flange_underside(section, depth, arc_steps)]
            return [right + _mirrored(right)]
        case "channel":
            lower = [(0.0, 0.0), (width, 0.0), (width, flange), (web, flange)]
            return [lower + [(x, depth - y) for x, y in lower[::-1]]]
        case "angle":
            return [[(0, 0), (width, 0), (width, flange), (web, flange), (web, depth), (0, depth)]]
        case "double-angle":
            angle = [(0, 0), (web, 0), (web, depth - flange), (width, depth - flange), (width, depth), (0, depth)]
            right = [(x + section.gap / 2, float(y)) for x, y in angle]
            return [right, _mirrored(right)]
    side = (section.area or 0.0) ** 0.5  # a general section may have no dimensions
    return [_rectangle(width or side, depth or side)]


def _rectangle(width: float, depth: float) -> list[Point]:
    return [(x * width / 2, y * depth / 2) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))]


def _circle(diameter: float, arc_steps: int) -> list[Point]:
    turns = np.linspace(0, 2 * np.pi, 4 * max(arc_steps, 3), endpoint=False)
    return list(zip(diameter / 2 * np.cos(turns), diameter / 2 * np.sin(turns), strict=True))


def _flange_underside(section: Section, top: float, arc_steps: int) -> list[Point]:
    """From the web, round the fillet, to the flange's outer top corner."""
    radius = section.radius if arc_steps else 0.0
    face, under = section.web / 2, top - section.flange
    turns = np.linspace(0, np.pi / 2, arc_steps + 1 if radius else 1)
    fillet = zip(face + radius * (1 - np.cos(turns)), under - radius * (1 - np.sin(turns)), strict=True)
    return [*fillet, (section.width / 2, under), (section.width / 2, top)]


def _mirrored(points: list[Point]) -> list[Point]:
    return [(-x, y) for x, y in points[::-1]]


def insertion_shift(section: Section, insertion: str) -> tuple[float, float]:
    """From the drawn line to the centroid, along local 2 and 3, for a point such as 'top-centre'."""
    if insertion == "centroid":
        return 0.0, 0.0
    corners = np.concatenate(outline(section, arc_steps=0))
    low, high = corners.min(axis=0), corners.max(axis=0)
    up, across = insertion.split("-")
    share = np.array([("left", "centre", "right").index(across), ("bottom", "middle", "top").index(up)]) / 2
    along_3, along_2 = -(low + share * (high - low))
    return float(along_2), float(along_3)
