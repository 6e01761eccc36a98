"""Elastic properties of a cross-section."""

import math
from functools import lru_cache
from typing import NamedTuple

from rangka.sections.outlines import outline, ring_integrals
from rangka.sections.section import Section


class Properties(NamedTuple):
    """Before modifiers. A shear area of 0 means no shear deformation."""

    area: float
    shear_area_2: float
    shear_area_3: float
    torsion: float
    i22: float
    i33: float


@lru_cache(maxsize=4096)
def section_properties(section: Section) -> Properties:
    """The properties calculated from the shape, except where the section gives its own."""
    given = {name: value for name in Properties._fields if (value := getattr(section, name)) is not None}
    return _calculated(section)._replace(**given)


def extent(section: Section) -> tuple[float, float]:
    """The overall size along local 2 and local 3."""
    if section.shape in ("circle", "pipe"):
        return section.depth, section.depth
    return section.depth, 2 * section.width + section.gap if section.shape == "double-angle" else section.width


def _calculated(section: Section) -> Properties:
    if section.shape == "general":
        return Properties(0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    if section.shape in ("circle", "pipe"):
        bore = section.depth - 2 * section.web if section.shape == "pipe" else 0.0
        area = math.pi / 4 * (section.depth**2 - bore**2)
        inertia = math.pi / 64 * (section.depth**4 - bore**4)
        shear_area = (0.5 if bore else 0.9) * area
        return Properties(area, shear_area, shear_area, 2 * inertia, inertia, inertia)
    area, _, (i22, i33) = ring_integrals(outline(section))
    return Properties(area, *_shear_areas(section), _torsion(section), float(i22), float(i33))


def _shear_areas(section: Section) -> tuple[float, float]:
    """The webs over the full depth; open flanges as rectangles."""
    web, flange = section.depth * section.web, section.width * section.flange
    solid = 5 / 6 * section.depth * section.width
    return {
        "rectangle": (solid, solid),
        "i": (web, 5 / 3 * flange),
        "channel": (web, 5 / 3 * flange),
        "tee": (web, 5 / 6 * flange),
        "box": (2 * web, 2 * flange),
        "angle": (web, flange),
        "double-angle": (2 * web, 2 * flange),
    }[section.shape]


def _rectangle_torsion(first: float, second: float) -> float:
    """Saint-Venant's series."""
    short, long = sorted((first, second))
    series = sum(math.tanh(n * math.pi * long / (2 * short)) / n**5 for n in range(1, 60, 2))
    return long * short**3 / 3 * (1 - 192 * short / (math.pi**5 * long) * series)


def _torsion(section: Section) -> float:
    """Bredt's formula for a box; for open shapes, plates plus junction terms (El Darwish and Johnston 1965)."""
    depth, width, web, flange = section.depth, section.width, section.web, section.flange
    if section.shape == "rectangle":
        return _rectangle_torsion(depth, width)
    if section.shape == "box":
        across, down = width - web, depth - flange
        return 2 * (across * down) ** 2 / (across / flange + down / web) + 2 * (across * flange**3 + down * web**3) / 3
    if section.shape in ("i", "tee") and web > flange and not section.radius:
        # A thick web twists over the full depth. The junction term is fitted to finite-element solutions.
        junction = 0.385 * web * flange**3 * (1 - math.exp(-1.8 * (width - web) / flange))
        outstands = _rectangle_torsion(width - web, flange) + junction
        return _rectangle_torsion(depth, web) + (2 if section.shape == "i" else 1) * outstands
    if section.shape in ("angle", "double-angle") and web > flange:
        depth, width, web, flange = width, depth, flange, web  # the thicker leg plays the flange
    ratio = min(web / flange, 1.0)  # the junction fits end at equal thicknesses
    if section.shape in ("i", "tee"):
        radius = section.radius
        fillet = min(radius / flange, 1.0)
        junction = -0.042 + 0.2204 * ratio + 0.1355 * fillet - 0.0865 * ratio * fillet - 0.0725 * ratio**2
        circle = ((flange + radius) ** 2 + web * (radius + web / 4)) / (2 * radius + flange)
    else:
        junction = -0.0908 + 0.2621 * ratio - 0.0945 * ratio**2
        circle = 2 * (web + flange - math.sqrt(2 * web * flange))
    one_flange = _rectangle_torsion(width, flange) + max(junction, 0.0) * circle**4
    if section.shape in ("i", "channel"):
        return 2 * one_flange + _rectangle_torsion(2 * (depth - 2 * flange), web) / 2
    single = one_flange + _rectangle_torsion(2 * (depth - flange), web) / 2
    return 2 * single if section.shape == "double-angle" else single
