"""The closed forms are those of Stafford Smith and Coull, Tall Building Structures (1991), chapter 14."""

import json
from functools import partial

import numpy as np
import pytest

import rangka
from rangka.cli.app import main
from rangka.studies import trials
from rangka.studies.sweeping import holds_for
from sourced import Problem
from study_models import here, uniform_core, walled_tower

closed_form = partial(
    Problem, "Walls and floors", "Stafford Smith and Coull, Tall Building Structures (1991), chapter 14."
)

STORIES, HEIGHT = 40, 120.0


def depth(story):
    """Of the middle of the story below the top, as a share of the height."""
    return 1 - (int(story.removeprefix("Story")) - 0.5) / STORIES


@pytest.fixture(scope="module")
def single():
    model = uniform_core()
    return model, rangka.outrigger_study(model, executor=here())


def test_one_outrigger_is_best_at_0455_of_the_height_from_the_top(single):
    table = rangka.sweep_table(single[1])
    assert len(table) == STORIES
    (best,) = table.where(best=True)
    closed_form("Best outrigger stories").compare(
        "One: depth over height", "", depth(best["story"]), 0.455, margin=1 / STORIES
    )
    load, bending, axial, x = 10.0, 200e6 * 20, 200e6 * 0.1, depth(best["story"]) * HEIGHT
    moment = load * (HEIGHT**3 - x**3) / (6 * bending * (HEIGHT - x) * (1 / bending + 2 / (20**2 * axial)))
    free = load * HEIGHT**4 / (8 * bending)
    # The closed form has an outrigger of no depth; ours has two arms a story apart.
    assert best["roof_displacement"] == pytest.approx(free - moment * (HEIGHT**2 - x**2) / (2 * bending), rel=0.03)
    assert best["core_moment"] == pytest.approx(load * HEIGHT**2 / 2 - moment, rel=0.01)
    assert best["change"] == pytest.approx(100 * (best["roof_displacement"] / free - 1), abs=0.1)


def test_a_pair_is_best_at_0312_and_0685():
    model = uniform_core()
    sweep = model.add(rangka.outrigger_study(model, pair=True, executor=here()))
    closed_form("Best outrigger stories").compare(
        "Two: depth over height",
        "",
        [depth(story) for story in rangka.best_trial(sweep)],
        [0.685, 0.312],
        margin=1 / STORIES,
    )
    assert len(sweep.trials) < 60
    rangka.apply_trial(model, sweep, *rangka.best_trial(sweep))
    assert [one.story for one in model.all(rangka.Outrigger).values()] == list(rangka.best_trial(sweep))
    sway = rangka.analyse(model).displacement((10, 0, HEIGHT), "Wind")[0]
    assert sway == pytest.approx(rangka.sweep_table(sweep)["roof_displacement"].min())
    assert len(rangka.sweep_chart(model, sweep).series) == 4


def test_a_sweep_is_saved_and_knows_when_the_model_has_changed(single, tmp_path):
    model, sweep = single[0].snapshot(), single[1]
    model.add(sweep)
    rangka.apply_trial(model, sweep, "Story9")
    rangka.save(tmp_path / "a.h5", model)
    model = rangka.load(tmp_path / "a.h5").model
    kept = model.get(rangka.Sweep, sweep)
    assert kept.trials == sweep.trials
    assert holds_for(kept, model)
    model.update(model.get(rangka.Section, "Core"), i33=30)
    assert not holds_for(kept, model)
    model.add_variant("Copy")
    assert not model.variants["Copy"].all(rangka.Sweep)


def test_a_stopped_study_resumes(tmp_path, monkeypatch):
    model, stories = uniform_core(6), ["Story2", "Story4"]
    first = rangka.outrigger_study(model, stories=stories, executor=here(), journal=tmp_path)
    tried, set_values = [], trials.set_values
    monkeypatch.setattr(trials, "set_values", lambda *given: tried.append(given[2]) or set_values(*given))
    whole = rangka.outrigger_study(model, executor=here(), journal=tmp_path)
    assert tried == ["Story1", "Story3", "Story5", "Story6"]
    assert set(first.trials) < set(whole.trials)


def test_the_condensed_analysis_gives_the_answers_of_separate_runs(monkeypatch):
    model, whole = walled_tower(), []
    monkeypatch.setattr(trials, "_WORTH_CONDENSING", 0)
    monkeypatch.setattr(trials, "analyse", lambda *given, **named: whole.append(1) or rangka.analyse(*given, **named))
    sweep = rangka.outrigger_study(model, executor=here())
    assert (sweep.case, sweep.direction, len(whole)) == ("EY", "Y", 1)  # only the reference was analysed whole
    rows = rangka.sweep_table(sweep).rows()
    for row in (rows[0], rows[3], rows[5]):
        rangka.apply_trial(model, sweep, row["story"])
        alone = rangka.analyse(model)
        assert [row[key] for key in trials.FIGURES] == pytest.approx(trials.read(alone, "EY", 1).figures, rel=1e-7)
        assert row["max_drift"] == pytest.approx(
            alone.table("story-drifts", "EY").where(direction="Y")["drift_ratio"].max()
        )
    # The truss is much heavier than these bare floors, and much stiffer than the story under it.
    assert rows[3]["mass_irregularity"]
    assert "Story4" in rows[3]["remarks"]


def test_a_pattern_that_loads_more_than_the_floors_is_analysed_whole(monkeypatch):
    model = walled_tower(3)
    monkeypatch.setattr(trials, "_WORTH_CONDENSING", 0)
    model.add_pattern("Push")
    model.add_line_load([f for f in model.frames.values() if f.kind == "column"], "Push", 5.0, direction="y")
    (row,) = rangka.sweep_table(rangka.outrigger_study(model, stories=["Story3"], case="Push", executor=here()))
    assert row["base_shear"] == pytest.approx(16 * 5.0 * 3 * 3.5)


def test_any_field_can_be_swept_and_a_bad_value_loses_only_itself():
    model = uniform_core(4)
    model.remove(model.get(rangka.Outrigger, "Arm"))
    core = model.get(rangka.Section, "Core")
    sweep = rangka.sweep(model, core, "i33", np.array([10.0, 40.0]), executor=here())
    assert rangka.sweep_table(sweep)["change"] == pytest.approx([100, -50], abs=1e-3)
    assert rangka.sweep_chart(model, sweep).series[0].x.tolist() == [10, 40]
    members = [frame for frame in model.frames.values() if frame.section == "Core"]
    table = rangka.sweep_table(rangka.sweep(model, members, "section", ["Core", "Missing"], executor=here()))
    assert table["change"][0] == 0
    assert "no section named 'Missing'" in table["remarks"][1]
    with pytest.raises(rangka.InputError, match="cannot be swept"):
        rangka.sweep(model, core, "colour", [1])
    with pytest.raises(rangka.InputError, match="no outrigger"):
        rangka.outrigger_study(model)


def test_the_command_prints_a_row_for_each_story(tmp_path, capsys):
    rangka.save(file := tmp_path / "core.h5", uniform_core(5))
    before = file.read_bytes()
    assert main(["study", "outrigger", str(file), "--format", "json", "--workers", "1"]) == 0
    rows = json.loads(capsys.readouterr().out)
    assert [row["story"] for row in rows] == [f"Story{number}" for number in range(1, 6)]
    assert {"roof_displacement", "max_drift", "period", "core_moment"} < rows[0].keys()
    assert (file.read_bytes(), list(tmp_path.iterdir())) == (before, [file])


def windy_tower():
    model = walled_tower(3)
    model.remove(*model.all(rangka.Earthquake).values())
    model.set_options(modes=0)
    model.add_pattern("Wind", "wind")
    model.add_story_load("Story3", "Wind", fy=100)
    return model


def test_a_model_without_modes_is_condensed(monkeypatch):
    monkeypatch.setattr(trials, "_WORTH_CONDENSING", 0)
    (row,) = rangka.sweep_table(rangka.outrigger_study(windy_tower(), stories="Story2", executor=here()))
    assert row["base_shear"] == pytest.approx(100)


def test_basement_walls_are_not_the_core():
    model = windy_tower()
    rangka.add_walls(model, [(0, 0), (18, 0), (18, 17), (0, 17)], ["Story1"], "Wall", closed=True)
    (row,) = rangka.sweep_table(rangka.outrigger_study(model, stories="Story2", executor=here()))
    assert row["core_moment"] < 0.5 * 100 * 10.5  # all the walls together take the whole moment
    model.remove(*(wall for wall in model.walls.values() if wall.length < 6))
    assert trials.read(rangka.analyse(model), "Wind", 1).figures[3] < 0.5 * 100 * 10.5


def test_a_pair_of_unequal_outriggers_keeps_its_order_and_stays_under_the_roof():
    model = uniform_core(6)
    upper = model.update(model.get(rangka.Outrigger, "Arm"), story="Story5", stories=2)
    model.add(upper.changed(name="Low", story="Story1", stories=1))
    sweep = rangka.outrigger_study(model, pair=True, executor=here())
    assert sweep.records == ("Low", "Arm")
    assert np.isfinite(rangka.sweep_table(sweep)["roof_displacement"]).all()
    with pytest.raises(rangka.InputError, match="both stories"):
        rangka.apply_trial(model, sweep, "Story1")


def test_names_and_wrong_values_are_refused_in_words():
    model = uniform_core(3)
    with pytest.raises(rangka.InputError, match="does not move the roof in Y"):
        rangka.outrigger_study(model, case="Wind", direction="Y", executor=here())
    with pytest.raises(rangka.InputError, match="not their names"):
        rangka.sweep(model, "Arm", "stories", [1])
    sweep = rangka.sweep(model, model.get(rangka.Outrigger, "Arm"), "through_core", True, executor=here())
    with pytest.raises(rangka.InputError, match="cannot be 'yes'"):
        rangka.apply_trial(model, sweep, "yes")
