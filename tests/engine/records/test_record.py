"""Records clean their values, and refuse bad ones by name."""

import numpy as np
import pytest

from rangka import (
    Combination,
    Floor,
    Frame,
    Information,
    InputError,
    Joint,
    LineLoad,
    Options,
    Pattern,
    Spectrum,
    Story,
)
from rangka.errors import count_of, list_names

ENDS = {"i": "J1", "j": "J2", "section": "S"}


def test_numpy_values_are_stored_as_plain_ones():
    joint = Joint(np.str_("J1"), x=np.float32(1.5), y=np.int64(2), detached=np.True_, restraints=np.array(["UZ", "ux"]))
    assert repr(joint) == repr(Joint("J1", x=1.5, y=2.0, detached=True, restraints=("ux", "uz")))
    assert type(Options("options", modes=np.uint8(3)).modes) is int
    assert Floor("F", corners=np.array([[0, 0], [1, 0], [0, 1]]), elevation=0).corners == ((0, 0), (1, 0), (0, 1))


def test_a_default_given_or_left_out_is_the_same_record():
    assert Joint("J", x=-0.0, restraints=[], diaphragm=None) == Joint("J") == Joint("J", x=2).changed(x=0)


def test_a_record_stands_for_its_name_only_where_its_kind_belongs():
    assert Combination("C", terms={Pattern("Dead"): 1.4}).terms == (("Dead", 1.4),)
    with pytest.raises(InputError, match="Section must be a name"):
        Frame("B1", i="J1", j="J2", section=Pattern("Dead"))


def test_windows_line_endings_are_accepted():
    assert Information("information", description="a\r\nb").description == "a\nb"


@pytest.mark.parametrize("value", [float("nan"), float("inf"), 10**400, "3", None, True, [3], 3j, np.array([1.0, 2.0])])
def test_a_height_must_be_a_real_finite_number(value):
    with pytest.raises(InputError, match=r"^Story 'L2': Height "):
        Story("L2", height=value)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Story("L2", height=-3), "Story 'L2': Height must be at least 0.01 m and at most 100000 m, not -3."),
        (lambda: Story("L2"), "Story 'L2': give Height."),
        (lambda: Story("L2", hieght=3), "Story 'L2' has no 'hieght'. It has: name, height"),
        (lambda: Story(" L2", height=3), "Give the story a name on one line"),
        (lambda: Story("", height=3), "Give the story a name"),
        (lambda: Story(2, height=3), "Name must be text"),
        (lambda: Joint("J", detached="no"), "Detached must be true or false"),
        (lambda: Joint("J", detached=np.array([True])), "Detached must be true or false"),
        (lambda: Joint("J", restraints=np.array(1)), "Support must be any of ux, uy"),
        (lambda: Options("options", modes=2.5), "Modes must be a whole number"),
        (lambda: Information("information", project="a\0"), "must not hold control characters"),
        (lambda: Frame("B1", **ENDS, kind="girder"), "Member 'B1': Kind must be one of beam, column, brace"),
        (lambda: Frame("B1", **ENDS, releases_i="m3 v2", releases_j="m3"), "lets it swing. Keep one of them."),
        (lambda: LineLoad("L", pattern="D", member="B", intensity=1, start=0.5, end=0.5), "must end after it starts"),
        (lambda: Floor("F", corners=[(0, 0), (1, 1), (1, 0), (0, 1)], elevation=0), "Give the corners in order"),
        (lambda: Floor("F", corners=[(0, 0), (1, 1, 1)], elevation=0), "Corners needs x, y in row 2"),
        (lambda: Combination("C", terms=[("D", "x")]), "Terms row 1: factor must be a number"),
        (lambda: Spectrum("S", code="table", points=[(1, 1), (0, 1)]), "in order of rising period"),
    ],
)
def test_a_message_names_the_object_and_the_remedy(make, message):
    with pytest.raises(InputError) as refusal:
        make()
    assert message in str(refusal.value)


def test_a_record_cannot_be_changed_in_place():
    with pytest.raises(AttributeError, match=r"model\.update"):
        Joint("J").x = 1


def test_lists_and_counts_in_messages():
    assert list_names("ABAC", 2) == "A, B and 1 more"
    assert [count_of(1, "story"), count_of(1200, "story"), count_of(2, "bay"), count_of(0, "spectrum")] == [
        "1 story",
        "1,200 stories",
        "2 bays",
        "0 spectra",
    ]
