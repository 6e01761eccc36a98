"""One section with its bars, and its limit states. Each works on a whole Loading, or on one entry for a sheet."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from typing import NamedTuple

import numpy as np

from rangka.checks.design.concrete_columns.loading import ALONG, END_I, END_J, Loading
from rangka.checks.design.concrete_sheets import interaction
from rangka.codes.sni2847 import columns
from rangka.codes.sni2847.columns import ColumnShape, Ties
from rangka.codes.sni2847.editions import Edition
from rangka.codes.sni2847.factors import Number
from rangka.codes.sni2847.flexure import BAR_GRADE_LIMIT, PROBABLE
from rangka.codes.sni2847.rules import Rule, rule
from rangka.codes.sni2847.slenderness import (
    NON_SWAY,
    SECOND_ORDER_LIMIT,
    non_sway_magnifier,
    stability_index,
    sway_magnifier,
)
from rangka.codes.sni2847.surface import InteractionSurface, MomentCurves
from rangka.sections.bar_layout import bar_layout, bars_in_zone, bars_on_faces
from rangka.sections.bar_notation import parse_bars, parse_hoops
from rangka.sections.concrete_strength import ReinforcedSection
from rangka.sections.section import Section
from rangka.tables import UNWRITTEN, Working

State = Callable[[Loading, Working], list[Rule]]


class Point(NamedTuple):
    """One of the loads that a combination is checked for."""

    place: int
    bound: int  # 0 for the most compression, and 1 for the least
    least_axis: int = -1  # the one that takes the minimum moment


POINTS = (
    *(Point(place, bound) for place in (END_I, END_J) for bound in (0, 1)),
    *(Point(ALONG, 0, 0), Point(ALONG, 0, 1), Point(ALONG, 1)),
)


class Family(NamedTuple):
    """Limit states of which a sheet shows the worst."""

    key: str
    title: str
    states: tuple[State, ...]
    remedy: str


@lru_cache(maxsize=128)
def _surface(section: Section, fc: float, fy: float) -> InteractionSurface:
    return InteractionSurface(ReinforcedSection.of(section, bar_layout(section), fc, fy), mirrored=True)


def ties_of(text: str) -> Ties:
    hoops = parse_hoops(text)
    assert hoops
    return Ties(hoops.legs, round(1000 * hoops.diameter, 6), round(1000 * hoops.spacing, 6))


@dataclass(frozen=True, eq=False)
class ConcreteColumn:
    edition: Edition
    section: Section  # with bars and hoops, given or proposed
    fc: float  # these four are in kPa
    fy: float
    fyt: float
    modulus: float
    special: bool
    p_delta: bool

    @cached_property
    def shape(self) -> ColumnShape:
        section, circle = self.section, self.section.shape == "circle"
        sizes = (round(1000 * section.depth, 6), round(1000 * (section.depth if circle else section.width), 6))
        bars = tuple(round(1000 * size, 6) for size in parse_bars(section.column_bars))
        grades = (self.fc / 1000, self.fy / 1000, self.fyt / 1000)
        return ColumnShape(
            circle, sizes, 1000 * section.cover, *grades, bars, (2, 2) if circle else bars_on_faces(section)
        )

    @property
    def surface(self) -> InteractionSurface:
        return _surface(self.section, self.fc, min(self.fy, 1000 * BAR_GRADE_LIMIT))

    def _curves(self, fy: float) -> MomentCurves:
        return MomentCurves(ReinforcedSection.of(self.section, bar_layout(self.section), self.fc, fy))

    @cached_property
    def nominal(self) -> MomentCurves:
        return self._curves(min(self.fy, 1000 * BAR_GRADE_LIMIT))

    @cached_property
    def probable(self) -> MomentCurves:
        return self._curves(PROBABLE * self.fy)

    def moment(self, point: Point, axis: int, loading: Loading, work: Working) -> tuple[Number, Number, Number]:
        """With second-order effects; without them; and whether the column is slender."""
        edition, shape, name = self.edition, self.shape, f"Mu{axis + 2}"
        story = loading.story_load, loading.story_drift[axis], loading.story_shear[axis], loading.story_height
        index = stability_index(edition, *story, work if work.kept and story[1] else UNWRITTEN)
        steady, swaying = loading.steady[point.place, axis], loading.swaying[point.place, axis]
        work.given("Mns", steady, f"Moment about {axis + 2} from gravity", unit="kN·m")
        work.given("Ms", swaying, "From the other loads" + (", with P-delta" if self.p_delta else ""), unit="kN·m")
        factor = (
            work.given("δs", 1.0, "The analysis has P-delta") if self.p_delta else sway_magnifier(edition, index, work)
        )
        moment = steady + factor * swaying
        work.step("M" if point.place == ALONG else name, "{Mns} + {δs} × {Ms}", moment, "With sway", unit="kN·m")
        # Drifts that hold P-delta already are 1 + Q times the first-order ones.
        first = abs(steady + swaying / (1 + self.p_delta * index))
        if point.place != ALONG:
            return moment, first, False
        axial, depth = loading.axial[ALONG, point.bound], shape.sizes[1 - axis]
        sustained = np.clip(loading.sustained / np.maximum(axial, 1e-9), 0, 1)
        inertia = shape.area * depth**2 / (16 if shape.circle else 12)
        sizes = loading.length, depth, inertia, self.modulus / 1000
        found = non_sway_magnifier(
            edition,
            axial,
            loading.end_ratio[axis],
            sustained,
            *sizes,
            circle=shape.circle,
            sways=index > NON_SWAY,
            work=work,
        )
        least = found.minimum * (point.least_axis == axis)
        formula = "{δ} × max({M}, {M,min})" if work.kept and least else "{δ} × {M}"
        moment = work.step(name, formula, found.factor * np.maximum(moment, least), "Design moment", unit="kN·m")
        return moment, np.maximum(first, least), found.slender

    def load(self, point: Point, loading: Loading, work: Working = UNWRITTEN) -> tuple[Number, Number, Number]:
        """Zero along a short column that is loaded only at its ends."""
        (about_2, _, first), (about_3, _, second) = (self.moment(point, axis, loading, work) for axis in (0, 1))
        counts = (point.place != ALONG) | loading.loaded | first | second
        return loading.axial[point.place, point.bound] * counts, about_2 * counts, about_3 * counts

    def _bending(self, point: Point, loading: Loading, work: Working) -> list[Rule]:
        return [interaction(self.edition, self.surface, self.load(point, loading, work), work)]

    def _second_order(self, axis: int, loading: Loading, work: Working) -> list[Rule]:
        second, first, _ = self.moment(Point(ALONG, 0, axis), axis, loading, work)
        # A moment below the minimum is too small for its growth to mean anything.
        least = np.maximum(loading.axial[ALONG, 0], 1) * (15 + 0.03 * self.shape.sizes[1 - axis]) / 1000
        first = work.given("Mo", np.maximum(first, least), "First-order moment, and at least M,min", unit="kN·m")
        ratio, formula = second / (SECOND_ORDER_LIMIT * first), f"{{Mu{axis + 2}}}/(1.4 × {{Mo}})"
        return [rule(self.edition, "second_order", "Second-order moment", formula, ratio, work)]

    def _shear(self, ties: Ties, way: int, at_end: bool, loading: Loading, work: Working) -> list[Rule]:
        demand, (most, least) = loading.shears[way], loading.axial[ALONG]
        hinging = self.special & loading.shaken
        if np.any(hinging):
            own = self.probable.most(1 - way, least, most)
            probable = columns.probable_shear(self.edition, own, loading.beams[1 - way], loading.length, demand, work)
            demand = np.where(hinging, probable, demand)
        return columns.column_shear(
            self.edition, self.shape, ties, way, demand, least, hinging=hinging & at_end, work=work
        )

    def _detail(self, ties: Ties, at_end: bool, loading: Loading, work: Working) -> list[Rule]:
        rules = columns.tie_rules(self.edition, self.shape, ties, work)
        if self.special and at_end:
            columns.hinge_length(self.shape, loading.length, work)
            rules += columns.confinement(self.edition, self.shape, ties, loading.axial[ALONG, 0] * loading.shaken, work)
        elif self.special:
            rules.append(columns.middle_spacing(self.edition, self.shape, ties, work))
        return rules

    def _steel(self, loading: Loading, work: Working) -> list[Rule]:
        rules = columns.steel_ratio(self.edition, self.shape, special=self.special, work=work)
        return rules + (columns.special_size(self.edition, self.shape, work) if self.special else [])

    def hoop_states(self, ties: Ties, at_end: bool) -> tuple[State, ...]:
        return *(partial(self._shear, ties, way, at_end) for way in (0, 1)), partial(self._detail, ties, at_end)

    @property
    def bending(self) -> Family:
        states = tuple(partial(self._bending, point) for point in POINTS)
        return Family("interaction", "Axial force with bending", states, "Add bars, or enlarge the section.")

    @property
    def families(self) -> list[Family]:
        section, closer = self.section, "Use closer or larger hoops, or more legs."
        ends = self.hoop_states(ties_of(section.hoops), True)
        middle = self.hoop_states(ties_of(bars_in_zone(section, middle=True)[2]), False)
        slender = tuple(partial(self._second_order, axis) for axis in (0, 1))
        sheared = closer + " If Vs,max governs, enlarge the section."
        return [
            self.bending,
            Family("second-order", "Slenderness", slender, "Enlarge the section, or stiffen the story."),
            Family("shear-2", "Shear along 2", (ends[0], middle[0]), sheared),
            Family("shear-3", "Shear along 3", (ends[1], middle[1]), sheared),
            Family("steel", "Steel and size", (self._steel,), "Change the section or its bars."),
            Family("end-hoops", "Hoops at the ends", ends[2:], closer),
            Family("middle-hoops", "Hoops in the middle", middle[2:], closer),
        ]
