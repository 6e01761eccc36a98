"""The window reads a variant's results when it shows them, and says so if they have gone."""

import rangka
from rangka.files.stored_results import StoredResults


def test_results_that_went_with_their_file_are_reported(user, tmp_path, monkeypatch):
    model, path, reads, reasons = rangka.example("portal"), tmp_path / "two.h5", [], []
    model.add_variant("Stiff")
    model.update_all(list(model.frames.values()), i33_modifier=0.5)
    rangka.save(path, model, None, {name: rangka.analyse(one) for name, one in model.variants.items()})
    read = StoredResults._from_file
    monkeypatch.setattr("rangka.files.project.SMALL_BYTES", 0)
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
