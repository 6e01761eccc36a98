"""The model as arrays for drawing and picking. After an edit only the changed rows are worked out again."""

from collections.abc import Callable, Iterable
from itertools import compress
from operator import is_not
from typing import Generic, TypeVar

import numpy as np

from rangka.arrays import Array
from rangka.model.areas import Floor, Opening, PlanArea, Ramp
from rangka.model.geometry import TOLERANCE, Frame, Joint
from rangka.model.model import Model
from rangka.records import Record
from rangka_gui.view.polygons import ramp_triangles, triangulate
from rangka_gui.view.wall_arrays import WallArrays

R = TypeVar("R", bound=Record)
KINDS = ("column", "beam", "brace")
ROLES = (*KINDS, "secondary", "link", "knee", "chord", "web")
_ECCENTRIC, _SPRINGS = (
    frozenset(key for key, field in Frame.fields.items() if field.group == group) for group in ("Insertion", "Springs")
)


class _Rows(Generic[R]):
    def __init__(self, width: int, describe: Callable[[R], tuple[float, ...]]) -> None:
        self.records: list[R] = []
        self.values = np.zeros((0, width))
        self._describe = describe
        self._numbers: dict[str, int] | None = None

    def update(self, records: list[R], *, everything: bool = False) -> list[R]:
        """Returns the records that were described again."""
        old = [] if everything else self.records
        differing = list(compress(range(len(records)), map(is_not, old, records)))
        if len(old) == len(records):
            rows, self.values = differing, self.values.copy()
        else:
            head = differing[0] if differing else min(len(old), len(records))
            most = min(len(old), len(records)) - head
            tail = next(compress(range(most), map(is_not, reversed(old), reversed(records))), most)
            rows = list(range(head, len(records) - tail))
            gap = np.zeros((len(rows), self.values.shape[1]))
            self.values = np.concatenate([self.values[:head], gap, self.values[len(self.values) - tail :]])
        if len(old) != len(records) or any(old[row].name != records[row].name for row in rows):
            self._numbers = None
        self.records, fresh = records, [records[row] for row in rows]
        self.values = self.values[: len(records)]
        if rows:
            self.values[rows] = list(map(self._describe, fresh))
        return fresh

    def mask(self, names: Iterable[str]) -> Array:
        chosen = np.zeros(len(self.records), bool)
        if names := list(names):
            if self._numbers is None:
                self._numbers = {record.name: number for number, record in enumerate(self.records)}
            chosen[[self._numbers[name] for name in names if name in self._numbers]] = True
        return chosen


class ModelArrays:
    def __init__(self, model: Model | None = None) -> None:
        self.model = Model()
        self.section_names: dict[str, int] = {}
        self.joints = _Rows[Joint](4, lambda joint: (joint.x, joint.y, joint.z, bool(joint.assignments)))
        self.frames = _Rows[Frame](14, self._describe)
        self.areas: list[PlanArea | Ramp] = []
        self.walls = WallArrays(self.model)
        self._publish()
        if model:
            self.update(model)

    def _describe(self, frame: Frame) -> tuple[float, ...]:
        start, end = self.model.ends(frame)
        role = ROLES.index(frame.kind if frame.role == "ordinary" else frame.role)
        section = self.section_names.setdefault(frame.section, len(self.section_names))
        return (
            *start,
            *end,
            frame.angle,
            KINDS.index(frame.kind),
            role,
            section,
            bool(frame.releases_i),
            bool(frame.releases_j),
            not _ECCENTRIC.isdisjoint(vars(frame)),
            not _SPRINGS.isdisjoint(vars(frame)),
        )

    def update(self, model: Model) -> None:
        if not (changed := model.differing(self.model)):
            return
        before, self.model = self.model.joints, model.snapshot()
        moved = False
        if "joints" in changed:
            fresh = self.joints.update(list(model.joints.values()))
            moved = any(joint.name in before and before[joint.name].point != joint.point for joint in fresh)
        if moved or "frames" in changed:
            self.frames.update(list(model.frames.values()), everything=moved)
        if changed & {"walls", "wall_openings", "shell_sections"}:
            self.walls = WallArrays(model)
        self.areas = [*model.floors.values(), *model.all(Opening).values(), *model.ramps.values()]
        self._publish()

    def _publish(self) -> None:
        self.points, self.assigned = self.joints.values[:, :3], self.joints.values[:, 3] > 0
        values = self.frames.values
        self.ends, self.angles, self.released = (
            values[:, :6].reshape(-1, 2, 3),
            np.radians(values[:, 6]),
            values[:, 10:12] > 0,
        )
        self.links = list(self.model.links.values())
        self.link_ends = np.reshape([self.model.ends(link) for link in self.links], (-1, 2, 3))
        self.eccentric, self.sprung = values[:, 12:].T > 0
        self.kinds, self.roles, self.sections = values[:, 7:10].T.astype(int)

    def triangles(self, floor: Floor | Ramp) -> Array:
        """(triangle, 3, 3) covering a ramp, or a floor but not its openings."""
        if isinstance(floor, Ramp):
            return ramp_triangles(floor)
        holes = tuple(
            o.corners for o in self.model.all(Opening).values() if abs(o.elevation - floor.elevation) <= TOLERANCE
        )
        return np.insert(triangulate(floor.corners, holes), 2, floor.elevation, axis=2)
