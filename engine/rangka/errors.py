"""The errors Rangka raises. Each message names the object and says what to do."""

from collections.abc import Iterable
from typing import Any


class RangkaError(Exception):
    """Base of every error meant for the user."""


class InputError(RangkaError, ValueError):
    """A value, name or model that cannot be used as given."""


class FileError(InputError):
    """A file that cannot be read or written."""


class AnalysisError(RangkaError):
    """An analysis that has no trustworthy answer."""


class MechanismError(AnalysisError):
    """Part of the structure moves without resistance.

    `motion` holds the moving shape as (member end points, their displacements), for drawing.
    """

    def __init__(self, message: str, joints: tuple[str, ...] = (), motion: Any = None) -> None:
        super().__init__(message)
        self.joints = joints
        self.motion = motion


class BucklingError(AnalysisError):
    """The P-delta load is more than the structure can carry."""


class IllConditionedError(AnalysisError):
    """Stiffnesses differ so much that round-off would swamp the answer."""


def list_names(names: Iterable[str], most: int = 6) -> str:
    """Names for a message: 'A, B, C and 4 more'."""
    unique = list(dict.fromkeys(map(str, names)))
    shown = ", ".join(unique[:most])
    return f"{shown} and {len(unique) - most} more" if len(unique) > most else shown


def plural_of(noun: str) -> str:
    if noun.endswith("spectrum"):
        return noun[:-2] + "a"
    return noun[:-1] + "ies" if noun.endswith("y") and noun[-2] not in "aeou" else noun + "s"


def count_of(number: int, noun: str) -> str:
    """'1 story', '2 stories'."""
    return f"{number:,} {noun if number == 1 else plural_of(noun)}"
