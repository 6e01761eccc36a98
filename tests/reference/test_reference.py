"""Whole frames against OpenSeesPy 3.7."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from reference.solve import solve
from sourced import PEAK, Problem, unrecorded

HERE = Path(__file__).parent
CASES = sorted((HERE / "cases").glob("*.json"))
TOLERANCE = 1e-3
ROUND_OFF = 1e-9  # the scale of a response that is zero by symmetry
FIRST_ROTATION = {"displacements": 3, "end_forces": 3, "floor_displacements": 2, "base_force": 3}


def read(path):
    return json.loads(path.read_text("utf-8"))


def responses(answer, expected):
    """The kind of analysis, ours, OpenSeesPy's and their scale, for each response."""
    answer, expected = (both | {"history": {"peaks": both.get("history", {})}} for both in (answer, expected))
    for kind in ("static", "spectrum", "history"):
        for case, quantities in expected.get(kind, {}).items():
            for name, values in quantities.items():
                # Translations and forces are measured on one scale, rotations and moments on another.
                ours, theirs = (
                    np.split(np.array(v), [FIRST_ROTATION[name]], -1) for v in (answer[kind][case][name], values)
                )
                for found, wanted in zip(ours, theirs, strict=True):
                    if wanted.size:
                        yield kind, found, wanted, max(abs(wanted).max(), 1e-3 * np.abs(values).max(), ROUND_OFF)


def assert_matches(name, answer):
    expected = read(HERE / "cases" / f"{name}.json")["expected"]
    problem = Problem("Against OpenSeesPy", "OpenSeesPy 3.7, on the frames in `tests/reference/cases`.", name)
    assert expected["static"]
    for kind, ours, theirs, scale in responses(answer, expected):
        problem.compare(f"{kind.capitalize()} response", "", ours, theirs, rel=TOLERANCE, scale=scale)
    if shears := expected.get("pushover_base_shear"):
        problem.compare("Pushover shears", "kN", answer["pushover_base_shear"], shears, rel=0.01)
    if "periods" in expected:
        problem.compare("Periods", "s", answer["periods"], expected["periods"], rel=TOLERANCE)
        for direction, ratios in expected["mass_ratios"].items():
            problem.compare("Mass ratios", "", answer["mass_ratios"][direction], ratios, rel=TOLERANCE, scale=PEAK)


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_case(path):
    case = read(path)
    del case["expected"]
    assert_matches(path.stem, solve(case))


def test_command_prints_the_answer():
    path = HERE / "cases" / "irregular-4.json"
    printed = subprocess.run([sys.executable, HERE / "solve.py", path], capture_output=True, check=True).stdout
    with unrecorded():
        assert_matches(path.stem, json.loads(printed))


def test_joint_at_a_floor_centre_stays_out_of_the_floor_unless_listed():
    case = read(HERE / "cases" / "irregular-4.json")
    case["joints"]["Stray"] = case["diaphragms"]["Story2"]["centre"]
    case["supports"]["Stray"] = [1] * 6
    with unrecorded():
        assert_matches("irregular-4", solve(case))
