"""The model tree. A branch is filled when it is opened, so a tall building costs nothing until then."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtWidgets import QAbstractItemView, QTreeWidget, QTreeWidgetItem

from rangka.model.areas import AREAS
from rangka.model.cases import BucklingCase, Combination, MassSource, Options, Spectrum, SpectrumCase
from rangka.model.design import Design, SizeList
from rangka.model.edits.placing import top_of
from rangka.model.geometry import Diaphragm, Frame, GridLine, Group, Story
from rangka.model.hazards import Earthquake, Wind
from rangka.model.hinges import Hinge, NonlinearHistory, PushoverCase
from rangka.model.histories import HistoryCase, Suite
from rangka.model.link_tests import LinkTest
from rangka.model.links import Link
from rangka.model.loads import Pattern
from rangka.model.performance import Performance
from rangka.model.sweeps import Sweep
from rangka.model.systems import Bracing, Outrigger
from rangka.motions.motion import GroundMotion
from rangka.records import Record
from rangka.sections.materials import Material
from rangka.sections.section import Section, ShellSection
from rangka_gui.document import Document, Key, key_of
from rangka_gui.generated import is_generated
from rangka_gui.texts import AsIs, shown
from rangka_gui.widgets import Panel, row

_LISTED: tuple[type[Record], ...] = (
    *(Bracing, Outrigger, Sweep, Group, Story, GridLine, Material, Section, ShellSection, Diaphragm),
    *(
        Pattern,
        Spectrum,
        SpectrumCase,
        BucklingCase,
        Combination,
        GroundMotion,
        HistoryCase,
        Suite,
        Hinge,
        PushoverCase,
        NonlinearHistory,
        LinkTest,
        Performance,
        Design,
        SizeList,
        MassSource,
        Options,
    ),
)
_PARTS = {
    "column": "Columns",
    "beam": "Beams",
    "brace": "Braces",
    "link": "Links",
    "wall": "Walls",
    "wall opening": "Wall openings",
    "floor": "Floors",
    "opening": "Openings",
    "ramp": "Ramps",
}
_DRAWN: list[type[Record]] = [Frame, Link, *AREAS]
_FEW_STORIES = 15


class Node(NamedTuple):
    text: str
    children: Callable[[], list["Node"]] | None = None
    keys: Callable[[], list[Key]] = list  # what a click selects
    kind: type[Record] | None = None  # what its Define list holds


class _Item(QTreeWidgetItem):
    def __init__(self, node: Node) -> None:
        super().__init__([shown(node.text)])
        self.node = node
        policy = QTreeWidgetItem.ChildIndicatorPolicy
        self.setChildIndicatorPolicy(policy.ShowIndicator if node.children else policy.DontShowIndicator)


class TreePanel(Panel):
    define_wanted = Signal(object)  # a kind of record
    edit_wanted = Signal(object)  # a record
    menu_wanted = Signal(QPoint)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._selecting, self._new = document, False, True
        self.tree = QTreeWidget()
        self.tree.setHeaderHidden(True)
        self.tree.setIndentation(14)
        self.tree.setUniformRowHeights(True)
        self.tree.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self.tree.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.setLayout(row(self.tree))
        self.tree.itemExpanded.connect(self._fill)
        self.tree.itemSelectionChanged.connect(self._select)
        self.tree.itemDoubleClicked.connect(self._open)
        self.tree.customContextMenuRequested.connect(
            lambda at: self.menu_wanted.emit(self.tree.viewport().mapToGlobal(at))
        )
        document.replaced.connect(self._start_afresh)
        document.model_changed.connect(self.invalidate)
        document.selection_changed.connect(self._follow_selection)

    def _roots(self) -> list[Node]:
        model = self._document.model
        roots = [Node("Structure", lambda: [self._story(name) for name in reversed(model.levels())])]
        if labels := self._labels():
            roots.append(Node("Piers and spandrels", lambda: labels))
        for hazard in (Earthquake, Wind):
            roots.append(Node(hazard.prefix + " (none)" * (not model.all(hazard)), kind=hazard))
        for kind in _LISTED:
            if kind is Performance:
                roots.append(Node("Performance", kind=kind))
            elif kind is Design:
                roots.append(Node("Design" + " (none)" * (not model.design), kind=kind))
            elif kind.single:
                roots.append(self._leaf(model.only(kind))._replace(text=kind.plural()))
            elif model.all(kind) or kind not in (Bracing, Outrigger, Sweep, Group, BucklingCase, SizeList, LinkTest):
                roots.append(Node(kind.plural(), self._records(kind) if model.all(kind) else None, kind=kind))
        return roots

    def _labels(self) -> list[Node]:
        walls: dict[str, list[Key]] = {}
        for wall in self._document.model.walls.values():
            for label in filter(None, (wall.pier, wall.spandrel)):
                walls.setdefault(label, []).append(key_of(wall))
        return [
            Node(AsIs(label), keys=walls[label].copy)
            for label in sorted(walls, key=lambda text: (text[0], len(text), text))
        ]

    def _records(self, kind: type[Record]) -> Callable[[], list[Node]]:
        def nodes() -> list[Node]:
            records = list(self._document.model.all(kind).values())[:: -1 if kind is Story else 1]
            own = [self._leaf(record) for record in records if not is_generated(record)]
            generated = [self._leaf(record) for record in records if is_generated(record)]
            return own + [Node("Generated", generated.copy)] * bool(generated)

        return nodes

    def _leaf(self, record: Record) -> Node:
        return Node(AsIs(record.name), keys=lambda: [key_of(record)])

    def _story(self, story: str) -> Node:
        def contents(part: str = "") -> list[Record]:
            model = self._document.model
            levels = model.levels()
            names, heights = list(levels), [-float("inf"), *levels.values()]
            heights[-1] = float("inf")
            bottom, top = heights[names.index(story) : names.index(story) + 2]
            drawn = (r for kind in _DRAWN for r in model.all(kind).values() if part in ("", getattr(r, "kind", r.noun)))
            return [record for record in drawn if bottom + 1e-3 < (top_of(model, record) or 0.0) <= top + 1e-3]

        def branch(part: str) -> Node:
            return Node(
                _PARTS[part], lambda: list(map(self._leaf, contents(part))), lambda: list(map(key_of, contents(part)))
            )

        def branches() -> list[Node]:
            present = {getattr(record, "kind", record.noun) for record in contents()}
            return [branch(part) for part in _PARTS if part in present]

        return Node(AsIs(story), branches, lambda: list(map(key_of, contents())))

    def refresh(self) -> None:
        self.tree.blockSignals(True)
        self._sync(self.tree.invisibleRootItem(), self._roots())
        self.tree.blockSignals(False)
        if self._new:  # a tower's stories would push all else out of sight
            self.tree.setExpanded(self.tree.model().index(0, 0), len(self._document.model.stories) <= _FEW_STORIES)
        self._new = False

    def _start_afresh(self) -> None:
        self._new = True
        self.invalidate()

    def _fill(self, item: QTreeWidgetItem) -> None:
        if isinstance(item, _Item):
            self._sync(item, item.node.children() if item.node.children else [])

    def _sync(self, parent: QTreeWidgetItem, nodes: list[Node]) -> None:
        """Keep the items that are still there, so the tree does not jump."""
        items = [item for number in range(parent.childCount()) if isinstance(item := parent.child(number), _Item)]
        opened = {item.node.text for item in items if item.isExpanded()}
        if [(item.node.text, bool(item.node.children)) for item in items] != [
            (node.text, bool(node.children)) for node in nodes
        ]:
            parent.takeChildren()
            parent.addChildren(items := [_Item(node) for node in nodes])
        for item, node in zip(items, nodes, strict=True):
            item.node = node
            if node.text in opened:
                self._fill(item)
                item.setExpanded(True)

    def _select(self) -> None:
        self._selecting = True
        keys = [key for item in self.tree.selectedItems() if isinstance(item, _Item) for key in item.node.keys()]  # noqa: SIM118
        self._document.select(keys)
        self._selecting = False

    def _follow_selection(self) -> None:
        if not self._selecting:
            self.tree.blockSignals(True)
            self.tree.clearSelection()
            self.tree.blockSignals(False)

    def _open(self, item: QTreeWidgetItem) -> None:
        if isinstance(item, _Item) and item.node.kind:
            self.define_wanted.emit(item.node.kind)
        elif (
            isinstance(item, _Item)
            and not item.node.children
            and len(item.node.keys()) == 1
            and (record := self._document.record(item.node.keys()[0]))
        ):
            self.edit_wanted.emit(record)
