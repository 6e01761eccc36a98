"""The light and dark themes."""

from dataclasses import dataclass

from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication


@dataclass(frozen=True)
class Theme:
    name: str
    window: str
    paper: str  # fields and lists
    canvas: str  # the views
    ink: str
    faint: str
    border: str
    accent: str
    on_accent: str
    grid: str
    tracing: str
    selected: str
    warning: str
    warning_paper: str
    error: str
    positive: str
    negative: str
    load: str
    support: str
    floor: str
    wall: str
    roles: dict[str, str]
    series: tuple[str, ...]


LIGHT = Theme(
    name="light",
    window="#f1f3f6",
    paper="#ffffff",
    canvas="#fcfcfd",
    ink="#1f2733",
    faint="#636e7e",
    border="#ccd2db",
    accent="#1a66c2",
    on_accent="#ffffff",
    grid="#c3cad5",
    tracing="#bfae8a",
    selected="#e6189b",
    warning="#7a4d00",
    warning_paper="#ffe9b8",
    error="#b3261e",
    positive="#2a72cf",
    negative="#d9432f",
    load="#a8480b",
    support="#177a4c",
    floor="#7f9cc0",
    wall="#a3766a",
    roles={
        "column": "#34465e",
        "beam": "#2f7ed8",
        "brace": "#e07b1a",
        "secondary": "#58b3c4",
        "link": "#d12f2f",
        "knee": "#8e4fc9",
        "chord": "#1f9d68",
        "web": "#8aa321",
    },
    series=("#2f7ed8", "#e07b1a", "#1f9d68", "#d12f2f", "#8e4fc9", "#1aa3b8", "#9c8a00", "#8a5a44", "#56657a"),
)
DARK = Theme(
    name="dark",
    window="#262b33",
    paper="#1c2026",
    canvas="#15181d",
    ink="#e3e7ee",
    faint="#9aa5b5",
    border="#414955",
    accent="#5aa2f5",
    on_accent="#0d1420",
    grid="#3d4552",
    tracing="#75694d",
    selected="#ff5fc8",
    warning="#ffd98a",
    warning_paper="#54410f",
    error="#ff9a90",
    positive="#62a8ff",
    negative="#ff7d6b",
    load="#ffb066",
    support="#4fd196",
    floor="#6f8fb8",
    wall="#c79c8f",
    roles={
        "column": "#b9c6d8",
        "beam": "#5aa2f5",
        "brace": "#ffa347",
        "secondary": "#62cfe0",
        "link": "#ff6b6b",
        "knee": "#bf8cf2",
        "chord": "#4fd196",
        "web": "#bfd850",
    },
    series=("#5aa2f5", "#ffa347", "#4fd196", "#ff6b6b", "#bf8cf2", "#4fd0e3", "#dccb45", "#cf9c82", "#a9b6c8"),
)
THEMES = {theme.name: theme for theme in (LIGHT, DARK)}

_STYLE = """
QToolBar {{ border: none; spacing: 0; padding: 2px 0; }}
QToolBar::separator {{ background: {border}; width: 1px; height: 1px; margin: 4px; }}
QToolButton {{ border: 1px solid transparent; border-radius: 4px; padding: 3px; }}
QToolButton:hover {{ border-color: {border}; background: {paper}; }}
QToolButton:checked {{ border-color: {accent}; background: {paper}; }}
QToolButton#qt_toolbar_ext_button {{ padding: 0; }}
QTreeView, QListView, QTableView {{ border: 1px solid {border}; gridline-color: {border}; }}
QDialogButtonBox {{ dialogbuttonbox-buttons-have-icons: 0; }}
QCheckBox::indicator:unchecked, QListView::indicator:unchecked {{
    width: 12px; height: 12px; border: 1px solid {faint}; background: {paper};
}}
QMainWindow > QTabBar {{ qproperty-elideMode: ElideNone; qproperty-usesScrollButtons: false; }}
QStatusBar {{ border-top: 1px solid {border}; }}
QStatusBar::item {{ border: none; }}
QLabel[role="heading"] {{ color: {accent}; font-weight: bold; padding-top: 7px; }}
QLabel[role="title"] {{ font-size: 26pt; font-weight: bold; }}
QLabel[role="note"] {{ color: {faint}; }}
QLabel[role="hint"] {{ color: {faint}; padding-bottom: 4px; }}
QLabel[role="error"] {{ color: {error}; }}
QLabel[role="warning"] {{ color: {warning}; background: {warning_paper}; border-radius: 4px; padding: 3px 8px; }}
QFrame#pane {{ border: 1px solid {border}; }}
QFrame#pane[active="true"] {{ border: 1px solid {accent}; }}
"""


def apply_theme(application: QApplication, theme: Theme) -> None:
    role, palette = QPalette.ColorRole, QPalette(QColor(theme.window), QColor(theme.window))
    for colour, roles in (
        (theme.ink, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
        (theme.paper, (role.Base, role.ToolTipBase)),
        (theme.window, (role.AlternateBase,)),
        (theme.accent, (role.Highlight, role.Link, role.Accent)),
        (theme.on_accent, (role.HighlightedText,)),
        (theme.faint, (role.PlaceholderText,)),
    ):
        for one in roles:
            palette.setColor(one, QColor(colour))
    for one in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, one, translucent(theme.faint, 170))
    palette.setColor(QPalette.ColorGroup.Disabled, role.Highlight, QColor(theme.window))
    palette.setColor(QPalette.ColorGroup.Disabled, role.HighlightedText, translucent(theme.faint, 170))
    if (sheet := _STYLE.format(**vars(theme))) != application.styleSheet():  # setting it restyles every widget
        application.setStyle("Fusion")
        application.setPalette(palette)
        application.setStyleSheet(sheet)


def translucent(colour: str, alpha: int) -> QColor:
    result = QColor(colour)
    result.setAlpha(alpha)
    return result


def rgb(colour: str) -> tuple[int, int, int]:
    return int(colour[1:3], 16), int(colour[3:5], 16), int(colour[5:7], 16)
