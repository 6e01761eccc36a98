from functools import cache

import pytest
from pytest import approx

import rangka
from frames import close
from rangka.examples import EXAMPLES


@cache
def run(name):
    model = rangka.example(name)
    if len(model.stories) > 6:  # tests/benchmarks/study_pushovers.py pushes these
        model.remove(*model.nonlinear_cases())
    return rangka.analyse(model)


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_case_runs_in_balance(name):
    results = run(name)
    assert results.failures == {}
    balance = results.table("equilibrium")
    vertical = balance["load_fz"] != 0
    assert balance["error"][vertical].max() < 1e-9
    assert balance["error"].max() < 1e-6  # a tower's sway is many times its members' strain, and costs figures
    # The two towers are as flexible as their studies', and are told so.
    expected = (
        "braced-bay beam",
        "story mechanism",
        *(("The period in", "is scaled by") if name[-2:] in ("25", "55") else ()),
    )
    assert [warning for warning in results.warnings if not any(words in warning for words in expected)] == []
    assert rangka.check_model(results.model) == []
    assert results.mass_ratios[:, 0].sum() > 0.9


def test_portal_reactions_by_statics():
    assert run("portal").table("joint-reactions", "Live")["fz"] == close([30, 30])
    assert run("portal").base_reaction("Wind") == close([-20, 0, 0, 0, -80, 0])


def test_office_has_the_spectrum_and_combinations_of_its_study():
    model = rangka.example("office-3")
    spectrum = model.get(rangka.Spectrum, "SNI 2012").design()
    assert (spectrum.sds, spectrum.sd1) == approx((0.8333, 0.4333), abs=5e-5)
    assert len(model.get(rangka.Combination, "Envelope").terms) == 18


def test_apartment_has_the_size_of_its_study():
    results = run("apartment-25")
    assert max(results.model.levels().values()) == approx(81.92)
    assert results.base_reaction("SDL")[2] == approx(1192 * (24 * 1.5 + 1.0), rel=1e-4)
    assert set(results.table("pier-forces", "EX")["pier"]) == {"P1", "P2", "P3", "P4"}


def test_tower_has_the_size_of_its_study():
    model = run("outrigger-55").model
    assert max(model.levels().values()) == approx(203.1)
    assert sum(frame.kind == "column" for frame in model.frames.values()) == 24 * 54
    assert len({wall.pier for wall in model.walls.values()}) == 6
    assert sum(frame.role == "web" for frame in model.frames.values()) == 4


def test_unknown_name_lists_the_examples():
    with pytest.raises(rangka.InputError, match="portal, ckb-6, okb-6"):
        rangka.example("tower")


def test_the_knee_braced_office_is_scaled_to_85_percent_of_its_static_shear():
    for axis, row in enumerate(run("ckb-6").table("seismic-scaling")):
        assert run("ckb-6").base_reaction(row["case"])[axis] == approx(0.85 * row["static_shear"])


def test_the_apartment_scales_to_its_static_shear_and_fails_stability_in_x_as_its_study_does():
    results = run("apartment-25")
    for axis, row in enumerate(results.table("seismic-scaling")):
        assert results.base_reaction(row["case"])[axis] == approx(row["static_shear"])
    assert [results.check(f"stability-{direction}").verdict for direction in "xy"] == ["fail", "pass"]


def test_the_tower_is_in_category_c_with_soft_stories_and_a_mass_irregularity():
    results = run("outrigger-55")
    present = {(row["type"], row["story"]) for row in results.table("irregularities") if row["present"]}
    assert "category C" in str(results.check("design-category").summary)
    assert {("V1a soft story", "Story27"), ("V2 mass", "Story3")} <= present


def test_the_apartment_sets_three_pairs_beside_its_spectrum():
    results = run("apartment-25")
    rows = results.table("procedure-comparison").where(direction="X")
    assert rows["procedure"].tolist() == ["Static", "Spectrum", "Suite 1", "Suite 2", "Suite 3"]
    assert rows["base_shear"] == approx(rows["base_shear"][0], rel=1e-3)
    assert results.check("suite-fit").verdict == "pass"


def test_the_knee_braced_office_is_pushed_in_balance():
    assert max(one.imbalance.max() for one in run("ckb-6").nonlinear.values()) < 1e-7
