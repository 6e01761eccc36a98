"""Seeing, picking and editing links and ramps, and reading their results."""

import pytest

import rangka
from rangka import Ramp, RampLoad


@pytest.fixture
def ramped(user):
    model = rangka.new_building([6, 6], [5], [4, 3], floors=True)
    model.add(Ramp("R1", corners=[(0, 0, 0), (6, 0, 4), (6, 5, 4), (0, 5, 0)], section="Wall250"))
    model.add(Ramp("Gable", corners=[(0, 0, 7), (6, 0, 7), (3, 0, 8.2)], section="Wall250"))
    model.add_loads(RampLoad, "R1", "Live", pressure=3)
    user.open(model)
    user.look_at("Elevation: 1")
    return user


def test_a_link_is_drawn_picked_edited_and_deleted(ramped):
    user = ramped
    user.command("draw-link")
    user.fill("U1", "5000")
    user.click_at("elevation", (6, 0, 0))
    user.click_at("elevation", (12, 0, 4))
    user.command("select")
    assert user.model.ends(user.model.links["K1"]) == ((6, 0, 0), (12, 0, 4))
    user.click_at("elevation", (7.5, 0, 1))
    assert list(user.document.selection) == [("links", "K1")]
    user.fill("U2", "70")
    assert (user.model.links["K1"].stiffness_u1, user.model.links["K1"].stiffness_u2) == (5000, 70)
    user.click_tree("Structure", "Story1", "Links", "K1")
    user.command("zoom-selection")
    user.command("delete")
    assert not user.model.links


def test_ramps_are_picked_by_face_or_edge_and_edited(ramped):
    user = ramped
    user.click_at("elevation", (3, 0, 2))
    assert list(user.document.selection) == [("ramps", "R1")]
    user.fill("m22", "0.25")
    assert user.model.ramps["R1"].m22_modifier == 0.25
    user.click_at("elevation", (3, 0, 7.5))
    assert list(user.document.selection) == [("ramps", "Gable")]
    user.click_tree("Structure", "Story1", "Ramps", "R1")
    assert list(user.document.selection) == [("ramps", "R1")]
    user.command("select-all")
    assert {("ramps", "R1"), ("ramps", "Gable")} <= set(user.document.selection)
