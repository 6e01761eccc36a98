"""The table type, and the model as tables."""

import math

import pytest

from rangka import InputError, Model, model_table
from rangka.model.tables import model_table_names
from rangka.tables import Column, Table
from rangka.units import SYSTEMS, Quantity
from sample_models import everything


def forces():
    columns = {
        Column("case"): ["Dead", "Live"],
        Column("fx", Quantity.FORCE): [1e-13, -2e-13],
        Column("fz", Quantity.FORCE): [120, 45],
        Column("x", Quantity.LENGTH): [1.5, math.nan],
    }
    return Table("forces", "Forces", columns)


def test_rows_are_converted_and_missing_numbers_are_none():
    (row,) = forces().where(case="Live").rows(SYSTEMS["N-mm"])
    assert row == {"case": "Live", "fx": pytest.approx(-2e-10), "fz": pytest.approx(45000), "x": None}


def test_text_is_aligned_and_shows_round_off_as_zero():
    assert forces().text().splitlines() == [
        "case    fx      fz       x",
        "        kN      kN       m",
        "Dead  0.00  120.00  1.5000",
        "Live  0.00   45.00",
    ]


def test_small_and_infinite_numbers_print():
    table = Table("t", "T", {Column("i", Quantity.SECOND_MOMENT): [1.234e-9, math.inf]})
    assert table.texts(table.columns[0]) == ["0.000000001234", "inf"]
    assert table.rows()[1] == {"i": None}


def test_a_table_is_read_only_and_rectangular():
    with pytest.raises(ValueError, match="read-only"):
        forces()["fz"][0] = 1
    with pytest.raises(InputError, match="no column 'fy'"):
        forces()["fy"]
    with pytest.raises(ValueError, match="one length"):
        Table("t", "T", {Column("a"): [1], Column("b"): [1, 2]})


def test_every_model_table_prints_one_line_per_record():
    for model in (Model(), everything()):
        for name in model_table_names():
            table = model_table(model, name)
            assert len(table.text(SYSTEMS["kip-in"]).splitlines()) - len(table) in (1, 2), name


def test_coordinates_inside_text_carry_their_unit():
    row = model_table(everything(), "openings").rows(SYSTEMS["N-mm"])[0]
    assert row["elevation"] == pytest.approx(7000)
    assert row["corners"].startswith("7 m | 1 m; 9 m | 1 m")
