"""Verify catches what was altered in a file, and lets round-off pass."""

import shutil
from dataclasses import replace
from pathlib import Path

import h5py
import numpy as np
import pytest

import rangka
from rangka.cli.app import main

RELEASED = Path(__file__).parents[2] / "released" / "format-1.h5"


def square_building():
    """Its modes in X and in Y share their periods."""
    model = rangka.new_building([5], [5], [3, 3], framing="concrete", floors=True)
    model.add(rangka.Spectrum("Site", site="SD", ss=0.8, s1=0.4))
    model.add(rangka.SpectrumCase("EX", spectrum="Site", scale_x=0.125))
    return model


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    path, model = tmp_path_factory.mktemp("saved") / "square.h5", square_building()
    rangka.save(path, model, rangka.analyse(model))
    return path


@pytest.fixture
def path(saved, tmp_path):
    return Path(shutil.copy(saved, tmp_path))


def scale_largest(path, name, factor=1.001):
    with h5py.File(path, "r+") as file:
        values = file[name][()]
        values[np.unravel_index(abs(values).argmax(), values.shape)] *= factor
        file[name][...] = values


def test_untouched_files_verify_and_are_not_changed(path, capsys):
    before, told = path.read_bytes(), []
    assert rangka.verify(path, lambda fraction, stage: told.append(fraction)).same
    assert told == sorted(told) and told[-1] == 1 and path.read_bytes() == before
    assert main(["verify", str(RELEASED)]) == 0 and capsys.readouterr().out.startswith("Verified")


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("solution/static/displacements", ["case Dead", "joint J", "in Story2", " rad", "+0.1%"]),  # RX ties with RY
        ("solution/modal/circular_frequencies", ["mode ", "rad/s"]),
        ("solution/modal/displacements", ["Mode shapes (mode "]),
        ("mesh/frames/rigidity", ["Member stiffnesses (member "]),
        ("tables/story-drifts/drift_ratio", ["Table story-drifts", "case EX", "Story", "+0.1%"]),
        ("tables/member-end-forces/m3", ["Table member-end-forces, m3", "member "]),
    ],
)
def test_a_tenth_of_a_percent_in_one_value_is_caught(path, name, words):
    scale_largest(path, f"results/{name}")
    (difference,) = rangka.verify(path).differences
    assert all(word in difference for word in words), difference


def test_invented_warnings_and_missing_tables_are_caught(path, capsys):
    with h5py.File(path, "r+") as file:
        del file["results/solution/warnings"], file["results/tables/modes"]
        file["results/solution/warnings"] = np.array([b"All is well."])
    assert main(["verify", str(path)]) == 1
    output = capsys.readouterr().out
    assert "only the file has 'All is well.'" in output and "Table modes: the file lacks it" in output


def test_round_off_signs_and_the_mix_of_repeated_modes_pass(saved, tmp_path):
    results = rangka.load(saved).results
    solution, turn = results.solution, np.eye(len(results.periods))
    assert results.periods[0] == pytest.approx(results.periods[1], rel=1e-9)
    turn[:2, :2], turn[2, 2] = [[0.6, 0.8], [-0.8, 0.6]], -1
    keys, static = ("displacements", "reactions", "participation"), solution.static
    noise = 1e-11 * abs(static.displacements).max() * np.random.default_rng(0).normal(size=static.displacements.shape)
    other = replace(
        solution,
        static=replace(
            static,
            displacements=static.displacements * (1 + 1e-9)
            + noise * static.displacements.any(axis=(1, 2), keepdims=True),
            imbalance=static.imbalance + 1e-9,
        ),
        modal=replace(solution.modal, **{key: np.tensordot(turn, getattr(solution.modal, key), 1) for key in keys}),
        spectrum=replace(solution.spectrum, amplitudes=solution.spectrum.amplitudes @ turn.T),
    )
    rangka.save(tmp_path / "other.h5", results.model, rangka.Results(results.model, results.mesh, other))
    assert rangka.verify(tmp_path / "other.h5").differences == ()


def test_missing_stale_and_set_aside_results_do_not_pass(path, tmp_path):
    project, other = rangka.load(path), tmp_path / "other.h5"
    rangka.save(other, project.model)
    assert "no results" in rangka.verify(other).differences[0]
    project.model.set_options(modes=2)
    rangka.save(other, project.model, project.results)
    assert "out of date" in rangka.verify(other).differences[0]
    scale_largest(path, "model/sections/depth")
    assert "set aside" in rangka.verify(path).differences[0]


def test_each_variant_is_run_and_a_quick_run_verifies(path):
    model = rangka.load(path).model
    model.add_variant("Unrun")
    model.add_variant("Pushed")
    model.open_variant("Unrun")
    model.set_options(modes=1)
    model.open_variant("Pushed")
    model.add(rangka.PushoverCase("Push", direction="+x"))
    quick = rangka.analyse(model, nonlinear=False)
    rangka.save(path, model, quick, {"Original": rangka.load(path).results})
    outcome = rangka.verify(path)
    assert outcome.same and "'Unrun': There are no results" in outcome.notes[0] and "nonlinear" in outcome.notes[1]
    assert [variant.standing for variant in rangka.review(path).variants] == ["current", "none", "current"]
    scale_largest(path, "variants/0/results/solution/static/reactions")
    assert rangka.verify(path).differences[0].startswith("Variant 'Original': Static reactions (case Dead")
