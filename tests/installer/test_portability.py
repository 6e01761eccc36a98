"""What differs on Windows and in a bundle, as far as another system can show it."""

import ast
import io
import os
import subprocess
import sys
from functools import partial
from pathlib import Path

import pytest

import rangka
from rangka.cli.app import main

ROOT = Path(__file__).parents[2]
SOURCES = [file for folder in ("engine", "gui", "resources", "installer") for file in (ROOT / folder).rglob("*.py")]


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """Beyond the 260 characters of old Windows paths, with letters that no one code page has."""
    folder = tmp_path_factory.mktemp("long").joinpath(*["proyek é 建 ρ" * 4] * 6)
    folder.mkdir(parents=True)
    model = rangka.example("portal")
    model.put(rangka.Group("ρ² × 建"))
    rangka.save(file := folder / "gedung ρ².h5", model, rangka.analyse(model))
    return file


def opens_text_without_encoding(call):
    name = getattr(call.func, "attr", None) or getattr(call.func, "id", None)
    named = {keyword.arg: keyword.value for keyword in call.keywords}
    if "encoding" in named:
        return False
    if name == "open" and isinstance(call.func, ast.Name):
        mode = call.args[1] if call.args[1:] else named.get("mode")
        return mode is None or (isinstance(mode, ast.Constant) and "b" not in mode.value)
    return len(call.args) == {"read_text": 0, "write_text": 1}.get(name)


def test_no_text_file_is_opened_in_the_computers_own_code_page():
    texts = {file: text for file in SOURCES if "open(" in (text := file.read_text("utf-8")) or "_text(" in text}
    found = [
        f"{file.name}:{node.lineno}"
        for file, text in texts.items()
        for node in ast.walk(ast.parse(text))
        if isinstance(node, ast.Call) and opens_text_without_encoding(node)
    ]
    assert opens_text_without_encoding(ast.parse("open(name, 'w')").body[0].value)
    assert found == []


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii"])
@pytest.mark.parametrize("terminal", [True, False])
def test_a_terminal_shows_what_it_can_and_a_redirect_loses_nothing(project, monkeypatch, encoding, terminal):
    written = io.BytesIO()
    written.isatty = lambda: terminal
    monkeypatch.setattr(sys, "stdout", stream := io.TextIOWrapper(written, encoding, write_through=True))
    assert main(["table", str(project), "groups"]) == 0
    stream.flush()
    assert "ρ² × 建".encode(encoding if terminal else "utf-8", "replace") in written.getvalue()


@pytest.mark.parametrize("ending", [".e2k", ".xlsx", ".dxf", ".pdf", ".docx"])
def test_long_and_foreign_paths_are_written_and_read(project, ending):
    output = project.with_suffix(ending)
    command = ["report", "--section", "summary"] if ending in (".pdf", ".docx") else ["export"]
    assert main([*command, str(project), "-o", str(output)]) == 0
    assert output.stat().st_size > 1000
    if ending in (".e2k", ".xlsx"):
        assert len(rangka.load(output).model.frames) == len(rangka.load(project).model.frames)


def test_a_name_too_long_for_the_disk_is_refused(project, capsys):
    assert main(["export", str(project), "-o", str(project.with_name("x" * 300 + ".e2k"))]) == 2
    assert "Could not save" in capsys.readouterr().err


@pytest.mark.parametrize(
    "given", [{"workers": "2"}, {"workers": 1.5}, {"workers": True}, {"workers": 0}, {"cluster": 2}]
)
def test_an_executor_refuses_what_is_not_a_count_or_an_address(given):
    with pytest.raises(rangka.InputError, match="workers"):
        rangka.executor(**given)


def test_in_a_bundle_workers_are_started_as_pyinstaller_understands(monkeypatch):
    from rangka.analysis import executor

    monkeypatch.setattr(executor, "sys", type("Frozen", (), {"frozen": True}))
    monkeypatch.setattr(os, "environ", dict(os.environ))
    with rangka.executor(workers=1) as pool:
        command = pool.submit(partial(eval, "__import__('sys').orig_argv")).result(60)
    assert "--multiprocessing-fork" in command


def test_help_imports_nothing_heavy():
    code = "import sys; from rangka_gui.entry import main; main(); print(*sys.modules, file=sys.stderr)"
    done = subprocess.run([sys.executable, "-c", code, "--help"], capture_output=True, encoding="utf-8", check=True)
    loaded = {name.split(".")[0] for name in done.stderr.split()} - set(sys.stdlib_module_names)
    light = {"rangka", "rangka_gui", "rangka_resources", "typer", "click", "annotated_doc", "shellingham", "colorama"}
    light |= {"polib", "typing_extensions", "sitecustomize"}
    assert "Usage: rangka" in done.stdout
    assert {name for name in loaded - light if not name.startswith("_")} == set()
