"""A store that knows where things are: levels, grid lines, joints and members."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate
from operator import attrgetter
from typing import Any, cast

import numpy as np

from rangka.arrays import Array
from rangka.errors import InputError
from rangka.mechanics.axes import VERTICAL
from rangka.model.areas import Floor, Opening, Ramp, Wall, WallOpening
from rangka.model.cases import Options
from rangka.model.design import Design
from rangka.model.field_arrays import column_of as column_of
from rangka.model.geometry import SUPPORTS, TOLERANCE, Frame, GridLine, Joint, PlanPoint, Point, Story, plain_joint
from rangka.model.hazards import Earthquake, Wind
from rangka.model.joint_finder import JointFinder
from rangka.model.links import Link
from rangka.model.store import R, Store
from rangka.model.uprights import on_a_wall, refuse_overlap
from rangka.records import Record

BASE_NAME = "Base"
Place = Sequence[float] | Joint | str
_PREFIXES = {"column": "C", "beam": "B", "brace": "D"}


class Structure(Store):
    # Look-ups, built on first use and dropped when their collection is written to.
    _finder: JointFinder | None = None
    _spans: dict[str, str] | None = None  # members by the span between their joints

    def _writable(self, collection: str) -> dict[str, Record]:
        if collection == "joints":
            self._finder = None
        elif collection == "frames":
            self._spans = None
        return super()._writable(collection)

    def put(self, record: R) -> R:
        finder, spans = self._finder, self._spans
        super().put(record)
        # Both stay true if the record has not moved.
        if finder and isinstance(record, Joint) and finder.exact.get(record.point) == record.name:
            self._finder = finder
        elif spans and isinstance(record, Frame) and spans.get(_span(record.i, record.j)) == record.name:
            self._spans = spans
        return record

    def restore(self, snapshot: Store) -> None:
        if self._finder and snapshot._collections["joints"] is not self._collections["joints"]:
            self._finder = None
        if self._spans is not None and snapshot._collections["frames"] is not self._collections["frames"]:
            self._spans = None
        super().restore(snapshot)

    @property
    def stories(self) -> Mapping[str, Story]:
        return self.all(Story)

    @property
    def joints(self) -> Mapping[str, Joint]:
        return self.all(Joint)

    @property
    def frames(self) -> Mapping[str, Frame]:
        return self.all(Frame)

    @property
    def floors(self) -> Mapping[str, Floor]:
        return self.all(Floor)

    @property
    def walls(self) -> Mapping[str, Wall]:
        return self.all(Wall)

    @property
    def ramps(self) -> Mapping[str, Ramp]:
        return self.all(Ramp)

    @property
    def links(self) -> Mapping[str, Link]:
        return self.all(Link)

    @property
    def options(self) -> Options:
        return self.only(Options)

    @property
    def earthquake(self) -> Earthquake | None:
        return next(iter(self.all(Earthquake).values()), None)

    @property
    def design(self) -> Design | None:
        return next(iter(self.all(Design).values()), None)

    @property
    def wind(self) -> Wind | None:
        return next(iter(self.all(Wind).values()), None)

    # Levels and grids

    def levels(self) -> dict[str, float]:
        """The elevation of the base and of each story's floor, from the bottom up."""
        heights = accumulate((story.height for story in self.stories.values()), initial=self.options.base_elevation)
        return dict(zip([BASE_NAME, *self.stories], (round(height, 9) for height in heights), strict=True))

    def level_number(self, story: str | None) -> int:
        """Of the floor on top of a story; with no story, 0, the base's."""
        return list(self.levels()).index(story) if story else 0

    @property
    def seismic_base(self) -> int:
        """The number of its level."""
        return self.level_number(self.earthquake.base_story) if self.earthquake else 0

    def story_span(self, story: str | Story) -> tuple[float, float]:
        """The elevations of a story's bottom and top."""
        number = list(self.stories).index(self.get(Story, story).name)
        bottom, top = list(self.levels().values())[number : number + 2]
        return bottom, top

    def story_range(self, first: str, last: str) -> list[str]:
        """The stories from one to another, inclusive, from the bottom up."""
        names = list(self.stories)
        low, high = sorted(names.index(self.get(Story, name).name) for name in (first, last))
        return names[low : high + 1]

    def story_at(self, elevation: float) -> str:
        """The story that reaches up to an elevation: a floor belongs to the story below it."""
        levels = self.levels()
        return list(levels)[min(bisect_left(list(levels.values()), elevation - TOLERANCE), len(levels) - 1)]

    def similar_stories(self, story: str) -> list[str]:
        """A story and all that share its master, from the bottom up."""

        def master(name: str) -> str:
            chain = [name]
            while (other := self.get(Story, chain[-1]).similar_to) and other not in chain:
                chain.append(other)
            return min(chain[chain.index(other) :]) if other else chain[-1]

        return [name for name in self.stories if master(name) == master(story)]

    def grid_positions(self, direction: str) -> dict[str, float]:
        """The 'x' or 'y' lines in rising order."""
        lines = [line for line in self.all(GridLine).values() if line.direction == direction]
        return {line.name: line.position for line in sorted(lines, key=attrgetter("position"))}

    def grid_segments(self) -> dict[str, tuple[PlanPoint, PlanPoint]]:
        """Every grid line from end to end. X and Y lines reach the outermost lines that cross them."""
        xs, ys = (list(self.grid_positions(direction).values()) or [0.0] for direction in "xy")
        segments = {}
        for line in self.all(GridLine).values():
            across = ys if line.direction == "x" else xs
            low, high = (across[0], across[-1]) if across[-1] > across[0] else (across[0] - 1, across[0] + 1)
            segments[line.name] = {
                "x": ((line.position, low), (line.position, high)),
                "y": ((low, line.position), (high, line.position)),
                "skew": ((line.x1, line.y1), (line.x2, line.y2)),
            }[line.direction]
        return segments

    # Joints and members

    def _joint_finder(self) -> JointFinder:
        if self._finder is None:
            self._finder = JointFinder(self.joints.values())
        return self._finder

    def find_joint(self, point: Point) -> Joint | None:
        finder = self._joint_finder()
        name = finder.exact.get(tuple(point)) or finder.near(point)
        return None if name is None else self.get(Joint, name)

    def joint_at(self, place: Place, unused_name: str = "") -> Joint:
        """The joint with this name or at this (x, y, z), which is created if there is none."""
        if type(place) is not tuple and isinstance(place, (str, Joint)):
            return self.get(Joint, place)
        finder = self._finder or self._joint_finder()
        try:
            if found := finder.exact.get(tuple(place)):
                return self._collections["joints"][found]  # type: ignore[return-value]  # a cast costs a call
            x, y, z = place
        except (TypeError, ValueError):
            raise InputError(f"{place!r} is not a place. Give (x, y, z), a joint or its name.") from None
        joint = Joint(unused_name, x=x, y=y, z=z) if unused_name else plain_joint(self.free_name(Joint), x, y, z)
        if found := finder.near(point := (joint.x, joint.y, joint.z)):
            return self.get(Joint, found)
        Store._writable(self, "joints")[joint.name] = joint
        finder.add(point, joint.name)
        return joint

    def _member_spans(self) -> dict[str, str]:
        if self._spans is None:
            self._spans = {_span(frame.i, frame.j): frame.name for frame in self.frames.values()}
        return self._spans

    def find_frame(self, start: Point, end: Point) -> Frame | None:
        """The member that has its ends at two points, in either order."""
        first, second = self.find_joint(start), self.find_joint(end)
        if first is None or second is None:
            return None
        name = self._member_spans().get(_span(first.name, second.name))
        return None if name is None else self.get(Frame, name)

    def ends(self, frame: Frame | Link) -> tuple[Point, Point]:
        return self.get(Joint, frame.i).point, self.get(Joint, frame.j).point

    def length(self, frame: Frame | Link) -> float:
        return math.dist(*self.ends(frame))

    def frame_joints(self) -> Array:
        """(member, end): the position in `joints` of each member's two joints."""
        number = {name: index for index, name in enumerate(self.joints)}
        frames = self.frames.values()
        return np.array([[number[frame.i] for frame in frames], [number[frame.j] for frame in frames]], int).T

    def joint_points(self) -> Array:
        return column_of(self.joints.values(), "x", "y", "z")

    def add_frame(
        self, start: Place, end: Place, section: str | Record, *, name: str | None = None, **fields: Any
    ) -> Frame:
        """Draw a member. Unless `kind` is given, it is a column if vertical, a beam if level, else a brace.

        A second member between the same two joints is refused.
        """
        joints, spans = len(self._collections["joints"]), self._spans or self._member_spans()
        try:
            first, second = self.joint_at(start), self.joint_at(end)
            i, j = first.name, second.name
            if twin := spans.get(span := _span(i, j)):
                raise InputError(f"Member '{twin}' already joins {i} and {j}. Change that one instead.")
            kind = fields["kind"] if "kind" in fields else _kind_between(first, second)
            label = self.free_name(Frame, _PREFIXES.get(str(kind), "")) if name is None else name
            if (
                name is None
                and not fields
                and i != j
                and type(section) is str
                and section in self._collections["sections"]
            ):
                # The common case has nothing left to check.
                values = {"i": i, "j": j, "section": section, "name": label}
                if kind != Frame.kind:
                    values["kind"] = kind
                Store._writable(self, "frames")[label] = frame = Frame.unchecked(values)
            else:
                fields["kind"] = kind
                frame = self.insert(Frame(label, i=i, j=j, section=cast("str", section), **fields))
        except Exception:
            self.discard(list(self.joints.values())[joints:])
            raise
        spans[span], self._spans = label, spans
        if kind == "column":
            self._support_at_base(first, second)
        return frame

    def _support_at_base(self, *joints: Joint) -> None:
        options: Any = self._collections["options"]["options"]
        for joint in joints:
            if (
                abs(joint.z - options.base_elevation) <= TOLERANCE
                and options.base_support != "none"
                and not joint.assignments
            ):
                self.put(joint.changed(restraints=SUPPORTS[options.base_support]))

    def add_floor(
        self, corners: Iterable[Sequence[float]], story: str | Story, *, name: str | None = None, **fields: Any
    ) -> Floor:
        """Draw a floor through (x, y) corners on top of a story."""
        plan: Any = corners
        return self.insert(
            Floor(name or self.free_name(Floor), corners=plan, elevation=self.story_span(story)[1], **fields)
        )

    def add_opening(
        self, corners: Iterable[Sequence[float]], story: str | Story, *, name: str | None = None
    ) -> Opening:
        plan: Any = corners
        return self.insert(Opening(name or self.free_name(Opening), corners=plan, elevation=self.story_span(story)[1]))

    def is_on_wall(self, point: Sequence[float]) -> bool:
        return on_a_wall(point, self.walls.values(), self.all(WallOpening).values())

    def add_wall(
        self,
        start: Sequence[float],
        end: Sequence[float],
        story: str | Story,
        section: str,
        *,
        name: str | None = None,
        **fields: Any,
    ) -> Wall:
        """Draw a wall between two (x, y) points, over the height of a story."""
        bottom, top = self.story_span(story)
        place = {**_plan_ends(start, end), "bottom": bottom, "top": top}
        wall = Wall(name or self.free_name(Wall), section=section, **place | fields)
        refuse_overlap(wall, self.walls.values())
        return self.insert(wall)

    def add_wall_opening(
        self, start: Sequence[float], end: Sequence[float], story: str | Story, sill: float, head: float
    ) -> WallOpening:
        """Cut a door or window between two (x, y) points; `sill` and `head` are heights above the story's bottom."""
        bottom = self.story_span(story)[0]
        place = {**_plan_ends(start, end), "bottom": round(bottom + sill, 9), "top": round(bottom + head, 9)}
        return self.insert(WallOpening(self.free_name(WallOpening), **place))


def _span(i: str, j: str) -> str:
    """The same in either order. Unlike a tuple, text gives the garbage collector nothing to do."""
    return f"{i}\n{j}" if i < j else f"{j}\n{i}"


def _kind_between(first: Joint, second: Joint) -> str:
    run, rise = math.hypot(second.x - first.x, second.y - first.y), abs(second.z - first.z)
    return "column" if run < VERTICAL * rise else "beam" if rise <= TOLERANCE else "brace"


def _plan_ends(start: Sequence[float], end: Sequence[float]) -> dict[str, Any]:
    if np.shape(start) != (2,) or np.shape(end) != (2,):
        raise InputError(f"Give both ends as (x, y), not {start!r} and {end!r}.")
    return {"x1": start[0], "y1": start[1], "x2": end[0], "y2": end[1]}
