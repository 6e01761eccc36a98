"""Finished English text into Indonesian, and numbers into the reader's format."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rangka.errors import InputError
from rangka.language import Reader, local_number, read_by, tr, tr_reference, tr_value
from rangka.language.decimals import with_decimal_comma
from rangka.language.system import system_reader

INDONESIAN = Reader("id", decimal_comma=True).knowing(["Dead", "Column", "Level 2.5", "Save the story", "1.2D + L"])


@pytest.mark.parametrize(
    ("english", "indonesian"),
    [
        # The terms of SNI 1726:2019.
        ("Story drift in X", "Simpangan antar tingkat arah X"),
        ("Base shear", "Gaya geser dasar"),
        ("12 modes", "12 ragam"),
        ("1,250 braces", "1.250 bresing"),
        (
            "Level 2.5 drifts 108.5 mm, and 46.15 mm is allowed. It is exceeded in Column. Stiffen the building there.",
            "Simpangan Level 2.5 sebesar 108,5 mm, sedangkan yang diizinkan 46,15 mm. Batas terlampaui pada Column. "
            "Perkaku bangunan di bagian itu.",
        ),
        (
            "Member 'Beam': Kind must be one of beam, column, brace, not 'Wall'.",
            "Batang 'Beam': Jenis harus salah satu dari beam, column, brace, bukan 'Wall'.",
        ),
        ("Add material Save the story", "Tambah material Save the story"),
        ("Nobody ever wrote this of the story.", "Nobody ever wrote this of the story."),
    ],
)
def test_sentences_are_translated_round_their_names_and_numbers(english, indonesian):
    with read_by(INDONESIAN):
        assert tr(english) == indonesian
    assert tr(english) == english


def test_a_name_that_is_also_a_word_stays_in_a_cell_but_not_in_a_label():
    with read_by(INDONESIAN):
        assert [tr_value(text) for text in ("Column", "Beam", "1.2D + L")] == ["Column", "Balok", "1.2D + L"]
        assert (tr("Column"), tr_reference("7.12, Table 12.2"), local_number("-1,250.5")) == (
            "Kolom",
            "7.12, Tabel 12.2",
            "-1.250,5",
        )


@pytest.mark.parametrize(
    ("point", "comma"),
    [
        ("0.658^(344.7/725.09) × 1.5e-3", "0,658^(344,7/725,09) × 1,5e-3"),
        ("min(1, 1) + max(Ta, Tc) at (6, 0, 3.5) m", "min(1; 1) + max(Ta; Tc) at (6; 0; 3,5) m"),
        ("1.275, 1.268, 0.795 s", "1,275; 1,268; 0,795 s"),
        ("9,515 members (walls, with 2.5% steel)", "9.515 members (walls, with 2,5% steel)"),
        ("FEMA 356: 86.8 mm", "FEMA 356: 86,8 mm"),
        ("SNI 1726:2019 7.12 and 7.8.1, F3.4a, Table 12.2", "SNI 1726:2019 7.12 and 7.8.1, F3.4a, Table 12.2"),
        ("'1.5' in /data/v1.2/a.h5; give --dt 0.02", "'1.5' in /data/v1.2/a.h5; give --dt 0.02"),
    ],
)
def test_only_numbers_take_the_comma(point, comma):
    assert with_decimal_comma(point) == comma


WORDS = st.sampled_from(
    re.split(" ", "of in at to and the story Story1 drift is not load : . , ; ( ) ' \n 0.5 12 -3.25")
)


@settings(max_examples=60)
@given(st.lists(WORDS | st.text(max_size=4), max_size=25).map(" ".join))
def test_no_figure_is_lost_or_invented_in_any_text(text):
    assert sorted(re.findall(r"\d+(?:\.\d+)?", INDONESIAN.words(text))) == sorted(re.findall(r"\d+(?:\.\d+)?", text))


@pytest.mark.parametrize(
    ("environment", "expected"),
    [
        ({}, ("en", False)),
        ({"LANG": "id_ID.UTF-8"}, ("id", True)),
        ({"LANG": "en_US.UTF-8", "LC_NUMERIC": "id_ID"}, ("en", True)),
        ({"LANG": "id_ID", "LC_ALL": "C"}, ("en", False)),
        ({"LANGUAGE": "id:en", "LANG": "en_GB"}, ("id", False)),
        ({"LANG": "de_DE"}, ("en", True)),
        ({"LANG": "id_ID", "RANGKA_LANGUAGE": "en", "RANGKA_DECIMAL": "point"}, ("en", False)),
    ],
)
def test_the_system_chooses(environment, expected, monkeypatch):
    monkeypatch.setattr("sys.platform", "linux")
    assert system_reader(environment) == Reader(*expected)


def test_an_unknown_language_is_refused():
    with pytest.raises(InputError, match="Choose en or id"):
        Reader().in_language("fr")
