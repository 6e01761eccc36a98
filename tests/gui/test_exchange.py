"""Other programs' files, through the File menu."""

import ezdxf
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QFileDialog, QMessageBox

import rangka
from rangka import ImportNote, Tracing
from rangka_gui.dialogs.import_report import ImportReport
from sample_models import building as small_building

pytestmark = pytest.mark.usefixtures("unpainted")


def drop(user, path):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    keys = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    user.window.dropEvent(QDropEvent(QPointF(9, 9), Qt.DropAction.CopyAction, data, *keys))
    user.wait(lambda: user.dialog, 20)


def refusal(user):
    user.wait(lambda: isinstance(user.dialog, QMessageBox), 10)
    text = user.dialog.text()
    user.press("OK")
    return text


def test_an_import_is_unsaved_and_its_source_is_never_written(user, tmp_path):
    source = tmp_path / "Gedung v1.2.E2K"
    rangka.export(source, small_building())
    original = source.read_bytes()
    drop(user, source)
    assert isinstance(user.dialog, ImportReport)
    user.press("Close")
    assert user.window.windowTitle() == "Gedung v1.2 (imported) * - Rangka"
    assert user.window.files.recent() == [source]
    for command, advice in (("save", "End its name in .h5"), ("export-e2k", "is the original")):
        user.command(command)
        user.dialog.setOption(QFileDialog.Option.DontConfirmOverwrite)
        user.choose_file(source)
        assert advice in refusal(user)
    user.command("save")
    user.press("Save")
    user.wait(lambda: not user.document.modified, 10)
    assert rangka.load(tmp_path / "Gedung v1.2.h5").model == user.model
    assert source.read_bytes() == original


def test_a_saved_import_offers_its_report_with_the_worst_first(user, tmp_path):
    model = small_building()
    model.add_story("Empty", 3)
    model.add(ImportNote("a", subject="Members", count=1234))
    model.add(ImportNote("b", outcome="left-out", subject="Colours"))
    model.add(ImportNote("c", outcome="approximated", subject="<b>Hinges", changes_results=True, lines="12-15"))
    rangka.save(tmp_path / "saved.h5", model)
    user.command("open")
    user.choose_file(tmp_path / "saved.h5")
    user.wait(user.window.notice.isVisible, 10)
    assert user.view("plan").place.name == "Story3"
    user.click(user.window.status.report)
    text = user.dialog.text.toPlainText()
    assert text.index("<b>Hinges") < text.index("Lines 12-15") < text.index("Colours") < text.index("Members: 1,234")


def test_a_drawing_is_traced_and_removed(building, tmp_path):
    user, file = building, ezdxf.new(units=0)
    file.modelspace().add_line((1130, 1170), (4730, 3870), {"layer": "Wall"})
    file.modelspace().add_line((1130, 3870), (4730, 1170), {"layer": "Wall"})
    file.modelspace().add_line((0, 0), (500, 500), {"layer": "Chair"})
    file.saveas(tmp_path / "plan.dxf")
    drop(user, tmp_path / "plan.dxf")
    user.press("OK")
    assert "unit" in user.dialog.error.text()
    user.fill("Drawing's unit", "Millimetres")
    user.click_row(user.dialog.preview.list, "Chair")
    assert "X from 1.13 m to 4.73 m" in user.dialog.preview.extent.text()
    user.ok()
    assert user.document.history.undo_names == ["Import plan.dxf"]
    level = user.view("plan").scene.sight.origin[2]
    user.key("B")
    for point in ((1.13, 1.17, level), (2.93, 2.52, level)):
        user.click_at("plan", point, off=(2, 1))
    assert user.model.find_frame((1.13, 1.17, level), (2.93, 2.52, level))
    user.command("remove-tracings")
    user.ok()
    assert not user.model.all(Tracing) and not len(user.view("plan").scene.traced)


@pytest.mark.parametrize("command, name", [("export-workbook", "out.xlsx"), ("export-dxf", "out.dxf")])
def test_exports(building, tmp_path, command, name):
    user, path = building, tmp_path / name
    user.command(command)
    if name == "out.dxf":
        user.ok()
    user.choose_file(path)
    user.wait(lambda: user.window.status.hint.text() == f"Exported '{path}'", 20)
    if name == "out.dxf":
        assert ezdxf.readfile(path).units == 4
    else:
        assert len(rangka.load(path).model.frames) == len(user.model.frames)
