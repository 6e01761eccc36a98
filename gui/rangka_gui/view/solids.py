"""Members drawn with their cross-sections."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from rangka.arrays import Array
from rangka.mechanics.axes import local_axes
from rangka.sections.outlines import insertion_shift, outline, ring_integrals
from rangka.sections.section import Section
from rangka_gui.view.model_arrays import ModelArrays
from rangka_gui.view.polygons import sides, triangulate

_shift = lru_cache(maxsize=512)(insertion_shift)


@lru_cache(maxsize=512)
def _unit_shapes(section: Section) -> tuple[Array, Array]:
    """A member of unit length as triangles, and its section as edges; points are (local 1, 2, 3)."""
    rings = outline(section, arc_steps=0)
    edges = np.concatenate([sides(ring) for ring in rings])[..., ::-1]
    near, far = (np.insert(edges, 0, end, axis=2) for end in (0.0, 1.0))
    walls = [np.concatenate([near, far[:, 1:]], axis=1), np.concatenate([far[:, ::-1], near[:, :1]], axis=1)]
    loops = [(tuple(map(tuple, ring.tolist())), ring_integrals([ring])[0] > 0) for ring in rings]
    holes = tuple(loop for loop, solid in loops if not solid)
    cap = np.concatenate([triangulate(loop, holes) for loop, solid in loops if solid])[..., ::-1]
    return np.concatenate([*walls, *(np.insert(cap, 0, end, axis=2) for end in (0.0, 1.0))]), far


def centroid_lines(arrays: ModelArrays, members: Array) -> Array:
    """(member, end, 3): where the members' centroids run, given their insertion points and joint shifts."""
    ends = arrays.ends[members]
    eccentric = np.flatnonzero(arrays.eccentric[members])
    frames = [arrays.frames.records[number] for number in members[eccentric]]
    axes = local_axes(ends[eccentric, 1] - ends[eccentric, 0], arrays.angles[members[eccentric]])
    inserted = np.reshape([_shift(arrays.model.get(Section, f.section), f.insertion) for f in frames], (-1, 1, 2))
    ends[eccentric] += np.reshape([frame.shifts for frame in frames], (-1, 2, 3)) + inserted @ axes[:, 1:]
    return np.asarray(ends)


def _by_section(arrays: ModelArrays, members: Array) -> Iterator[tuple[Section, Array, Array, Array]]:
    """Each section with its members, their starts, and their (member, 3, 3) axes, the first as long as the member."""
    names = list(arrays.section_names)
    for code in np.unique(arrays.sections[members]):
        group = members[arrays.sections[members] == code]
        ends = centroid_lines(arrays, group)
        axes = local_axes(arrays.ends[group, 1] - arrays.ends[group, 0], arrays.angles[group])
        axes[:, 0] = ends[:, 1] - ends[:, 0]
        yield arrays.model.get(Section, names[code]), group, ends[:, :1], axes


def extruded(arrays: ModelArrays, members: Array, *, sections_only: bool = False) -> tuple[Array, Array]:
    """Triangles, or with `sections_only` the edges of the section at end J, and the member of each."""
    corners = 2 if sections_only else 3
    cells, owners = [np.zeros((0, corners, 3))], [np.zeros(0, int)]
    for section, group, starts, axes in _by_section(arrays, members):
        shape = _unit_shapes(section)[sections_only]
        cells.append((starts + shape.reshape(-1, 3) @ axes).reshape(-1, corners, 3))
        owners.append(np.repeat(group, len(shape)))
    return np.concatenate(cells), np.concatenate(owners)
