"""Rangka writes in English with a decimal point, and puts its text into the reader's language where it is shown.

So a project holds one wording whoever saved it, and a stored warning reads in the language of whoever opens it.
"""

from rangka.language.catalogue import lower_first
from rangka.language.reader import (
    LANGUAGES,
    Reader,
    current_reader,
    keep_names,
    local_number,
    read_by,
    set_reader,
    tr,
    tr_reference,
    tr_value,
)

__all__ = [
    "LANGUAGES",
    "Reader",
    "current_reader",
    "keep_names",
    "local_number",
    "lower_first",
    "read_by",
    "set_reader",
    "tr",
    "tr_reference",
    "tr_value",
]
