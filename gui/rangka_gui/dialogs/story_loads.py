"""The table of one pattern's lateral loads on the stories."""

from typing import Any

from PySide6.QtWidgets import QWidget

from rangka.model.loads import (
    Pattern,
    StoryLoad,
)
from rangka.records import rows
from rangka_gui.dialogs.loads import shown_pattern
from rangka_gui.display import Display
from rangka_gui.document import Document
from rangka_gui.forms.dialog import FormDialog, Values
from rangka_gui.generated import own_patterns


def story_load_dialog(parent: QWidget, document: Document, display: Display, kind: type[StoryLoad]) -> FormDialog:
    sizes = ("fx", "fy", "mz")
    fields = {
        "pattern": kind.fields["pattern"],
        "diaphragm": kind.fields["diaphragm"],
        "loads": rows("Loads", {key: kind.fields[key] for key in ("story", *sizes)}),
    }

    def existing(pattern: str, diaphragm: str | None) -> list[StoryLoad]:
        return [x for x in document.model.all(kind).values() if (x.pattern, x.diaphragm) == (pattern, diaphragm)]

    def table(pattern: str, diaphragm: str | None = None) -> tuple[tuple[Any, ...], ...]:
        loads = existing(pattern, diaphragm)
        return tuple(
            (story, *(sum(getattr(load, key) for load in loads if load.story == story) for key in sizes))
            for story in reversed(list(document.model.stories))
        )

    def apply(values: Values) -> None:
        with document.edit("Assign story loads") as model:
            model.discard(existing(values["pattern"], values["diaphragm"]))
            for story, *forces in values["loads"]:
                if any(forces):
                    model.add_story_load(
                        story, values["pattern"], values["diaphragm"], **dict(zip(sizes, forces, strict=True))
                    )
        display.show_pattern(values["pattern"])

    model, shown = document.model, shown_pattern(document, display)
    lateral = [name for name in own_patterns(model) if model.get(Pattern, name).kind in ("seismic", "wind")]
    first = shown if shown in lateral else next(iter(lateral), shown)
    note = "Each acts at the centre of mass of its story or diaphragm. Type in the cells, or paste from a spreadsheet."
    dialog = FormDialog(
        parent, document, "Story Loads", fields, {"pattern": first, "loads": table(first)}, apply, note=note
    )
    form = dialog.forms[0]

    def follow(key: str) -> None:
        if key != "loads" and not form.editors["loads"].touched:  # what was typed goes to the pattern now chosen
            chosen = {name: form.editors[name].get() for name in ("pattern", "diaphragm")}
            form.set(chosen | {"loads": table(**chosen)})

    form.edited.connect(follow)
    dialog.resize(520, 420)
    return dialog
