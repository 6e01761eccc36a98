"""The worst forces in each zone: the quarter of a span at end I, its middle half, and the quarter at end J."""

from typing import NamedTuple

import numpy as np

from rangka.arrays import Array
from rangka.checks.design.combinations import earthquake_combinations
from rangka.checks.design.concrete_beams.spans import Spans
from rangka.checks.design.scope import DIVISIONS, Scope
from rangka.mechanics.frame import M2, M3, V2, V3, P, T
from rangka.results.diagrams import Stations

ZONES = ("end I", "midspan", "end J")
# The last two are the gravity shear of a simple span in an earthquake, where the moment rises along it and falls.
HOGGING, SAGGING, SHEAR, TORSION, TENSION, COMPRESSION, MINOR_MOMENT, MINOR_SHEAR, RISING, FALLING = range(10)
_NOTHING = 1e-4  # kN or kN·m


class Envelope(NamedTuple):
    """(zone, effect) each, with three zones to a span."""

    values: Array
    combinations: Array  # places in the scope's list
    stations: Array


def _stations(scope: Scope, spans: Spans) -> tuple[Stations, Array]:
    """With the span of each, in order."""
    even = np.linspace(spans.faces[:, 0], spans.faces[:, 1], DIVISIONS + 1, axis=1)
    jumps, longest = scope.stations(np.unique(spans.members), 1), spans.faces.max() + 1
    found = np.searchsorted(spans.members * longest + spans.faces[:, 0], jumps.members * longest + jumps.distances) - 1
    low, high = spans.faces[found].T
    inside = (spans.members[found] == jumps.members) & (jumps.distances > low + 1e-6) & (jumps.distances < high - 1e-6)
    owners = np.concatenate([np.repeat(np.arange(len(even)), DIVISIONS + 1), found[inside]])
    distances = np.concatenate([even.ravel().round(12), jumps.distances[inside]])
    after = np.concatenate([np.tile(np.arange(DIVISIONS + 1) < DIVISIONS, len(even)), jumps.after[inside]])
    order = np.lexsort((after, distances, owners))
    return Stations(spans.members[owners[order]], distances[order], after[order]), owners[order]


def find_envelope(scope: Scope, spans: Spans) -> Envelope:
    shape = (3 * len(spans.members), FALLING + 1)
    if not (shape[0] and scope.combinations):
        return Envelope(np.zeros(shape), np.zeros(shape, int), np.zeros(shape))
    stations, owners = _stations(scope, spans)
    first, last = np.flatnonzero(np.diff(owners, prepend=-1)), np.flatnonzero(np.diff(owners, append=-1))
    shaken = earthquake_combinations(scope)
    worst, cases = np.full((shape[1], len(owners)), -np.inf), np.zeros((shape[1], len(owners)), np.int32)
    for number, (_, largest, smallest) in enumerate(scope.demands(scope.forces(stations))):
        sizes = np.maximum(largest, -smallest)
        effects = [-smallest[:, M3], largest[:, M3], sizes[:, V2], sizes[:, T], largest[:, P], -smallest[:, P]]
        effects += [sizes[:, M2], sizes[:, V3]]
        if shaken[number]:
            moment, shear = ((largest[:, force] + smallest[:, force]) / 2 for force in (M3, V2))
            slope = -shear - ((moment[last] - moment[first]) / spans.lengths)[owners]
            effects += [slope, -slope]
        for row, effect in enumerate(effects):
            worse = effect > worst[row] + 1e-9
            np.copyto(worst[row], effect, where=worse)
            cases[row, worse] = number

    share = (stations.distances - spans.faces[owners, 0]) / spans.lengths[owners]
    zone, at = np.nonzero([share < 0.25 + 1e-6, abs(share - 0.5) < 0.25 + 1e-6, share > 0.75 - 1e-6])
    order = np.argsort(3 * owners[at] + zone, kind="stable")
    zones, at = (3 * owners[at] + zone)[order], at[order]
    starts = np.flatnonzero(np.diff(zones, prepend=-1))
    values = np.maximum.reduceat(worst[:, at], starts, axis=1)
    places = np.maximum.reduceat(np.where(worst[:, at] == values[:, zones], at, 0), starts, axis=1)
    values[abs(values) < _NOTHING] = 0.0
    values[:RISING] = np.maximum(values[:RISING], 0.0)
    return Envelope(values.T, np.take_along_axis(cases, places, axis=1).T, stations.distances[places].T)
