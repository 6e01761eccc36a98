import pytest

import rangka
from rangka.files.project import project_image


@pytest.fixture(scope="session")
def portal():
    return rangka.analyse(rangka.example("portal"))


@pytest.fixture(scope="session")
def old(portal):
    return bytes(project_image(portal.model))


@pytest.fixture(scope="session")
def edited(portal):
    model = portal.model.snapshot()
    model.add_pattern("Crane")
    return model


@pytest.fixture(scope="session")
def new(edited):
    return bytes(project_image(edited))


@pytest.fixture
def path(tmp_path, old):
    """A saved project, alone in its folder."""
    (path := tmp_path / "hall.h5").write_bytes(old)
    return path
