"""Grid bubbles, story names, supports, releases, local axes and names."""

import numpy as np

from rangka.mechanics.axes import local_axes
from rangka.model.geometry import FREEDOMS, SUPPORTS, Joint
from rangka_gui.document import key_of
from rangka_gui.view.area_marks import UP, add_area_marks, add_axes
from rangka_gui.view.hinge_marks import add_assigned_hinges
from rangka_gui.view.load_marks import add_load_marks
from rangka_gui.view.marks import MOST_SYMBOLS, Bubble, Label, Marks
from rangka_gui.view.ratio_marks import add_ratio_marks
from rangka_gui.view.review_marks import add_review_marks
from rangka_gui.view.scene import Scene


def add_model_marks(scene: Scene, marks: Marks) -> None:
    look = scene.look
    if look.grids:
        _add_bubbles(scene, marks)
    _add_joints(scene, marks)
    add_area_marks(scene, marks)
    if not scene.showing_results:
        _add_members(scene, marks)
        _add_links(scene, marks)
        _, walls, legend = scene.subject.wall_colouring
        shown = scene.walls.numbers[scene.walls.numbers < len(walls)]
        entries = np.concatenate([scene.subject.colouring[1][scene.members], walls[shown]])
        marks.legend = [legend[entry] for entry in np.flatnonzero(np.bincount(entries))]
        colouring = scene.subject.floor_colouring
        floors = [colouring[key] for key in map(key_of, scene.areas) if key in colouring]
        marks.legend = list(dict.fromkeys(marks.legend + floors))
    if look.hinges and look.subject == "model":
        add_assigned_hinges(scene, marks)
    if look.subject == "design":
        add_ratio_marks(scene, marks)
    if look.subject == "loads":
        add_load_marks(scene, marks)
    add_review_marks(scene, marks)


def _add_bubbles(scene: Scene, marks: Marks) -> None:
    sight = scene.sight
    if sight.kind == "elevation":
        for name, point in sight.meetings[sight.place.name].items():
            marks.bubbles.append(Bubble(np.append(point, sight.heights[-1]), UP, name))
        start = sight.grid[sight.place.name][0]
        levels = list(sight.levels.items())[scene.look.subject == "reactions" :]
        # Where names would overlap the first wins, so the base and the roof always have theirs.
        marks.bubbles += [
            Bubble(np.append(start, z), -sight.along, name, False) for name, z in levels[:1] + levels[:0:-1]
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
        elif joint.assignments.keys() == {"diaphragm"} and scene.look.colour_by != "diaphragm":
            continue  # an imported model has one on every joint
        elif scene.look.subject == "design":
            continue  # a dot would be taken for a column's colour
        elif not scene.showing_results and scene.look.supports and len(scene.members) < MOST_SYMBOLS:
            marks.dots.append((arrays.points[number], theme.support))
    chosen = arrays.joints.mask(name for collection, name in scene.document.selection if collection == "joints")
    marks.dots += [
        (point, theme.selected) for point in arrays.points[scene.joints[chosen[scene.joints]][:MOST_SYMBOLS]]
    ]


def _add_links(scene: Scene, marks: Marks) -> None:
    look, ends = scene.look, scene.link_ends[: MOST_SYMBOLS // 3]
    for link, (start, end) in zip(scene.links, ends, strict=False):
        middle, chosen = (start + end) / 2, key_of(link) in scene.document.selection
        if scene.sight.kind == "plan" and np.allclose(start[:2], end[:2], rtol=0, atol=0.01):  # seen end on
            marks.dots.append((end, look.theme.selected if chosen else look.theme.support))
        if look.names:
            marks.labels.append(Label(middle, link.name, look.theme.ink))
        if look.local_axes:
            add_axes(scene, marks, middle, local_axes((end - start)[None], np.radians([link.angle]))[0])


def _add_members(scene: Scene, marks: Marks) -> None:
    arrays, look, theme = scene.arrays, scene.look, scene.look.theme
    if look.releases and not look.extruded and look.subject != "design":
        level = abs(scene.ends[:, 1, 2] - scene.ends[:, 0, 2]) < 1e-3 if scene.sight.kind == "plan" else np.True_
        member, end = np.nonzero(arrays.released[scene.members] & np.reshape(level, (-1, 1)))
        if len(member) <= MOST_SYMBOLS:
            marks.releases = list(np.stack([scene.ends[member, end], scene.ends[member, 1 - end]], axis=1))
    if look.supports:
        sprung = scene.ends[arrays.sprung[scene.members]][:MOST_SYMBOLS]
        marks.supports += [(middle, "spring") for middle in sprung.mean(axis=1)]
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
            add_axes(scene, marks, middle, triad)
    if look.local_axes:
        marks.caption.append("Local axes: 1 red, 2 green, 3 blue")
    if look.names:
        marks.labels += [
            Label(arrays.points[n], arrays.joints.records[n].name, theme.faint, UP + 1)
            for n in scene.joints[:MOST_SYMBOLS]
        ]
