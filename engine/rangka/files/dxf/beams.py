"""Beams from the lines of a drawing."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from rangka.arrays import Array
from rangka.errors import InputError
from rangka.mechanics.proximity import points_on_lines
from rangka.model.edits.members import overlap_with
from rangka.model.geometry import TOLERANCE, Frame
from rangka.model.model import Model

_SHORTEST = 10 * TOLERANCE
_MOST = 5000  # on one floor


def add_beams(model: Model, lines: Array, stories: Sequence[str], section: str, skipped: Counter[str]) -> list[Frame]:
    """Beams along (line, end, xy) points, cut at columns, wherever a floor has no member yet."""
    if len(lines) > _MOST:
        raise InputError(
            f"These layers would make more than {_MOST:,} beams on a floor. Choose only the beams' layers."
        )
    lines = np.insert(lines, 2, 0.0, axis=2)
    members = model.joint_points()[model.frame_joints()] if model.frames else np.zeros((0, 2, 3))
    is_column = np.array([frame.kind == "column" for frame in model.frames.values()], bool)
    layouts: dict[tuple[bytes, bytes], tuple[list[Array], int]] = {}  # most floors are alike
    added = []
    for story in stories:
        level = model.story_span(story)[1]
        here, flat = abs(members[..., 2] - level) <= TOLERANCE, members * [1.0, 1.0, 0.0] + 0.0
        present, columns = flat[here.all(axis=1)], np.unique(flat[here & is_column[:, None]], axis=0)
        if (key := (present.tobytes(), columns.tobytes())) not in layouts:
            layouts[key] = _vacant_parts(_cut(lines, columns), present)
        pieces, overlaps = layouts[key]
        skipped["Lines, or parts of them, that lie on another line or a member"] += overlaps
        for (x1, y1, _), (x2, y2, _) in (piece.round(6).tolist() for piece in pieces):
            added.append(model.add_frame((x1, y1, level), (x2, y2, level), section))
    return added


def _cut(lines: Array, points: Array) -> list[Array]:
    stops: list[list[Array]] = [[] for _ in lines]
    if len(points):
        for point, line in zip(*points_on_lines(points, lines[:, 0], lines[:, 1], TOLERANCE)[:2], strict=True):
            if min(math.dist(points[point], end) for end in lines[line]) >= _SHORTEST:
                stops[line].append(points[point])
    return [
        np.array(pair)
        for (start, end), inner in zip(lines, stops, strict=True)
        for pair in pairwise([start, *sorted(inner, key=lambda point: math.dist(start, point)), end])
    ]


def _vacant_parts(lines: list[Array], taken: Array) -> tuple[list[Array], int]:
    """What is left of each line beside those before it, and how many lost a part. Short ones go first."""
    pieces: list[Array] = []
    overlaps = 0
    for line in sorted(lines, key=lambda line: round(math.dist(*line), 3)):
        length, reached, free = math.dist(*line), 0.0, []
        along, overlapping = overlap_with(taken, line)
        overlaps += bool(overlapping.any())
        for low, high in [*sorted(np.sort(along[overlapping], axis=1).tolist()), [length, length]]:
            if low - reached >= _SHORTEST - 1e-9:
                free.append(line[0] + np.outer([reached, low], line[1] - line[0]) / length)
            reached = max(reached, high)
        pieces += free
        taken = np.concatenate([taken, np.reshape(free, (-1, 2, 3))])
    return pieces, overlaps
