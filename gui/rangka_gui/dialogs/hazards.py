"""The Earthquake and Wind dialogs."""

from collections.abc import Callable
from contextlib import suppress

from PySide6.QtWidgets import QDialogButtonBox, QWidget

from rangka.codes.sni1726.editions import ZONED, edition
from rangka.codes.sni1726.site import Layer, site_class
from rangka.codes.sni1726.systems import structural_system
from rangka.errors import InputError
from rangka.model.cases import Spectrum
from rangka.model.design import Design
from rangka.model.hazards import OTHER, Earthquake, Wind
from rangka_gui.dialogs.records import record_dialog
from rangka_gui.document import Document
from rangka_gui.forms.dialog import FormDialog, Preview, Values
from rangka_gui.forms.editors import ChoiceEditor, options_for
from rangka_gui.theme import Theme
from rangka_gui.widgets import button, label, row

_ROLE = QDialogButtonBox.ButtonRole


class HazardDialog(FormDialog):
    """Sets, changes or removes the model's one earthquake, wind or design."""

    def __init__(
        self,
        parent: QWidget,
        document: Document,
        kind: type[Earthquake | Wind | Design],
        run: Callable[[], object] | None,
        note: str,
        preview: Preview | None = None,
    ) -> None:
        self._document, self._kind = document, kind
        self._record = record = next(iter(document.model.all(kind).values()), None)
        fields = {key: field for key, field in kind.fields.items() if key != "name"}
        start = {key: getattr(record, key) for key in fields} if record else {}
        super().__init__(
            parent, document, kind.prefix, fields, start, self._set, note=note, preview=preview, explained=True
        )
        if run:
            self.buttons.addButton(button("OK and Run", lambda: run() if self._try() else None), _ROLE.ActionRole)
        if record:
            self.buttons.addButton(button(f"Remove {kind.prefix}", self._remove), _ROLE.ResetRole)

    def _set(self, values: Values) -> None:
        with self._document.edit(f"Change {self._kind.noun}" if self._record else f"Define {self._kind.noun}") as model:
            if self._record:
                model.update(self._record, **values)
            else:
                model.add(self._kind(self._kind.prefix, **values))

    def _remove(self) -> None:
        try:
            with self._document.edit(f"Remove {self._kind.noun}") as model:
                model.remove(*filter(None, [self._record]))
        except InputError as error:
            self.show_error(str(error))
        else:
            self.accept()


def wind_dialog(parent: QWidget, document: Document, run: Callable[[], object]) -> HazardDialog:
    note = (
        "Story forces by the directional procedure of SNI 1727, for an enclosed building. They are found at each run."
    )
    dialog = HazardDialog(parent, document, Wind, run, note)
    dialog.setMinimumWidth(560)
    return dialog


def _is_listed(code: str, system: str | None) -> bool:
    try:
        return system is None or system == OTHER or bool(structural_system(edition(code), system))
    except InputError:
        return False


class EarthquakeDialog(HazardDialog):
    def __init__(self, parent: QWidget, document: Document, theme: Theme, run: Callable[[], object]) -> None:
        from rangka_gui.dialogs.earthquake_preview import EarthquakePreview  # brings Matplotlib

        self._theme, self.picture = theme, EarthquakePreview(document, theme)
        self.soil_class, self.study = label(role="heading", wrap=True), QWidget()
        self._ready = False
        warning = label("Class SF needs a spectrum from a site study.", "warning")
        self.study.setLayout(row(warning, button("Enter Its Table…", self._define_study), None))
        note = "The spectrum, load patterns, cases and combinations are generated from this, and each run checks them."
        super().__init__(parent, document, Earthquake, run, note, self.picture)
        self.form_of("site").add_below(self.study)
        soil = self.form_of("soil_log")
        soil.add_below(self.soil_class)
        soil.add_below(holder := QWidget())
        holder.setLayout(row(button("New Site-Specific Spectrum…", self._define_study), None))
        for form in self.forms:
            form.setMinimumWidth(540)
        self.picture.changed.connect(self._follow)
        self.resize(1100, 630)
        self._ready = True
        self._follow()

    def _chosen(self, key: str) -> str | None:
        chosen: str | None = self.form_of(key).editors[key].get()
        return chosen

    def _narrow(self, key: str, is_offered: Callable[[str | None], bool]) -> None:
        """What is chosen stays in the list, so that it never changes unseen."""
        editor, chosen = self.form_of(key).editors[key], self._chosen(key)
        if isinstance(editor, ChoiceEditor):
            options = options_for(self._document, editor.field) or []
            editor.box.offer([(text, one) for text, one in options if one == chosen or is_offered(one)], chosen)

    def _follow(self) -> None:
        if not self._ready:
            return
        code, spectra = str(self._chosen("code")), self._document.model.all(Spectrum)
        for key in ("system_x", "system_y"):
            self._narrow(key, lambda system: _is_listed(code, system))
        self._narrow("site_spectrum", lambda name: name is None or spectra[name].code == "table")
        site = self._chosen("site") or self._class_of_log(code)
        self._describe_log(code)
        self.study.setVisible(site == "SF" and code != ZONED and not self._chosen("site_spectrum"))
        try:
            self.picture.show_values({key: value for form in self.forms for key, value in form.entered().items()})
        except InputError as error:
            self.picture.show_problem(error)

    def _layers(self) -> list[Layer]:
        return [Layer(*layer) for layer in self.form_of("soil_log").entered()["soil_log"]]

    def _class_of_log(self, code: str) -> str | None:
        with suppress(InputError):
            return site_class(edition(code), self._layers())
        return None

    def _describe_log(self, code: str) -> None:
        try:
            found = site_class(edition(code), layers) if (layers := self._layers()) else None
        except InputError as error:
            self.soil_class.setText(f"No class yet: {error}")
            return
        text = f"This log gives site class {found}." if found else "Type the layers, or paste them from a spreadsheet."
        if found and (chosen := self._chosen("site")) not in (None, found):
            text += f" Class {chosen}, chosen on the General tab, is used instead."
        self.soil_class.setText(text)

    def _define_study(self) -> None:
        model = self._document.model
        before = set(model.all(Spectrum))

        def use_it() -> None:
            if name := next((name for name in model.all(Spectrum) if name not in before), None):
                self.form_of("site_spectrum").set({"site_spectrum": name}, only=True)
                self._follow()

        start = {"code": "table"} | ({} if "Site study" in before else {"name": "Site study"})
        dialog = record_dialog(self, self._document, self._theme, Spectrum, suggested=start)
        dialog.accepted.connect(use_it)
        dialog.open()
