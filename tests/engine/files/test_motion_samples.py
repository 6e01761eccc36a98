"""Real records, which are kept outside the repository, against their tabled figures."""

import csv
from pathlib import Path

import pytest

import rangka
from rangka.motions.spectra import response_spectrum
from sourced import Problem

FOLDER = Path(__file__).parents[4] / "shared" / "records"
pytestmark = pytest.mark.skipif(not FOLDER.is_dir(), reason="the real records in ../shared/records are not here")


def test_real_records_give_their_step_count_peak_and_spectrum():
    problem = Problem(
        "Time histories", "Figures tabled with the records, which are not part of Rangka.", "Real records"
    )
    for row in csv.DictReader((FOLDER / "expected.tsv").read_text("utf-8").splitlines(), delimiter="\t"):
        name = row["file"]
        motion = rangka.read_motions(FOLDER / name)[0]
        assert (motion.step, len(motion.samples)) == (float(row["dt"]), int(row["npts"])), name
        problem.compare("Peak acceleration", "g", abs(motion.accelerations).max(), float(row["pga_g"]), rel=1e-5)
        short, *others = response_spectrum(motion, [0.2, 0.5, 1, 2])
        assert short in [pytest.approx(float(row[key]), rel=0.01) for key in ("psa_0.2", "psa_0.2_substep10")], name
        problem.compare(
            "Spectrum at 0.5, 1 and 2 s",
            "g",
            others,
            [float(row[f"psa_{period}"]) for period in (0.5, 1.0, 2.0)],
            rel=0.01,
        )


@pytest.mark.parametrize("name", ["spectrum-numpy.txt", "spectrum-web-export.csv"])
def test_real_spectra_are_read_whole(name):
    lines = (FOLDER / name).read_text("utf-8").splitlines()[1:]
    assert rangka.read_spectrum(FOLDER / name).points == tuple(tuple(map(float, line.split(","))) for line in lines)
