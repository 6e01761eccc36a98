"""The quantities of material, by section."""

import math
from collections import defaultdict

import numpy as np

from rangka.arrays import Array
from rangka.checks.design.scope import Scope
from rangka.mechanics.axes import polygon_normal
from rangka.model.areas import Floor, Opening, Ramp, Wall, WallOpening
from rangka.model.geometry import TOLERANCE
from rangka.model.model import Model
from rangka.model.uprights import overlapping, shared_patch
from rangka.results.rows import Columns
from rangka.sections.bar_layout import bars_in_zone
from rangka.sections.bar_notation import bar_area, parse_bars, parse_hoops
from rangka.sections.materials import STEEL_WEIGHT, Material
from rangka.sections.properties import section_properties
from rangka.sections.section import REINFORCED, Section, ShellSection
from rangka.tables import Column
from rangka.units import Quantity as Q


def _bar_volume(section: Section, middle: bool) -> float:
    """Per unit length, without laps, hooks or anchorage. NaN if no bars are given."""
    top, bottom, hoop_bars = bars_in_zone(section, middle)
    bars = [*parse_bars(section.column_bars), *parse_bars(top), *parse_bars(bottom)]
    if not bars or section.shape not in REINFORCED:
        return math.nan
    volume = sum(map(bar_area, bars))
    if hoops := parse_hoops(hoop_bars):
        depth, width = (size - 2 * section.cover - hoops.diameter for size in (section.depth, section.width))
        # A column's inner legs run both ways, and a beam's only along its depth.
        across = hoops.legs if section.column_bars else 2
        length = math.pi * depth if section.shape == "circle" else hoops.legs * depth + across * width
        volume += bar_area(hoops.diameter) * length / hoops.spacing
    return float(volume)


def _net_areas(model: Model) -> list[tuple[Floor | Wall | Ramp, float]]:
    if not (model.floors or model.walls or model.ramps):
        return []
    import shapely

    found: list[tuple[Floor | Wall | Ramp, float]] = []
    for floor in model.floors.values():
        holes = [one for one in model.all(Opening).values() if abs(one.elevation - floor.elevation) <= TOLERANCE]
        cut = shapely.union_all([shapely.Polygon(hole.corners) for hole in holes])
        found.append((floor, shapely.Polygon(floor.corners).difference(cut).area))
    walls = list(model.walls.values())
    for wall, openings in zip(walls, overlapping(walls, model.all(WallOpening).values()), strict=True):
        patches = filter(None, (shared_patch(wall, opening) for opening in openings))
        cut = shapely.union_all([shapely.box(start, bottom, end, top) for start, end, bottom, top in patches])
        found.append((wall, wall.length * (wall.top - wall.bottom) - cut.area))
    return found + [
        (ramp, float(np.linalg.norm(polygon_normal(np.array(ramp.corners))))) for ramp in model.ramps.values()
    ]


def take_off(scope: Scope) -> Columns:
    """Members count from joint to joint, and floors and walls less their openings. Modifiers are ignored."""
    model, materials = scope.model, scope.model.all(Material)
    totals: dict[tuple[str, str, str], Array] = defaultdict(lambda: np.zeros(5))
    lengths: dict[tuple[str, str], list[float]] = defaultdict(list)
    for frame, length in zip(scope.frames, scope.mesh.topology.member_length.tolist(), strict=True):
        lengths[frame.section, frame.kind].append(length)
    for (name, kind), each in lengths.items():
        section, length = model.get(Section, name), sum(each)
        bars = (_bar_volume(section, False) + _bar_volume(section, True)) / 2  # the middle is half the length
        figures = [len(each), length, math.nan, length * section_properties(section).area, length * bars * STEEL_WEIGHT]
        totals[section.material, name, kind] += figures
    sheets: dict[tuple[str, str, str], float] = defaultdict(float)
    for area, size in _net_areas(model):
        if area.section:
            shell = model.get(ShellSection, area.section)
            key, sheet = (shell.material, shell.name, area.noun), shell.weight(0.0)
            totals[key] += [1, math.nan, size, size * (shell.weight(1.0) - sheet), math.nan]
            sheets[key] += size * sheet
    keys = sorted(totals)
    count, total, surface, volume, reinforcement = np.reshape([totals[key] for key in keys], (-1, 5)).T
    labels = np.array(keys, str).reshape(-1, 3).T
    return {
        **{Column(name): values for name, values in zip(("material", "section", "kind"), labels, strict=True)},
        Column("count"): count.astype(int),
        Column("length", Q.LENGTH): total,
        Column("area", Q.PLAN_AREA): surface,
        Column("volume", Q.VOLUME): volume,
        Column("weight", Q.FORCE): volume * [materials[key[0]].unit_weight for key in keys]
        + [sheets[key] for key in keys],
        Column("bar_weight", Q.FORCE): reinforcement,
    }
