"""A full disk, a read-only place, or a file that another program holds: the earlier file stays, and we say why."""

import errno
import os

import pytest

import rangka
from mishaps import full_disk, open_folder, ordinary_user, posix_only
from rangka.cli import running
from rangka.cli.app import main
from rangka.errors import FileError
from rangka.files import atomic
from rangka.files.atomic import write_atomically

WRITERS = {
    "hall.h5": lambda path, results: rangka.save(path, results.model, results),
    "model.e2k": lambda path, results: rangka.export(path, results.model),
    "model.xlsx": lambda path, results: rangka.export(path, results.model),
    "model.dxf": lambda path, results: rangka.export_dxf(results.model, path),
    "table.csv": lambda path, results: rangka.export_table(path, results.table("base-reactions")),
    "table.json": lambda path, results: rangka.export_table(path, results.table("base-reactions")),
    "table.xlsx": lambda path, results: rangka.export_table(path, results.table("base-reactions")),
    "report.pdf": lambda path, results: rangka.write_report(path, results, ["scope"]),
    "report.docx": lambda path, results: rangka.write_report(path, results, ["scope"]),
}


@posix_only
@pytest.mark.parametrize("name", WRITERS)
def test_a_full_disk(tmp_path, portal, name):
    (path := tmp_path / name).write_bytes(b"earlier")
    with pytest.raises(FileError, match=r"the disk is full\. Any earlier file is unchanged"), full_disk(50):
        WRITERS[name](path, portal)
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (b"earlier", [path])


@posix_only
@pytest.mark.parametrize(
    ("locked", "message"), [(".", "its folder is read-only"), ("hall.h5", "the file is read-only")]
)
def test_a_read_only_place_is_refused_before_the_analysis(old, new, locked, message, monkeypatch, capsys):
    monkeypatch.setattr(running, "analyse", lambda *_, **__: pytest.fail("the analysis began"))
    with open_folder() as folder:
        (path := folder / "hall.h5").write_bytes(old)
        path.chmod(0o666)
        rangka.load(path)  # with its imports, which another user may have no right to read
        (folder / locked).chmod(0o555)
        with ordinary_user():
            status = main(["run", str(path)])
            with pytest.raises(FileError, match=message):
                write_atomically(path, new)
        assert status == 2 and message in capsys.readouterr().err
        assert (path.read_bytes(), list(folder.iterdir())) == (old, [path])


@posix_only
def test_a_run_whose_folder_goes_away_is_saved_elsewhere(path, portal, tmp_path_factory, monkeypatch, capsys):
    def analyse(*_, **__):
        path.unlink()
        path.parent.rmdir()
        return portal

    monkeypatch.setattr(running, "analyse", analyse)
    monkeypatch.setattr("tempfile.tempdir", str(elsewhere := tmp_path_factory.mktemp("elsewhere")))
    assert main(["run", str(path)]) == 2
    assert f"it is saved as '{elsewhere / 'hall-run.h5'}'" in capsys.readouterr().err
    assert rangka.load(elsewhere / "hall-run.h5").results.is_current(portal.model)


@posix_only
def test_links_modes_and_owners_survive(path, new):
    (link := path.with_name("link.h5")).symlink_to(path.name)
    owner = (4321, 8765) if os.getuid() == 0 else (os.getuid(), os.getgid())
    os.chown(path, *owner)
    path.chmod(0o640)
    write_atomically(link, new)
    status = path.stat()
    assert (link.is_symlink(), path.read_bytes()) == (True, new)
    assert (status.st_mode & 0o777, status.st_uid, status.st_gid) == (0o640, *owner)


def test_a_long_name_in_any_script(tmp_path, edited):
    rangka.save(path := tmp_path / f"Gedung Ç 塔 {'x' * 100}.h5", edited)
    assert rangka.load(path).model == edited


@pytest.fixture
def hold(monkeypatch):
    """Stands in for Windows, which will not replace a file while another program has it open."""

    def hold(tries):
        replace, refusals = os.replace, iter(range(tries))

        def held(*names):
            if next(refusals, None) is None:
                return replace(*names)
            error = PermissionError(errno.EACCES, "Access is denied")
            error.winerror = 5
            raise error

        monkeypatch.setattr(os, "replace", held)
        monkeypatch.setattr(atomic, "_PAUSES", (0, 0, 0))

    return hold


def test_a_virus_scanner_is_waited_for(path, new, hold):
    hold(3)
    write_atomically(path, new)
    assert path.read_bytes() == new


def test_a_program_that_keeps_the_file_is_blamed(path, old, new, hold):
    hold(4)
    with pytest.raises(FileError, match=r"another program.*Close it there"):
        write_atomically(path, new)
    assert (path.read_bytes(), list(path.parent.iterdir())) == (old, [path])


@pytest.mark.parametrize("name", ["CON.h5", "nul", "a:b.h5", "what?.h5", "ends."])
def test_names_that_windows_would_lose_are_refused_there(tmp_path, monkeypatch, name):
    monkeypatch.setattr(atomic, "_WINDOWS", True)
    with pytest.raises(FileError, match="Windows does not allow that name"):
        write_atomically(tmp_path / name, b"")
    write_atomically(tmp_path / "console.h5", b"")


def test_a_path_that_is_too_long_is_called_so(tmp_path):
    with pytest.raises(FileError, match="its path is too long"):
        write_atomically(tmp_path / f"{'a' * 300}.h5", b"")
