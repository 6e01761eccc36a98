"""The tree searches against trying every pair."""

from itertools import combinations

import numpy as np
import pytest
import shapely

from rangka.mechanics.proximity import crossings, merge_points, points_on_lines


@pytest.mark.parametrize("seed", range(8))
def test_searches_miss_nothing_among_short_and_long_lines(seed):
    """Whole-number points, so that shapely's answers are exact, laid on a tilted plane."""
    random = np.random.default_rng(seed)
    plan = np.array([(x, y) for x in range(12) for y in range(12)], float)
    starts = random.integers(0, 130, 60)
    lines = np.column_stack([starts, starts + random.choice([1, 2, 12, 13], 60)])
    lines = np.concatenate([lines, random.permutation(144)[:12].reshape(-1, 2)])
    tilt = np.linalg.qr(random.standard_normal((3, 3)))[0][:2] if seed % 2 else np.eye(3)[:2]
    points, segments = plan @ tilt, shapely.linestrings(plan[lines])

    point, line, _ = points_on_lines(points, points[lines[:, 0]], points[lines[:, 1]], 1e-4)
    inside = shapely.contains(segments, shapely.points(plan)[:, None])
    assert sorted(np.column_stack([point, line]).tolist()) == np.argwhere(inside).tolist()
    expected = [[a, b] for a, b in combinations(range(len(lines)), 2) if segments[a].crosses(segments[b])]
    assert crossings(points, lines, 1e-4)[0].tolist() == expected


def test_points_merge_onto_the_first_of_their_cluster():
    points = np.array([[0, 0, 0], [5, 0, 0], [0, 0.0009, 0], [5, 0, 0.0011]])
    assert merge_points(points, 1e-3).tolist() == [0, 1, 0, 3]
