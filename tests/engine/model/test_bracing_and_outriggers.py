"""Bracing patterns and outriggers: their geometry, and that they stay editable."""

import math

import pytest

import rangka
from rangka import Bracing, Group, InputError, JointLoad, LineLoad, Outrigger
from sample_models import BEAM, BRACE, COLUMN, bracing, building, in_xz, line_load_total, outrigger, places, plane_frame

# A bay 6 m wide and 4 m high, links of 1 m, and knees of 0.2 x 0.2: braces, then links or knees.
KNEES = [(6, 3.2, 4.8, 4), (0, 3.2, 1.2, 4)]
PATTERNS = {
    "diagonal": ([(0, 0, 6, 4)], []),
    "x": ([(0, 0, 6, 4), (6, 0, 0, 4)], []),
    "v": ([(3, 0, 0, 4), (3, 0, 6, 4)], []),
    "inverted-v": ([(0, 0, 3, 4), (6, 0, 3, 4)], []),
    "eccentric-split-k": ([(0, 0, 2.5, 4), (6, 0, 3.5, 4)], [(2.5, 4, 3.5, 4)]),
    "eccentric-d": ([(0, 0, 5, 4)], [(5, 4, 6, 4)]),
    "eccentric-v": ([(3, 0, 1, 4), (3, 0, 5, 4)], [(0, 4, 1, 4), (5, 4, 6, 4)]),
    "knee-single": ([(0, 0, 5.4, 3.6)], KNEES[:1]),
    "knee-x": ([(0, 0, 5.4, 3.6), (6, 0, 0.6, 3.6)], KNEES),
    "knee-chevron": ([(3, 0, 5.4, 3.6), (3, 0, 0.6, 3.6)], KNEES),
}


def loaded_building():
    model = building(floors=True)
    beams = [frame for frame in model.frames.values() if frame.kind == "beam"]
    model.add_line_load(beams, "SDL", 4)
    model.add_line_load(beams, "Live", 2, end_intensity=8)
    model.add_point_load(beams, "Live", 5, position=0.5)
    model.add(Group("Beams", frames=beams))
    model.add_pattern("Push")
    model.add_story_load("Story3", "Push", fx=100)
    return model


def test_every_pattern_is_listed_here():
    assert set(PATTERNS) == set(Bracing.fields["pattern"].options)


@pytest.mark.parametrize("pattern", PATTERNS)
def test_geometry_and_roles(pattern):
    model = plane_frame()
    model.add(bracing(pattern))
    braces, special = PATTERNS[pattern]
    assert places(model, system="Bay", role="ordinary") == in_xz(*braces)
    assert places(model, system="Bay", role="knee" if "knee" in pattern else "link") == in_xz(*special)


def test_a_flipped_pattern_leans_the_other_way():
    model = plane_frame()
    model.add(bracing("eccentric-d", flipped=True, link_length=1.5))
    assert places(model, system="Bay") == in_xz((6, 0, 1.5, 4), (0, 4, 1.5, 4))


@pytest.mark.parametrize("pattern", PATTERNS)
def test_it_stiffens_the_building_and_leaves_it_as_it_was_when_removed(pattern):
    model, bare = loaded_building(), loaded_building()
    system = model.add(bracing(pattern, "Story1", "Story3", link_section=COLUMN))
    assert line_load_total(model) == pytest.approx(line_load_total(bare))
    assert rangka.check_model(model) == []
    sway = [rangka.analyse(each).displacement((0, 0, 10), "Push")[0] for each in (model, bare)]
    assert 0 < sway[0] < 0.8 * sway[1]
    model.remove(system)
    assert model == bare


def test_a_diagonal_in_a_pinned_bay_carries_the_shear():
    model = plane_frame(support="pinned")
    model.update(model.frames["B1"], **rangka.PINNED)
    model.add(bracing("diagonal"))
    model.add_joint_load((0, 0, 4), "Live", fx=60)
    brace = model.find_frame((0, 0, 0), (6, 0, 4))
    assert rangka.analyse(model).member_forces(brace, "Live")[0, 0] == pytest.approx(60 * math.hypot(6, 4) / 6)


def test_editing_gives_what_drawing_afresh_would():
    model = loaded_building()
    system = model.add(bracing("x"))
    edits = [{"pattern": pattern} for pattern in PATTERNS]
    edits += [{"knee_width": 0.3, "top_story": "Story3"}, {"pattern": "eccentric-v"}, {"link_length": 0.6}]
    edits += [{"bottom_story": "Story2", "link_section": COLUMN}, {"x1": 12, "section": BEAM}, {"link_section": None}]
    for changes in edits:
        system = model.update(system, **changes)
        fresh = loaded_building()
        fresh.add(system)
        for section in (BEAM, COLUMN, BRACE):
            assert places(model, section=section) == places(fresh, section=section), changes
        assert len(model.joints) == len(fresh.joints)
    model.remove(system)
    assert model == loaded_building()


RENAMES = {
    "nothing": lambda model, brace: None,
    "the bracing": lambda model, brace: model.update(model.get(Bracing, "Bay"), name="West"),
    "the story": lambda model, brace: model.update(model.stories["Story1"], name="Ground"),
    "the brace": lambda model, brace: model.update(brace, name="Mine"),
}


@pytest.mark.parametrize("renamed", RENAMES)
def test_assignments_survive_a_rebuild(renamed):
    model = plane_frame()
    model.add(bracing("eccentric-split-k"))
    brace = model.update(model.find_frame((0, 0, 0), (2.5, 0, 4)), section=COLUMN, angle=90, area_modifier=0.5)
    link = model.update(model.find_frame((2.5, 0, 4), (3.5, 0, 4)), section=COLUMN)
    model.add_line_load(brace, "Live", 3)
    model.add(Group("Watched", frames=[brace, link]))
    RENAMES[renamed](model, brace)
    name = model.find_frame((0, 0, 0), (2.5, 0, 4)).name
    model.update(*model.all(Bracing).values(), link_length=2)
    brace, link = model.find_frame((0, 0, 0), (2, 0, 4)), model.find_frame((2, 0, 4), (4, 0, 4))
    assert (brace.name, brace.section, brace.angle, brace.area_modifier) == (name, COLUMN, 90, 0.5)
    assert (link.role, link.section) == ("link", COLUMN)
    assert [load.member for load in model.all(LineLoad).values()] == [name]
    assert set(model.get(Group, "Watched").frames) == {name, link.name}


def test_what_is_on_its_own_joints_follows_them():
    model = plane_frame()
    system = model.add(bracing("knee-chevron"))
    model.add_joint((3, 0, 0), restraints="ux uy", spring_uz=1e5)
    model.add_joint_load((5.4, 0, 3.6), "Live", fz=-5)
    model.update(system, knee_width=0.4)
    assert model.find_joint((3, 0, 0)).assignments == {"restraints": ("ux", "uy"), "spring_uz": 1e5}
    assert [model.joints[load.joint].point for load in model.all(JointLoad).values()] == [(4.8, 0, 3.6)]


def test_a_deleted_or_moved_brace_does_not_come_back():
    model = plane_frame(heights=(4, 3))
    system = model.add(bracing("x", "Story1", "Story2"))
    model.remove(model.find_frame((0, 0, 0), (6, 0, 4)))
    rangka.move(model, [model.find_frame((0, 0, 4), (6, 0, 7))], (0, 0, -1))
    model.update(system, section=COLUMN)
    assert places(model, system="Bay") == in_xz((6, 0, 0, 4), (6, 4, 0, 7))
    assert places(model, kind="brace", system=None) == in_xz((0, 3, 6, 6))


def test_deleting_its_last_brace_removes_the_bracing():
    model = plane_frame()
    model.add(bracing("eccentric-d", link_section=COLUMN))
    model.remove(model.find_frame((0, 0, 0), (5, 0, 4)))
    assert model == plane_frame()


@pytest.mark.parametrize("pattern", PATTERNS)
def test_the_same_bracing_twice_is_refused(pattern):
    model = plane_frame()
    model.add(bracing(pattern))
    before = model.snapshot()
    with pytest.raises(InputError, match=r"Bracing 'Again'.* of Bay is already in its place"):
        model.add(bracing(pattern, name="Again"))
    assert model == before


def test_bracing_that_cannot_be_built_or_cut_is_refused():
    model = plane_frame()
    with pytest.raises(InputError, match=r"meet no beam, column or wall at \(9, 0, 4\)"):
        model.add(bracing("x", x2=9))
    with pytest.raises(InputError, match="link does not fit"):
        bracing("eccentric-v", link_length=3)
    model.add(bracing("x"))
    with pytest.raises(InputError, match="Bay lays it out in one piece"):
        rangka.divide(model, model.frames.values(), 2)


WEBS = {  # two panels of 6 m, between levels 4 and 7
    "x": [(0, 4, 6, 7), (6, 4, 0, 7), (6, 4, 12, 7), (12, 4, 6, 7)],
    "diagonal": [(0, 4, 6, 7), (12, 4, 6, 7)],
    "warren": [(0, 4, 6, 7), (12, 4, 6, 7)],
    "v": [(3, 4, 0, 7), (3, 4, 6, 7), (9, 4, 6, 7), (9, 4, 12, 7)],
    "inverted-v": [(0, 4, 3, 7), (6, 4, 3, 7), (6, 4, 9, 7), (12, 4, 9, 7)],
}


@pytest.mark.parametrize("pattern", Outrigger.fields["pattern"].options)
def test_an_outrigger_along_a_grid_line(pattern):
    model = loaded_building()
    truss = model.add(outrigger(pattern=pattern))
    assert places(model, role="web", section=BRACE) == in_xz(*WEBS[pattern])
    assert places(model, role="chord", section=COLUMN) == in_xz(*((x, z, x + 6, z) for x in (0, 6) for z in (4, 7)))
    assert rangka.analyse(model).base_reaction("Push")[0] == pytest.approx(-100)
    model.remove(truss)
    assert model == loaded_building()


def test_a_warren_truss_alternates_where_diagonals_rise_to_the_middle():
    model = plane_frame(x=(6, 6, 6, 6), heights=(4, 3))
    truss = model.add(outrigger(pattern="warren"))
    assert places(model, role="web") == in_xz((0, 4, 6, 7), (6, 7, 12, 4), (12, 4, 18, 7), (18, 7, 24, 4))
    model.update(truss, pattern="diagonal")
    assert places(model, role="web") == in_xz((0, 4, 6, 7), (6, 4, 12, 7), (12, 7, 18, 4), (18, 7, 24, 4))


def test_a_belt_two_stories_deep_shares_its_middle_chords():
    model = building(y=(5, 5))
    model.add(outrigger(perimeter=True, grid_lines=["1", "B"], stories=2))
    panels = 8 + 2
    assert (len(places(model, role="chord")), len(places(model, role="web"))) == (3 * panels, 2 * 2 * panels)
    assert rangka.check_model(model) == []


def test_moving_an_outrigger_restores_the_old_floor_and_keeps_assignments():
    model, expected = loaded_building(), loaded_building()
    truss = model.add(outrigger("Story1"))
    model.update(model.find_frame((0, 0, 0), (6, 0, 4)), angle=90)
    expected.add(model.update(truss, story="Story3"))
    assert (places(model), places(model, section=BEAM)) == (places(expected), places(expected, section=BEAM))
    assert places(model, angle=90) == in_xz((0, 7, 6, 10))
    model.remove(truss)
    assert model == loaded_building()


@pytest.mark.parametrize("detached", [True, False])
def test_chords_carry_force_only_when_detached(detached):
    model = loaded_building()
    model.add(outrigger(detach_chords=detached))
    force = rangka.analyse(model).member_forces(model.find_frame((0, 0, 7), (6, 0, 7)), "Push")[0, 0]
    assert abs(force) > 1 if detached else abs(force) < 1e-6


@pytest.mark.parametrize(
    ("changes", "message"),
    [({"story": "Story3", "stories": 2}, "above the roof"), ({"story": "Story3"}, "already belongs to First")],
)
def test_an_outrigger_that_does_not_fit_is_refused(changes, message):
    model = building()
    model.add(outrigger(name="First"))
    with pytest.raises(InputError, match=message):
        model.add(outrigger(**changes))
