"""The page is what the tests found. Each test's own figures are checked against the record by conftest.py."""

from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

import sourced
from sourced import PEAK, Problem
from verification import make_page, record
from verification.page import PAGE, page_of, share

BEAM = Problem("Frames", "Statics.", "A beam")


def entry_of(ours, expected, **tolerance):
    with sourced.unrecorded():
        BEAM.compare("Moment", "kN m", ours, expected, **tolerance)
        return sourced.made[-1][1]


def test_the_page_is_written_from_the_record():
    assert PAGE.read_text("utf-8") == page_of(record.read()), record.REMEDY


def test_every_recorded_test_still_exists(pytestconfig):
    recorded, collected = {test for test, _, _ in record.read()}, pytestconfig.collected_tests
    files = {test.split("::")[0] for test in collected}
    whole_files = not any("::" in given for given in pytestconfig.args) and not pytestconfig.getoption("lf", False)
    for test in recorded - collected:
        file = test.split("::")[0]
        assert (record.TESTS / file).exists() and not (whole_files and file in files), f"{test}: {record.REMEDY}"


def test_the_worst_entry_is_kept_with_its_name_and_the_count():
    entry = entry_of([100.5, -1.984, 0], {"Left": 100, "Right": -2, "Hinge": 0}, rel=0.01)
    assert entry[:4] == ("Right", 3, -2, -1.984) and (entry.error, entry.tolerance) == approx((0.008, 0.01))
    assert entry_of([100, 0.5], [100, 0], rel=0.01, scale=PEAK).error == approx(0.005)


@pytest.mark.parametrize(
    ("ours", "expected", "tolerance"),
    [
        ([100, 1.02], [100, 1], {"rel": 0.01}),
        ([1, np.nan], [1, 1], {"rel": 0.01}),
        (1 + 1e-10, 1, {"rel": 1e-11}),
        (5.2, 5, {"rel": 0.03, "margin": 0.1}),
        ([100, 1.1], [100, 0], {"rel": 0.01, "scale": PEAK}),
    ],
)
def test_a_miss_fails(ours, expected, tolerance):
    with pytest.raises(AssertionError, match="A beam: Moment"):
        entry_of(ours, expected, **tolerance)


@pytest.mark.parametrize(("ours", "expected"), [([], 1), (1, [1, 1]), ([[1], [1]], [1, 1])])
def test_another_shape_is_refused(ours, expected):
    with pytest.raises(ValueError, match="shape"):
        entry_of(ours, expected, rel=0.01)


def test_a_change_is_noticed_and_round_off_is_not():
    then = entry_of(100.4, 100, rel=0.01)
    assert record.is_same(entry_of(100.4 + 1e-7, 100, rel=0.01), then)
    for ours, expected, rel in ((100.3, 100, 0.01), (100.4, 100, 0.02), (200.8, 200, 0.01), ([100.4] * 2, 100, 0.01)):
        assert not record.is_same(entry_of(ours, expected, rel=rel), then)
    test, row, entry = record.read()[0]
    assert row in record.changed_rows(test, {}) and record.changed_rows("new", {row: entry}) == [row]


def test_errors_are_printed_to_two_figures_at_most():
    assert [share(value, "+") for value in (3e-13, -2.6e-6, 0.00404, -0.953)] == ["< 1e-9", "-3e-6", "+0.4%", "-95%"]


@pytest.mark.parametrize(("status", "skipped", "words"), [(1, False, "did not pass"), (0, True, "did not run: peer")])
def test_no_partial_page_is_written(monkeypatch, status, skipped, words):
    def run(_, plugins):
        plugins[0].pytest_collectreport(SimpleNamespace(skipped=skipped, nodeid="peer"))
        return status

    monkeypatch.setattr(pytest, "main", run)
    monkeypatch.delattr(record, "write")
    with pytest.raises(SystemExit, match=words):
        make_page.main()
