"""The calculation report, read back from its files."""

import docx
import numpy as np
import pypdfium2
import pytest
from matplotlib.figure import Figure

import rangka
from rangka.report.document import Heading, Listing, plain
from rangka.report.listings import FAILING, listing, table_listing
from rangka.report.plotting import draw_chart
from rangka.report.report import SECTIONS, compose
from rangka.report.summary import summary
from rangka.report.symbols import formula, label, sentence
from rangka.tables import Chart, Column, Phrase, Series, Table
from rangka.units import SYSTEMS, Quantity
from sample_models import building, everything, plane_frame

TYPED = ('#read("x")', "<b>", "$x$", "=SUM(A1)", r"a\b", "*SDS*", "x^2")
SITE = {"site": "SD", "ss": 1.0, "s1": 0.5, "system_x": "other", "r_x": 8, "overstrength_x": 3, "cd_x": 5.5}


def shaken(**fields):
    model = building(x=(6,), y=(6,), heights=(9, 4, 4, 4))
    model.set_earthquake(**SITE | fields)
    return model


def text_of(path):
    if path.suffix == ".pdf":
        return "\n".join(page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(path))
    file = docx.Document(path)
    cells = [cell for table in file.tables for row in table.rows for cell in row.cells]
    return "\n".join(part.text for part in [*file.paragraphs, *cells])


def marked(text):
    return "".join({"sub": "_", "super": "^", "": ""}[run.shift] + run.text for run in text)


@pytest.fixture(scope="module")
def results():
    model = shaken()
    model.update(model.only(rangka.Information), project=TYPED[0], description="\n".join([*TYPED, "塔楼"]))
    model.update(model.stories["Story1"], name=r"$\bad{$")
    for name in TYPED:
        model.add_combination(name, {"Dead": 1.0})
    return rangka.analyse(model)


@pytest.mark.parametrize("ending", ["pdf", "docx"])
def test_both_formats_hold_every_check_and_names_as_typed(results, tmp_path, ending):
    path, fractions = tmp_path / f"report.{ending}", []
    rangka.write_report(path, results, progress=lambda fraction, stage: fractions.append(fraction))
    text = text_of(path)
    for expected in (results.fingerprint, "Approved by", r"$\bad{$", *(check.title for check in results.checks)):
        assert expected in text
    assert all(text.count(typed) >= 3 for typed in TYPED)  # in the description, the combinations and the reactions
    assert ("Page 2 of" if ending == "pdf" else "塔楼") in text
    assert fractions == sorted(fractions)
    assert fractions[-1] == 1


def test_chosen_sections_keep_their_order_and_the_rest_are_named(results, tmp_path):
    rangka.write_report(path := tmp_path / "part.docx", results, ["scope", "summary"], "kip-ft")
    chapters = [one.text[2:] for one in docx.Document(path).paragraphs if one.style.name == "Heading 1"]
    assert chapters == [SECTIONS["summary"], SECTIONS["scope"]]
    assert "Sections left out\nThe building; " in text_of(path)
    assert " kip\n" in text_of(path)


@pytest.mark.parametrize(("name", "sections"), [("r.txt", None), ("r.pdf", ["drifts"]), ("r.pdf", [])])
def test_bad_choices_write_nothing(results, tmp_path, name, sections):
    with pytest.raises(rangka.InputError):
        rangka.write_report(tmp_path / name, results, sections)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("make", "units"),
    [
        (plane_frame, "kip-in"),
        (everything, "N-mm"),
        (lambda: shaken(code="sni1726-2002", zone=4), "kgf-m"),
        (lambda: shaken(code="asce7-16", procedure="static"), "kip-ft"),
    ],
)
def test_any_model_has_a_report(tmp_path, make, units):
    analysed = rangka.analyse(make())
    rangka.write_report(path := tmp_path / "report.pdf", analysed, units=units)
    assert ("defines no earthquake" in text_of(path)) == (analysed.model.earthquake is None)
    assert "nan" not in text_of(path).split()
    assert summary(analysed)


def test_cases_without_results_are_named(tmp_path):
    model = plane_frame()
    model.add(rangka.Spectrum("Site", site="SD", ss=1, s1=0.4))
    model.add(rangka.SpectrumCase("EX", spectrum="Site", scale_y=1))  # out of the frame's plane
    analysed = rangka.analyse(model)
    rangka.write_report(path := tmp_path / "report.pdf", analysed)
    assert "No results: EX" in text_of(path)
    assert summary(analysed)


def test_failures_come_first(results):
    blocks = compose(results, ["summary"]).blocks
    table = next(block for block in blocks if isinstance(block, Listing) and "Verdicts" in plain(block.caption))
    verdicts = [plain(row[-1]) for row in table.rows]
    assert verdicts == sorted(verdicts, key=["Fail", "Not checked", "Pass", "Note"].index)
    assert verdicts[0] != "Pass"


def test_every_check_has_its_heading_and_verdict(results):
    headings = [(one.text, one.verdict) for one in compose(results).blocks if isinstance(one, Heading) and one.verdict]
    assert headings == [(check.title, check.verdict) for check in results.checks]


def test_the_run_summary_gives_verdicts_and_no_generated_combinations(results):
    text = summary(results)
    assert "seismic design category D" in text
    assert "V1b extreme soft story" in text
    assert "NOT CHECKED  System in X" in text
    assert "U1 D" not in text


def test_symbols_are_lowered_but_words_and_names_are_not():
    assert marked(formula("max(SDS, Cs,max) × hn^0.75/δe")) == "max(S_DS, C_s,max) × h_n^0.75/δ_e"
    assert [marked(label(text)) for text in ("Case", "Δ/hsx", "In frames")] == ["Case", "Δ/h_sx", "In frames"]
    assert marked(sentence(Phrase("SDS in {story}", story="SDS"), SYSTEMS["kN-m"])) == "S_DS in SDS"


def test_a_table_moves_constants_to_its_caption_and_marks_failures():
    columns = {Column("story"): list("abcd"), Column("case"): ["EX"] * 4}
    table = Table("t", "Drifts", columns | {Column("drift", Quantity.DISPLACEMENT): [0.01, 0.02, 0.03, 0.04]})
    shown = table_listing(table, SYSTEMS["kN-m"], failing=[False, False, False, True])
    assert plain(shown.caption).startswith("Drifts. Case: EX")
    assert list(map(plain, shown.headings)) == ["Story", "Drift (mm)"]
    assert [list(map(plain, row)) for row in shown.rows[2:]] == [["c", "30.00"], [f"d {FAILING}", "40.00"]]


def test_methods_are_named_as_in_the_charts():
    table = Table("points", "Points", {Column("method"): ["atc-40", "fema-440"]})
    assert [plain(row[0]) for row in table_listing(table, SYSTEMS["kN-m"]).rows] == ["ATC-40", "FEMA 440"]


def test_one_long_cell_wraps_before_a_column_of_them():
    rows = [("word " * 14, "7.8.1")] * 20 + [("word", "7.8.1, " * 15)]
    titles, clauses = listing("", ("Check", "Clause"), rows).widths
    assert titles > 1.5 * clauses and titles + clauses == pytest.approx(174)  # A4 less the margins


def test_a_tall_building_keeps_the_names_of_its_base_and_roof():
    levels = tuple((f"L{number}", 3.0 * number) for number in range(54))
    line = Series("EX", np.arange(54.0), 3.0 * np.arange(54))
    draw_chart(figure := Figure(), Chart("", "", Quantity.NONE, "", Quantity.LENGTH, (line,), levels), SYSTEMS["kN-m"])
    names = [tick.get_text() for tick in figure.axes[0].get_yticklabels()]
    assert (names[0], names[-1]) == ("L0", "L53") and len(names) <= 20


def test_limits_are_dashed_and_lone_points_are_marked():
    line = np.array([1.0, 2.0])
    series = (Series("point", line[:1], line[:1], markers=False), Series("limit", line, line, limit=True))
    draw_chart(figure := Figure(), Chart("", "", Quantity.NONE, "", Quantity.NONE, series), SYSTEMS["kN-m"])
    point, limit = figure.axes[0].lines
    assert (point.get_marker(), limit.get_linestyle()) == ("D", "--")
