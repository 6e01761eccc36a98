"""Tables leave as CSV, JSON and workbooks with their numbers whole and their text inert."""

import csv
import json
import math

import openpyxl
import pytest

from rangka import FileError, InputError, export_table, unit_system
from rangka.tables import Column, Table
from rangka.units import Quantity

NAMES = ["=SUM(A1)", "<b>", "$x$", "-1", "@a", 'a,"b"', "Ç 塔", "#N/A"]
FORCES = [-1.5, 1 / 3, math.nan, 0, 1e-20, 2, 3, 4]
TABLE = Table("a/b", "Forces", {Column("name"): NAMES, Column("fz", Quantity.FORCE): FORCES})


def test_json(tmp_path):
    export_table(tmp_path / "t.json", TABLE)
    rows = json.loads((tmp_path / "t.json").read_bytes())
    assert [row["name"] for row in rows] == NAMES
    assert [row["fz"] for row in rows[:3]] == [-1.5, 1 / 3, None]


def test_csv(tmp_path):
    export_table(tmp_path / "t.CSV", TABLE)
    assert (tmp_path / "t.CSV").read_bytes().startswith(b"\xef\xbb\xbfname,fz")
    names, forces = zip(*csv.reader((tmp_path / "t.CSV").read_text("utf-8-sig").splitlines()[1:]), strict=True)
    assert names == ("'=SUM(A1)", "<b>", "$x$", "'-1", "'@a", 'a,"b"', "Ç 塔", "#N/A")
    assert forces[:3] == ("-1.5", repr(1 / 3), "")


def test_a_csv_in_other_units_says_so(tmp_path):
    export_table(tmp_path / "t.csv", TABLE.where(name="=SUM(A1)"), unit_system("N-mm"))
    assert (tmp_path / "t.csv").read_bytes() == b"name,fz (N)\n'=SUM(A1),-1500.0\n"


def test_workbook(tmp_path):
    export_table(tmp_path / "t.xlsx", TABLE, unit_system("N-mm"))
    names, forces = openpyxl.load_workbook(tmp_path / "t.xlsx")["a-b"].columns
    assert [(cell.value, cell.data_type) for cell in names[1:]] == [(name, "s") for name in NAMES]
    assert [cell.value for cell in forces[:4]] == ["fz (N)", -1500, pytest.approx(1000 / 3), None]


def test_bad_targets_are_refused(tmp_path):
    with pytest.raises(InputError, match="End its name in"):
        export_table(tmp_path / "t.xls", TABLE)
    with pytest.raises(FileError, match="folder does not exist"):
        export_table(tmp_path / "missing" / "t.csv", TABLE)
    assert not list(tmp_path.iterdir())
