"""The labels, axes, supports and springs of walls and floors."""

import numpy as np
import shapely

from rangka.arrays import Array
from rangka.model.areas import Floor, Ramp, Wall
from rangka.model.geometry import TOLERANCE, Point
from rangka.model.uprights import connected
from rangka_gui.view.marks import MOST_SYMBOLS, Arrow, Label, Marks
from rangka_gui.view.polygons import inside_of
from rangka_gui.view.scene import Scene

UP = np.array([0.0, 0.0, 1.0])


def walls_with_middles(scene: Scene) -> list[tuple[Wall, int, Array]]:
    """The walls in view, other than those an elevation cuts through, each with its number and middle."""
    view = scene.walls
    kept = view.arrays.is_wall[view.numbers] & ~view.end_on
    numbers, middles = view.numbers[kept].tolist(), view.rings[kept].mean(axis=1)
    return [(view.arrays.walls[number], number, middle) for number, middle in zip(numbers, middles, strict=True)]


def floors_with_middles(scene: Scene) -> list[tuple[Floor, Array]]:
    floors = [(area, scene.arrays.triangles(area)) for area in scene.areas if isinstance(area, Floor)]
    return [(floor, inside_of(triangles)) for floor, triangles in floors if len(triangles)]


def ramps_with_middles(scene: Scene) -> list[tuple[Ramp, Array]]:
    return [(area, inside_of(scene.arrays.triangles(area))) for area in scene.areas if isinstance(area, Ramp)]


def add_axes(scene: Scene, marks: Marks, point: Array, axes: Array) -> None:
    theme = scene.look.theme
    colours = theme.negative, theme.support, theme.positive
    marks.arrows += [Arrow(point, axis, colour, 20, leaving=True) for axis, colour in zip(axes, colours, strict=True)]


def add_area_marks(scene: Scene, marks: Marks) -> None:
    look, arrays = scene.look, scene.walls.arrays
    walls = walls_with_middles(scene)
    if look.supports:
        _add_wall_supports(scene, marks, walls)
    if look.piers and look.subject != "loads" and not scene.showing_results:
        _add_pier_labels(scene, marks, walls)
    if scene.showing_results:
        return
    detailed = look.names or look.sections or look.local_axes
    areas: list[tuple[Wall | Floor | Ramp, Array, Array]] = [
        (wall, middle, np.array([arrays.along[number], UP, arrays.normals[number]]))
        for wall, number, middle in walls
        if detailed or _is_sprung(wall)
    ]
    if detailed or any(isinstance(area, Floor) and _is_sprung(area) for area in scene.areas):
        for floor, middle in floors_with_middles(scene):
            first = np.array([np.cos(np.radians(floor.angle)), np.sin(np.radians(floor.angle)), 0.0])
            areas.append((floor, middle, np.array([first, np.cross(UP, first), UP])))
    areas += [(ramp, middle, ramp.axes) for ramp, middle in ramps_with_middles(scene)]
    for area, middle, axes in areas[: MOST_SYMBOLS // 3]:
        if text := " ".join([area.name] * look.names + [area.section or ""] * look.sections).strip():
            marks.labels.append(Label(middle, text, look.theme.ink, -UP, 8))
        if look.local_axes:
            add_axes(scene, marks, middle, axes)
        if look.supports and _is_sprung(area):
            marks.supports.append((middle, "spring"))


def _is_sprung(area: Wall | Floor | Ramp) -> bool:
    return bool(area.spring_x or area.spring_y or area.spring_z)


def _add_wall_supports(scene: Scene, marks: Marks, walls: list[tuple[Wall, int, Array]]) -> None:
    """The support that the options put under walls, unless their ends have their own or rest on a raft."""
    model = scene.arrays.model
    if (options := model.options).base_support == "none" or scene.sight.kind == "plan":
        return
    base = options.base_elevation
    rafts = [shapely.Polygon(f.corners) for f in model.floors.values() if f.spring_z and f.elevation == base]

    def is_borne(foot: Point) -> bool:
        joint = model.find_joint(foot)
        return bool(joint and (joint.restraints or joint.spring_uz)) or any(
            raft.dwithin(shapely.Point(foot[:2]), TOLERANCE) for raft in rafts
        )

    feet = (wall.outline()[:2] for wall, _, _ in walls if abs(wall.bottom - base) <= TOLERANCE)
    held = {foot for ends in feet if not all(map(is_borne, ends)) for foot in ends}
    marks.supports += [(np.array(foot), options.base_support) for foot in sorted(held)]


def _add_pier_labels(scene: Scene, marks: Marks, walls: list[tuple[Wall, int, Array]]) -> None:
    """On the longest wall that has the label: of each detached part in a plan, of each story in an elevation."""
    kind, walls = scene.sight.kind, [item for item in walls if item[0].pier or item[0].spandrel]
    sets = connected([wall for wall, _, _ in walls]) if kind == "plan" else []
    parts = {wall.name: part for part, joined in enumerate(sets) for wall in joined}
    places: dict[tuple[str, float], list[Label]] = {}
    for wall, number, middle in sorted(walls, key=lambda item: (not item[0].pier, item[0].top, item[0].length)):
        text = " / ".join(filter(None, (wall.pier, wall.spandrel)))
        away = scene.walls.arrays.normals[number] if kind == "plan" else None
        # Wider than its wall, it would seem to name the next one too.
        room = 15 * wall.length / len(text) if kind == "elevation" else np.inf
        part = wall.top if kind == "elevation" else parts.get(wall.name, 0)
        places.setdefault((text, part), []).insert(0, Label(middle, text, scene.look.theme.ink, away, 6, room))
    first = len(marks.labels)
    marks.labels += [labels[0] for labels in places.values()]
    # Crowded out of a plan, it tries the other side of its wall, and then its other walls.
    for number, labels in enumerate(places.values(), first):
        for label in labels:
            if label.away is not None:
                marks.labels += [label._replace(away=side * label.away, instead_of=number) for side in (-1, 1)]
