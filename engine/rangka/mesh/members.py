"""Members' sections, end offsets and releases, turned into frame elements."""

from dataclasses import dataclass

import numpy as np

from rangka.arrays import Array, matching_pairs
from rangka.errors import InputError, list_names
from rangka.mechanics.axes import axes_towards, lengths
from rangka.mechanics.frame import PLANES, Frames
from rangka.mesh.topology import Topology
from rangka.model.field_arrays import column_of, having, numbers_of, whole_column
from rangka.model.geometry import FORCES, Frame
from rangka.model.structure import Structure
from rangka.sections.materials import Material
from rangka.sections.outlines import insertion_shift
from rangka.sections.properties import extent, section_properties
from rangka.sections.section import UNDEFINED, Modifiers, Section

_MODIFIERS = tuple(name for name in Modifiers.fields if name != "name")  # the six rigidities, then mass and weight
_ECCENTRIC = ("insertion", *(f"shift_{end}_{axis}" for end in "ij" for axis in "xyz"))
_LEAST_FLEXIBLE = 0.01  # of an element's length; any less would spoil the solution with round-off
_RIGID = 1e4  # factor on an element that lies wholly inside a rigid zone


@dataclass(frozen=True, eq=False)
class MemberProperties:
    rigidity: Array  # (member, 6)
    mass_weight: Array  # (member, 2): weight per length that counts as mass, and as load
    size: Array  # (member, 2): along local 2 and 3
    circular: Array
    releases: Array  # (member, end, 6)


def member_properties(model: Structure) -> MemberProperties:
    frames, sections = list(model.frames.values()), model.all(Section)
    unknown = {name for name, section in sections.items() if section.catalogue == UNDEFINED}
    if unknown and (used := sorted(unknown & {frame.section for frame in frames})):
        raise InputError(f"Section {list_names(used)} could not be imported. Give it its shape and sizes, then run.")
    table = np.zeros((len(sections), 11))
    for row, section in zip(table, sections.values(), strict=True):
        material, shape = model.get(Material, section.material), section_properties(section)
        young, shear = material.elastic_modulus, material.rigidity_modulus
        row[:6] = np.multiply(shape, [young, shear, shear, shear, young, young])
        row[6:8] = material.unit_weight * shape.area
        row[:8] *= column_of([section], *_MODIFIERS)[0]
        row[8:] = *extent(section), section.shape in ("circle", "pipe")
    values, modified = table[numbers_of(sections, frames, "section")], having(model, Frame, _MODIFIERS)
    values[list(modified), :8] *= column_of(modified.values(), *_MODIFIERS)
    releases = np.zeros((len(frames), 2, 6), bool)
    for index, frame in having(model, Frame, ("releases_i", "releases_j")).items():
        releases[index] = [[force in end for force in FORCES] for end in (frame.releases_i, frame.releases_j)]
    return MemberProperties(values[:, :6], values[:, 6:8], values[:, 8:10], values[:, 10] > 0, releases)


def end_offsets(model: Structure, topology: Topology, properties: MemberProperties) -> Array:
    """(member, end): the distance from each joint to the face of the support."""
    given = whole_column(model, Frame, "offset_i", "offset_j")
    automatic = _automatic_offsets(topology, properties)
    # A pin at an automatic offset would stand on a lever that the user never drew.
    automatic[properties.releases[:, :, [1, 2, 4, 5]].any(axis=2) | ~np.isnan(given)] = 0.0
    given[np.isnan(given)] = 0.0
    room = topology.member_length - given.sum(axis=1)
    if (swallowed := room < _LEAST_FLEXIBLE * topology.member_length).any():
        names = list_names(np.array(list(model.frames))[swallowed])
        raise InputError(f"The end offsets of member {names} leave it no clear length. Shorten them.")
    shrink = np.minimum(1.0, 0.9 * room / np.maximum(automatic.sum(axis=1), 1e-300))
    offsets: Array = given + automatic * shrink[:, None]
    return offsets


def _automatic_offsets(topology: Topology, properties: MemberProperties) -> Array:
    """A beam is clear from the face of the widest column it meets; a column, up to the deepest beam's underside."""
    offsets = np.zeros(topology.member_nodes.shape)
    kinds, axes, size = topology.member_kinds, topology.member_axes, properties.size
    touching = np.repeat(topology.element_member, 2)
    nodes = topology.element_nodes.ravel()

    beams, of_column = np.flatnonzero(kinds == "beam"), (kinds == "column")[touching]
    end, met = matching_pairs(topology.member_nodes[beams].ravel(), nodes[of_column])
    beam, column = beams[end // 2], touching[of_column][met]
    along = abs(np.einsum("pak,pk->ap", axes.take(column, axis=0)[:, 1:], axes[:, 0].take(beam, axis=0), order="C"))
    along = np.where(properties.circular[column], np.sqrt((along**2).sum(axis=0)), along)
    faces = np.where(along > 1e-6, size.T.take(column, axis=1) / np.maximum(2 * along, 1e-6), np.inf).min(axis=0)
    np.maximum.at(offsets.reshape(-1), 2 * beam + end % 2, np.where(np.isinf(faces), 0.0, faces))

    of_beam, deepest = (kinds == "beam")[touching], np.zeros(len(topology.points))
    depth = (size * abs(axes[:, 1:, 2])).sum(axis=1)
    np.maximum.at(deepest, nodes[of_beam], depth[touching[of_beam]])
    columns = np.flatnonzero(kinds == "column")
    top = (axes[columns, 0, 2] > 0).astype(int)
    offsets[columns, top] = deepest[topology.member_nodes[columns, top]]
    return offsets


def frame_elements(model: Structure, topology: Topology, properties: MemberProperties, offsets: Array) -> Frames:
    member, nodes = topology.element_member, topology.element_nodes
    near, far = _member_arms(model, topology)[member].swapaxes(0, 1)
    arms = near[:, None] + topology.element_span[:, :, None] * (far - near)[:, None]
    spans = topology.points[nodes[:, 1]] - topology.points[nodes[:, 0]] + (arms[:, 1] - arms[:, 0])
    length = lengths(spans)
    # How far each end of an element is from the same end of its member.
    inset = abs(topology.element_span - [0.0, 1.0]) * topology.member_length[member, None]
    factor = whole_column(model, Frame, "rigid_zone")[:, None]
    releases = properties.releases[member] & (inset == 0)[:, :, None]
    rigidity, rigid_ends = properties.rigidity[member], np.zeros((len(member), 2, 2))
    for plane, (shear, moment, _) in enumerate(PLANES if factor.any() or properties.releases.any() else ()):
        # A release acts at the face, so the whole offset before it is rigid.
        released = properties.releases[:, :, [shear, moment]]
        remaining = (offsets * np.where(released.any(axis=2), 1.0, factor))[member] - inset
        holds_face = (remaining > -1e-9) & (remaining < length[:, None] - 1e-9)
        releases[:, :, [shear, moment]] = released[member] & holds_face[:, :, None]
        inside = (remaining >= length[:, None] - 1e-9).any(axis=1)
        rigidity[np.ix_(inside, [shear, moment])] *= _RIGID
        rigid = remaining.clip(0) * ~inside[:, None]
        room = (1 - _LEAST_FLEXIBLE) * length / np.maximum(rigid.sum(axis=1), 1e-300)
        rigid_ends[:, plane] = rigid * np.minimum(1.0, room)[:, None]
    axes = axes_towards(spans, topology.member_axes[member, 1])
    return Frames(nodes, length, axes, rigidity, rigid_ends, releases, arms)


def _member_arms(model: Structure, topology: Topology) -> Array:
    """(member, end, 3): from each joint to the member's centroid, by its joint offsets and insertion point."""
    arms = np.zeros((len(model.frames), 2, 3))
    for number, frame in having(model, Frame, _ECCENTRIC).items():
        axes, length = topology.member_axes[number], topology.member_length[number]
        arms[number] = frame.shifts
        if length + (arms[number, 1] - arms[number, 0]) @ axes[0] < _LEAST_FLEXIBLE * length:
            raise frame.refuse("its joint offsets leave it no length. Shorten them.")
        arms[number] += insertion_shift(model.get(Section, frame.section), frame.insertion) @ axes[1:]
    return arms
