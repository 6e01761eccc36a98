"""Models that ETABS accepts but that Rangka must read with care. Expected values are by statics or the format."""

import re

import pytest
from pytest import approx

import rangka
from etabs_text import NEW, OLD, imported, notes

# A second bay of 3 x 5 m, and a floor over the first bay at a depth below a story.
BAY = 'POINT "5" 9 0\nPOINT "6" 9 5\nAREA "F2" FLOOR 4 "2" "5" "6" "3" 0 0 0 0\n'
SUNKEN = """
    POINT "a" 0 0 {0}
    POINT "b" 6 0 {0}
    POINT "c" 6 5 {0}
    POINT "d" 0 5 {0}
    AREA "F2" FLOOR 4 "a" "b" "c" "d" 0 0 0 0
    AREAASSIGN "F2" "Atap" SECTION "Dinding" DIAPH "D1"
"""


def test_assignments_and_loads_match_names_in_any_case(tmp_path):
    text = NEW.replace('"B2" "L1" TYPE', '"b2" "l1" TYPE').replace('AREALOAD "F1"', 'AREALOAD "f1"')
    loose = imported(tmp_path, text.replace('LOAD "M"', 'LOAD "m"'), 'LINEASSIGN "c2" "ATAP" ANG 30')
    assert loose.fingerprint() == imported(tmp_path, NEW, 'LINEASSIGN "C2" "Atap" ANG 30').fingerprint()


def test_functions_that_differ_in_case_stay_apart(tmp_path):
    model = imported(tmp_path, NEW, 'FUNCTION "s" FUNCTYPE "SPECTRUM" TIMEVAL "0 9 1 9"')
    assert model.get(rangka.SpectrumCase, "RX").spectrum == "S"


def test_terms_on_one_line_keep_their_own_factors(tmp_path):
    model = imported(tmp_path, NEW, 'COMBO "V" TYPE "Linear Add" LOADCASE "D" SF 0.9 LOADCASE "L" SF 0.5')
    assert model.get(rangka.Combination, "V").terms == (("D", 0.9), ("L", 0.5))


def test_masses_of_two_labels_at_one_place_add(tmp_path):
    more = 'POINT "2" 0 0\nPOINTASSIGN "2" "ROOF" MASSUXUY 0.1'
    twice, once = (imported(tmp_path, OLD, text).joints["1-ROOF"].mass for text in (more, ""))
    assert twice == approx(2 * once)


@pytest.mark.parametrize(
    ("more", "subject"),
    [
        ('LOADPATTERN "N" TYPE "Notional"', "Automatic notional loads"),
        ('LOADCASE "RX" CONSTDAMP 0.02', "Damping of spectrum cases"),
        ('LOADCASE "RX" ACCEL "U2" FUNC "S" SF 1 ANGLE 30', "Directions of spectrum cases"),
        (SUNKEN.format(-2), "Floors far above the top story"),
        (
            'DIAPHRAGM "D2" TYPE RIGID\nLOADPATTERN "Q" TYPE "Seismic"\nSEISMIC "Q" "User Loads"\n'
            'SEISMIC "Q" USERLOAD SET 1 "L1" "D2" FX 10',
            "Story forces with no diaphragm",
        ),
        (
            'FRAMESECTION "A" SHAPE "Auto Select"\nAUTOSECTION "A" "X" "Balok" "Gone"\n'
            'FRAMESECTION "X" MATERIAL "Beton" SHAPE "XYZ900"\nLINEASSIGN "B1" "L1" SECTION "A"',
            "Unknown sizes in auto-select lists",
        ),
        (
            'SHELLPROP "Dek" PROPTYPE "Deck" DECKTYPE "Unfilled" CONCMATERIAL "Beton" DECKUNITWEIGHT 0.1\n'
            'AREAASSIGN "F1" "Atap" SECTION "Dek"',
            "Unfilled decks",
        ),
    ],
)
def test_it_is_noted_and_the_model_still_runs(tmp_path, more, subject):
    model = imported(tmp_path, NEW, more)
    assert subject in notes(model)
    if "above" not in subject:  # nothing holds that floor
        assert rangka.analyse(model).base_reaction("L")[2] == approx(100)


def test_a_taper_between_unknown_sizes_blocks_the_run(tmp_path):
    more = """
        FRAMESECTION "X" MATERIAL "Beton" SHAPE "XYZ900"
        FRAMESECTION "T" SHAPE "Nonprismatic"
        NONPRISMATICSECTION "T" STARTSEC "Balok" ENDSEC "X"
        LINEASSIGN "B1" "L1" SECTION "T"
    """
    with pytest.raises(rangka.InputError, match="could not be imported"):
        rangka.analyse(imported(tmp_path, NEW, more))


def test_a_faulty_grid_line_and_a_missing_story_range_block_nothing(tmp_path):
    text = NEW.replace('TOPSTORY "Atap" BOTTOMSTORY "Dasar"', "")
    model = imported(tmp_path, text, 'GENGRID "G1" LABEL "Z" X1 1 Y1 1 X2 1 Y2 1')
    assert model.fingerprint() == imported(tmp_path, NEW).fingerprint()


def test_two_stories_of_one_name_are_refused(tmp_path):
    with pytest.raises(rangka.FileError, match=r"Line 6.*two stories"):
        imported(tmp_path, NEW.replace('STORY "L1"', 'STORY "Atap"'))


def test_floors_in_two_diaphragms_may_touch(tmp_path):
    model = imported(
        tmp_path, NEW, BAY + 'DIAPHRAGM "D2" TYPE RIGID\nAREAASSIGN "F2" "L1" SECTION "Dinding" DIAPH "D2"'
    )
    assert {joint.point for joint in model.joints.values() if joint.diaphragm == "D2"} == {(9, 0, 3), (9, 5, 3)}
    assert rangka.analyse(model).base_reaction("L")[2] == approx(100)


@pytest.mark.parametrize(("depth", "name"), [(1, "D1"), (2, "D1 Atap")])
def test_a_diaphragm_between_levels_holds_its_joints_and_survives_export(tmp_path, depth, name):
    model = imported(tmp_path, NEW, SUNKEN.format(depth))
    assert [joint.diaphragm for joint in model.joints.values() if joint.z == 6 - depth] == [name] * 4
    for joint in [joint for joint in model.joints.values() if joint.diaphragm]:
        model.update(joint, diaphragm="D1")
    rangka.export(tmp_path / "back.e2k", model)
    assert rangka.analyse(rangka.load(tmp_path / "back.e2k").model).periods == approx(rangka.analyse(model).periods)


def test_an_area_with_no_section_still_gives_its_diaphragm(tmp_path):
    model = imported(tmp_path, NEW, 'AREAASSIGN "F1" "Atap" SECTION "None"')
    assert model.floors["F1-Atap"].diaphragm == "D1" and notes(model) == {}


def test_a_membrane_on_four_columns_loads_them(tmp_path):
    more = 'LINE "C1" COLUMN "1" "1" 1\nLINE "C4" COLUMN "4" "4" 1\n' + "\n".join(
        f'LINEASSIGN "{label}" "{story}" SECTION "Balok"' for label in ("C1", "C4") for story in ("L1", "Atap")
    )
    model = imported(tmp_path, re.sub(r'.*(LINEASSIGN "B|LINELOAD|AREAASSIGN "W).*', "", NEW), more)
    assert "Membranes on no beam" in notes(model)
    assert rangka.analyse(model).base_reaction("L")[2] == approx(2.5 * 30 + 10)


def test_bytes_of_no_known_letter_keep_names_apart(tmp_path):
    text = NEW.replace("Pelat", "A\x81").replace("Dinding", "A\x8d")
    model = imported(tmp_path, text, encoding="latin-1")
    assert sorted(section.thickness for section in model.all(rangka.ShellSection).values()) == [0.12, 0.2]


def test_a_stray_byte_leaves_the_other_names_in_utf_8(tmp_path):
    (tmp_path / "stray.e2k").write_bytes(NEW.replace("Atap", "Até").encode() + b'GROUP "\xe9"\nEND')
    assert "Até" in rangka.load(tmp_path / "stray.e2k").model.stories
