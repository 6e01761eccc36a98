"""The bars of every zone: those that its section has, or else the fewest that will do."""

from dataclasses import replace
from functools import lru_cache
from itertools import count
from typing import NamedTuple

import numpy as np

from rangka.arrays import Array
from rangka.checks.design.concrete_basis import edition_of, grades_of
from rangka.checks.design.concrete_beams.envelope import Envelope
from rangka.checks.design.concrete_beams.limits import least_moment, least_steel, torsion_bars
from rangka.checks.design.concrete_beams.spans import Spans
from rangka.checks.design.concrete_beams.stirrups import required_stirrups
from rangka.checks.design.concrete_beams.zones import BOTTOM, COUNT, SMALLEST, TOP, Zones
from rangka.checks.design.scope import Scope
from rangka.codes.sni2847.flexure import BAR_GRADE_LIMIT, LEAST_STRAIN, moment_strength, probable_moment
from rangka.codes.sni2847.frame_beams import ORDINARY
from rangka.codes.sni2847.shear import STIRRUP_GRADE_LIMIT
from rangka.errors import InputError
from rangka.model.design import Design
from rangka.sections.bar_layout import bar_layout, bars_in_zone
from rangka.sections.bar_notation import Hoops, bars_text, hoops_text, parse_hoops
from rangka.sections.materials import Material
from rangka.sections.section import Section

_MOST_LAYERS = 3
_SPACING_STEP, _CLOSEST, _COMFORTABLE = 25, 50, 75  # mm; legs are added before hoops come closer than the last
_LEG_ROOM = 80  # mm of width to each leg


class Stock(NamedTuple):
    """What the beams of one section have, and may be given."""

    section: Section  # with hoops, if it had none
    has_bars: bool
    has_hoops: bool
    faces: Array  # (choice, property): top and bottom at the ends and then in the middle, or else 2, 3, 4... bars


def _face(section: Section, middle: bool, sense: int) -> list[float]:
    layout = bar_layout(section, middle)
    own = sense * layout.points[:, 1] > 0
    areas, sizes = 1e6 * layout.areas[own], 1000 * layout.diameters[own]
    depths = 1000 * (section.depth / 2 - abs(layout.points[own, 1]))
    inner = areas * (depths - sizes / 2 > (depths - sizes / 2).min() + 1e-6)
    groups = [value for part in (areas, inner) for value in (part.sum(), part @ depths / max(part.sum(), 1e-9))]
    return [*groups, depths.min(), sizes.min(), sizes.max(), len(sizes)]


@lru_cache(maxsize=256)
def stock_of(section: Section, settings: Design) -> Stock:
    """Raises InputError for a section that cannot be designed as a beam."""
    if section.shape != "rectangle":
        raise InputError("Only rectangular concrete beams are designed.")
    if section.column_bars.strip():
        raise section.refuse("it has a column's bars. Give this beam a section with top and bottom bars.")
    has_hoops = bool(section.hoops.strip())
    if not has_hoops:
        section = section.changed(hoops=hoops_text(Hoops(2, settings.hoop_size, 0.1)), middle_hoops="")
    if (section.top_bars + section.bottom_bars + section.middle_top_bars + section.middle_bottom_bars).strip():
        faces = [_face(section, middle, sense) for middle in (False, True) for sense in (1, -1)]
        return Stock(section, True, has_hoops, np.array(faces))
    faces, thickest = [], max(section.hoops, section.middle_hoops, key=_hoop_size)
    for number in count(2):
        bars = bars_text(number, settings.beam_bar_size)
        trial = section.changed(top_bars=bars, bottom_bars=bars, hoops=thickest)
        try:
            layers = len(np.unique(bar_layout(trial).points[:, 1].round(6))) // 2
        except InputError:
            break
        if layers > min(_MOST_LAYERS, number - 1):
            break
        faces.append(_face(trial, False, 1))
    if not faces:
        raise section.refuse("two bars do not fit side by side. Widen it, or design with smaller bars.")
    return Stock(section, False, has_hoops, np.array(faces))


def _hoop_size(text: str) -> float:
    return hoops.diameter if (hoops := parse_hoops(text)) else 0.0


def _constants(scope: Scope, stock: Stock, middle: bool) -> list[float]:
    section, (fy, fyt) = stock.section, grades_of(scope, stock.section)
    hoops = parse_hoops(bars_in_zone(section, middle)[2])
    fc = scope.model.get(Material, section.material).fc
    assert hoops and fc
    grades = [fc / 1000, min(fy / 1000, BAR_GRADE_LIMIT), min(fyt / 1000, STIRRUP_GRADE_LIMIT)]
    sizes = (section.width, section.depth, section.cover, hoops.diameter, hoops.spacing)
    return [*grades, *(round(1000 * size, 6) for size in sizes), hoops.legs]


class Reinforcement:
    """With `pooled`, all the beams of a section get the same bars, and the same at both ends."""

    def __init__(self, scope: Scope, spans: Spans, envelope: Envelope, *, pooled: bool = False) -> None:
        sections = [scope.sections[member] for member in spans.members.tolist()]
        named = {section.name: section for section in sections}
        numbers = {name: number for number, name in enumerate(named)}
        self.stocks = [stock_of(section, scope.settings) for section in named.values()]
        self.stock = np.repeat(np.array([numbers[section.name] for section in sections], int), 3)
        self.middle = np.arange(len(self.stock)) % 3 == 1
        self.has_bars = np.array([stock.has_bars for stock in self.stocks], bool)[self.stock]
        self.has_hoops = np.array([stock.has_hoops for stock in self.stocks], bool)[self.stock]
        self._groups, self._pooled, self._spans = 2 * self.stock + self.middle, pooled, spans
        constants = [_constants(scope, stock, middle) for stock in self.stocks for middle in (False, True)]
        fc, fy, fyt, width, height, cover, hoop, spacing, legs = np.reshape(constants, (-1, 9))[self._groups].T
        frame, edition = np.repeat(spans.classes, 3), edition_of(scope)
        hinge = np.insert(~spans.released, 1, False, axis=1).ravel() & (frame != ORDINARY)
        geometry = width, height, cover, np.repeat(1000 * spans.lengths, 3)
        bare = Zones(edition, fc, fy, fyt, *geometry, frame, hinge, envelope.values.T, None, hoop, legs, spacing)
        zones, distinct, alike = self._with_bars(bare)
        self.probable = np.array([probable_moment(edition, distinct.bending(face))[alike] for face in (TOP, BOTTOM)])
        self.zones = self._with_hoops(self._with_sway(zones))

    def _most(self, values: Array) -> Array:
        if not self._pooled:
            return values
        most = np.full(2 * len(self.stocks), values.min(initial=0))
        np.maximum.at(most, self._groups, values)
        return np.asarray(most[self._groups])

    def _with_bars(self, zones: Zones) -> tuple[Zones, Zones, Array]:
        """Adds a bar at a time wherever one is wanted. Also gives the distinct sections, and which each zone has."""
        faces = np.concatenate([np.zeros((0, COUNT + 1)), *(stock.faces for stock in self.stocks)])
        bounds = np.cumsum([0, *(len(stock.faces) for stock in self.stocks)])
        chosen = bounds[self.stock] + self.has_bars * (2 * self.middle + np.array([[TOP], [BOTTOM]]))
        while True:
            zones = replace(zones, bars=faces[chosen].transpose(0, 2, 1))
            key = 2 * (chosen[TOP] * len(faces) + chosen[BOTTOM]) + self.middle
            _, first, alike = np.unique(key, return_index=True, return_inverse=True)
            distinct = zones.take(first)
            found = np.array([moment_strength(zones.edition, distinct.bending(face)) for face in (TOP, BOTTOM)])
            nominal, strain, design = found[..., alike].transpose(1, 0, 2)
            strongest = (nominal.max(axis=0) * zones.hinge).reshape(-1, 3).max(axis=1)
            zones = replace(zones, nominal=nominal, strongest=np.repeat(strongest, 3))
            moments = zones.forces[:2]
            wanted = (moments > design) | ((strain < LEAST_STRAIN) & (moments > 0))[::-1]
            for face in (TOP, BOTTOM):
                for rule in (least_steel, torsion_bars, least_moment):
                    wanted[face] |= np.greater(*rule(face, zones))
            wanted &= ~self.has_bars & (chosen < bounds[self.stock + 1] - 1)
            if not wanted.any():
                return zones, distinct, alike
            chosen = chosen + np.array([self._most(row) for row in wanted])

    def _with_sway(self, zones: Zones) -> Zones:
        moments = (np.where(zones.special, self.probable, zones.nominal) * zones.hinge).reshape(2, -1, 3)
        sway = [[moments[TOP, :, 0], moments[BOTTOM, :, 2]], [moments[TOP, :, 2], moments[BOTTOM, :, 0]]]
        return replace(zones, sway=np.repeat(sway, 3, axis=-1))

    def _with_hoops(self, zones: Zones) -> Zones:
        while True:
            rate, widest = required_stirrups(zones)
            enough = zones.legs * np.pi / 4 * zones.hoop**2 / np.maximum(rate, 1e-9)
            wanted = self._most(enough < _COMFORTABLE) & ~self.has_hoops & ((zones.legs + 1) * _LEG_ROOM <= zones.width)
            if not wanted.any():
                steps = -self._most(-np.floor(np.minimum(enough, widest) / _SPACING_STEP + 1e-9))
                spacing = np.where(self.has_hoops, zones.spacing, np.maximum(_SPACING_STEP * steps, _CLOSEST))
                return replace(zones, spacing=spacing)
            zones = replace(zones, legs=zones.legs + wanted)

    def texts(self, row: int) -> tuple[str, str, str]:
        """A zone's top bars, bottom bars and hoops, as drawings write them."""
        stock, zones, middle = self.stocks[self.stock[row]], self.zones, bool(self.middle[row])
        top, bottom, hoops = bars_in_zone(stock.section, middle)
        if not stock.has_bars:
            top, bottom = (bars_text(int(face[COUNT]), face[SMALLEST] / 1000) for face in zones.bars[..., row])
        if stock.has_hoops:
            return top, bottom, hoops
        return top, bottom, hoops_text(Hoops(int(zones.legs[row]), zones.hoop[row] / 1000, zones.spacing[row] / 1000))
