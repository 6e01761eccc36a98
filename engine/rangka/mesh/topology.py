"""Nodes and elements: joints merged, and members split where they meet."""

from dataclasses import dataclass

import numpy as np

from rangka.arrays import Array, expand_ranges, matching_pairs
from rangka.errors import InputError, list_names
from rangka.limits import SPRING_DIVISIONS
from rangka.mechanics.axes import lengths, local_axes
from rangka.mechanics.proximity import crossings, merge_points, points_on_lines
from rangka.mesh.flattening import flattened
from rangka.model.field_arrays import having, whole_column
from rangka.model.geometry import TOLERANCE, Diaphragm, Frame
from rangka.model.structure import Structure
from rangka.sections.materials import Material
from rangka.sections.properties import section_properties
from rangka.sections.section import Section, ShellSection

LINE_SPRINGS = ("spring_x", "spring_y", "spring_z")


@dataclass(frozen=True, eq=False)
class Topology:
    points: Array  # (node, 3)
    node_names: Array  # a joint's name, or a description of a node the analysis added
    drawn: Array  # (node): false for a node added inside one member only
    joint_nodes: Array  # (joint)
    member_nodes: Array  # (member, end)
    member_kinds: Array
    member_axes: Array  # (member, local axis, global component)
    member_length: Array
    element_nodes: Array  # (element, end); a member's elements are consecutive, from end I
    element_member: Array
    element_span: Array  # (element, end): fractions of the member's length
    shell_nodes: Array  # (shell, 4); a triangle repeats its third node
    shell_area: Array  # (shell), rising: its place among the floors, the walls and then the ramps
    tie_nodes: Array  # (tie, 2): a member's end, and a wall node on its seat


def build_topology(model: Structure, cuts: tuple[Array, Array] | None = None) -> Topology:
    """`cuts` are further (member, fraction) places to put nodes, which are numbered last."""
    member_names = np.array(list(model.frames), str)
    levels = model.levels()
    elevations = np.array(list(levels.values()))
    joint_points = _levelled(model.joint_points(), elevations)
    kept, joint_nodes = np.unique(merge_points(joint_points, TOLERANCE), return_inverse=True)
    points, names = joint_points[kept], np.array(list(model.joints), str)[kept].tolist()
    ends = joint_nodes[model.frame_joints()]
    if (collapsed := ends[:, 0] == ends[:, 1]).any():
        raise InputError(f"Member {list_names(member_names[collapsed])} has no length. Delete it, or move an end.")
    starts, spans = points[ends[:, 0]], points[ends[:, 1]] - points[ends[:, 0]]
    length, kinds = lengths(spans), whole_column(model, Frame, "kind", dtype=str)
    connects = whole_column(model, Frame, "connects_at", dtype=str)

    crossers = np.flatnonzero(connects == "crossings")
    pairs, fractions = crossings(points, ends[crossers], TOLERANCE)
    if len(pairs):
        first = crossers[pairs[:, 0]]
        found = np.concatenate([points, _levelled(starts[first] + fractions[:, :1] * spans[first], elevations)])
        new = np.flatnonzero((merge_points(found, TOLERANCE) == np.arange(len(found)))[len(points) :])
        points = np.concatenate([points, found[len(points) + new]])
        names += [" × ".join(pair) for pair in member_names[crossers[pairs[new]]]]

    shell_nodes, shell_area, tie_nodes = np.zeros((0, 4), int), np.zeros(0, int), np.zeros((0, 2), int)
    if meshed := meshed_areas(model):
        from rangka.mesh.area_mesh import mesh_areas

        points, owners, shell_nodes, shell_area, tie_nodes = mesh_areas(
            model, meshed, points, ends, connects == "crossings"
        )
        names += _mesh_names([*model.floors, *model.walls, *model.ramps], owners)

    node, member, fraction = points_on_lines(points, starts, starts + spans, TOLERANCE)
    keep = (connects[member] == "crossings") | ((connects[member] == "joints") & (node < len(kept)))
    node, member, fraction = node[keep], member[keep], fraction[keep]

    # A column that passes a floor gets a node there, so that the drift of both stories can be read.
    drawn = len(points)
    passing, level, height = _passed_levels(starts, spans, kinds == "column", elevations)
    met = set(zip(member.tolist(), np.round(points[node, 2] / TOLERANCE).tolist(), strict=True))
    new = np.array(
        [k for k, (m, z) in enumerate(zip(passing.tolist(), height, strict=True)) if not _met(met, m, z)], int
    )
    passing, share = passing[new], (height[new] - starts[passing[new], 2]) / spans[passing[new], 2]
    points = np.concatenate([points, starts[passing] + share[:, None] * spans[passing]])
    names += [f"{name} at {list(levels)[k]}" for name, k in zip(member_names[passing], level[new], strict=True)]

    for more, at in (
        _bedded(model, length, np.append(member, passing), np.append(fraction, share)),
        cuts or (passing[:0], share[:0]),
    ):
        points = np.concatenate([points, starts[more] + at[:, None] * spans[more]])
        names += [f"{name} at {place:.3g} of its length" for name, place in zip(member_names[more], at, strict=True)]
        passing, share = np.append(passing, more), np.append(share, at)

    everything = np.arange(len(ends))
    node = np.concatenate([ends[:, 0], node, np.arange(drawn, len(points)), ends[:, 1]])
    member = np.concatenate([everything, member, passing, everything])
    fraction = np.concatenate([np.zeros(len(ends)), fraction, share, np.ones(len(ends))])
    order = np.lexsort((fraction, member))
    # Two joints on either side of a member at one station would make an element across it.
    distinct = np.diff(member[order], prepend=-1).astype(bool) | (
        np.diff(fraction[order], prepend=0.0) * length[member[order]] > TOLERANCE / 2
    )
    order = order[distinct]
    steps = np.column_stack([order[:-1], order[1:]])[np.diff(member[order]) == 0]
    return Topology(
        points=flattened(model, points, shell_nodes, shell_area),
        node_names=np.array(names, str),
        drawn=np.arange(len(points)) < drawn,
        joint_nodes=joint_nodes,
        member_nodes=ends,
        member_kinds=kinds,
        member_axes=local_axes(spans, np.radians(whole_column(model, Frame, "angle"))),
        member_length=length,
        element_nodes=node[steps],
        element_member=member[steps[:, 0]],
        element_span=fraction[steps],
        shell_nodes=shell_nodes,
        shell_area=shell_area,
        tie_nodes=tie_nodes,
    )


def meshed_areas(model: Structure) -> list[int]:
    """The places, among the floors, the walls and then the ramps, of those with elements.

    A membrane inside a rigid diaphragm cannot deform, so it needs none.
    """
    numbers = []
    for number, floor in enumerate(model.floors.values()):
        story = model.stories.get(model.story_at(floor.elevation))
        on_story = story is not None and abs(model.story_span(story)[1] - floor.elevation) <= TOLERANCE
        diaphragm = floor.diaphragm or (story.diaphragm if story and on_story else None)
        rigid = diaphragm is not None and model.get(Diaphragm, diaphragm).rigid
        if floor.section and (model.get(ShellSection, floor.section).bends or not rigid):
            numbers.append(number)
    return [*numbers, *range(len(model.floors), len(model.floors) + len(model.walls) + len(model.ramps))]


def _mesh_names(areas: list[str], owners: Array) -> list[str]:
    """Such as 'W3 node 12'."""
    order = np.argsort(owners, kind="stable")
    counts = np.empty(len(owners), int)
    counts[order] = np.arange(len(owners)) - np.searchsorted(owners[order], owners[order]) + 1
    return [f"{areas[owner]} node {count}" for owner, count in zip(owners.tolist(), counts.tolist(), strict=True)]


def _bedded(model: Structure, length: Array, member: Array, fraction: Array) -> tuple[Array, Array]:
    """Cuts along members on line springs, clear of the (member, fraction) cuts they have."""
    parts = np.ones(len(length), int)
    for number, frame in having(model, Frame, LINE_SPRINGS).items():
        parts[number] = max(8, np.ceil(length[number] / _spring_spacing(model, frame)))
        if parts[number] > SPRING_DIVISIONS:
            raise frame.refuse(
                f"its springs need more than the limit of {SPRING_DIVISIONS:,} elements. Check its length and "
                "their units."
            )
    bedded, step = expand_ranges(np.ones_like(parts), parts - 1)
    new, old = matching_pairs(bedded, member)
    crowded = new[abs(step[new] - fraction[old] * parts[bedded[new]]) < 0.4]
    return np.delete(bedded, crowded), np.delete(step / parts[bedded], crowded)


def _spring_spacing(model: Structure, frame: Frame) -> float:
    """Lumping the springs at a spacing h lowers a peak moment by (λh)² / 6, with Hetényi's λ."""
    section = model.get(Section, frame.section)
    shape, young = section_properties(section), model.get(Material, section.material).elastic_modulus
    decay = (max(getattr(frame, key) for key in LINE_SPRINGS) / (4 * young * min(shape.i22, shape.i33))) ** 0.25
    return float(max(0.05, min(model.options.wall_mesh / 4, 0.2 / decay)))


def node_levels(points: Array, levels: Array) -> tuple[Array, Array]:
    """The level nearest each node (the upper, if midway), and whether the node is on it."""
    nearest = np.searchsorted((levels[:-1] + levels[1:]) / 2, points[:, 2] + 1e-9)
    return nearest, abs(points[:, 2] - levels[nearest]) <= TOLERANCE


def _levelled(points: Array, levels: Array) -> Array:
    """Points within tolerance of a level, moved onto it: a rigid floor balances moments only if it is flat."""
    nearest, on_level = node_levels(points, levels)
    return np.column_stack([points[:, :2], np.where(on_level, levels[nearest], points[:, 2])])


def _passed_levels(starts: Array, spans: Array, columns: Array, levels: Array) -> tuple[Array, Array, Array]:
    """Member, level number and elevation wherever a column passes a level between its ends."""
    low, high = np.sort([starts[:, 2], starts[:, 2] + spans[:, 2]], axis=0)
    first = np.searchsorted(levels, low + 2 * TOLERANCE)
    member, level = expand_ranges(first, (np.searchsorted(levels, high - 2 * TOLERANCE) - first).clip(0) * columns)
    return member, level, levels[level]


def _met(met: set[tuple[int, float]], member: int, height: float) -> bool:
    return any((member, round(height / TOLERANCE) + step) in met for step in (-1, 0, 1))
