"""Changing, inserting and deleting stories."""

from collections.abc import Sequence

import numpy as np

from rangka.errors import InputError
from rangka.model.areas import AREAS, Upright, Wall, WallOpening
from rangka.model.edits.copies import replicate_to_stories
from rangka.model.edits.joints import prune_joints
from rangka.model.edits.rebuilding import rebuilding
from rangka.model.edits.stretch import along_axis, stretch
from rangka.model.edits.systems import System, all_systems
from rangka.model.geometry import TOLERANCE, Frame, Joint, Story
from rangka.model.links import Link
from rangka.model.loads import JOINT_LOADS
from rangka.model.structure import BASE_NAME, Structure
from rangka.model.systems import Bracing, Outrigger
from rangka.records import Record


def change_levels(model: Structure, record: Record) -> None:
    """Store a changed story or base elevation, and move everything with the levels."""
    before = list(model.levels().values())
    model.put(record)
    if (after := list(model.levels().values())) != before:
        stretch(model, along_axis(2, before, after), before)


def contents(model: Structure, story: str) -> list[Record]:
    """The members, links and areas that lie within a story or on top of it."""
    bottom, top = model.story_span(story)
    heights: dict[Record, Sequence[float]] = {
        frame: sorted(end[2] for end in model.ends(frame)) for frame in _lines(model)
    }
    heights |= {area: area.heights for kind in AREAS for area in model.all(kind).values()}
    return [one for one, (low, high) in heights.items() if low >= bottom - TOLERANCE and _within(high, bottom, top)]


def _lines(model: Structure) -> list[Frame | Link]:
    return [*model.frames.values(), *model.links.values()]


def _within(elevation: float, bottom: float, top: float) -> bool:
    return bottom + TOLERANCE < elevation <= top + TOLERANCE


def _furnishings(model: Structure, story: str) -> list[Record]:
    """What a copy of a story has: its contents less generated members, and its joints with masses, loads and such."""
    span = model.story_span(story)
    loaded = {load.joint for kind in JOINT_LOADS for load in model.all(kind).values()}
    joints = [joint for joint in model.joints.values() if joint.assignments or joint.name in loaded]
    return [
        *(record for record in contents(model, story) if not (isinstance(record, Frame) and record.generated)),
        *(joint for joint in joints if _within(joint.z, *span)),
    ]


def insert_story(model: Structure, name: str, height: float, above: str, copy_from: str | None = None) -> Story:
    """Put a new story on top of `above` (a story or 'Base') and lift all over it. `copy_from` furnishes it."""
    levels = model.levels()
    if above not in levels or name == BASE_NAME:
        raise InputError(f"Give the story a new name, and put it above '{BASE_NAME}' or an existing story.")
    level = levels[above]
    source = model.get(Story, copy_from) if copy_from else None
    story = Story(name, height=height, diaphragm=source.diaphragm if source else None, similar_to=copy_from or None)
    with rebuilding(model, _systems_near(model, above)):
        stories = list(model.stories.values())
        stories.insert(list(levels).index(above), model.insert(story))
        model.put_all(Story, stories, replace=True)
        stretch(model, lambda points: points + np.outer(points[:, 2] > level + TOLERANCE, [0.0, 0.0, story.height]))
        # What stood on the old level now stands on the new one.
        left = set()
        for frame in _lines(model):
            low, high = sorted("ij", key=lambda end: model.joints[getattr(frame, end)].z)
            foot = model.joints[getattr(frame, low)]
            if abs(foot.z - level) <= TOLERANCE < model.joints[getattr(frame, high)].z - level:
                model.put(frame.changed(**{low: model.joint_at((foot.x, foot.y, model.levels()[name])).name}))
                left.add(foot.name)
        uprights: list[Upright] = [*model.all(Wall).values(), *model.all(WallOpening).values()]
        for upright in uprights:
            if abs(upright.bottom - level) <= TOLERANCE:
                model.put(upright.changed(bottom=model.levels()[name]))
        for ramp in list(model.ramps.values()):
            if abs(ramp.heights[0] - level) <= TOLERANCE < ramp.heights[1] - level:
                foot_level = model.levels()[name]
                model.put(ramp.with_outline([(x, y, max(z, foot_level)) for x, y, z in ramp.corners]))
        if source:
            if furniture := _furnishings(model, source.name):
                replicate_to_stories(model, furniture, [name])
            prune_joints(model, left)
    return story


def delete_story(model: Structure, name: str) -> None:
    """Delete a story with all in it, and lower what is above onto the story below."""
    bottom, top = model.story_span(name)
    with rebuilding(model, _systems_near(model, name)):
        for bracing in list(model.all(Bracing).values()):
            if rest := [s for s in model.story_range(bracing.bottom_story, bracing.top_story) if s != name]:
                model.put(bracing.changed(bottom_story=rest[0], top_story=rest[-1]))
            else:
                model.discard([bracing])
        for outrigger in list(model.all(Outrigger).values()):
            if rest := [story for story in _stories_of(model, outrigger) if story != name]:
                model.put(outrigger.changed(story=rest[0], stories=len(rest)))
            else:
                model.discard([outrigger])
        joints = {joint.name for joint in model.joints.values() if _within(joint.z, bottom, top)}
        model.discard([load for kind in JOINT_LOADS for load in model.all(kind).values() if load.joint in joints])
        model.put_all(Joint, [model.joints[key].with_only({}) for key in joints])
        doomed = contents(model, name)
        feet = {end for frame in doomed if isinstance(frame, (Frame, Link)) for end in (frame.i, frame.j)} - joints
        model.discard(doomed)
        prune_joints(model, joints)
        _hand_on_similarity(model, model.get(Story, name))
        model.discard([model.get(Story, name)])
        stretch(model, along_axis(2, [bottom, top], [bottom, bottom]))
        prune_joints(model, feet)  # only now, as the columns that came down need the supports


def _hand_on_similarity(model: Structure, story: Story) -> None:
    """Stories that were similar to one that goes stay similar to each other."""
    followers = [other for other in model.stories.values() if other.similar_to == story.name]
    for follower in followers:
        master = story.similar_to or followers[0].name
        model.put(follower.changed(similar_to=None if master == follower.name else master))


def _stories_of(model: Structure, system: System) -> list[str]:
    if isinstance(system, Bracing):
        return model.story_range(system.bottom_story, system.top_story)
    names = list(model.stories)
    return names[names.index(system.story) :][: system.stories]


def _systems_near(model: Structure, level: str) -> list[System]:
    """The systems in the stories below and above a level."""
    names = list(model.levels())
    near = set(names[names.index(level) :][:2])
    return [system for system in all_systems(model) if near.intersection(_stories_of(model, system))]
