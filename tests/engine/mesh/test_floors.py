"""Floor loads on beams, against tributary areas worked by hand."""

from itertools import pairwise

import numpy as np
import pytest
import shapely
from pytest import approx

import rangka
from frames import M3, V2, blank, close, warns


def box(x1, y1, x2, y2):
    return [(x1, y1), (x2, y1), (x2, y2), (x1, y2)]


def ring(corners):
    return list(pairwise([*corners, corners[0]]))


def deck(corners, beams=None, holes=(), **fields):
    """A floor under 1 kPa, on beams B1, B2... that are each simply supported at their own ends."""
    model = blank()
    model.add_story("Roof", 3)
    for start, end in beams or ring(corners):
        model.add_frame(model.add_support((*start, 3)), model.add_support((*end, 3)), "S", **rangka.PINNED)
    model.add_area_load(model.add_floor(corners, "Roof", **fields), "L", 1)
    for hole in holes:
        model.add_opening(hole, "Roof")
    return model


def beam_totals(model):
    results = rangka.analyse(model)
    return np.array([np.diff(results.member_forces(beam, "L")[:, V2])[0] for beam in model.frames])


def turned(points, degrees, shift=(0, 0)):
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return [tuple(point) for point in np.array(points) @ [[cos, sin], [-sin, cos]] + shift]


@pytest.mark.parametrize(("degrees", "shift"), [(0, (0, 0)), (33, (5, -2)), (71, (7e5, 9.3e6))])
def test_two_way_panel_makes_triangles_and_trapezoids(degrees, shift):
    model = deck(turned(box(0, 0, 6, 4), degrees, shift))
    assert beam_totals(model) == close([8, 4, 8, 4], 1e-7)
    results = rangka.analyse(model)
    assert results.member_forces("B1", "L", 3)[0, M3] == approx(2 * (3 * 6**2 - 4 * 2**2) / 24)
    assert results.member_forces("B2", "L", 2)[0, M3] == approx(2 * 4**2 / 12)
    assert results.warnings == []


@pytest.mark.parametrize(("angle", "totals"), [(0, [0, 12, 0, 12]), (90, [12, 0, 12, 0])])
@pytest.mark.parametrize("degrees", [0, 33])
def test_one_way_panel_loads_the_beams_it_spans_between(angle, totals, degrees):
    model = deck(turned(box(0, 0, 6, 4), degrees), span="one-way", angle=angle + degrees)
    assert beam_totals(model) == close(totals)


def test_triangle_splits_at_its_incentre():
    assert beam_totals(deck([(0, 0), (4, 0), (0, 3)])) == close([2, 2.5, 1.5])


@pytest.mark.parametrize(
    ("fields", "totals"), [({"span": "one-way"}, [0, 8, 0, 4, 12]), ({}, [5, 4, 5, 3, 7])], ids=["one-way", "two-way"]
)
def test_secondary_beam_takes_its_share_and_hands_it_to_the_girders(fields, totals):
    model = deck(box(0, 0, 6, 4), **fields)
    model.add_frame((2, 0, 3), (2, 4, 3), "S", **rangka.PINNED)
    assert beam_totals(model) == close(totals + np.array([1, 0, 1, 0, 0]) * totals[-1] / 2)


def test_opening_takes_its_area_from_the_beam_it_would_have_loaded():
    assert beam_totals(deck(box(0, 0, 6, 4), holes=[box(2, 0.5, 4, 1.5)])) == close([6, 4, 8, 4])
    one_way = deck(box(0, 0, 6, 4), holes=[box(2, 0.5, 4, 1.5)], span="one-way", angle=90)
    assert beam_totals(one_way) == close([12 - 1.5, 0, 12 - 0.5, 0])


def test_one_way_floor_needs_only_two_beams():
    model = deck(box(0, 0, 6, 4), [((0, 0), (0, 4)), ((6, 0), (6, 4))], span="one-way")
    assert beam_totals(model) == close([12, 12])
    assert rangka.analyse(model).warnings == []


def test_one_way_strips_onto_a_skew_beam():
    assert beam_totals(deck([(0, 0), (6, 0), (3, 4), (0, 4)], span="one-way")) == close([0, 9, 0, 9])


def test_re_entrant_corner_goes_to_the_nearest_beams():
    """Against the nearest beam of each point of a 25 mm grid."""
    corners = [(0, 0), (8, 0), (8, 3), (4, 3), (4, 7), (0, 7)]
    x, y = np.meshgrid(np.arange(0.013, 8, 0.025), np.arange(0.012, 7, 0.025))
    points = shapely.points(np.column_stack([x.ravel(), y.ravel()])[((x < 4) | (y < 3)).ravel()])
    # Trimming the beams settles the tie in the wedge that is nearest the corner itself.
    trimmed = [shapely.LineString(np.array([[1, 1e-4], [1e-4, 1]]) @ beam / (1 + 1e-4)) for beam in ring(corners)]
    distances = np.array([shapely.distance(points, beam) for beam in trimmed])
    nearest = distances <= distances.min(axis=0) + 1e-9
    assert beam_totals(deck(corners)) == approx((nearest / nearest.sum(axis=0)).sum(axis=1) * 0.025**2, rel=0.01)


@pytest.mark.parametrize(
    ("corners", "totals"), [(box(0, 0, 7, 4), [8, 8, 8, 4]), (box(-1, 0, 7, 4), [8, 8, 8, 8])], ids=["one", "both"]
)
@pytest.mark.parametrize("fields", [{}, {"span": "one-way", "angle": 90}])
def test_overhang_rests_on_the_edge_beam_and_its_lost_moment_is_warned_of(corners, totals, fields):
    model = deck(corners, ring(box(0, 0, 6, 4)), **fields)
    assert beam_totals(model) == close(np.add(totals, [4, -4, 4, -4]) if fields else totals, 1e-7)
    assert warns(rangka.analyse(model), "F1 overhangs")


def test_opening_is_not_called_an_overhang():
    (warning,) = rangka.analyse(deck(box(0, 0, 6, 4), holes=[box(2, 0.5, 4, 2)])).warnings
    assert "F1 has edges with no beam" in warning


def test_slab_edge_at_the_column_faces_is_no_overhang():
    assert rangka.analyse(deck(box(-0.25, -0.25, 6.25, 4), ring(box(0, 0, 6, 4)))).warnings == []


def test_overhang_keeps_the_centre_of_mass():
    model = deck(box(0, 0, 7, 4), ring(box(0, 0, 6, 4)))
    model.set_mass_source({"L": 1})
    row = rangka.analyse(model).table("story-masses").rows()[0]
    assert [row["mass"], row["x_mass"], row["y_mass"]] == approx([28 / rangka.GRAVITY, 3.5, 2])


def test_floor_on_no_beam_is_refused():
    with pytest.raises(rangka.InputError, match="'F1' in Roof rests on no beam"):
        rangka.analyse(deck(box(10, 0, 12, 4), ring(box(0, 0, 6, 4))))


def random_plan(seed):
    """A distorted grid with bays left out and skew secondary beams; its floor may overhang or have an opening."""
    random = np.random.default_rng(seed)
    grid = np.stack(np.meshgrid(*np.cumsum(random.uniform(3, 7, (2, 4)), axis=1)), axis=-1)
    grid = np.reshape(turned(grid.reshape(-1, 2), random.choice([0, random.uniform(0, 90)])), grid.shape)
    grid += random.choice([0, 0.8]) * random.uniform(-1, 1, grid.shape)
    bays = [grid[[i, i, i + 1, i + 1], [j, j + 1, j + 1, j]] for i in range(3) for j in range(3)]
    bays = [bay for number, bay in enumerate(bays) if number not in (0, 8) or random.random() < 0.5]
    beams = sorted({tuple(sorted(map(tuple, edge))) for bay in bays for edge in ring(list(bay))})
    kept = [beam for beam in beams if random.random() < (0.85 if seed % 3 == 2 else 1)]
    for a, b, c, d in bays[::2]:
        kept.append((a + random.uniform(0.2, 0.8) * (b - a), d + random.uniform(0.2, 0.8) * (c - d)))
    outline = shapely.union_all([shapely.Polygon(bay) for bay in bays])
    if seed % 3 == 1:
        outline = outline.buffer(random.uniform(-0.5, 1.2), join_style="mitre")
    holes = [np.array(box(0, 0, *random.uniform(0.5, 4, 2))) + grid[1, 1] - 0.4] if seed % 3 else []
    fields = {"span": "one-way", "angle": random.choice([0, 90, random.uniform(0, 180)])} if seed % 2 else {}
    model = deck(outline.exterior.coords[:-1], kept, holes, **fields)
    return model, outline.difference(shapely.union_all([shapely.Polygon(hole) for hole in holes]))


@pytest.mark.parametrize("seed", range(24))
def test_any_plan_hands_all_its_load_and_mass_to_the_beams(seed):
    model, area = random_plan(seed)
    model.set_mass_source({"L": 1})
    results = rangka.analyse(model)
    _, _, fz, mx, my, _ = results.base_reaction("L")
    mass = results.table("story-masses").rows()[0]
    assert [fz, mass["mass"] * rangka.GRAVITY] == approx([area.area] * 2, rel=1e-9)
    assert [mass["x_mass"], mass["y_mass"]] == approx(area.centroid.coords[0], abs=1e-3)
    if seed % 3 == 0:  # beams all round every edge, so no moment is lost either
        assert [-my / fz, mx / fz] == approx(area.centroid.coords[0], abs=1e-6)
        assert results.warnings == []
