"""Warnings about models that solve but probably do not mean what their author thinks."""

from collections.abc import Iterator

import numpy as np

from rangka.analysis.area_doubts import area_doubts
from rangka.arrays import matching_pairs
from rangka.errors import list_names
from rangka.mesh.clashes import near_misses, near_walls, overlaps
from rangka.mesh.mesh import Mesh
from rangka.model.cases import MassSource, Spectrum, SpectrumCase
from rangka.model.field_arrays import having, whole_column
from rangka.model.geometry import TOLERANCE, Frame
from rangka.model.loads import GRAVITY_KINDS, LOAD_HOSTS, Pattern
from rangka.model.model import Model
from rangka.results.solution import ModalSolution
from rangka.results.stories import drift_lines
from rangka.sections.materials import Material
from rangka.sections.section import Section, ShellSection

_MODULI = {"steel": (150e6, 250e6), "concrete": (8e6, 80e6)}  # kPa
_PEAKS = (0.01, 3.0)  # g


def doubts(model: Model, mesh: Mesh, modal: ModalSolution) -> Iterator[str]:
    findings = [*overlaps(model, mesh.topology), *near_walls(model)]
    # A near miss leaves a joint with one or two members; without one the costly search is left to the model check.
    meeting = np.bincount(mesh.frames.nodes.ravel(), minlength=len(mesh.points))
    if np.isin(meeting[~mesh.supports.any(axis=1)], (1, 2)).any():
        findings += near_misses(model, mesh.topology)
    yield from (finding.message for finding in findings[:5])
    if len(findings) > 5:
        yield f"{len(findings) - 5} more objects overlap or nearly touch. The model check lists them."
    yield from _self_weight(model)
    yield from _missing_mass(model)
    yield from _wrong_units(model)
    yield from _hidden_axial_force(model, mesh)
    yield from _bent_angles(model)
    yield from area_doubts(model, mesh)
    yield from _missed_rigid_zones(model, mesh)
    yield from _outside_stories(mesh)
    if not mesh.in_its_plane:
        yield (
            f"The model is analysed as a plane frame in {model.options.plane.upper()} but does not lie in one plane. "
            "Motions and loads out of that plane are left out."
        )
    yield from _long_period(mesh, modal)


def _long_period(mesh: Mesh, modal: ModalSolution) -> Iterator[str]:
    height, period = np.ptp(mesh.points[:, 2]), 2 * np.pi / modal.circular_frequencies.min(initial=np.inf)
    if period > max(3.0, 1 + 0.1 * height):
        mode = abs(modal.displacements[0, :, :3]).max(axis=1)
        yield (
            f"The first period, {period:.3g} s, is implausibly long for a height of {height:.3g} m; joint "
            f"{mesh.topology.node_names[mode.argmax()]} moves most. Check connections, releases, masses and units."
        )


def _outside_stories(mesh: Mesh) -> Iterator[str]:
    """What the story tables cannot show."""
    if len(mesh.levels) == 1:
        return
    walls = abs(mesh.shells.axes[:, 2, 2]) < 0.5
    ends = np.concatenate([mesh.frames.nodes, mesh.shells.nodes[walls][:, [0, 3]]])
    low, high = np.sort(mesh.points[ends, 2], axis=1).T
    above = high > mesh.levels[-1] + (mesh.levels[-1] - mesh.levels[-2]) / 2
    for noun, names in (
        ("Member", mesh.member_names[mesh.topology.element_member[above[: len(mesh.frames)]]]),
        ("Wall", mesh.area_names[mesh.topology.shell_area[walls][above[len(mesh.frames) :]]]),
    ):
        if len(names):
            yield (
                f"{noun} {list_names(names, 4)} rises well above the top story. Its mass is listed with "
                f"{mesh.level_names[-1]} and its drift is not listed; add a story for it."
            )
    story = np.searchsorted(mesh.levels, high - TOLERANCE)
    spanning = mesh.on_level[ends].all(axis=1) & (abs(np.diff(mesh.node_level[ends])[:, 0]) == 1)
    doubtful = np.setdiff1d(story[(high > low + TOLERANCE) & (story > 0) & (story < len(mesh.levels))], story[spanning])
    if len(doubtful) and len(missing := np.setdiff1d(doubtful, mesh.node_level[drift_lines(mesh)[:, 0]])):
        yield (
            f"Story {list_names(mesh.level_names[missing])} has no drift, because no member or wall runs from its "
            "bottom level to its top. Check the story heights and the base elevation."
        )


def _missed_rigid_zones(model: Model, mesh: Mesh) -> Iterator[str]:
    """Rigid zones lie at a member's two ends only, not where it passes through a beam-column joint."""
    topology = mesh.topology
    passing = np.flatnonzero(topology.element_span[:, 0] > 0)
    if not len(passing):
        return
    passing = passing[whole_column(model, Frame, "rigid_zone")[topology.element_member[passing]] > 0]
    kinds, missed = topology.member_kinds[topology.element_member], np.zeros(len(passing), bool)
    for kind, other in (("beam", "column"), ("column", "beam")):
        missed |= (kinds[passing] == kind) & np.isin(mesh.frames.nodes[passing, 0], mesh.frames.nodes[kinds == other])
    if missed.any():
        yield (
            f"Member {list_names(mesh.member_names[topology.element_member[passing[missed]]], 4)} runs through a "
            "beam-column joint, but has rigid zones at its two ends only. Divide it at the joint."
        )


def _self_weight(model: Model) -> Iterator[str]:
    dead = [p for p in model.all(Pattern).values() if p.self_weight and p.kind in GRAVITY_KINDS]
    if model.earthquake and (total := sum(pattern.self_weight for pattern in dead)) > 1.5:
        yield (
            f"Self-weight is counted {total:g} times, in pattern {list_names(pattern.name for pattern in dead)}. "
            "Give one pattern a factor of 1, and the others 0."
        )
    source = model.only(MassSource)
    twice = [name for name, factor in source.patterns if factor and model.get(Pattern, name).self_weight]
    if len(twice) + source.own_mass > 1:
        yield (
            f"The structure's own mass is counted more than once: pattern {list_names(twice)} in the mass source has "
            f"self-weight{', and members and slabs are counted too' if source.own_mass else ''}. Keep one of them."
        )


def _wrong_units(model: Model) -> Iterator[str]:
    users: list[Section | ShellSection] = [
        model.get(Section, name) for name in {f.section for f in model.frames.values()}
    ]
    users += [model.get(ShellSection, name) for name in {wall.section for wall in model.walls.values()}]
    for material in (model.get(Material, name) for name in sorted({section.material for section in users})):
        low, high = _MODULI.get(material.kind, (0.0, np.inf))
        if not low <= material.elastic_modulus <= high:
            yield (
                f"Material {material.name} has E = {material.elastic_modulus / 1e3:.4g} MPa, where {material.kind} has "
                f"{low / 1e3:,.0f} to {high / 1e3:,.0f}. Check its unit."
            )
    cases = model.all(SpectrumCase).values()
    for spectrum in (model.get(Spectrum, name) for name in dict.fromkeys(case.spectrum for case in cases)):
        if spectrum.code == "table" and not _PEAKS[0] <= (peak := max(sa for _, sa in spectrum.points)) <= _PEAKS[1]:
            yield (
                f"Spectrum {spectrum.name} peaks at {peak:.3g} g, unlike any earthquake's. Give its accelerations in g."
            )


def _missing_mass(model: Model) -> Iterator[str]:
    """Dead load that the earthquake does not shake."""
    source = model.only(MassSource)
    counted = {name for name, factor in source.patterns if factor}
    dead = {name for name, pattern in model.all(Pattern).items() if pattern.kind in ("dead", "super-dead")} - counted
    if not (dead and (model.all(SpectrumCase) or model.earthquake)):
        return
    missing = {load.pattern for kind in LOAD_HOSTS for load in model.all(kind).values()} & dead
    if not source.own_mass and not any(model.get(Pattern, name).self_weight for name in counted):
        missing |= {name for name in dead if model.get(Pattern, name).self_weight}
    if missing:
        yield (
            f"The dead load in pattern {list_names(sorted(missing))} is not in the mass source, so the earthquake "
            "forces are too low. Add the pattern to the mass source."
        )


def _hidden_axial_force(model: Model, mesh: Mesh) -> Iterator[str]:
    """A level member inside a rigid floor cannot stretch, so it reports no axial force."""
    topology, floor = mesh.topology, mesh.node_diaphragm[mesh.frames.nodes]
    inside = (floor[:, 0] >= 0) & (floor[:, 0] == floor[:, 1])
    braces, roles = (topology.member_kinds == "brace")[topology.element_member], having(model, Frame, ["role"])
    if not (inside.any() and (roles or braces.any())):
        return
    ends, directions = mesh.frames.nodes[braces].ravel(), np.repeat(mesh.frames.axes[braces, 0], 2, axis=0)
    suspects = np.flatnonzero(inside)
    end, brace = matching_pairs(mesh.frames.nodes[suspects].ravel(), ends)
    in_line = abs(np.cross(mesh.frames.axes[suspects[end // 2], 0], directions[brace])[:, 2]) < 0.1
    affected = np.zeros(len(inside), bool)
    affected[suspects[end[in_line] // 2]] = True
    named = [number for number, frame in roles.items() if frame.role in ("chord", "link")]
    chords = np.isin(topology.element_member, named)
    if (hidden := inside & (affected | chords | braces)).any():
        yield (
            f"Member {list_names(mesh.member_names[topology.element_member[hidden]], 4)}: a chord or braced-bay "
            "beam with both ends in a rigid diaphragm shows no axial force. Detach its joints to see that force."
            + " Member design finds it by statics, or says that the member is not checked."
            * bool(model.design)
        )


def _bent_angles(model: Model) -> Iterator[str]:
    if angles := {name for name, section in model.all(Section).items() if section.shape == "angle"}:
        bent = [
            f.name
            for f in model.frames.values()
            if f.section in angles and "m3" not in set(f.releases_i) & set(f.releases_j)
        ]
        if bent:
            yield (
                f"Member {list_names(bent)} is a single angle in bending. It is taken to bend about the axes of "
                "its legs, as if held sideways; a free angle deflects more."
            )
