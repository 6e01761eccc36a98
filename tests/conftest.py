"""What every test folder shares."""

import gc
import os

import pytest
from hypothesis import HealthCheck, settings

import sourced
from verification import record

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


os.environ.update(RANGKA_LANGUAGE="en", RANGKA_DECIMAL="point")  # whatever the machine is set to


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    """The whole suite runs in two processes. Window tests keep to one, as they share a keyboard and a clipboard.

    The rest go file by file to whichever is free.
    """
    gc.freeze()  # the imported libraries, which every later collection would search again
    config.collected_tests = {record.name_of(item) for item in items}
    for item in items:
        item.add_marker(pytest.mark.xdist_group("window" if item.path.parent.name == "gui" else item.path.stem))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    """A test that ends as it should must also agree with what the verification page says of it."""
    sourced.made.clear()
    gap = item.get_closest_marker("xfail")
    try:
        result = yield
    except AssertionError:
        if gap:
            account_for(item, gap.kwargs.get("reason", ""))
        raise
    if not gap:
        account_for(item, "")
    return result


def account_for(item, cause):
    entries = record.merged((row._replace(gap=cause), entry) for row, entry in sourced.made)
    if hasattr(item.config, "comparisons"):  # the page is being written
        item.config.comparisons[record.name_of(item)] = entries
    elif changed := record.changed_rows(record.name_of(item), entries):
        pytest.fail(f"{changed[0].title}: {changed[0].quantity} has changed. {record.REMEDY}", pytrace=False)
