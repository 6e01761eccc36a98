"""The benchmark tower at 24 stories, against what tests/benchmarks/tower_opensees.py printed with OpenSeesPy 3.7."""

from benchmarks.tower import run
from sourced import PEAK, Problem

PERIODS = [2.01666094, 1.958671707, 1.692522264, 0.06024825476]
ROOF_CORNER = [
    [0, 0, -0.00840754376],
    [0, 0, -0.002802514587],
    [0.01204433144, 0, 0.0004102434019],
    [0, 0.01288760776, 0.0004466580304],
]


def test_short_tower():
    answer = run(24)
    assert answer["frames"] == 4152
    problem = Problem(
        "Against OpenSeesPy", "OpenSeesPy 3.7, by `tests/benchmarks/tower_opensees.py`.", "Tower of 24 stories"
    )
    problem.compare("Periods", "s", answer["periods"], PERIODS, rel=1e-8)
    for found, expected in zip(answer["roof_corner"], ROOF_CORNER, strict=True):
        problem.compare("Roof displacements", "m", found, expected, rel=1e-8, scale=PEAK)
