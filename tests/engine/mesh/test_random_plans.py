"""Seeded awkward buildings: the mesh conforms, and the floor load reaches the supports."""

from itertools import pairwise, product

import numpy as np
import pytest
import shapely
from scipy.spatial import KDTree

import rangka
from frames import rectangle, walled
from rangka.mechanics.proximity import points_on_lines
from rangka.mesh.build import build_mesh

PRESSURE = 4.0


def random_building(seed, floors="thin", turned=False, rounded=False, walls="thin"):
    """Two stories on an L-shaped plan. Returns the model and the net area of each floor and wall by name."""
    random = np.random.default_rng(seed)
    angle, shift = turned * random.uniform(0, 2 * np.pi), turned * random.uniform(-50, 50, 2)
    turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])

    def at(*points):
        return [tuple(point) for point in (np.array(points) @ turn + shift).round(3 if rounded else 12).tolist()]

    def between(low, high, count=None):
        return np.round(random.uniform(low, high, count), 2)

    model = walled(between(2.8, 4, 2).tolist(), walls, "D1" if seed % 2 else None)
    model.add(rangka.ShellSection("Slab", material="C", thickness=0.15, behaviour=floors))
    xs, ys = (np.append(0, between(4, 7, count).cumsum()) for count in (3, 2))
    plan = shapely.box(0, 0, xs[3], ys[2]) - shapely.box(xs[2], ys[1], 99, 99)
    slab = plan.buffer(random.choice([0, 0.15, 0.9]), join_style="mitre")
    flat_slab = floors == "thin" and random.random() < 0.3
    areas, top = {}, model.levels()["Story2"]
    for x, y in product(xs, ys):
        if plan.intersects(shapely.Point(x, y)):
            model.add_frame((*at((x, y))[0], 0), (*at((x, y))[0], top), "B")
    model.add_frame((*at((xs[3], 0))[0], 0), (*at((xs[3], ys[1]))[0], top), "B")
    stem, skew = between(1, xs[1] - 1), between(0.5, 1.5, 4)
    for story in model.stories:
        low, high = model.story_span(story)
        lines = [((a, y), (b, y)) for (a, b), y in product(pairwise(xs), ys)]
        lines += [((x, a), (x, b)) for x, (a, b) in product(xs, pairwise(ys))]
        lines += [((xs[1], between(0.5, 3)), (xs[2], between(0.5, 3))), ((xs[1] + between(0.5, 3), 0), (xs[2], ys[1]))]
        for line in lines * (not flat_slab):
            if plan.buffer(1e-6).covers(shapely.LineString(line)):
                model.add_frame(*((*end, high) for end in at(*line)), "B")
        corners = np.array(rectangle(1.5, 1.5, xs[2] + 1, 1)) + between(-0.4, 0.4, (4, 2))
        holes = [at(*corners), at(*rectangle(between(1, 2), between(1, 2), xs[1], ys[1]))]
        outline = at(*slab.exterior.coords[:-1])
        floor = model.add_floor(outline, story, section="Slab", angle=np.degrees(angle) * (seed % 3 > 0))
        model.add_area_load(floor, "L", PRESSURE)
        for hole in holes:
            model.add_opening(hole, story)
        areas[floor.name] = (shapely.Polygon(outline) - shapely.MultiPolygon(map(shapely.Polygon, holes))).area

        # A stepped front in two walls with a door across both, a stem that meets it, and a skew cross.
        joint, end = between(1.5, 2.5), xs[1] + between(0, 2) * (low == 0)
        head, door = between(1.9, 2.4), between(0.3, 0.6, 2)
        front = [model.add_wall(*at((a, 0), (b, 0)), story, "W") for a, b in ((0, joint), (joint, end))]
        model.add_wall_opening(*at((joint - door[0], 0), (joint + door[1], 0)), story, 0, head)
        areas |= {wall.name: wall.length * (high - low) - part * head for wall, part in zip(front, door, strict=True)}
        side = model.add_wall(*at((0, 0), (0, ys[1])), story, "W")
        width, sill = between(0.8, 2), between(0.8, 1.5)
        model.add_wall_opening(*at((0, 1), (0, 1 + width)), story, sill, high - low)
        areas[side.name] = side.length * (high - low) - width * (high - low - sill)
        if abs(stem - joint) > 0.7:
            wall = model.add_wall(*at((stem, 0), (stem, between(1, 3))), story, "W")
            areas[wall.name] = wall.length * (high - low)
    for ends in (
        ((skew[0], ys[1] + skew[1]), (xs[1] - skew[2], ys[2] - skew[3])),
        ((skew[1], ys[2] - skew[2]), (xs[1] - skew[3], ys[1] + skew[0])),
    ):
        wall = model.update(model.add_wall(*at(*ends), "Story1", "W"), top=top)
        areas[wall.name] = wall.length * top
    return model, areas


def assert_conforms(mesh, areas, rel):
    shells, points = mesh.shells, mesh.points
    found = np.bincount(mesh.topology.shell_area, shells.areas.sum(axis=1), len(mesh.area_names))
    for name, area in zip(mesh.area_names[found > 0], found[found > 0], strict=True):
        assert area == pytest.approx(areas[name], rel=rel), name
    assert not KDTree(points).query_pairs(1e-3)

    along = np.roll(shells.corners, -1, axis=1) - shells.corners
    turns = np.einsum("eck,ek->ec", np.cross(along, np.roll(along, -1, axis=1)), shells.axes[:, 2])
    triangle = shells.nodes[:, 2] == shells.nodes[:, 3]
    assert turns[~triangle].min(initial=1) > 0
    assert turns[triangle, 0].min(initial=1) > 0

    sides = np.stack([shells.nodes, np.roll(shells.nodes, -1, axis=1)], axis=2).reshape(-1, 2)
    sides = np.concatenate([sides[sides[:, 0] != sides[:, 1]], mesh.frames.nodes])
    hanging = points_on_lines(points, points[sides[:, 0]], points[sides[:, 1]], 2e-4)[0]
    assert not len(hanging), points[hanging]


@pytest.mark.parametrize(("turned", "rounded"), [(False, False), (True, False), (True, True)])
@pytest.mark.parametrize("seed", range(4))
def test_the_mesh_conforms(seed, turned, rounded):
    model, areas = random_building(seed, "thin", turned, rounded)
    assert_conforms(build_mesh(model, []), areas, 2e-3 if rounded else 1e-4)


@pytest.mark.parametrize("floors", ["membrane", "deck", "thin"])
@pytest.mark.parametrize(("seed", "turned"), [(4, False), (5, True)])
def test_the_floor_load_equals_the_reactions(seed, turned, floors):
    model, areas = random_building(seed, floors, turned)
    load = PRESSURE * sum(areas[name] for name in model.floors)
    assert rangka.analyse(model).base_reaction("L")[2] == pytest.approx(load, rel=1e-9)


def scattered_building(seed):
    """Nothing lines up: a chain of walls at any angles, windows anywhere, a round slab, a landing and loose columns."""
    random = np.random.default_rng(seed)
    model, areas = walled([3.2, 3.05]), {}

    def ring(count, radius, scatter):
        angles = (np.arange(count) + random.uniform(-scatter, scatter, count)) * 2 * np.pi / count
        return (radius * np.column_stack([np.cos(angles), np.sin(angles)])).round(3)

    core, slab = ring(random.integers(3, 7), 3, 0.25), ring(random.choice([5, 24]), 8, 0.1)
    for story in model.stories:
        low, high = model.story_span(story)
        for start, end in pairwise([*core, core[0]]):
            wall = model.add_wall(start, end, story, "W")
            areas[wall.name] = wall.length * (high - low)
            if random.random() < 0.5:
                near, far = (start + (end - start) * random.uniform(*span) for span in ((0.1, 0.4), (0.6, 0.9)))
                sill, head = random.choice([0, 0.9]), random.choice([2.1, 2.15, 2.4])
                model.add_wall_opening(near.round(3), far.round(3), story, sill, head)
                areas[wall.name] -= np.linalg.norm(far - near) * (head - sill)
        areas[model.add_floor(slab, story, section="W").name] = shapely.Polygon(slab, [core]).area
        model.add_opening(core, story)
    landing = model.add(rangka.Floor("Landing", corners=core[:3], elevation=2.7, section="W"))
    areas[landing.name] = shapely.Polygon(core[:3]).area
    for x, y in ring(5, 6, 0.3):
        model.add_frame((x, y, 0), (x, y, 6.25), "B")
        inner = shapely.shortest_line(shapely.LinearRing(core), shapely.Point(x, y)).coords[0]
        model.add_frame((*np.round(inner, 3), 3.2), (x, y, 3.2), "B")
    model.add_area_load(model.floors, "L", PRESSURE)
    return model, areas


@pytest.mark.parametrize("seed", range(3))
def test_a_plan_on_which_nothing_lines_up(seed):
    model, areas = scattered_building(seed)
    results = rangka.analyse(model)
    assert_conforms(results.mesh, areas, 2e-3)
    assert results.base_reaction("L")[2] == pytest.approx(
        PRESSURE * sum(areas[name] for name in model.floors), rel=2e-4
    )


@pytest.mark.parametrize("seed", [1, 2])
def test_membrane_walls_with_rounded_corners_stand(seed):
    model, areas = random_building(seed, "membrane", turned=True, rounded=True, walls="membrane")
    results = rangka.analyse(model)
    assert results.base_reaction("L")[2] == pytest.approx(PRESSURE * sum(areas[name] for name in model.floors))
    assert results.solution.static.imbalance < 1e-9


def test_a_skew_beam_that_ends_a_hair_past_a_wall_meets_it_once():
    model = walled([3])
    model.add_wall((0, 0), (5, 0), "Story1", "W")
    model.add_frame((6, 2, 3), (2, -0.0007, 3), "B")
    assert_conforms(mesh := build_mesh(model, []), {"W1": 15}, 1e-4)
    assert len(mesh.frames) == 1


def test_floors_drawn_bay_by_bay_share_their_edges():
    model = walled([3])
    bays = [rectangle(5.3, 7), rectangle(4, 3.1, 5.3), [(5.3, 3.1), (9.3, 3.1), (8, 6.2), (5.3, 8)]]
    floors = [model.add_floor(bay, "Story1", section="W", angle=25 * number) for number, bay in enumerate(bays)]
    areas = {floor.name: shapely.Polygon(floor.corners).area for floor in floors}
    assert_conforms(build_mesh(model, []), areas, 1e-9)
