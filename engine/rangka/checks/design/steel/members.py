"""The strengths of steel members, and how much of them any forces use."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from rangka.arrays import Array
from rangka.checks.design.hidden_axial import HiddenAxial
from rangka.checks.design.scope import Scope
from rangka.checks.design.steel.gradients import Gradients
from rangka.checks.design.steel.restraints import Restraints
from rangka.checks.design.steel.sway import REASONS, SWAYS, Sway
from rangka.codes.sni1729 import combined, flexure
from rangka.codes.sni1729.formulas import SteelFormulas
from rangka.codes.sni1729.plates import classify
from rangka.codes.sni1729.profile import CLOSED, COVERED, Profile, profile_of
from rangka.codes.sni1729.strengths import adds_linearly, not_covered, strengths
from rangka.mechanics.frame import M2, M3, V2, V3, P, T
from rangka.results.diagrams import Stations
from rangka.sections.materials import Material
from rangka.sections.section import Section

_OVERRIDES = ("buckling_length_33", "buckling_length_22", "unbraced_length", "k33", "k22", "cb", "net_area")
_KEPT = ("φTn", "φPn", "φMny", "φVny", "φVnx", "φQn", "Pex", "Pey", "λ")
LOADED = 0.05  # the axial ratio from which a member counts as a strut or tie
_SIDES = (1, -1)  # the flange in compression under a positive M3, and under a negative one


class SteelMembers:
    """Their lengths and restraints. `at(stations).utilisation(largest, smallest)` gives ratios."""

    def __init__(self, scope: Scope) -> None:
        self.scope, self.mesh, self.code = scope, scope.mesh, scope.settings.steel_code
        self.restraints = Restraints(scope.results)
        self.sway, self.hidden = Sway(scope, self.restraints), HiddenAxial(scope)

    @cached_property
    def overrides(self) -> dict[str, Array]:
        """(element) each; NaN where the member gives none."""
        frames, member = self.scope.frames, self.mesh.topology.element_member
        return {key: np.array([getattr(frame, key) for frame in frames], float)[member] for key in _OVERRIDES}

    def _chosen(self, key: str, automatic: Array | float) -> Array:
        return np.asarray(np.where(np.isnan(self.overrides[key]), automatic, self.overrides[key]))

    @cached_property
    def lengths(self) -> dict[str, Array]:
        """(element) each: Kx, Ky, U, and Lx, Ly and Lz in m."""
        found, spans = {"U": self._chosen("net_area", self.scope.settings.net_area)}, self.restraints.spans
        for axis, digits, span, ends in zip("xy", ("33", "22"), spans, self.sway.ends, strict=True):
            found[f"L{axis}"] = self._chosen(f"buckling_length_{digits}", span.length[span.of_element])
            found[f"K{axis}"] = self._chosen(f"k{digits}", ends.k[span.of_element])
        found["Lz"] = self._chosen("unbraced_length", np.maximum(found["Ly"], spans[1].length[spans[1].of_element]))
        return found

    def profile(self, section: Section) -> Profile | str:
        """Or why the section is not covered."""
        material = self.scope.model.get(Material, section.material)
        if section.shape not in COVERED:
            return f"A steel section of shape '{section.shape}' is not covered."
        return profile_of(section, material) if material.fy else f"Give material '{material.name}' its fy."

    def by_section(self, members: Array) -> Iterator[tuple[Profile | str, Array]]:
        """Each section, with the places in `members` that have it."""
        sections = self.scope.sections
        kinds = np.unique([section.name for section in sections], return_inverse=True)[1][members]
        for kind in np.unique(kinds):
            rows = np.flatnonzero(kinds == kind)
            yield self.profile(sections[members[rows[0]]]), rows

    def give_lengths(self, sheet: SteelFormulas, elements: Array | int, side: int) -> None:
        """`side` is that of the flange in compression."""
        lengths = {symbol: values[elements] for symbol, values in self.lengths.items()}
        for number, (axis, digits) in enumerate((("x", "33"), ("y", "22"))):
            sheet.give(f"L{axis}", 1e3 * lengths[f"L{axis}"], f"Length between restraints, about {axis}", "mm")
            reason = "it is given"
            if sheet.work.kept and np.isnan(self.overrides[f"k{digits}"][elements]):
                ends, span = self.sway.ends[number], self.restraints.spans[number].of_element[elements]
                if ends.condition[span] == SWAYS:
                    for end, ratio in zip("AB", ends.ratios[span], strict=True):
                        sheet.give(f"G{end}{axis}", ratio, f"Columns' over beams' EI/L at end {end}")
                    if ends.leaning[span] > 1:
                        meaning = "Gravity load on all the story's columns, over that on those which do not lean"
                        sheet.give(f"η{axis}", ends.leaning[span], meaning)
                    combined.sway_factor(sheet, axis)
                    continue
                reason = REASONS[int(ends.condition[span])]
            sheet.give(f"K{axis}", lengths[f"K{axis}"], f"Effective length factor about {axis}, as {reason}")
        sheet.give("Lz", np.maximum(1e3 * lengths["Lz"], 1), "Length between restraints of twist", "mm")
        slab = self.scope.settings.slab_braces & (self.restraints.slab_side[elements] == side)
        meaning = (
            "The floor holds the compression flange" if slab.all() else "Unbraced length of the compression flange"
        )
        sheet.give("Lb", 1e3 * lengths["Lz"] * ~slab, meaning, "mm")
        sheet.give("U", lengths["U"], "Effective net area over gross area")

    def at(self, stations: Stations) -> "Strengths":
        return Strengths(self, stations)

    def unbraced_lengths(self, members: Array) -> Array:
        """(member): the longest, of a flange that no floor holds."""
        stations, longest = self.scope.stations(members, 1), np.zeros(len(self.scope.frames))
        np.maximum.at(longest, stations.members, self.lengths["Lz"][self.mesh.locate(*stations)[0]])
        return np.asarray(longest[members])


class Strengths:
    """At some stations, which rise by member. They are found once, for any number of loads."""

    def __init__(self, steel: SteelMembers, stations: Stations) -> None:
        self.steel, self.stations, count = steel, stations, len(stations.members)
        self.elements = steel.mesh.locate(*stations)[0]
        self.values = {key: np.full(count, np.nan) for key in _KEPT}
        self.section, self.buckling = np.full((2, 2, count), np.nan)  # (sense, station): Ms and Mb
        self.closed, self.linear, self.graded = np.zeros((3, count), bool)
        self.gaps, self.compression_gaps = np.full((2, count), "", object)
        for profile, rows in steel.by_section(stations.members):
            if isinstance(profile, str):
                self.gaps[rows] = profile
            else:
                self._fill(profile, rows)
        self.gradients = Gradients(steel.restraints, stations, self.elements)

    def _fill(self, profile: Profile, rows: Array) -> None:
        for sense, side in enumerate(_SIDES):
            sheet = profile.formulas(self.steel.code)
            self.steel.give_lengths(sheet, self.elements[rows], side)
            if side > 0:
                classify(sheet, profile)
                flexure.about_x(sheet, profile, sagging=True)
            else:  # all the rest is the same in both senses
                strengths(sheet, profile, sagging=False)
            self.section[sense, rows], self.buckling[sense, rows] = sheet["Ms"], sheet["Mb"]
        for key, values in self.values.items():
            values[rows] = sheet[key]
        self.closed[rows], self.linear[rows] = profile.shape in CLOSED, adds_linearly(profile.shape, sheet.year)
        self.graded[rows] = profile.shape in ("i", "channel", "box")
        self.gaps[rows], self.compression_gaps[rows] = not_covered(sheet, profile)

    def given_cb(self, rows: Array | slice | int) -> Array:
        """NaN where Cb follows from the moments."""
        overrides, elements = self.steel.overrides, self.elements[rows]
        spans = self.steel.restraints.spans[1]
        own = self.steel.lengths["Lz"][elements] == spans.length[spans.of_element[elements]]
        automatic = np.where(own & self.gradients.whole[rows], np.nan, 1.0)
        given = overrides["cb"][elements]
        return np.asarray(np.where(self.graded[rows], np.where(np.isnan(given), automatic, given), 1.0))

    def demands(self, largest: Array, smallest: Array) -> dict[str, Array]:
        """(station) each, by symbol: the forces in their worst senses, and the factors that follow from them."""
        sheet, sizes = SteelFormulas(self.steel.code), np.maximum(largest, -smallest)
        sheet.values |= self.gradients.quarter_moments(largest[:, M3], smallest[:, M3])
        combined.gradient_factor(sheet)
        given = self.given_cb(slice(None))
        found = sheet.values | {"Cb": np.where(np.isnan(given), np.nan_to_num(sheet["Cb"], nan=1.0), given)}
        moments = np.array([largest[:, M3], -smallest[:, M3]]).clip(0)
        shares = moments / np.minimum(self.section, found["Cb"] * self.buckling)
        sense = shares[1] > shares[0]
        for symbol, both in (("Mux", moments), ("Ms", self.section), ("Mb", self.buckling)):
            found[symbol] = np.where(sense, both[1], both[0])
        found |= {"side": np.where(sense, *_SIDES[::-1]), "Pu": (-smallest[:, P]).clip(0), "Tu": largest[:, P].clip(0)}
        found |= {"Muy": sizes[:, M2], "Vuy": sizes[:, V2], "Vux": sizes[:, V3], "Qu": sizes[:, T]}
        for number, (axis, key) in enumerate((("x", "buckling_length_33"), ("y", "buckling_length_22"))):
            factor = self.gradients.equivalent_moment(number, largest, smallest)
            found[f"Cm{axis}"] = np.where(np.isnan(self.steel.overrides[key][self.elements]), factor, 1.0)
        return found

    def ratios(self, demands: dict[str, Array]) -> Array:
        """(limit state, station), in the order of LIMIT_STATES; 0 where one does not apply, and NaN if not covered."""
        found = np.zeros((len(combined.LIMIT_STATES), len(self.elements)))
        kinds, order = self.closed + 2 * self.linear, list(combined.LIMIT_STATES)
        for kind in (present := np.flatnonzero(np.bincount(kinds))):
            rows = slice(None) if len(present) == 1 else np.flatnonzero(kinds == kind)
            sheet = SteelFormulas(self.steel.code)
            sheet.values = {symbol: values[rows] for symbol, values in (self.values | demands).items()}
            combined.flexural_strength(sheet)
            for symbol in combined.ratios(sheet, closed=kind == 1, linear=kind == 2):
                found[order.index(symbol), rows] = sheet[symbol]
        return found

    def utilisation(self, largest: Array, smallest: Array) -> tuple[Array, Array]:
        """(station) each: the worst ratio under (station, 6) bounds on the forces, and its key in LIMIT_STATES.

        The forces are taken as they are, with B1 but no B2. The ratio is NaN where the section is not covered.
        """
        ratios = self.ratios(self.demands(largest, smallest))
        uncovered = (self.gaps != "") | ((self.compression_gaps != "") & (ratios[0] > LOADED))
        return np.where(uncovered, np.nan, ratios.max(axis=0)), np.array(list(combined.LIMIT_STATES))[ratios.argmax(0)]
