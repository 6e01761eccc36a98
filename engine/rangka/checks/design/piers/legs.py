"""The straight legs of a pier at a cut, and the reinforced section that they make."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from rangka.arrays import Array
from rangka.checks.design.scope import Scope
from rangka.codes.sni2847.surface import InteractionSurface
from rangka.codes.sni2847.walls import END_PITCH
from rangka.errors import InputError
from rangka.model.areas import Wall
from rangka.model.geometry import TOLERANCE
from rangka.results.piers import Cut
from rangka.sections.bar_layout import BarLayout
from rangka.sections.bar_notation import Hoops, parse_bars, parse_hoops
from rangka.sections.concrete_strength import ReinforcedSection
from rangka.sections.section import ShellSection

_NEAR = 0.01  # m


class Leg(NamedTuple):
    """Its ends are on its centre line, along the pier's local 3 and 2 from the point that forces are taken about."""

    start: tuple[float, float]
    end: tuple[float, float]
    section: ShellSection

    @property
    def length(self) -> float:
        return float(np.linalg.norm(np.subtract(self.end, self.start)))

    @property
    def along(self) -> Array:
        return np.asarray(np.subtract(self.end, self.start) / self.length)

    def distance(self, point: Array | tuple[float, float]) -> float:
        offset = np.subtract(point, self.start)
        return float(np.linalg.norm(offset - np.clip(offset @ self.along, 0, self.length) * self.along))


def walls_of(scope: Scope, cut: Cut, walls: list[Wall]) -> list[Wall]:
    """The wall of each corner of a cut."""
    return [
        walls[number] for number in (scope.mesh.topology.shell_area[cut.elements] - len(scope.model.floors)).tolist()
    ]


def find_legs(scope: Scope, cut: Cut, walls: list[Wall]) -> tuple[tuple[Leg, ...], list[Cut]]:
    """With a cut of each leg alone, whose local 2 runs along it."""
    mesh, plan = scope.mesh, cut.axes[:0:-1]
    points = (mesh.shells.corners[cut.elements, cut.corners] - cut.centroid) @ plan.T
    directions = mesh.shells.axes[cut.elements, 0] @ plan.T
    directions *= np.sign(directions @ [0.6181, 0.7861])[:, None]  # one sense for each line
    offsets = points[:, 0] * directions[:, 1] - points[:, 1] * directions[:, 0]
    reach = (points * directions).sum(axis=1)
    names = np.array([wall.section for wall in walls_of(scope, cut, walls)])
    legs, cuts, left, ties = [], [], np.ones(len(points), bool), cut.links
    while left.any():
        first = left.argmax()
        line = left & (names == names[first]) & (directions @ directions[first] > 1 - 5e-5)
        line &= abs(offsets - offsets[first]) < _NEAR
        left &= ~line
        spans = sorted(
            (reach[own].min(), reach[own].max())
            for own in (cut.elements == e for e in set(cut.elements[line].tolist()))
        )
        runs = [list(spans[0])]
        for low, high in spans[1:]:
            if low > runs[-1][1] + 2 * TOLERANCE:
                runs.append([low, high])
            runs[-1][1] = max(runs[-1][1], high)
        for low, high in runs:
            own = np.flatnonzero(line & (reach > low - TOLERANCE) & (reach < high + TOLERANCE))
            ends = (points[own[[reach[own].argmin(), reach[own].argmax()]]].round(5) + 0.0).tolist()
            legs.append(Leg(tuple(ends[0]), tuple(ends[1]), scope.model.get(ShellSection, str(names[first]))))
            along = directions[first] @ plan
            tied = np.isin(mesh.links.nodes[ties, 1], mesh.shells.nodes[cut.elements[own]])
            axes = np.array([cut.axes[0], along, np.cross(cut.axes[0], along)])
            cuts.append(cut._replace(elements=cut.elements[own], corners=cut.corners[own], links=ties[tied], axes=axes))
            ties = ties[~tied]
    return tuple(legs), cuts


def principal_axes(legs: tuple[Leg, ...]) -> Array:
    """The turn (2, 2) from the pier's local 3 and 2 to the principal axes of its legs."""
    inertia = np.zeros((2, 2))
    for leg in legs:
        middle, span = np.add(leg.start, leg.end) / 2, np.subtract(leg.end, leg.start)
        inertia += leg.length * leg.section.thickness * (np.outer(middle, middle) + np.outer(span, span) / 12)
    skew = abs(inertia[0, 1]) > 1e-4 * inertia.trace()
    angle = np.arctan2(2 * inertia[0, 1], inertia[0, 0] - inertia[1, 1]) / 2 if skew else 0.0
    return np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])


def met(legs: tuple[Leg, ...], number: int, end: int) -> list[int]:
    """The other legs that an end of one touches."""
    point = (legs[number].start, legs[number].end)[end]
    return [other for other, leg in enumerate(legs) if other != number and leg.distance(point) < _NEAR]


def _across(legs: tuple[Leg, ...], number: int, end: int) -> float:
    """Half the thickness of a leg that this one turns into."""
    turning = (legs[other] for other in met(legs, number, end) if abs(legs[other].along @ legs[number].along) < 0.9)
    return max((leg.section.thickness / 2 for leg in turning), default=0.0)


def tips(legs: tuple[Leg, ...], number: int) -> Array:
    """(end, 2): where a leg's concrete stops."""
    leg = legs[number]
    return np.array([leg.start - _across(legs, number, 0) * leg.along, leg.end + _across(legs, number, 1) * leg.along])


@lru_cache(maxsize=256)
def rings_of(legs: tuple[Leg, ...]) -> list[Array]:
    import shapely
    from shapely.geometry.polygon import orient

    strips = [
        shapely.LineString(tips(legs, number)).buffer(leg.section.thickness / 2, cap_style="flat")
        for number, leg in enumerate(legs)
    ]
    parts = map(orient, shapely.get_parts(shapely.union_all(strips, grid_size=1e-6).simplify(1e-5)))
    return [np.array(ring.coords)[:-1] for part in parts for ring in (part.exterior, *part.interiors)]


def spread(text: str) -> Hoops:
    bars = parse_hoops(text)
    assert bars
    return bars


def _bars(legs: tuple[Leg, ...], number: int) -> list[tuple[float, ...]]:
    leg, section = legs[number], legs[number].section
    web, ends, along = spread(section.vertical_bars), parse_bars(section.end_bars), leg.along
    inset = section.cover + spread(section.horizontal_bars).diameter + max((web.diameter, *ends)) / 2
    start, stop = tips(legs, number)
    length, side = float(np.linalg.norm(stop - start)), section.thickness / 2 - inset
    places, room = [], []
    for end in (0, 1):
        others, point = met(legs, number, end), (leg.start, leg.end)[end]
        # A corner's bars belong to its first leg, and a tee's to the leg that runs past.
        passing = any(min(np.hypot(*np.subtract(point, tip)) for tip in legs[other][:2]) > _NEAR for other in others)
        across = _across(legs, number, end)
        own = not others or (across > 0 and not passing and number < min(others))
        pairs = (len(ends) + 1) // 2 * own
        for index, size in enumerate(ends if own else ()):
            reach, lone = inset + index // 2 * END_PITCH / 1000, index == len(ends) - 1 and not index % 2
            places.append((length - reach if end else reach, 0.0 if lone else side * (-1) ** index, size))
        room.append(inset + (pairs - 1) * END_PITCH / 1000 + web.spacing / 2 if pairs else 0.0 if own else 2 * across)
    clear = length - sum(room)
    if side < 0 or clear < -web.spacing:
        raise section.refuse("its bars do not fit in this pier. Use fewer end bars, or less cover.")
    # The web's steel is spread evenly, so that its area does not depend on where the first bar is put.
    count = max(round(clear / web.spacing), 1)
    size = web.diameter * np.sqrt(max(clear, 0) / web.spacing / count)
    sides = (side, -side) if section.curtains == 2 else (0.0,)
    places += [(room[0] + (index + 0.5) * clear / count, at, size) for index in range(count) for at in sides if size]
    normal = np.array([along[1], -along[0]])
    return [(*(start + reach * along + at * normal).tolist(), size) for reach, at, size in places]


@lru_cache(maxsize=128)
def surface_of(legs: tuple[Leg, ...], fc: float, fy: float) -> InteractionSurface:
    if len(legs) > 40:
        raise InputError("It has more than 40 legs. Label its parts as separate piers.")
    bars = np.array([bar for number in range(len(legs)) for bar in _bars(legs, number)])
    bare = tuple(
        leg._replace(section=ShellSection("Bare", material="Bare", thickness=leg.section.thickness)) for leg in legs
    )
    return InteractionSurface(ReinforcedSection(rings_of(bare), BarLayout(bars[:, :2], bars[:, 2], None), fc, fy))


def elastic_stresses(rings: list[Array], points: Array, loads: Array) -> Array:
    """(point, load): compression on the gross section under (3, load), whatever its principal axes."""
    start, end = np.concatenate(rings), np.concatenate([np.roll(ring, -1, axis=0) for ring in rings])
    twice = start[:, 0] * end[:, 1] - end[:, 0] * start[:, 1]
    corners = np.insert(np.stack([0 * start, start, end], axis=1), 0, 1.0, axis=2)
    sums = corners.sum(axis=1)
    moments = (np.einsum("t,tca,tcb->ab", twice, corners, corners) + np.einsum("t,ta,tb->ab", twice, sums, sums)) / 24
    return np.asarray(np.insert(points, 0, 1.0, axis=1) @ np.linalg.solve(moments, loads))
