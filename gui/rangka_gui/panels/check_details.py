"""One check, opened: its finding, working, table and charts."""

from html import escape
from typing import TYPE_CHECKING

import qtawesome
from PySide6.QtCore import QModelIndex, Qt, QUrl, Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QTabWidget, QTextBrowser, QWidget

from rangka.checks.check import Check, Verdict
from rangka.errors import count_of, list_names
from rangka.language import tr_reference
from rangka.model.hazards import Earthquake
from rangka.tables import Step
from rangka.units import UnitSystem
from rangka_gui.document import key_of
from rangka_gui.panels.grid_model import grid_view
from rangka_gui.panels.tables import ResultModel
from rangka_gui.texts import AsIs, caption, escaped, joined, plain_tip, shown
from rangka_gui.theme import Theme
from rangka_gui.widgets import button, column

if TYPE_CHECKING:
    from rangka_gui.panels.chart import ChartView

_FIRST_CHART = 2  # its tab
_ELIDE = Qt.TextElideMode.ElideRight
_GLYPHS = {"fail": "close-circle", "not checked": "help-circle", "pass": "check-circle", "note": "information-outline"}
_OF_MEMBERS = ("steel", "seismic-steel", "concrete")  # chapters
_MEMBER_COLUMNS = ("member", "worst", "link")
_MOST_LINKS = 12
_WIDEST_BUTTON = 420  # pixels


def verdict_colour(verdict: Verdict, theme: Theme) -> str:
    return {"pass": theme.support, "fail": theme.error, "not checked": theme.load, "note": theme.faint}[verdict]


def verdict_icon(verdict: Verdict, theme: Theme) -> QIcon:
    colour = verdict_colour(verdict, theme)
    return QIcon(qtawesome.icon(f"mdi6.{_GLYPHS[verdict]}", color=colour, color_selected=theme.on_accent))


def _links(check: Check) -> str:
    """To the design sheets of its objects, by their number."""
    if check.chapter not in _OF_MEMBERS or not check.objects:
        return ""
    names = [f"<a href='#{number}'>{escape(one.name)}</a>" for number, one in enumerate(check.objects[:_MOST_LINKS])]
    names += [f"<a href='#all'>{escaped(f'all {len(check.objects)}')}</a>"] * (len(check.objects) > 1)
    return f"<p style='margin-top:0px; margin-bottom:8px'>{escaped('Design sheet')}: {', '.join(names)}</p>"


def step_row(step: Step, units: UnitSystem, theme: Theme, *, shaded: bool) -> str:
    result = step.result.text(units)
    parts = [
        escaped(part) for part in dict.fromkeys((step.formula, step.substituted(units))) if part not in ("", result)
    ]
    equation = " ".join(f"=&nbsp;{part}" for part in (*parts, f"<b>{escaped(result).replace(' ', '&nbsp;')}</b>"))
    meaning = escaped(step.meaning) + escape(f" ({tr_reference(step.clause)})") * bool(step.clause)
    return (
        f"<tr bgcolor='{theme.window if shaded else theme.paper}'><td><nobr><b>{escaped(step.symbol)}</b></nobr></td>"
        f"<td width='50%'>{equation}</td>"
        f"<td style='color:{theme.faint}'>{meaning}</td></tr>"
    )


def _page(check: Check, units: UnitSystem, theme: Theme, *, linked: bool) -> str:
    facts: list[str] = [AsIs(tr_reference(f"{check.standard} {check.clause}".strip()))]
    if check.demand and check.capacity:
        facts.append(f"{check.demand.text(units)} against {check.capacity.text(units)}")
    facts += [f"case {check.case}" * bool(check.case), list_names(check.stories, 6) if check.stories else ""]
    facts.append(count_of(len(check.objects), "object") if check.objects and linked else "")
    steps = "".join(step_row(step, units, theme, shaded=not number % 2) for number, step in enumerate(check.steps))
    return (
        f"<b>{escaped(check.title)}: <span "
        f"style='color:{verdict_colour(check.verdict, theme)}'>{escaped(check.verdict)}</span></b>"
        f"<br><span style='color:{theme.faint}'>{escaped(joined(' · ', *facts))}</span>"
        f"<p style='margin-top:6px; margin-bottom:8px'>{escaped(check.summary.text(units))}</p>"
        f"{_links(check) if linked else ''}"
        f"<table width='100%' style='margin-top:8px' cellspacing='0' cellpadding='3'>{steps}</table>"
    )


class CheckDetails(QWidget):
    question_asked = Signal(str)  # the earthquake's field
    sheet_wanted = Signal(object)  # the keys of members or walls

    def __init__(self, *, linked: bool = False) -> None:
        """If `linked`, its members lead to their design sheets."""
        super().__init__()
        self._linked = linked
        self._shown: tuple[Check, UnitSystem, Theme] | None = None
        self.tabs, self.working, self.cells = QTabWidget(), QTextBrowser(openLinks=False), ResultModel()
        self.charts: list[ChartView] = []
        self.tabs.addTab(self.working, caption("Working"))
        self.table = grid_view(self.cells)
        self.tabs.addTab(self.table, caption("Table"))
        self.table.doubleClicked.connect(self._open_row)
        self.working.anchorClicked.connect(self._open_link)
        self.tabs.setDocumentMode(True)
        self.tabs.currentChanged.connect(self._draw_chart)
        self.answer = button("", lambda: self.question_asked.emit(self._shown[0].question if self._shown else ""))
        self.setLayout(column(self.tabs, self.answer))

    def show_check(self, check: Check, units: UnitSystem, theme: Theme) -> None:
        if self._shown == (check, units, theme):
            return
        if not self._shown or self._shown[0].key != check.key:
            self.tabs.setCurrentIndex(0)
        self._shown = check, units, theme
        self.working.setHtml(_page(check, units, theme, linked=self._linked))
        self.cells.show(check.table, units)
        self.tabs.setTabVisible(1, check.table is not None)
        self._list_charts(check)
        field = Earthquake.fields.get(check.question)
        self.answer.setVisible(field is not None)
        if field:
            wanted = shown(f"Set ‘{field.label}’ in Earthquake…")
            fits = self.fontMetrics().horizontalAdvance(wanted) <= _WIDEST_BUTTON
            self.answer.setText(wanted if fits else "Settle This in Earthquake…")
            self.answer.setToolTip(plain_tip("Opens the Earthquake dialog at the field that settles this check."))
        self._draw_chart()

    def _open_link(self, link: QUrl) -> None:
        if self._shown:
            objects, which = self._shown[0].objects, link.fragment()
            self.sheet_wanted.emit(list(map(key_of, objects if which == "all" else [objects[int(which)]])))

    def _open_row(self, index: QModelIndex) -> None:
        if (table := self.cells.table) is not None and self._shown and self._shown[0].chapter in _OF_MEMBERS:
            names = [table[one.name] for one in table.columns if one.name in _MEMBER_COLUMNS]
            self.sheet_wanted.emit([("frames", str(one[self.cells.order[index.row()]])) for one in names[:1]])

    def _list_charts(self, check: Check) -> None:
        while len(self.charts) < len(check.charts):
            from rangka_gui.panels.chart import ChartView

            self.charts.append(ChartView())
            self.tabs.addTab(self.charts[-1], "")
        for number in range(len(self.charts)):
            self.tabs.setTabVisible(_FIRST_CHART + number, number < len(check.charts))
        for number, chart in enumerate(check.charts, _FIRST_CHART):
            title = self.fontMetrics().elidedText(
                shown(chart.title), _ELIDE, 150 if check.chapter in _OF_MEMBERS else 999
            )
            self.tabs.setTabText(number, caption("Chart" if len(check.charts) == 1 else AsIs(title)))

    def _draw_chart(self) -> None:
        """Only the one on show, so that stepping through the checks is quick."""
        number = self.tabs.currentIndex() - _FIRST_CHART
        if self._shown and 0 <= number < len(self._shown[0].charts):
            check, units, theme = self._shown
            self.charts[number].show_chart(
                check.charts[number], units, theme, legend_below=check.chapter in _OF_MEMBERS
            )
