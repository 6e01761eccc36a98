"""Concrete beams, from a model to its tables and sheets."""

import numpy as np
import pytest
from pytest import approx

import rangka
from rangka.codes.sni2847.editions import EDITIONS, LATEST
from rangka.codes.sni2847.flexure import Bending, moment_strength, probable_moment, required_steel
from rangka.codes.sni2847.frame_beams import STEEL_RATIO_LIMIT
from rangka.codes.sni2847.shear import concrete_shear
from rangka.sections.bar_layout import bar_layout
from rangka.sections.concrete_strength import ReinforcedSection
from seismic_models import worked_by_calculator

BARS = {"top_bars": "5D22", "bottom_bars": "3D22", "hoops": "D10-100", "middle_hoops": "D10-200"}


def beam(supports=(0, 6), length=None, load=40.0, held="pinned", design=None, **section):
    """The weightless member 'B', 300 x 600, under the pattern 'U'."""
    model = rangka.Model()
    model.set_options(modes=0)
    model.add(rangka.concrete("fc 30"))
    model.add(rangka.Section("Beam", material="fc 30", **{"width": 0.3, "depth": 0.6} | section))
    model.add_frame((0, 0, 0), (length or supports[-1], 0, 0), "Beam", name="B")
    for x in supports:
        model.add_support((x, 0, 0), "ux uy uz rx" if held == "pinned" else held)
    model.add_pattern("U")
    model.add_line_load("B", "U", load)
    model.add(rangka.Design("Design", combinations=["U"], **design or {}))
    return model


def portal(frames="special", bays=(0, 6), load=20.0, **section):
    """With 400 mm columns."""
    model = beam((), bays[-1], load, design={"concrete_frames": frames}, **section)
    model.add(rangka.Section("Column", material="fc 30", width=0.4, depth=0.4))
    for x in bays:
        model.add_frame((x, 0, -4), (x, 0, 0), "Column")
        model.add_support((x, 0, -4))
    return model


def twisted(**section):
    model = beam(held="fixed", **section)
    model.add_joint_load((3, 0, 0), "U", mx=50)
    return model


def pulled(force=-400, **section):
    model = beam((0,), 3, 10, "fixed", **section)
    model.add_joint_load((3, 0, 0), "U", fx=-force)
    return model


def designed(model):
    results = rangka.analyse(model)
    return results.table("concrete-design").where(member="B").rows()[0], results.table("beam-reinforcement"), results


def working(results, key, member="B"):
    check = next(check for check in results.design.sheet(member) if check.key == f"beam-{member}-{key}")
    return {step.symbol: step.result.value for step in check.steps}


@pytest.fixture(scope="module")
def office():
    return rangka.analyse(rangka.example("office-3"))


def test_a_comparison_counts_failed_checks_as_the_list_of_checks_does(office):
    failed = [check for check in office.checks if check.verdict == "fail"]
    assert any(check.of_member for check in failed)
    assert set(rangka.Comparison({"Office": office}).table["failed_checks"]) == {len(failed)}


def test_a_simple_span_is_given_the_fewest_bars_that_do():
    row, table, _ = designed(beam())
    assert table["sagging"] == approx([135, 180, 135]) and table["shear"] == approx([120, 60, 120])
    assert table["bottom_required"][1] == approx(928e-6, rel=2e-3)  # Rn = 2.295 MPa at d = 539 mm
    assert list(table["bottom_bars"]) == ["2D22", "3D22", "2D22"] and set(table["hoops"]) == {"D10-250"}
    assert row["verdict"] == "pass" and set(table["bars"]) == {"proposed"}


def test_a_member_through_supports_has_several_spans():
    table = designed(beam((0, 6, 12), shear_2_modifier=0))[1]
    assert list(table["span"]) == [1, 1, 1, 2, 2, 2]
    assert table["hogging"][2:4] == approx([180, 180]) and table["shear"][2:4] == approx([150, 150])
    spans = designed(portal(bays=(0, 6, 11)))[2].design.concrete_beams.spans
    assert spans.faces == approx(np.array([[0.2, 5.8], [6.2, 10.8]]))


@pytest.mark.parametrize("top, bottom", [("3D22", "3D22"), ("7D25", "2D16"), ("2D16", "6D22"), ("8D29", "5D25")])
def test_strength_agrees_with_bars_taken_one_by_one(top, bottom):
    model = beam(held="fixed", top_bars=top, bottom_bars=bottom, hoops="D10-100")
    section = model.get(rangka.Section, "Beam")
    exact = ReinforcedSection.of(section, bar_layout(section), 30e3, 420e3).at_axial(0.0, [np.pi, 0.0]).about_3
    assert rangka.analyse(model).design.concrete_beams.ends.nominal[0] == approx(abs(exact), rel=0.03)


def test_three_layers_behind_a_lightly_reinforced_face_give_a_low_strength():
    """The two inner layers are lumped. Bar by bar, this section has 143.6 kN·m in sagging."""
    ends = rangka.analyse(beam(top_bars="8D29", bottom_bars="2D13", hoops="D10-100")).design.concrete_beams.ends
    assert 0.92 * 143.6 < ends.nominal[0, 1] < 143.6


@pytest.mark.parametrize("moment", [100, 400, 700])
def test_the_steel_required_gives_exactly_the_moment(moment):
    section = Bending(25, 420, 300, 520, 540, compression_depth=60)
    area, compression = required_steel(LATEST, section, moment)
    assert moment_strength(LATEST, section._replace(area=area, compression_area=compression)).design == approx(moment)


def test_probable_moment_and_concrete_shear_by_hand():
    pull = 1.25 * 420 * 1500
    expected = pull * (540 - pull / (1.7 * 30 * 300)) / 1e6
    assert probable_moment(LATEST, Bending(30, 420, 300, 540, 540, 1500)) == approx(expected)
    found = concrete_shear(LATEST, 25, 300, 500, np.array([0, 1260, -315, -900]), 180_000)
    assert found == approx(127.5 * np.array([1, 1.5, 0.5, 0]))


def test_a_special_frame_takes_its_shear_from_probable_moments():
    model = portal(load=5.0, **BARS | {"middle_hoops": ""})
    model.add_point_load("B", "U", 28, position=1.6 / 6)  # a quarter of the way along the clear span
    results = designed(model)[2]
    found, probable = working(results, "shear-at-flexural-strength"), results.design.concrete_beams.ends.probable[0]
    assert (found["M1"], found["M2"]) == approx(tuple(probable))
    assert working(results, "probable-hogging")["Mpr"] == approx(found["M1"])
    assert found["Ve"] == approx(probable.sum() / 5.6 + 5 * 2.8 + 21) and found["Vc"] == 0
    assert working(results, "hoops-in-the-hinge-zone")["s,hinge"] == approx(132)


def test_concrete_keeps_its_shear_where_gravity_dominates_or_the_frame_is_intermediate():
    assert (
        working(
            designed(portal(load=80, hoops="D10-100", top_bars="3D22", bottom_bars="3D22"))[2],
            "shear-at-flexural-strength",
        )["Vc"]
        > 0
    )
    results = designed(portal("intermediate", **BARS))[2]
    found = working(results, "shear-at-flexural-strength")
    assert found["Vc"] > 0 and found["M1"] == approx(results.design.concrete_beams.ends.nominal[0, 0])


@pytest.mark.parametrize(
    "frames, change, broken",
    [
        ("special", {"bottom_bars": "2D19"}, "least-sagging-strength"),
        ("special", {"hoops": "4D13-150"}, "hoops-in-the-hinge-zone"),
        ("special", {"top_bars": "8D29", "bottom_bars": "6D29"}, "steel-ratio-in-a-special-frame"),
        ("special", {"width": 0.2, "depth": 0.8}, "width-in-a-special-frame"),
        ("special", {"bottom_bars": "1D40"}, "continuous-bars"),
        ("ordinary", {"top_bars": "9D29", "bottom_bars": "2D13"}, "most-top-steel"),
        ("ordinary", {"bottom_bars": "2D13"}, "least-bottom-steel"),
        ("ordinary", {"hoops": "D13-400"}, "stirrup-spacing"),
        ("ordinary", {"hoops": "D6-250"}, "least-stirrups"),
    ],
)
def test_a_broken_rule_fails_the_beam(frames, change, broken):
    row, _, results = designed(portal(frames, **BARS | change))
    assert row["verdict"] == "fail"
    assert f"beam-B-{broken}" in [check.key for check in results.design.sheet("B") if check.verdict == "fail"]


def test_torsion_adds_hoops_and_bars():
    row, table, _ = designed(twisted())
    assert table["torsion"] == approx([25] * 3) and row["verdict"] == "pass"
    assert table["hoops_required"][1] == approx(2 * 25e6 / (0.75 * 1.7 * 210 * 510 * 420) / 1000)
    assert (table["top_area"] >= table["top_required"]).all() and (table["torsion_required"] > 0).all()


@pytest.mark.parametrize(
    "model, words",
    [
        (lambda: beam(shape="circle"), "Only rectangular"),
        (lambda: beam(column_bars="8D22"), "column's bars"),
        (lambda: beam(top_bars="3D22"), "not given"),
        (lambda: beam(width=0.12), "do not fit"),
        (lambda: beam((0, 2)), "deep beam"),
        (lambda: pulled(600), "as a column"),
        (pulled, "Axial tension"),
        (lambda: twisted(**BARS | {"middle_hoops": ""}), "side bars"),
    ],
)
def test_what_is_not_covered_never_passes(model, words):
    row, _, results = designed(model())
    assert row["verdict"] == "not checked" and words in row["not_checked"]
    assert results.design.sheet("B")[-1].verdict == "not checked"
    assert next(results.design.concrete_beams.checks()).verdict == "not checked"


def test_a_frame_beam_drawn_in_pieces_is_not_passed():
    model = portal()
    rangka.divide(model, ["B"], 2)
    gaps = rangka.analyse(model).design.concrete_beams.outcome.gaps
    assert len(gaps) == 2 and all("Draw it as one" in gap for gap in gaps)


def test_a_beam_too_small_for_any_layout_fails():
    assert designed(beam(load=300))[0]["verdict"] == "fail"


def test_with_no_combinations_nothing_is_judged():
    model = beam()
    model.update(model.design, combinations=())
    row, table, results = designed(model)
    assert row["verdict"] == "not checked" and not len(table)
    with pytest.raises(rangka.InputError, match="no strength combination"):
        rangka.adopt_reinforcement(model, results)


def test_sheets_agree_with_the_table_and_with_a_calculator(office):
    models = twisted(), pulled(-30), beam(load=300), portal("intermediate"), portal(bays=(0, 7, 11))
    runs = [(rangka.analyse(model), "B") for model in models] + [(office, name) for name in ("B1", "B21", "B51")]
    for results, member in runs:
        sheet, row = results.design.sheet(member), results.table("concrete-design").where(member=member).rows()[0]
        assert max(check.ratio or 0 for check in sheet) == approx(row["ratio"])
        for step in (step for check in sheet for step in check.steps if step.template):
            assert worked_by_calculator(step) == approx(step.result.value, rel=1e-3, abs=1e-6), step.text()


def test_adopted_bars_pass_and_feed_the_hinges():
    model = portal(bays=(0, 7, 11), load=45)
    model.update(model.design, hoop_strength=280e3)
    before = rangka.analyse(model)
    assert "Beam" in [section.name for section in rangka.adopt_reinforcement(model, before)]
    section = model.get(rangka.Section, "Beam")
    assert [model.get(rangka.Material, name).fy for name in (section.bar_material, section.hoop_material)] == [
        420e3,
        280e3,
    ]
    with pytest.raises(rangka.InputError, match="changed since"):
        rangka.adopt_reinforcement(model, before)
    row, table, _ = designed(model)
    assert row["verdict"] == "pass" and set(table["bars"]) == {"provided"}
    assert table["top_area"][0] == before.table("beam-reinforcement")["top_area"].max()
    rangka.assign_hinges(model)
    assert model.get(rangka.Frame, "B").hinges


def test_the_office_beam_of_the_study_is_inadequate(office):
    beams = office.design.concrete_beams
    worst = beams.outcome.ratios.argmax()
    assert office.mesh.topology.member_length[beams.members[worst]] == approx(7.4)
    assert beams.outcome.ratios[worst] > 1.1 and beams.outcome.limit_states[worst] == "Hogging moment"
    assert next(beams.checks()).verdict == "fail"


def test_the_moment_of_the_study_needs_more_steel_than_a_special_frame_allows():
    """The concrete takes what it can at c = 0.375 d, and a couple of bars 328 mm apart takes the rest."""
    section = Bending(19.3, 295, 350, 389, 389, compression_depth=61)
    block = 0.85 * 19.3 * 350 * 0.85 * 0.375 * 389
    couple = (506.76e6 / 0.9 - block * (389 - 0.85 * 0.375 * 389 / 2)) / 328
    area, compression = required_steel(EDITIONS["sni2847-2013"], section, 506.76)
    assert (area, compression) == approx(((block + couple) / 295, couple / (295 - 0.85 * 19.3)))
    assert area / (350 * 389) > 1.7 * STEEL_RATIO_LIMIT


def test_a_blank_left_in_a_midspan_field_means_as_at_the_ends():
    ends = {"top_bars": "5D22", "bottom_bars": "3D22", "hoops": "D10-100"}
    (plain, _, clean), (blank, _, results) = designed(beam(**ends)), designed(beam(**ends, middle_hoops=" "))
    assert blank == plain and results.table("take-off").rows() == clean.table("take-off").rows()
    assert results.design.sheet("B")[0].charts
