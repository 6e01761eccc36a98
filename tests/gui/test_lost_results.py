"""The window reads a variant's results when it shows them, and says so if they have gone."""

import pytest

import rangka
from rangka.files.stored_results import StoredResults

pytestmark = pytest.mark.usefixtures("unpainted")


@pytest.fixture
def path(tmp_path, monkeypatch):
    (tmp_path / "disk").mkdir()
    model, path = rangka.example("portal"), tmp_path / "disk" / "two.h5"
    model.add_variant("Stiff")
    model.update_all(list(model.frames.values()), i33_modifier=0.5)
    rangka.save(path, model, None, {name: rangka.analyse(one) for name, one in model.variants.items()})
    monkeypatch.setattr("rangka.files.project.SMALL_BYTES", 0)
    return path


def test_results_that_went_with_their_file_are_reported(user, path, monkeypatch):
    read, reads, reasons = StoredResults._from_file, [], []
    monkeypatch.setattr(StoredResults, "_from_file", lambda results: reads.append(results) or read(results))
    document = user.document
    document.results_lost.connect(reasons.append)
    user.window.files.read(path)
    assert reads == [document.results] and len(document.variant_results) == 2 and not document.modified
    path.unlink()
    with document.edit("Open variant") as edited:
        edited.open_variant("Stiff")
    assert document.results is None and "Stiff" not in document.variant_results
    assert len(reasons) == 1 and "moved, deleted or locked" in reasons[0]


@pytest.mark.filterwarnings("ignore:The results could not be read")
def test_saving_loses_no_results_that_were_never_shown(user, path):
    document, files = user.document, user.window.files
    files.read(path)
    with document.edit("Delete variant") as model:
        model.remove_variant("Stiff")
    files.save()
    document.undo()
    files.save()
    assert "Stiff" in rangka.load(path).variant_results

    files.read(path)
    with document.edit("Rename variant") as model:
        model.rename_variant("Stiff", "Firm")
    unplugged = path.parent.rename(path.parent.with_name("unplugged"))
    files.save()
    unplugged.rename(path.parent)
    user.settle()
    user.press("Try Again")
    user.wait(lambda: not document.modified, 10)
    assert "Firm" in rangka.load(path).variant_results
