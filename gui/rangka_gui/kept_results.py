"""The results that a project holds, whether or not they are on show."""

from collections.abc import Iterable

from rangka.checks.checked import CheckedResults
from rangka.files.stored_results import last_failure, why_unreadable
from rangka.model.model import Model
from rangka.studies.comparison import current_by_variant, most_complete

_SPARE = 4  # results that fit no closed variant: the open one's, and those that an undo may bring back


class KeptResults:
    """They are matched to variants by what they analysed, never by name."""

    def __init__(self, model: Model, results: Iterable[CheckedResults]) -> None:
        self._all = list(dict.fromkeys(results))  # latest first
        self.of_closed: dict[str, CheckedResults] = {}  # by variant; an edit of the open one cannot change these
        self.match(model)

    def add(self, results: CheckedResults, model: Model) -> None:
        self._all = list(dict.fromkeys([results, *self._all]))
        self.match(model)
        owned = set(self.of_closed.values())
        spare = [one for one in self._all if one not in owned]
        forgotten = [one for one in spare[_SPARE:] if one is not self.current_for(model)]
        self._all = [one for one in self._all if one not in forgotten]

    def match(self, model: Model) -> None:
        found = current_by_variant(model, self._all)
        self.of_closed = {name: results for name, results in found.items() if name != model.variant}

    def current_for(self, building: Model) -> CheckedResults | None:
        """Ready for use. Any that turn out to have gone with their file are left for `drop_lost`."""
        current = [one for one in self._all if one.is_current(building) and not why_unreadable(one)]
        return most_complete(current) if current else None

    def drop_lost(self, model: Model) -> list[str]:
        """Forget those that still cannot be read from their file, and give the reasons."""
        reasons = list(dict.fromkeys(filter(None, map(why_unreadable, filter(last_failure, self._all)))))
        if reasons:
            self._all = [one for one in self._all if not last_failure(one)]
            self.match(model)
        return reasons


def as_of(model: Model, results: CheckedResults) -> CheckedResults:
    """Current results keep the model as it was run. These have the variants, sweeps and comments added since."""
    analysed = results.model
    same = analysed == model and analysed.same_variants(model)
    return results if same else CheckedResults(model, results.mesh, results.solution)


def is_switch(before: Model, after: Model) -> bool:
    """Whether another variant is now open, rather than the same one under another name."""
    if before.variant == after.variant:
        return False
    return before != after or before.variant in after.variants or after.variant in before.variants
