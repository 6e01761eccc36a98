"""The main window. It wires the parts together and holds no engineering logic."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QMessageBox,
    QStackedWidget,
    QWidget,
)

from rangka.errors import RangkaError
from rangka.language import keep_names
from rangka.model.cases import Information
from rangka.model.geometry import Frame
from rangka.model.names import names_in
from rangka.units import SYSTEMS
from rangka.version import __version__
from rangka_gui import actions, changing_menus, defining, designing
from rangka_gui.analysis_job import AnalysisJob
from rangka_gui.command import CommandSet
from rangka_gui.command_search import CommandSearch
from rangka_gui.commands import MENUS
from rangka_gui.display import Display
from rangka_gui.display_bar import DisplayBar
from rangka_gui.docking import DockedWindow
from rangka_gui.document import Document
from rangka_gui.icons import icon
from rangka_gui.language import MODEL_MADE, adopt_language, settings_in
from rangka_gui.link_testing import LinkTesting
from rangka_gui.manual.opening import ManualOpener
from rangka_gui.notice import Notice
from rangka_gui.panels.checks import ChecksPanel
from rangka_gui.panels.design_sheet import DesignSheet
from rangka_gui.panels.inspector import InspectorPanel
from rangka_gui.panels.messages import MessagesPanel
from rangka_gui.panels.properties import PropertiesPanel
from rangka_gui.panels.pushover import PushoverPanel
from rangka_gui.panels.review import ReviewPanel
from rangka_gui.panels.tables import TablesPanel
from rangka_gui.panels.time_plots import TimePlots
from rangka_gui.panels.tree import TreePanel
from rangka_gui.playback_bar import PlaybackBar
from rangka_gui.project_files import ProjectFiles
from rangka_gui.recovery import Recovery
from rangka_gui.run_outcome import show_outcome
from rangka_gui.start_page import StartPage
from rangka_gui.status_bar import StatusBar
from rangka_gui.studying import Studies
from rangka_gui.texts import AsIs, joined, shown
from rangka_gui.theme import THEMES, apply_theme
from rangka_gui.tools.select import SelectTool
from rangka_gui.tools.tool import Tool, Toolbox
from rangka_gui.view.panes import Panes
from rangka_gui.view.subject import Subject
from rangka_gui.widgets import Deferred, column, message_box

if TYPE_CHECKING:
    from rangka_gui.panels.story_plots import StoryPlots

_LAYOUT_VERSION = 5  # raise it with a new panel, for which a saved layout has no place


class Window(DockedWindow):
    document: Document
    display: Display
    toolbox: Toolbox
    job: AnalysisJob
    files: ProjectFiles
    panes: Panes
    inspector: InspectorPanel
    tables: TablesPanel
    checks: ChecksPanel
    design: DesignSheet
    time_plots: TimePlots
    pushover: PushoverPanel
    playback: PlaybackBar
    studies: Studies
    link_tests: LinkTesting
    status: StatusBar
    commands: CommandSet
    review: ReviewPanel
    tree: TreePanel
    messages: MessagesPanel

    def __init__(self, home: Path) -> None:
        """`home` is the folder for settings and recovery files."""
        super().__init__()
        self.settings = settings_in(home)
        adopt_language(self.settings)
        self.document = document = Document()
        for signal in (document.replaced, document.model_changed):  # first, so that no panel translates a new name
            signal.connect(lambda *_: keep_names(names_in(document.model)))
        self.display = Display(document)
        self.subject = Subject(document, self.display)
        self.toolbox = Toolbox(document, self.display, SelectTool)
        self.job, self.recovery, self.files = (
            AnalysisJob(document, self.settings),
            Recovery(document, home / "recovery"),
            ProjectFiles(self),
        )
        self.studies = Studies(self, home / "runs")
        self.link_tests = LinkTesting(self)
        self.story_plots: StoryPlots | None = None
        self._closing = False
        self._build()
        self._connect()
        self._restore()

    def _build(self) -> None:
        document, display = self.document, self.display
        self.panes, self.display_bar = (
            Panes(self.subject, lambda: self.toolbox.tool),
            DisplayBar(document, display, self.job),
        )
        self._workspace, self.start_page = QWidget(), StartPage(self)
        self.playback = PlaybackBar(document, display)
        layout = column(self.display_bar, self.playback, self.panes)
        layout.setSpacing(0)
        layout.setStretch(2, 1)
        self._workspace.setLayout(layout)
        self.notice = Notice(self._workspace)
        self._pages = QStackedWidget()
        for page in (self.start_page, self._workspace):
            self._pages.addWidget(page)
        self.setCentralWidget(self._pages)
        self.tree, self.properties = TreePanel(document), PropertiesPanel(document, self.toolbox)
        self.inspector, self.tables = InspectorPanel(document, display), TablesPanel(document)
        self.messages = MessagesPanel(document, display, self.job)
        self.checks = ChecksPanel(document, display)
        self.design = DesignSheet(document, display, self.subject.rater)
        self.time_plots = TimePlots(document, display)
        self.pushover = PushoverPanel(document, display)
        self.review = ReviewPanel(self)
        panels = {
            "Model": self.tree,
            "Properties": self.properties,
            "Member": self.inspector,
            "Checks": self.checks,
            "Design": self.design,
            "Pushover": self.pushover,
            "Review": self.review,
            "Tables": self.tables,
            "Time Plots": self.time_plots,
            "Messages": self.messages,
        }
        self.add_panels(panels)
        self.status = StatusBar(document, display, self.toolbox)
        self.setStatusBar(self.status)
        self.commands = CommandSet(self, MENUS)
        self.manual: ManualOpener = ManualOpener(self)
        self.studies.attach()
        self.setAcceptDrops(True)

    def _connect(self) -> None:
        document, job = self.document, self.job
        updater = Deferred(self, self._update)
        for signal in (
            document.model_changed,
            document.selection_changed,
            document.results_changed,
            document.variants_changed,
            document.saved,
            self.display.changed,
            self.toolbox.changed,
            job.changed,
        ):
            signal.connect(updater.request)
        document.replaced.connect(self._show_project)
        document.model_changed.connect(self.notice.hide)
        self.toolbox.changed.connect(lambda: [view.sheet.update() for view in self.panes.views])
        self.toolbox.problem.connect(self.warn)
        self.toolbox.inspect.connect(self._inspect)
        designing.connect(self)
        changing_menus.connect(self)
        self.status.report.clicked.connect(lambda: self.commands.run("import-report"))
        self.recovery.failed.connect(self.warn)
        job.changed.connect(lambda: self.display.set(live=job.live))
        job.finished.connect(partial(show_outcome, self))
        document.chart_save_wanted.connect(self.files.save_chart)
        self.tree.define_wanted.connect(partial(defining.define, self))
        self.tree.edit_wanted.connect(lambda record: defining.edit_record(self, type(record), record))
        self.inspector.save_wanted.connect(lambda: self.files.save_picture(self.inspector.grab().toImage(), "member"))
        self.checks.earthquake_wanted.connect(partial(defining.define_earthquake, self))
        self.checks.run_wanted.connect(lambda: self.commands.run("run"))
        self.checks.story_wanted.connect(self.panes.show_story)
        self.tables.export_wanted.connect(self.files.export_table)
        self.display_bar.messages_wanted.connect(lambda: self.reveal(self.messages))
        self.playback.plots_wanted.connect(lambda: self.reveal(self.pushover if self.display.run else self.time_plots))
        document.files_wanted.connect(self.files.choose_several)
        self.messages.zoom_wanted.connect(lambda: actions.zoom_to_selection(self))

    def _inspect(self) -> None:
        document = self.document
        if self.display.look.subject == "design" and document.has_selected("frames", "walls"):
            self.reveal(self.design)
        else:
            self.reveal(self.inspector if document.results and document.selected(Frame) else self.properties)

    def _update(self) -> None:
        document = self.document
        if document.reviewed:
            name = f"{(document.path or document.reviewed).name} ({shown('review, read-only')})"
        elif document.path:
            name = document.path.name
        elif document.source:
            name = f"{document.source.stem} ({shown('imported')})"
        else:
            name = document.model.only(Information).project or shown("Untitled")
        name = name.replace("[*]", "[*][*]")  # Qt's place for its own mark of changes
        self.setWindowTitle(f"{name}{' *' * document.modified} - Rangka" if document.is_open else "Rangka")
        self.commands.update()
        for _ in range(3):  # toolbar, then window: laid out after the paint, they would cause another
            QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)

    # Layout and preferences

    def _restore(self) -> None:
        geometry: Any = self.settings.value("geometry")
        if not (geometry and self.restoreGeometry(geometry)):
            self.resize(QApplication.primaryScreen().availableSize() * 0.9)
            self.setWindowState(Qt.WindowState.WindowMaximized)
        self.document.set_units(units if (units := str(self.settings.value("units"))) in SYSTEMS else "kN-m")
        self.set_theme(theme if (theme := str(self.settings.value("theme"))) in THEMES else "light")
        self.commands.toolbars["Draw"].hide()
        self._update()

    def _show_project(self) -> None:
        if self._pages.currentWidget() is self.start_page:
            self._pages.setCurrentWidget(self._workspace)
            self.reset_layout()
            if state := self.settings.value("layout"):
                self.restoreState(state, _LAYOUT_VERSION)
            QTimer.singleShot(500, self, self.job.warm_up)
        views = str(self.settings.value("views", 3))
        self.panes.set_count(
            1 if self.document.model.options.plane != "3d" else int(views) if views in ("1", "2") else 3
        )

    def set_view_count(self, count: int) -> None:
        self.settings.setValue("views", count)
        self.panes.set_count(count)

    def set_theme(self, name: str) -> None:
        theme, application = THEMES[name], QApplication.instance()
        assert isinstance(application, QApplication)
        apply_theme(application, theme)
        self.display.set(theme=theme)
        self.commands.restyle(theme)
        for part, picture in (("close", "close"), ("float", "dock-window")):
            for corner in self.findChildren(QAbstractButton, f"qt_dockwidget_{part}button"):
                corner.setIcon(icon(picture, theme))
        for pane in self.panes.panes:
            pane.restyle()

    # What commands ask for

    def attempt(self, action: Callable[[], object]) -> None:
        """Do something, and show its refusal if it has one."""
        try:
            action()
        except RangkaError as error:
            message_box(self, "Rangka", str(error)).open()

    def say(self, message: str) -> None:
        self.status.say(message)

    def warn(self, message: str) -> None:
        self.notice.tell(message)

    def take_tool(self, tool: type[Tool]) -> None:
        self.toolbox.take(tool)
        self.panes.bring_up(*tool.views)
        if tool.fields:
            self.reveal(self.properties)

    def show_table(self, name: str) -> None:
        self.tables.show_table(name)
        self.reveal(self.tables)

    def show_pushover(self) -> None:
        self.reveal(self.pushover)
        if not self.display.run:
            self.pushover.show_in_views()

    def show_story_plots(self) -> None:
        from rangka_gui.panels.story_plots import StoryPlots

        if self.story_plots is None:
            self.story_plots = StoryPlots(self, self.document, self.display)
        self.story_plots.show()
        self.story_plots.raise_()

    def search_commands(self) -> None:
        CommandSearch(self, self.commands, self.display.look.theme).open()

    def show_about(self) -> None:
        about = "Models buildings and checks them against earthquakes."
        text = joined("\n\n", AsIs(f"Rangka {__version__}"), about, MODEL_MADE)
        message_box(self, "About Rangka", text, QMessageBox.Icon.Information).open()

    # Events

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self.files.warn_if_changed()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        path = Path(next(url for url in event.mimeData().urls() if url.isLocalFile()).toLocalFile())
        QTimer.singleShot(0, self, lambda: self.files.open(path))  # the file manager waits until this returns

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.document.modified and not self._closing:
            event.ignore()
            self.files.after_settling(self.close_without_asking)
            return
        self.narrow_panels()
        settings = {
            "geometry": self.saveGeometry(),
            "theme": self.display.look.theme.name,
            "units": self.document.units.name,
        }
        for key, value in (
            settings | ({"layout": self.saveState(_LAYOUT_VERSION)} if self.document.is_open else {})
        ).items():
            self.settings.setValue(key, value)
        self.settings.sync()
        self.display.set(playing=False)
        self.job.shut_down()
        self.studies.shut_down()
        self.review.facts.task.cancel()
        self.recovery.clear()
        self.link_tests.shut_down()
        self.panes.shut_down()
        if self.story_plots:
            self.story_plots.close()

    def close_without_asking(self) -> None:
        self._closing = True
        self.close()
