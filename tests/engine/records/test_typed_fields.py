"""A field reads back what it shows."""

import pytest

from rangka import Combination, Floor, Frame, Group, InputError, Joint, Options
from rangka.model.kinds import KINDS
from rangka.records.typed import read, show
from rangka.units import BASE, SYSTEMS
from sample_models import everything


def nearly(value):
    if isinstance(value, tuple):
        return tuple(map(nearly, value))
    return pytest.approx(value, rel=1e-12) if isinstance(value, float) else value


@pytest.mark.parametrize("decimal_comma", [False, True])
@pytest.mark.parametrize("units", [BASE, *SYSTEMS.values()], ids=lambda units: units.name)
def test_every_field_of_every_kind_round_trips(units, decimal_comma):
    model = everything()
    for kind in KINDS.values():
        for record in list(model.all(kind).values())[-4:]:
            for key, field in kind.fields.items():
                if field.derived and field.columns:  # only counted, never typed
                    continue
                value = getattr(record, key)
                again = read(
                    field,
                    show(field, value, units, 14, decimal_comma=decimal_comma),
                    units,
                    decimal_comma=decimal_comma,
                )
                assert again == nearly(value), (record, key)


@pytest.mark.parametrize("name", ["A;B", "D|L", '"quoted"', 'a"; "b', '6" pipe'])
def test_names_may_hold_the_separators(name):
    for field, value in ((Combination.fields["terms"], ((name, 1.2), ("L", 1))), (Group.fields["frames"], (name, "B"))):
        assert read(field, show(field, value, BASE), BASE) == value


@pytest.mark.parametrize(
    ("field", "text", "value"),
    [
        (Joint.fields["detached"], " Ya ", True),
        (Joint.fields["restraints"], "UZ, ux", ("ux", "uz")),
        (Floor.fields["span"], "One way", "one-way"),
        (Floor.fields["corners"], "0|0; 2*3,5 | 500mm;", ((0, 0), (7, 0.5))),
        (Frame.fields["offset_i"], " ", None),
        (Options.fields["modes"], "3*4", 12),
    ],
)
def test_what_people_type(field, text, value):
    assert read(field, text, SYSTEMS["kN-m"]) == value


@pytest.mark.parametrize(
    ("field", "text", "message"),
    [
        (Joint.fields["detached"], "maybe", "type yes or no"),
        (Joint.fields["x"], "", "Type a number, in m"),
        (Joint.fields["restraints"], "up", "Support must be any of"),
        (Floor.fields["corners"], "0|0; 1", "write rows as"),
    ],
)
def test_what_cannot_be_read(field, text, message):
    with pytest.raises(InputError, match=message):
        read(field, text, BASE)
