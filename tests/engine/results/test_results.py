"""Combinations, diagrams, and every table on unusual models."""

import pickle

import numpy as np
import pytest
from pytest import approx

import rangka
from frames import M3, V2, add_flat_spectrum, blank, building, close, span
from rangka.results.charts import STORY_PLOTS, spectrum_chart
from rangka.results.diagrams import force_diagram


@pytest.fixture(scope="module")
def combined():
    """The base shear is 10 in A, -4 in B and ±3 in E."""
    model = blank("xz", modes=1)
    model.add_frame(model.add_support((0, 0, 0)), model.add_joint((0, 0, 3), mass=6 / rangka.GRAVITY), "S")
    for pattern, load in (("A", -10), ("B", 4)):
        model.add_joint_load((0, 0, 3), model.add_pattern(pattern), fx=load)
    add_flat_spectrum(model, E={"scale_x": 1})
    model.add_combination("Sum", {"A": 1, "B": -2})
    model.add_combination("Shaken", {"A": 1, "E": -2})
    model.add_combination("Reversed", {"E": -2})
    model.add_combination("Either", {"A": 1, "B": 1}, "envelope")
    model.add_combination("Nested", {"Either": -2, "Shaken": 1})
    model.add_combination("Outer", {"Nested": -1, "E": 1, "Sum": 0.5}, "envelope")
    return rangka.analyse(model)


@pytest.mark.parametrize(
    ("case", "rows"),
    [
        ("Sum", {"": 18}),
        ("Shaken", {"max": 16, "min": 4}),
        ("Reversed", {"max": 6}),
        ("Either", {"max": 10, "min": -4}),
        ("Nested", {"max": 24, "min": -16}),
        ("Outer", {"max": 16, "min": -24}),
    ],
)
def test_combinations(combined, case, rows):
    table = combined.table("base-reactions", case)
    assert dict(zip(table["bound"], table["fx"], strict=True)) == approx(rows)


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda results: results.base_reaction("Either"), "bound='max'"),
        (lambda results: results.base_reaction("Snow"), "no case named 'Snow'"),
        (lambda results: results.table("snow"), "Choose one of"),
        (lambda results: results.member_forces("C1", "A", 3.1), "from 0 to 3 m"),
        (lambda results: results.member_forces("C1", "A", np.nan), "from 0 to 3 m"),
        (lambda results: results.displacement((1, 1, 1), "A"), "no joint at"),
        (lambda results: results.mode_shape(2, "J2"), "no mode 2"),
        (lambda results: rangka.story_chart(results, "snow", ["A"]), "no story plot"),
    ],
)
def test_bad_questions_get_a_remedy(combined, ask, words):
    with pytest.raises(rangka.InputError, match=words):
        ask(combined)


def test_results_cannot_be_changed_and_know_when_they_are_stale():
    model = rangka.example("portal")
    results = rangka.analyse(model)
    results.displacement((0, 0, 4), "Wind")[:] = 0
    assert results.displacement((0, 0, 4), "Wind")[0] > 0
    with pytest.raises(ValueError, match="read-only"):
        results.solution.static.displacements[0] = 0
    model.update(model.only(rangka.Information), project="Renamed")
    assert results.is_current(model)
    model.add_pattern("Snow")
    assert not results.is_current(model)
    assert pickle.loads(pickle.dumps(results)).periods == close(results.periods)


def diagram(model, case="L", divisions=12):
    return force_diagram(rangka.analyse(model), np.array([0]), case, divisions)


@pytest.mark.parametrize("divisions", [1, 4, 12])
def test_diagram_finds_the_peak_under_a_triangular_load(divisions):
    model = span(6, **rangka.PINNED)
    model.add_line_load("B", "L", 0, end_intensity=10)
    assert diagram(model, divisions=divisions).largest[:, M3].max() == approx(10 * 36 / (9 * 3**0.5), rel=1e-9)


def test_diagram_shows_both_sides_of_each_jump():
    model = span(10, **rangka.PINNED)
    model.add_point_load("B", "L", 100, position=0.23)
    found = diagram(model)
    assert found.largest[np.isclose(found.stations.distances, 2.3)][:, [V2, M3]] == close([[-77, 177.1], [23, 177.1]])


def test_diagram_finds_the_peak_of_an_envelope():
    """The largest moment is in the case that does not give the largest shear at the peak."""
    model = span(8, releases_j="m3")
    model.add_line_load("B", "L", 10)
    for name, position in (("Near", 0.1), ("Far", 0.95)):
        model.add_point_load("B", model.add_pattern(name), 20, position=position)
    model.add_combination("All", {"L": 1, "Near": 1, "Far": 1}, "envelope")
    assert diagram(model, "All", 5).largest[:, M3].max() == approx(9 * 10 * 64 / 128, rel=1e-9)


def odd_model(name):
    model = span() if name == "nothing can move" else building(heights=(3, 3), diaphragm=None, modes=3)
    if name == "no patterns":
        model.remove(model.get(rangka.Pattern, "L"))
    if name == "no stories":
        model = span(far="none")
        model.set_options(modes=3)
    if name == "empty story":
        model.add_story("Attic", 3, "D1")
    if name != "no mass":
        model.add_joint((6, 0, 0) if name in ("no stories", "nothing can move") else (6, 0, 3), mass=2)
    if name != "no cases":
        add_flat_spectrum(model, E={"scale_y": 1})
        model.add_combination("U", {"E": 1})
    else:
        model.remove(model.get(rangka.Pattern, "L"))
    return model


@pytest.mark.parametrize(
    "name", ["no patterns", "no cases", "no mass", "no stories", "empty story", "nothing can move"]
)
def test_unusual_models_give_every_table_and_chart_and_survive_a_file(name, tmp_path):
    model = odd_model(name)
    results = rangka.analyse(model)
    rangka.save(tmp_path / "odd.h5", model, results)
    reopened = rangka.load(tmp_path / "odd.h5").results
    for table in results.table_names:
        assert reopened.table(table).text() == results.table(table).text()
        assert "nan" not in results.table(table).text()
        assert len(results.table(table, []).columns) == len(results.table(table).columns)
    for plot in STORY_PLOTS:
        for line in rangka.story_chart(results, plot, results.cases).series:
            assert np.isfinite([line.x, line.y]).all()
    for case in results.cases:
        assert np.isfinite(force_diagram(results, np.arange(len(model.frames)), case).largest).all()
        assert len(force_diagram(results, np.arange(0), case).largest) == 0


def test_spectrum_chart_passes_through_the_corners():
    (line,) = spectrum_chart(rangka.Spectrum("Site", site="SD", ss=0.75, s1=0.3)).series
    assert np.interp([0, 2 / 15, 2 / 3, 4], line.x, line.y) == approx([0.24, 0.6, 0.6, 0.1])


@pytest.mark.parametrize("seed", range(10))
def test_no_moment_along_a_member_exceeds_its_diagram(seed):
    random = np.random.default_rng(seed)
    model = span(6, far="pinned")
    model.add_joint_load((6, 0, 0), "L", my=random.uniform(-20, 20))
    for start, end in np.sort(random.random((3, 2))):
        model.add_line_load("B", "L", random.uniform(-9, 9), end_intensity=random.uniform(-9, 9), start=start, end=end)
    moments = rangka.analyse(model).member_forces("B", "L", np.linspace(0, 6, 6001))[:, M3]
    drawn = diagram(model).largest[:, M3]
    assert drawn.min() - 1e-9 <= moments.min() <= moments.max() <= drawn.max() + 1e-9
