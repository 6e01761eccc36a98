import pytest

import rangka
from frames import close
from rangka.examples import EXAMPLES


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_case_runs_in_balance(name):
    results = rangka.analyse(rangka.example(name))
    assert results.failures == {}
    assert results.table("equilibrium")["error"].max() < 1e-10
    assert [warning for warning in results.warnings if "braced-bay beam" not in warning] == []


def test_portal_reactions_by_statics():
    results = rangka.analyse(rangka.example("portal"))
    assert results.table("joint-reactions", "Live")["fz"] == close([30, 30])
    assert results.base_reaction("Wind") == close([-20, 0, 0, 0, -80, 0])


def test_unknown_name_lists_the_examples():
    with pytest.raises(rangka.InputError, match="portal, ckb-6, okb-6"):
        rangka.example("tower")
