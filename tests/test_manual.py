"""The manual stays true: its examples run, and what it points to exists."""

import re
from pathlib import Path

import pytest

import rangka
from rangka.checks.catalogue import TABLES
from rangka.language import Reader, read_by, tr
from rangka_gui.command import Command
from rangka_gui.commands import MENUS
from rangka_gui.manual.pages import CONTENTS, Manual, manual_folder, read_page

ROOT = Path(__file__).resolve().parents[1]
DOCS = ROOT / "docs"
TEXTS = {path: path.read_text("utf-8") for path in (ROOT / "README.md", *sorted(DOCS.glob("*.md")))}


@pytest.mark.parametrize("page", [path for path in TEXTS if "```python" in TEXTS[path]], ids=lambda path: path.name)
def test_the_examples_of_a_page_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    portal = rangka.example("portal")
    rangka.save("portal.h5", portal, rangka.analyse(portal))  # as the reader has from the first page
    examples, names = re.findall(r"(?s)```python\n(.*?)```", TEXTS[page]), {}
    assert len(examples) == TEXTS[page].count("```python")
    for number, example in enumerate(examples, 1):
        exec(compile(example, f"{page.name}, example {number}", "exec"), names)


def test_every_table_and_public_function_is_listed():
    functions = [name for name in rangka.__all__ if name.islower()]
    assert [name for name in functions if f"`{name}`" not in TEXTS[DOCS / "scripting.md"]] == []
    assert [name for name in TABLES if f"`{name}`" not in TEXTS[DOCS / "tables.md"]] == []


def test_links_reach_their_pages_and_headings_and_every_picture_is_used():
    pages = {path: read_page(path) for path in TEXTS}
    broken, reached = [], set()
    for path, page in pages.items():
        for link in re.findall(r'(?:href|src)="(?!https?:)([^"]+)"', page.html):
            name, _, anchor = link.partition("#")
            reached.add(target := (path.parent / name).resolve() if name else path)
            shipped = target in pages or target.suffix == ".png"
            if not (shipped and target.is_file() and target.is_relative_to(DOCS)) or (
                anchor and anchor not in [section.anchor for section in pages[target].sections]
            ):
                broken.append(f"{path.name}: {link}")
    assert broken == []
    assert set((DOCS / "pictures").iterdir()) - reached == set()


def test_the_contents_list_each_page_once():
    manual = Manual(manual_folder())
    assert manual.folder == DOCS
    assert sorted(name for names in manual.parts.values() for name in names) == sorted(set(manual.pages) - {CONTENTS})


def menu_paths(entries, above=""):
    for entry in filter(None, entries):
        title, below = (entry.title, []) if isinstance(entry, Command) else entry
        yield (path := above + tr(title).replace("&", "").rstrip("…"))
        yield from menu_paths(below, f"{path} > ")


def wrong_paths(text):
    known = set()
    for language in ("en", "id"):
        with read_by(Reader(language)):
            known.update(menu_paths(MENUS.items()))
    menus = "|".join(path for path in known if " > " not in path)
    quoted = re.findall(rf"\b(?=((?:{menus}) > .{{0,90}}))(?<!> )", " ".join(text.split()))
    return [
        words
        for words in quoted
        if not any(words.startswith(path) and not re.match(r"\w| >| [A-Z]", words[len(path) :]) for path in known)
    ]


def test_quoted_menu_paths_exist():
    wrong = ["View > Show > Girders", "File > Open Sesame", "Define > Wind > X", "Edit > Mover"]
    assert len(wrong_paths(". ".join([*wrong, "File > Open, then View > Show >\nMesh"]))) == len(wrong)
    assert wrong_paths(" | ".join(TEXTS.values())) == []
