"""Dividing members and joining them again, with their loads."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from rangka.errors import InputError
from rangka.model.edits.joints import prune_joints
from rangka.model.geometry import TOLERANCE, Frame, Group
from rangka.model.loads import LineLoad, PointLoad
from rangka.model.structure import Structure

_AT_I = ("releases_i", "offset_i")
_AT_J = ("releases_j", "offset_j")


def _plain(keys: Sequence[str]) -> dict[str, Any]:
    return {key: Frame.fields[key].default for key in keys}


def divide(model: Structure, members: Iterable[Frame], parts: int | Sequence[float]) -> list[Frame]:
    """Cut members into a number of equal parts, or at fractions of their length. Returns all the pieces."""
    if isinstance(parts, int) and not 2 <= parts <= 1000:
        raise InputError("Divide a member into 2 to 1,000 parts.")
    cuts = [k / parts for k in range(1, parts)] if isinstance(parts, int) else sorted(parts)
    with model.transaction():
        return [
            piece for member in list(members) for piece in _divide(model, model.get(Frame, member), [0.0, *cuts, 1.0])
        ]


def _divide(model: Structure, frame: Frame, cuts: list[float]) -> list[Frame]:
    if min(np.diff(cuts)) * model.length(frame) <= 2 * TOLERANCE:
        raise frame.refuse("a piece would have no length. Cut it at distinct fractions between 0 and 1.")
    start, end = np.array(model.ends(frame))
    inner = [model.joint_at(np.round(start + cut * (end - start), 9).tolist()).name for cut in cuts[1:-1]]
    point_loads, line_loads = _loads_on(model, frame.name)
    model.discard([*point_loads, *line_loads])
    pieces: list[Frame] = []
    for (i, j), (low, high) in zip(pairwise([frame.i, *inner, frame.j]), pairwise(cuts), strict=True):
        name = model.free_name(Frame, f"{frame.name}-") if pieces else frame.name
        middle = (_plain(_AT_I) if low > 0 else {}) | (_plain(_AT_J) if high < 1 else {})
        pieces.append(model.put(frame.changed(name=name, i=i, j=j, **middle)))
        for point in point_loads:
            if (low < point.position or low == 0) and (point.position <= high or high == 1):
                model.put(
                    point.changed(member=name, position=min(1.0, max(0.0, (point.position - low) / (high - low))))
                )
        for line in line_loads:
            first, last = max(line.start, low), min(line.end, high)
            if last - first > 1e-12:
                part = line.changed(
                    name=model.free_name(LineLoad) if line.name in model.all(LineLoad) else line.name,
                    member=name,
                    start=(first - low) / (high - low),
                    end=(last - low) / (high - low),
                    intensity=line.intensity_at(first),
                    end_intensity=None if line.end_intensity is None else line.intensity_at(last),
                )
                model.put(part)
    for group in list(model.all(Group).values()):
        if frame.name in group.frames:
            model.put(group.changed(frames=group.frames + tuple(piece.name for piece in pieces[1:])))
    return pieces


def join(model: Structure, first: Frame, second: Frame) -> Frame | None:
    """Make one member of two that continue each other, if they are alike. The first keeps its name."""
    ends = ("name", "i", "j", *_AT_I, *_AT_J)
    alike = all(getattr(first, key) == getattr(second, key) for key in Frame.fields if key not in ends)
    near, far = model.length(first), model.length(second)
    straight = near + far - math.dist(model.ends(first)[0], model.ends(second)[1]) < 1e-6
    if not (alike and straight and first.j == second.i) or first.releases_j or second.releases_i:
        return None
    lines: list[LineLoad] = []
    for member, low, share in ((first, 0.0, near / (near + far)), (second, near / (near + far), far / (near + far))):
        point_loads, line_loads = _loads_on(model, member.name)
        for point in point_loads:
            model.put(point.changed(member=first.name, position=round(low + share * point.position, 12)))
        model.discard(line_loads)
        for line in line_loads:
            start, end = (round(low + share * position, 12) for position in (line.start, line.end))
            _extend(lines, line.changed(member=first.name, start=start, end=end))
    model.put_all(LineLoad, lines)
    model.discard([second])
    joined = model.put(first.changed(j=second.j, **{key: getattr(second, key) for key in _AT_J}))
    prune_joints(model, [second.i])
    return joined


def _extend(lines: list[LineLoad], line: LineLoad) -> None:
    """Add a load to the list, as the continuation of an earlier one if it is."""
    for index, earlier in enumerate(lines):
        if (earlier.pattern, earlier.direction) == (line.pattern, line.direction) and abs(
            earlier.end - line.start
        ) < 1e-9:
            expected = [earlier.intensity_at(line.start), earlier.intensity_at(line.end)]
            if np.allclose(expected, [line.intensity, line.last_intensity], rtol=1e-9, atol=1e-9):
                lines[index] = earlier.changed(end=line.end, end_intensity=line.end_intensity)
                return
    lines.append(line)


def _loads_on(model: Structure, member: str) -> tuple[list[PointLoad], list[LineLoad]]:
    return (
        [load for load in model.all(PointLoad).values() if load.member == member],
        [load for load in model.all(LineLoad).values() if load.member == member],
    )
