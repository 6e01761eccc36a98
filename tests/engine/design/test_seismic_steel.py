"""The seismic rules on whole frames, against statics."""

from functools import cache
from itertools import product

import numpy as np
import pytest
from pytest import approx

import rangka
from rangka.checks.design.seismic_steel.sketch import stiffener_places
from rangka.checks.design.seismic_steel.statics import real_forces
from rangka.codes.sni7860.stiffeners import Stiffeners
from rangka.mechanics.frame import M3, P
from rangka.model.design import Design
from rangka.model.geometry import PINNED
from rangka.sections.catalogue import catalogue_section
from rangka.sections.materials import steel
from seismic_models import SITE, worked_by_calculator

BAY, HEIGHT, LINK = 6.0, 4.0, 0.8
PATTERNS = ("eccentric-split-k", "eccentric-d", "eccentric-v")


def frame(pattern=None, system="steel-eccentric-bracing", stories=2, diaphragm="D1", pinned=True, **design):
    """One bay in the XZ plane, of weightless steel."""
    model = rangka.Model()
    model.set_options(plane="xz", base_support="pinned", modes=stories)
    model.add(steel("A992"))
    for size in ("W14X132", "W14X68", "W10X68"):
        model.add(catalogue_section(size, "A992"))
    model.add_pattern("Dead", "dead", self_weight=0)
    for story in range(stories):
        model.add_story(f"Story{story + 1}", HEIGHT, diaphragm)
        low, high = story * HEIGHT, (story + 1) * HEIGHT
        for x, side in ((0, "left"), (BAY, "right")):
            model.add_frame((x, 0, low), (x, 0, high), "W14X132", name=f"{side}{story + 1}")
            model.add_joint((x, 0, high), mass=40)
        ends = {"offset_i": 0, "offset_j": 0} | (PINNED if pinned else {})
        model.add_frame((0, 0, high), (BAY, 0, high), "W14X68", name=f"beam{story + 1}", **ends)
    if pattern:
        place = {"bottom_story": "Story1", "top_story": f"Story{stories}", "x1": 0, "y1": 0, "x2": BAY, "y2": 0}
        model.add(rangka.Bracing("B", pattern=pattern, section="W10X68", link_length=LINK, **place))
    model.update_all([one for one in model.frames.values() if one.role == "link"], releases_i=(), releases_j=())
    model.set_earthquake(**SITE, system_x=system, procedure="static")
    model.add(Design("Design", **design))
    return model


@cache
def run(*arguments, **more):
    return rangka.analyse(frame(*arguments, **more))


def loading(results, title):
    return next(one for one in results.design.seismic_steel.loadings if one.title == title)


def sheet(results, member, title):
    return next(
        check
        for check in results.design.seismic_steel.sheet(results.member_numbers[member])
        if check.title.startswith(title)
    )


@pytest.mark.parametrize(("pattern", "side"), list(product(PATTERNS, (0, 1))))
def test_statics_finds_the_axial_force_of_a_frame_with_no_diaphragm(pattern, side):
    found = []
    for diaphragm in ("D1", None):
        model = frame(pattern, diaphragm=diaphragm)
        model.add_pattern("Push", "live")
        for level in (1, 2):
            model.add_joint_load(model.find_joint((BAY * (1 - side), 0, level * HEIGHT)), "Push", fx=100)
        design = rangka.analyse(model).design.seismic_steel
        stations = design.scope.stations(np.flatnonzero(design.framing.kinds == "beam"), 1)
        found.append(real_forces(design.framing, design.links.bays, stations).value("Push")[side, :, P])
        hidden = abs(design.scope.forces(stations).value("Push")[:, P]).max() < 1e-6
        assert hidden == bool(diaphragm)
    assert abs(found[1]).max() > 90 and found[0] == approx(found[1], abs=0.04 * abs(found[1]).max())


def test_a_split_k_link_carries_half_the_floors_force_unless_it_comes_from_both_ends():
    results = run(PATTERNS[0], stories=1)
    shear = abs(results.base_reaction("U6 D+Ev+L+EX", "max")[0])
    (link,) = results.table("ebf-links").rows()
    assert (link["pu"], link["vu"]) == approx((shear / 2, shear * HEIGHT / BAY), rel=1e-3)
    assert run(PATTERNS[0], stories=1, collectors="both-ends").table("ebf-links")["pu"] == approx([0], abs=1e-6)


@pytest.mark.parametrize(
    ("pattern", "name", "links"), list(zip(PATTERNS, ("split-K", "D", "V"), (1, 1, 2), strict=True))
)
def test_rotation_follows_the_mechanism(pattern, name, links):
    results = run(pattern)
    table, drift = results.table("ebf-links").where(story="Story2"), results.design.scope.building.drifts(0).design[1]
    assert table["pattern"].tolist() == [name] * links
    assert table["rotation"] == approx(BAY / (links * LINK) * 0.75 * drift / HEIGHT, rel=0.02)


def test_capacity_forces_of_a_split_k_by_statics():
    results = run(PATTERNS[0])
    shear, reach = results.table("ebf-links")["adjusted_shear"][0], (BAY - LINK) / 2
    lift = shear * BAY / (BAY - LINK)
    braces, beams, columns = (
        loading(results, title)
        for title in ("Brace with links yielded", "Beam outside the link", "Column with links yielded")
    )
    assert braces.extremes[1][:, P] == approx(lift * np.hypot(reach, HEIGHT) / HEIGHT, rel=1e-3)
    assert beams.extremes[0][:, M3] == approx(0.88 * shear * LINK / 2, rel=1e-3)
    assert beams.extremes[1][:, P].min() >= 0.999 * 0.88 * lift * reach / HEIGHT
    assert columns.extremes[1][:, P] == approx(np.repeat([shear - (lift - shear), lift - shear], 2), rel=1e-3)


def test_a_pinned_beam_asks_no_moment_of_its_connection():
    results = run(PATTERNS[0])
    shear, rows = (
        results.table("ebf-links")["adjusted_shear"][0],
        results.table("connection-demands").where(connection="Beam to column"),
    )
    assert rows["moment"] == approx([0] * 4, abs=1e-6) and rows["shear"] == approx(
        shear * LINK / (BAY - LINK), rel=1e-3
    )


def test_only_the_older_edition_relieves_the_columns_of_three_stories():
    old, new = (
        loading(run(PATTERNS[0], stories=3, steel_code=code), "Column with links yielded").extremes[1][:, P]
        for code in ("sni1729-2015", "sni1729-2020")
    )
    assert old == approx(0.88 * new)


def test_a_link_drawn_by_hand_is_designed_like_a_generated_one():
    model = frame(PATTERNS[0])
    model.update_all(list(model.frames.values()), system=None, former_section=None)
    assert rangka.analyse(model).table("ebf-links").rows() == run(PATTERNS[0]).table("ebf-links").rows()


@pytest.mark.parametrize(("pattern", "sense"), [("inverted-v", 0), ("v", 1)])
def test_the_chevron_beam_takes_the_unbalanced_force(pattern, sense):
    results = run(pattern, "steel-special-bracing", collectors="both-ends")
    tension, _, buckled = (values[0] for values in results.design.seismic_steel.concentric[0].strengths)
    beams = loading(results, "Beam of a braced bay")
    assert beams.extremes[sense][0, M3] == approx((tension - buckled) * 0.8 * BAY / 4)
    assert sheet(results, "beam1", "Beam of a braced bay").verdict == "fail"
    slender = sheet(results, "B-Story1-brace1", "Brace slenderness")
    assert [step.result.value for step in slender.steps[-2:]] == approx([5000 / 65.8, 200], rel=0.01)
    assert (slender.verdict, slender.ratio) == ("pass", None)


def test_a_chevrons_columns_take_the_braces_above_and_the_beams_reactions():
    results = run("inverted-v", "steel-special-bracing")
    tension, compression, buckled = (0.8 * values[0] for values in results.design.seismic_steel.concentric[0].strengths)
    expected = max(compression + (tension - compression), buckled + (tension - buckled)), (tension - buckled) / 2
    assert loading(results, "Column with braces yielded").extremes[1][:, P] == approx(np.repeat(expected, 2))


def test_strong_column_by_hand():
    results = run(None, "steel-special-frame", pinned=False, steel_code="sni1729-2015")
    check, moment = sheet(results, "left1", "Strong column"), 1.1 * 1.1 * 344.7 * 115 * 25.4**3 / 1e6
    assert check.demand.value == approx(moment * BAY / (BAY - 0.3556), rel=0.01)
    axial = loading(results, "Column with overstrength").extremes[1][[0, 2], P]
    assert check.capacity.value == approx(
        (234 * 25.4**3 * (344.7 - 1000 * axial / (38.8 * 25.4**2))).sum() / 1e6, rel=0.01
    )
    assert sheet(results, "beam1", "Beam bracing").verdict == "fail"


@pytest.mark.parametrize(
    "arguments",
    [
        (PATTERNS[1],),
        (PATTERNS[2],),
        ("inverted-v", "steel-special-bracing"),
        ("v", "steel-ordinary-bracing"),
        (None, "steel-special-frame", 2, "D1", False),
    ],
)
def test_every_sheet_gives_the_tables_ratio_and_can_be_followed_with_a_calculator(arguments):
    design = run(*arguments).design.seismic_steel
    assert len(design.outcome.members) and not any(design.outcome.gaps)
    for member, ratio in zip(design.outcome.members, design.outcome.ratios, strict=True):
        checks = list(design.sheet(member))
        assert max(check.ratio or 0 for check in checks) == approx(ratio)
        for step in (step for check in checks for step in check.steps if step.template):
            assert worked_by_calculator(step) == approx(step.result.value, rel=2e-3, abs=1e-6), step.text()
    keys = [check.key for check in design.checks()]
    assert len(set(keys)) == len(keys) and len(design.scope.results.table("connection-demands"))


def test_stiffeners_are_no_further_apart_than_allowed():
    links = run(PATTERNS[0]).design.seismic_steel.links
    plates = Stiffeners(*(values[0] for values in links.stiffeners))
    assert np.diff([0, *stiffener_places(800, plates), 800]).max() <= plates.largest_spacing


def test_an_unknown_grade_is_not_checked_until_its_ry_is_given():
    model = frame(PATTERNS[0])
    model.update(model.get(rangka.Material, "A992"), fy=300e3)
    results = rangka.analyse(model)
    assert results.table("ebf-links")["verdict"].tolist() == ["not checked"] * 2
    assert "pass" not in results.design.by_member[1]
    model.update(model.design, expected_strengths=[("A992", 1.3, None)])
    table = rangka.analyse(model).table("ebf-links")
    assert table["adjusted_shear"] == approx(1.25 * 1.3 * table["vp"])


def test_a_link_that_is_pinned_at_its_column_is_not_checked():
    """Its strength, 2 Mp / e, needs a moment at both ends."""
    model = frame("eccentric-d")
    model.update_all([one for one in model.frames.values() if one.role == "link"], releases_j=("m3",))
    results = rangka.analyse(model)
    assert "Remove its releases" in " ".join(results.design.seismic_steel.outcome.gaps)
    assert results.check("seismic-steel").verdict != "pass"


def test_the_rules_follow_the_system_unless_they_are_chosen():
    assert not len(run("x", "steel-undetailed").design.seismic_steel.outcome.members)
    assert run("x", "steel-restrained-bracing").check("seismic-steel").verdict == "not checked"
    chosen = run("x", "steel-restrained-bracing", seismic_steel_x="special-bracing")
    assert "Brace slenderness" in chosen.check("seismic-steel").table["rule"]
    assert "meets no link" in " ".join(run("x").design.seismic_steel.outcome.gaps)


def test_an_envelope_keeps_the_gravity_that_goes_with_yielded_links():
    model = rangka.example("ebf-8")
    before = rangka.analyse(model)
    model.add_combination("All", dict.fromkeys(before.design.scope.combinations, 1), "envelope")
    model.update(model.design, combinations=["All"])
    loads = (
        one.design.seismic_steel.yielded_links.column_loading.extremes[1] for one in (before, rangka.analyse(model))
    )
    assert next(loads) == approx(next(loads))
