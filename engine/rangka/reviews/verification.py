"""Running a saved project again, to see whether its stored results are the model's."""

from collections.abc import Iterator
from dataclasses import dataclass

from rangka.analysis.preparing import silent
from rangka.analysis.runner import LEFT_OUT, Progress, analyse
from rangka.checks.checked import CheckedResults
from rangka.errors import RangkaError, count_of
from rangka.files.atomic import PathLike
from rangka.files.datasets import read_count, read_group
from rangka.files.project import FORMAT_VERSION, load
from rangka.files.stored_results import why_unreadable
from rangka.language import tr
from rangka.reviews.alignment import aligned
from rangka.reviews.stored import STANDINGS, opened, read_stamp, refuse_imports, stored_variants
from rangka.reviews.stored_arrays import array_differences
from rangka.reviews.stored_tables import table_differences
from rangka.version import __version__


@dataclass(frozen=True)
class Verification:
    differences: tuple[str, ...]
    notes: tuple[str, ...] = ()  # what was not compared, and what may explain a difference

    @property
    def same(self) -> bool:
        return not self.differences

    def __bool__(self) -> bool:
        return self.same

    @property
    def verdict(self) -> str:
        if self.same:
            return "Verified: a fresh run gives the stored results."
        return f"Not verified: {count_of(len(self.differences), 'finding')}."

    def text(self) -> str:
        return "\n".join(map(tr, [self.verdict, *(f"  {line}" for line in self.differences), *self.notes]))

    def __str__(self) -> str:
        return self.text()


def verify(path: PathLike, progress: Progress | None = None) -> Verification:
    """Run every variant that has results again, and compare with all that is stored. The file is not changed."""
    refuse_imports(path)
    tell = progress or silent
    tell(0.0, "Reading")
    variants, version = stored_variants(path, load(path)), read_stamp(path).version
    differences, notes, done = list[str](), list[str](), 0
    count = sum(variant.results is not None for variant in variants)
    for variant in variants:
        prefix = f"Variant '{variant.name}': " if variant.name else ""
        if variant.results is None:
            harmless = variant.standing == "none" and count
            (notes if harmless else differences).append(prefix + STANDINGS[variant.standing])
            continue
        if reason := why_unreadable(variant.results):
            differences.append(prefix + reason)
            continue

        def tell_share(fraction: float, stage: str, done: int = done, prefix: str = prefix) -> None:
            tell((done + fraction) / count, prefix + stage)

        ties = list[str]()
        found = _compare(path, variant.group, variant.results, version, ties, tell_share)
        differences += [prefix + line for line in found]
        notes += [prefix + line for line in ties]
        if LEFT_OUT in variant.results.failures.values():
            notes.append(f"{prefix}The nonlinear cases have no stored results, and were not run.")
        done += 1
    if differences and version != __version__:
        notes.append(f"The file was saved with Rangka {version or 'of an unknown version'}; this is {__version__}.")
    tell(1.0, "Done")
    return Verification(tuple(differences), tuple(notes))


def _compare(
    path: PathLike, group: str, stored: CheckedResults, version: str, ties: list[str], tell: Progress
) -> Iterator[str]:
    try:
        fresh = analyse(
            stored.model,
            lambda fraction, stage: tell(0.7 * fraction, stage) if fraction < 1 else None,
            nonlinear=LEFT_OUT not in stored.failures.values(),
        )
    except RangkaError as error:
        yield f"The model has stored results, but does not run. {error}"
        return
    tell(0.7, "Comparing the solution")
    fresh = CheckedResults(fresh.model, fresh.mesh, aligned(fresh.solution, stored.solution))
    yield from (found := list(array_differences(stored, fresh)))
    tell(0.8, "Comparing the tables")
    with opened(path) as file:
        whole = version == __version__ and read_count(file, "format_version") == FORMAT_VERSION
        # Once the stored solution is confirmed the tables come from it, so that ties fall as they did when saving.
        yield from table_differences(read_group(file, group), fresh if found else stored, ties, whole=bool(whole))
