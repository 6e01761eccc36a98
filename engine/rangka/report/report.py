"""The calculation report, as PDF or DOCX."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path

from rangka.analysis.preparing import silent
from rangka.checks.check import CHAPTERS, VERDICTS
from rangka.checks.checked import CheckedResults
from rangka.errors import InputError
from rangka.files.atomic import PathLike, write_atomically
from rangka.language import current_reader, read_by, tr, tr_reference, tr_value
from rangka.model.cases import Information
from rangka.model.names import names_in
from rangka.report.chapters import building, checks, comments, inputs, loads, overview, response, studies
from rangka.report.document import Block, Document, Heading, Pictures, paragraph
from rangka.reviews.wording import shown_units
from rangka.units import SYSTEMS, Quantity, UnitSystem
from rangka.version import __version__

Chapter = Callable[[CheckedResults, UnitSystem], Iterable[Block]]

# In the report's order. A chapter that yields nothing is left out.
_CHAPTERS: dict[str, tuple[str, Chapter]] = {
    "summary": ("Summary", overview.summary),
    "model": ("The building", building.building),
    "inputs": ("Structure and analysis", inputs.inputs),
    "loads": ("Loads", loads.loads),
    "modes": ("Masses and modes", response.modes),
    **{key: (title, partial(checks.chapter, key)) for key, title in CHAPTERS.items()},
    "reactions": ("Reactions and equilibrium", response.reactions),
    "comments": ("Review comments", comments.comments),
    "variants": ("Variants", partial(studies.variants, {})),
    "sweeps": ("Sweeps", studies.sweeps),
    "scope": ("What this report does not cover", overview.scope),
}
SECTIONS: dict[str, str] = {key: title for key, (title, _) in _CHAPTERS.items()}
_FINGERPRINT_SHOWN = 12
_PAGE_WORDS = ("Table", "Figure", "Page", "of", "Contents", "Name", "Signature", "Date")
_MODEL_MADE = "Made by a language model. Where the wording is in doubt, the standard's own governs."


def write_report(
    path: PathLike,
    results: CheckedResults,
    sections: Iterable[str] | None = None,
    units: UnitSystem | str | None = None,
    progress: Callable[[float, str], None] | None = None,
    *,
    variant_results: Mapping[str, CheckedResults] | None = None,
    language: str | None = None,
) -> None:
    """Write the calculation report as .pdf or .docx, in kN-m unless `units` says otherwise.

    `sections` are keys of `SECTIONS`; all by default. `progress` is told the fraction done and the stage.
    With the results of the other variants, it compares them. `language` is 'en' or 'id'.
    """
    kind, tell = report_format(path), progress or silent
    shown = shown_units(units)
    tell(0.0, "Gathering the results")
    if kind == "pdf":
        from rangka.report.pdf import to_pdf as render
    else:
        from rangka.report.word import to_docx as render
    with read_by(current_reader().in_language(language).knowing(names_in(results.model))):
        document = compose(results, chosen_sections(sections), shown, variant_results)
        content = render(document, lambda fraction: tell(0.1 + 0.8 * fraction, "Writing the report"))
    write_atomically(path, content)
    tell(1.0, "Done")


def report_format(path: PathLike) -> str:
    kind = Path(path).suffix.lower().lstrip(".")
    if kind not in ("pdf", "docx"):
        raise InputError(f"Cannot tell the format of '{path}'. End its name in .pdf or .docx.")
    return kind


def chosen_sections(sections: Iterable[str] | None) -> list[str]:
    asked = list(SECTIONS if sections is None else [sections] if isinstance(sections, str) else sections)
    unknown = [key for key in asked if key not in SECTIONS]
    if unknown or not asked:
        fault = f"The report has no section '{unknown[0]}'" if unknown else "No section is chosen"
        raise InputError(f"{fault}. Choose from {', '.join(SECTIONS)}.")
    return [key for key in SECTIONS if key in asked]


def compose(
    results: CheckedResults,
    sections: Iterable[str] = SECTIONS,
    units: UnitSystem = SYSTEMS["kN-m"],
    variant_results: Mapping[str, CheckedResults] | None = None,
) -> Document:
    blocks: list[Block] = []
    for key in (keys := list(sections)):
        title, chapter = _CHAPTERS[key]
        chapter = partial(studies.variants, variant_results or {}) if key == "variants" else chapter
        if content := list(chapter(results, units)):
            blocks += [Heading(title, 1), *content]
    information, language = results.model.only(Information), current_reader().language
    quantities = (Quantity.FORCE, Quantity.LENGTH, Quantity.DIMENSION, Quantity.STRESS, Quantity.MASS)
    facts = {
        "Variant": results.model.variant,
        "Location": information.location,
        "Engineer": information.engineer,
        "Standards": ", ".join(dict.fromkeys(check.standard for check in results.checks if check.standard)),
        "Verdicts": tr(overview.verdict_counts(results.checks)),
        "Date": date.today().isoformat(),
        "Program": f"Rangka {__version__}",
        "Model fingerprint": results.fingerprint,
        "Units": ", ".join(dict.fromkeys([*map(units.unit, quantities), "s"])),
        "Sections left out": "; ".join(tr(title) for key, title in SECTIONS.items() if key not in keys),
        "Translation": tr(_MODEL_MADE) * (language != "en"),
    }
    return Document(
        tr("Structural calculation report"),
        information.project or tr("Untitled"),
        tuple((tr(name), value) for name, value in facts.items() if value),
        tuple(map(tr, ("Prepared by", "Checked by", "Approved by"))),
        f"Rangka {__version__} · model {results.fingerprint[:_FINGERPRINT_SHOWN]} · {facts['Date']}",
        tuple(map(_titled, blocks or [paragraph("This model has nothing to report in the chosen sections.")])),
        language,
        {word: tr(word) for word in (*_PAGE_WORDS, *VERDICTS)},
    )


def _titled(block: Block) -> Block:
    """With its heading or caption in the reader's language."""
    if isinstance(block, Heading):
        return replace(
            block, text=(tr if block.level == 1 else tr_value)(block.text), reference=tr_reference(block.reference)
        )
    return replace(block, caption=tr(block.caption)) if isinstance(block, Pictures) else block
