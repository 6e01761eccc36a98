import numpy as np
import pytest

import rangka
from frames import close
from rangka.mesh.build import build_mesh


def wall_heights(depths):
    model = rangka.Model()
    model.add_story("Roof", 3)
    model.add(rangka.concrete("fc 30"))
    model.add(rangka.ShellSection("Wall", material="fc 30", thickness=0.2, behaviour="thin"))
    model.add_wall((0, 0), (4, 0), "Roof", "Wall")
    for depth, end in zip(depths, [(8, 0, 3), (4, 5, 3)], strict=False):
        model.add_frame((4, 0, 3), end, model.add(rangka.Section(f"{depth}", material="fc 30", depth=depth, width=0.3)))
    return np.unique(build_mesh(model, []).shells.corners[:, :, 2].round(9))


def test_a_shallower_beam_at_the_same_point_adds_no_mesh_lines():
    assert wall_heights([0.8, 0.6]) == close(wall_heights([0.8]))
    assert 2.2 in wall_heights([0.6, 0.8])


def flat_slab(size, **column):
    model = rangka.Model()
    model.set_options(base_support="fixed", floor_mesh=size, modes=0)
    rangka.add_grid(model, [6], [6])
    model.add_story("Roof", 3.5, "D1")
    model.add(rangka.concrete("fc 30"))
    model.add(rangka.Section("Column", material="fc 30", depth=0.5, width=0.5))
    model.add(rangka.ShellSection("Slab", material="fc 30", thickness=0.2, behaviour="thin"))
    model.update_all(rangka.frame_grid(model, "Column", None), **column)
    model.add_pattern("Live")
    model.add_area_load(model.add_floor([(-1, -1), (7, -1), (7, 7), (-1, 7)], "Roof", section="Slab"), "Live", 10)
    return model


@pytest.mark.parametrize("angle", [0, 30])
def test_a_columns_moment_in_a_flat_slab_converges(angle):
    """Against a mesh four times as fine. Joined at one node, the moment falls by a tenth with each halving."""
    runs = [rangka.analyse(flat_slab(size, angle=angle)) for size in (0.6, 0.15)]
    coarse, fine = (np.hypot(*results.member_forces("C1", "Live")[-1, 4:]) for results in runs)
    assert coarse == pytest.approx(fine, rel=0.03)
    assert runs[0].displacement((-1, -1, 3.5), "Live")[2] == pytest.approx(
        runs[1].displacement((7, 7, 3.5), "Live")[2], rel=0.05
    )
    assert runs[0].base_reaction("Live")[2] == close(640)


def test_a_pinned_column_or_one_with_beams_leaves_the_slab_untied():
    assert not len(build_mesh(flat_slab(1, releases_j="m2 m3"), []).links)
    rangka.frame_grid(model := flat_slab(1), None, "Column")
    assert not len(build_mesh(model, []).links)
