"""Someone else's file leads nowhere else, takes bounded memory, and gives true numbers or a clear error."""

import re
import shutil
import subprocess
import sys
import zipfile
import zlib
from pathlib import Path

import h5py
import numpy as np
import pytest

import rangka
from rangka import FileError, load
from rangka.files.dxf.reading import read_drawing
from rangka.reviews.stored import stored_variants

HEIGHT, SHAPES = "model/stories/height", "results/solution/modal/displacements"


def virtual(file, name, other):
    layout = h5py.VirtualLayout((1,), float)
    layout[:] = h5py.VirtualSource(other, HEIGHT, (1,))
    file.create_virtual_dataset(name, layout)


def with_chunk(content, **options):
    def make(file, name, other):
        dataset = file.create_dataset(name, (1,), float, chunks=(1,), **options)
        dataset.id.write_direct_chunk((0,), content())

    return make


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda file, name, other: file.update({name: h5py.ExternalLink(other, HEIGHT)}), "is a link"),
        (lambda file, name, other: file.update({name: file["model"]}), "is a link"),  # a cycle
        (lambda file, name, other: file.create_dataset(name, (1,), float, external=[(other, 0, 8)]), "not a plain"),
        (virtual, "not a plain"),
        (with_chunk(lambda: bytes(8), compression=32001, allow_unknown_filter=True), "not a plain"),
        (with_chunk(lambda: zlib.compress(bytes(60_000_000), 1), compression="gzip"), "not a plain"),
        (lambda file, name, other: file.create_dataset(name, (10**12,), float, chunks=(9,)), "limit of 1,000 MB"),
        (lambda file, name, other: file.create_dataset(name, (1,), "S900000000"), "limit of 1,000 MB"),
        (lambda file, name, other: file.create_dataset(name, (10**6,), float, chunks=(9,)), "claims more"),
        (lambda file, name, other: file.create_dataset(name, (10**9, 0), float), "not a plain"),
        (lambda file, name, other: file.update({name: ["4"]}), "wrong type"),
    ],
)
def test_arrays_that_lead_elsewhere_or_fill_the_memory(saved, two_variants, tmp_path, make, message):
    (other := tmp_path / "other.h5").write_bytes(two_variants[0])
    with h5py.File(saved, "r+") as file:
        del file[HEIGHT]
        make(file, HEIGHT, str(other))
    with pytest.raises(FileError, match=message):
        load(saved)


def test_a_review_follows_no_link_to_results(saved, two_variants, tmp_path):
    (other := tmp_path / "other.h5").write_bytes(two_variants[0])
    with h5py.File(saved, "r+") as file:
        del file["variants/1/results"]
        file["variants/1/results"] = h5py.ExternalLink(str(other), "variants/1/results")
    assert [one.standing for one in stored_variants(saved, load(saved))] == ["current", "set aside"]


@pytest.mark.parametrize(
    ("name", "change"),
    [
        (SHAPES, lambda values: values * np.nan),
        (SHAPES, lambda values: values.astype(int)),
        (SHAPES, lambda values: values[:, 1:]),
        ("results/mesh/supports", lambda values: values.astype(float)),
        ("results/mesh/frames/nodes", lambda values: values - 1),
        ("results/mesh/frames/nodes", lambda values: values + 99),
        ("results/mesh/levels", lambda values: values[::-1]),
        ("results/solution/modal/circular_frequencies", lambda values: -values),
    ],
)
def test_results_that_make_no_sense_are_set_aside(saved, name, change):
    with h5py.File(saved, "r+") as file:
        file[name] = change(file.pop(name)[:])
    project = load(saved)
    assert project.results is None and "damaged" in project.notes[0] and list(project.variant_results) == ["Stiff"]


def test_cases_that_the_model_lacks_are_set_aside(tmp_path):
    shutil.copy(Path(__file__).parents[2] / "released" / "format-2.h5", path := tmp_path / "renamed.h5")
    with h5py.File(path, "r+") as file:
        file["results/solution/history/case_names"][0] = b"x"
    assert load(path).results is None


def test_values_that_break_a_calculation_give_a_clear_error(saved, monkeypatch):
    results = load(saved).results
    monkeypatch.setattr(rangka.Results, "table", lambda *_: [][0])
    with pytest.raises(FileError, match="may be damaged"):
        results.table("modes")


def test_a_damaged_heap_under_text_written_by_h5py_is_refused(saved):
    """HDF5 never returns from reading such a heap, hence the child process."""
    with h5py.File(saved, "r+") as file:
        file["model/stories/name"] = file.pop("model/stories/name").asstr()[:].tolist()
    saved.write_bytes(re.sub(rb"(GCOL.{12}).{64}", lambda heap: heap[1] + bytes(64), saved.read_bytes(), flags=re.S))
    command = [sys.executable, "-c", "import sys, rangka; rangka.load(sys.argv[1])", saved]
    assert b"its text cannot be read" in subprocess.run(command, timeout=60, check=False, capture_output=True).stderr


@pytest.mark.parametrize(
    ("limit", "message"),
    [
        ("datasets.PROJECT_BYTES", "larger than the limit"),
        ("datasets.ARRAY_BYTES", "unpacks to more than the limit"),
        ("project.MODEL_BYTES", "unpacks to more than the limit"),
        ("project.VARIANTS", "limit of 1 variants"),
        ("model_layout.RECORDS", "limit of 1 rows"),
    ],
)
def test_limits_of_a_project(saved, monkeypatch, limit, message):
    monkeypatch.setattr(f"rangka.files.{limit}", 1)
    with pytest.raises(FileError, match=message):
        load(saved)


@pytest.mark.parametrize(("name", "read"), [("a.e2k", load), ("a.xlsx", load), ("a.dxf", read_drawing)])
def test_a_huge_import_is_refused_unread(tmp_path, name, read):
    with open(tmp_path / name, "wb") as file:
        file.truncate(500_000_001)
    with pytest.raises(FileError, match="over 500 MB"):
        read(tmp_path / name)
    (tmp_path / name).unlink()


def test_a_workbook_that_unpacks_too_far(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.xlsx", "w") as archive:
        archive.writestr("xl/sharedStrings.xml", "")
        archive.getinfo("xl/sharedStrings.xml").file_size = 10**9
    with pytest.raises(FileError, match="over 500 MB"):
        load(tmp_path / "a.xlsx")


def test_limits_of_a_model():
    with pytest.raises(rangka.InputError, match="limit of 5,000 cycles"):
        rangka.LinkTest("Long", section="A", length=1, protocol="user", stages=[(0.01, 100)] * 51).validate()
    model = rangka.new_building([6], [6], [4] * 3, framing="concrete")
    with pytest.raises(rangka.InputError, match="the limit is 2,000,000"):
        rangka.new_building([6] * 200, [6] * 200, [4] * 20, framing="concrete")
    with pytest.raises(rangka.InputError, match="at most 10,000 values"):
        rangka.sweep(model, model.get(rangka.Section, "B300x600"), "depth", np.linspace(0.5, 1, 10_001))
    model.add_frame((0, 0, 0), (6000, 0, 0), "B300x600", spring_z=1e6)
    with pytest.raises(rangka.InputError, match="limit of 10,000 elements"):
        rangka.analyse(model)


def test_limits_of_copies_variants_and_steps(monkeypatch):
    for limit in ("model.store.RECORDS", "model.variants.VARIANTS", "analysis.shaking.HISTORY_STEPS"):
        monkeypatch.setattr(f"rangka.{limit}", 20 if limit.endswith("RECORDS") else 2)
    model = rangka.new_building([6], [], [4], framing="steel")
    with pytest.raises(rangka.InputError, match="about 30 objects"):
        rangka.replicate(model, model.frames.values(), (10, 0, 0), 10)
    model.add(rangka.GroundMotion("Pulse", step=0.02, samples=[0, 0.1, 0, 0]))
    model.add(rangka.Hinge("Hinge", source="user", moment=150))
    model.update(next(iter(model.frames.values())), hinges=[("Hinge", 0)])
    model.add(rangka.NonlinearHistory("Shake", motion_x="Pulse"))
    assert "limit of 2 steps" in rangka.analyse(model).failures["Shake"]
    model.add_variant("Second")
    with pytest.raises(rangka.InputError, match="at most 2 variants"):
        model.add_variant("Third")


def test_the_reference_states_every_limit():
    from rangka.limits import __dict__ as limits

    page = (Path(__file__).parents[3] / "docs" / "file-format.md").read_text("utf-8").partition("## Limits")[2]
    for name, most in limits.items():
        if name.isupper() and name != "MEGABYTE":
            assert (f"| {most // 10**6:,} MB |" if name.endswith("BYTES") else f"| {most:,} |") in page, name
