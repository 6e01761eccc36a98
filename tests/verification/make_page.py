"""Runs every test file that compares with a source, and writes docs/verification.md, or nothing if a test did not pass.

Usage: python tests/verification/make_page.py
"""

import re
import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parents[1]))

from verification import record
from verification.page import PAGE, page_of


class Recorder:
    """While this plugin is present, conftest.py hands it each test's comparisons and does not judge the old page."""

    def __init__(self):
        self.tests, self.missing = {}, []

    def pytest_configure(self, config):
        config.comparisons = self.tests

    def pytest_runtest_logreport(self, report):
        if report.skipped and not hasattr(report, "wasxfail"):
            self.missing.append(report.nodeid)

    pytest_collectreport = pytest_runtest_logreport

    def pytest_deselected(self, items):
        self.missing += [item.nodeid for item in items]


def comparing_files():
    """In the order of their rows on the page, which has published and whole problems first."""
    files = [path for path in record.TESTS.rglob("test_*.py") if path.name != "test_page.py"]
    files = [path for path in files if re.search(r"^from sourced import", path.read_text("utf-8"), re.MULTILINE)]
    first = ("test_published_frames.py", "test_reference.py", "test_walls.py")
    return sorted(files, key=lambda path: (path.name not in first, path.parent != record.FILE.parent, path.as_posix()))


def main():
    recorder = Recorder()
    if pytest.main(["-q", "--tb=short", *map(str, comparing_files())], [recorder]):
        sys.exit("The page was not written, because the tests did not pass.")
    if recorder.missing:
        sys.exit(f"The page was not written, because these tests did not run: {', '.join(recorder.missing)}")
    record.write(recorder.tests)
    PAGE.write_text(page_of(record.read()), "utf-8", newline="\n")
    print(f"Wrote {PAGE}")


if __name__ == "__main__":
    main()
