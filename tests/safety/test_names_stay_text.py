"""Names that look like formulas, markup, formats or paths come out of every export and report as they were typed."""

import csv
import io
import json
from itertools import cycle
from xml.etree import ElementTree

import docx
import ezdxf
import numpy as np
import openpyxl
import pypdfium2
import pytest

import rangka
from rangka.cli.app import main
from rangka.files.spreadsheets import to_csv, to_json, write_workbook
from rangka.model.kinds import KINDS
from rangka.model.tables import model_table, model_table_names
from rangka.report.summary import summary
from rangka.tables import Chart, Column, Series, Table
from rangka.units import BASE, Quantity
from sample_models import everything

TYPED = (
    *("=SUM(A1)", "+1", "@x", "<b>", '#read("x")', "$x^2$", r"$\bad{$", "{0}", "%s", "&", r"\P", "%%c", "^J"),
    *(r"\U+0041", "../x", "CON", "[red]", "_x0041_", "as SDS", "Ç塔"),
)
ALL = " ".join(TYPED)


@pytest.fixture(scope="module")
def model():
    model, signs = everything(), cycle(TYPED)
    model.update(model.only(rangka.Information), project=ALL, engineer=ALL, location=ALL, description=ALL)
    for number, kind in enumerate(KINDS.values()):
        named = [
            one for one in model.all(kind).values() if not (kind.single or kind.lone or getattr(one, "generated", 0))
        ]
        for place, record in enumerate(named[:3]):
            model.update(
                record, name=f"{ALL if kind in (rangka.GridLine, rangka.Story) else next(signs)} {number}.{place}"
            )
    model.update(next(iter(model.all(rangka.Comment).values())), text=ALL, author=ALL)
    for name in TYPED:
        model.add_combination(name, {next(iter(model.all(rangka.Pattern))): 1})
    model.add_variant(ALL)
    model.rename_variant(model.variant, TYPED[0])
    return model


@pytest.fixture(scope="module")
def results(model):
    lighter = model.snapshot()  # without what takes most of the time
    lighter.remove(*lighter.all(rangka.Suite).values(), *lighter.all(rangka.HistoryCase).values())
    lighter.remove(*lighter.all(rangka.SizeList).values(), *lighter.all(rangka.Design).values())
    return rangka.analyse(lighter, nonlinear=False)


@pytest.fixture(scope="module")
def both(model, results):
    return dict.fromkeys(model.variants, results)


@pytest.fixture(scope="module")
def tables(model, results):
    named = Table("named", ALL, {Column(name): [name] for name in TYPED})  # as variants head their comparison
    return [named, results.table("base-reactions"), *(model_table(model, name) for name in model_table_names())]


def texts(table):
    return {cell for row in table.rows() for pair in row.items() for cell in pair if isinstance(cell, str) and cell}


def cells(sheet):
    found = [cell for row in sheet.iter_rows() for cell in row]
    assert not [cell.value for cell in found if cell.data_type == "f"]
    return {str(cell.value).replace("_x005F_", "_") for cell in found}  # as Excel reads it


def test_json_and_csv(tables):
    for table in tables:
        assert json.loads(to_json(table)) == table.rows()
        written = {cell for row in csv.reader(io.StringIO(to_csv(table))) for cell in row}
        assert {f"'{text}" if text[0] in "=+-@" else text for text in texts(table)} <= written


def test_sheets_of_tables_and_their_titles(tables, tmp_path):
    titles = [*TYPED, "'quoted'", "History", "x" * 40, "X" * 40, "'"]
    write_workbook(tmp_path / "t.xlsx", [*tables[:2], *(Table(title, "", {Column("a"): [1]}) for title in titles)])
    book = openpyxl.load_workbook(tmp_path / "t.xlsx")
    assert all(texts(table) <= cells(book[table.name]) for table in tables[:2])
    # Microsoft's rules for a worksheet's name.
    assert len({title.lower() for title in book.sheetnames} - {"history"}) == len(titles) + 2
    assert all(
        len(title) <= 31 and title == title.strip("'") and not set(title) & set(r"\/?*:[]") for title in book.sheetnames
    )


def test_the_workbook(model, tmp_path):
    rangka.export(path := tmp_path / "model.xlsx", model)
    assert {ALL, *TYPED} <= set().union(*map(cells, openpyxl.load_workbook(path)))
    assert rangka.load(path).model == model


def test_etabs_text(model, results, tmp_path):
    rangka.export(path := tmp_path / "model.e2k", model, results)
    back = rangka.load(path).model
    assert set(TYPED) <= set(back.all(rangka.Combination))
    for kind in (rangka.Story, rangka.GridLine, rangka.Group):
        assert {name for name in model.all(kind) if " " in name} <= set(back.all(kind))


def test_the_drawing(model, tmp_path):
    line = next(iter(model.all(rangka.GridLine)))
    rangka.export_dxf(model, path := tmp_path / "model.dxf", elevations=[line])
    written = [text.dxf.text for text in ezdxf.readfile(path).modelspace().query("TEXT")]
    # AutoCAD's control codes: %%% is a per cent sign, '^ ' a caret, and \U+005C a backslash.
    spelled = line.replace("%%c", "%%%%%%c").replace("^", "^ ").replace(r"\U+", r"\U+005CU+")
    assert f"Elevation {spelled}" in written


@pytest.mark.parametrize("ending", ["pdf", "docx"])
def test_the_report(results, both, tmp_path, ending):
    sections = ["inputs", "drift", "reactions", "comments", "variants"]
    rangka.write_report(path := tmp_path / f"report.{ending}", results, sections, variant_results=both)
    if ending == "pdf":
        text = "".join(page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(path))
    else:
        runs = docx.Document(path).element.body.xpath("//w:t/text()")
        assert any(run.startswith("Height of") and ALL in run for run in runs)  # one run, so SDS is not made a symbol
        text = "".join(runs)
    text = "".join(text.replace("\u200b", "").split())  # lines break anywhere
    shown = TYPED if ending == "docx" else TYPED[:-1]  # a PDF needs a font for Chinese
    assert {name: text.count(name) for name in shown if text.count(name.replace(" ", "")) < 6} == {}


@pytest.mark.filterwarnings("ignore:Glyph .* missing", "ignore:constrained_layout")
def test_a_chart(tmp_path):
    import matplotlib

    lines = tuple(Series(name, np.arange(2.0), np.arange(2.0)) for name in TYPED)
    levels = tuple((name, number / 20) for number, name in enumerate(TYPED))
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        rangka.save_chart(tmp_path / "c.svg", Chart(ALL, ALL, Quantity.NONE, ALL, Quantity.NONE, lines, levels))
    shown = [text.text for text in ElementTree.parse(tmp_path / "c.svg").iter("{http://www.w3.org/2000/svg}text")]
    assert [shown.count(name) for name in (ALL, *TYPED)] == [2] * (len(TYPED) + 1)


def test_the_command_line(portal, tmp_path, capsys):
    model = portal.model.snapshot()
    model.add_combination(ALL, {"Dead": 1})
    rangka.save(path := tmp_path / "names.h5", model)
    assert main(["table", str(path), "combinations"]) == 0
    assert ALL in capsys.readouterr().out
    assert main(["table", str(path), "combinations", "--variant", ALL]) == 2
    assert ALL in capsys.readouterr().err


def test_the_summary(results):
    assert all(name in summary(results, BASE) for name in (ALL, *results.model.stories))
