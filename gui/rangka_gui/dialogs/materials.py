"""Adding a standard grade, and the usual properties of a material of one's own."""

import math
from contextlib import suppress

from PySide6.QtWidgets import QWidget

from rangka.errors import InputError
from rangka.records import choice, text
from rangka.sections.materials import concrete, grades, rebar, steel
from rangka_gui.document import Document
from rangka_gui.forms.dialog import FormDialog, Values
from rangka_gui.forms.form import Form

_MAKERS = {"steel": steel, "concrete": concrete, "rebar": rebar}
_USUAL = {"steel": "BJ 37", "concrete": "fc 25", "rebar": "BjTS 420"}


def grade_dialog(parent: QWidget, document: Document) -> FormDialog:
    fields = {
        "kind": choice("Type", ("steel", "concrete", "rebar"), default="steel"),
        "steel": choice("Grade", grades()["steel"], default=_USUAL["steel"], when=("kind", ("steel",))),
        "rebar": choice("Grade", grades()["rebar"], default=_USUAL["rebar"], when=("kind", ("rebar",))),
        "concrete": text("Grade", default=_USUAL["concrete"], when=("kind", ("concrete",))),
    }

    def apply(values: Values) -> None:
        material = _MAKERS[values["kind"]](values[values["kind"]])
        with document.edit(f"Add material {material.name}") as model:
            model.add(material)

    note = "Write concrete as 'fc 25' (cylinder, MPa) or 'K-300' (cube, taken as f'c = 0.083 K)."
    return FormDialog(parent, document, "Standard Grade", fields, {}, apply, note=note)


def _modulus(strength: float | None) -> float | None:
    """None outside the range of the standard grades."""
    with suppress(InputError):
        return concrete(f"fc {strength / 1000:f}").elastic_modulus if strength else None
    return None


def suggest_properties(form: Form, *, new: bool) -> None:
    """Otherwise a new steel would weigh nothing, and a changed f'c would keep the old E. What was typed stays."""
    typed = set[str]()
    start = form.entered()
    if start["elastic_modulus"] and not math.isclose(
        start["elastic_modulus"], _modulus(start["fc"]) or 0, rel_tol=1e-4
    ):
        typed.add("elastic_modulus")

    def follow(key: str) -> None:
        typed.add(key)
        kind, usual = form.editors["kind"].get(), Values()
        if key == "kind" and new and kind in _USUAL:
            grade = _MAKERS[kind](_USUAL[kind])
            usual = {name: getattr(grade, name) for name in ("elastic_modulus", "poisson", "unit_weight", "expansion")}
        if key in ("kind", "fc") and kind == "concrete":
            with suppress(InputError):  # OK says what is wrong with it
                usual["elastic_modulus"] = _modulus(form.editors["fc"].get())
        form.set({name: value for name, value in usual.items() if name not in typed}, only=True)

    form.edited.connect(follow)
