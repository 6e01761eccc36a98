"""Whole reports and commands in Indonesian."""

import json
import re

import pypdfium2
import pytest

import rangka
from rangka.cli.app import main
from rangka.language import Reader, read_by
from rangka.model.names import names_in
from rangka.report.document import Heading, Listing, Paragraph, plain
from rangka.report.report import compose
from sample_models import everything

ENGLISH = re.compile(r"\b(?:the|and|of|is|are|not|with|for|from|by|to|at|story|load|shear|member)\b")


@pytest.fixture(scope="module")
def results():
    return rangka.analyse(everything())


def texts_of(document):
    for block in document.blocks:
        match block:
            case Heading():
                yield block.text
            case Paragraph():
                yield plain(block.text)
            case Listing():
                yield from map(plain, (block.caption, *block.headings, *(cell for row in block.rows for cell in row)))
            case _:
                yield block.caption


def test_the_report_has_the_same_figures_and_no_english(results):
    names = sorted(filter(None, names_in(results.model)), key=len, reverse=True)
    with read_by(Reader("id", decimal_comma=True).knowing(names)):
        indonesian = list(texts_of(compose(results)))
    english = list(texts_of(compose(results)))
    assert len(english) == len(indonesian) > 1000
    unnamed = re.compile(rf"(?<!\w)(?:{'|'.join(map(re.escape, names))})(?!\w)")
    own = {comment.text for comment in results.model.all(rangka.Comment).values()}
    own |= set(results.model.only(rangka.Information).description.split("\n\n"))
    assert [text for text in indonesian if ENGLISH.search(unnamed.sub("", text)) and text not in own] == []
    for one, other in zip(english, indonesian, strict=True):
        assert sorted(re.findall(r"\d+", one)) == sorted(re.findall(r"\d+", other))


def test_the_pdf_says_who_translated_it(results, tmp_path):
    rangka.write_report(tmp_path / "laporan.pdf", results, ["summary"], language="id")
    text = "".join(page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(tmp_path / "laporan.pdf"))
    assert "model bahasa" in text and "Halaman 2 dari" in text and f"{results.periods[0]:.3f}".replace(".", ",") in text


def test_commands_speak_it_but_files_and_data_do_not_change(tmp_path, monkeypatch, capsys):
    file = str(tmp_path / "portal.h5")
    monkeypatch.setenv("RANGKA_LANGUAGE", "id")
    monkeypatch.setenv("RANGKA_DECIMAL", "comma")
    assert main(["example", "portal", "-o", file]) == main(["run", file]) == 0
    assert re.search(r"Reaksi dasar\nKasus .*\n.*\n.*\d,\d", capsys.readouterr().out)
    assert main(["table", file, "nothing"]) == 2
    assert capsys.readouterr().err.startswith("Kesalahan: Tidak ada tabel bernama 'nothing'.")
    assert main(["table", file, "modes", "--format", "json"]) == 0
    assert json.loads(capsys.readouterr().out)[0]["period"] == rangka.load(file).results.periods[0]
    assert rangka.verify(file).same  # by a script, which reads English
