"""What the commands that make, name and switch variants do."""

from collections.abc import Callable, Collection
from pathlib import Path
from typing import TYPE_CHECKING

from rangka.examples import EXAMPLES, example
from rangka.files.project import Project, load
from rangka.model.kinds import KINDS
from rangka.model.model import Model
from rangka.model.variants import FIRST_VARIANT
from rangka.records import Field, text
from rangka_gui.background import in_background
from rangka_gui.forms.dialog import FormDialog, Values
from rangka_gui.forms.editors import ChoiceEditor
from rangka_gui.forms.wording import EXAMPLE
from rangka_gui.texts import AsIs, joined
from rangka_gui.widgets import message_box

if TYPE_CHECKING:
    from rangka_gui.window import Window

_MODELS = {"Models (*.h5 *.e2k *.$et *.xlsx)": "h5"}
_NAME: Field = text("Name")


def free_name(wanted: str, taken: Collection[str]) -> str:
    names = (wanted, *(f"{wanted} ({number})" for number in range(2, len(taken) + 2)))
    return next(name for name in names if name not in taken)


def fresh_copy(model: Model) -> Model:
    """The open building, without the sweeps and comments that are about it alone."""
    copy = model.alone()
    for kind in KINDS.values():
        if kind.stays_behind:
            copy.put_all(kind, [], replace=True)
    return copy


def _outline(model: Model) -> object:
    return model.levels(), model.grid_positions("x"), model.grid_positions("y")


def switch(window: "Window", name: str) -> None:
    document = window.document
    if name != document.model.variant:
        outline = _outline(document.model)
        with document.edit(f"Switch to {name}") as model:
            model.open_variant(name)
        if _outline(model) != outline:  # otherwise the views keep still, so that what differs stands out
            window.panes.zoom_to_fit()
        window.say(f"{name} is open." + " It has no current results: F5 runs it." * (not document.results_current))


def _new_variant_dialog(
    window: "Window", title: str, fields: dict[str, Field], start: Values, add: Callable[[Model, str, Values], object]
) -> FormDialog:
    """The first time, it also asks what to call the building that is there."""
    document = window.document
    document.refuse_in_review("changed")
    if not document.model.variants:
        fields = fields | {"first": text("Name of the open building")}

    def apply(values: Values) -> None:
        name = values["name"].strip()
        with document.edit(f"Add variant {name}") as model:
            if "first" in values:
                model.rename_variant("", values["first"].strip())
            add(model, name, values)

    dialog = FormDialog(window, document, title, fields, start | {"first": FIRST_VARIANT}, apply)
    dialog.setMinimumWidth(460)
    return dialog


def duplicate(window: "Window") -> None:
    def add(model: Model, name: str, values: Values) -> None:
        model.add_variant(name)
        model.open_variant(name)

    taken = window.document.model.variants
    start = {"name": free_name(f"Variant {max(len(taken), 1) + 1}", taken)}
    dialog = _new_variant_dialog(window, "Duplicate as a Variant", {"name": text("Name of the copy")}, start, add)
    dialog.accepted.connect(lambda: window.say("The copy is open. Change it, and then choose Variants > Run All."))
    dialog.open()


def _say_added(window: "Window") -> None:
    window.say(f"Added {list(window.document.model.variants)[-1]}. Variants > Run All compares it with the others.")


def add_example(window: "Window") -> None:
    def add(model: Model, name: str, values: Values) -> None:
        model.add_variant(name, example(values["example"]))

    def suggest(key: str = "example") -> None:
        if key == "example" and form.editors["name"].get() in ("", *suggested):
            suggested.append(free_name(examples.get(), window.document.model.variants))
            form.set({"name": suggested[-1]}, only=True)

    fields = {"example": EXAMPLE, "name": _NAME}
    dialog = _new_variant_dialog(window, "Add an Example as a Variant", fields, {"example": "portal"}, add)
    form = dialog.form_of("example")
    examples, suggested = form.editors["example"], list[str]()
    if isinstance(examples, ChoiceEditor):
        examples.box.offer([(joined(": ", AsIs(name), about), name) for name, (about, _) in EXAMPLES.items()], "portal")
    form.edited.connect(suggest)
    suggest()
    dialog.setMinimumWidth(640)
    dialog.accepted.connect(lambda: _say_added(window))
    dialog.open()


def add_file(window: "Window") -> None:
    document = window.document
    document.refuse_in_review("changed")

    def take(project: Project) -> None:
        if project.results and project.results.is_current(project.model):
            document.keep_results(project.results)
        _say_added(window)
        if project.notes:
            message_box(window, "Added with a Warning", "\n\n".join(project.notes)).open()

    def read(path: Path) -> None:
        project = in_background(lambda: load(path))
        wanted = ", ".join(filter(None, [path.stem, project.model.variant]))
        dialog = _new_variant_dialog(
            window,
            "Add a File as a Variant",
            {"name": _NAME},
            {"name": free_name(wanted, document.model.variants)},
            lambda model, name, values: model.add_variant(name, project.model),
        )
        dialog.accepted.connect(lambda: take(project))
        dialog.open()

    window.files.choose("Add a File as a Variant", _MODELS, read)


def rename(window: "Window") -> None:
    document = window.document

    def apply(values: Values) -> None:
        with document.edit("Rename variant") as model:
            model.rename_variant(model.variant, values["name"].strip())

    FormDialog(window, document, "Rename Variant", {"name": _NAME}, {"name": document.model.variant}, apply).open()


def delete(window: "Window") -> None:
    name = window.document.model.variant
    with window.document.edit(f"Delete variant {name}") as model:
        model.remove_variant(name)
    window.warn(f"Deleted the variant {name}, and opened {model.variant}. Ctrl+Z brings it back.")
