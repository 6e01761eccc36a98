"""A large project's results are read when they are used, and are never another model's."""

import pickle

import h5py
import pytest

import rangka
from rangka import FileError, load, save
from rangka.cli.app import main


@pytest.fixture
def read(monkeypatch):
    """The groups of results from which an array was read."""
    groups, original = set(), h5py.Dataset.__getitem__

    def spy(dataset, *arguments, **options):
        groups.update(dataset.name.split("results/")[:-1])
        return original(dataset, *arguments, **options)

    monkeypatch.setattr(h5py.Dataset, "__getitem__", spy)
    return groups


def test_opening_reads_no_results_and_use_reads_one_variant(large, two_variants, read):
    project = load(large)
    assert project.results.is_current(project.model) and len(project.variant_results) == 2
    assert main(["table", str(large), "frames"]) == 0
    assert read == set()
    assert project.variant_results["Stiff"].periods.tolist() == two_variants[1]["Stiff"].periods.tolist()
    assert read == {"/variants/1/"}
    assert pickle.loads(pickle.dumps(project.results)).periods.tolist() == project.results.periods.tolist()


def test_a_file_that_went_away_says_so_and_the_model_still_saves(large, tmp_path):
    project = load(large)
    moved = large.rename(tmp_path / "moved.h5")
    with pytest.raises(FileError, match="moved, deleted or locked"):
        project.results.table("modes")
    with pytest.warns(UserWarning, match="moved, deleted or locked"):
        save(tmp_path / "copy.h5", project.model, project.results)
    assert load(tmp_path / "copy.h5") == rangka.Project(project.model)
    moved.rename(large)
    assert len(project.results.periods)


def test_a_file_saved_by_another_program_gives_the_same_results_or_none(large, two_variants, tmp_path):
    project, stiff = load(large), two_variants[1]["Stiff"]
    save(tmp_path / "other.h5", stiff.model, stiff)
    (tmp_path / "other.h5").replace(large)
    with pytest.raises(FileError, match="saved without them"):
        project.results.table("modes")
    assert project.variant_results["Stiff"].periods.tolist() == stiff.periods.tolist()


def test_results_outlive_a_save_over_their_own_file(large, two_variants):
    project = load(large)
    save(large, rangka.Model())
    for name, results in two_variants[1].items():
        assert project.variant_results[name].periods.tolist() == results.periods.tolist()


def test_damage_shows_at_first_use_and_to_verify(large):
    with h5py.File(large, "r+") as file:
        del file["results/solution/modal"]
    with pytest.raises(FileError, match="damaged"):
        load(large).results.table("modes")
    assert ["damaged" in line for line in rangka.verify(large).differences] == [True]


def test_a_variant_whose_run_fails_keeps_its_earlier_results(large, two_variants, monkeypatch):
    monkeypatch.setattr("rangka.cli.running.run_variants", lambda *_, **__: ({}, {"Stiff": "It was killed."}))
    assert main(["run", str(large)]) != 0
    assert load(large).variant_results["Stiff"].periods.tolist() == two_variants[1]["Stiff"].periods.tolist()
