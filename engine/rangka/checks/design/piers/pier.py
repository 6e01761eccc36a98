"""One pier in one story: its bars, given or proposed, and its limit states."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from itertools import product
from typing import NamedTuple

import numpy as np

from rangka.arrays import Array
from rangka.checks.design.concrete_basis import UNKNOWN_WALLS, edition_of, unknown_directions
from rangka.checks.design.concrete_columns.column import ties_of
from rangka.checks.design.concrete_sheets import interaction
from rangka.checks.design.designer import PASSING
from rangka.checks.design.piers.boundary import Boundary, boundary_rules, find_boundary, with_boundary
from rangka.checks.design.piers.legs import Leg, spread, surface_of
from rangka.checks.design.scope import Scope
from rangka.codes.sni2847 import walls
from rangka.codes.sni2847.columns import Ties
from rangka.codes.sni2847.flexure import BAR_GRADE_LIMIT
from rangka.codes.sni2847.rules import Rule
from rangka.codes.sni2847.surface import InteractionSurface
from rangka.errors import InputError
from rangka.sections.bar_notation import hoops_text
from rangka.sections.materials import Material
from rangka.sections.section import ShellSection
from rangka.tables import UNWRITTEN, Working

_CHOICES = (
    *("D10-300", "D10-200", "D10-150", "D13-200", "D13-150", "D16-200", "D16-150", "D19-150", "D22-150"),
    *("D22-100", "D25-100", "D29-100"),
)
_TIES = Ties(*np.array([ties_of(text) for text in _CHOICES]).T)


class Face(NamedTuple):
    """A pier at one of its cuts. Compression is positive."""

    location: str
    legs: tuple[Leg, ...]
    loads: Array  # (3, combination, 8): every corner of the range of P, M2 and M3
    shears: Array  # (leg, combination)
    axial: Array  # (leg, combination): the least in each leg


class State(NamedTuple):
    key: str
    title: str
    face: Face
    case: int  # -1 where no one combination decides
    rules: Callable[[Working], list[Rule]]
    remedy: str


@lru_cache(maxsize=1024)
def _changed(section: ShellSection, field: str, text: str) -> ShellSection:
    return section.changed(**{field: text})


@lru_cache(maxsize=1024)
def _evenly_tied(section: ShellSection) -> ShellSection:
    return section.changed(horizontal_bars=hoops_text(spread(section.horizontal_bars)._replace(spacing=0.2)))


class Pier:
    """Raises InputError if it cannot be designed. `heights` are of its story and of the whole wall."""

    def __init__(self, scope: Scope, faces: list[Face], heights: tuple[float, float], shaken: Array | None) -> None:
        """`shaken` marks the combinations with an earthquake, and is None unless the wall is special."""
        self.edition, self.faces, self.heights = edition_of(scope), faces, heights
        self.shaken, self.special = shaken, shaken is not None
        self.given = {leg.section.name: leg.section for face in faces for leg in face.legs}
        materials, strengths, grades = scope.model.all(Material), [], []
        for section in self.given.values():
            if not (strength := materials[section.material].fc):
                raise InputError(f"Material '{section.material}' has no f'c. Give it one.")
            strengths.append(strength)
            grades.append((section.bar_material and materials[section.bar_material].fy) or scope.settings.bar_strength)
        self.fc, self.fy = min(strengths), float(min(grades))
        unclassed = not self.special and any(unknown_directions(scope, scope.settings.concrete_walls))
        self.gaps = [UNKNOWN_WALLS] if unclassed else []
        self.confined: dict[str, ShellSection] = {}  # those that need special boundary elements, with them
        self._propose()
        self.boundaries = self._boundaries()

    def _set(self, names: list[str], field: str, text: str) -> None:
        self._replace({name: _changed(self.sections[name], field, text) for name in names})

    def _replace(self, sections: dict[str, ShellSection]) -> None:
        self.sections |= sections
        self.faces = [
            face._replace(legs=tuple(leg._replace(section=self.sections[leg.section.name]) for leg in face.legs))
            for face in self.faces
        ]

    def web(self, leg: Leg) -> walls.Web:
        section = leg.section
        bars = [ties_of(text) if text.strip() else _TIES for text in (section.vertical_bars, section.horizontal_bars)]
        sizes = [round(1000 * size, 3) for size in (leg.length, section.thickness, self.heights[1])]
        return walls.Web(
            sizes[0], sizes[1], sizes[2], self.fc / 1000, self.fy / 1000, section.curtains, bars[0], bars[1]
        )

    def _lightest(self, names: list[str], word: str) -> int:
        """The first choice that meets the rules of shear and least steel for the vertical or horizontal bars."""
        worst = np.zeros(len(_CHOICES))
        for face in self.faces:
            for leg, shears, least in zip(face.legs, face.shears, face.axial, strict=True):
                if leg.section.name not in names:
                    continue
                web = self.web(leg)
                rules = walls.web_steel(self.edition, web, shears.max(), special=self.special)
                worst = np.max([worst, *(one.ratio for one in rules if word in one.title.lower())], axis=0)
                if word == "horizontal":
                    sheared = walls.wall_shear(self.edition, web, shears[:, None], least[:, None], special=self.special)
                    worst = np.maximum(worst, sheared.ratio.max(axis=0))
        return int(np.maximum(worst, PASSING).argmin())

    def _propose(self) -> None:
        self.sections = dict(self.given)
        for name in (name for name, one in self.given.items() if not one.horizontal_bars.strip()):
            self._set([name], "horizontal_bars", _CHOICES[self._lightest([name], "horizontal")])
        names = [name for name, one in self.given.items() if not one.vertical_bars.strip()]

        def serves(text: str) -> bool:
            self._set(names, "vertical_bars", text)
            return all(self.surface(face).carries(face.loads) for face in self.faces)

        if names:
            least = self._lightest(names, "vertical")
            enough = least if serves(_CHOICES[least]) else bisect_left(_CHOICES, True, least + 1, key=serves)
            self._set(names, "vertical_bars", _CHOICES[min(enough, len(_CHOICES) - 1)])

    def surface(self, face: Face) -> InteractionSurface:
        # The spacing of horizontal bars changes nothing here, so piers that differ only in it share a surface.
        legs = tuple(leg._replace(section=_evenly_tied(leg.section)) for leg in face.legs)
        return surface_of(legs, self.fc, min(self.fy, 1000 * BAR_GRADE_LIMIT))

    def _boundaries(self) -> dict[tuple[int, int], Boundary]:
        """By face and leg."""
        if self.shaken is None:
            return {}
        found, lengths = {}, dict[str, float]()
        for place, face in enumerate(self.faces):
            for number, leg in enumerate(face.legs):
                one = found[place, number] = find_boundary(
                    self.surface(face).section, face.legs, number, face.loads[:, self.shaken]
                )
                if one.depth:
                    needed = walls.boundary_length(self.edition, 1000 * leg.length, 1000 * one.depth) / 1000
                    lengths[leg.section.name] = max(lengths.get(leg.section.name, 0.0), needed)
                if leg.length <= 6 * leg.section.thickness and len(face.legs) == 1:
                    self.gaps = [
                        "It is at most 6 thicknesses long, and the rules for such narrow piers are not checked."
                    ]
        webs = {leg.section.name: self.web(leg) for face in self.faces for leg in face.legs}
        self.confined = {
            name: with_boundary(self.edition, self.sections[name], webs[name], length)
            for name, length in lengths.items()
        }
        if any(
            self.given[name].vertical_bars.strip() and not self.given[name].boundary_hoops.strip() for name in lengths
        ):
            self.gaps.append("It needs special boundary elements, and its section gives no hoops for them.")
        return found

    @property
    def source(self) -> str:
        given = [bool(text.strip()) for one in self.given.values() for text in (one.vertical_bars, one.horizontal_bars)]
        return "provided" if all(given) else "partly proposed" if any(given) else "proposed"

    def _bending(self, face: Face, load: tuple[float, float, float], work: Working) -> list[Rule]:
        return [interaction(self.edition, self.surface(face), load, work)]

    def _shear(self, web: walls.Web, shear: float, axial: float, work: Working) -> list[Rule]:
        return [walls.wall_shear(self.edition, web, shear, axial, special=self.special, work=work)]

    def _steel(self, web: walls.Web, shear: float, work: Working) -> list[Rule]:
        return walls.web_steel(self.edition, web, shear, special=self.special, work=work)

    def _buckling(self, web: walls.Web, axial: float, work: Working) -> list[Rule]:
        return [walls.slender_wall(self.edition, web, 1000 * self.heights[0], axial, work)]

    def states(self) -> Iterator[State]:
        """Each under its worst combination."""
        for place, face in enumerate(self.faces):
            ratios = self.surface(face).ratio(*face.loads)
            case, corner = map(int, np.unravel_index(ratios.argmax(), ratios.shape))
            rules = partial(self._bending, face, tuple(face.loads[:, case, corner]))
            yield State(
                "interaction", "axial force with bending", face, case, rules, "Add vertical or end bars, or enlarge it."
            )
            areas = [leg.length * leg.section.thickness for leg in face.legs]
            for number, leg in enumerate(face.legs):
                web, shears, least = self.web(leg), face.shears[number], face.axial[number]
                case = int(self._shear(web, shears, least, UNWRITTEN)[0].ratio.argmax())
                rules = partial(self._shear, web, shears[case], least[case])
                yield State("shear", "shear", face, case, rules, "Add horizontal bars, or thicken it.")
                rules = partial(self._steel, web, shears.max())
                yield State("steel", "least steel", face, int(shears.argmax()), rules, "Use more or closer bars.")
                if walls.is_slender(web, 1000 * self.heights[0]):
                    most = face.loads[0].max(axis=1) * areas[number] / sum(areas)
                    rules = partial(self._buckling, web, max(most.max(), 0.0))
                    yield State("buckling", "buckling out of plane", face, int(most.argmax()), rules, "Thicken it.")
                if boundary := self.boundaries.get((place, number)):
                    section = self.confined.get(leg.section.name, leg.section)
                    rules = partial(boundary_rules, self.edition, web, section, boundary, 1000 * self.heights[0])
                    yield State("boundary", "boundary elements", face, -1, rules, "Confine more of it, or thicken it.")


def corners(largest: Array, smallest: Array) -> Array:
    """(3, combination, 8), from the (combination, 3) bounds of P, M2 and M3."""
    picks = np.array(list(product((True, False), repeat=3))).T[:, None]
    return np.asarray(
        np.where(picks, largest.T[..., None], smallest.T[..., None]) * np.array([-1, 1, 1])[:, None, None]
    )
