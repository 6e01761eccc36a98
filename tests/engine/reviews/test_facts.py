"""The facts of a saved project, and comments."""

from pathlib import Path

import pytest

import rangka
from rangka.cli.app import main
from rangka.files.project import user_name
from rangka.report.document import plain
from rangka.report.report import compose


@pytest.fixture
def model():
    return rangka.new_building([6, 6], [5], [4, 3, 3], framing="concrete", floors=True)


def test_assumptions_stay_short_and_know_their_objects(model, tmp_path):
    beams = [frame for frame in model.frames.values() if frame.kind == "beam"]
    model.update_all([frame for frame in model.frames.values() if frame.kind == "column"], i33_modifier=0.7)
    for number, beam in enumerate(beams, 1):
        model.update(beam, rigid_zone=number / 100)
    model.update(model.get(rangka.Section, beams[0].section), i33=0.01)
    model.set_mass_source(lumped=True)
    rangka.save(tmp_path / "a.h5", model)
    found = rangka.review(tmp_path / "a.h5")
    lines = {one.setting: one for one in found.variants[0].assumptions}
    assert found.stamp.user == user_name() and found.variants[0].standing == "none" and len(lines) < 12
    assert lines["I33 modifier 0.7"].where == "18 columns in Story1 to Story3"
    assert lines["Rigid-zone factor 0.01 to 0.21"].where == "21 beams in Story1 to Story3"
    assert lines["Lump at stories: yes"].where == "Default: no"
    assert [len(one.objects) for one in lines.values() if one.topic == "Property overrides"] == [21]


def test_the_first_format_tells_its_time_version_and_warnings(capsys):
    assert main(["review", str(Path(__file__).parents[2] / "released" / "format-1.h5")]) == 0
    output = capsys.readouterr().out
    assert "on 2026-12-20 03:59 UTC with Rangka 0.1.0" in output and "Warnings (5)" in output


def test_comments_follow_renames_outlive_deletion_and_leave_results_current(model, tmp_path):
    results, column = rangka.analyse(model), model.find_frame((0, 0, 7), (0, 0, 10))
    rangka.add_comment(model, "Too slender?", column, "Sari")
    rangka.add_comment(model, "Why so low?", model.stories["Story2"])
    assert results.is_current(model)
    listing = compose(rangka.Results(model, results.mesh, results.solution), ["comments"]).blocks[1]
    assert list(map(plain, listing.rows[0][1:3])) == [f"Column {column.name} in Story3 at A-1", "Too slender?"]
    model.update(column, name="K1")
    assert model.get(rangka.Comment, "Comment1").member == "K1"
    model.remove(model.frames["K1"], model.stories["Story2"])
    rangka.save(tmp_path / "a.h5", model)
    text = rangka.review(tmp_path / "a.h5").text()
    assert "at A-1 (since deleted): Too slender? (Sari, 20" in text and "Story2 (since deleted)" in text
    for words, on in ((" ", None), ("On what?", "K1")):
        with pytest.raises(rangka.InputError):
            rangka.add_comment(model, words, on)
