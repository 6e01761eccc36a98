"""What every test folder shares."""

from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture
def shared():
    """The folder of outside data beside the checkout. Tests that need it skip when it is absent."""
    if not SHARED.is_dir():
        pytest.skip("needs the outside data in ../shared")
    return SHARED
