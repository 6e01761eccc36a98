"""The link of study 3: WF 400x200x8x13 without fillets at 240 MPa, with Vp = 430.8 kN and Mp = 308.6 kN m."""

from functools import cache, partial

import numpy as np
import pytest

import rangka
from rangka.analysis import cycling
from rangka.codes.sni7860.protocol import link_sequence
from rangka.model.specimens import specimen_of
from sourced import Problem

solids = partial(Problem, "Solids and link tests")

VP, MP = 430.8, 308.6
PUSH = {"length": 0.8, "protocol": "monotonic", "rotation": 0.08, "expected": False}
LOOPS = {"protocol": "user", "stages": ((0.005, 1), (0.03, 2)), "mesh": "coarse"}


def alone(**fields):
    model = rangka.Model()
    model.add(rangka.steel("BJ 37"))
    model.add(rangka.Section("WF", material="BJ 37", shape="i", depth=0.4, width=0.2, web=0.008, flange=0.013))
    rangka.add_link_test(model, name="Link", section="WF", **PUSH | fields)
    return model


@cache
def tried(**fields):
    return rangka.analyse(alone(**fields))


def link(**fields):
    return tried(**fields).link_tests["Link"]


@pytest.mark.parametrize("length", [0.8, 2.4])
def test_the_elastic_stiffness_is_that_of_a_shear_deformable_beam(length):
    inertia, web = (0.2 * 0.4**3 - 0.192 * 0.374**3) / 12, 0.387 * 0.008
    beam = 1 / (length**2 / (12 * 200e6 * inertia) + 2.6 / (200e6 * web))
    run = link(length=length, hardening="none", rotation=0.03)
    assert run.figures.beam_stiffness == pytest.approx(beam)
    problem = solids("Beam theory, with shear deformation where it counts.", f"Link of {length} m")
    problem.compare("Elastic stiffness", "kN/rad", run.shears[1] / run.rotations[1], beam, rel=0.05)


def test_without_hardening_the_plateaus_are_those_of_plastic_theory():
    short, long = (link(length=length, hardening="none", rotation=0.03) for length in (0.8, 2.4))
    assert (short.test.stiffeners, short.figures.kind, long.figures.kind) == (4, "shear", "flexural")
    assert short.figures.nominal == pytest.approx(VP, rel=1e-3)
    problem = solids("Plastic theory: Vp for a short link, and 2 Mp / e for a long one.", "Links without hardening")
    assert short.shears[-1] > VP
    problem.compare("Plateau at 0.8 m", "kN", short.shears[-1], VP, rel=0.25)
    problem.compare("Plateau at 2.4 m", "kN", long.shears[-1], 2 * MP / 2.4, rel=0.1)


def test_the_normal_and_fine_meshes_agree():
    normal, fine = link(), link(mesh="fine")
    problem = solids("Rangka itself, on the fine mesh.", "Link of 0.8 m, normal mesh")
    refined = np.interp(normal.rotations, fine.rotations, fine.shears)
    problem.compare("Shears to 0.08 rad", "kN", normal.shears, refined, rel=0.029)


@pytest.mark.parametrize("fields", [LOOPS, LOOPS | {"axial": -600.0, "stages": ((0.02, 1),)}])
def test_dissipated_and_stored_energy_make_up_the_work(fields):
    run = link(**fields)
    problem = solids("The work done on the link.", "Link of 0.8 m, cycled")
    problem.compare("Energy", "kN m", run.dissipated + run.stored, run.work, rel=0.01, scale=run.work[-1])
    if not run.test.axial:
        assert run.work[-1] == pytest.approx(0.8 * np.trapezoid(run.shears, run.rotations))


def test_an_eighth_of_the_link_gives_what_the_whole_length_and_depth_do():
    eighth, half = (link(mesh="coarse", **more) for more in ({}, {"axial": 1e-9}))
    assert len(half.cycled.cells) == 4 * len(eighth.cycled.cells)
    assert half.shears[-1] == pytest.approx(eighth.shears[-1], rel=1e-5)
    whole = [
        np.unique(np.hstack([s.points, s.displacements]).round(5) + 0.0, axis=0) for s in (eighth.shape(), half.shape())
    ]
    assert abs(whole[0][:, None] - whole[1]).max(axis=2).min(axis=1).max() < 2e-5


def test_the_figures_of_the_loops():
    run, figures = link(**LOOPS), link(**LOOPS).figures
    assert [cycle.rotation for cycle in run.cycles] == pytest.approx([0.005, 0.03, 0.03])
    assert sum(cycle.energy for cycle in run.cycles) == pytest.approx(figures.energy)
    last = run.cycles[-1]
    # A steady loop lies inside the elastic-plastic one through its peaks, whose damping is 2/π (1 - 1/μ).
    bound = 2 / np.pi * (1 - last.stiffness / figures.stiffness)
    assert 0.8 * bound < last.damping < bound
    assert figures.yield_shear == pytest.approx(figures.stiffness * (figures.yield_rotation - 0.002))
    assert figures.yield_shear == pytest.approx(np.interp(figures.yield_rotation, *run.backbone.T))
    assert figures.adjusted == pytest.approx(1.25 * 1.5 * VP, rel=1e-3)
    assert "Local buckling, fracture" in tried(**LOOPS).check("link-test-1").text()


def test_the_protocols():
    stages = link_sequence(0.11)  # AISC 341-16 K2.4c
    assert [cycles for _, cycles in stages] == [6, 6, 6, 6, 4, 4, 2, 1, 1, 1, 1, 1]
    assert [rotation for rotation, _ in stages[-4:]] == [0.05, 0.07, 0.09, 0.11]
    model = alone(protocol="yield-multiples", multiples=[(3, 2)])
    peaks = specimen_of(model, model.get(rangka.LinkTest, "Link")).peaks
    assert peaks == pytest.approx(3 * VP / link().figures.beam_stiffness * np.array([1, -1, 1, -1, 0]), rel=1e-3)


def test_a_tension_test_is_fitted():
    plastic = np.array([0, 0.001, 0.002, 0.005, 0.01, 0.02, 0.04, 0.07, 0.1, 0.14])
    true = 300e3 + 180e3 * (1 - np.exp(-15 * plastic))
    strain = np.expm1(plastic + true / 200e6)
    model = alone(hardening="table", stress_strain=[(0, 0), *zip(strain, true / (1 + strain), strict=True)])
    steel = specimen_of(model, model.get(rangka.LinkTest, "Link")).steel
    assert steel.tension_curve(plastic) == pytest.approx(true, rel=0.02)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"axial": -2000}, "nearly yield"),
        ({"stiffeners": 30}, "leave no web"),
        ({"hardening": "table", "stress_strain": [(0, 0), (0.01, 250), (0.1, 370)]}, "stress unit"),
        ({"protocol": "user"}, "no stages"),
    ],
)
def test_bad_tests_are_refused(fields, message):
    with pytest.raises(rangka.InputError, match=f"Link test 'Link': .*{message}"):
        alone(**fields)


def test_a_test_is_saved_and_is_not_run_again_unless_it_changes(tmp_path, monkeypatch):
    rangka.save(tmp_path / "a.h5", alone(**LOOPS), tried(**LOOPS))
    project = rangka.load(tmp_path / "a.h5")
    assert project.results.table("link-hysteresis")["shear"].tolist() == link(**LOOPS).shears.tolist()
    assert np.array_equal(project.results.link_tests["Link"].shape(5).stress, link(**LOOPS).shape(5).stress)
    monkeypatch.delattr(cycling, "cycle")
    model = project.model
    test = model.update(model.get(rangka.LinkTest, "Link"), name="Renamed")
    assert list(rangka.analyse(model, earlier=project.results).link_tests) == ["Renamed"]
    model.update(test, stiffeners=2)
    assert list(rangka.analyse(model, earlier=project.results, nonlinear=False).failures) == ["Renamed"]


def test_the_backbone_becomes_the_hinge_of_a_pushover():
    model = rangka.example("shear-link")
    model.update(model.get(rangka.LinkTest, "Short link"), protocol="monotonic", rotation=0.06, mesh="coarse")
    results = rangka.analyse(model)
    run = results.link_tests["Short link"]
    hinge = rangka.adopt_backbone(model, run)
    assert (hinge.force, hinge.force * hinge.peak) == pytest.approx((run.figures.yield_shear, run.shears[-1]))
    assert hinge.loss == pytest.approx(0.06 - run.shears[-1] / run.figures.stiffness)
    model.add(rangka.PushoverCase("Push", direction="+x"))
    forces = rangka.analyse(model, earlier=results).solution.nonlinear.steps.forces
    assert abs(forces).max() == pytest.approx(run.shears[-1], rel=1e-3)
    with pytest.raises(rangka.InputError, match="another section or length"):
        rangka.adopt_backbone(model, run, [next(iter(model.frames))])


def test_a_building_that_cannot_stand_is_refused_before_any_link_is_cycled(monkeypatch):
    model = alone()
    model.add_frame((0, 5, 0), (3, 5, 0), "WF")
    monkeypatch.delattr(cycling, "cycle")
    with pytest.raises(rangka.RangkaError):
        rangka.analyse(model)
