"""What a report says, apart from its format. Text is only ever data: it holds no markup."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from rangka.language import tr, tr_value

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PAGE_WIDTH = 174.0  # mm between the margins of A4
ACCENT, MUTED, RULE, HEADER_FILL, FAILING_FILL = "1f3a5f", "5b6470", "c9ced6", "e9edf3", "fbe9e9"
VERDICT_COLOURS = {"fail": "b3261e", "not checked": "a15c00", "pass": "1b7a43", "note": MUTED}


class Run(NamedTuple):
    text: str
    style: str = ""  # 'bold', 'italic', 'muted' or a verdict
    shift: str = ""  # 'sub' or 'super'


Text = tuple[Run, ...]


def rich(text: str | Text, style: str = "") -> Text:
    """A string is translated, unless it is one of the project's names. Runs are final."""
    runs = (Run(tr_value(text)),) if isinstance(text, str) else text
    return tuple(run._replace(style=style) for run in runs) if style else runs


def verbatim(text: str, style: str = "") -> Text:
    """For a user's own words, and for what is already in the reader's language."""
    return (Run(text, style),)


def plain(text: Text) -> str:
    return "".join(run.text for run in text)


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 2
    verdict: str = ""
    reference: str = ""  # standard and clause


@dataclass(frozen=True)
class Paragraph:
    text: Text
    bullet: bool = False


@dataclass(frozen=True)
class Listing:
    """A table. One with a caption is numbered; a cell that starts in the style 'fail' is shaded."""

    caption: Text
    headings: tuple[Text, ...]  # may be empty
    rows: tuple[tuple[Text, ...], ...]
    right: tuple[bool, ...]  # which columns are aligned to the right
    widths: tuple[float, ...]  # mm
    fold: int = 0  # the column at which a second run of rows starts, beside the first


@dataclass(frozen=True)
class Pictures:
    """One figure: drawings side by side, sharing the page's width."""

    caption: str
    drawings: tuple[Callable[["Figure"], None], ...]
    height: float  # mm

    @property
    def width(self) -> float:
        """Of each drawing."""
        return PAGE_WIDTH / len(self.drawings) if len(self.drawings) > 1 else 0.8 * PAGE_WIDTH


Block = Heading | Paragraph | Listing | Pictures


@dataclass(frozen=True)
class Document:
    title: str
    project: str
    facts: tuple[tuple[str, str], ...]  # of the title block
    signatories: tuple[str, ...]
    footer: str
    blocks: tuple[Block, ...]
    language: str
    words: dict[str, str]  # those of the page itself, by their English

    def numbers(self) -> list[str]:
        """For each block, such as '4.2', 'Table 3' or nothing, so that every format counts alike."""
        chapter = part = tables = figures = 0
        numbers = []
        for block in self.blocks:
            match block:
                case Heading(level=level):
                    chapter, part = (chapter + 1, 0) if level == 1 else (chapter, part + 1)
                    numbers.append(f"{chapter}.{part}" if part else str(chapter))
                case Listing(caption=caption) if caption:
                    numbers.append(f"{self.words['Table']} {(tables := tables + 1)}")
                case Pictures():
                    numbers.append(f"{self.words['Figure']} {(figures := figures + 1)}")
                case _:
                    numbers.append("")
        return numbers


def paragraph(text: str, *, bullet: bool = False) -> Paragraph:
    return Paragraph(verbatim(tr(text)), bullet)
