"""Start Rangka's window and a bare PyVista Qt window by turns, and print the ratio of their times.

Usage: python tests/benchmarks/window_start.py [ROUNDS]   (7)
Each is a new process, timed from its launch until its window has been painted and waits for the user. Processor time
is printed too, as it suffers less from other work on the machine.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))
from screen import ensure_screen

# Stands in for the event loop in both programs, so that both are stopped by the same rule.
UNTIL_READY = """
import os, time
from PySide6.QtWidgets import QApplication, QMainWindow

def until_ready(*_):
    window = next(one for one in QApplication.topLevelWidgets() if isinstance(one, QMainWindow) and one.isVisible())
    while not window.windowHandle().isExposed():
        QApplication.processEvents()
    for _ in range(3):
        QApplication.processEvents()
    print(time.time(), time.process_time(), flush=True)
    os._exit(0)

QApplication.exec = until_ready
"""
PROGRAMS = {
    "Rangka": "from rangka_gui.entry import main; main()",
    "Bare": """
from pyvistaqt import QtInteractor
application, window = QApplication([]), QMainWindow()
window.setCentralWidget(QtInteractor(window, auto_update=False, multi_samples=0))
window.show()
application.exec()
""",
}


def start(program, home):
    """Seconds on the clock and of the processor."""
    began = time.time()
    # Both get compiled modules, as an installed program has.
    environment = os.environ | {"RANGKA_HOME": home, "PYTHONPYCACHEPREFIX": home, "PYTHONDONTWRITEBYTECODE": ""}
    command = [sys.executable, "-c", UNTIL_READY + program]
    done = subprocess.run(command, env=environment, stdout=subprocess.PIPE, check=True, timeout=120)
    ready, processor = map(float, done.stdout.split())
    return ready - began, processor


def main(rounds=7):
    if not ensure_screen():
        sys.exit("There is no display, and no Xvfb to stand in for one.")
    with tempfile.TemporaryDirectory() as home:
        runs = [{name: start(program, home) for name, program in PROGRAMS.items()} for _ in range(rounds + 1)]
    del runs[0]  # it filled the caches
    for number, kind in enumerate(("Clock", "Processor")):
        ours, bare = (statistics.median(run[name][number] for run in runs) for name in PROGRAMS)
        print(f"{kind} time: Rangka {ours:.2f} s, bare PyVista Qt window {bare:.2f} s, ratio {ours / bare:.2f}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
