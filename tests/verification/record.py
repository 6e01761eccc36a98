"""The comparisons that the page was written from, by test, and whether a run still agrees with them."""

import json
from functools import cache
from math import isclose
from pathlib import Path

from sourced import Entry, Row

TESTS = Path(__file__).parents[1]
FILE = Path(__file__).with_name("record.json")
REMEDY = "docs/verification.md is out of date. Run: python tests/verification/make_page.py"


def name_of(item):
    return f"{item.path.as_posix().removeprefix(TESTS.as_posix() + '/')}::{item.name}"


def worst_of(entries):
    """One entry that stands for several."""
    worst = max(entries, key=lambda entry: (round(entry.used, 6), abs(entry.expected)))
    return worst._replace(count=sum(entry.count for entry in entries), peak=max(entry.peak for entry in entries))


def merged(pairs):
    """One entry for each row among (row, entry) pairs."""
    entries = {}
    for row, entry in pairs:
        entries.setdefault(row, []).append(entry)
    return {row: worst_of(found) for row, found in entries.items()}


def write(tests):
    """Each row of the page is a line, with the entry of each test that adds to it."""
    rows = {}
    for test, entries in tests.items():
        for row, entry in entries.items():
            rows.setdefault(row, {})[test] = entry
    lines = ",\n".join(json.dumps(line, ensure_ascii=False) for line in rows.items())
    FILE.write_text(f"[\n{lines}\n]\n", "utf-8", newline="\n")
    read.cache_clear()


@cache
def read():
    """The (test, row, entry) of every comparison, in the order of the page."""
    lines = json.loads(FILE.read_text("utf-8"))
    return [(test, Row(*row), Entry(*entry)) for row, entries in lines for test, entry in entries.items()]


def is_same(now, then):
    """Round-off may move an error a little, and so make another entry the worst."""
    noise = 0.002 + 1e-7 / max(now.tolerance, 1e-9)  # as a share of the tolerance
    return (
        now.count == then.count
        and isclose(now.peak, then.peak, rel_tol=1e-3)
        and isclose(now.used, then.used, rel_tol=0.02, abs_tol=noise)
        and (now.expected != then.expected or isclose(now.tolerance, then.tolerance, rel_tol=1e-3))
    )


def changed_rows(test, entries):
    recorded = {row: entry for name, row, entry in read() if name == test}
    return [
        row
        for row in recorded | entries
        if row not in recorded or row not in entries or not is_same(entries[row], recorded[row])
    ]
