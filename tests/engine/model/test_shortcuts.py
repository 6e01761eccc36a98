"""The quick ways of building and reading a model give what the general ones give."""

import numpy as np
import pytest

import rangka
from rangka import Frame, Joint
from rangka.mechanics.proximity import crossings, nearest_on_lines, points_on_lines
from rangka.model.field_arrays import having, whole_column


@pytest.fixture
def model():
    return rangka.example("portal")


@pytest.mark.parametrize("end", [(20, 0, 4), (20.0, -0.0, 0.0), (np.float64(25), 0.5, 1), (26.0, 1.0, 1)])
def test_a_plain_member_and_its_joints_are_stored_as_checked_ones_are(model, end):
    section = next(iter(model.frames.values())).section
    frame = model.add_frame((20, 0, 1), end, section)
    for record in (frame, model.joints[frame.i], model.joints[frame.j]):
        assert repr(sorted(vars(record).items())) == repr(sorted(vars(record.changed()).items()))


@pytest.mark.parametrize("x", [float("nan"), 2e8, True, "1", 10**400])
def test_a_bad_coordinate_is_refused(model, x):
    with pytest.raises(rangka.InputError, match="X "):
        model.add_joint((x, 7.0, 7.0))


def test_a_refused_field_leaves_no_joint(model):
    before = model.snapshot()
    with pytest.raises(rangka.InputError, match="Mass"):
        model.add_joint((9.0, 9.0, 9.0), mass=-1.0)
    assert model == before


def test_joints_are_found_within_tolerance_in_every_direction(model):
    random = np.random.default_rng(0)
    for point, step in zip(random.uniform(50, 60, (200, 3)), random.standard_normal((200, 3)), strict=True):
        joint, step = model.joint_at(tuple(point)), step / np.linalg.norm(step)
        assert model.find_joint(tuple(point + 0.99e-3 * step)) == joint
        assert model.find_joint(tuple(point + 1.01e-3 * step)) is None


def test_a_script_may_edit_what_it_loops_over(model):
    section = next(iter(model.frames.values())).section
    model.add_frame((30, 0, 0), (30, 0, 3), section)
    count = len(model.frames)
    for number, _ in enumerate(model.frames.values()):
        model.add_pattern(f"P{number}")
        model.add_frame((40 + number, 0, 0), (40 + number, 0, 3), section)
    joints = len(model.joints)
    for joint in model.joints.values():
        model.add_joint((joint.x, 50.0, joint.z), mass=1.0)
    assert (len(model.frames), len(model.joints)) == (2 * count, 2 * joints)


@pytest.mark.parametrize("edit", [lambda model: model.add_pattern("Own"), lambda model: model.add_support((30, 0, 0))])
def test_a_script_may_draw_from_a_loop_that_begins_after_another_edit(model, edit):
    section = next(iter(model.frames.values())).section
    model.add_frame((30, 0, 0), (30, 0, 3), section)
    edit(model)
    count = len(model.frames)
    for number, _ in enumerate(model.frames.values()):
        model.add_frame((40 + number, 0, 0), (40 + number, 0, 3), section)
    assert len(model.frames) == 2 * count


def test_a_script_may_draw_from_the_joints_it_has_just_added(model):
    section = next(iter(model.frames.values())).section
    model.add_joint((30, 0, 0))
    count = len(model.joints)
    for joint in model.joints.values():
        model.add_frame(joint, (joint.x, 50.0, joint.z), section)
    assert len(model.joints) == 2 * count


def test_a_refused_joint_does_not_change_later_names(model):
    first = model.joint_at((50, 0, 0))
    with pytest.raises(rangka.InputError, match="Mass"):
        model.add_joint((51, 0, 0), mass=-1.0)
    model.remove(first)
    assert model.joint_at((50, 0, 0)) == first


def test_a_snapshot_taken_during_a_transaction_stays_as_it_was(model):
    model.joint_at((50, 0, 0))
    with model.transaction(), model.transaction():
        kept = model.snapshot()
    model.joint_at((51, 0, 0))
    assert len(model.joints) == len(kept.joints) + 1


def test_columns_follow_edits(model):
    model = model.snapshot()
    assert not whole_column(model, Frame, "angle").any() and not having(model, Joint, ["mass"])
    model.update(list(model.frames.values())[1], angle=30)
    joint = model.add_joint((9, 9, 9), mass=2)
    assert whole_column(model, Frame, "angle")[:2].tolist() == [0, 30]
    assert having(model, Joint, ["mass"]) == {len(model.joints) - 1: joint}


def test_loads_take_the_free_names_in_turn(model):
    pattern, members = model.add_pattern("Own"), list(model.frames)
    model.add(rangka.MemberTemperature("L2", pattern="Own", member=members[0], change=5))
    assert [load.name for load in model.add_temperature(model.frames.values(), pattern, 5)] == ["L1", "L3", "L4"]


@pytest.mark.parametrize("seed", range(8))
def test_lines_along_the_axes_meet_as_they_do_when_turned(seed):
    """Turned, no line runs along an axis, so none is spared the search."""
    random = np.random.default_rng(seed)
    starts = random.integers(0, 4, (40, 3)) * 2.0
    spans = np.eye(3)[random.integers(0, 3, 40)] * random.choice([2.0, 2.0, 4.0], (40, 1))
    spans[: seed % 4 * 3] += [2.0, 4.0, 0.0]
    points, lines = np.unique(np.concatenate([starts, starts + spans]), axis=0, return_inverse=True)
    lines, turned = lines.reshape(2, -1).T, points @ np.linalg.qr(random.standard_normal((3, 3)))[0]
    assert crossings(points, lines, 1e-3)[0].tolist() == crossings(turned, lines, 1e-3)[0].tolist()
    fraction, gap = nearest_on_lines(points[None], starts[:, None], (starts + spans)[:, None])
    line, point = np.nonzero((gap < 1e-9) & (fraction > 0) & (fraction < 1))
    assert np.array_equal(points_on_lines(points, starts, starts + spans, 1e-3)[:2], [point, line])
