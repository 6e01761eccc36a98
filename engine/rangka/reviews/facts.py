"""What a reviewer wants to know of a saved project, without running it."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from rangka.analysis.runner import LEFT_OUT
from rangka.checks.check import Check
from rangka.checks.checked import CheckedResults
from rangka.files.atomic import PathLike
from rangka.files.project import Stamp, load
from rangka.language import tr
from rangka.model.comments import Comment
from rangka.model.model import Model
from rangka.model.notes import ImportNote
from rangka.reviews.assumptions import Assumption, assumptions
from rangka.reviews.comments import signature_of, subject_of
from rangka.reviews.stored import STANDINGS, Standing, read_stamp, refuse_imports, stored_variants
from rangka.reviews.wording import Namer, shown_units, time_text
from rangka.units import UnitSystem


@dataclass(frozen=True, eq=False)
class VariantReview:
    name: str  # empty in a project without variants
    model: Model
    standing: Standing
    warnings: list[str]
    failures: dict[str, str]  # the cases without results, and why
    checks: list[Check]  # those that fail, then those not checked
    assumptions: list[Assumption]


@dataclass(frozen=True, eq=False)
class Review:
    stamp: Stamp
    variants: list[VariantReview]
    units: UnitSystem

    def text(self) -> str:
        lines = [tr(stamp_text(self.stamp))]
        first = self.variants[0]
        for variant in self.variants:
            lines += ["", tr(f"Variant '{variant.name}'")] if variant.name else []
            lines += _lines(variant, self.units, None if variant is first else first)
        return "\n".join(lines)

    def __str__(self) -> str:
        return self.text()


def review(path: PathLike, units: UnitSystem | str | None = None) -> Review:
    """Who saved a project, whether its results belong to it, what they warn of, and what it assumes. Nothing is run."""
    refuse_imports(path)
    shown, stored = shown_units(units), stored_variants(path, load(path))
    variants = [review_variant(one.name, one.model, one.results, one.standing, shown) for one in stored]
    return Review(read_stamp(path), variants, shown)


def review_variant(
    name: str, model: Model, results: CheckedResults | None, standing: Standing, units: UnitSystem
) -> VariantReview:
    notes = [note for note in model.all(ImportNote).values() if note.changes_results]
    warnings = [f"Import: {note.subject} ({note.outcome}). {note.detail}".strip() for note in notes]
    checks = [
        one
        for verdict in ("fail", "not checked")
        for one in (results.checks if results else ())
        if one.verdict == verdict
    ]
    failures = {
        case: "It was left out of a quick run." if why == LEFT_OUT else why
        for case, why in (results.failures if results else {}).items()
    }
    warnings += results.warnings if results else []
    return VariantReview(name, model, standing, warnings, failures, checks, assumptions(model, units))


def stamp_text(stamp: Stamp) -> str:
    parts = [
        f"by {stamp.user}" if stamp.user else "by an unnamed user",
        f"on {time_text(stamp.time)}" if stamp.time else "",
        f"with Rangka {stamp.version}" if stamp.version else "",
    ]
    return f"Saved {' '.join(filter(None, parts))}."


def _lines(variant: VariantReview, units: UnitSystem, first: VariantReview | None) -> Iterator[str]:
    namer = Namer(variant.model, units)
    parts = {
        "Warnings": list(map(tr, variant.warnings)),
        "Cases without results": [f"{case}: {tr(why)}" for case, why in variant.failures.items()],
        **{
            title: [
                f"{tr(one.title)}: {tr(one.summary.text(units))}" for one in variant.checks if one.verdict == verdict
            ]
            for title, verdict in (("Failed checks", "fail"), ("Not checked", "not checked"))
        },
        "Comments": [
            f"{tr(subject_of(comment, namer))}: {' '.join(comment.text.split())} "
            f"({signature_of(comment) or tr('unsigned')})"
            for comment in variant.model.all(Comment).values()
        ],
    }
    yield tr(STANDINGS[variant.standing])
    for title, lines in parts.items():
        if lines:
            yield from ["", f"{tr(title)} ({len(lines)})", *(f"  {line}" for line in lines)]
    own = _assumption_lines(variant)
    if first and own == _assumption_lines(first):
        yield from ["", tr(f"Its assumptions are those of '{first.name}'.")]
    else:
        yield from map(tr, ["", "Assumptions that differ from the defaults", *(own or ["  None"])])


def _assumption_lines(variant: VariantReview) -> list[str]:
    lines = []
    for topic, some in groupby(variant.assumptions, lambda assumption: assumption.topic):
        lines.append(f"  {topic}")
        lines += [f"    {one.setting}  [{one.where}]" if one.where else f"    {one.setting}" for one in some]
    return lines
