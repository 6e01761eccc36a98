"""Concrete columns, joints and wall piers, from a model to its tables and sheets."""

from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

import rangka
from rangka.checks.design.piers.legs import Leg, surface_of
from rangka.codes.sni2847.editions import LATEST
from rangka.codes.sni2847.factors import flexure_phi
from rangka.codes.sni2847.surface import InteractionSurface
from rangka.model.edits.walls import add_walls
from rangka.sections.bar_layout import bar_layout
from rangka.sections.concrete_strength import ReinforcedSection
from seismic_models import worked_by_calculator

BARS = {"column_bars": "12D22", "hoops": "4D13-100"}
WEB = {"vertical_bars": "D16-200", "horizontal_bars": "D13-200"}
FLAT, ELL, CEE = [(0, 0), (4, 0)], [(4, 0), (0, 0), (0, 2)], [(2, 0), (0, 0), (0, 4), (2, 4)]


def empty(height, **design):
    model = rangka.Model()
    model.set_options(modes=0, base_support="fixed")
    model.add_story("Roof", height)
    model.add(rangka.concrete("fc 30"))
    model.add_pattern("D", "dead")
    model.add_pattern("X", "seismic")
    model.add_pattern("Y", "seismic")
    model.add_combination("U", {"D": 1, "X": 1})
    model.set_design(combinations=["U"], **design)
    return model


def post(height=3.0, axial=1000, shear=40, design=None, pieces=1, **section):
    model = empty(height, **design or {})
    model.add(rangka.Section("Post", material="fc 30", **{"width": 0.5, "depth": 0.5} | section))
    for piece in range(pieces):
        ends = [(0, 0, height * share / pieces) for share in (piece, piece + 1)]
        model.add_frame(*ends, "Post", name="C" + "'" * piece)
    for pattern, load in (("D", {"fz": -axial}), ("X", {"fx": shear}), ("Y", {"fy": shear})):
        model.add_joint_load((0, 0, height), pattern, **load)
    return model


def portal(design=None, **section):
    model = post(4.0, design={"concrete_frames": "special"} | (design or {}), **section)
    bars = {"top_bars": "5D22", "bottom_bars": "3D22", "hoops": "D10-100"}
    model.add(rangka.Section("Beam", material="fc 30", width=0.3, depth=0.6, **bars))
    model.add_frame((6, 0, 0), (6, 0, 4), "Post")
    model.add_frame((0, 0, 4), (6, 0, 4), "Beam")
    return model


def wall(plan=FLAT, axial=2000, shear=800, design=None, pier="P", **section):
    model = empty(4.0, **design or {})
    model.add(rangka.ShellSection("Wall", material="fc 30", thickness=0.3, behaviour="thin", **section))
    add_walls(model, plan, None, "Wall", pier=pier)
    for point in plan:
        model.add_joint_load((*point, 4), "D", fz=-axial / len(plan))
        model.add_joint_load((*point, 4), "X", fx=shear / len(plan))
    return model


def values(sheet, key):
    return {step.symbol: step.result.value for check in sheet if key in check.key for step in check.steps}


def assert_followable(sheet, ratio):
    assert max(check.ratio or 0 for check in sheet) == approx(ratio)
    for step in (step for check in sheet for step in check.steps if step.template):
        assert worked_by_calculator(step) == approx(step.result.value, rel=2e-3, abs=1e-4), step.text()


def surfaces():
    for fields in (
        {"width": 0.3, "depth": 1.2, "column_bars": "14D32"},
        {"shape": "circle", "depth": 0.4, "column_bars": "7D16"},
    ):
        section = rangka.Section("S", material="C", **fields)
        yield InteractionSurface(ReinforcedSection.of(section, bar_layout(section), 30e3, 420e3))
    section = rangka.ShellSection("W", material="C", thickness=0.25, end_bars="6D22", **WEB)
    for plan in (FLAT, ELL, CEE):
        points = [(x - 0.6, y - 0.5 * (plan != FLAT)) for x, y in plan]
        yield surface_of(tuple(Leg(*ends, section) for ends in pairwise(points)), 30e3, 420e3)


def test_the_surface_is_within_one_percent_of_strain_compatibility():
    random = np.random.default_rng(1)
    for surface in surfaces():
        angles = random.uniform(0, 2 * np.pi, 1500)
        reach = np.ptp(
            np.column_stack([np.sin(angles), np.cos(angles)]) @ np.concatenate(surface.section.rings).T, axis=1
        )
        found = surface.section.at_depth(reach * random.uniform(0.01, 1.1, 1500), angles)
        phi = flexure_phi(LATEST, found.strain, 420)
        loads = np.array([-phi * found.axial, phi * found.about_2, phi * found.about_3])
        errors = surface.ratio(*loads)[loads[0] < surface.cap] - 1
        assert errors.min() > -0.01
        # In an L or a C, a load that strain compatibility does not settle keeps a margin.
        assert np.percentile(errors, 98 if surface.flanged else 100) < 0.01


@pytest.mark.parametrize(
    "model",
    [
        *(post(**BARS), post(), post(7.0, 1500, 10), post(axial=-300), post(axial=4500, shear=1, **BARS)),
        *(post(shape="circle"), portal(), portal(shape="circle"), portal({"concrete_code": "sni2847-2013"}, **BARS)),
        portal(axial=3000, column_bars="8D25", hoops="D10-150"),
    ],
)
def test_a_column_sheet_is_what_was_computed(model):
    results = rangka.analyse(model)
    assert_followable(results.design.sheet("C"), results.table("column-reinforcement").where(member="C")["ratio"][0])
    assert list(results.design.checks())


def test_sway_by_the_stability_index_agrees_with_the_analysis_p_delta():
    model = post(5.0, **BARS)
    first = values(rangka.analyse(model).design.sheet("C"), "interaction")
    assert first["Q"] == approx(1000 * 5**2 / (3 * 25743e3 * 0.5**4 / 12), rel=0.02)
    model.set_options(p_delta="D")
    second = values(rangka.analyse(model).design.sheet("C"), "interaction")
    assert first["δs"] * 200 == approx(second["Ms"], rel=0.01)
    assert (first["δs"] > 1.06, second["δs"]) == (True, 1)


def test_second_order_moments_are_limited_and_pieces_are_one_length():
    results = rangka.analyse(post(9.0, 1200, 5, pieces=2, **BARS))
    assert values(results.design.sheet("C"), "second-order")["k lu"] == approx(9000)
    assert "fail" in [check.verdict for check in results.design.sheet("C") if "second-order" in check.key]


@pytest.mark.parametrize(
    ("model", "words"),
    [
        (post(shear=0), "Sway is not checked"),
        (post(shape="box", web=0.1, flange=0.1), "Only rectangular and round"),
        (post(top_bars="3D22", bottom_bars="3D22"), "a beam's bars"),
        (post(column_bars="90D32"), "do not fit"),
        (post(design={"concrete_frames": "intermediate"}), "intermediate"),
    ],
)
def test_what_is_not_covered_never_passes(model, words):
    results = rangka.analyse(model)
    (row,) = results.table("concrete-design").rows()
    assert row["verdict"] == "not checked"
    assert words in row["not_checked"]
    assert next(results.design.checks()).verdict == "not checked"
    assert results.table("column-reinforcement")["verdict"][0] == "not checked"


def test_proposed_bars_cover_those_required_and_pass_once_adopted():
    model = post(shear=130)
    (row,) = (results := rangka.analyse(model)).table("column-reinforcement").rows()
    assert 0.0025 < row["required_steel"] <= row["steel"] < 1.25 * row["required_steel"]
    rangka.adopt_reinforcement(model, results)
    (again,) = rangka.analyse(model).table("column-reinforcement").rows()
    assert (again["source"], again["verdict"], again["bars"]) == ("provided", "pass", row["bars"])


def test_a_joint_and_the_probable_shear_by_hand():
    results = rangka.analyse(portal(**BARS))
    row, sheet = results.table("joint-design").where(column="C").rows()[0], results.design.sheet("C")
    pull, moment = 1.25 * 420e3 * 5 * np.pi / 4 * 0.022**2, values(sheet, "joint")["ΣMpr"]
    assert row["shear"] == approx(pull - moment / 2)
    assert row["joint_shear"] == approx(row["shear"] / (0.85 * np.sqrt(30) * 250))
    shear = values(sheet, "shear-2")
    assert shear["Ve"] == approx((shear["Mpr"] + moment) / 3.4)
    assert values(sheet, "end-hoops")["ρ,req"] == approx(0.3 * (500**2 / 420**2 - 1) * 30 / 420)


@pytest.mark.parametrize(
    "model",
    [
        *(wall(**WEB), wall(ELL), wall(CEE, 9000, design={"concrete_walls": "special"}, end_bars="8D22")),
        wall(axial=7000, design={"concrete_walls": "special"}, boundary_hoops="D10-150", boundary_length=0.3, **WEB),
    ],
)
def test_a_pier_sheet_is_what_was_computed(model):
    results = rangka.analyse(model)
    (row,) = results.table("pier-design").rows()
    assert_followable(results.design.pier_sheet("P", "Roof"), row["ratio"])
    assert set(results.design.by_wall.values()) == {(row["ratio"], row["verdict"])}
    assert {check.key: check.verdict for check in results.design.checks()}["concrete-piers"] == row["verdict"]


def test_a_flat_special_pier_by_hand():
    results = rangka.analyse(wall(axial=4000, design={"concrete_walls": "special"}, **WEB))
    (row,), sheet = results.table("pier-design").rows(), results.design.pier_sheet("P", "Roof")
    steel = 2 * np.pi / 4 * 13**2 / (200 * 300)
    assert row["shear"] == approx(800 / (0.6 * 1200 * (0.25 * np.sqrt(30) + steel * 420)))
    boundary = values(sheet, "boundary")
    assert boundary["σ"] == approx((4000 / 1.2 + 3200 / 0.8) / 1000)
    # Cardenas and Magura's closed form for evenly spread steel.
    index, load = 2 * np.pi / 4 * 16**2 / (200 * 300) * 420 / 30, 4000 / (1.2 * 30e3)
    share = (index + load) / (2 * index + 0.85 * 0.836)
    assert boundary["c"] == approx(4000 * share, rel=0.02)
    assert (row["verdict"], "boundary" in row["not_checked"]) == ("not checked", True)


def test_the_moments_of_a_skew_pier_keep_their_signs():
    results = rangka.analyse(wall(ELL, shear=100, **WEB))
    (pier,) = [one.pier for one in results.design.piers.designed.values()]
    base, face = results.table("pier-forces", "U").where(location="bottom").rows()[0], pier.faces[-1]
    assert face.loads[:, 0, 0] == approx([-base["p"], base["m2"], base["m3"]])
    section = pier.surface(face).section
    # The loads stand on the plan's three corners, and the shear moves their resultant along +X, which is local 2.
    corners = np.unique([end for leg in face.legs for end in leg[:2]], axis=0)
    assert face.loads[1:, 0, 0] / 2000 == approx(corners.mean(axis=0) + np.array([0, 400 / 2000]), abs=1e-4)
    assert section.bars.areas.sum() == approx(6 / 0.2 * 2 * np.pi / 4 * 0.016**2, rel=0.01)


def test_walls_without_a_label_and_bad_input():
    results = rangka.analyse(wall(pier=""))
    assert [(check.key, check.verdict) for check in results.design.checks()] == [("unlabelled-walls", "not checked")]
    with pytest.raises(rangka.InputError, match="no concrete pier"):
        results.design.pier_sheet("P", "Roof")
    for text in ("thick", "2D16-200"):
        with pytest.raises(rangka.InputError, match="Vertical bars"):
            wall(vertical_bars=text)
    assert "do not fit" in rangka.analyse(wall(end_bars="80D22")).table("pier-design")["not_checked"][0]


@pytest.mark.parametrize(("code", "verdict"), [("sni2847-2019", "fail"), ("sni2847-2013", "pass")])
def test_weak_concrete_is_one_check_and_sets_no_ratio(code, verdict):
    model = portal({"concrete_code": code}, **BARS)
    model.update(model.get(rangka.Material, "fc 30"), fc=20e3)
    results = rangka.analyse(model)
    assert {check.key: check.verdict for check in results.design.checks()}["concrete-materials"] == verdict
    assert not any("oncrete" in state for state in results.table("concrete-design")["limit_state"])


@pytest.mark.parametrize(("code", "narrow"), [("sni2847-2019", False), ("sni2847-2013", True)])
def test_a_special_beam_of_2013_is_at_least_250_wide(code, narrow):
    model = portal({"concrete_code": code}, **BARS)
    model.update(model.get(rangka.Section, "Beam"), width=0.22, top_bars="2D22", bottom_bars="2D22")
    sheet = rangka.analyse(model).design.sheet(list(model.frames)[-1])
    assert any("width" in check.key and check.verdict == "fail" for check in sheet) == narrow


def gaps_of(model, member):
    return rangka.analyse(model).table("concrete-design").where(member=member)["not_checked"][0]


def test_a_soft_story_needs_p_delta():
    model = post(12.0, axial=1100, shear=0.01, **BARS)
    assert "above 1.5" in gaps_of(model, "C")
    model.set_options(p_delta="D")
    assert not gaps_of(model, "C")


def test_a_lone_cantilever_does_not_borrow_its_storys_stiffness():
    model = portal({"concrete_frames": "ordinary"}, **BARS)
    model.add_frame((9, 0, 0), (9, 0, 3.5), "Post", name="Mast")
    assert "cantilever" in gaps_of(model, "Mast")
    assert "cantilever" not in gaps_of(model, "C")


@pytest.mark.parametrize("rules", ["automatic", "ordinary"])
def test_a_system_outside_the_table_is_not_passed_as_ordinary_unless_that_is_chosen(rules):
    model = rangka.new_building([6], [6], [3], framing="concrete", floors=True)
    add_walls(model, [(2, 3), (4, 3)], None, "Wall250", pier="P")
    model.set_earthquake(site="SD", ss=0.5, s1=0.2, system_x="other", r_x=8, overstrength_x=3, cd_x=5.5)
    model.add(rangka.Design("Design", concrete_frames=rules, concrete_walls=rules))
    results = rangka.analyse(model)
    rows = [*results.table("concrete-design"), *results.table("pier-design")]
    assert len(rows) == 9
    assert {"outside the code's table" in row["not_checked"] for row in rows} == {rules == "automatic"}
    assert any(row["verdict"] == "pass" for row in rows) == (rules == "ordinary")
