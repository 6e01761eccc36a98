"""How a limit on a column, a joint or a wall is stated."""

from typing import NamedTuple

from rangka.codes.sni2847.editions import Edition
from rangka.codes.sni2847.factors import Number
from rangka.tables import Working


class Rule(NamedTuple):
    title: str
    clause: str
    ratio: Number  # above 1 fails
    strength: bool  # otherwise it is a rule of detailing, whose ratio counts only where it fails


def rule(
    edition: Edition, topic: str, title: str, formula: str, ratio: Number, work: Working, *, strength: bool = False
) -> Rule:
    work.step("Ratio", formula, ratio, title, clause=edition.clauses[topic])
    return Rule(title, edition.clauses[topic], ratio, strength)
