"""A document as DOCX, with real styles, so that it can be edited and restyled."""

import io
from collections.abc import Callable
from typing import Any

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from rangka.report.document import (
    ACCENT,
    FAILING_FILL,
    HEADER_FILL,
    MUTED,
    PAGE_WIDTH,
    RULE,
    VERDICT_COLOURS,
    Document,
    Heading,
    Listing,
    Paragraph,
    Pictures,
    Run,
    Text,
    verbatim,
)
from rangka.report.images import images

_COLOURS = VERDICT_COLOURS | {"muted": MUTED}
_CELL_STYLES = ("TableText", "TableNumber")
_LONGEST_PROPERTY = 255
_PICTURE_SHARE = 0.92  # word processors pad pictures, and two must fit on a line


def to_docx(document: Document, advance: Callable[[float], None]) -> bytes:
    file = docx.Document()
    _set_up(file, document)
    _front_page(file, document)
    for count, (block, number) in enumerate(zip(document.blocks, document.numbers(), strict=True)):
        advance(count / len(document.blocks))
        match block:
            case Heading():
                made = file.add_heading(f"{number}\N{EN SPACE}{block.text}", block.level)
                made.paragraph_format.page_break_before = not count
                if block.verdict:
                    line = (
                        Run(document.words[block.verdict].upper(), block.verdict),
                        Run(f"\N{EM SPACE}{block.reference}", "muted"),
                    )
                    _write(file.add_paragraph(), line).paragraph_format.keep_with_next = True
            case Paragraph():
                _write(file.add_paragraph(style="List Bullet" if block.bullet else None), block.text)
            case Listing():
                if number:
                    caption = _write(file.add_paragraph(style="Caption"), (Run(f"{number}. ", "bold"), *block.caption))
                    caption.paragraph_format.keep_with_next = True
                _table(file, block)
            case Pictures():
                row = file.add_paragraph()
                row.paragraph_format.keep_with_next = True
                for image in images(block, "png"):
                    row.add_run().add_picture(io.BytesIO(image), width=Mm(_PICTURE_SHARE * block.width))
                caption = _write(file.add_paragraph(style="Caption"), (Run(f"{number}. ", "bold"), Run(block.caption)))
                row.alignment = caption.alignment = WD_ALIGN_PARAGRAPH.CENTER
    content = io.BytesIO()
    file.save(content)
    return content.getvalue()


def _element(parent: Any, tag: str, **attributes: str) -> Any:
    parent.append(made := OxmlElement(f"w:{tag}", {qn(f"w:{key}"): value for key, value in attributes.items()}))
    return made


def _write(paragraph: Any, text: Text, *, bold: bool = False) -> Any:
    for words, style, shift in text:
        run = paragraph.add_run(words)
        if bold or style == "bold" or style in VERDICT_COLOURS:
            run.bold = True
        if style == "italic":
            run.italic = True
        if style in _COLOURS:
            run.font.color.rgb = RGBColor.from_string(_COLOURS[style])
        if shift:
            setattr(run.font, f"{shift}script", True)
    return paragraph


def _field(paragraph: Any, instruction: str, shown: str) -> None:
    """Something that the word processor works out. `shown` stands until it does."""
    _element(paragraph.add_run().element, "fldChar", fldCharType="begin")
    _element(paragraph.add_run().element, "instrText").text = instruction
    _element(paragraph.add_run().element, "fldChar", fldCharType="separate")
    paragraph.add_run(shown)
    _element(paragraph.add_run().element, "fldChar", fldCharType="end")


def _set_up(file: Any, document: Document) -> None:
    properties, page, styles = file.core_properties, file.sections[0], file.styles
    properties.title = f"{document.title}: {document.project}"[:_LONGEST_PROPERTY]
    properties.author = properties.comments = ""
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = Mm((210 - PAGE_WIDTH) / 2)
    page.top_margin = page.bottom_margin = Mm(22)
    styles["Normal"].font.name, styles["Normal"].font.size = "Arial", Pt(9.5)
    _element(styles["Normal"].element.rPr, "lang", val=document.language)  # for the spelling checker
    styles["Normal"].paragraph_format.space_after, styles["Normal"].paragraph_format.line_spacing = Pt(5), 1.0
    for name, alignment in zip(_CELL_STYLES, (WD_ALIGN_PARAGRAPH.LEFT, WD_ALIGN_PARAGRAPH.RIGHT), strict=True):
        style = styles.add_style(name, styles["Normal"].type)
        style.base_style, style.font.size, style.paragraph_format.alignment = styles["Normal"], Pt(8), alignment
        style.paragraph_format.space_before = style.paragraph_format.space_after = Pt(1)
    for name in ("Title", "Heading 1", "Heading 2", "Caption"):
        styles[name].font.color.rgb = RGBColor.from_string(ACCENT)
    styles["Caption"].font.bold, styles["Caption"].paragraph_format.space_after = False, Pt(3)
    for name in ("Header", "Footer"):
        styles[name].font.size, styles[name].font.color.rgb = Pt(8), RGBColor.from_string(MUTED)
        styles[name].paragraph_format.tab_stops.clear_all()
        styles[name].paragraph_format.tab_stops.add_tab_stop(Mm(PAGE_WIDTH), WD_TAB_ALIGNMENT.RIGHT)
    page.header.paragraphs[0].add_run(f"{' '.join(document.project.split())[:90]}\t{document.title}")
    footer = page.footer.paragraphs[0]
    footer.add_run(f"{document.footer}\t{document.words['Page']} ")
    _field(footer, "PAGE", "1")
    footer.add_run(f" {document.words['of']} ")
    _field(footer, "NUMPAGES", "1")


def _front_page(file: Any, document: Document) -> None:
    _write(file.add_paragraph(), verbatim(document.title.upper(), "muted"))
    file.add_paragraph(document.project, "Title")
    facts = tuple((verbatim(name, "muted"), verbatim(value)) for name, value in document.facts)
    _table(file, Listing((), (), facts, (False, False), (40, PAGE_WIDTH - 40)))
    headings = ((), *(verbatim(document.words[word]) for word in ("Name", "Signature", "Date")))
    lines = tuple((verbatim(f"\n{role}\n"), (), (), ()) for role in document.signatories)
    _table(file, Listing((), headings, lines, (False,) * 4, (40, 52, 52, 30)))
    _write(file.add_paragraph(), verbatim(document.words["Contents"], "bold"))
    chapters = [
        f"{number}\N{EN SPACE}{block.text}"
        for block, number in zip(document.blocks, document.numbers(), strict=True)
        if isinstance(block, Heading) and block.level == 1
    ]
    _field(file.add_paragraph(), r'TOC \o "1-1" \h', "\n".join(chapters))


def _table(file: Any, listing: Listing) -> None:
    table = file.add_table(0, len(listing.widths))
    table.autofit = False
    borders = OxmlElement("w:tblBorders")
    table._tbl.tblPr.find(qn("w:tblLayout")).addprevious(borders)
    for side in ("top", "bottom", "insideH"):
        _element(borders, side, val="single", sz="4", color=RULE)
    table._tbl.tblPr.find(qn("w:tblLayout")).addnext(margins := OxmlElement("w:tblCellMar"))
    for side in ("left", "right"):
        _element(margins, side, w="50", type="dxa")
    # A folded table is read down one side and then the other, so it stays on one page.
    joined = len(listing.rows) if listing.fold else min(3, len(listing.rows))
    for column, width in zip(table.columns, listing.widths, strict=True):
        column.width = Mm(width)
    for number, texts in enumerate((listing.headings, *listing.rows)):
        if not texts:
            continue
        row = table.add_row()
        _element(row._tr.get_or_add_trPr(), "cantSplit")
        if not number:
            _element(row._tr.get_or_add_trPr(), "tblHeader")
        cells = row.cells
        if listing.fold:
            edges = _element(cells[listing.fold]._tc.get_or_add_tcPr(), "tcBorders")
            _element(edges, "left", val="single", sz="8", color=MUTED)
        for cell, text, right in zip(cells, texts, listing.right, strict=True):
            paragraph = _write(cell.paragraphs[0], text, bold=not number)
            paragraph._p.style = _CELL_STYLES[right]  # by its id: looking a style up for each cell takes seconds
            if number < joined:
                paragraph.paragraph_format.keep_with_next = True
            if not number or (text and text[0].style == "fail"):
                _element(cell._tc.get_or_add_tcPr(), "shd", val="clear", fill=FAILING_FILL if number else HEADER_FILL)
    file.add_paragraph(style=_CELL_STYLES[0])
