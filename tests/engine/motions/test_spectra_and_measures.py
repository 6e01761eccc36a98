import numpy as np
import pytest
from pytest import approx

from rangka import GRAVITY, InputError, motion_measures, response_spectrum, save_chart, scale_motion, spectrum_fit
from rangka.motions import charts
from rangka.motions.measures import displacement_history, husid_curve, motion_likeness, velocity_history
from rangka.motions.motion import GroundMotion
from sourced import Problem


def motion_of(samples, step=0.01):
    return GroundMotion("M", step=step, samples=tuple(samples))


@pytest.mark.parametrize("damping", [0.0, 0.05, 0.2])
def test_a_sudden_acceleration_overshoots_by_the_closed_form(damping):
    overshoot = 1 + np.exp(-np.pi * damping / np.sqrt(1 - damping**2))
    assert response_spectrum(motion_of([0.3] * 1000), [0.5, 2], damping) == approx(0.3 * overshoot, rel=1e-3)


def test_the_peak_of_a_short_pulse_comes_after_it():
    """Undamped, a triangle of half-width h leaves a free vibration of ω h sinc²(h/T)."""
    periods = np.array([1.0, 4.0, 20.0])
    expected = 2 * np.pi / periods * 0.01 * np.sinc(0.01 / periods) ** 2
    assert response_spectrum(motion_of([0, 1, 0]), periods, 0.0) == approx(expected, rel=1e-4)


def test_resonance_peaks_between_samples():
    """The steady amplitude is 1/2ζ times the harmonic of the straight lines between samples."""
    wave = motion_of(0.1 * np.sin(2 * np.pi * np.arange(600) / 6), 0.02)
    assert response_spectrum(wave, 0.12) == approx([np.sinc(1 / 6) ** 2], rel=5e-3)


def test_a_rigid_oscillator_follows_the_ground(shaking):
    assert response_spectrum(shaking, [0, 1e-9, 0.001]) == approx(abs(shaking.accelerations).max(), rel=5e-3)


@pytest.mark.parametrize(
    ("period", "damping", "inches"),
    [(0.5, 0.02, 2.67), (1, 0.02, 5.97), (2, 0.02, 7.47), (2, 0, 9.91), (2, 0.05, 5.37)],
)
def test_el_centro_peaks(real_record, period, damping, inches):
    """Chopra, Dynamics of Structures, section 6.4, as quoted in OpenSees's sdofTransient.tcl."""
    (peak,) = response_spectrum(real_record("elcentro_chopra.csv"), [period], damping)
    problem = Problem("Time histories", "Chopra, Dynamics of Structures.", "Oscillators under El Centro (6.4)")
    problem.compare("Peak by the spectrum", "in", peak * 386.4 * (period / 2 / np.pi) ** 2, inches, margin=0.03)


@pytest.mark.parametrize(("periods", "damping"), [([-1], 0.05), ([np.nan], 0.05), ([1e9], 0.05), ([1], 5), ([1], -0.1)])
def test_bad_periods_and_damping_are_refused(shaking, periods, damping):
    with pytest.raises(InputError):
        response_spectrum(shaking, periods, damping)


def test_measures_of_a_steady_acceleration():
    found = motion_measures(motion_of([-0.2] * 1001))
    speed = 0.2 * GRAVITY * 10
    assert found == approx((0.2, 0, speed, speed * 5, np.pi / 2 * GRAVITY * 0.2**2 * 10, 9, -speed, -speed * 5))


def test_a_ramp_integrates_exactly():
    motion = motion_of(np.linspace(0, 1, 5), 0.25)
    assert velocity_history(motion) == approx(GRAVITY * motion.times**2 / 2)
    assert displacement_history(motion) == approx(GRAVITY * motion.times**3 / 6)


def test_stillness_has_measures():
    assert motion_measures(motion_of([0.0] * 9)) == (0,) * 8


def test_fit_and_likeness_of_a_scaled_copy(shaking):
    class Own:
        def acceleration(self, periods):
            return response_spectrum(shaking, periods)

    smaller = scale_motion(shaking, 0.8)
    fit = spectrum_fit(smaller, Own())
    assert (fit.worst, fit.mean, fit.lowest_ratio, fit.highest_ratio) == approx((0.2, 0.2, 0.8, 0.8))
    assert not fit.is_close
    assert motion_likeness(smaller, shaking) == approx((1, 0))


def test_charts(shaking, target, tmp_path):
    both = {"Before": shaking, "After": scale_motion(shaking, 2)}
    for make in (charts.acceleration_chart, charts.velocity_chart, charts.displacement_chart):
        before, after = make(both).series
        assert (after.label, after.y) == ("After", approx(2 * before.y))
    assert husid_curve(shaking)[[0, -1]] == approx([0, 1])
    chart = charts.spectra_chart([shaking], target, band=(0.1, 6))
    assert [line.label for line in chart.series] == ["Rock", "Target", "Target ±10%"]
    assert np.nanmax(chart.series[-1].y) == approx(1.1 * target.sds)
    save_chart(tmp_path / "spectra.svg", chart)
