"""What the design combinations are made of: which part is gravity, and which have an earthquake."""

from collections import Counter
from itertools import product

import numpy as np

from rangka.arrays import Array
from rangka.checks.design.scope import Scope
from rangka.model.cases import Combination
from rangka.model.loads import Pattern
from rangka.model.structure import Structure


def pattern_factors(model: Structure, case: str, kinds: tuple[str, ...]) -> Counter[str] | None:
    """On the patterns of some kinds; None for an envelope of them, which has no one set of factors."""
    if not (combination := model.all(Combination).get(case)):
        pattern = model.all(Pattern).get(case)
        return Counter([case] if pattern and pattern.kind in kinds else [])
    total = Counter[str]()
    for name, factor in combination.terms:
        inner = pattern_factors(model, name, kinds)
        if inner is None or (inner and combination.method != "add"):
            return None
        total.update({pattern: factor * value for pattern, value in inner.items()})
    return total


def has_earthquake(model: Structure, case: str) -> bool:
    if combination := model.all(Combination).get(case):
        return any(has_earthquake(model, name) for name, _ in combination.terms)
    pattern = model.all(Pattern).get(case)
    return pattern is None or pattern.kind == "seismic"


def earthquake_combinations(scope: Scope) -> Array:
    """(combination): all of them, in a model that has none with an earthquake."""
    shaken = np.array([has_earthquake(scope.model, name) for name in scope.combinations], bool)
    return shaken if shaken.any() else ~shaken


def _sums(scope: Scope, name: str) -> list[dict[str, float]]:
    """The factors on the cases, in each sum that a combination holds: an envelope holds several."""
    combination = scope.model.all(Combination).get(name)
    if not combination or combination.method not in ("add", "envelope"):
        return [{name: 1.0}]
    terms = [
        [{case: factor * share for case, share in one.items()} for one in _sums(scope, term)]
        for term, factor in combination.terms
    ]
    if combination.method == "envelope":
        return [one for choices in terms for one in choices]
    return [
        {case: sum(part.get(case, 0.0) for part in parts) for case in set[str]().union(*parts)}
        for parts in product(*terms)
    ]


def gravity_parts(scope: Scope) -> dict[str, Array]:
    """The patterns' factors in each distinct gravity load that goes with an earthquake, by its first combination."""
    kinds = {name: pattern.kind for name, pattern in scope.model.all(Pattern).items()}
    found: dict[bytes, tuple[str, Array]] = {}
    for name in scope.combinations:
        for number, factors in enumerate(sums := _sums(scope, name), 1):
            gravity = {case: factor for case, factor in factors.items() if kinds.get(case, "seismic") != "seismic"}
            if len(gravity) < len(factors):
                weights = scope.mesh.pattern_weights(gravity)
                found.setdefault(weights.tobytes(), (name + (f" ({number})" if len(sums) > 1 else ""), weights))
    return dict(found.values())
