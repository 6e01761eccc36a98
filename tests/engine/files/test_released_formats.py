"""Projects saved by each release still open whole. Each was `sample_models.everything()` of its day.

That of format 2 has it as a variant, beside a lighter copy with every kind of result.
"""

from operator import attrgetter
from pathlib import Path

import h5py
import pytest
from numpy.testing import assert_array_equal
from pytest import approx

import rangka
from rangka.files.results_layout import LAYOUT
from rangka.model.kinds import KINDS

RELEASED = sorted((Path(__file__).parents[2] / "released").glob("*.h5"))


@pytest.mark.parametrize("path", RELEASED, ids=lambda path: path.stem)
def test_a_released_file_opens_with_its_results(path, tmp_path):
    project = rangka.load(path)
    assert project.notes == () and project.results.is_current(project.model)
    with h5py.File(path) as file:
        assert {name: len(group["name"]) for name, group in file["model"].items()} == {
            name: len(rangka.model_table(project.model, name.replace("_", "-"))) for name in file["model"]
        }
        for name, columns in file["results/tables"].items():
            assert set(columns) <= {column.name for column in project.results.table(name).columns}, name
        saved = file["results/tables/story-drifts/drift"][:]
    assert project.results.table("story-drifts")["drift"] == approx(saved)
    assert rangka.analyse(project.model).table("story-drifts")["drift"] == approx(saved, rel=1e-6, abs=1e-12)
    rangka.save(tmp_path / "again.h5", project.model, project.results)
    assert rangka.load(tmp_path / "again.h5").model == project.model


def test_a_released_workbook_opens():
    model = rangka.load(RELEASED[0].with_suffix(".xlsx")).model
    assert model == rangka.load(RELEASED[0]).model


def test_released_files_hold_every_kind_of_record_and_of_result():
    """A new kind needs a new sample, saved by the release that brings it."""
    with h5py.File(RELEASED[-1]) as file:
        models = [file["model"], *(group["model"] for key, group in file["variants"].items() if key != "name")]
        assert {name for model in models for name in model} == set(KINDS)
        assert [name for name in LAYOUT if f"results/{name}" not in file] == []
        project = rangka.load(RELEASED[-1])
        assert list(project.model.variants) == file["variants/name"].asstr()[:].tolist()
        for name in LAYOUT:
            stored = file[f"results/{name}"]
            stored = stored.asstr()[:].astype(str) if stored.dtype.kind == "S" else stored[:]
            assert_array_equal(attrgetter(name.replace("/", "."))(project.results), stored, name)
