"""A script or `rangka run` on a file that someone else saves meanwhile."""

import pytest

import rangka
from rangka.cli import running
from rangka.cli.app import main
from rangka.files.project import project_image


@pytest.fixture
def run_while(path, portal, monkeypatch):
    def run(content):
        monkeypatch.setattr(running, "analyse", lambda *_, **__: (path.write_bytes(content), portal)[1])
        return main(["run", str(path)])

    return run


def test_a_run_leaves_edits_that_were_saved_meanwhile(path, new, portal, run_while, capsys):
    assert run_while(new) == 2
    rescued, said = path.with_name("hall-run.h5"), capsys.readouterr().err
    assert "changed by another window or program" in said and f"saved as '{rescued}'" in said
    assert path.read_bytes() == new and rangka.load(rescued).results.is_current(portal.model)


def test_a_run_replaces_a_file_that_was_only_saved_again(path, old, run_while):
    assert run_while(old) == 0
    assert rangka.load(path).results and list(path.parent.iterdir()) == [path]


def test_a_script_keeps_the_version_that_it_replaces(path, portal, new):
    model = rangka.load(path).model
    commented = portal.model.snapshot()
    commented.add(rangka.Comment("Comment1", text="Check this"))
    for content, name in ((new, "hall-replaced.h5"), (bytes(project_image(commented)), "hall-replaced-2.h5")):
        path.write_bytes(content)
        with pytest.warns(UserWarning, match=f"That version is kept as .*{name}"):
            rangka.save(path, model)
        assert path.with_name(name).read_bytes() == content
    assert rangka.load(path).model == model


@pytest.mark.filterwarnings("error")
def test_a_script_that_saves_and_runs_in_turn_leaves_no_copies(path, portal, edited):
    rangka.save(path, portal.model)
    path.write_bytes(project_image(portal.model, portal))
    rangka.save(path, edited)
    assert list(path.parent.iterdir()) == [path]
