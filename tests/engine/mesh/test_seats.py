import numpy as np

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
