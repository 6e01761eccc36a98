"""From names to positions."""

from collections.abc import Iterable

import numpy as np

from rangka.arrays import Array
from rangka.records import Record


def numbers_of(names: Iterable[str], records: Iterable[Record], field: str) -> Array:
    """The position among `names` of the one that each record points at."""
    number = {name: index for index, name in enumerate(names)}
    return np.array([number[getattr(record, field)] for record in records], int)
