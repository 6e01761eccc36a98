"""The record of what an import read, approximated and left out."""

from rangka.records import Record, choice, flag, integer, text


class ImportNote(Record):
    collection, noun, prefix, affects_results = "import_notes", "import note", "Note", False

    outcome: str = choice("Outcome", ("read", "approximated", "left-out"), default="read")
    subject: str = text("Subject", default="")
    count: int = integer("Count", default=1, low=0, high=10**9)
    changes_results: bool = flag("Affects results", default=False)
    lines: str = text("Lines", default="", hint="Of the imported file.")
    detail: str = text("Detail", default="")
