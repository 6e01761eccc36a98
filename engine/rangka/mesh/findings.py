"""The model check: things that are drawn but probably not meant."""

from collections.abc import Iterator

import numpy as np

from rangka.errors import InputError, count_of, list_names
from rangka.mechanics.proximity import clusters
from rangka.mesh.areas import all_areas
from rangka.mesh.clashes import Finding, near_misses, near_walls, overlaps
from rangka.mesh.floors import Bearings
from rangka.mesh.links import link_nodes
from rangka.mesh.supports import node_supports
from rangka.mesh.topology import LINE_SPRINGS, Topology, build_topology, meshed_areas
from rangka.model.geometry import FREEDOMS, TOLERANCE, Joint
from rangka.model.loads import LOAD_HOSTS
from rangka.model.structure import Structure
from rangka.records import Record
from rangka.sections.section import ShellSection

__all__ = ["Finding", "check_model"]


def check_model(model: Structure) -> list[Finding]:
    """Overlapping, floating, unsupported and nearly touching objects, and loads that reach no support."""
    if not (model.frames or model.links or meshed_areas(model)):
        loose: list[Record] = [*model.floors.values()]
        return [Finding("unsupported", f"{floor.title} rests on no beam.", (floor,)) for floor in loose]
    topology = build_topology(model)
    adrift = [*_adrift(model, topology), *_floors_without_beams(model, topology)]
    near = [*near_walls(model), *near_misses(model, topology)]
    return [*overlaps(model, topology), *adrift, *_lost_loads(model, adrift), *near]


def _adrift(model: Structure, topology: Topology) -> Iterator[Finding]:
    frames, joints = list(model.frames.values()), list(model.joints.values())
    areas, corners, links = all_areas(model), topology.shell_nodes, link_nodes(model, topology)
    part = clusters(
        np.concatenate([topology.element_nodes, links, *(corners[:, [0, k]] for k in (1, 2, 3))]), len(topology.points)
    )
    joint_part, member_part = part[topology.joint_nodes], part[np.append(topology.member_nodes[:, 0], links[:, 0])]
    bodies: list[Record] = [
        *frames,
        *model.links.values(),
        *(areas[number] for number in np.unique(topology.shell_area)),
    ]
    body_part = np.append(member_part, part[corners[np.unique(topology.shell_area, return_index=True)[1], 0]])
    supported = node_supports(model, topology).any(axis=1)
    sprung = [any(getattr(joint, f"spring_{name}") for name in FREEDOMS) for joint in joints]
    bedded = [not vars(body).keys().isdisjoint(LINE_SPRINGS) for body in bodies]
    for number in np.setdiff1d(body_part, np.concatenate([joint_part[sprung], body_part[bedded], part[supported]])):
        members = tuple(bodies[index] for index in np.flatnonzero(body_part == number))
        own_joints = tuple(joints[index] for index in np.flatnonzero(joint_part == number))
        names, noun = list_names(member.name for member in members), members[0].noun
        if len(members) == 1 and len(bodies) > 1:
            message = f"{noun.capitalize()} {names} touches nothing. Connect it, or delete it."
            yield Finding("floating", message, members + own_joints)
        else:
            count = count_of(len(members), noun if noun == members[-1].noun else "object")
            yield Finding(
                "unsupported", f"{count} ({names}) reach no support. Support or connect them.", members + own_joints
            )
    for index in np.flatnonzero(~np.isin(joint_part, body_part)):
        if not _is_mass_point(model, joints[index]):
            yield Finding(
                "floating", f"Joint {joints[index].name} is on no member. Connect it, or delete it.", (joints[index],)
            )


def _is_mass_point(model: Structure, joint: Joint) -> bool:
    story = model.stories.get(model.story_at(joint.z))
    in_story = story is not None and story.diaphragm and abs(model.story_span(story)[1] - joint.z) <= TOLERANCE
    return bool(joint.mass or joint.rotary_inertia) and bool(joint.diaphragm or in_story) and not joint.detached


def _floors_without_beams(model: Structure, topology: Topology) -> Iterator[Finding]:
    bearings = Bearings(model, topology)
    for floor in model.floors.values():
        try:
            if not (floor.section and model.get(ShellSection, floor.section).bends):
                bearings.shares(floor)
        except InputError as error:
            yield Finding("unsupported", str(error), (floor,))


def _lost_loads(model: Structure, adrift: list[Finding]) -> Iterator[Finding]:
    loose = {(record.collection, record.name): record for finding in adrift for record in finding.objects}
    lost: dict[str, list[Record]] = {}
    for kind, key in LOAD_HOSTS.items():
        for load in model.all(kind).values():
            if host := loose.get((kind.fields[key].targets[0], getattr(load, key))):
                lost.setdefault(load.pattern, []).append(host)
    for pattern, hosts in lost.items():
        message = f"The {pattern} load on {list_names(host.name for host in hosts)} reaches no support."
        yield Finding("lost load", message, tuple(dict.fromkeys(hosts)))
