"""Whole jobs, done with the mouse and keyboard from an empty window."""

import pytest
from PySide6.QtCore import Qt

import rangka
from user import RIGHT, SHIFT


def shown_cells(user):
    cells = user.window.tables.view.model()
    return [[cells.index(r, c).data() for c in range(cells.columnCount())] for r in range(cells.rowCount())]


def add_spectrum(user, source, site, ss, s1):
    user.command("define-spectra")
    user.press("Add")
    if source:
        user.fill("Source", source)
    for caption, value in (("Site class", site), ("Ss", ss), ("S1", s1)):
        user.fill(caption, value)
    user.ok()
    user.press("Close")


def add_spectrum_cases(user, directions, scale):
    user.command("define-spectrum_cases")
    for direction in directions:
        user.press("Add")
        user.fill(f"Scale in {direction}", scale)
        user.ok()
    user.press("Close")


def test_draw_load_run_save_and_reopen(start_user, tmp_path):
    user = start_user()
    user.press("New Building")
    user.fill("Story heights", "4 2x3200mm")
    user.fill("Bays along X", "6 7 ,5 6")
    user.press("OK")
    assert "starts with a comma" in user.dialog.error.text()
    user.fill("Bays along X", "6 7,5 6")
    user.ok()
    assert list(user.model.levels().values()) == [0, 4, 7.2, 10.4]

    user.command("draw-brace")
    user.click_at("elevation", (0, 0, 0), off=(3, -2))
    user.click_at("elevation", (6, 0, 4), off=(-2, 3))
    (brace,) = [frame for frame in user.model.frames.values() if frame.kind == "brace"]
    assert user.model.ends(brace) == ((0, 0, 0), (6, 0, 4))

    user.key("Esc")
    user.click_at("plan", (3, 5, 10.4))
    user.command("uniform-load")
    user.fill("SDL", "12,5")
    user.ok()
    (load,) = user.model.all(rangka.LineLoad).values()
    assert (load.intensity, user.model.ends(user.model.frames[load.member])) == (12.5, ((0, 5, 10.4), (6, 5, 10.4)))

    add_spectrum(user, None, "SD", 0.75, 0.3)
    add_spectrum_cases(user, "X", "1/8")
    user.run()
    user.command("design-drifts")
    drifts = shown_cells(user)
    expected = rangka.analyse(user.model).table("story-drifts").where(case="EX", direction="X")["drift_ratio"]
    assert expected.min() > 1e-5
    assert [float(row[4]) for row in drifts if row[1:3] == ["EX", "X"]] == pytest.approx(expected, abs=1e-7)

    user.key("Ctrl+S")
    user.choose_file(tmp_path / "office")
    user.wait(lambda: not user.document.modified)
    assert user.window.close()

    later = start_user()
    later.click_row(later.window.start_page.recent, "office.h5")
    later.wait(lambda: later.document.is_open)
    later.command("design-drifts")
    assert shown_cells(later) == drifts
    assert later.document.results_current and later.window.job._number == 0


def test_the_knee_braced_office_takes_at_most_120_actions(user):
    user.press("New Building")
    for caption, value in (("Bays along X", "3x4"), ("Bays along Y", "3x4"), ("Story heights", "4 5x3")):
        user.fill(caption, value)
    user.fill("Columns and beams", "None")
    user.ok()

    user.command("define-materials")
    user.press("Add Grade")
    user.fill("Grade", "A36")
    user.ok()
    user.press("Close")
    user.command("catalogue")
    user.dialog.search.setText("W10x67")  # the study's, which does not exist
    assert "The nearest are W10X68, W10X60." in user.dialog.error.text()
    user.type(user.dialog.search, "W12x170, W12x120, W10x100, W10x88, W10x68, W10x39, W8x67, W6x25")
    user.ok()

    user.choose(user.window.status.scope, "All stories")
    for tool, section in (("draw-column", "W12X170"), ("draw-grid-beam", "W10X100")):
        user.command(tool)
        user.fill("Section", section)
        user.drag("plan", (0, 0, 19), (12, 12, 19), margin=12)
    user.command("select")
    user.click_tree("Structure", "Story6")
    user.click_tree("Structure", "Story4", modifiers=SHIFT)
    for kind, section in (("Columns (48)", "W12X120"), ("Beams (72)", "W10X88")):
        user.choose(user.window.properties.kinds, kind)
        user.fill("Section", section)

    user.command("draw-bracing")
    user.fill("Pattern", "Knee, chevron")
    user.fill("Repeat on", "Four faces")
    for brace, knee, bottom, top in (("W8X67", "W10X68", 2, 9), ("W6X25", "W10X39", 11, 18)):
        user.fill("Brace section", brace)
        user.fill("Knee section", knee)
        user.drag("elevation", (6, 0, bottom), (6, 0, top))
    user.command("select")

    for story, wall, floor in ((None, 5.58, (2.4, 2.5)), ("Story1", 8.08, None), ("Story6", 2.5, (1.3, 1.0))):
        if story:
            user.click_tree("Structure", story)
        else:
            user.command("select-all")
        user.command("uniform-load")
        user.fill("SDL", wall)
        user.ok()
        if floor:
            user.command("area-load")
            user.fill("SDL", floor[0])
            user.fill("Live", floor[1])
            user.ok()
    user.command("select-all")
    kinds = user.window.properties.kinds
    for kind in ("Columns", "Beams"):
        user.choose(kinds, kinds.itemText(kinds.findText(kind, Qt.MatchFlag.MatchStartsWith)))
        user.fill("Rigid-zone factor", 1)
    user.command("assign-joints-panel_zone")
    user.fill("Panel zone", True)
    user.ok()
    user.command("define-mass_source")
    user.fill_cell(user.editor("Loads counted").table, 2, 0, "Live")
    user.fill_cell(user.editor("Loads counted").table, 2, 1, "0,3")
    user.ok()
    user.command("earthquake")
    site = {"Edition": "SNI 1726:2012", "Site class": "SE: soft soil", "Ss": 0.65, "S1": 0.275}
    system = {"System in X": "Another system: give its factors", "R in X": 3.5, "Ω0 in X": 3, "Cd in X": 3}
    for caption, value in (site | system | {"Period formula in X": "Steel moment frame"}).items():
        user.fill(caption, value)
    user.ok()
    user.run()

    print(f"{user.actions} actions")
    assert user.actions <= 120
    example = rangka.example("ckb-6")
    expected, results = rangka.analyse(example, nonlinear=False), user.document.results
    assert {frozenset(user.model.ends(f)): f.section for f in user.model.frames.values()} == {
        frozenset(example.ends(f)): f.section for f in example.frames.values()
    }
    assert results.periods == pytest.approx(expected.periods, rel=0.01)
    for case in ("Dead", "SDL", "Live", "EX", "EY"):
        assert results.base_reaction(case) == pytest.approx(expected.base_reaction(case), rel=0.01, abs=1e-3)


def test_a_student_gets_a_moment_diagram_in_ten_actions(user):
    user.press("Plane Frame")
    for point in ((0, 0, 0), (0, 0, 4), (8, 0, 4), (8, 0, 0)):
        user.click_at("elevation", point)
    user.click_at("elevation", (8, 0, 0), button=RIGHT)
    user.wait(lambda: user.document.results_current)
    view = user.view("elevation")
    assert user.actions <= 10
    assert [frame.kind for frame in user.model.frames.values()] == ["column", "beam", "column"]
    assert [frame.section for frame in user.model.frames.values()] == ["C500x500", "B300x600", "C500x500"]
    assert len(view.canvas.layers["fills"].cells) and view.marks.caption[0].startswith("Moment M3")
    midspan = user.document.results.member_forces("B1", "Dead", 4.0)[0, 5]
    assert any(float(label.text) == pytest.approx(midspan, abs=0.006) for label in view.marks.labels)
