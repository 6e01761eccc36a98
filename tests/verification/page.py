"""Lays the recorded comparisons out in the text of page_text.md."""

import re
from pathlib import Path
from string import ascii_uppercase

from sourced import ROUND_OFF
from verification.record import merged

PAGE = Path(__file__).parents[2] / "docs" / "verification.md"
TEXT = Path(__file__).with_name("page_text.md")


def share(value, sign=""):
    if abs(value) < ROUND_OFF:
        return "< 1e-9"
    if abs(value) < 1e-4:
        return f"{value:{sign}.0e}".replace("e-0", "e-")
    return f"{float(f'{100 * value:.2g}'):{sign}g}%"


def figure(value):
    return f"{value:.6g}".replace("e-0", "e-").replace("e+0", "e")


def table(headings, lines, words):
    """The first `words` columns are text, and the rest are numbers."""
    rule = ["---"] * words + ["--:"] * (len(headings) - words)
    return "\n".join(f"| {' | '.join(cells)} |" for cells in (headings, rule, *lines))


def quantity_of(row, entry):
    words = ", ".join(filter(None, (": ".join(filter(None, (row.quantity, entry.name))), row.unit)))
    return words + f" (of {entry.count:,})" * (entry.count > 1)


def comparisons(rows):
    """A subject's table, with its sources and the causes of its gaps."""
    sources, titles = (list(dict.fromkeys(getattr(row, key) for row in rows)) for key in ("source", "title"))
    order = sorted(rows, key=lambda row: (sources.index(row.source), titles.index(row.title)))
    causes = dict(zip(dict.fromkeys(row.gap for row in order if row.gap), ascii_uppercase, strict=False))
    lines, above = [], None
    for row in order:
        entry, error = rows[row], share(rows[row].error, "+")
        problem = f"{row.title}{' †' * row.from_memory} [{sources.index(row.source) + 1}]"
        lines.append(
            [
                "" if problem == above else problem,
                quantity_of(row, entry),
                figure(entry.expected + 0.0),
                figure(entry.ours if entry.error else entry.expected + 0.0),
                f"**{error}, gap {causes[row.gap]}**" if row.gap else error,
                share(entry.tolerance) + " ‡" * row.scaled,
            ]
        )
        above = problem
    parts = [
        table(["Problem", "Quantity", "Expected", "Rangka", "Error", "Allowed"], lines, 2),
        "\n".join(f"{number}. {source}" for number, source in enumerate(sources, 1)),
        *(f"**Gap {letter}.** {cause}" for cause, letter in causes.items()),
    ]
    return "\n\n".join(parts)


def tally(title, rows):
    counts = [sum(entry.count for entry in rows.values()), len(rows)]
    counts += [sum(row.from_memory for row in rows), sum(bool(row.gap) for row in rows)]
    largest = max(abs(entry.error) for entry in rows.values())
    return [title, *(f"{count:,}" for count in counts), share(largest)]


def page_of(record):
    text, rows = TEXT.read_text("utf-8"), merged((row, entry) for _, row, entry in record)
    subjects = {subject: {} for subject in re.findall(r"^## (.+)\n\n\{table\}", text, re.MULTILINE)}
    for row, entry in rows.items():
        if row.subject not in subjects:
            raise ValueError(f"{TEXT.name} has no heading '{row.subject}' with a table, for '{row.title}'.")
        subjects[row.subject][row] = entry
    for found in subjects.values():
        text = text.replace("{table}", comparisons(found), 1)
    lines = [tally(f"[{name}](#{name.lower().replace(' ', '-')})", found) for name, found in subjects.items()]
    headings = ["Subject", "Values", "Rows", "From memory", "Gaps", "Largest error shown"]
    return text.replace("{summary}", table(headings, [*lines, tally("All", rows)], 1))
