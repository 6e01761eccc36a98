"""End releases, and the torsion releases that ETABS tolerates but that leave a member free to spin."""

import re
from typing import Any

import numpy as np

from rangka.files.e2k.text import Entry
from rangka.mechanics.proximity import points_on_lines
from rangka.model.geometry import FORCES, PINNED, TOLERANCE
from rangka.model.model import Model


def read_releases(entry: Entry) -> dict[str, Any]:
    words = entry.word("RELEASE").split()
    if words == ["PINNED"]:
        return dict(PINNED)
    if unknown := [word for word in words if not re.fullmatch(f"({'|'.join(FORCES)})[ij]", word.lower())]:
        raise entry.refuse(f"'{unknown[0]:.20}' is not a release. Write them as in \"M2I M3J\".", "RELEASE")
    if "TI" in words:  # one release frees it of torsion, and two would let it spin
        words = [word for word in words if word != "TJ"]
    return {f"releases_{end.lower()}": [word[:-1].lower() for word in words if word[-1] == end] for end in "IJ"}


def hold_spins(model: Model) -> None:
    """Move a torsion release to the other end where the end that keeps its torsion meets only pins."""
    frames = list(model.frames.values())
    if not any("t" in frame.releases_i + frame.releases_j for frame in frames):
        return
    points, ends = model.joint_points(), model.frame_joints()
    fixed = np.array([["m3" not in frame.releases_i, "m3" not in frame.releases_j] for frame in frames])
    holders = np.bincount(ends[fixed], minlength=len(points))
    holders[points_on_lines(points, points[ends[:, 0]], points[ends[:, 1]], TOLERANCE)[0]] += 1
    holders += [any(freedom[0] == "r" for freedom in joint.restraints) for joint in model.joints.values()]
    for frame, held in zip(frames, holders[ends] > fixed, strict=True):
        releases = [set(frame.releases_i), set(frame.releases_j)]
        if any("t" in releases[end] and held[end] and not held[1 - end] for end in (0, 1)):
            model.put(frame.changed(releases_i=releases[0] ^ {"t"}, releases_j=releases[1] ^ {"t"}))
