"""Which sheets a workbook has and what their columns are, all derived from the records' description."""

import re
from dataclasses import dataclass

from rangka.model.kinds import KINDS
from rangka.records import Field, Record

CONTENTS = "Contents"
_LONGEST_TITLE = 31


@dataclass(frozen=True, eq=False)
class Layout:
    """A sheet with a row for each record of a kind, or for each item of one of their lists."""

    title: str
    kind: type[Record]
    columns: dict[str, Field]
    listed: str = ""  # the field whose items the rows are
    owner: str = ""  # the column that says whose items they are


def layouts() -> list[Layout]:
    """Each kind's sheet, followed by those of its lists."""
    found = []
    for collection, kind in KINDS.items():
        title = collection.replace("_", " ").capitalize()
        plain = {key: field for key, field in kind.fields.items() if field.kind != "rows"}
        if kind.single:
            del plain["name"]
        if plain:
            found.append(Layout(title[:_LONGEST_TITLE], kind, plain))
        for key, field in kind.fields.items():
            if field.kind == "rows":
                columns, owner = dict(field.columns), "" if kind.single else kind.noun.replace(" ", "_")
                if owner:
                    owner = "owner" if owner in columns else owner
                    columns = {owner: Field("reference", kind.noun.capitalize(), targets=(collection,))} | columns
                ending = f" - {key.replace('_', ' ')}"[:20]
                found.append(Layout(title[: _LONGEST_TITLE - len(ending)] + ending, kind, columns, key, owner))
    return found


def result_title(table: str) -> str:
    return f"Result {table}"[:_LONGEST_TITLE]


def plain(title: str) -> str:
    """A title or heading without the capitals, spaces and dashes that people vary."""
    return re.sub(r"[\s_\-–\ufeff\u200b]+", "", title).casefold()
