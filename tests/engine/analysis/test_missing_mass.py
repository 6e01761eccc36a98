import pytest

import rangka


@pytest.mark.parametrize(
    ("patterns", "own_mass", "named"),
    [({"SDL": 1}, True, None), ({"Dead": 1, "SDL": 1}, False, None), ({}, True, "SDL"), ({"SDL": 1}, False, "Dead")],
)
def test_dead_load_left_out_of_the_mass_is_warned_of(patterns, own_mass, named):
    model = rangka.example("portal")
    model.set_mass_source(patterns, own_mass=own_mass)
    warnings = [warning for warning in rangka.analyse(model).warnings if "not in the mass source" in warning]
    assert [f"pattern {named} is" in warning for warning in warnings] == [True] * bool(named)
