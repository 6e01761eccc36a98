"""The set-up script, with the system's package manager replaced by a record of what it was asked."""

import importlib.util
import os
from pathlib import Path

import pytest


@pytest.fixture
def start(monkeypatch):
    spec = importlib.util.spec_from_file_location("start", Path(__file__).parents[2] / "installer" / "start.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.commands = []
    monkeypatch.setattr(module, "succeeds", lambda *command: module.commands.append(command) or True)
    monkeypatch.setattr(module, "missing_packages", lambda packages: [p for p in packages if p == "libegl1"])
    return module


def test_without_rights_it_prints_the_command(start, monkeypatch, capsys):
    monkeypatch.setattr(os, "geteuid", lambda: 1000, raising=False)
    monkeypatch.setattr(start.shutil, "which", lambda name: None)
    assert not start.install_packages(start.WINDOW_PACKAGES)
    assert "sudo apt-get install libegl1\n" in capsys.readouterr().err
    assert start.commands == []


def test_as_root_it_installs_only_what_is_missing(start, monkeypatch):
    monkeypatch.setattr(os, "geteuid", lambda: 0, raising=False)
    assert start.install_packages(start.WINDOW_PACKAGES)
    assert start.commands[-1][-2:] == ("--no-install-recommends", "libegl1")


def test_with_no_display_it_analyses_an_example(start, monkeypatch):
    calls = []
    monkeypatch.setattr(start, "install_rangka", lambda extras: None)
    monkeypatch.setattr(start, "has_display", lambda: False)
    monkeypatch.setattr(start, "rangka", lambda *arguments: calls.append(arguments) or 0)
    assert start.main([]) == 0
    assert [call[0] for call in calls] == ["example", "run"]
    assert start.main(["table", "a.h5"]) == 0
    assert calls[-1] == ("table", "a.h5")
