"""The figures of steel design against the finite elements of `sectionproperties`, where it is installed."""

import pytest

import rangka
from rangka.codes.sni1729.profile import profile_of
from sourced import Problem

library = pytest.importorskip("sectionproperties.pre.library")
analysis = pytest.importorskip("sectionproperties.analysis")

# Thin-walled theory gives J and Cw only where it is listed here.
SHAPES = {
    "i": ((400, 200, 8, 13), lambda: library.i_section(400, 200, 13, 8, 0, 1), ("J", "Cw")),
    "channel": ((300, 100, 5, 6), lambda: library.channel_section(300, 100, 6, 5, 0, 1), ("J", "Cw", "eo")),
    "tee": ((200, 200, 8, 13), lambda: library.tee_section(200, 200, 13, 8, 0, 1), ("J",)),
    "angle": ((150, 90, 10, 10), lambda: library.angle_section(150, 90, 10, 0, 0, 1), ("J", "Sw", "Sz")),
    "box": ((300, 200, 5, 5), lambda: library.rectangular_hollow_section(300, 200, 5, 0, 1), ("J",)),
    "pipe": ((200, 0, 8, 0), lambda: library.circular_hollow_section(200, 8, 64), ("J",)),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_figures(shape):
    sizes, geometry, more = SHAPES[shape]
    fields = {key: size / 1e3 for key, size in zip(("depth", "width", "web", "flange"), sizes, strict=True)}
    own = profile_of(rangka.Section("S", material="A36", shape=shape, **fields), rangka.steel("A36")).figures
    peer = analysis.Section(geometry().create_mesh([own["Ag"] / 400]))
    peer.calculate_geometric_properties()
    peer.calculate_plastic_properties()
    peer.calculate_warping_properties()
    elastic, principal = peer.get_z(), peer.get_zp()
    expected = {"Ag": peer.get_area(), "Sx": min(elastic[:2]), "Sy": min(elastic[2:]), "rz": min(peer.get_rp())}
    expected |= dict(zip(("Zx", "Zy", "rx", "ry"), (*peer.get_s(), *peer.get_rc()), strict=True))
    others = {"J": peer.get_j(), "Cw": peer.get_gamma(), "eo": peer.get_c()[0] - peer.get_sc()[0]}
    others |= {"Sw": min(principal[:2]), "Sz": min(principal[2:])}
    expected |= {symbol: others[symbol] for symbol in more}
    problem = Problem(
        "Steel design", "The finite elements of the package `sectionproperties`.", f"{shape.capitalize()} section"
    )
    problem.compare("Properties", "mmⁿ", [own[symbol] for symbol in expected], expected, rel=0.01)
