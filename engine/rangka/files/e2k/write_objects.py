"""Writing joints, members, areas, links and groups."""

from collections import Counter, defaultdict
from collections.abc import Callable

import numpy as np

from rangka.arrays import Array
from rangka.files.e2k.draft import Bare, Draft, Place, Value, changed_modifiers
from rangka.files.e2k.keywords import AREA_MODIFIERS, LINK_FREEDOMS, MEMBER_MODIFIERS
from rangka.files.e2k.layout import nearest_level
from rangka.files.e2k.write_definitions import ShellProperties
from rangka.mechanics.axes import local_axes
from rangka.mesh.sheets import area_axes
from rangka.model.areas import AREAS, Area, Floor, Ramp, Upright, Wall
from rangka.model.cases import MassSource
from rangka.model.geometry import FREEDOMS, INSERTIONS, SUPPORTS, TOLERANCE, Frame, Group, Joint, Point
from rangka.model.links import Link
from rangka.model.systems import Outrigger
from rangka.sections.section import ShellSection

_LABELS = {"column": "C", "beam": "B", "brace": "D"}


def _story_diaphragm(draft: Draft, elevation: float) -> str | None:
    level = draft.level(elevation)
    on_level = level and abs(draft.levels[level] - elevation) <= TOLERANCE
    return draft.model.stories[draft.stories[level]].diaphragm if on_level else None


def _spring(draft: Draft, record: Frame | Floor | Wall, kind: str, axes: Array) -> str | None:
    whole = axes @ np.diag([record.spring_x, record.spring_y, record.spring_z]) @ axes.T
    if not whole.any():
        return None
    if abs(whole - np.diag(np.diag(whole))).max() > 1e-3 * whole.max():
        draft.lose(record, "Springs act along local axes, without coupling")
    values = {f"U{axis}": float(value) or None for axis, value in zip("123", np.diag(whole).round(6), strict=True)}
    name, new = draft.shared(f"{kind.capitalize()}Spring", *values.values())
    if new:
        draft.write(f"{kind} SPRING PROPERTIES", f"{kind}SPRING", name, **values)
    return name


def write_members(draft: Draft) -> None:
    model = draft.model
    for frame in model.frames.values():
        start, end = model.ends(frame)
        level = draft.level(end[2])
        below = max(level - draft.level(start[2]), 0)
        points = draft.point(start, level - below), draft.point(end, level)
        label, new = draft.shared(_LABELS[frame.kind], *points, below)
        if new:
            draft.write("LINE CONNECTIVITIES", "LINE", label, Bare(frame.kind.upper()), *points, below)
        draft.places["frames", frame.name] = place = label, draft.stories[level]
        releases = [
            force.upper() + end for end, own in (("I", frame.releases_i), ("J", frame.releases_j)) for force in own
        ]
        keys: dict[str, Value] = {
            "SECTION": frame.section,
            "ANG": frame.angle or None,
            "RELEASE": " ".join(releases) or None,
        }
        keys |= {"RIGIDZONE": frame.rigid_zone or None, "LENGTHOFFI": frame.offset_i, "LENGTHOFFJ": frame.offset_j}
        if frame.insertion != "centroid" or any(map(any, frame.shifts)):
            keys |= {"CARDINALPT": INSERTIONS.index(frame.insertion) + 1, "TRANSFORMSTIFF": "Yes"}
            keys |= {
                f"OFFSET{axis}{end}": size or None
                for end, own in zip("IJ", frame.shifts, strict=True)
                for axis, size in zip("XYZ", own, strict=True)
            }
        if frame.spring_x or frame.spring_y or frame.spring_z:
            keys["SPRINGPROP"] = _spring(
                draft, frame, "LINE", local_axes(np.diff([start, end], axis=0), np.radians([frame.angle]))[0]
            )
        keys |= {
            "AUTOMESH": "NO" if frame.connects_at == "ends" else "YES",
            "MESHATINTERSECTIONS": "YES" if frame.connects_at == "crossings" else "NO",
        }
        draft.write("LINE ASSIGNS", "LINEASSIGN", *place, **keys, **changed_modifiers(frame, MEMBER_MODIFIERS))


def write_areas(draft: Draft) -> None:
    properties, copies = ShellProperties(draft), Counter[object]()
    for area in (area for kind in AREAS for area in draft.model.all(kind).values()):
        levels = [draft.level(point[2]) for point in area.outline()]
        points, below = (
            [draft.point(*pair) for pair in zip(area.outline(), levels, strict=True)],
            [max(levels) - level for level in levels],
        )
        solid = isinstance(area, (Floor, Wall, Ramp))
        upright = isinstance(area, Upright) or (isinstance(area, Ramp) and area.vertical)
        kind, prefix = ("PANEL", "W") if upright else ("FLOOR", "F") if solid else ("AREA", "A")
        # Two areas on one outline and story need two labels.
        copies[shape := (*points, *below, solid), max(levels)] += 1
        label, new = draft.shared(prefix, *shape, copies[shape, max(levels)])
        if new:
            draft.write("AREA CONNECTIVITIES", "AREA", label, Bare(kind), len(points), *points, *below)
        place = label, draft.stories[max(levels)]
        draft.places[area.collection, area.name] = place
        draft.write("AREA ASSIGNS", "AREAASSIGN", *place, **_area_keys(draft, area, properties, upright=upright))
    properties.write_unused()
    for key in ("pier", "spandrel"):
        for label in dict.fromkeys(filter(None, (getattr(wall, key) for wall in draft.model.walls.values()))):
            draft.write("PIER/SPANDREL NAMES", f"{key.upper()}NAME", label)


def _area_keys(draft: Draft, area: Area, properties: ShellProperties, *, upright: bool) -> dict[str, Value]:
    if not isinstance(area, (Floor, Wall, Ramp)):
        return {"OPENING": "Yes"}
    keys: dict[str, Value] = {"SECTION": "None"}
    if area.section:
        section = draft.model.get(ShellSection, area.section)
        one_way = isinstance(area, Floor) and area.span == "one-way" and section.behaviour == "membrane"
        keys["SECTION"] = properties.name_for(section, "wall" if upright else "one-way" if one_way else "slab")
        if isinstance(area, Floor) and not section.bends and draft.model.options.mesh_membranes:
            keys["OBJMESHTYPE"] = "AUTOMESH"
    elif isinstance(area, Floor) and area.span == "one-way":
        draft.lose(area, "Floors with no section span two ways")
    if isinstance(area, Floor):
        keys |= {"DIAPH": area.diaphragm or _story_diaphragm(draft, area.elevation), "ANG": area.angle or None}
    if isinstance(area, Wall):
        keys |= {"PIER": area.pier or None, "SPANDREL": area.spandrel or None, "ADDRESTRAINT": "Yes"}
    if not isinstance(area, Ramp):
        keys["SPRINGPROP"] = _spring(draft, area, "AREA", area_axes(area))
    return keys | changed_modifiers(area, AREA_MODIFIERS)


def write_joints(draft: Draft) -> None:
    model = draft.model
    detaching = {name for name, outrigger in model.all(Outrigger).items() if outrigger.detach_chords}
    chords = {
        end
        for frame in model.frames.values()
        if frame.role == "chord" and frame.system in detaching
        for end in (frame.i, frame.j)
    }
    claimed = _in_floors_with_diaphragms(draft)
    assigned: dict[Place, dict[str, Value]] = defaultdict(dict)
    for wall in model.walls.values():
        for corner in wall.outline():
            keys = assigned[draft.place(corner)]
            if not claimed(corner):
                keys["DIAPH"] = _story_diaphragm(draft, corner[2])
            if abs(corner[2] - draft.levels[0]) <= TOLERANCE:
                keys["RESTRAINT"] = " ".join(SUPPORTS[model.options.base_support]).upper() or None
    for joint in model.joints.values():
        # A diaphragm ties what is assigned to one story, and Rangka ties a joint to the nearest level.
        level = nearest_level(draft.levels, joint.z) if joint.diaphragm else draft.level(joint.z)
        draft.places["joints", joint.name] = place = draft.point(joint.point, level), draft.stories[level]
        diaphragm = joint.diaphragm or (None if claimed(joint.point) else _story_diaphragm(draft, joint.z))
        detached = joint.detached or (joint.name in chords and not joint.diaphragm)
        assigned[place] |= {"DIAPH": "DISCONNECTED" if detached else diaphragm, **_joint_keys(draft, joint)}
    for place, keys in assigned.items():
        if any(value is not None for value in keys.values()):
            draft.write("POINT ASSIGNS", "POINTASSIGN", *place, **keys)


def _in_floors_with_diaphragms(draft: Draft) -> Callable[[Point], bool]:
    import shapely

    own = [
        (floor.elevation, shapely.Polygon(floor.corners)) for floor in draft.model.floors.values() if floor.diaphragm
    ]

    def claimed(point: Point) -> bool:
        if not _story_diaphragm(draft, point[2]):
            return False
        outlines = [outline for elevation, outline in own if abs(elevation - point[2]) <= TOLERANCE]
        return bool(outlines and np.any(shapely.dwithin(outlines, shapely.Point(point[:2]), TOLERANCE)))

    return claimed


def _joint_keys(draft: Draft, joint: Joint) -> dict[str, Value]:
    keys: dict[str, Value] = {"MASSUXUY": joint.mass or None, "MASSRZ": joint.rotary_inertia or None}
    keys["MASSUZ"] = (draft.model.only(MassSource).vertical and joint.mass) or None
    if joint.restraints:
        keys["RESTRAINT"] = " ".join(joint.restraints).upper()
    if any(
        (springs := {freedom.upper(): getattr(joint, f"spring_{freedom}") or None for freedom in FREEDOMS}).values()
    ):
        name, new = draft.shared("PointSpring", *springs.values())
        keys["SPRINGPROP"] = name
        if new:
            draft.write("POINT SPRING PROPERTIES", "POINTSPRING", name, STIFFNESSOPTION="USERDEFINED", **springs)
    if joint.panel_zone:
        name, new = draft.shared("PZone", joint.doubler)
        keys["PANELZONE"] = name
        if new:
            draft.write("PANEL ZONE PROPERTIES", "PANELZONE", name, PZTYPE="From Column", PZDOUBLER=joint.doubler)
    return keys


def write_links(draft: Draft) -> None:
    for link in draft.model.all(Link).values():
        springs = {own: value for own in LINK_FREEDOMS if (value := getattr(link, f"stiffness_{own.lower()}"))}
        name, new = draft.shared("Link", *springs.items())
        if new:
            draft.write("LINK PROPERTIES", "LINKPROP", name, TYPE="LINEAR")
            for own, value in springs.items():
                draft.write("LINK PROPERTIES", "LINKPROP", name, DOF=own)
                draft.write("LINK PROPERTIES", "LINKPROP", name, **{f"{own}STIFF": value})
        (start, low), (end, high) = (draft.places["joints", joint] for joint in (link.i, link.j))
        draft.write("LINK CONNECTIVITIES", "LINK", link.name, Bare("POINT1"), low, start, Bare("POINT2"), high, end)
        draft.write("LINK ASSIGNS", "LINKASSIGN", link.name, PROPERTY=name, ANG=link.angle or None)
        if link.shear_position != 0.5:
            draft.lose(link, "The shear springs of links move to the middle")


def write_groups(draft: Draft) -> None:
    for group in draft.model.all(Group).values():
        draft.write("GROUPS", "GROUP", group.name)
        for collection, name in group.contents:
            if place := draft.places.get((collection, name)):
                draft.write(
                    "GROUPS",
                    "GROUP",
                    group.name,
                    Bare({"frames": "LINE", "joints": "POINT"}.get(collection, "AREA")),
                    *place,
                )
