"""Ready buildings, written with the public API."""

from collections.abc import Callable
from functools import partial

from rangka.errors import InputError
from rangka.examples.knee_braced import knee_braced
from rangka.examples.portal import portal
from rangka.model.model import Model

EXAMPLES: dict[str, tuple[str, Callable[[], Model]]] = {
    "portal": ("A steel portal frame, small enough to check by hand", portal),
    "ckb-6": ("A six-story steel office with chevron knee bracing", partial(knee_braced, "knee-chevron")),
    "okb-6": ("A six-story steel office with ordinary knee bracing", partial(knee_braced, "knee-x")),
}


def example(name: str) -> Model:
    """A fresh copy of an example building."""
    if name not in EXAMPLES:
        raise InputError(f"There is no example named '{name}'. Choose one of {', '.join(EXAMPLES)}.")
    return EXAMPLES[name][1]()
