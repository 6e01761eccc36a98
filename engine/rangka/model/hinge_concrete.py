"""The hinges of a reinforced-concrete member, from its bars."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from rangka.arrays import Array
from rangka.codes.fema356 import concrete_hinges as provisions
from rangka.codes.fema356.hinge_rows import brittle, expected_strength
from rangka.mechanics.backbone import Backbone, HingeLaw, Surface
from rangka.model.hinge_members import HingedMember
from rangka.model.structure import Structure
from rangka.sections.bar_layout import bar_layout
from rangka.sections.concrete_strength import ReinforcedSection
from rangka.sections.materials import Material
from rangka.sections.properties import extent, section_properties
from rangka.sections.section import Section
from rangka.units import Quantity


class _Sense(NamedTuple):
    """Bending one way with no axial force."""

    moment: float
    width: float
    depth: float  # effective
    excess: float  # the area of the bars in tension, less that of those in compression


class _Capacity(NamedTuple):
    senses: tuple[_Sense, ...]  # compressing the +2, +3, -2 and -3 sides
    surface: Surface


@lru_cache(maxsize=1024)
def _capacity(section: Section, middle: bool, concrete: float, steel: float, modulus: float) -> _Capacity:
    bars, angles = bar_layout(section, middle), np.pi / 2 * np.arange(4)
    reinforced = ReinforcedSection.of(section, bars, concrete, steel, modulus)
    found, senses = reinforced.at_axial(0.0, angles), []
    for number, angle in enumerate(angles):
        height, width = extent(section)[:: -1 if number % 2 else 1]
        levels = bars.points @ [np.sin(angle), np.cos(angle)]
        pulled, pushed = levels < -1e-9, levels > 1e-9
        if section.shape == "circle" or section.column_bars or not pulled.any():
            depth = 0.8 * height  # as FEMA 356 allows for columns
        else:
            depth = height / 2 - np.average(levels[pulled], weights=bars.areas[pulled])
        moment = abs((found.about_2 if number % 2 else found.about_3)[number])
        senses.append(_Sense(float(moment), width, float(depth), float(bars.areas @ pulled - bars.areas @ pushed)))
    return _Capacity(tuple(senses), Surface(*reinforced.envelope()))


class ConcreteHinges:
    def __init__(self, model: Structure, member: HingedMember) -> None:
        section, concrete, work = member.section, member.material, member.work
        middle = 0.25 < member.setting.position < 0.75
        self.member, self.hoops = member, bar_layout(section, middle).hoops
        if not concrete.fc:
            raise section.refuse(f"a hinge needs the concrete's strength. Give material '{concrete.name}' its f'c.")
        if not section.bar_material:
            raise section.refuse("its bars have no material. Choose one, such as BjTS 420.")
        bars = model.get(Material, section.bar_material)
        hoops = model.get(Material, section.hoop_material or section.bar_material)
        if not (bars.fy and hoops.fy):
            lacking = hoops if bars.fy else bars
            raise section.refuse(f"its bars need a yield strength. Give material '{lacking.name}' its fy.")
        self.concrete, self.hoop_strength = concrete.fc, hoops.fy
        self.balanced = provisions.balanced_ratio(concrete.fc, bars.fy, bars.elastic_modulus)
        self.pressure = -member.setting.axial / section_properties(section).area
        self.senses, self.surface = _capacity(
            section,
            middle,
            expected_strength("f'c", "concrete", concrete.fc, member.factor(concrete), work),
            expected_strength("fy", "rebar", bars.fy, member.factor(bars), work),
            bars.elastic_modulus,
        )

    def law(self) -> HingeLaw:
        match self.member.hinge.kind:
            case "moment":
                return HingeLaw(self._beam(self.senses[0]), self._beam(self.senses[2]))
            case "minor-moment":
                return HingeLaw(self._beam(self.senses[1]), self._beam(self.senses[3]))
            case "interacting":
                about_3, about_2 = self.surface.about_3, self.surface.about_2
                return HingeLaw(
                    self._column(self.senses[0], about_3), self._column(self.senses[1], about_2), self.surface
                )
            case "axial":
                return self._axial()
        return self._shear()

    def _web(self, sense: _Sense) -> provisions.Web:
        return provisions.Web(sense.width, sense.depth, self.concrete, self.hoops, self.hoop_strength)

    def _beam(self, sense: _Sense) -> Backbone:
        setting, work = self.member.setting, self.member.work
        shear = provisions.design_shear(sense.moment, setting.span, setting.shear, work)
        bars = sense.excess / (sense.width * sense.depth * self.balanced)
        row = provisions.beam_row(self.member.standard, self._web(sense), shear, bars, work)
        return row.backbone(sense.moment, provisions.PEAK)

    def _column(self, sense: _Sense, moments: Array) -> Backbone:
        setting, work = self.member.setting, self.member.work
        moment = max(float(np.interp(setting.axial, self.surface.axial, moments)), 0.01 * float(moments.max()))
        shear = provisions.design_shear(moment, setting.span, setting.shear, work)
        row = provisions.column_row(self.member.standard, self._web(sense), shear, self.pressure / self.concrete, work)
        return row.backbone(moment, provisions.PEAK)

    def _axial(self) -> HingeLaw:
        member = self.member
        pull = member.work.given("Ty", float(self.surface.axial[-1]), "As fy", Quantity.FORCE)
        push = member.work.given("Po", -float(self.surface.axial[0]), "0.85 f'c (Ag - As) + As fy", Quantity.FORCE)
        tension = provisions.TIE.times(member.setting.length).backbone(pull, provisions.PEAK)
        return HingeLaw(tension, brittle(push, push / member.axial_stiffness))

    def _shear(self) -> HingeLaw:
        sense = min(self.senses[::2], key=lambda sense: sense.depth)
        strength = self._web(sense).strength(self.pressure, self.member.work)
        if not strength:
            raise self.member.section.refuse("in tension and with no hoops it has no shear strength. Give it hoops.")
        backbone = brittle(strength, strength / self.member.sway_stiffness)
        return HingeLaw(backbone, backbone)
