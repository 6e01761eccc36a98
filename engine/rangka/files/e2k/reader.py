"""Reading an ETABS text model, step by step."""

from pathlib import Path

from rangka.errors import FileError, InputError
from rangka.files.atomic import PathLike
from rangka.files.bounded import read_bounded
from rangka.files.e2k.areas import Areas
from rangka.files.e2k.cases import Cases, read_mass_source, read_modal_case, read_options
from rangka.files.e2k.definitions import Definitions
from rangka.files.e2k.diaphragms import tie_at_joints
from rangka.files.e2k.hinges import Hinges
from rangka.files.e2k.job import Job
from rangka.files.e2k.lateral import Lateral
from rangka.files.e2k.layout import Layout
from rangka.files.e2k.loads import Loads, read_patterns
from rangka.files.e2k.members import Members
from rangka.files.e2k.pushovers import Pushovers
from rangka.files.e2k.reinforcement import Reinforcement
from rangka.files.e2k.releases import hold_spins
from rangka.files.e2k.text import Entry, Source, clean_name
from rangka.limits import IMPORT_BYTES
from rangka.model.areas import Floor, Wall
from rangka.model.cases import Information
from rangka.model.geometry import Group
from rangka.model.kinds import KINDS
from rangka.model.model import Model


def read_e2k(path: PathLike) -> Model:
    """The model, with its import report as `ImportNote` records."""
    try:
        return _read(Job(Source(read_bounded(path, IMPORT_BYTES))), Path(path).stem)
    except InputError as error:
        raise FileError(f"Could not import '{path}'. {error}") from None


def _read(job: Job, title: str) -> Model:
    model, source, whole_file = job.model, job.source, Entry("", (), 0)
    model.update(model.only(Information), project=clean_name(title), description="Imported from an ETABS text model.")
    if not source.complete:
        job.left_out(whole_file, "The end of the file", "It has no END line, so it may be cut short. Export it again.")
    if source.guessed_encoding:
        why = f"The file is not UTF-8; names were read as {source.guessed_encoding}."
        job.approximated(whole_file, "Letters in names", why, matters=False)
    layout, definitions, patterns = Layout(job), Definitions(job), read_patterns(job)
    with_mass, cases = read_mass_source(job, patterns), source.named("LOADCASE")
    members, areas, loads = Members(job, layout, definitions), Areas(job, layout, definitions), Loads(job, patterns)
    members.add_lines()
    areas.add_all({entry.names for entry in loads.on_areas})
    members.add_links()
    members.assign_joints(with_mass=with_mass)
    tie_at_joints(job, layout, areas)
    layout.note_heights()
    hold_spins(model)
    loads.add_all(members, areas)
    areas.bend_bare_membranes()
    _add_groups(job, members, areas)
    definitions.add_unused()
    read_options(job, patterns)
    read_modal_case(job, cases)
    (lateral := Lateral(job, layout, patterns)).add_all()
    Cases(job, lateral.cases).add_all(cases := cases | source.named("STATICNLCASE"))
    lateral.drop_disabled()
    Reinforcement(job, definitions).add_all()
    pushovers = Pushovers(job, layout, lateral.cases, cases)
    Hinges(job, members, pushed=bool(pushovers.entries)).add_all()
    pushovers.add_all()
    counts = {kind.plural(): len(model.all(kind)) for kind in KINDS.values() if model.all(kind) and not kind.single}
    job.write_report({"Lines placed": len(members.frames), "Areas placed": len(areas.placed), **counts})
    return model


def _add_groups(job: Job, members: Members, areas: Areas) -> None:
    for entry in job.source.named("GROUP").values():
        lines, surfaces, points = (
            [tuple(values) for values, _ in entry.every(key)] for key in ("LINE", "AREA", "POINT")
        )
        placed = [area for key in surfaces for area in areas.placed.get(key, ())]
        places = (members.layout.point(entry, key[0], members.layout.level(entry, key[-1])) for key in points if key)
        contents = {
            "frames": [member[0] for key in lines if (member := members.frames.get(key))],
            "joints": [joint.name for place in places if (joint := job.model.find_joint(place))],
            "floors": [area.name for area in placed if isinstance(area, Floor)],
            "walls": [area.name for area in placed if isinstance(area, Wall)],
        }
        job.model.insert(
            Group(
                job.unused_name(Group, entry.name),
                **{key: tuple(dict.fromkeys(names)) for key, names in contents.items()},
            )
        )
        entry.skip()
