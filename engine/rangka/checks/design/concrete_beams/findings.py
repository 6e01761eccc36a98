"""Every limit state in every zone, and the worst of each beam."""

from functools import cached_property

import numpy as np

from rangka.arrays import Array
from rangka.checks.design.concrete_basis import UNKNOWN_FRAMES
from rangka.checks.design.concrete_beams.beams import Beams
from rangka.checks.design.concrete_beams.envelope import COMPRESSION, FALLING, MINOR_MOMENT, MINOR_SHEAR, TENSION
from rangka.checks.design.concrete_beams.limits import LIMITS
from rangka.checks.design.concrete_beams.stirrups import GRAVITY
from rangka.checks.design.concrete_beams.zones import AREA, OUTERMOST
from rangka.checks.design.designer import PASSING, Outcome
from rangka.checks.design.hidden_axial import HIDDEN, HiddenAxial
from rangka.codes.sni2847.factors import PHI_SHEAR
from rangka.codes.sni2847.frame_beams import ORDINARY
from rangka.codes.sni2847.shear import concrete_shear
from rangka.tables import UNWRITTEN

_SLIGHT, _NEGLIGIBLE = 0.1, 0.02  # shares of the bars' strength that tension and minor-axis bending may take
_TORSION_BAR_SPACING = 300  # mm


class Findings(Beams):
    @cached_property
    def owners(self) -> Array:
        """(zone): its member."""
        return np.repeat(self.spans.members, 3)

    @cached_property
    def usage(self) -> Array:
        """(limit, zone): demand over capacity."""
        found = (limit.find(self.reinforcement.zones, UNWRITTEN) for limit in LIMITS)
        return np.array([demand / np.maximum(capacity, 1e-9) for demand, capacity in found])

    @cached_property
    def ratios(self) -> Array:
        """The same, less the rules of detailing that are met: hoops at their widest spacing say nothing of strength."""
        of_strength = np.array([[limit.effect is not None] for limit in LIMITS])
        return np.asarray(self.usage * (of_strength | (self.usage > PASSING)))

    def clause(self, limit: int, row: int) -> str:
        zones, one = self.reinforcement.zones, LIMITS[limit]
        return zones.edition.clauses[one.rule if zones.special[row] else one.intermediate_rule or one.rule]

    def cause(self, limit: int, row: int) -> tuple[str, float]:
        """The combination and the station."""
        effect = LIMITS[limit].effect
        if effect is None or not self.scope.combinations:
            return "", np.nan
        if effect == GRAVITY and self.reinforcement.zones.falls[row]:
            effect = FALLING
        return self.scope.combinations[self.envelope.combinations[row, effect]], self.envelope.stations[row, effect]

    def _uncovered(self) -> dict[str, Array]:
        """What is not checked, and in which zones."""
        zones, spans = self.reinforcement.zones, self.spans
        forces, framed, inset = zones.forces, zones.frame != ORDINARY, zones.bars[:, OUTERMOST].max(axis=0)
        pull = 0.9 * 2 * zones.bars[:, AREA].min(axis=0) * zones.fy / 1000
        share = (forces[TENSION] + 2000 * forces[MINOR_MOMENT] / np.maximum(zones.width - 2 * inset, 1)) / pull
        bending = self.usage[[limit.rule == "flexure" for limit in LIMITS]].max(axis=0)
        sideways = PHI_SHEAR * concrete_shear(zones.edition, zones.fc, zones.height, zones.width - inset)
        hidden = HiddenAxial(self.scope)
        return {
            HIDDEN: (hidden.found | hidden.unknown)[self.owners],
            "Axial compression is above 0.1 Ag f'c: design it as a column.": (
                1000 * forces[COMPRESSION] > 0.1 * zones.width * zones.height * zones.fc
            ),
            "Axial tension or minor-axis bending is too large to neglect, and is not checked.": (
                (share > _SLIGHT) | ((share > _NEGLIGIBLE) & (share + bending > 1) & (bending <= 1))
            ),
            "Minor-axis shear is too large to neglect, and is not checked.": forces[MINOR_SHEAR] > sideways / 2,
            "A span of at most 4 times the height is a deep beam, whose rules are not checked.": (
                (zones.span <= 4 * zones.height) & ~np.repeat(spans.pieces, 3)
            ),
            UNKNOWN_FRAMES: np.repeat(spans.unclassed, 3),
            "The rules for coupling beams are not checked.": framed & np.repeat(spans.coupling, 3),
            "The span is drawn as several members, so the rules of its moment frame are not checked. Draw it as one.": (
                np.repeat(spans.split_frames, 3)
            ),
            "Torsion needs side bars at most 300 mm apart, which a section cannot hold: check them yourself.": (
                zones.twisted & self.reinforcement.has_bars & (zones.height - 2 * inset > _TORSION_BAR_SPACING)
            ),
        }

    @cached_property
    def gaps(self) -> dict[int, str]:
        found = dict(self.left_out)
        for reason, where in self._uncovered().items() if len(self.owners) else ():
            for member in np.unique(self.owners[where]).tolist():
                found[member] = f"{found.get(member, '')} {reason}".lstrip()
        return found

    @cached_property
    def by_member(self) -> Outcome:
        rows = dict.fromkeys(self.members.tolist(), (np.nan, "", "", "", np.nan))
        if len(self.owners) and self.scope.combinations:
            limits, worst = self.ratios.argmax(axis=0), self.ratios.max(axis=0)
            order = np.lexsort((-worst, self.owners))
            for row in order[np.flatnonzero(np.diff(self.owners, prepend=-1))].tolist():
                limit = limits[row]
                rows[self.owners[row]] = (
                    worst[row],
                    self.clause(limit, row),
                    LIMITS[limit].title,
                    *self.cause(limit, row),
                )
        kinds = (float, str, str, str, float)
        columns: list[Array] = [
            np.array([row[place] for row in rows.values()], kind) for place, kind in enumerate(kinds)
        ]
        gaps = np.array([self.gaps.get(member, "") for member in rows], str)
        return Outcome._make([self.members, *columns, gaps])
