"""Small structures that the engine's tests share."""

from itertools import pairwise, product

import numpy as np

import rangka

E, G = 200e6, 80e6
AREA, I22, I33, J = 0.01, 5e-5, 2e-4, 1e-5
EI = E * I33
P, V2, V3, T, M2, M3 = range(6)
CENTRE_LINE = {"offset_i": 0, "offset_j": 0}


def close(expected, rel=1e-9):
    """Compares within `rel` of the largest expected value, so that zeros beside it can be checked too."""
    from pytest import approx

    expected = np.asarray(expected, float)
    return approx(expected, rel=0, abs=rel * (abs(expected).max() or 1.0))


def add_section(model, name, young=E, shear=G, unit_weight=0.0, **properties):
    model.add(rangka.Material(name, elastic_modulus=young, shear_modulus=shear, unit_weight=unit_weight))
    given = {"area": AREA, "i22": I22, "i33": I33, "torsion": J} | properties
    return model.add(rangka.Section(name, material=name, shape="general", **given))


def blank(plane="3d", modes=0, **properties):
    """An empty model with the section 'S' (weightless, no shear deformation) and the pattern 'L'."""
    model = rangka.Model()
    model.set_options(plane=plane, modes=modes)
    add_section(model, "S", **properties)
    model.add_pattern("L")
    return model


def span(length=6.0, near="fixed", far="fixed", plane="3d", **fields):
    """The member 'B' along X."""
    model = blank(plane)
    model.add_frame((0, 0, 0), (length, 0, 0), "S", name="B", **fields)
    model.add_support((0, 0, 0), near)
    model.add_support((length, 0, 0), far)
    return model


def building(xs=(0, 6), ys=(0, 4), heights=(3,), diaphragm="D1", modes=0, mass=0.0, beam=None, **properties):
    """Fixed-base columns and beams on a grid. `mass` goes on every joint above the base; `beam` holds beam fields."""
    model = blank(modes=modes, **properties)
    model.set_options(base_support="fixed")
    for number, height in enumerate(heights, 1):
        low, high = model.story_span(model.add_story(f"Story{number}", height, diaphragm))
        for x, y in product(xs, ys):
            model.add_frame((x, y, low), (x, y, high), "S")
        for (first, second), y in product(pairwise(xs), ys):
            model.add_frame((first, y, high), (second, y, high), "S", **beam or {})
        for x, (first, second) in product(xs, pairwise(ys)):
            model.add_frame((x, first, high), (x, second, high), "S", **beam or {})
    if mass:
        model.update_all([joint for joint in model.joints.values() if joint.z > 0], mass=mass)
    return model


def member_between(model, start, end):
    return next(frame for frame in model.frames.values() if model.ends(frame) == (start, end))


def add_flat_spectrum(model, acceleration=0.5, **cases):
    """A spectrum that is the same at all periods, and a case for each keyword, given as its fields."""
    model.add(rangka.Spectrum("Flat", code="table", points=((0, acceleration), (100, acceleration))))
    for name, fields in cases.items():
        model.add(rangka.SpectrumCase(name, spectrum="Flat", **fields))


def warns(results, words):
    return any(words in warning for warning in results.warnings)


CONCRETE, POISSON, THICKNESS = 25e6, 0.2, 0.25
CONCRETE_SHEAR = CONCRETE / (2 * (1 + POISSON))


def walled(heights=(3,), behaviour="thin", diaphragm=None, poisson=POISSON, unit_weight=0.0, **options):
    """As `blank`, with stories, a fixed base, the shell section 'W' and the 250 x 600 concrete section 'B'."""
    model = blank()
    model.set_options(**{"base_support": "fixed"} | options)
    model.add(rangka.Material("C", elastic_modulus=CONCRETE, poisson=poisson, unit_weight=unit_weight, expansion=1e-5))
    model.add(rangka.ShellSection("W", material="C", thickness=THICKNESS, behaviour=behaviour))
    model.add(rangka.Section("B", material="C", depth=0.6, width=THICKNESS))
    for number, height in enumerate(heights, 1):
        model.add_story(f"Story{number}", height, diaphragm)
    return model


def add_walls(model, *corners, **fields):
    """A chain of walls 'W' on every story."""
    return [model.add_wall(*ends, story, "W", **fields) for story in model.stories for ends in pairwise(corners)]


def rectangle(width, depth, x=0.0, y=0.0):
    return [(x, y), (x + width, y), (x + width, y + depth), (x, y + depth)]


def forces_in(table, **where):
    """P to M3 from the one row of a table that matches."""
    rows = table.where(**where)
    return np.array([rows[name].item() for name in ("p", "v2", "v3", "t", "m2", "m3")])
