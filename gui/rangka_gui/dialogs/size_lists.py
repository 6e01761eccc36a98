"""The dialog of one list of sizes for auto-select."""

import re
from functools import cache

from PySide6.QtWidgets import QAbstractItemView, QFormLayout, QLineEdit, QListWidget, QWidget

from rangka.errors import InputError, count_of
from rangka.model.design import SizeList
from rangka.model.geometry import Frame, Group
from rangka.model.model import Model
from rangka.sections.catalogue import catalogues, matching_sizes
from rangka.sections.materials import Material
from rangka.sections.section import Section
from rangka_gui.document import Document
from rangka_gui.forms.dialog import Dialog
from rangka_gui.forms.form import Form
from rangka_gui.widgets import Chooser, button, column, label, row

_LONG_FAMILY = 100  # sizes
_NOTE = "Auto-select gives all the steel members of the group one size: the lightest here that passes."
_NOTHING_LEFT = "Auto-select sizes steel members, and the model has none that is without a list."


def _family(size: str) -> str:
    return re.sub(r"(?<=[A-Za-z])[^A-Za-z].*", "", size)


@cache
def _families() -> dict[str, list[str]]:
    """Each from small to large."""
    found: dict[str, list[str]] = {}
    for sizes in catalogues().values():
        for size in sizes:
            found.setdefault(_family(size), []).append(size)
    depths = {size: fields.get("depth", 0.0) for sizes in catalogues().values() for size, fields in sizes.items()}
    return {name: sizes[:: 1 if depths[sizes[0]] < depths[sizes[-1]] else -1] for name, sizes in found.items()}


def _is_steel(model: Model, section: str) -> bool:
    return model.get(Material, model.get(Section, section).material).kind == "steel"


class SizeListDialog(Dialog):
    def __init__(self, parent: QWidget, document: Document, record: SizeList | None, *, copy: bool = False) -> None:
        super().__init__(parent, "Size List")
        self._document, self._record = document, None if copy else record
        self.name = QLineEdit(self._record.name if self._record else "")
        self.members, self.family, self.first, self.last = Chooser(30), Chooser(4), Chooser(15), Chooser(15)
        self._offer_members(record)
        self.sizes, self.count = QListWidget(), label(role="note")
        self.sizes.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self._fill([size for pattern in (record.sizes if record else ()) for size in matching_sizes(pattern)])
        self.form = Form(document, {"sections": SizeList.fields["sections"]})
        self.form.set({"sections": record.sections if record else ()})
        self.family.offer([(name, name) for name in _families()], None)
        self.family.activated.connect(self._offer_range)
        self.members.activated.connect(self._suggest_family)
        self.members.activated.connect(self._suggest_name)
        self._suggest_family()
        self._suggest_name()
        top = QFormLayout()
        top.addRow(label("Name"), self.name)
        top.addRow(label("For"), self.members)
        picking = row(self.family, label("from"), self.first, label("to"), self.last, button("Add Range", self._add))
        editing = column(button("Remove", self._remove), button("Clear", lambda: self._fill([])), self.count, None)
        parts = (top, label("Catalogue sizes", "heading"), picking, row(self.sizes, editing))
        own = (label("And from this model", "heading"), self.form)
        self.setLayout(column(*parts, *own, label(_NOTE, "note", wrap=True), self.error, self.buttons, margin=12))
        self.show_error("" if self.members.count() else _NOTHING_LEFT)

    def _offer_members(self, record: SizeList | None) -> None:
        """A value is a group's name, or the members of a group yet to be made."""
        model, by_section = self._document.model, dict[str, list[str]]()
        taken = {one.group for one in model.all(SizeList).values() if one is not record}
        listed = {name for group in taken for name in model.get(Group, group).frames}
        for frame in model.frames.values():
            if frame.name not in listed:
                by_section.setdefault(frame.section, []).append(frame.name)
        selected = tuple(frame.name for frame in self._document.selected(Frame))
        options: list[tuple[str, object]] = []
        options += [(f"A new group: {count_of(len(selected), 'selected member')}", selected)] * bool(selected)
        options += [
            (f"Group {name}: {count_of(len(group.frames), 'member')}", name)
            for name, group in model.all(Group).items()
            if name not in taken
        ]
        options += [
            (f"A new group: {count_of(len(names), 'member')} of {section}", tuple(names))
            for section, names in by_section.items()
            if _is_steel(model, section)
        ]
        self.members.offer(options, record.group if record else options[0][1] if options else None)

    def _frames(self) -> list[Frame]:
        model, chosen = self._document.model, self.members.value() or ()
        return [model.frames[name] for name in (model.get(Group, chosen).frames if isinstance(chosen, str) else chosen)]

    def _present_size(self) -> str:
        sizes = (self._document.model.get(Section, frame.section).catalogue for frame in self._frames())
        return next((size for size in sizes if size and _family(size) in _families()), "")

    def _suggest_name(self) -> None:
        """Such as Column1, as the outcome of auto-select is listed by it."""
        kinds = {frame.kind if frame.role == "ordinary" else frame.role for frame in self._frames()}
        if not (self._record or self.name.isModified()):
            self.name.setText(
                self._document.model.free_name(SizeList, kinds.pop().title() if len(kinds) == 1 else SizeList.prefix)
            )

    def _suggest_family(self) -> None:
        self.family.choose(_family(self._present_size()) or "WF")
        self._offer_range()

    def _offer_range(self) -> None:
        """In a long family, the range starts as the members' own series, such as all W12."""
        sizes, series = _families()[self.family.value()], self._present_size().partition("X")[0]
        usual = [size for size in sizes if len(sizes) > _LONG_FAMILY and size.startswith(f"{series}X")] or sizes
        for chooser, end in ((self.first, 0), (self.last, -1)):
            chooser.offer([(size, size) for size in sizes], usual[end])

    def _listed(self) -> list[str]:
        return [self.sizes.item(number).text() for number in range(self.sizes.count())]

    def _fill(self, sizes: list[str]) -> None:
        self.sizes.clear()
        self.sizes.addItems(list(dict.fromkeys(sizes)))
        self.count.setText(count_of(self.sizes.count(), "size"))

    def _add(self) -> None:
        first, last = sorted((self.first.currentIndex(), self.last.currentIndex()))
        self._fill(self._listed() + _families()[self.family.value()][first : last + 1])

    def _remove(self) -> None:
        doomed = {item.text() for item in self.sizes.selectedItems()}
        self._fill([size for size in self._listed() if size not in doomed])

    def apply(self) -> None:
        name, group, sizes = self.name.text().strip(), self.members.value(), tuple(self._listed())
        sections = self.form.values()["sections"]
        if not any(_is_steel(self._document.model, frame.section) for frame in self._frames()):
            raise InputError("Auto-select sizes steel members, and there are none among these.")
        if not (sizes or sections):
            raise InputError("The list is empty. Choose a range of sizes, and click Add Range.")
        old = self._record
        if old and sizes == tuple(dict.fromkeys(size for pattern in old.sizes for size in matching_sizes(pattern))):
            sizes = old.sizes  # 'W14X*' stays as it was written
        with self._document.edit(f"Change size list {name}" if old else f"Add size list {name}") as model:
            if not isinstance(group, str):
                free = model.free_name(Group, f"{name}-") if name in model.all(Group) else name
                group = model.add(Group(free, frames=group)).name
            if old:
                model.update(old, name=name, group=group, sizes=sizes, sections=sections)
            else:
                model.add(SizeList(name, group=group, sizes=sizes, sections=sections))
