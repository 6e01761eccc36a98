"""Real ETABS models against ETABS's own results, which are kept with the models, outside this project."""

import json
import os
from functools import cache, partial
from pathlib import Path

import numpy as np
import pytest

import rangka
from sourced import PEAK, Problem

etabs = partial(Problem, "ETABS models", "The results that ETABS gave each model's author.")
TITLES = {
    "v16-plane-frame.e2k": "Plane frame with P-delta",
    "v19-setbacks.$et": "Four stories, setbacks, P-delta",
    "v19-table-slab.e2k": "One shell slab on beams",
    "v19-membrane.$et": "Three stories of membranes",
    "v19-rigid.$et": "Three slabs, rigid diaphragm",
    "v19-semi-rigid.$et": "Three slabs, semi-rigid",
}

FOLDER = Path(os.environ.get("RANGKA_ETABS_MODELS") or Path(__file__).parents[3] / "shared" / "etabs")
if not (FOLDER / "expected.json").exists():
    pytest.skip("The ETABS models are not here; RANGKA_ETABS_MODELS names their folder.", allow_module_level=True)
EXPECTED = json.loads((FOLDER / "expected.json").read_text())


@cache
def model_of(name):
    return rangka.load(FOLDER / name).model


@cache
def results_of(name):
    return rangka.analyse(model_of(name))


@pytest.mark.parametrize("name", EXPECTED)
def test_counts(name):
    model, expected = model_of(name), EXPECTED[name]
    counts = {note.subject: note.count for note in model.all(rangka.ImportNote).values() if note.outcome == "read"}
    assert (len(model.stories), len(model.frames)) == (expected["stories"], expected["placed_lines"])
    assert (counts["Lines placed"], counts["Areas placed"]) == (expected["placed_lines"], expected["placed_areas"])


@pytest.mark.parametrize("name", [name for name, expected in EXPECTED.items() if "periods" in expected])
def test_periods(name):
    periods, results = EXPECTED[name]["periods"], results_of(name)
    etabs(TITLES.get(name, name)).compare("Periods", "s", results.periods[: len(periods)], periods, rel=0.005)
    assert results.table("equilibrium")["error"].max() < 1e-9


def test_diaphragm_masses_and_centres():
    table = results_of("v19-setbacks.$et").table("diaphragm-masses")
    expected = np.array(EXPECTED["v19-setbacks.$et"]["diaphragms_top_down"]["rows"])[:, [1, 3, 4]]
    problem = etabs(TITLES["v19-setbacks.$et"])
    ours = np.column_stack([table[key] for key in ("mass", "x_mass", "y_mass")])
    problem.compare("Diaphragm masses", "t", ours[:, 0], expected[:, 0], rel=0.002)
    problem.compare("Centres of mass", "m", ours[:, 1:], expected[:, 1:], rel=0.002)


def test_member_forces_under_a_shell_slab():
    results = results_of("v19-table-slab.e2k")
    problem = etabs(TITLES["v19-table-slab.e2k"])
    for case, elements in json.loads((FOLDER / "v19-table-slab.forces.json").read_text())["by_element"].items():
        ours, theirs = [], []
        for member, given in zip(results.model.frames, elements.values(), strict=True):
            stations = np.array(given["stations"])
            twice = np.diff(stations) == 0  # either side of a node of the slab
            stations += 1e-6 * (np.append(0, twice) - np.append(twice, 0))
            ours += list(results.member_forces(member, case, stations) / rangka.GRAVITY)
            theirs += zip(*(given[key] for key in ("P", "V2", "V3", "T", "M2", "M3")), strict=True)
        for found, wanted in zip(np.transpose(ours), np.transpose(theirs), strict=True):
            problem.compare("Member forces", "tonf, tonf m", found, wanted, rel=0.01, scale=PEAK)


def test_one_building_in_two_formats():
    problem = Problem(
        "ETABS models", "Rangka itself, on the same building saved by ETABS 2016.", "22 stories, from ETABS 9.7"
    )
    old, new = (results_of(name).periods[:6] for name in ("v09-22-story.$et", "v16-22-story.e2k"))
    problem.compare("Periods", "s", old, new, rel=0.01)
