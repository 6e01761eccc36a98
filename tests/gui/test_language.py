"""The window in Indonesian and with a decimal comma; and users' text, which stays as typed."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QTextDocumentFragment
from PySide6.QtWidgets import QLabel, QMessageBox

import rangka
from rangka.errors import InputError
from rangka.language import Reader, current_reader, read_by, tr
from rangka.model.kinds import KINDS
from rangka.units import SYSTEMS
from rangka_gui.defining import edit_record
from rangka_gui.forms.typed import cell_words, field_text, field_value
from rangka_gui.forms.wording import choice_text
from rangka_gui.language import MODEL_MADE
from rangka_gui.texts import caption, plain_tip

NAMES = ["<b>x</b>", "&File", "$x$", "{0}", "=SUM(A1)", "Column", "Save", "Level 2.5"]
INDONESIAN = Reader("id", decimal_comma=True)


def test_every_choice_reads_back_from_its_words_in_either_language():
    units = SYSTEMS["kN-m"]
    fields = [field for kind in KINDS.values() for field in kind.fields.values()]
    fields += [column for field in fields for _, column in field.columns]
    with read_by(INDONESIAN):
        for field in fields:
            for value in {"choice": field.options, "flag": (True, False)}.get(field.kind, ()):
                key = field_text(field, value, units)
                for typed in (key, cell_words(field, key), choice_text(field, key)):
                    assert field_value(field, typed, units) == value, (field.label, typed)


def test_a_point_that_could_mark_thousands_is_refused_with_both_meanings():
    with read_by(Reader(decimal_comma=True)), pytest.raises(InputError) as refusal:
        field_value(rangka.Story.fields["height"], "3.125", SYSTEMS["kN-m"])
    with read_by(Reader(decimal_comma=True)):
        assert tr(str(refusal.value)) == "'3.125' could be 3,125 or 3125. Type one of those."


def test_numbers_and_names_come_back_as_they_were(proofreader, user):
    model = rangka.new_building([6], [], [3.125], framing="concrete")
    for name in NAMES:
        model.add_pattern(name)
    model.add(rangka.Combination("Both", terms=(("Level 2.5", 1.125), ("Save", 1250.5))))
    user.open(model)
    window, document = user.window, user.document

    # A field
    document.select([("stories", "Story1")])
    user.settle()
    assert user.editor("Height").box.text() == "3,125"
    for typed, height in (("4,125", 4.125), ("5.125", 4.125), ("3.5", 3.5)):
        user.fill("Height", typed)
        assert user.model.stories["Story1"].height == height

    # A field of rows, read back whole once one cell is touched
    edit_record(window, rangka.Combination, user.model.all(rangka.Combination)["Both"])
    user.settle()
    table = user.dialog.form_of("terms").editors["terms"].table
    assert [table.model().index(0, column).data() for column in (0, 1)] == ["Level 2.5", "1,125"]
    user.fill_cell(table, 1, 1, "1.250,75")
    user.press(tr("OK"))
    terms = (("Level 2.5", 1.125), ("Save", 1250.75))
    assert user.model.all(rangka.Combination)["Both"].terms == terms

    # A table, through the clipboard
    window.show_table("combinations")
    user.settle()
    records = window.tables.records
    user.click(window.tables.copy_button)
    copied = QGuiApplication.clipboard().text()
    assert "Level 2.5 | 1,125; Save | 1250,75" in copied
    QGuiApplication.clipboard().setText(copied.replace("Both", "Again"))
    records.paste()
    assert user.model.all(rangka.Combination)["Again"].terms == terms

    # Names in a table, a list, the tree, a menu, a message and the title
    window.show_table("patterns")
    user.settle()
    assert {"Dead", *NAMES} <= {records.cells.index(row, 0).data() for row in range(records.cells.rowCount())}
    window.display.set(subject="loads")
    user.click_tree(tr(rangka.Pattern.plural()), "Column")
    chooser = window.display_bar.case
    assert {"Dead", *NAMES} <= {chooser.itemText(number) for number in range(chooser.count())}
    for name in NAMES:
        with document.edit(f"Delete '{name}'") as model:
            model.update(model.only(rangka.Information), project=name, description=name)
        document.select([])
        window.commands.menus["Edit"].aboutToShow.emit()
        window.say(f"'{name}' is not a number.")
        user.settle()
        assert name.replace("&", "&&") in window.commands.actions["undo"].text()
        assert window.windowTitle().startswith(name) and window.properties.heading.text() == name
        assert name in window.properties.note.text().splitlines()
        assert name in QTextDocumentFragment.fromHtml(window.status.hint.toolTip()).toPlainText()
    assert {label.textFormat() for label in window.findChildren(QLabel) if label.text()} == {Qt.TextFormat.PlainText}

    # Commands are found in either language
    user.key("Ctrl+K")
    for typed in ("Dark Theme", tr("Dark Theme")):
        user.type(user.dialog.query, typed)
        assert user.dialog.list.topLevelItem(0).text(0) == tr("Dark Theme") != "Dark Theme"


def test_qt_takes_no_name_for_markup():
    assert caption("&File") == "&&File"
    assert QTextDocumentFragment.fromHtml(plain_tip("<b>x</b>")).toPlainText() == "<b>x</b>"


def test_a_chosen_language_is_confirmed_in_it_and_used_from_the_next_start(start_user):
    user = start_user()
    for name in ("decimal-comma", "language-id"):
        user.command(name)
        assert isinstance(user.dialog, QMessageBox)
        said = user.dialog.text()
        user.dialog.reject()
    assert current_reader() == Reader()
    later = start_user()
    assert current_reader() == INDONESIAN and tr(MODEL_MADE) in said
    assert later.window.menuBar().actions()[0].text() == "&Berkas"
    later.window.files.new()
    assert later.dialog.buttons.button(later.dialog.buttons.StandardButton.Cancel).text() == "Batal"
    assert later.dialog.form_of("heights").editors["heights"].box.text() == "4 3x3,5"
