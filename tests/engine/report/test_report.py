"""Charts and the summary of a run."""

import numpy as np
import pytest
from matplotlib.figure import Figure

import rangka
from rangka.report.plotting import draw_chart
from rangka.report.summary import summary
from rangka.tables import Chart, Series
from rangka.units import SYSTEMS, Quantity
from sample_models import building, plane_frame

NAMES = (r"$\broken{$", "_hidden", "<b>")


def chart(levels=()):
    series = tuple(Series(name, np.array([0, 0.02]), np.array([0.0, 4.0])) for name in NAMES)
    return Chart(NAMES[0], NAMES[0], Quantity.DISPLACEMENT, NAMES[0], Quantity.LENGTH, series, levels)


@pytest.mark.parametrize("levels", [(), (("Base", 0.0), (NAMES[0], 4.0))])
def test_a_chart_converts_units_and_shows_names_as_typed(levels):
    figure = Figure()
    draw_chart(figure, chart(levels), SYSTEMS["kN-m"])
    figure.draw_without_rendering()  # would raise if a name were typeset as mathematics
    assert tuple(text.get_text() for text in figure.legends[0].get_texts()) == NAMES
    assert figure.axes[0].lines[0].get_xdata().tolist() == [0, 20]
    assert figure.axes[0].get_xlabel() == f"{NAMES[0]} (mm)"


@pytest.mark.parametrize(("ending", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("PDF", b"%PDF")])
def test_a_chart_is_saved_by_its_ending(tmp_path, ending, start):
    rangka.save_chart(tmp_path / f"chart.{ending}", chart())
    assert (tmp_path / f"chart.{ending}").read_bytes().startswith(start)


def test_an_unknown_ending_is_refused(tmp_path):
    with pytest.raises(rangka.InputError, match="End its name in"):
        rangka.save_chart(tmp_path / "chart.bmp", chart())


def test_the_summary_lists_real_drifts_only():
    model = building(x=(6,), y=(6,), heights=(4,))
    model.add_story_load("Story1", "Live", fx=10)
    drifts = summary(rangka.analyse(model)).partition("Largest elastic drift")[2]
    assert "Live" in drifts
    assert "Dead" not in drifts


def test_the_summary_gives_the_mass_in_the_chosen_units():
    model = plane_frame()
    model.set_mass_source({}, own_mass=False)
    model.add_joint((0, 0, 4), mass=2)
    model.add_joint((0, 0, 0), mass=1)
    text = summary(rangka.analyse(model), SYSTEMS["kgf-m"])
    assert text.startswith("Untitled\n1 story, 3 members\nMass 3000 kg, of which 2000 kg is free to move\n")
