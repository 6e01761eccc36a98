"""Diaphragms that a floor cannot hold in Rangka, and that its joints hold instead."""

from collections import defaultdict

import numpy as np

from rangka.files.e2k.areas import Areas
from rangka.files.e2k.job import Job
from rangka.files.e2k.layout import Layout
from rangka.files.e2k.text import Entry
from rangka.mesh.flattening import FURTHEST
from rangka.model.areas import Floor
from rangka.model.geometry import TOLERANCE, Diaphragm
from rangka.model.model import Model


def tie_at_joints(job: Job, layout: Layout, areas: Areas) -> None:
    """For floors between story levels, and those that touch a floor in another rigid diaphragm."""
    model, moved = job.model, list[tuple[Entry, Floor]]()
    kept: dict[int, list[Floor]] = defaultdict(list)
    for key, placed in areas.placed.items():
        for floor in placed:
            if not (isinstance(floor, Floor) and floor.diaphragm):
                continue
            entry, beside = areas.assignments[key], kept[layout.nearest_level(floor.elevation)]
            if not layout.is_level(floor.elevation):
                subject, why = "Diaphragms off story levels", "Each holds its floor's joints, not the mesh between."
            elif _touches_another(model, floor, beside):
                subject, why = "Diaphragms that touch", "Shared joints go to the first; the other holds the rest."
            else:
                beside.append(floor)
                continue
            job.approximated(entry, subject, why, matters=model.get(Diaphragm, floor.diaphragm).rigid)
            moved.append((entry, floor))
    for entry, floor in moved:
        with entry.blamed():
            _hand_over(model, floor, kept[layout.nearest_level(floor.elevation)])


def _touches_another(model: Model, floor: Floor, beside: list[Floor]) -> bool:
    import shapely

    def rigid(own: Floor) -> bool:
        return model.get(Diaphragm, str(own.diaphragm)).rigid

    # A rigid diaphragm wins over a semi-rigid one without help.
    rivals = [other for other in beside if other.diaphragm != floor.diaphragm and rigid(other) == rigid(floor)]
    return any(
        shapely.dwithin(shapely.Polygon(floor.corners), shapely.Polygon(other.corners), 2 * FURTHEST)
        for other in rivals
    )


def _hand_over(model: Model, floor: Floor, beside: list[Floor]) -> None:
    import shapely

    model.put(model.floors[floor.name].changed(diaphragm=None))
    if floor.section:
        for corner in floor.outline():
            model.joint_at(corner)
    joints, points = list(model.joints.values()), model.joint_points()
    here = np.flatnonzero(abs(points[:, 2] - floor.elevation) <= TOLERANCE)
    here = here[shapely.dwithin(shapely.Polygon(floor.corners), shapely.points(points[here, :2]), FURTHEST)]
    for other in beside:
        if abs(other.elevation - floor.elevation) <= TOLERANCE and model.get(Diaphragm, str(other.diaphragm)).rigid:
            here = here[~shapely.dwithin(shapely.Polygon(other.corners), shapely.points(points[here, :2]), FURTHEST)]
    for joint in (joints[number] for number in here):
        if not (joint.diaphragm or joint.detached):
            model.put(joint.changed(diaphragm=floor.diaphragm))
