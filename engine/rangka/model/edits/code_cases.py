"""The patterns, cases and combinations that the earthquake, the wind and suites of records generate.

Each carries its role in `generated`. It takes its role as its name where that is free, and keeps any name it is given.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import product
from typing import Any, TypeVar

import numpy as np

from rangka.codes.sni1726.basis import Basis
from rangka.codes.sni1726.combinations import load_combinations
from rangka.codes.sni1726.editions import edition
from rangka.codes.sni1726.histories import takes_mean
from rangka.codes.sni1726.spectrum import DesignSpectrum, ZoneSpectrum, code_spectrum, study_floor, study_spectrum
from rangka.codes.sni1727 import LOAD_CASES
from rangka.errors import InputError
from rangka.model.cases import CASE_COLLECTIONS, Combination, Spectrum, SpectrumCase
from rangka.model.hazards import Earthquake
from rangka.model.histories import HistoryCase, Integration, Suite
from rangka.model.kinds import NAMESPACES
from rangka.model.loads import Generated, Pattern
from rangka.model.structure import Structure
from rangka.records import Record

G = TypeVar("G", bound=Generated)
_KINDS: tuple[type[Generated], ...] = (Spectrum, Pattern, SpectrumCase, HistoryCase, Combination)
_OF_SUITE = "suite|"  # then the suite's name, another bar and the rest of the role
_SITE = ("code", "site", "ss", "s1", "tl", "zone")
_SHARED = {Spectrum: _SITE, SpectrumCase: ("damping", "modal_combination")}  # fields that the earthquake has too


def design_basis(model: Structure, quake: Earthquake) -> Basis:
    code, site = edition(quake.code), quake.site_class
    spectrum: DesignSpectrum | ZoneSpectrum
    if quake.has_site_spectrum:
        table = model.get(Spectrum, str(quake.site_spectrum))
        if table.code != "table":
            raise quake.refuse(f"spectrum '{table.name}' is a code's. Choose a table from a site study.")
        try:
            floor = study_floor(quake.code, site, quake.ss or 0, quake.s1 or 0, quake.tl)
            spectrum = study_spectrum(floor, *np.transpose(table.points))
        except InputError as error:
            raise quake.refuse(str(error)) from None
    else:
        spectrum = code_spectrum(quake.code, site, quake.ss, quake.s1, quake.tl, quake.zone)
    importance = (quake.importance if quake.applies("importance") else None) or code.importance[quake.risk]
    shown = quake.redundancy_x != "not-shown", quake.redundancy_y != "not-shown"
    systems = quake.system(0), quake.system(1)
    return Basis(code, site, spectrum, quake.has_site_spectrum, quake.risk, importance, systems, shown)


def design_target(model: Structure, quake: Earthquake) -> Spectrum | DesignSpectrum | ZoneSpectrum:
    """The spectrum that the building is designed for."""
    return (
        model.get(Spectrum, str(quake.site_spectrum))
        if quake.has_site_spectrum
        else design_basis(model, quake).spectrum
    )


def _suite_role(suite: str, part: str = "") -> str:
    return f"{_OF_SUITE}{suite}|{part}"


def _default_name(role: str) -> str:
    return "".join(role.removeprefix(_OF_SUITE).rsplit("|", 1)) if role.startswith(_OF_SUITE) else role


def suite_cases(model: Structure, suite: Suite, suffix: str = "") -> list[str]:
    """The combination of a suite's pairs, and then the case of each: for forces, or with ' drift' for drifts."""
    names, parts = generated(model), ["", *(f" {number + 1}" for number in range(len(suite.pairs)))]
    return [names[_suite_role(suite.name, part + suffix)] for part in parts]


def maker_of(model: Structure, record: Generated) -> Record | None:
    """What generated a record."""
    if record.generated.startswith(_OF_SUITE):
        return model.find(("suites",), record.generated.removeprefix(_OF_SUITE).rpartition("|")[0])
    return model.wind if record.generated.startswith("Wind") else model.earthquake if record.generated else None


def follow_rename(model: Structure, suite: Record, name: str) -> None:
    """A suite's cases keep their places in the user's combinations, and take its new name."""
    made = [record for kind in _KINDS for record in model.all(kind).values() if record.generated]
    for record in made if isinstance(suite, Suite) else ():
        if maker_of(model, record) == suite:
            role = _suite_role(name, record.generated.rpartition("|")[2])
            if record.name == _default_name(record.generated):
                record = model.rename(record, _vacant(model, CASE_COLLECTIONS, _default_name(role)))
            model.put(model.get(type(record), record).changed(generated=role))


def directions(model: Structure) -> dict[int, str]:
    """The lateral directions that the analysis has, by axis."""
    return {"3d": {0: "X", 1: "Y"}, "xz": {0: "X"}, "yz": {1: "Y"}}[model.options.plane]


def generated(model: Structure) -> dict[str, str]:
    """The name of each generated pattern, case and combination, by its role."""
    return {r.generated: r.name for kind in _KINDS[1:] for r in model.all(kind).values() if r.generated}


class _Generator:
    def __init__(self, model: Structure, leaving: Collection[Record]) -> None:
        self.model, self.made = model, list[Generated]()
        self._names, self.roles = generated(model), dict[str, str]()
        self._own = [p for p in model.all(Pattern).values() if not p.generated and p not in leaving]
        self.suites = [suite for suite in model.all(Suite).values() if suite not in leaving]

    def add(self, kind: type[Generated], role: str, /, **fields: Any) -> str:
        name = self._names.get(role) or _vacant(self.model, CASE_COLLECTIONS, _default_name(role), self.roles.values())
        self.made.append(kind(name, generated=role, **fields))
        self.roles[role] = name
        return name

    def combine(self, role: str, method: str, terms: Iterable[tuple[str, float]]) -> str:
        """Terms name roles. Those that do not exist, such as Y in a plane frame, are left out."""
        named = tuple((self.roles[term], factor) for term, factor in terms if factor and term in self.roles)
        return self.add(Combination, role, method=method, terms=named)

    def add_patterns(self, prefix: str, suffix: str, kind: str) -> None:
        for direction in directions(self.model).values():
            self.add(Pattern, f"{prefix}{direction}{suffix}", kind=kind)
            if self.model.options.plane == "3d":
                self.add(Pattern, f"{prefix}{direction} torsion", kind=kind)

    def add_earthquake(self, quake: Earthquake, basis: Basis) -> None:
        self.add_patterns("E", " static", "seismic")
        if quake.procedure == "static":
            for direction in directions(self.model).values():
                self.combine(f"E{direction}", "absolute", ((f"E{direction} static", 1), (f"E{direction} torsion", 1)))
            return
        spectrum = quake.site_spectrum if quake.has_site_spectrum else self._add_spectrum(quake, basis)
        shared = {key: getattr(quake, key) for key in _SHARED[SpectrumCase]}
        for scaling, suffix in (("forces", ""), ("drifts", " drift")):
            for axis, direction in directions(self.model).items():
                scale = {f"scale_{direction.lower()}": basis.importance / basis.systems[axis].r}
                self.add(SpectrumCase, f"E{direction}{suffix}", spectrum=spectrum, scaling=scaling, **scale, **shared)

    def _add_spectrum(self, quake: Earthquake, basis: Basis) -> str:
        role = basis.edition.short_title
        old = next((spectrum for spectrum in self.model.all(Spectrum).values() if spectrum.generated), None)
        name = old.name if old and old.generated == role else _vacant(self.model, ("spectra",), role)
        if old:
            self.model.put(self.model.rename(old, name).changed(generated=role))
        site: dict[str, Any] = {key: getattr(quake, key) for key in _SITE if quake.applies(key)} | {"site": basis.site}
        self.made.append(Spectrum(name, generated=role, **site))
        return name

    def add_suite(self, suite: Suite, basis: Basis) -> None:
        shared = {key: getattr(suite, key) for key in Integration.fields if key != "name"}
        for axis, direction in directions(self.model).items():
            shared[f"scale_{direction.lower()}"] = basis.importance / basis.systems[axis].r
        for scaling, suffix in (("forces", ""), ("drifts", " drift")):
            roles = [_suite_role(suite.name, f" {number + 1}{suffix}") for number in range(len(suite.pairs))]
            for role, pair in zip(roles, suite.pairs, strict=True):
                motions = {f"motion_{name.lower()}": pair[axis] for axis, name in directions(self.model).items()}
                self.add(HistoryCase, role, scaling=scaling, **motions, **shared)
            if takes_mean(basis.edition, len(roles)):
                self.combine(_suite_role(suite.name, suffix), "mean", ((role, 1.0) for role in roles))
            else:  # the ground could as well have moved the other way
                self.combine(_suite_role(suite.name, suffix), "envelope", product(roles, (1.0, -1.0)))

    def add_wind(self) -> None:
        self.add_patterns("Wind ", "", "wind")
        cases = [(f"Wind {direction}", sign) for direction in "XY" for sign in (1.0, -1.0)]
        if self.model.options.plane == "3d":
            for number, factors in LOAD_CASES.items():
                terms = zip(("Wind X", "Wind X torsion", "Wind Y", "Wind Y torsion"), factors, strict=True)
                self.combine(f"Wind case {number}", "absolute", terms)
                cases.append((f"Wind case {number}", 1.0))
        self.combine("Wind envelope", "envelope", cases)

    def _of_kind(self, *kinds: str) -> list[str]:
        return [pattern.name for pattern in self._own if pattern.kind in kinds]

    def add_combinations(self, quake: Earthquake, basis: Basis) -> None:
        winds = [self.roles[role] for role in ("Wind envelope",) if role in self.roles]
        if (own := self._of_kind("wind")) and quake.combinations:
            either = [(name, 1.0) for name in winds] + [(name, sign) for name in own for sign in (1.0, -1.0)]
            winds = [self.add(Combination, "Any wind", method="envelope", terms=either)]
        quakes = [[self.roles[role]] if role in self.roles else [] for role in ("EX", "EY")]
        loads = [self._of_kind("dead", "super-dead"), self._of_kind("live"), self._of_kind("roof-live"), winds, *quakes]
        made: dict[str, dict[Any, str]] = {purpose: {} for purpose in quake.combinations}
        for label, purpose, *factors in load_combinations(basis, reduced_live=quake.reduced_live):
            # A combination is kept only if the model has the loads that it is for.
            symbols = label.split()[1].replace("-", "+").split("+")
            needed = [
                loads[index] for index, symbol in ((2, "Lr"), (3, "W"), (4, "EX"), (5, "EY")) if symbol in symbols
            ]
            terms = tuple(
                (name, round(float(factor), 12))
                for factor, names in zip(factors, loads, strict=True)
                for name in names
                if factor
            )
            if purpose in made and all(needed) and terms and terms not in made[purpose]:
                made[purpose][terms] = self.add(Combination, label, terms=terms, purpose=purpose)
            for suite in self.suites if purpose in made and "EX" in symbols else ():
                # Both components act in full, so one combination does for both directions.
                gravity = [term for term in terms if [term[0]] not in quakes]
                shaken = (
                    self.roles[_suite_role(suite.name)],
                    round(max(float(factors[4]), float(factors[5]) / 0.3), 12),
                )
                if suite.in_combinations:
                    role = _suite_role(suite.name, f" {label.split()[0]}")
                    made[purpose][role] = self.add(Combination, role, terms=(*gravity, shaken), purpose=purpose)
        for purpose, names in made.items():
            if names and purpose != "overstrength":
                role = f"{purpose.capitalize()} envelope"
                self.add(Combination, role, method="envelope", terms=dict.fromkeys(names.values(), 1.0))


def _vacant(model: Structure, collections: tuple[str, ...], name: str, taken: Collection[str] = ()) -> str:
    candidates = (name if number == 1 else f"{name} ({number})" for number in range(1, 10_000))
    return next(
        candidate
        for candidate in candidates
        if model.find(NAMESPACES.get(collections[0], collections), candidate) is None and candidate not in taken
    )


def regenerate(model: Structure, leaving: Collection[Record] = ()) -> None:
    """Bring the generated records into step with the rest, as it will be once the `leaving` records have gone."""
    quake, wind = (None if record in leaving else record for record in (model.earthquake, model.wind))
    if not (quake or wind or any(record.generated for kind in _KINDS for record in model.all(kind).values())):
        return
    generator = _Generator(model, leaving)
    if wind:
        generator.add_wind()
    if isinstance(quake, Earthquake):
        generator.add_earthquake(quake, basis := design_basis(model, quake))
        for suite in generator.suites:
            generator.add_suite(suite, basis)
        generator.add_combinations(quake, basis)
    roles, obsolete = {record.generated for record in generator.made}, list[Generated]()
    for kind in _KINDS:
        records = list(model.all(kind).values())
        dropped = [record for record in records if record.generated and record.generated not in roles]
        wanted = [r for r in records if not r.generated] + [r for r in generator.made if type(r) is kind] + dropped
        if wanted != records:
            model.put_all(kind, wanted, replace=True)
        obsolete += dropped
    # What the user built on a dropped record stops the edit, unless it is leaving too.
    model.discard([*obsolete, *(r for r in leaving if isinstance(r, _KINDS) and not r.generated and obsolete)])


def _refusal(record: Generated) -> InputError:
    maker = (
        "its suite"
        if record.generated.startswith(_OF_SUITE)
        else f"the {'wind' if record.generated[0] == 'W' else 'earthquake'}"
    )
    return record.refuse(f"it is generated from {maker}. Change that instead, or define a {record.noun} of your own.")


def changes_at_source(record: G, changes: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """Split an edit of a generated record into one of the earthquake and one of the record itself.

    A spectrum case that is changed in any other way becomes the user's own, and a spectrum made a table the site's.
    """
    altered = {key: value for key, value in changes.items() if value != getattr(record, key, None)}
    if altered.keys() <= set(_SHARED.get(type(record), ())) and altered.get("code") != "table":
        return altered, {}
    if not isinstance(record, (Spectrum, SpectrumCase)):
        raise _refusal(record)
    own = altered | {"generated": ""}
    return {"site_spectrum": record.name} if own.get("code") == "table" else {}, own


def switched_off(model: Structure, records: Collection[Record]) -> Iterator[Record]:
    """What must go for generated records to stay deleted. They can be deleted only as a whole set."""
    for record in records:
        if not isinstance(record, Generated) or not record.generated:
            continue
        maker = maker_of(model, record)
        whole = all(other in records for other in model.all(type(record)).values() if other.generated)
        if maker is None or maker in records:
            continue
        if not whole:
            raise _refusal(record)
        if isinstance(maker, Earthquake) and isinstance(record, Combination) and maker.procedure != "static":
            model.put(maker.changed(combinations=()))
        else:
            yield maker
