"""Small frozen records, each described once. Files, forms, tables and comparison all read that description."""

from rangka.records.fields import Field, choice, choices, flag, integer, number, reference, rows, text
from rangka.records.record import Record

__all__ = ["Field", "Record", "choice", "choices", "flag", "integer", "number", "reference", "rows", "text"]
