"""The reviewers' comments."""

from collections.abc import Iterator

from rangka.checks.checked import CheckedResults
from rangka.model.comments import Comment
from rangka.report.document import Block, verbatim
from rangka.report.listings import listing
from rangka.reviews.comments import signature_of, subject_of
from rangka.reviews.wording import Namer
from rangka.units import UnitSystem


def comments(results: CheckedResults, units: UnitSystem) -> Iterator[Block]:
    namer = Namer(results.model, units)
    rows = [
        (str(number), subject_of(comment, namer), verbatim(comment.text), verbatim(signature_of(comment)))
        for number, comment in enumerate(namer.model.all(Comment).values(), 1)
    ]
    if rows:
        yield listing("Comments", ("No.", "On", "Comment", "By"), rows)
