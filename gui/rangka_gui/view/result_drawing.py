"""One view's deformed shape, force diagram or reactions."""

import numpy as np

from rangka.arrays import Array
from rangka.model.geometry import FORCES
from rangka.model.loads import Pattern
from rangka.units import Quantity, format_number
from rangka_gui.display import RESULT_SUBJECTS, SUBJECTS
from rangka_gui.theme import rgb
from rangka_gui.view.marks import MOST_LABELS, MOST_SYMBOLS, Label, Marks
from rangka_gui.view.model_marks import add_actions
from rangka_gui.view.result_shapes import Diagrams, Motion, neighbours
from rangka_gui.view.scene import CROWDED, NO_FACES, NO_LINES, Meshes, Scene


def force_quantity(force: str) -> Quantity:
    return Quantity.FORCE if FORCES.index(force) < 3 else Quantity.MOMENT


class ResultDrawing:
    def __init__(self, scene: Scene, marks: Marks) -> None:
        self._scene, self._marks = scene, marks
        self._meshes: Meshes = {"fills": (NO_FACES, (0, 0, 0), 1.0), "curves": (NO_LINES, (0, 0, 0), 1.0)}
        self._moves: Array | None = None
        look, results, result = scene.look, scene.document.results, scene.subject.result
        if isinstance(result, Motion):
            self._draw_motion(result)
        elif isinstance(result, Diagrams):
            self._draw_diagrams(result)
        elif look.subject == "reactions" and results and look.case in results.cases:
            self._draw_reactions()
        elif look.subject in RESULT_SUBJECTS and look.live:
            marks.caption.append("Results appear here as you draw, once the structure can stand.")
        elif look.subject in RESULT_SUBJECTS:
            marks.caption.append(
                "Nothing to show: " + ("the analysis has no such results." if results else "run the analysis (F5).")
            )
        if look.subject in RESULT_SUBJECTS and results and not scene.document.results_current:
            marks.warning = "Out of date"

    @property
    def animated(self) -> bool:
        return self._moves is not None and self._scene.look.animated and self._scene.look.subject != "deformed"

    def meshes(self, phase: float = 1.0) -> Meshes:
        if self._moves is None:
            return self._meshes
        pieces, colours, width = self._meshes["curves"]
        return self._meshes | {"curves": (pieces + (phase if self.animated else 1.0) * self._moves, colours, width)}

    def reach(self) -> list[Array]:
        """The points of a small drawing at its widest, so that a fitted view has room for it."""
        points = self._meshes["curves"][0].reshape(-1, 3)
        if len(points) > 20 * CROWDED:
            return []
        return (
            [points]
            if self._moves is None
            else [points + phase * self._moves.reshape(-1, 3) for phase in (1, -self.animated)]
        )

    def _shown(self, result: Motion | Diagrams) -> Array:
        hidden = [name for collection, name in self._scene.look.hidden if collection == "frames"]
        shown: Array = self._scene.sight.shows(result.ends)
        if self._scene.sight.kind == "plan":
            shown &= abs(result.ends[:, 1, 2] - result.ends[:, 0, 2]) < 1e-3
        return shown & ~np.isin(result.names, hidden) if hidden else shown

    def _case(self) -> str:
        results, case = self._scene.document.results, self._scene.look.case
        assert results
        if (pattern := results.model.all(Pattern).get(case)) and pattern.self_weight:
            return f"{case}, with self-weight"
        return case + {"": "", "max": ", peaks ±", "max min": ", max and min"}[" ".join(results.bounds_of(case))]

    def _draw_motion(self, motion: Motion) -> None:
        scene, look, results = self._scene, self._scene.look, self._scene.document.results
        shown = self._shown(motion)
        size = np.linalg.norm(motion.moves, axis=2)
        largest = float(size.max(initial=0.0))
        extent = float(np.linalg.norm(np.ptp(motion.ends.reshape(-1, 3), axis=0)))
        length = float(np.quantile(np.linalg.norm(motion.ends[:, 1] - motion.ends[:, 0], axis=1), 0.6))
        # A sag as large as a readable sway would run into the floor below.
        limits = [(0.05 * extent, largest), (0.15 * length, float(abs(motion.moves[..., 2]).max(initial=0.0)))]
        factor = look.scale * min((drawn / moved for drawn, moved in limits if moved > 1e-14), default=0.0)
        kept = shown[motion.owners]
        self._moves = factor * motion.moves[kept]
        if scene.sight.flat:  # motion towards the viewer would only hide the shape behind the model
            self._moves -= (self._moves @ scene.sight.normal)[..., None] * scene.sight.normal
        colour = look.theme.negative if look.subject == "mechanism" else look.theme.positive
        self._meshes["curves"] = (
            scene.behind(motion.pieces[kept], -1),
            rgb(colour),
            1.0 if shown.sum() > CROWDED else 2.0,
        )
        if look.subject == "mechanism" or results is None:
            self._marks.warning = "Mechanism: this motion meets no resistance"
        elif look.subject == "mode":
            ux, uy, rz = results.mass_ratios[look.mode - 1]
            self._marks.caption += [
                f"Mode {look.mode}: T = {results.periods[look.mode - 1]:.3f} s",
                f"Mass X {ux:.0%}, Y {uy:.0%}, RZ {rz:.0%}",
            ]
        else:
            self._marks.caption.append(
                f"{self._case()}: drawn × {format_number(factor, 2)}" if factor else f"{self._case()}: no movement"
            )
            if look.values and factor and kept.any():
                where = np.unravel_index(size[kept].argmax(), size[kept].shape)
                move = motion.moves[kept][where]
                axis = int(abs(move).argmax())
                text = f"U{'XYZ'[axis]} {scene.document.format(move[axis], Quantity.DISPLACEMENT, unit=True)}"
                self._marks.labels.append(
                    Label((motion.pieces[kept] + self._moves)[where], text, look.theme.ink, move, 6)
                )

    def _sides(self, diagrams: Diagrams, force: str) -> Array:
        """(member, 3): where a positive value is drawn. Moments go on the side in tension."""
        sight, along = self._scene.sight, diagrams.axes[:, 0]
        side = diagrams.axes[:, 2 if force in ("v3", "m2") else 1]
        if sight.flat:  # a diagram seen edge on is laid flat
            across = np.cross(sight.normal, along)
            lean = (across * side).sum(axis=1)
            side = across * np.sign(np.where(abs(lean) > 1e-3, lean, across @ [-1e-3, 1.0, 1.0] + 1e-9))[:, None]
        return -side if force in ("m2", "m3") else side

    def _draw_diagrams(self, diagrams: Diagrams) -> None:
        scene, look, force = self._scene, self._scene.look, self._scene.look.subject
        quantity, members = force_quantity(force), diagrams.forces.stations.members
        self._marks.caption.append(f"{SUBJECTS[force]} ({scene.document.units.unit(quantity)}): {self._case()}")
        if look.faces and (results := scene.document.results) and results.mesh.member_offsets.any():
            self._marks.caption.append("Between the faces of supports")
        shown = self._shown(diagrams)
        kept = np.flatnonzero(shown[members])
        both = np.array([diagrams.forces.largest, diagrams.forces.smallest])
        values = both[:, kept, FORCES.index(force)]
        if (largest := abs(values).max(initial=0.0)) <= 1e-8 * abs(both).max(initial=0.0):
            self._marks.caption.append("Zero in this view")
            return
        values = values[:1] if np.array_equal(*values) else values
        lengths = np.linalg.norm(diagrams.ends[shown, 1] - diagrams.ends[shown, 0], axis=1)
        reach = look.scale * (0.25 if scene.sight.flat else 0.22) * float(np.quantile(lengths, 0.6))
        members, base = members[kept], diagrams.points[kept]
        sides, pairs = self._sides(diagrams, force)[members], neighbours(members)
        outer = np.flatnonzero((np.diff(members, prepend=-1) != 0) | (np.diff(members, append=-1) != 0))
        palette = np.array([rgb(look.theme.positive), rgb(look.theme.negative)])
        faces, face_signs, lines, line_signs = [], [], [], []
        for bound in values:
            tips = base + (reach * bound / largest)[:, None] * sides
            near, far = bound[pairs].T
            # Where the sign changes, each side of the zero gets a triangle of its own colour.
            crossing = near * far < 0
            share = np.divide(near, near - far, out=np.zeros(len(near)), where=crossing)[:, None]
            (foot, next_foot), (tip, next_tip) = base[pairs.T], tips[pairs.T]
            zero = foot + share * (next_foot - foot)
            faces += [
                np.stack([foot, tip, np.where(crossing[:, None], zero, next_tip)], 1),
                np.stack([zero, next_tip, next_foot], 1),
            ]
            face_signs += [np.where(crossing, near, near + far), np.where(crossing, far, near + far)]
            lines += [tips[pairs], np.stack([base[outer], tips[outer]], 1)]
            line_signs += [near + far, bound[outer]]
        self._meshes["fills"] = (
            scene.behind(np.concatenate(faces), 1),
            palette[(np.concatenate(face_signs) < 0) * 1],
            1.0,
        )
        visible = abs(np.concatenate(line_signs)) > 1e-6 * largest
        self._meshes["curves"] = (
            np.concatenate(lines)[visible],
            palette[(np.concatenate(line_signs)[visible] < 0) * 1],
            1.2,
        )
        if look.values:
            self._label_peaks(values, members, base, reach / largest * sides, outer, quantity)

    def _label_peaks(
        self, values: Array, members: Array, base: Array, offsets: Array, outer: Array, quantity: Quantity
    ) -> None:
        """Each member's largest and smallest value and, in a flat view, both its ends; the biggest first."""
        scene, largest = self._scene, abs(values).max()
        starts = np.flatnonzero(np.diff(members, prepend=-1))
        middle = np.add.reduceat(base, starts) / np.diff(starts, append=len(members))[:, None]
        from_middle = np.linalg.norm(
            base - middle[np.searchsorted(starts, np.arange(len(members)), "right") - 1], axis=1
        )
        found = []
        for number, bound in enumerate(values):
            level = (bound / largest).round(6)
            varies = np.repeat(
                np.maximum.reduceat(level, starts) > np.minimum.reduceat(level, starts),
                np.diff(starts, append=len(members)),
            )
            peaks = [np.lexsort((from_middle, sign * level, members))[starts] for sign in (-1, 1)]
            stations = np.unique(np.concatenate([*peaks, outer[varies[outer] & scene.sight.flat]]))
            found += [
                (bound[station], station)
                for station in stations
                if abs(bound[station]) > 0.004 * largest and (not number or bound[station] != -values[0, station])
            ]
        found.sort(key=lambda item: -abs(item[0]))
        theme, size = scene.look.theme, scene.document.units.size(quantity)
        decimals = max(0, (3 if len(starts) < 30 else 2) - int(np.floor(np.log10(largest / size))))
        # The extremes of the whole view are always given; then each member's largest, then the rest, as there is room.
        extremes = {max(found, default=None), min(found, default=None)}
        lengths, at_end = 2 * np.maximum.reduceat(from_middle, starts), np.isin(np.arange(len(members)), outer)
        governing = np.maximum.reduceat(abs(values).max(axis=0), starts) * (1 - 1e-6)
        for value, station in sorted(found, key=lambda item: item not in extremes)[: 8 * MOST_LABELS]:
            number = int(np.searchsorted(starts, station, "right")) - 1
            room = lengths[number] * (2.6 if abs(value) >= governing[number] else 1) * (1 if scene.sight.flat else 0.35)
            room = np.inf if (value, station) in extremes else room
            inward = middle[number] - base[station] if at_end[station] else None
            text, side = f"{value / size:z.{decimals}f}", value * offsets[station]
            colour = theme.positive if value > 0 else theme.negative
            self._marks.labels.append(Label(base[station] + side, text, colour, side, 2, room, inward))

    def _draw_reactions(self) -> None:
        scene, results = self._scene, self._scene.document.results
        assert results
        largest, smallest = results.response(lambda states: states.reactions).bounds(scene.look.case)
        reactions = np.where(abs(smallest) > abs(largest) * (1 + 1e-9), smallest, largest)
        ranged, ranges = len(results.bounds_of(scene.look.case)) == 2, np.array([largest, smallest]).round(6)
        reactions[abs(reactions) < 1e-4 * abs(reactions).max(initial=0.0)] = 0.0
        points, sight = results.mesh.points[results.mesh.supported_nodes], scene.sight
        if sight.kind == "elevation":
            reactions *= np.concatenate([abs(sight.normal) < 0.999, abs(sight.normal) > 1e-3])
        elif len(points) > 4:
            reactions[:, 3:] = 0.0
            self._marks.caption.append("Forces only; an elevation shows moments")
        units = scene.document.units
        self._marks.caption.insert(0, f"Reactions ({units.force}, {units.length}): {self._case()}")
        for number in np.flatnonzero(sight.holds(points))[: MOST_SYMBOLS // 3]:
            add_actions(
                scene,
                self._marks,
                points[number],
                reactions[number],
                scene.look.theme.support,
                14,
                ranges[:, number] if ranged else None,
            )
        if not sight.holds(points).any():
            self._marks.caption.append("No supports in this view")
