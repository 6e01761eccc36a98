"""Reviewing and comparing, with real clicks."""

import h5py
from PySide6.QtTest import QTest

import rangka
from rangka_gui.theme import LIGHT, rgb


def texts(sentences):
    return [item.text(0) for item in sentences.sentences]


def click_sentence(user, sentences, words):
    item = next(item for item in sentences.sentences if words in item.text(0))
    user.click_item(sentences, sentences.indexFromItem(item))


def small_building():
    return rangka.new_building([6, 6], [5], [4, 3], framing="concrete", floors=True)


def test_a_reviewer_verifies_and_comments_but_cannot_edit_or_overwrite(user, tmp_path):
    model, path = small_building(), tmp_path / "office.h5"
    model.update_all([frame for frame in model.frames.values() if frame.kind == "column"], i33_modifier=0.7)
    rangka.save(path, model, rangka.analyse(model))
    with h5py.File(path, "r+") as file:
        file["results/tables/modes/period"][0] *= 0.9
    original, panel = path.read_bytes(), user.window.review
    user.command("open-review")
    user.choose_file(path)
    user.wait(lambda: any("I33 modifier" in text for text in texts(panel.facts.list)))
    assert "office.h5 (review, read-only)" in user.window.windowTitle()
    changing = ("run", "live", "draw-beam", "draw-outrigger", "sweep", "outrigger-study", "auto-select", "cyclic-test")
    assert not any(user.window.commands.actions[name].isEnabled() for name in changing)

    click_sentence(user, panel.facts.list, "I33 modifier 0.7")
    assert len(user.document.selection) == 12
    user.key("Del")
    assert "open for review" in user.dialog.text() and user.model == model
    user.press("OK")

    user.press("Verify", panel)
    user.press("Cancel", panel)
    assert not panel.facts.task.running
    user.press("Verify", panel)
    user.wait(lambda: not panel.facts.task.running)
    assert texts(panel.facts.list)[1].startswith("Table modes, period (mode 1): the file has")

    user.click_tab("Comments")
    for words in ("Cracked?", "Never mind"):
        user.press("Add", panel)
        QTest.keyClicks(user.dialog.text, words)
        user.ok()
    assert user.document.results_current and [text for _, text in user.view("3d").marks.pins] == ["1, 2"]
    click_sentence(user, panel.comments.list, "Never mind")
    user.press("Delete", panel)
    click_sentence(user, panel.comments.list, "Cracked?")
    user.press("Go To", panel)
    user.press("Edit", panel)
    user.key("!", user.dialog.text)
    user.ok()
    (comment,) = user.model.all(rangka.Comment).values()
    assert list(user.document.selection) == [("frames", comment.member)] and "!" in comment.text

    user.key("Ctrl+S")
    user.dialog.setOption(user.dialog.Option.DontConfirmOverwrite)  # its question would block the test
    user.choose_file(path)
    user.wait(lambda: user.dialog)
    assert "stays as it is" in user.dialog.text()
    user.press("OK")
    user.key("Ctrl+S")
    user.choose_file(tmp_path / "copy.h5")
    user.wait(lambda: not user.document.modified)
    assert path.read_bytes() == original and rangka.load(tmp_path / "copy.h5").model.all(rangka.Comment)

    user.press("Start Editing", panel)
    user.key("Del")
    assert comment.member not in user.model.frames and user.window.windowTitle().startswith("copy.h5 *")


def test_a_comparison_colours_lists_and_selects_what_differs(user, tmp_path):
    model, page = small_building(), user.window.review.changes
    rangka.save(tmp_path / "before.h5", model)
    model.add_variant("Other")
    model.remove(model.find_frame((0, 0, 7), (6, 0, 7)))
    column = model.update(model.find_frame((0, 0, 0), (0, 0, 4)), angle=90)
    brace = model.add_frame((0, 0, 0), (6, 0, 4), column.section)
    user.open(model)
    user.command("compare-file")
    user.choose_file(tmp_path / "before.h5")
    user.wait(lambda: page.list.sentences)
    colours = dict(zip(model.frames, user.window.subject.colouring[0].tolist(), strict=True))
    assert [colours[brace.name], colours[column.name]] == [list(rgb(LIGHT.series[k])) for k in (2, 1)]
    marks = user.view("3d").marks
    assert marks.ghosts.tolist() == [[[0, 0, 7], [6, 0, 7]]] and "Removed" in dict(marks.legend)
    click_sentence(user, page.list, "in Story1 at A-1: axis angle 0 deg to 90 deg")
    assert list(user.document.selection) == [("frames", column.name)]
    listed = texts(page.list)
    user.press("Stop Comparing")
    assert user.view("3d").marks.ghosts is None
    user.press("With Variant")
    user.wait(lambda: texts(page.list) == listed)
