"""The project file: whole after reopening, plain to h5py, and safe when things go wrong."""

import os
import random
import re
import subprocess
import sys
from pathlib import Path

import h5py
import numpy as np
import pytest

import rangka
from rangka import FileError, Model, load, save
from rangka.model.kinds import KINDS
from sample_models import everything

REFERENCE = Path(__file__).parents[3] / "docs" / "file-format.md"


@pytest.fixture(scope="module")
def results():
    return rangka.analyse(everything())


@pytest.fixture(scope="module")
def content(results, tmp_path_factory):
    path = tmp_path_factory.mktemp("project") / "whole.h5"
    save(path, results.model, results)
    return path.read_bytes()


@pytest.fixture
def path(content, tmp_path):
    (tmp_path / "gedung Ç 塔.h5").write_bytes(content)
    return tmp_path / "gedung Ç 塔.h5"


def datasets(group):
    found = {}
    group.visititems(lambda name, item: found.update({name: item}) if isinstance(item, h5py.Dataset) else None)
    return found


def test_every_kind_of_record_and_every_table_comes_back(path, results):
    project = load(path)
    assert all(project.model.all(kind) for kind in KINDS.values())
    assert (project.model, project.notes) == (everything(), ())
    assert project.results.is_current(project.model)
    for name in results.table_names:
        assert project.results.table(name).rows() == results.table(name).rows(), name


def test_an_empty_model_comes_back(tmp_path):
    save(str(tmp_path / "empty.h5"), Model())
    assert load(str(tmp_path / "empty.h5")) == rangka.Project(Model())


def test_stale_results_stay_stale_until_the_edit_is_taken_back(path, results):
    model = everything()
    model.update(model.stories["Story1"], height=4.5)
    save(path, model, results)
    project = load(path)
    assert not project.results.is_current(project.model)
    assert project.results.is_current(everything())
    assert project.results.table("story-drifts").rows() == results.table("story-drifts").rows()


def test_results_stay_right_when_the_same_records_come_in_another_order(path, results):
    model = everything()
    for kind in (rangka.Joint, rangka.Frame, rangka.Pattern, rangka.SpectrumCase):
        model.put_all(kind, reversed(list(model.all(kind).values())), replace=True)
    save(path, model, results)
    reopened = load(path).results
    for name in results.table_names:
        assert sorted(map(str, reopened.table(name))) == sorted(map(str, results.table(name))), name


def test_plain_h5py_finds_typed_compressed_datasets_with_units(path):
    with h5py.File(path) as file:
        assert (file.attrs["format"], file.attrs["format_version"]) == (b"rangka", 2)
        assert file["model/stories/height"][:].tolist() == [4, 3, 3]
        assert file["model/stories/height"].attrs["unit"] == "m"
        assert file["model/groups/name"].asstr()[0] == "Lantai ①"
        assert file["results/tables/modes/period"].attrs["unit"] == "s"
        for name, dataset in datasets(file).items():
            assert dataset.dtype.kind in "Sfib", name
            assert not dataset.size or (dataset.compression == "gzip" and dataset.fletcher32), name
            assert dataset.dtype.kind != "S" or not any(text.startswith((b"{", b"[")) for text in dataset[:]), name


def test_the_reference_lists_what_a_file_holds(path):
    listed = set()
    for group, names in re.findall(r"^\| `(/[^`]+)` \|([^|]*)\|", REFERENCE.read_text("utf-8"), re.MULTILINE):
        listed |= {f"{group[1:]}/{name}" for name in re.findall(r"`([^`]+)`", names)}
    with h5py.File(path) as file:
        held = {name for name in datasets(file) if not name.startswith("results/tables/")}
        held |= {f"results/tables/{name}" for name in file["results/tables"]}
    assert listed == held


def test_the_example_in_the_reference_runs(tmp_path, monkeypatch, capsys):
    model = rangka.example("portal")
    save(tmp_path / "portal.h5", model, rangka.analyse(model))
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", REFERENCE.read_text("utf-8"), re.DOTALL)[1], {})
    assert "Roof 4.0 m" in capsys.readouterr().out


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc and uses flock")
def test_no_lock_is_needed_and_no_handle_stays_open(path):
    import fcntl

    with open(path, "rb") as other_program:
        fcntl.flock(other_program, fcntl.LOCK_EX)  # HDF5's own file driver could not get its lock now
        handles = os.listdir("/proc/self/fd")
        project = load(path)
        save(path, project.model, project.results)
        path.write_bytes(path.read_bytes()[:5000])
        with pytest.raises(FileError):
            load(path)
        assert os.listdir("/proc/self/fd") == handles


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda data: b"", "is empty"),
        (lambda data: data[:4], "damaged or incomplete"),
        (lambda data: data[: len(data) // 2], "damaged or incomplete"),
        (lambda data: data[:-1], "damaged or incomplete"),
        (lambda data: b"$ PROGRAM INFORMATION\n", "not a Rangka project"),
    ],
)
def test_empty_truncated_and_foreign_files(path, content, spoil, message):
    path.write_bytes(spoil(content))
    with pytest.raises(FileError, match=f"塔.h5' .*{message}"):
        load(path)


def test_a_folder_a_missing_file_and_an_impossible_name(tmp_path):
    for name, message in (("", "it is a folder"), ("missing.h5", "no such file"), ("a\0b", "no such file")):
        with pytest.raises(FileError, match=message):
            load(tmp_path / name)
    for name in ("", "a\0b", "missing/a.h5"):
        with pytest.raises(FileError):
            save(tmp_path / name, Model())


def replace(file, name, values):
    del file[name]
    file[name] = values


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda file: file.attrs.clear(), "not a Rangka project"),
        (lambda file: file.attrs.modify("format_version", 99), "newer Rangka, in format 99"),
        (lambda file: file.pop("model"), "/model is missing"),
        (lambda file: file.pop("model/sections"), "no section named"),
        (lambda file: file.pop("model/joints/z"), "/model/joints/z is missing"),
        (lambda file: file.create_group("model/gables"), "/model/gables is not a kind of record"),
        (lambda file: replace(file, "model/stories/height", [4.0, 3.0]), "2 values for 3 records"),
        (lambda file: replace(file, "model/stories/height", [4, np.nan, 3]), "Story 'Story2': Height"),
        (lambda file: replace(file, "model/stories/height", h5py.SoftLink("/model/joints/x")), "is a link"),
        (lambda file: replace(file, "model/floors/corners/count", [4, 4, 5]), "does not match its rows"),
    ],
)
def test_foreign_newer_and_inconsistent_hdf5(path, edit, message):
    with h5py.File(path, "r+") as file:
        edit(file)
    with pytest.raises(FileError, match=message):
        load(path)


def test_a_model_edited_outside_loses_its_results_and_says_so(path):
    with h5py.File(path, "r+") as file:
        file["model/line_loads/intensity"][0] = 30
        replace(file, "model/groups/name", ["Lantai ②"])  # as h5py writes text unless told otherwise
        replace(file, "model/size_lists/group", ["Lantai ②"])
    project = load(path)
    assert project.results is None
    assert "changed outside Rangka" in project.notes[0]
    assert list(project.model.all(rangka.Group)) == ["Lantai ②"]


def test_damaged_results_do_not_cost_the_model(path):
    with h5py.File(path, "r+") as file:
        del file["results/solution/modal"]
    project = load(path)
    assert (project.model, project.results) == (everything(), None)
    assert "damaged" in project.notes[0]


def test_a_mutated_file_is_refused_or_gives_the_true_numbers(path, content, results):
    chance, model, refused = random.Random(1), everything(), 0
    for _ in range(int(os.environ.get("RANGKA_SEEDS", "30"))):
        data = bytearray(content)
        for _ in range(chance.choice([1, 1, 4])):
            at = int(len(data) * chance.random() ** 3)  # most near the start, where the model is
            data[at : at + 4] = chance.choice([chance.randbytes(4), bytes(4), b"\xff" * 4])
        path.write_bytes(data)
        try:
            project = load(path)
        except FileError:
            refused += 1
            continue
        assert project.model == model
        assert project.notes or project.results.table("base-reactions").rows() == results.table("base-reactions").rows()
    assert refused


def test_damage_to_the_heap_of_labels_does_not_stop_a_file_from_opening(path, content):
    """HDF5 never returns from reading such a heap, hence the child process."""
    path.write_bytes(re.sub(rb"(GCOL.{12}).{64}", lambda heap: heap[1] + bytes(64), content, flags=re.DOTALL))
    assert path.read_bytes() != content
    code = "import sys, rangka; sys.exit(rangka.load(sys.argv[1]).results is None)"
    assert subprocess.run([sys.executable, "-c", code, path], timeout=60, check=False).returncode == 0
