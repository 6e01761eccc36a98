"""Whose floor the mass between two levels belongs to, against statics worked by hand."""

import pytest
from pytest import approx

import rangka
from frames import THICKNESS, close, rectangle, walled
from rangka.units import GRAVITY

WALL = 24 * THICKNESS / GRAVITY  # t/m²


def twin_towers(lumped):
    """Tower A of two stories and B of one. Each has a 4 m wall along X, and 10 t on a column 4 m behind it."""
    model = walled([3, 3], unit_weight=24)
    model.set_mass_source(lumped=lumped)
    for name, x, stories in (("A", 0, ["Story1", "Story2"]), ("B", 10, ["Story1"])):
        model.add(rangka.Diaphragm(name))
        for story in stories:
            low, high = model.story_span(story)
            model.add_wall((x, 0), (x + 4, 0), story, "W")
            model.add_frame((x + 2, 4, low), (x + 2, 4, high), "S")
            model.add_joint((x + 2, 4, high), mass=10)
            model.add_floor(rectangle(4, 4, x), story, diaphragm=name)
    return model


@pytest.mark.parametrize("lumped", [False, True])
def test_a_diaphragm_has_half_of_each_wall_and_is_loaded_at_that_centre(lumped):
    model = twin_towers(lumped)
    model.add_story_load("Story1", "L", diaphragm="B", fx=100)
    results = rangka.analyse(model)
    table, masses = results.table("diaphragm-masses").where(story="Story1"), [10 + 6 * WALL, 10 + 12 * WALL]
    assert list(table["diaphragm"]) == ["B", "A"]
    assert table["mass"] == close(masses)
    assert table["y_mass"] == close([40 / mass for mass in masses])
    assert results.base_reaction("L")[5] == approx(100 * 40 / masses[0])


@pytest.mark.parametrize("lumped", [False, True])
def test_towers_share_a_story_load_by_their_masses(lumped):
    model = twin_towers(lumped)
    model.add_story_load("Story1", "L", fy=100)
    results = rangka.analyse(model)
    under_b = results.mesh.points[results.mesh.supported_nodes, 0] > 7
    assert results.solution.static.reactions[0, under_b, 1].sum() == approx(-100 * (10 + 6 * WALL) / (20 + 18 * WALL))


@pytest.mark.parametrize("lumped", [False, True])
def test_a_parapet_gives_none_of_its_mass_to_the_taller_tower(lumped):
    model = twin_towers(lumped)
    model.add_wall((10, 0), (14, 0), "Story2", "W", top=5)
    results = rangka.analyse(model)
    assert results.table("diaphragm-masses")["mass"] == close([10 + 6 * WALL, 10 + 14 * WALL, 10 + 12 * WALL])
    assert results.table("story-masses")["mass"] == close([10 + 6 * WALL, 20 + 26 * WALL])


def test_lumping_leaves_the_mass_of_a_raised_footing_on_the_ground():
    model = twin_towers(lumped=True)
    model.add_frame((2, 7, 2), (2, 4, 3), "S")
    model.add_joint((2, 7, 2), restraints="ux uy uz", mass=50)
    model.set_options(modes=1)
    assert rangka.analyse(model).table("mass-summary")["free_mass"] == close([30 + 24 * WALL] * 2)
