"""Make the manual's pictures by following the tutorials in the real window: python docs/make_pictures.py [FOLDER]

With --screens it pictures the main states at 1366 x 768 and 1920 x 1080 in both themes instead, to be looked over.
"""

import os
import sys
import tempfile
from pathlib import Path

from rangka import Section

DOCS = Path(__file__).resolve().parent
sys.path.insert(0, str(DOCS.parent / "tests"))


def quoted(tutorial, *phrases):
    """Stop if a tutorial no longer says what the window gives."""
    text = " ".join((DOCS / f"tutorial-{tutorial}.md").read_text("utf-8").split())
    missing = [phrase for phrase in phrases if phrase not in text]
    assert not missing, f"The {tutorial} tutorial should say {missing}."


def beam_moment(user, station):
    user.wait(lambda: user.document.results_current)
    return abs(user.document.results.member_forces("B1", "Live", stations=[station])[0, 5])


def student(user, save):
    user.press("Plane Frame")
    for point in ((0, 0, 0), (0, 0, 4), (8, 0, 4), (8, 0, 0)):
        user.click_at("elevation", point)
    user.key("S")
    user.click_at("elevation", (3, 0, 4))
    user.key("U")
    user.fill("Live", 10)
    user.ok()
    user.wait(lambda: user.document.results_current)
    user.choose(user.window.display_bar.case, "Live")
    user.click_tab("Member")
    save("first-frame")
    thrust, _, lift, _, moment, _ = user.document.results.reaction("J1", "Live")
    figures = (lift, beam_moment(user, 0), beam_moment(user, 4), moment, thrust)
    quoted("student", *(f"| {figure:.2f} | " for figure in figures))
    user.command("subject-reactions")
    user.key("F8")
    user.key("Ctrl+A")
    user.command("assign-frames-area_modifier")
    for caption in ("Area", "Shear area 2"):
        user.fill(caption, 1000)
    user.ok()
    quoted("student", f"becomes {beam_moment(user, 0):.2f}")
    user.key("P")
    user.fill("Support", "Pinned")
    for foot in ((0, 0, 0), (8, 0, 0)):
        user.click_at("elevation", foot)
    quoted("student", f"becomes {beam_moment(user, 0):.2f}")


def resize_section(user, name, **sizes):
    user.command("define-sections")
    user.click_row(user.dialog.table.view, name)
    user.press("Modify")
    for caption, size in sizes.items():
        user.fill(caption, size)
    user.ok()
    user.press("Close")


def show_check(user, key):
    checks = user.window.checks
    user.wait(lambda: user.document.results_current and key in checks.items)
    user.click_item(checks.tree, checks.tree.indexFromItem(checks.items[key]))
    return user.document.results.check(key)


def practitioner(user, save):
    user.press("New Building")
    save("new-building")
    user.ok()
    user.key("Ctrl+A")
    user.command("area-load")
    user.fill("SDL", 1.5)
    user.fill("Live", 2.4)
    user.ok()
    user.command("assign-cracked")
    user.ok()
    user.key("Esc")
    user.key("F7")
    user.command("earthquake")
    for caption, value in (
        ("Site class", "SE: soft soil"),
        ("Ss", 0.8),
        ("S1", 0.4),
        ("Risk category", "IV: essential, such as hospitals"),
        ("System in X", "Concrete special moment frame (SRPMK)"),
    ):
        user.fill(caption, value)
    save("earthquake")
    user.press("OK and Run")
    drift, results = show_check(user, "drift-x"), user.document.results
    shear = results.table("seismic-scaling")["static_shear"][0]
    quoted("practitioner", f"is {results.periods[0]:.3f} s", f"of {shear:.0f} kN", f"ratio of {drift.ratio:.2f}")
    user.choose(user.window.display_bar.case, "EX")
    save("checks")
    user.key("Esc")
    resize_section(user, "C500x500", Depth=600, Width=600, Name="C600x600")
    resize_section(user, "B300x600", Depth=700, Width=400, Name="B400x700")
    user.run()
    quoted("practitioner", f"falls to {user.document.results.check('drift-x').ratio:.2f}")
    user.command("story-plots")
    plots = user.window.story_plots
    user.choose(plots.plot, "Design drift")
    user.wait(plots.save_button.isEnabled)
    save("story-plots", plots)
    plots.close()
    user.key("F12")
    user.ok()
    user.wait(lambda: user.document.results_current and user.window.design.worst.isVisible())
    user.press("Worst")
    user.wait(lambda: user.window.design.checks)
    save("beam-design")
    members = user.document.results.table("concrete-design")
    quoted("practitioner", f"all {len(members.where(verdict='pass'))} members", f"of {max(members['ratio']):.2f}")
    user.command("adopt-reinforcement")
    user.ok()
    quoted("practitioner", f"get {user.model.get(Section, 'C600x600').column_bars}")
    user.run()
    user.key("Ctrl+P")
    report = user.dialog
    user.press("Write")
    user.choose_file(Path(tempfile.mkdtemp()) / "clinic.pdf")
    user.wait(report.outcome.isVisible)
    user.press("Close")
    user.key("Ctrl+S")
    user.choose_file(report.path.with_suffix(".h5"))
    user.wait(lambda: not user.document.modified)


def reviewer(user, save):
    received = Path(tempfile.mkdtemp()) / "office.h5"
    user.click_row(user.window.start_page.examples, "office-3")
    user.wait(lambda: user.document.is_open)
    user.run()
    user.key("Ctrl+S")
    user.choose_file(received)
    user.wait(lambda: not user.document.modified)
    user.command("open-review")
    user.choose_file(received)
    panel = user.window.review
    user.wait(lambda: panel.facts.list.sentences)
    user.press("Verify", panel)
    user.wait(lambda: not panel.facts.task.running)
    save("review")
    before = user.document.results
    quoted("reviewer", f"has {sum(check.verdict == 'fail' for check in before.checks)},")
    user.click_at("elevation", (0, 0, 2))
    user.command("add-comment")
    user.type(user.dialog.text, "Is this column large enough?")
    user.ok()
    user.key("Ctrl+S")
    user.choose_file(received.with_stem("office-reviewed"))
    user.wait(lambda: not user.document.modified)
    user.press("Start Editing", panel)
    resize_section(user, "Column 550x550", Depth=700, Width=700)
    user.run()
    user.command("compare-file")
    user.choose_file(received)
    user.wait(lambda: panel.changes.list.sentences)
    save("review-changes")
    quoted("reviewer", f"from {before.periods[0]:.3f} s to {user.document.results.periods[0]:.3f} s")


def bracing(user, save):
    user.press("New Building")
    user.fill("Columns and beams", "Steel")
    user.ok()
    user.command("draw-bracing")
    user.fill("Pattern", "Inverted V")
    user.fill("Repeat on", "Opposite face")
    user.drag("elevation", (9, 0, 2), (9, 0, 13))
    user.hover("elevation", (3, 0, 2))
    save("bracing")


def first_core(user, save):
    user.press("New Building")
    user.fill("Bays along Y", "3x5")
    user.fill("Story heights", "4 5x3.5")
    user.ok()
    user.command("scope-all")
    user.look_at("Elevation: 2")
    user.key("W")
    user.fill("Pier label", "Core")
    top = user.view("plan").scene.sight.origin[2]
    for x, y in ((6, 5), (12, 5), (12, 10), (6, 10), (6, 5)):
        user.click_at("plan", (x, y, top))
    user.key("Shift+O")
    user.fill("Width", 1.6)
    user.click_at("plan", (9, 5, top))
    user.click_at("plan", (9, 10, top))
    user.key("S")
    user.key("Ctrl+A")
    user.command("divide-walls")
    user.key("Esc")
    save("core")
    user.command("assign-cracked")
    user.ok()
    user.command("p-delta")
    user.fill("P-delta under", "Dead")
    user.ok()
    user.command("story-load")
    user.fill("Pattern", "Live")
    user.fill_cell(user.editor("Loads").table, 0, 1, "500")
    user.ok()
    user.run()
    user.key("F9")
    user.choose(user.window.display_bar.case, "Live")
    user.wait(lambda: user.view("elevation").marks.colour_bar)
    user.hover("elevation", (6.6, 5, 2))
    save("contours")


def overview(user, save):
    user.click_row(user.window.start_page.examples, "ckb-6")
    user.wait(lambda: user.document.is_open)
    user.run()
    user.command("panel-messages")
    user.click_tab("Properties")
    user.command("subject-model")
    user.command("show-extruded")
    user.click_tree("Bracings", "Bracing1")
    save("window")


def pushover(user, save):
    user.click_row(user.window.start_page.examples, "ckb-6")
    user.wait(lambda: user.document.is_open)
    user.run()
    user.command("panel-messages")
    user.command("views-2")
    user.choose(user.window.panes.panes[0].chooser, "Elevation: 1")
    user.wait(user.window.pushover.save_button.isEnabled)
    user.click(user.window.pushover.chart.ring.parentWidget())
    save("pushover")


def design(user, save):
    user.click_row(user.window.start_page.examples, "ebf-8")
    user.wait(lambda: user.document.is_open)
    user.command("views-2")
    user.choose(user.window.panes.panes[0].chooser, "Elevation: 1")
    user.command("design-members")
    user.wait(lambda: user.window.design.checks)
    user.press("Label ratios")
    link = [frame for frame in user.model.frames.values() if frame.role == "link"][5]
    user.click_at("elevation", [(start + end) / 2 for start, end in zip(*user.model.ends(link), strict=True)])
    user.wait(lambda: user.window.design.checks)
    user.click_row(user.window.design.list, "Link rotation")
    user.hover("elevation", (0, 0, -9))
    save("design")


def comparison(user, save):
    user.click_row(user.window.start_page.examples, "ckb-6")
    user.wait(lambda: user.document.is_open)
    user.command("add-variant-example")
    user.fill("Example", "okb-6: A steel office of 6 stories with ordinary knee bracing")
    user.fill("Name", "Ordinary knees")
    user.fill("Name of the open", "Chevron knees")
    user.ok()
    user.command("run-variants")
    view = user.window.studies.comparison
    user.wait(lambda: not user.window.studies.job.running and view.copy_button.isEnabled())
    save("comparison", view)


def link_test(user, save):
    user.click_row(user.window.start_page.examples, "shear-link")
    user.wait(lambda: user.document.is_open)
    user.run()
    user.command("link-test-results")
    save("link-test", user.window.link_tests.view)


def ground_motions(user, save):
    user.click_row(user.window.start_page.examples, "apartment-25")
    user.wait(lambda: user.document.is_open)
    user.command("define-ground_motions")
    save("ground-motions")


def screens(user, save):
    save("start")
    overview(user, save)
    user.command("show-extruded")
    user.click_at("elevation", (2, 0, 7))
    for subject, case, panel in (
        ("loads", "SDL", "panel-model"),
        ("m3", "Envelope", "inspect"),
        ("deformed", "EX", "tables"),
    ):
        user.command(panel)
        user.command(f"subject-{subject}")
        user.choose(user.window.display_bar.case, case)
        save(subject)


def follow(story, folder, size=(1366, 768), dark=False):
    from user import User

    user = User(Path(tempfile.mkdtemp()), size)
    prefix = f"{size[0]}-{'dark' if dark else 'light'}-" if story is screens else ""
    if dark:
        user.command("dark")
    story(user, lambda name, widget=None: user.picture(folder / f"{prefix}{name}.png", widget))
    user.leave()


if __name__ == "__main__":
    from screen import ensure_screen

    if not ensure_screen():
        sys.exit("This needs a display, or Xvfb.")
    from PySide6.QtWidgets import QApplication

    os.environ.update(LOGNAME="engineer", RANGKA_LANGUAGE="en", RANGKA_DECIMAL="point")
    application = QApplication([])
    folder = next((Path(word) for word in sys.argv[1:] if word != "--screens"), None)
    if "--screens" not in sys.argv:
        for story in (
            student,
            practitioner,
            reviewer,
            bracing,
            first_core,
            overview,
            ground_motions,
            pushover,
            design,
            link_test,
            comparison,
        ):
            follow(story, folder or DOCS / "pictures")
    elif folder is None:
        sys.exit("Name a folder for the pictures.")
    else:
        for size in ((1366, 768), (1920, 1080)):
            for dark in (False, True):
                follow(screens, folder, size, dark)
