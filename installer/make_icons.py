"""The icon in the forms that each system wants, from the one drawing."""

from pathlib import Path

from PIL import Image
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from rangka_resources import resource

_LARGEST = 1024  # pixels, for macOS


def make_icons(folder: Path) -> None:
    """Write rangka.png, rangka.ico and rangka.icns."""
    drawn = QImage(_LARGEST, _LARGEST, QImage.Format.Format_RGBA8888)
    drawn.fill(Qt.GlobalColor.transparent)
    with QPainter(drawn) as painter:
        QSvgRenderer(str(resource("icons", "rangka.svg"))).render(painter)
    picture = Image.frombytes("RGBA", (_LARGEST, _LARGEST), bytes(drawn.constBits()))
    folder.mkdir(parents=True, exist_ok=True)
    picture.resize((256, 256), Image.Resampling.LANCZOS).save(folder / "rangka.png")
    picture.save(folder / "rangka.ico")
    picture.save(folder / "rangka.icns")
