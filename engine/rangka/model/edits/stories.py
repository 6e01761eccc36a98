"""Changing, inserting and deleting stories."""

import numpy as np

from rangka.errors import InputError
from rangka.model.edits.copies import replicate_to_stories, top_of
from rangka.model.edits.joints import delete_objects, prune_joints
from rangka.model.edits.stretch import along_axis, stretch
from rangka.model.edits.systems import System, rebuilding
from rangka.model.geometry import TOLERANCE, Floor, Frame, Joint, Opening, Story
from rangka.model.loads import JointLoad
from rangka.model.structure import BASE_NAME, Structure
from rangka.model.systems import Bracing, Outrigger
from rangka.records import Record


def change_levels(model: Structure, record: Record) -> None:
    """Store a changed story or base elevation, and move everything with the levels."""
    before = list(model.levels().values())
    model.put(record)
    if (after := list(model.levels().values())) != before:
        stretch(model, along_axis(2, before, after))


def contents(model: Structure, story: str) -> list[Record]:
    """The members, floors and openings that lie within a story or on top of it."""
    bottom, top = model.story_span(story)
    drawn = [record for kind in (Frame, Floor, Opening) for record in model.all(kind).values()]
    inside = [record for record in drawn if bottom + TOLERANCE < (top_of(model, record) or 0.0) <= top + TOLERANCE]
    return [r for r in inside if not isinstance(r, Frame) or min(end[2] for end in model.ends(r)) >= bottom - TOLERANCE]


def insert_story(model: Structure, name: str, height: float, above: str, copy_from: str | None = None) -> Story:
    """Put a new story on top of `above` (a story or 'Base') and lift all over it. `copy_from` furnishes it."""
    levels = model.levels()
    if above not in levels or name == BASE_NAME:
        raise InputError(f"Give the story a new name, and put it above '{BASE_NAME}' or an existing story.")
    level = levels[above]
    source = model.get(Story, copy_from) if copy_from else None
    story = Story(name, height=height, diaphragm=source.diaphragm if source else None)
    with rebuilding(model, _systems_touching(model, [above, *list(levels)[list(levels).index(above) + 1 :][:1]])):
        stories = list(model.stories.values())
        stories.insert(list(levels).index(above), model.insert(story))
        model.put_all(Story, stories, replace=True)
        stretch(model, lambda points: points + np.outer(points[:, 2] > level + TOLERANCE, [0.0, 0.0, height]))
        # What stood on the old level now stands on the new one.
        left = set()
        for frame in list(model.frames.values()):
            low, high = sorted("ij", key=lambda end: model.joints[getattr(frame, end)].z)
            foot = model.joints[getattr(frame, low)]
            if abs(foot.z - level) <= TOLERANCE < model.joints[getattr(frame, high)].z - level:
                model.put(frame.changed(**{low: model.joint_at((foot.x, foot.y, model.levels()[name])).name}))
                left.add(foot.name)
        if source:
            if furniture := [
                r
                for r in contents(model, source.name)
                if not getattr(r, "system", None) or vars(r).get("former_section")
            ]:
                replicate_to_stories(model, furniture, [name])
            prune_joints(model, left)
    return story


def delete_story(model: Structure, name: str) -> None:
    """Delete a story with all in it, and lower what is above onto the story below."""
    bottom, top = model.story_span(name)
    with rebuilding(model, _systems_touching(model, [name])):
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
        joints = {joint.name for joint in model.joints.values() if bottom + TOLERANCE < joint.z <= top + TOLERANCE}
        model.discard([load for load in model.all(JointLoad).values() if load.joint in joints])
        for joint in [model.joints[key] for key in joints]:
            model.put(Joint(joint.name, x=joint.x, y=joint.y, z=joint.z))
        delete_objects(model, contents(model, name))
        prune_joints(model, joints)
        model.discard([model.get(Story, name)])
        stretch(model, along_axis(2, [bottom, top], [bottom, bottom]))


def _stories_of(model: Structure, system: System) -> list[str]:
    if isinstance(system, Bracing):
        return model.story_range(system.bottom_story, system.top_story)
    names = list(model.stories)
    return names[names.index(system.story) :][: system.stories]


def _systems_touching(model: Structure, stories: list[str]) -> list[System]:
    systems: list[System] = [*model.all(Bracing).values(), *model.all(Outrigger).values()]
    # An outrigger's lower chords lie in the story beneath it.
    beneath = dict(zip(model.stories, model.levels(), strict=False))
    return [
        system
        for system in systems
        if {*_stories_of(model, system), beneath.get(vars(system).get("story", ""))} & set(stories)
    ]
