"""The whole model in one workbook, before and after an engineer has edited it."""

import datetime
import io
import random
import re
import zipfile

import openpyxl
import pytest

import rangka
from rangka import Combination, FileError, Information, Joint, Pattern, RangkaError
from rangka.files.workbook import read_workbook, write_workbook, writing
from rangka.files.workbook.layout import layouts, plain, result_title
from rangka.model.kinds import KINDS
from rangka.model.notes import ImportNote
from rangka.results.catalogue import TABLES
from rangka.units import SYSTEMS
from sample_models import everything, plane_frame


def small():
    model = plane_frame()
    model.update(model.only(Information), project="Gudang")
    model.add_combination("101", {"Dead": 1.2, "Live": 1.6})
    return model


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    """Without its empty sheets, which only slow the tests."""
    path = tmp_path_factory.mktemp("workbook") / "small.xlsx"
    write_workbook(path, small(), units="kN-m")
    book = openpyxl.load_workbook(path)
    for sheet in book.worksheets:
        if sheet.max_row == 1:
            book.remove(sheet)
    book.save(path)
    return path.read_bytes()


@pytest.fixture
def book(original):
    return openpyxl.load_workbook(io.BytesIO(original))


@pytest.fixture
def read(tmp_path):
    def read(book, *replacement):
        """A replacement is made in the sheets' XML, for what openpyxl cannot write."""
        book.save(image := io.BytesIO())
        with zipfile.ZipFile(image) as source, zipfile.ZipFile(tmp_path / "edited.xlsx", "w") as target:
            for name in source.namelist():
                content = source.read(name)
                target.writestr(name, re.sub(*replacement, content) if replacement else content)
        return read_workbook(tmp_path / "edited.xlsx")

    return read


def flat(value):
    return [leaf for item in value for leaf in flat(item)] if isinstance(value, tuple) else [value]


def assert_same(found, model):
    """Equal but for the 17th digit, which openpyxl drops when a test saves its edits."""
    for kind in KINDS.values():
        assert list(found.all(kind)) == list(model.all(kind))
        for name, record in model.all(kind).items():
            if (other := found.get(kind, name)) != record:
                for key in kind.fields:
                    for got, wanted in zip(flat(getattr(other, key)), flat(getattr(record, key)), strict=True):
                        assert got == (pytest.approx(wanted, rel=2e-15, abs=0) if type(wanted) is float else wanted)


def test_every_kind_of_record_comes_back_identical(tmp_path):
    write_workbook(tmp_path / "a.xlsx", model := everything())
    assert read_workbook(tmp_path / "a.xlsx") == model


@pytest.mark.parametrize("units", SYSTEMS)
def test_every_kind_of_record_comes_back_from_every_unit_system(tmp_path, units):
    write_workbook(tmp_path / "a.xlsx", model := everything(), units=units)
    assert read_workbook(tmp_path / "a.xlsx") == model


@pytest.mark.parametrize("name", ["portal", "ckb-6", "office-3"])
def test_examples_come_back(tmp_path, name):
    write_workbook(tmp_path / "a.xlsx", model := rangka.example(name), units=SYSTEMS["kip-ft"])
    assert read_workbook(tmp_path / "a.xlsx") == model


def test_numbers_that_differ_in_their_last_digit_stay_apart(tmp_path):
    model, chance = small(), random.Random(1)
    places = [0.35, 0.35000000000000003, 0.3499999999999999, *(chance.uniform(-99, 99) for _ in range(50))]
    model.put_all(Joint, [Joint(f"P{number}", x=x, y=number + 1) for number, x in enumerate(places)])
    write_workbook(tmp_path / "a.xlsx", model, units="N-mm")
    assert read_workbook(tmp_path / "a.xlsx") == model


def test_the_sheet_of_last_digits_changes_nothing_else(book, read):
    book["Last digits"].append(["LENGTH", "6.0", "7.0"])
    assert_same(read(book), small())
    del book["Last digits"]
    assert_same(read(book), small())


def test_sheets_and_headings_can_be_told_apart():
    titles = [layout.title for layout in layouts()] + [result_title(name) for name in TABLES]
    assert len({plain(title) for title in titles}) == len(titles)
    assert all(len({plain(key) for key in layout.columns}) == len(layout.columns) for layout in layouts())


def test_text_stays_text(tmp_path):
    model, names = small(), ["=1+1", "+A1", "@x", "007", "1-2", "1.10", "1E5", "#REF!", "TRUE", "<a&b>", "_x0041_"]
    for name in names:
        model.add_pattern(name)
    model.update(model.only(Information), description='=HYPERLINK("a")\nsecond line')
    write_workbook(tmp_path / "a.xlsx", model)
    assert read_workbook(tmp_path / "a.xlsx") == model
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert {(cell.data_type, cell.number_format) for cell in book["Patterns"]["A"][1:]} == {("s", "@")}
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)


def test_results_are_written_while_current_and_within_the_row_limit(tmp_path, monkeypatch):
    model, path = rangka.example("portal"), tmp_path / "a.xlsx"
    results = rangka.analyse(model)
    monkeypatch.setattr(writing, "MOST_ROWS", len(results.table("member-forces")) - 1)
    write_workbook(path, model, results, "N-mm")
    book = openpyxl.load_workbook(path)
    headings, *rows = book["Result base-reactions"].values
    assert "fz (N)" in headings
    expected = results.table("base-reactions").rows(SYSTEMS["N-mm"])
    assert rows == [tuple(None if cell == "" else cell for cell in row.values()) for row in expected]
    contents = " ".join(cell.value or "" for cell in book["Contents"]["C"])
    assert "element centres: left out" in contents
    assert "face to face: left out" in contents
    assert read_workbook(path) == model

    model.add_pattern("Later")
    write_workbook(path, model, results)
    book = openpyxl.load_workbook(path)
    assert not [title for title in book.sheetnames if title.startswith("Result")]
    assert any("Run the analysis again" in (cell.value or "") for cell in book["Contents"]["C"])


def test_a_failed_write_leaves_the_earlier_file(tmp_path):
    (path := tmp_path / "a.xlsx").write_text("earlier")
    model = small()
    model.update(model.only(Information), description="x" * 40_000)
    with pytest.raises(RangkaError, match="'Information', cell B2"):
        write_workbook(path, model)
    assert path.read_text() == "earlier"


def test_rearranged_sheets_read_the_same(book, read):
    for sheet in [sheet for sheet in book.worksheets[1:] if sheet.sheet_state == "visible"]:
        headings, *rows = ([None if cell is None else str(cell) for cell in row[::-1]] for row in sheet.values)
        title = sheet.title
        book.remove(sheet)
        sheet = book.create_sheet(title.upper(), 0)
        headings = [f" {text.replace('_', ' ').upper()}" for text in headings]
        for row in (["Tower A, revision 2"], [], headings, [], *rows, [" "]):
            sheet.append([None, *row])
        sheet.merge_cells("B1:E1")
    assert_same(read(book), small())


def test_optional_columns_may_go_and_names_may_become_numbers(book, read):
    book["Joints"].delete_cols(8, 6)
    book["Combinations"]["A2"] = 101
    assert_same(read(book), small())


@pytest.mark.parametrize(
    ("heading", "value", "expected"),
    [
        ("x (mm)", 350, 0.35),
        ("X [FT]", 10, 3.048),
        ("x （mm）", 350, 0.35),
        ("x (cm)", "3,5", 0.035),
        ("x (mm)", "1.234,5", 1.2345),
        ("x (mm)", "1,234,000", 1234),
        ("x (m)", "−350 mm", -0.35),
    ],
)
def test_units_and_numbers_as_text(book, read, heading, value, expected):
    book["Joints"]["B1"], book["Joints"]["B2"] = heading, value
    assert read(book).get(Joint, book["Joints"]["A2"].value).x == pytest.approx(expected, rel=2e-15)


def test_other_text_on_the_sheet_settles_the_decimal_sign(book, read):
    sheet = book["Combinations - terms"]
    sheet["C2"], sheet["C3"] = "1,250", "0,9"
    assert read(book).get(Combination, "101").terms == (("Dead", 1.25), ("Live", 0.9))
    sheet["C2"] = "1.250"
    with pytest.raises(FileError, match=r"cell C2.*1\.25 or 1250"):
        read(book)


def test_formulas_give_their_saved_values(book, read):
    book["Patterns"]["C2"] = "=1+0.1"
    assert read(book, rb"</f><v\s*(/>|></v>)", b"</f><v>1.1</v>").get(Pattern, "Dead").self_weight == 1.1


def test_a_wrong_stated_size_hides_no_rows(book, read):
    assert_same(read(book, rb'<dimension ref="[^"]*"', b'<dimension ref="A1:A1"'), small())


def test_unknown_and_missing_sheets_and_columns_are_noted(book, read):
    book.create_sheet("Costs").append(["steel", 12])
    book["Patterns"]["E1"], book["Patterns"]["E2"], book["Patterns"]["G9"] = "checked by", "AW", "scribble"
    del book["Grid lines"]
    assert {note.subject for note in read(book).all(ImportNote).values()} == {
        "Sheet 'Costs'",
        "Sheet 'Grid lines'",
        "Sheet 'Patterns', column E",
        "Sheet 'Patterns', column G",
    }


@pytest.mark.parametrize(
    ("sheet", "cell", "value", "message"),
    [
        ("Joints", "B1", "x", "has no unit"),
        ("Joints", "B1", "x (kN)", "not a unit for X"),
        ("Joints", "B1", "x (10 m)", "not a unit for X"),
        ("Joints", "B1", "x, m", r"Write 'x \(m\)'"),
        ("Joints", "C1", "X (mm)", "also heads column B"),
        ("Joints", "K1", "spring_rx (kN·m/deg)", "not a unit for RX"),
        ("Patterns", "C1", "self wieght", "Write 'self_weight'"),
        ("Joints", "B2", "1,500", "could be 1.5 or 1500"),
        ("Joints", "B2", "(5)", "not a number"),
        ("Joints", "B2", "1/2", "not a number"),
        ("Joints", "B2", True, "must be a number"),
        ("Joints", "B2", "#REF!", "Mend its formula"),
        ("Joints", "B2", "=1+2", "no saved value"),
        ("Joints", "B2", datetime.date(2024, 5, 3), "holds a date"),
        ("Joints", "A2", datetime.date(2024, 1, 2), "holds a date"),
        ("Joints", "A9", "Checked on Monday", "a name and nothing else"),
        ("Stories", "B2", -3, "must be"),
        ("Stories", "B2", None, "is empty"),
        ("Frames", "B2", "Nothing", "no section named 'Nothing'"),
        ("Frames", "C2", "girder", "must be one of"),
        ("Combinations", "A2", "Dead", "also the name in sheet 'Patterns'"),
        ("Combinations - terms", "C2", None, "is empty"),
        ("Combinations - terms", "A2", "102", "no combination named '102'"),
        ("Combinations - terms", "B3", "Snow", "named 'Snow'"),
    ],
)
def test_a_wrong_cell_is_named(book, read, sheet, cell, value, message):
    book[sheet][cell] = value
    with pytest.raises(FileError, match=f"sheet '{sheet}', cell {cell}: .*{message}"):
        read(book)


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda book: book["Joints"].merge_cells("D2:D3"), "'Joints', cell D2: it is merged"),
        (lambda book: book["Joints"].move_range("A1:Q1", rows=9), "'Joints', row 2: it has values above"),
        (lambda book: book["Joints"].append(["Total", 12, 0, 8]), "'Joints', cell A6: the row looks like a total"),
        (lambda book: book["Joints"].delete_rows(1), "'Joints', row 1: there are no headings"),
        (lambda book: book["Frames"].delete_cols(2), "'Frames', row 1: there is no column 'section'"),
        (lambda book: book["Options"].append(["3d", 4]), "'Options', row 3: this sheet takes one row"),
        (lambda book: book["Combinations - terms"].append(["101", "101", 1]), "'Combinations', row 2: .* itself"),
        (lambda book: book.remove(book["Combinations - terms"]), "Add the sheet 'Combinations - terms'"),
        (lambda book: setattr(book["Frames"], "title", "Frame"), "Name it 'Frames'"),
        (lambda book: setattr(book["Joints"]["B2"], "number_format", "0%"), "B2: X cannot be a percentage"),
    ],
)
def test_a_wrong_sheet_is_named(book, read, edit, message):
    edit(book)
    with pytest.raises(FileError, match=message):
        read(book)


def test_a_name_that_is_a_formatted_number_is_refused(book, read):
    book["Combinations"]["A2"] = 101
    book["Combinations"]["A2"].number_format = "0000"
    with pytest.raises(FileError, match="cell A2: it holds the number 101"):
        read(book)


def test_other_files_are_refused(tmp_path, read):
    with pytest.raises(FileError, match="none of a model's sheets"):
        read(openpyxl.Workbook())
    with pytest.raises(FileError, match="Could not open"):
        read_workbook(tmp_path / "a.xlsx")
    for content, message in ((b"", "not an Excel workbook"), (b"\xd0\xcf\x11\xe0", "old .xls")):
        (tmp_path / "a.xlsx").write_bytes(content)
        with pytest.raises(FileError, match=message):
            read_workbook(tmp_path / "a.xlsx")


def test_mutated_workbooks_give_a_model_or_an_error(original, tmp_path):
    chance, path, outcomes = random.Random(5), tmp_path / "a.xlsx", set()
    with zipfile.ZipFile(io.BytesIO(original)) as source:
        parts = {name: source.read(name) for name in source.namelist()}
    texts = ["", "1,500", "1e999", "1.2.3", "Dead", "101", "Base", "name", "x (m)", "5 kN", "5%", "no", "a\tb"]
    cells = [f't="inlineStr"><is><t>{text}</t></is>' for text in texts]
    cells += [f"><v>{number}</v>" for number in (0, -1, 0.5, "1e308", "1e999", "9" * 400)]
    cells += ['t="b"><v>1</v>', 't="e"><v>#N/A</v>', "><f>A1</f>", 't="d"><v>2024-01-02</v>']
    for _ in range(40):
        name = chance.choice([name for name in parts if "worksheets/" in name])
        content = parts[name]
        if chance.random() < 0.8:
            spot = chance.choice(list(re.finditer(rb'<c r="\w+" (.*?)(?:</c>|/>)', content)))
            content = content[: spot.start(1)] + chance.choice(cells).encode() + b"</c>" + content[spot.end() :]
        else:
            at = chance.randrange(len(content))
            content = content[:at] + content[at + chance.randrange(1, 60) :]
        with zipfile.ZipFile(path, "w") as target:
            for part, whole in (parts | {name: content}).items():
                target.writestr(part, whole)
        try:
            read_workbook(path).validate()
            outcomes.add("model")
        except FileError:
            outcomes.add("error")
    assert outcomes == {"model", "error"}
