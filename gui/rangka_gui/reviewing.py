"""Opening a project read-only, and choosing what to compare it with."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from rangka.files.project import load
from rangka.records import choice
from rangka.reviews.difference import variant_of
from rangka.reviews.stored import refuse_imports
from rangka_gui.background import in_background
from rangka_gui.forms.dialog import FormDialog, Values

if TYPE_CHECKING:
    from rangka_gui.window import Window

_PROJECTS = {"Rangka projects (*.h5)": "h5"}
_MODELS = {"Models (*.h5 *.e2k *.$et *.xlsx)": "h5"}


def open_for_review(window: "Window") -> None:
    def read(path: Path) -> None:
        refuse_imports(path)
        window.files.read(path, for_review=True)
        window.job.set_live(False)
        window.toolbox.escape()
        window.review.show_page(window.review.facts)
        window.reveal(window.review)

    window.files.after_settling(lambda: window.files.choose("Open for Review", _PROJECTS, read))


def start_editing(window: "Window") -> None:
    window.document.end_review()
    window.say(f"You can now edit and run. Save writes to '{window.document.path}'.")


def compare_with_file(window: "Window") -> None:
    def read(path: Path) -> None:
        project = in_background(lambda: load(path))

        def compare(name: str | None) -> None:
            window.review.changes.compare(variant_of(project, name), path.name + f", {name}" * bool(name))
            _show_changes(window)

        if len(names := list(project.model.variants)) > 1:
            _ask_variant(window, names, project.model.variant, compare)
        else:
            compare(None)

    window.files.choose("Compare With", _MODELS, read)


def compare_with_variant(window: "Window") -> None:
    def compare(name: str | None) -> None:
        window.review.changes.compare(None, str(name))
        _show_changes(window)

    model = window.document.model
    names = [name for name in model.variants if name != model.variant]
    if len(names) > 1:
        _ask_variant(window, names, names[0], compare)
    else:
        compare(names[0])


def _ask_variant(window: "Window", names: list[str], first: str, chosen: Callable[[str], object]) -> None:
    def apply(values: Values) -> None:
        chosen(values["variant"])

    fields = {"variant": choice("Variant", names)}
    FormDialog(window, window.document, "Compare With", fields, {"variant": first}, apply).open()


def _show_changes(window: "Window") -> None:
    window.display.set(subject="model")
    window.review.show_page(window.review.changes)
    window.reveal(window.review)


def add_comment(window: "Window") -> None:
    window.review.show_page(window.review.comments)
    window.reveal(window.review)
    window.review.comments.write()


def verify(window: "Window") -> None:
    window.review.show_page(window.review.facts)
    window.reveal(window.review)
    window.review.facts.verify()
