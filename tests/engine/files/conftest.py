import pytest

import rangka


@pytest.fixture(scope="session")
def two_variants(tmp_path_factory):
    """The bytes of a small project, and the results of its variants by name."""
    model = rangka.example("portal")
    model.add_variant("Stiff")
    model.update_all(list(model.frames.values()), i33_modifier=0.5)
    results = {name: rangka.analyse(building) for name, building in model.variants.items()}
    path = tmp_path_factory.mktemp("variants") / "two.h5"
    rangka.save(path, model, None, results)
    return path.read_bytes(), results


@pytest.fixture
def saved(two_variants, tmp_path):
    path = tmp_path / "gedung Ç 塔.h5"
    path.write_bytes(two_variants[0])
    return path


@pytest.fixture
def large(saved, monkeypatch):
    """The same project, opened as a large one is."""
    monkeypatch.setattr("rangka.files.project.SMALL_BYTES", 0)
    return saved
