"""Rangka: model buildings and check them against earthquakes. Units are kN, m, t and s; Z is up."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from rangka.version import __version__ as __version__

if TYPE_CHECKING:
    from rangka.api import *  # noqa: F403


def __getattr__(name: str) -> Any:
    # The API loads on first use, so that `rangka --help` need not import NumPy.
    if name != "api" and (not name.startswith("_") or name == "__all__"):
        api = import_module("rangka.api")
        if name == "__all__" or name in api.__all__:
            globals()[name] = value = getattr(api, name)
            return value
    raise AttributeError(f"module 'rangka' has no attribute '{name}'")


def __dir__() -> list[str]:
    return [*__getattr__("__all__"), "__version__"]
