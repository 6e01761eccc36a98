"""The base shear by direct displacement-based design, beside the force-based one."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rangka.arrays import Array
from rangka.checks.check import Check
from rangka.checks.pushover.objective import NO_SPECTRUM, Objective
from rangka.codes import priestley
from rangka.model.edits.code_cases import directions
from rangka.model.geometry import TOLERANCE
from rangka.results.rows import from_rows
from rangka.sections.materials import Material
from rangka.sections.section import Section
from rangka.tables import Column, Figure, Phrase, Step, Table, Working
from rangka.units import GRAVITY
from rangka.units import Quantity as Q

_ALONG = math.cos(math.radians(10))
_LEFT_OUT = {
    "frames": "The moment frames are taken to resist it all: walls, bracing,",
    "walls": (
        "Concrete cantilever walls of full height are taken to resist it all: frames, coupling, flanges, openings,"
    ),
}


class DisplacementDesign(NamedTuple):
    direction: str
    obstacle: str = ""
    substitute: priestley.Substitute | None = None
    period: float = math.nan
    shear: float = math.nan
    force_based: float = math.nan
    steps: tuple[Step, ...] = ()
    stories: Table | None = None


def _bays(objective: Objective, axis: int) -> tuple[str, float, float] | None:
    """The main material of the moment frames' beams, their expected yield strain and their mean span over depth."""
    model, topology = objective.model, objective.mesh.topology
    kinds, points = topology.member_kinds, topology.points

    def line(point: Array) -> tuple[float, float]:
        return round(point[1 - axis], 2), round(point[2], 2)

    posts = defaultdict[tuple[float, float], list[float]](list)
    for point in points[np.unique(topology.element_nodes[kinds[topology.element_member] == "column"])]:
        posts[line(point)].append(point[axis])
    bays = defaultdict[str, dict[tuple[float, ...], tuple[float, float]]](dict)
    frames, ground = list(model.frames.values()), objective.mesh.levels[objective.base] + TOLERANCE
    for member in np.flatnonzero((kinds == "beam") & (abs(topology.member_axes[:, 0, axis]) > _ALONG)).tolist():
        frame, ends = frames[member], points[topology.member_nodes[member]]
        material = model.get(Material, (section := model.get(Section, frame.section)).material)
        pinned = "m3" in frame.releases_i and "m3" in frame.releases_j
        if pinned or ends[0, 2] <= ground or not section.depth or not (material.kind == "concrete" or material.fy):
            continue
        strain = _bars(objective).strain
        if material.kind != "concrete":
            strain = priestley.EXPECTED * (material.fy or 0) / material.elastic_modulus
        # A beam may be a piece of one bay, or run through several.
        for start, end in pairwise(sorted(posts[line(ends[0])])):
            if ends[:, axis].min() - TOLERANCE < (start + end) / 2 < ends[:, axis].max() + TOLERANCE:
                kind = "concrete" if material.kind == "concrete" else "steel"
                bays[kind][(*line(ends[0]), start)] = strain, (end - start) / section.depth
    if not bays:
        return None
    kind = max(bays, key=lambda name: len(bays[name]))
    strain, slenderness = np.mean(list(bays[kind].values()), axis=0).tolist()
    return kind, strain, slenderness


def _wall_lengths(objective: Objective, axis: int) -> Array:
    """Of those that stand on the seismic base along an axis. Pieces that touch in one line are one wall."""
    ground, pieces = objective.mesh.levels[objective.base] + TOLERANCE, []
    for wall in objective.model.walls.values():
        ends = np.array([[wall.x1, wall.y1], [wall.x2, wall.y2]])
        if wall.bottom < ground < wall.top and np.ptp(ends[:, axis]) > _ALONG * wall.length:
            pieces.append((round(ends[:, 1 - axis].mean(), 2), *sorted(ends[:, axis].tolist())))
    walls: list[list[float]] = []
    for across, start, end in sorted(pieces):
        if walls and walls[-1][0] == across and start <= walls[-1][2] + TOLERANCE:
            walls[-1][2] = max(walls[-1][2], end)
        else:
            walls.append([across, start, end])
    return np.array([end - start for _, start, end in walls])


def _bars(objective: Objective) -> priestley.Bars:
    settings = objective.settings
    return priestley.Bars(settings.bar_strength, settings.bar_hardening, settings.bar_diameter)


def _design(objective: Objective, axis: int, direction: str) -> DisplacementDesign:
    settings, mesh, floors, work = objective.settings, objective.mesh, objective.floors, Working()
    if not objective.demand:
        return DisplacementDesign(direction, NO_SPECTRUM)
    masses = -np.diff(objective.carried(mesh.level_masses[0]), append=0.0)
    if not masses.any():
        return DisplacementDesign(direction, "There is no mass above the seismic base. Set the mass source.")
    heights, material = mesh.levels[floors[1:]] - mesh.levels[floors[0]], "concrete"
    if is_frame := settings.displacement_design == "frames":
        if not (bays := _bays(objective, axis)):
            return DisplacementDesign(
                direction, f"No steel or concrete beam is rigidly joined between columns along {direction}."
            )
        material = bays[0]
        substitute = priestley.frame(masses, heights, settings.design_drift, *bays, work)
    elif len(lengths := _wall_lengths(objective, axis)):
        substitute = priestley.walls(masses, heights, settings.design_drift, lengths, _bars(objective), work)
    else:
        return DisplacementDesign(direction, f"No wall stands on the seismic base along {direction}.")
    weight, force_based = GRAVITY * float(masses.sum()), objective.design_shear(axis) or math.nan
    found = priestley.base_shear(
        substitute, objective.demand, weight, material, near_fault=settings.near_fault, work=work
    )
    if not found:
        reason = (
            "The damped spectrum never reaches the design displacement, so it sets no strength. Lower the design drift."
        )
        return DisplacementDesign(direction, reason, substitute, force_based=force_based, steps=tuple(work.steps))
    forces = priestley.story_forces(masses, substitute.profile, found[1], is_frame=is_frame)
    columns = [Column("story"), Column("height", Q.LENGTH, "H"), Column("mass", Q.MASS, "m")]
    columns += [Column("displacement", Q.DISPLACEMENT, "Δ"), Column("force", Q.FORCE)]
    rows = list(zip(mesh.level_names[floors[1:]], heights, masses, substitute.profile, forces, strict=True))
    stories = Table("design-profile", f"Design displacements and forces in {direction}", from_rows(columns, rows[::-1]))
    return DisplacementDesign(direction, "", substitute, *found, force_based, tuple(work.steps), stories)


def designs(objective: Objective) -> list[DisplacementDesign]:
    if objective.settings.displacement_design == "none":
        return []
    return [_design(objective, axis, direction) for axis, direction in directions(objective.model).items()]


def checks(objective: Objective) -> Iterator[Check]:
    for design in designs(objective):
        kind = objective.settings.displacement_design
        heading = (
            f"displacement-design-{design.direction.lower()}",
            "pushover",
            f"Displacement-based base shear in {design.direction}",
            priestley.TITLE,
            "chapter 5" if kind == "frames" else "chapter 6",
        )
        if design.obstacle:
            yield Check(*heading, "not checked", Phrase(design.obstacle), design.steps)
            continue
        text = "Under {demand} the base shear is {shear}"
        text += ". " if math.isnan(design.force_based) else ", {ratio} times the code's force-based {static}. "
        if design.substitute and design.substitute.ductility < 1:
            text += "The structure would not yield by the design drift, so its stiffness governs, not this strength. "
        text += f"{_LEFT_OUT[kind]} torsion, foundation movement and capacity design are not covered."
        summary = Phrase(
            text,
            demand=objective.demand_name,
            shear=Figure(design.shear, Q.FORCE),
            ratio=round(design.shear / design.force_based, 2),
            static=Figure(design.force_based, Q.FORCE),
        )
        yield Check(*heading, "note", summary, design.steps, table=design.stories)
