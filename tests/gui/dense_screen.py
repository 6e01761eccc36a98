"""Run in a process of its own, as Qt reads the screen's scale once. Prints the scale if all is well."""

import sys
from pathlib import Path

if __name__ == "__main__":
    from PySide6.QtWidgets import QApplication

    import rangka
    from user import User

    application = QApplication([])
    user = User(Path(sys.argv[1]))
    user.open(rangka.new_building([6] * 3, [5] * 2, [4, 3, 3], framing="concrete"))
    view = user.view("elevation")
    ratio = view.devicePixelRatioF()

    # Find the top beam of the last bay in the OpenGL picture itself, and click where it is seen.
    picture = view.canvas.plotter.grabFramebuffer()
    x = round(user.pixel("elevation", (15, 0, 10)).x() * ratio)
    y = next(
        y for y in range(picture.height()) if picture.pixelColor(x, y).blue() - picture.pixelColor(x, y).red() > 80
    )
    off = y / ratio - user.pixel("elevation", (15, 0, 10)).y()
    assert abs(off) <= 2, off
    user.click_at("elevation", (15, 0, 10), off=(0, off))
    assert [user.model.ends(frame) for frame in user.document.selected(rangka.Frame)] == [((12, 0, 10), (18, 0, 10))]

    user.command("draw-brace")
    user.click_at("elevation", (12, 0, 7), off=(4, -4))
    user.click_at("elevation", (18, 0, 10), off=(-4, 4))
    assert user.model.find_frame((12, 0, 7), (18, 0, 10))
    user.leave()
    print(f"{ratio:g}")
