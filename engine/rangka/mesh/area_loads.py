"""The weight of floors and walls, and the pressures on them."""

from collections.abc import Iterator

import numpy as np

from rangka.arrays import Array
from rangka.errors import list_names
from rangka.mechanics.shell import Shells
from rangka.mesh.areas import all_areas
from rangka.mesh.floors import Bearings, FloorShares
from rangka.mesh.topology import Topology
from rangka.model.field_arrays import column_of, numbers_of
from rangka.model.loads import AreaLoad, Pattern, RampLoad, WallLoad
from rangka.model.structure import Structure
from rangka.sections.materials import Material
from rangka.sections.section import ShellSection

_OFF_CENTRE = 0.005  # of a floor's size


def gravity_pressures(model: Structure, self_weight: Array) -> Array:
    """(area, pattern): weight and load per unit area. One more pattern is the weight that counts as mass."""
    areas, loads = all_areas(model), list(model.all(AreaLoad).values())
    pressures = np.zeros((len(areas), len(self_weight)))
    where = numbers_of(model.floors, loads, "floor"), numbers_of(model.all(Pattern), loads, "pattern")
    np.add.at(pressures, where, column_of(loads, "pressure"))
    sloping = list(model.all(RampLoad).values())
    ramps = len(areas) - len(model.ramps) + numbers_of(model.ramps, sloping, "ramp")
    np.add.at(pressures, (ramps, numbers_of(model.all(Pattern), sloping, "pattern")), column_of(sloping, "pressure"))
    for area, pressure in zip(areas, pressures, strict=True):
        if area.section:
            section = model.get(ShellSection, area.section)
            own = section.weight(model.get(Material, section.material).unit_weight)
            pressure[:-1] += own * self_weight[:-1] * area.weight_modifier * section.weight_modifier
            pressure[-1] += own * area.mass_modifier * section.mass_modifier
    return pressures


def wall_pressures(model: Structure, topology: Topology, shells: Shells) -> tuple[Array, Array]:
    """(pattern, shell) each: the mean pressure along local 3, and its rise per metre of height."""
    means, slopes = np.zeros((2, len(model.all(Pattern)), len(shells)))
    loads = list(model.all(WallLoad).values())
    patterns, areas = numbers_of(model.all(Pattern), loads, "pattern"), numbers_of(model.walls, loads, "wall")
    for load, pattern, area in zip(loads, patterns, len(model.floors) + areas, strict=True):
        wall, own = model.walls[load.wall], slice(*np.searchsorted(topology.shell_area, [area, area + 1]))
        slope = 0.0 if load.top_pressure is None else (load.top_pressure - load.pressure) / (wall.top - wall.bottom)
        means[pattern, own] += load.pressure + slope * (shells.corners[own, :, 2].mean(axis=1) - wall.bottom)
        slopes[pattern, own] += slope
    return means, slopes


def membrane_floors(
    model: Structure, topology: Topology, pressures: Array, warnings: list[str]
) -> Iterator[tuple[int, FloorShares]]:
    """The number and shares of each loaded floor that hands its load to beams and walls."""
    if not model.floors:
        return
    bearings, overhanging, displaced = Bearings(model, topology), [], []
    for number, floor in enumerate(model.floors.values()):
        if not pressures[number].any() or (floor.section and model.get(ShellSection, floor.section).bends):
            continue
        if not (shares := bearings.shares(floor)).area:
            continue
        nodes, areas = shares.at_nodes(topology.points)
        shift = np.linalg.norm(areas @ topology.points[nodes, :2] / shares.area - shares.centroid)
        if shares.overhangs:
            overhanging.append(floor.name)
        elif shift > _OFF_CENTRE * np.sqrt(shares.area):
            displaced.append(floor.name)
        yield number, shares
    if overhanging:
        warnings.append(
            f"Floor {list_names(overhanging)} overhangs its beams. The load goes to the nearest beams without "
            "its cantilever moment; draw cantilever and edge beams if that moment matters."
        )
    if displaced:
        warnings.append(
            f"Floor {list_names(displaced)} has edges with no beam under them. The load goes to the nearest beams, "
            "which moves its resultant; draw beams along those edges if that matters."
        )
