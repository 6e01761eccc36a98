"""Random edits keep a model sound, undo and redo exactly, and survive saving.

Set RANGKA_SEEDS to try more sequences than the usual few.
"""

import os
import random

import pytest

import rangka
from rangka import Bracing, Frame, GridLine, Group, History, InputError, Joint, Outrigger, Story, Wall, WallOpening
from rangka.model.kinds import KINDS
from rangka.model.uprights import centred_patch, place_of
from sample_models import BEAM, BRACE, COLUMN, WALL, assert_sound, everything


class Editor:
    """Each method that starts with `do_` makes one edit, as likely to be refused as a careless user's."""

    def __init__(self, model, seed):
        self.model, self.random = model, random.Random(seed)
        self.pick = self.random.choice

    def one(self, *kinds):
        records = [record for kind in kinds for record in self.model.all(kind).values()]
        if not records:
            raise InputError("Nothing to edit.")
        return self.pick(records)

    def selection(self):
        model = self.model
        drawn = [*model.frames.values(), *model.joints.values(), *model.floors.values(), *model.walls.values()]
        match self.pick(["few", "few", "all", "story", "system", "walls"]):
            case "walls":
                return [self.one(Wall), self.one(Wall)]
            case "all":
                return drawn if len(drawn) < 250 else drawn[:20]
            case "story":
                story = self.one(Story).name
                return [f for f in model.frames.values() if model.story_at(max(e[2] for e in model.ends(f))) == story]
            case "system":
                system = self.one(Bracing, Outrigger).name
                return [frame for frame in model.frames.values() if frame.system == system]
        return self.random.sample(drawn, min(len(drawn), self.pick([1, 2, 5])))

    def offset(self):
        return [self.pick(sizes) for sizes in ([0, 6, -6, 3, 0.0005, 20], [0, 0, 5, -5], [0, 0, 0, 3, -3])]

    def fresh(self, kind):
        return self.model.free_name(kind)

    def do_draw(self):
        self.model.add_frame(self.one(Joint), self.one(Joint).point, self.pick([BEAM, BRACE]))

    def do_load(self):
        frame = self.one(Frame)
        self.model.add_line_load(frame, "Live", 2, end_intensity=self.pick([None, 7]), start=self.pick([0, 0.3]))
        self.model.add_point_load(frame, "SDL", 5, position=self.pick([0, 0.5, 1]), direction="local-3")
        self.model.add_joint_load(frame.j, "Live", fz=-1)
        self.model.add_temperature(frame, "Live", 10)

    def do_assign(self):
        frame = self.one(Frame)
        self.model.update(frame, **self.pick([{"angle": 30}, {"section": COLUMN}, rangka.PINNED, {"rigid_zone": 1}]))
        self.model.update(frame, **self.pick([{}, {"insertion": "top-left", "shift_i_x": 0.1}]))
        self.model.add_joint(frame.i, **self.pick([{}, {"mass": 1}, {"restraints": "uz"}, {"spring_uz": 10}]))

    def do_group(self):
        self.model.add(Group(self.fresh(Group), frames=[r for r in self.selection() if isinstance(r, Frame)]))

    def do_rename(self):
        record = self.one(self.pick([Frame, Joint, Story, Bracing, Outrigger, GridLine, Group]))
        self.model.update(record, name=self.pick([self.fresh(type(record)), "Ç; a|b", "Base"]))

    def do_remove(self):
        self.model.remove(*self.selection()[: self.pick([1, 3, 12])])

    def do_remove_anything(self):
        self.model.remove(self.one(self.pick(list(KINDS.values()))))

    def do_remove_system(self):
        self.model.remove(self.one(Bracing, Outrigger))

    def do_move_joint(self):
        self.model.update(self.one(Joint), **{self.pick("xyz"): self.pick([0, 4, 5, 6, 6.5])})

    def do_story_height(self):
        self.model.update(self.one(Story), height=self.pick([2.8, 3, 4.5, 0.01, 0]))

    def do_base(self):
        self.model.set_options(base_elevation=self.pick([-3.2, 0, 1]))

    def do_insert_story(self):
        above, source = self.pick(list(self.model.levels())), self.pick([None, self.one(Story).name])
        rangka.insert_story(self.model, self.fresh(Story), self.pick([3, 3.3]), above, source)

    def do_delete_story(self):
        self.model.remove(self.one(Story))

    def do_spacing(self):
        rangka.set_grid_spacing(self.model, self.one(GridLine).name, self.pick([0.5, 4, 6, 7.3]))

    def do_grid_line(self):
        self.model.update(self.one(GridLine), position=self.pick([-1, 5.5, 13]), x2=self.pick([6, 7, 12]))

    def do_move(self):
        rangka.move(self.model, self.selection(), self.offset())

    def do_replicate(self):
        rangka.replicate(self.model, self.selection(), self.offset(), self.pick([1, 2]))

    def do_radial(self):
        rangka.replicate_radial(self.model, self.selection(), (0, 0), self.pick([90, 180, 33]))

    def do_mirror(self):
        rangka.mirror(self.model, self.selection(), (6, 0), self.pick([(6, 1), (7, 0), (7, 1)]))

    def do_copy_to_story(self):
        rangka.replicate_to_stories(self.model, self.selection(), [self.one(Story).name])

    def do_divide(self):
        rangka.divide(self.model, [self.one(Frame)], self.pick([2, 3, [0.1, 0.75]]))

    def do_secondary_beams(self):
        rangka.add_secondary_beams(self.model, (1, 1), self.one(Story).name, BEAM, 2, self.pick([0, 90, 45]))

    def do_bracing(self):
        (x1, y1, _), (x2, y2, _) = self.model.ends(self.one(Frame))
        stories = {"bottom_story": self.one(Story), "top_story": self.one(Story)}
        pattern = self.pick(Bracing.fields["pattern"].options)
        bay = {"x1": x1, "y1": y1, "x2": x2, "y2": y2}
        self.model.add(Bracing(self.fresh(Bracing), pattern=pattern, section=BRACE, **stories, **bay))

    def do_edit_bracing(self):
        changes = [
            {"pattern": self.pick(Bracing.fields["pattern"].options)},
            {"link_length": self.pick([0.6, 1.5]), "knee_width": 0.3},
            {"top_story": self.one(Story), "flipped": True},
            {"link_section": self.pick([None, BEAM]), "section": COLUMN},
        ]
        self.model.update(self.one(Bracing), **self.pick(changes))

    def do_walls(self):
        points = [self.one(Joint).point[:2] for _ in range(self.pick([2, 3]))]
        walls = rangka.add_walls(self.model, points, self.pick([None, self.one(Story).name]), WALL)
        self.model.add_wall_load(walls, "Live", 4, self.pick([None, 0]))

    def do_door(self):
        wall = self.one(Wall)
        sill = wall.bottom + self.pick([0, 0.9])
        patch = centred_patch(wall, self.pick([0, 2, 3]), 0.9, sill, sill + 1.2)
        self.model.add(WallOpening(self.fresh(WallOpening), **place_of(wall, patch)))

    def do_edit_wall(self):
        self.model.update(self.one(Wall), **{self.pick(["x1", "y2", "top"]): self.pick([1, 5, 6])})

    def do_piers(self):
        self.pick([rangka.divide_at_openings, rangka.label_piers, rangka.assign_cracked_factors])(self.model)

    def do_outrigger(self):
        where = self.pick([{"perimeter": True}, {"grid_lines": [self.one(GridLine)]}])
        sections = {"chord_section": COLUMN, "web_section": BRACE}
        self.model.add(Outrigger(self.fresh(Outrigger), story=self.one(Story), **where, **sections))

    def do_edit_outrigger(self):
        patterns = Outrigger.fields["pattern"].options
        changes = [{"story": self.one(Story)}, {"stories": self.pick([1, 2])}, {"pattern": self.pick(patterns)}]
        self.model.update(self.one(Outrigger), **self.pick(changes))


EDITS = [name for name in vars(Editor) if name.startswith("do_")]


@pytest.mark.parametrize("seed", range(int(os.environ.get("RANGKA_SEEDS", "6"))))
def test_random_edits_undo_redo_and_save(seed, tmp_path):
    model = everything()
    history, editor, states = History(model), Editor(model, seed), [model.snapshot()]
    fingerprints = [model.fingerprint()]
    for number in range(40):
        edit = editor.pick(EDITS)
        try:
            with history.step(edit):
                getattr(editor, edit)()
        except InputError:
            assert model == states[-1], edit
        assert_sound(model)
        if model != states[-1]:
            states.append(model.snapshot())
            fingerprints.append(model.fingerprint())
        if number % 20 == seed % 20:
            rangka.save(tmp_path / "model.h5", model)
            reopened = rangka.load(tmp_path / "model.h5").model
            assert reopened == model
            assert reopened.fingerprint() == fingerprints[-1]
            model.restore(reopened)  # later edits must work on a reopened model as well
    assert len(history.undo_names) == len(states) - 1 > 0

    for state, fingerprint in zip(states[-2::-1], fingerprints[-2::-1], strict=True):
        history.undo()
        assert model == state
        assert model.fingerprint() == fingerprint
    assert model == everything()
    assert history.undo() is None
    for state in states[1:]:
        history.redo()
        assert model == state
    assert_sound(model)
