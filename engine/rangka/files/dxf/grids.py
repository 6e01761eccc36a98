"""Grid lines from the lines of a drawing."""

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np

from rangka.arrays import Array
from rangka.errors import InputError
from rangka.model.edits.grids import next_label
from rangka.model.geometry import TOLERANCE, GridLine
from rangka.model.model import Model

_SAME = 10 * TOLERANCE  # the least spacing a grid may have
_SHORTEST = 1.0  # m; anything less is a tick or a part of a bubble
_MOST = 500
_LONGEST_LABEL = 4
_LABEL_BESIDE, _LABEL_BEYOND = 0.6, 4.0  # m, from the end of its line


def add_grid_lines(
    model: Model, lines: Array, labels: Sequence[tuple[float, float, str]], skipped: Counter[str]
) -> list[GridLine]:
    """One grid line for each straight run of (line, end, xy) points, named as the text at its end."""
    present = np.reshape(list(model.grid_segments().values()), (-1, 2, 2))
    found = []
    for run in _runs(lines):
        if math.dist(*run) < _SHORTEST:
            skipped[f"Lines shorter than {_SHORTEST:g} m"] += 1
        elif _in_line(run, present).any():
            skipped["Lines where the model has a grid line"] += 1
        else:
            found.append(_grid_line(run))
    found.sort(key=lambda pair: (pair[0].direction, pair[0].position))
    names = _names([run for _, run in found], [label for label in labels if label[2] not in model.all(GridLine)])
    # Those with a label go first, so that no automatic name takes it.
    added = [model.add(found[index][0].changed(name=name)) for index, name in names.items()]
    rest = (line for index, (line, _) in enumerate(found) if index not in names)
    return added + [model.add(line.changed(name=next_label(model, line.direction))) for line in rest]


def _local(run: Array, points: Array) -> tuple[Array, Array]:
    """Distances along a line from its start, and beside it."""
    along = (run[1] - run[0]) / math.dist(*run)
    return (points - run[0]) @ along, abs((points - run[0]) @ [-along[1], along[0]])


def _in_line(run: Array, lines: Array) -> Array:
    return np.asarray((_local(run, lines)[1] <= _SAME + TOLERANCE).all(axis=1))


def _runs(lines: Array) -> list[Array]:
    """Dashes and repeats joined, each to the longest line it continues."""
    lines = lines[np.argsort(-np.linalg.norm(lines[:, 1] - lines[:, 0], axis=1), kind="stable")]
    runs: list[Array] = []
    while len(lines):
        if len(runs) == _MOST:
            raise InputError(f"These layers would make more than {_MOST} grid lines. Choose only the grid's layers.")
        first = lines[0]
        joined = _in_line(first, lines)
        along = _local(first, lines[joined])[0] / math.dist(*first)
        runs.append(first[0] + np.outer([along.min(), along.max()], first[1] - first[0]))
        lines = lines[~joined]
    return runs


def _grid_line(run: Array) -> tuple[GridLine, Array]:
    for axis, direction in enumerate("xy"):
        if np.ptp(run[:, axis]) <= TOLERANCE:
            return GridLine("new", direction=direction, position=round(run[:, axis].mean(), 6)), run
    x1, y1, x2, y2 = run.round(6).ravel().tolist()
    return GridLine("new", direction="skew", x1=x1, y1=y1, x2=x2, y2=y2), run


def _names(runs: list[Array], labels: Sequence[tuple[float, float, str]]) -> dict[int, str]:
    """By the number of the run. The texts nearest to an end are given out first."""
    labels = [label for label in labels if 0 < len(label[2]) <= _LONGEST_LABEL and not _is_dimension(label[2])]
    points, offers = np.reshape([label[:2] for label in labels], (-1, 2)), []
    for index, run in enumerate(runs):
        along, beside = _local(run, points)
        beyond = np.maximum(-along, along - math.dist(*run))
        near = (beside <= _LABEL_BESIDE) & (beyond >= -_LABEL_BESIDE) & (beyond <= _LABEL_BEYOND)
        offers += [(10 * beside[k] + abs(beyond[k]), index, labels[k][2]) for k in np.flatnonzero(near)]
    names: dict[int, str] = {}
    for _, index, text in sorted(offers):
        if index not in names and text not in names.values():
            names[index] = text
    return dict(sorted(names.items()))


def _is_dimension(text: str) -> bool:
    return text.isdigit() and len(text) > 2
