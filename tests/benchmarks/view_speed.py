"""What picking, a one-member edit and its undo cost in the window, in bare redraws of the same lines.

Usage: python tests/benchmarks/view_speed.py [STORIES]. Prints one line of JSON.

The bare redraw is a plain PyVista Qt window, as large as ours, drawing the members as one mesh of
lines. Each time runs from the event until the new picture is on screen; medians of alternating runs are compared.
"""

import json
import statistics
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))


def bare_window(ends, size):
    import pyvista
    from pyvistaqt import QtInteractor

    plotter = QtInteractor(auto_update=False, multi_samples=0)
    plotter.add_mesh(pyvista.line_segments_from_points(ends.reshape(-1, 3)), color="navy")
    plotter.enable_parallel_projection()
    plotter.setGeometry(1400, 0, size.width(), size.height())
    plotter.show()
    return plotter


def measure(stories, repeats=15):
    import tower
    from PySide6.QtTest import QTest

    import rangka
    from user import LEFT, PLAIN, User

    user = User(Path(tempfile.mkdtemp()))
    model = tower.build(stories)
    rangka.add_grid(model, [6] * 8, [6] * 6)
    user.open(model)
    view, document, panes = user.view("3d"), user.document, user.window.panes
    bare = bare_window(view.scene.ends, user.window.size())
    QTest.qWait(4000)  # the analysis process starts, and must be done starting
    beams = [
        frame
        for frame in user.model.frames.values()
        if user.model.ends(frame)[1][:2] == (24, 0) and frame.kind == "beam"
    ]

    def edit(beam):
        with document.edit("Change a member, and so its colour") as model:
            model.update(beam, kind="brace")

    def draw(beam):
        start, end = user.model.ends(beam)
        with document.edit("Draw brace") as model:
            model.add_frame((*start[:2], start[2] - 3.5), end, "Beam")

    steps = {
        "bare_redraw": lambda beam: bare.update(),
        "pick": lambda beam: QTest.mouseClick(
            view.sheet, LEFT, PLAIN, user.pixel("3d", (21, 0, user.model.ends(beam)[0][2]))
        ),
        "edit": edit,
        "undo": lambda beam: document.undo(),
        "draw": draw,
        "undo_draw": lambda beam: document.undo(),
    }
    report = {"members": len(user.model.frames), "actors": len(view.canvas.plotter.renderer.actors)}
    for layout in ("three_views", "one_view"):
        times = {name: [] for name in steps}
        for beam in (beams * repeats)[:repeats]:
            for name, step in steps.items():
                start = time.perf_counter()
                step(beam)
                user.settle()
                times[name].append(time.perf_counter() - start)
        medians = {name: statistics.median(values) for name, values in times.items()}
        report[layout] = {name: round(value / medians["bare_redraw"], 2) for name, value in medians.items()}
        report[layout]["bare_redraw"] = f"{1000 * medians['bare_redraw']:.1f} ms"
        panes.enlarge(panes.panes[-1])
        user.settle()
    bare.close()
    user.leave()
    return report


if __name__ == "__main__":
    from screen import ensure_screen

    if not ensure_screen():
        sys.exit("This needs a display, or Xvfb.")
    from PySide6.QtWidgets import QApplication

    application = QApplication([])
    print(json.dumps(measure(int(sys.argv[1]) if len(sys.argv) > 1 else 55)))
