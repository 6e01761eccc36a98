"""Brings the Indonesian catalogue up to date with the source: python tests/translations.py

New texts are added with an empty translation and gone ones are dropped. Flag an entry `unseen` if no person reads it.
Flag it `composed` to keep one that the source has only in pieces, or that comes from a library.
"""

import polib

from rangka_resources import resource
from source_texts import source_texts

FOLDER = resource("translations", "id")
_PARTS = {
    "engine/rangka/checks/": "checks",
    "engine/rangka/codes/": "codes",
    "engine/rangka/files/": "files",
    "engine/rangka/model/": "model",
    "engine/rangka/report/": "report",
    "engine/rangka/reviews/": "report",
    "engine/rangka/cli/": "report",
    "engine/": "analysis",
    "gui/rangka_gui/dialogs/": "dialogs",
    "gui/rangka_gui/forms/": "dialogs",
    "gui/": "window",
}
_HEADER = "Rangka in Bahasa Indonesia. Made by a language model; no translator or engineer has checked it."


def entries():
    return [(path.stem, entry) for path in sorted(FOLDER.glob("*.po")) for entry in polib.pofile(str(path))]


def update():
    known = {entry.msgid: (part, entry) for part, entry in entries()}
    files = {part: polib.POFile(wrapwidth=0) for part in _PARTS.values()}
    texts = source_texts()
    for english, text in texts.items():
        _, entry = known.get(english, ("", polib.POEntry(msgid=english)))
        entry.comment = ", ".join(f"{number}: {slot[:40]}" for number, slot in enumerate(text.slots))
        entry.flags = [flag for flag in entry.flags if flag != "composed"]
        files[next(part for folder, part in _PARTS.items() if text.file.startswith(folder))].append(entry)
    for english, (part, entry) in known.items():
        if english not in texts and "composed" in entry.flags:
            files[part].append(entry)
    for part, file in files.items():
        file.header, file.metadata = _HEADER, {"Language": "id", "Content-Type": "text/plain; charset=UTF-8"}
        file.save(str(FOLDER / f"{part}.po"), newline="\n")
        waiting = [entry for entry in file if not entry.msgstr and "unseen" not in entry.flags]
        print(f"{part}.po: {len(file)} entries, {len(waiting)} to translate")


if __name__ == "__main__":
    update()
