import math
import random

import ezdxf
import pytest

import rangka
from rangka import FileError, GridLine, ImportNote, InputError
from sample_models import BEAM, assert_sound, building, everything, lines, places


@pytest.fixture
def drawn(tmp_path):
    """Writes a drawing, given a function that fills its model space."""

    def write(fill, units=4):
        file = ezdxf.new(units=units)
        fill(file.modelspace())
        file.saveas(tmp_path / "denah.dxf")
        return tmp_path / "denah.dxf"

    return write


def notes(model):
    return {(note.outcome, note.subject): note.count for note in model.all(ImportNote).values()}


def bare():
    return rangka.new_building([6, 6], [5], [4, 3])


def test_grids_join_dashes_and_take_the_names_at_their_ends(drawn):
    def fill(space):
        for x, name in ((0, "P"), (6000, "A"), (9000, "")):
            space.add_line((x, -1000), (x, 2000))
            space.add_line((x, 2500), (x, 6000))
            space.add_circle((x, 6500), 500)
            space.add_text(name).set_placement((x - 100, 6400))
        space.add_line((-1000, 5000), (10000, 5000))
        space.add_line((0, 0), (3000, 4000))

    model = rangka.Model()
    rangka.import_dxf(model, drawn(fill), "grids")
    assert model.grid_positions("x") == {"P": 0, "A": 6, "B": 9}
    assert model.grid_positions("y") == {"1": 5}
    assert model.grid_segments()["S1"] == ((0, 0), (3, 4))
    assert notes(model)["left-out", "Curves"] == 3
    with pytest.raises(InputError, match="Nothing in these layers is new"):
        rangka.import_dxf(model, drawn(fill), "grids")


def test_beams_are_cut_at_columns_and_never_doubled(drawn):
    def fill(space):
        space.add_line((0, 0), (12000, 0))
        space.add_line((12000, 0), (0, 0))
        space.add_lwpolyline([(9000, 0), (14000, 0), (14000, 5000)])

    model = building()
    model.remove(*(frame for frame in model.frames.values() if frame.kind == "beam"))
    history, before = rangka.History(model), model.snapshot()
    with history.step("Import"):
        beams = rangka.import_dxf(model, drawn(fill), "beams", stories=["Story2"], section=BEAM)
    spans = [((a, 0, 7), (b, 0, 7)) for a, b in ((0, 6), (6, 9), (9, 12), (12, 14))]
    assert places(model, beams) == lines(*spans, ((14, 0, 7), (14, 5, 7)))
    assert_sound(model)
    history.undo()
    assert model == before


def test_blocks_are_exploded_onto_their_layer_and_hidden_layers_are_reported(drawn):
    def fill(space):
        space.doc.layers.add("Off").off()
        space.doc.blocks.new("inner").add_line((0, 0), (1, 0))
        space.doc.blocks.new("outer").add_blockref("inner", (1, 0))
        space.add_blockref("outer", (110, 50), {"layer": "Balok", "rotation": 90, "xscale": 2, "yscale": 2})
        space.add_line((0, 0), (5, 5), {"layer": "OFF"})
        space.add_point((0, 0), {"layer": "Balok"})

    model = bare()
    fingerprint = model.fingerprint()
    (tracing,) = rangka.import_dxf(model, drawn(fill, units=6), "tracing", origin=(100, 50))
    assert (tracing.name, tracing.lines) == ("denah", ((10, 2, 10, 4),))
    assert (
        notes(model)["left-out", "Lines on other layers"] == notes(model)["left-out", "Objects that are not lines"] == 1
    )
    assert model.fingerprint() == fingerprint
    with pytest.raises(InputError, match=r"no layer 'Kolom'\. It has Balok, Off"):
        rangka.import_dxf(model, drawn(fill), "tracing", layers=["balok", "Kolom"])


def test_arcs_become_chords_also_when_mirrored(drawn):
    model = bare()
    path = drawn(lambda space: space.add_arc((1, 0), 5, 0, 90, dxfattribs={"extrusion": (0, 0, -1)}), units=6)
    beams = rangka.import_dxf(model, path, "beams", stories="Story1", section=BEAM)
    points = [point for beam in beams for point in model.ends(beam)]
    assert [math.hypot(x + 1, y) for x, y, _ in points] == pytest.approx([5] * 12, abs=2e-3)
    assert min(points) == (-6, 0, 4)
    assert [note.subject for note in model.all(ImportNote).values() if note.changes_results] == ["Curves"]


def test_the_unit_is_never_guessed(drawn, tmp_path):
    headless = tmp_path / "old.dxf"
    headless.write_text("0 SECTION 2 ENTITIES 0 LINE 8 0 10 0 20 0 11 10 21 0 0 ENDSEC 0 EOF".replace(" ", "\n"))
    for path in (headless, drawn(lambda space: space.add_line((0, 0), (10, 0)), units=0)):
        with pytest.raises(InputError, match="does not state a unit"):
            rangka.import_dxf(bare(), path, "tracing")
        assert rangka.import_dxf(bare(), path, "tracing", units="ft")[0].lines == ((0, 0, 3.048, 0),)


def test_bad_files_are_refused_clearly(drawn, tmp_path):
    def circular(space):
        space.doc.blocks.new("loop").add_blockref("loop", (1, 0))
        space.add_blockref("loop", (0, 0))

    good, path = drawn(lambda space: space.add_line((0, 0), (900, 0))).read_bytes(), tmp_path / "bad.dxf"
    with pytest.raises(FileError, match="no such file"):
        rangka.import_dxf(bare(), path, "grids")
    for content, message in (
        (b"", "not a DXF"),
        (b"AC1032\0\0", "DWG"),
        (good[:-900], "damaged"),
        (drawn(circular).read_bytes(), "contains itself"),
        (drawn(lambda space: None).read_bytes(), "no lines"),
    ):
        path.write_bytes(content)
        with pytest.raises(FileError, match=message):
            rangka.import_dxf(bare(), path, "grids")
    chance, model = random.Random(1), bare()
    for _ in range(30):
        rows = good.split(b"\n")
        rows[rows.index(b"LINE") + chance.randrange(-2, 24)] = chance.choice([b"", b"nan", b"1e400", b"x", b"\xff"])
        path.write_bytes(b"\n".join(rows))
        try:
            rangka.import_dxf(model, path, "tracing")
        except InputError as error:
            assert "bad.dxf" in str(error)


def test_an_exported_plan_comes_back_as_the_same_grid_and_beams(tmp_path):
    model, path = everything(), tmp_path / "plan.dxf"
    rangka.export_dxf(model, path, plans=["Story1"], units="mm")
    copy = rangka.new_building([1], [1], [4])
    copy.remove(*copy.all(GridLine).values())
    rangka.import_dxf(copy, path, "grids", layers=["GRID"])
    rangka.import_dxf(copy, path, "beams", layers=["BEAM"], section=BEAM)
    assert [copy.grid_positions(axis) for axis in "xy"] == [model.grid_positions(axis) for axis in "xy"]
    assert places(copy) == [ends for ends in places(model, kind="beam") if ends[0][2] == 4]


def test_the_export_has_every_view_and_layer(tmp_path):
    model, path = everything(), tmp_path / "all.dxf"
    rangka.export_dxf(model, path)
    file = ezdxf.readfile(path)
    assert not file.audit().has_errors and file.units == 6
    used = {entity.dxf.layer for entity in file.modelspace()}
    assert used >= {"GRID", "LEVEL", "FLOOR", "WALL", "OPENING", "BEAM", "BRACE", "COLUMN", "SECTION-NAME"}
    assert len(file.modelspace().query("TEXT[layer=='TITLE']")) == len(model.levels()) + len(model.all(GridLine))
    with pytest.raises(InputError, match="no grid line named 'Z'"):
        rangka.export_dxf(model, path, elevations="Z")
