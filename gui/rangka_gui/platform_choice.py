"""Choosing Qt's window system. It must happen before Qt starts, so this imports none of it."""

import sys
from collections.abc import MutableMapping


def choose_platform(environment: MutableMapping[str, str], system: str = sys.platform) -> bool:
    """Set QT_QPA_PLATFORM unless the user has. Returns whether there is a display at all."""
    if not system.startswith("linux") or environment.get("QT_QPA_PLATFORM"):
        return True
    # Where Wayland offers X11 too, take X11: VTK's OpenGL has the longer record there.
    choices = [name for name, sign in (("xcb", "DISPLAY"), ("wayland", "WAYLAND_DISPLAY")) if environment.get(sign)]
    if choices:
        environment["QT_QPA_PLATFORM"] = ";".join(choices)
    return bool(choices)
