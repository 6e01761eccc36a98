"""What all the views share: the model's arrays, the members' colours and the result on show."""

from functools import cached_property

import numpy as np

from rangka.arrays import Array
from rangka.model.systems import Bracing, Outrigger
from rangka.sections.section import Section
from rangka_gui.display import RESULT_SUBJECTS, Display
from rangka_gui.document import Document
from rangka_gui.theme import rgb
from rangka_gui.view.model_arrays import ROLES, ModelArrays
from rangka_gui.view.result_shapes import Diagrams, Motion, diagrams, motion
from rangka_gui.widgets import in_words


class Subject:
    def __init__(self, document: Document, display: Display) -> None:
        self.document, self.display = document, display
        self._arrays = ModelArrays()
        self._result_key: tuple[object, ...] = ()
        self._result: Motion | Diagrams | None = None
        document.model_changed.connect(self._forget)
        document.selection_changed.connect(self._forget)
        display.changed.connect(self._forget)

    def _forget(self, *_: object) -> None:
        for name in ("arrays", "colouring", "selected_members"):
            vars(self).pop(name, None)

    @cached_property
    def arrays(self) -> ModelArrays:
        self._arrays.update(self.document.model)
        return self._arrays

    @cached_property
    def colouring(self) -> tuple[Array, Array, list[tuple[str, str]]]:
        """Each member's RGB and legend entry, and the legend's (text, colour) pairs."""
        arrays, look = self.arrays, self.display.look
        if look.colour_by == "role":
            entries, legend = arrays.roles, [(in_words(role), look.theme.roles[role]) for role in ROLES]
        else:
            sections = arrays.model.all(Section)
            names = [
                sections[name].material if look.colour_by == "material" and name in sections else name
                for name in arrays.section_names
            ]
            used = list(dict.fromkeys(names[code] for code in np.unique(arrays.sections)))
            entries = np.array([used.index(name) if name in used else 0 for name in names], int)[arrays.sections]
            legend = [(name, look.theme.series[k % len(look.theme.series)]) for k, name in enumerate(used)]
        return np.array([rgb(colour) for _, colour in legend], np.uint8).reshape(-1, 3)[entries], entries, legend

    @cached_property
    def selected_members(self) -> Array:
        """A mask; a selected bracing or outrigger lights up its members."""
        selection = self.document.selection
        names = [name for collection, name in selection if collection == "frames"]
        if systems := {
            name for collection, name in selection if collection in (Bracing.collection, Outrigger.collection)
        }:
            names += [frame.name for frame in self.arrays.frames.records if frame.system in systems]
        return self.arrays.frames.mask(names)

    @property
    def result(self) -> Motion | Diagrams | None:
        look, results = self.display.look, self.document.results
        if look.subject == "mechanism" and self.display.mechanism:
            ends, moves = self.display.mechanism
            return Motion(ends, np.full(len(ends), ""), np.arange(len(ends)), ends, moves)
        if look.subject not in RESULT_SUBJECTS or look.subject == "reactions" or results is None:
            return None
        if not (len(results.periods) if look.subject == "mode" else look.case in results.cases):
            return None
        moving = look.subject in ("mode", "deformed")
        key = results, look.subject if moving else look.faces, look.mode if look.subject == "mode" else look.case
        if key != self._result_key:
            self._result_key = key
            self._result = motion(results, key[2]) if moving else diagrams(results, look.case, faces=look.faces)
        return self._result
