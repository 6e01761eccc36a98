"""The window's language and decimal mark: the system's, unless the user has chosen."""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QCoreApplication, QLocale, QSettings, QTranslator
from PySide6.QtWidgets import QMessageBox

from rangka.language import LANGUAGES, Reader, current_reader, read_by, set_reader
from rangka.language.system import system_reader
from rangka_gui.command import Command, Entry
from rangka_gui.texts import AsIs
from rangka_gui.widgets import message_box

if TYPE_CHECKING:
    from rangka_gui.window import Window

MODEL_MADE = "The Indonesian translation is made by a language model, and may have mistakes."
_CHOICES = {"language": tuple(LANGUAGES), "decimal": ("point", "comma")}
# Not QShortcut, whose words Qt reads back as the names of keys.
_QT_PARTS = ("Theme", "Dialog", "Box", "FileSystemModel", "IconProvider", "Edit", "TextControl", "Bar", "DockWidget")


class _QtWording(QTranslator):
    """Qt comes with no Indonesian for its own buttons, file dialog and edit menus."""

    def isEmpty(self) -> bool:
        return False

    def translate(self, context: str, source: str, /, disambiguation: str | None = None, n: int = -1) -> str | None:
        from rangka.language.catalogue import catalogue

        language = current_reader().language
        if language == "en" or not context.endswith(_QT_PARTS):
            return None
        return catalogue(language).plain.get(source.replace("&", ""))


def settings_in(home: Path) -> QSettings:
    return QSettings(str(home / "settings.ini"), QSettings.Format.IniFormat)


def _choice(settings: QSettings, key: str) -> str:
    return value if (value := str(settings.value(key))) in _CHOICES[key] else "system"


def _chosen_reader(settings: QSettings) -> Reader:
    system, language, mark = system_reader(), _choice(settings, "language"), _choice(settings, "decimal")
    return Reader(
        system.language if language == "system" else language,
        system.decimal_comma if mark == "system" else mark == "comma",
    )


def adopt_language(settings: QSettings) -> None:
    """Before any widget is made."""
    set_reader(reader := _chosen_reader(settings))
    QLocale.setDefault(QLocale("id_ID" if reader.decimal_comma else "en_US"))
    application = QCoreApplication.instance()
    if reader.language != "en" and application and not application.findChild(_QtWording):
        application.installTranslator(_QtWording(application))


def _choose(window: "Window", key: str, value: str) -> None:
    window.settings.setValue(key, value)
    if (reader := _chosen_reader(window.settings)) != current_reader().knowing(()):
        text = "Close Rangka and start it again to use this choice."
        with read_by(reader):
            text += f"\n\n{MODEL_MADE}" * (reader.language == "id")
            message_box(window, _TITLE, text, QMessageBox.Icon.Information).open()


def _command(key: str, value: str, title: str, hint: str = "") -> Command:
    return Command(
        f"{key}-{value}",
        title,
        lambda window: _choose(window, key, value),
        hint,
        checked=lambda window: _choice(window.settings, key) == value,
        always=True,
    )


_TITLE = AsIs("Language / Bahasa")  # these three read the same to everyone
LANGUAGE_MENU: Entry = (
    _TITLE,
    [
        _command("language", "system", "The System's Language"),
        _command("language", "en", AsIs("English")),
        _command("language", "id", AsIs("Bahasa Indonesia (terjemahan model bahasa AI)"), MODEL_MADE),
        None,
        _command("decimal", "system", "The System's Decimal Mark"),
        _command("decimal", "point", "Decimal Point"),
        _command("decimal", "comma", "Decimal Comma"),
    ],
)
