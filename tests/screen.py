"""A screen for the window: the user's own, or a virtual one."""

import atexit
import os
import shutil
import subprocess
import sys


def ensure_screen():
    """Start Xvfb if there is no display. Returns whether there is one now."""
    os.environ.setdefault("QT_API", "pyside6")
    if not sys.platform.startswith("linux") or os.environ.get("DISPLAY"):
        return True
    if not shutil.which("Xvfb"):
        return False
    reading, writing = os.pipe()
    command = [
        "Xvfb",
        "-displayfd",
        str(writing),
        "-screen",
        "0",
        "2800x1600x24",
        "-dpi",
        "96",
        "-nolisten",
        "tcp",
        "-noreset",
    ]
    server = subprocess.Popen(command, pass_fds=[writing], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    os.close(writing)
    with os.fdopen(reading) as answer:
        number = answer.readline().strip()
    atexit.register(server.terminate)
    os.environ.update(DISPLAY=f":{number}", QT_QPA_PLATFORM="xcb")
    return bool(number)
