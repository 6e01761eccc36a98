"""Compiling a model."""

import numpy as np

from rangka.arrays import Array
from rangka.errors import InputError
from rangka.mechanics.links import Links
from rangka.mechanics.shell import Shells
from rangka.mesh.areas import shell_elements, tie_links
from rangka.mesh.diaphragms import assign_diaphragms
from rangka.mesh.imposed import settlements, thermal_strains
from rangka.mesh.links import link_elements
from rangka.mesh.loading import Loading
from rangka.mesh.lumping import in_walls, lumped_at_levels
from rangka.mesh.members import end_offsets, frame_elements, member_properties
from rangka.mesh.mesh import Mesh
from rangka.mesh.panel_zones import with_panel_zones
from rangka.mesh.story_loads import add_story_loads
from rangka.mesh.supports import node_springs, node_supports
from rangka.mesh.topology import Topology, build_topology, meshed_areas, node_levels
from rangka.model.cases import MassSource
from rangka.model.geometry import FREEDOMS, Diaphragm
from rangka.model.loads import Pattern
from rangka.model.structure import Structure

_ACTIVE = {"3d": FREEDOMS, "xz": ("ux", "uz", "ry"), "yz": ("uy", "uz", "rx")}


def build_mesh(
    model: Structure, warnings: list[str], cuts: tuple[Array, Array] | None = None, coarse: Mesh | None = None
) -> Mesh:
    """The model as arrays. What the user should know about the way it was read goes into `warnings`.

    With `cuts`, members get further nodes, but the masses stay as in the `coarse` mesh built without them.
    """
    if not (model.frames or model.links or meshed_areas(model)):
        raise InputError("The model has no members. Draw some, then run it.")
    model = model.snapshot()  # which remembers the fields in use
    topology = build_topology(model, cuts)
    properties = member_properties(model)
    offsets = end_offsets(model, topology, properties)
    frames, shells = frame_elements(model, topology, properties, offsets), shell_elements(model, topology)
    loading = Loading(model, topology, frames, shells, properties.mass_weight, offsets, warnings)
    supports = node_supports(model, topology)
    links = link_elements(model, topology)
    mass = _placed_mass(model, topology, shells, links, supports, loading.mass)
    if cuts and coarse:
        mass = np.concatenate([coarse.mass[: len(mass) - len(cuts[0])], np.zeros((len(cuts[0]), 6))])
    node_floor, diaphragm_names, diaphragm_levels = assign_diaphragms(model, topology, warnings)
    rigid = np.array([model.get(Diaphragm, name).rigid for name in diaphragm_names.tolist()], bool)
    frame_strains, shell_strains = thermal_strains(model, topology, warnings)
    mesh = Mesh(
        topology=topology,
        frames=frames,
        shells=shells,
        links=tie_links(topology, shells).joined(links),
        joint_names=np.array(list(model.joints), str),
        member_names=np.array(list(model.frames), str),
        area_names=np.array([*model.floors, *model.walls, *model.ramps], str),
        member_offsets=offsets,
        pattern_names=np.array(list(model.all(Pattern)), str),
        level_names=np.array(list(model.levels()), str),
        levels=np.array(list(model.levels().values())),
        active=np.isin(FREEDOMS, _ACTIVE[model.options.plane]),
        supports=supports,
        springs=node_springs(model, topology, frames, shells),
        mass=mass,
        node_floor=node_floor,
        diaphragm_rigid=rigid,
        diaphragm_names=diaphragm_names,
        diaphragm_levels=diaphragm_levels,
        nodal_loads=loading.nodal_loads,
        span_loads=loading.span_loads,
        shell_loads=loading.shell_loads,
        pressure_slopes=loading.pressure_slopes,
        frame_strains=frame_strains,
        shell_strains=shell_strains,
        settlements=settlements(model, topology, supports, np.append(rigid, False)[node_floor]),
    )
    add_story_loads(model, mesh)
    return with_panel_zones(model, mesh, properties, warnings)


def _placed_mass(
    model: Structure, topology: Topology, shells: Shells, links: Links, supports: Array, mass: Array
) -> Array:
    """A membrane wall cannot hold its own mass sideways, so that always goes to the floors."""
    solid, reached = np.zeros(len(mass), bool), np.zeros(len(mass), bool)
    solid[topology.element_nodes] = solid[shells.nodes[shells.bends]] = reached[shells.nodes] = True
    solid[links.nodes] = True
    moving = np.ones(len(mass), bool) if model.only(MassSource).lumped else reached & ~solid
    levels = np.array(list(model.levels().values()))
    moving &= ~supports[:, :2].all(axis=1)  # the ground carries what is on a footing, wherever that is
    spread, taking = in_walls(shells, len(mass)), (solid | reached) & topology.drawn
    if model.only(MassSource).lumped:
        # As in ETABS, a slab between levels keeps its mass, and a level with no floor has its columns take it.
        in_slab = np.bincount(shells.nodes[shells.bends].ravel(), minlength=len(mass)) > 0
        moving &= ~in_slab | spread | np.isin(np.arange(len(mass)), topology.joint_nodes)
        level, on_level = node_levels(topology.points, levels)
        taking |= solid & ~np.isin(level, level[taking & on_level])
    return lumped_at_levels(topology, levels, spread, supports, mass, moving, taking)
