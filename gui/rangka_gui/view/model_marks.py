"""Grid bubbles, story names, supports, releases, local axes, names and loads."""

from collections import defaultdict

import numpy as np

from rangka.arrays import Array
from rangka.mechanics.axes import local_axes
from rangka.model.areas import Floor
from rangka.model.geometry import FREEDOMS, SUPPORTS, Joint
from rangka.model.loads import DIRECTIONS, AreaLoad, JointLoad, LineLoad, Pattern, PointLoad, StoryLoad
from rangka.units import Quantity
from rangka_gui.view.marks import MOST_SYMBOLS, Arrow, Band, Bubble, Label, Marks
from rangka_gui.view.scene import Scene

_UP = np.array([0.0, 0.0, 1.0])


def add_model_marks(scene: Scene, marks: Marks) -> None:
    look = scene.look
    if look.grids:
        _add_bubbles(scene, marks)
    _add_joints(scene, marks)
    if not scene.showing_results:
        _add_members(scene, marks)
        _, entries, legend = scene.subject.colouring
        marks.legend = [legend[entry] for entry in np.flatnonzero(np.bincount(entries[scene.members]))]
    if look.subject == "loads":
        _add_loads(scene, marks)


def _add_bubbles(scene: Scene, marks: Marks) -> None:
    sight = scene.sight
    if sight.kind == "elevation":
        for name, point in sight.meetings[sight.place.name].items():
            marks.bubbles.append(Bubble(np.append(point, sight.heights[-1]), _UP, name))
        start = sight.grid[sight.place.name][0]
        marks.bubbles += [
            Bubble(np.append(start, z), -sight.along, name, False)
            for name, z in list(sight.levels.items())[scene.look.subject == "reactions" :]
        ]
        return
    for name, ends in sight.grid.items():
        # Letters above and numbers to the left, as on drawings; in 3D, the near ends.
        tip, tail = ends[::-1] if (ends[0, 0] == ends[1, 0]) == sight.flat else ends
        height = sight.origin[2] if sight.flat else sight.heights[0]
        marks.bubbles.append(Bubble(np.append(tip, height), np.append(tip - tail, 0.0), name))
        if (tip != tail).all():  # a skew line's bubble often falls on another's, so it has one at each end
            marks.bubbles.append(Bubble(np.append(tail, height), np.append(tail - tip, 0.0), name))


def _support_kind(joint: Joint) -> str:
    if not joint.restraints:
        return "spring" if any(getattr(joint, f"spring_{freedom}") for freedom in FREEDOMS) else ""
    return next((kind for kind, held in SUPPORTS.items() if held == joint.restraints), "other")


def _add_joints(scene: Scene, marks: Marks) -> None:
    arrays, theme = scene.arrays, scene.look.theme
    for number in scene.joints[arrays.assigned[scene.joints]][:MOST_SYMBOLS]:
        joint = arrays.joints.records[number]
        if kind := _support_kind(joint):
            marks.supports += [(arrays.points[number], kind)] * scene.look.supports
        elif not scene.showing_results and scene.look.supports and len(scene.members) < MOST_SYMBOLS:
            marks.dots.append((arrays.points[number], theme.support))
    chosen = arrays.joints.mask(name for collection, name in scene.document.selection if collection == "joints")
    marks.dots += [
        (point, theme.selected) for point in arrays.points[scene.joints[chosen[scene.joints]][:MOST_SYMBOLS]]
    ]


def _add_members(scene: Scene, marks: Marks) -> None:
    arrays, look, theme = scene.arrays, scene.look, scene.look.theme
    if look.releases and not look.extruded:
        level = abs(scene.ends[:, 1, 2] - scene.ends[:, 0, 2]) < 1e-3 if scene.sight.kind == "plan" else np.True_
        member, end = np.nonzero(arrays.released[scene.members] & np.reshape(level, (-1, 1)))
        if len(member) <= MOST_SYMBOLS:
            marks.releases = list(np.stack([scene.ends[member, end], scene.ends[member, 1 - end]], axis=1))
    if not (look.local_axes or look.names or look.sections):
        return
    # The selection comes first, so that it is labelled even in a crowd.
    order = np.argsort(~scene.subject.selected_members[scene.members], kind="stable")[: MOST_SYMBOLS // 3]
    if len(order) < len(scene.members):
        marks.caption.append("Not all members are labelled: select some, or use a plan or elevation.")
    middles = scene.ends[order].mean(axis=1)
    axes = local_axes(scene.ends[order, 1] - scene.ends[order, 0], arrays.angles[scene.members[order]])
    for number, middle, triad in zip(scene.members[order], middles, axes, strict=True):
        frame = arrays.frames.records[number]
        if text := " ".join([frame.name] * look.names + [frame.section] * look.sections):
            marks.labels.append(Label(middle, text, theme.ink))
        if look.local_axes:
            colours = theme.negative, theme.support, theme.positive
            marks.arrows += [
                Arrow(middle, axis, colour, 20, leaving=True) for axis, colour in zip(triad, colours, strict=True)
            ]
    if look.local_axes:
        marks.caption.append("Local axes: 1 red, 2 green, 3 blue")
    if look.names:
        marks.labels += [
            Label(arrays.points[n], arrays.joints.records[n].name, theme.faint, _UP + 1)
            for n in scene.joints[:MOST_SYMBOLS]
        ]


def add_actions(
    scene: Scene, marks: Marks, point: Array, actions: Array, colour: str, gap: float = 0.0, ranges: Array | None = None
) -> None:
    """Arrows and sizes for six global components. With (2, 6) `ranges`, arrows are positive and sizes signed."""
    for index in np.flatnonzero(actions):
        sign, sizes = (np.sign(actions[index]), [abs(actions[index])]) if ranges is None else (1.0, ranges[:, index])
        direction, turning = sign * np.eye(3)[index % 3], index > 2
        text = " / ".join(scene.document.format(size, Quantity.MOMENT if turning else Quantity.FORCE) for size in sizes)
        _add_arrow(scene, marks, Arrow(point, direction, colour, turning=bool(turning), gap=gap), text)


def _add_arrow(scene: Scene, marks: Marks, arrow: Arrow, text: str) -> None:
    marks.arrows.append(arrow)
    if scene.look.values:
        away, gap = (
            (np.array([0.7, 0.7, 1.0]), 18.0) if arrow.turning else (-arrow.direction, arrow.length + arrow.gap + 2)
        )
        marks.labels.append(Label(arrow.point, text, arrow.colour, away, gap))


def _add_loads(scene: Scene, marks: Marks) -> None:
    model, name, colour = scene.arrays.model, scene.look.pattern, scene.look.theme.load
    if name not in model.all(Pattern):
        marks.caption.append("No load patterns yet: Define > Load Patterns")
        return
    units, weight = scene.document.units, model.get(Pattern, name).self_weight
    marks.caption.append(
        f"{name} loads ({units.force}, {units.length})" + f", plus self-weight × {weight:g}" * bool(weight)
    )
    joints: dict[str, Array] = defaultdict(lambda: np.zeros(6))
    for load in model.all(JointLoad).values():
        joints[load.joint] += np.multiply([load.fx, load.fy, load.fz, load.mx, load.my, load.mz], load.pattern == name)
    for joint, actions in list(joints.items())[:MOST_SYMBOLS]:
        if scene.sight.holds(point := np.array(model.joints[joint].point)) and scene.unhidden("joints", joint):
            add_actions(scene, marks, point, actions, colour)
    stories: dict[str, Array] = defaultdict(lambda: np.zeros(6))
    for lateral in model.all(StoryLoad).values():
        stories[lateral.story] += np.multiply([lateral.fx, lateral.fy, 0, 0, 0, lateral.mz], lateral.pattern == name)
    for story, actions in stories.items():
        if scene.sight.kind != "plan" or scene.sight.place.name == story:
            add_actions(
                scene, marks, np.append(scene.bounds.mean(axis=0)[:2], scene.sight.levels[story]), actions, colour
            )
    _add_member_loads(scene, marks)
    pressures: dict[str, float] = defaultdict(float)
    for area_load in model.all(AreaLoad).values():
        pressures[area_load.floor] += area_load.pressure * (area_load.pattern == name)
    for floor in scene.areas:
        if isinstance(floor, Floor) and pressures.get(floor.name) and len(triangles := scene.arrays.triangles(floor)):
            largest = np.linalg.norm(np.cross(*(triangles[:, 1:] - triangles[:, :1]).swapaxes(0, 1)), axis=1).argmax()
            arrow = Arrow(
                np.array([0.4, 0.35, 0.25]) @ triangles[largest], -_UP * np.sign(pressures[floor.name]), colour, 22
            )
            _add_arrow(
                scene, marks, arrow, scene.document.format(abs(pressures[floor.name]), Quantity.AREA_LOAD, unit=True)
            )


def _add_member_loads(scene: Scene, marks: Marks) -> None:
    arrays, name, colour, show = scene.arrays, scene.look.pattern, scene.look.theme.load, scene.document.format
    numbers = {arrays.frames.records[number].name: number for number in scene.members}
    points = [load for load in arrays.model.all(PointLoad).values() if load.pattern == name and load.member in numbers]
    # Loads over the same stretch are drawn as their sum, as one would hide the other.
    lines: dict[tuple[str, str, float, float], Array] = defaultdict(lambda: np.zeros(2))
    for load in arrays.model.all(LineLoad).values():
        if load.pattern == name and load.member in numbers:
            lines[load.member, load.direction, load.start, load.end] += load.intensity, load.last_intensity
    if len(points) + len(lines) > MOST_SYMBOLS:
        marks.caption.append("Too many member loads to draw here: use a plan or elevation.")
        return

    def placed(member: str, direction: str, *positions: float) -> tuple[Array, Array]:
        start, end = arrays.ends[numbers[member]]
        axes = local_axes((end - start)[None], arrays.angles[[numbers[member]]])[0]
        return start + np.outer(positions, end - start), np.vstack([-_UP, np.eye(3), axes])[DIRECTIONS.index(direction)]

    for point in points:
        (place,), direction = placed(point.member, point.direction, point.position)
        for value, quantity in ((point.force, Quantity.FORCE), (point.moment, Quantity.MOMENT)):
            if value:
                arrow = Arrow(place, direction * np.sign(value), colour, 44, quantity is Quantity.MOMENT)
                _add_arrow(scene, marks, arrow, show(abs(value), quantity))
    largest = max((abs(values).max() for values in lines.values()), default=0.0)
    for key, values in lines.items():
        if values.any():
            ends, direction = placed(*key)
            sign, peak = np.sign(values[abs(values).argmax()]), abs(values).max()
            first, last = sign * values / peak * (9 + 15 * peak / largest)
            marks.bands.append(Band(ends, sign * direction, (first, last)))
            text = " to ".join(dict.fromkeys(show(sign * value, Quantity.LINE_LOAD) for value in values))
            room = float(np.linalg.norm(ends[1] - ends[0])) * (4 if scene.sight.flat else 0.8)
            # On the band itself: above it, the figure would seem to belong to the floor above.
            marks.labels += [Label(ends.mean(axis=0), text, colour, -sign * direction, 2, room)] * scene.look.values
