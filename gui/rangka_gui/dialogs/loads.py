"""The dialogs that put loads on the selection."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtWidgets import QWidget

from rangka.errors import InputError, count_of, list_names
from rangka.model.areas import Wall
from rangka.model.edits.pressures import add_inward_pressure
from rangka.model.geometry import Frame
from rangka.model.kinds import KINDS
from rangka.model.loads import (
    LOAD_HOSTS,
    AreaLoad,
    JointLoad,
    LineLoad,
    Load,
    Pattern,
    PointLoad,
    Settlement,
    WallLoad,
)
from rangka.model.model import TEMPERATURES, Model
from rangka.records import Field, Record, choice, number, reference
from rangka.units import Quantity
from rangka_gui.display import Display
from rangka_gui.document import Document
from rangka_gui.forms.dialog import FormDialog, Values
from rangka_gui.generated import own_patterns
from rangka_gui.texts import AsIs

_EXISTING = choice(
    "Existing loads", ("replace", "add-to"), default="replace", hint="Of the same kind, pattern and direction."
)
_BY_FRACTION, _BY_DISTANCE = ("measure", ("fraction",)), ("measure", ("distance",))
_NOTES: dict[type[Load], str] = {
    JointLoad: " Up is +Z, so a weight is a negative FZ.",
    Settlement: " A support moves only in the directions it holds. Sinking is a negative UZ.",
}


def _loads_on(model: Model, kind: type[Load], hosts: Sequence[Record], pattern: str | None) -> list[Load]:
    names = {host.name for host in hosts}
    return [
        x for x in model.all(kind).values() if getattr(x, LOAD_HOSTS[kind]) in names and pattern in (None, x.pattern)
    ]


def _require_patterns(document: Document) -> list[str]:
    if not (patterns := own_patterns(document.model)):
        raise InputError("Define a load pattern first: Define > Load Patterns.")
    return patterns


def shown_pattern(document: Document, display: Display) -> str:
    """The pattern on show, unless it is a generated one."""
    patterns = _require_patterns(document)
    return display.look.pattern if display.look.pattern in patterns else patterns[0]


class _LoadDialog:
    """What the load dialogs share: who gets the load, and what happens to those already there."""

    def __init__(self, document: Document, kind: type[Load]) -> None:
        self.kind = kind
        self.patterns = _require_patterns(document)
        host = KINDS[kind.fields[LOAD_HOSTS[kind]].targets[0]]
        self.selected = document.selected(host)
        kinds = {record.kind for record in self.selected if isinstance(record, Frame)}
        self.closing: dict[str, Field] = {"existing": _EXISTING}
        if "beam" in kinds and len(kinds) > 1:  # a box selection catches columns too
            self.closing = {
                "reach": choice("Put it on", ("beams-only", "all-members"), default="beams-only"),
                **self.closing,
            }
        self.note = f"{count_of(len(self.selected), host.noun)} selected."

    def hosts(self, values: Values) -> list[Record]:
        return [
            record
            for record in self.selected
            if values.get("reach") != "beams-only" or getattr(record, "kind", "") == "beam"
        ]

    def make_room(self, model: Model, values: Values, hosts: Sequence[Record], pattern: str) -> None:
        if values["existing"] == "replace":
            old = _loads_on(model, self.kind, hosts, pattern)
            model.discard([load for load in old if getattr(load, "direction", None) == values.get("direction")])


def uniform_load_dialog(
    parent: QWidget, document: Document, display: Display, kind: type[LineLoad | AreaLoad]
) -> FormDialog:
    """A box for each pattern, so that dead and live load go on together."""
    job, size = _LoadDialog(document, kind), "intensity" if kind is LineLoad else "pressure"
    fields = {f"pattern {name}": number(AsIs(name), kind.fields[size].quantity, default=None) for name in job.patterns}
    shape = {"direction": LineLoad.fields["direction"]} if kind is LineLoad else {}

    def apply(values: Values) -> None:
        given = {name: value for name in job.patterns if (value := values[f"pattern {name}"]) is not None}
        if not given:
            raise InputError("Type a load beside at least one pattern.")
        with document.edit(f"Assign {kind.noun}s") as model:
            for pattern, value in given.items():
                job.make_room(model, values, job.hosts(values), pattern)
                model.add_loads(
                    kind,
                    job.hosts(values) if value else [],
                    pattern,
                    **{size: value},
                    **{key: values[key] for key in shape},
                )
        display.show_pattern(next(iter(given)))

    weighing = [name for name, pattern in document.model.all(Pattern).items() if pattern.self_weight]
    note = f"{job.note} Gravity loads are positive. An empty box leaves that pattern as it is."
    note += f" {list_names(weighing)} also has the self-weight." * bool(weighing)
    return FormDialog(
        parent,
        document,
        "Uniform Load" if kind is LineLoad else "Floor Load",
        fields | shape | job.closing,
        {},
        apply,
        note=note,
    )


def load_dialog(parent: QWidget, document: Document, display: Display, kind: type[Load]) -> FormDialog:
    """A joint, point or trapezoidal load, or a settlement."""
    job = _LoadDialog(document, kind)
    own = {key: field for key, field in kind.fields.items() if key not in ("name", "pattern", LOAD_HOSTS[kind])}
    if kind is JointLoad and (plane := document.model.options.plane) != "3d":
        own = {key: own[key] for key in (("fx", "fz", "my") if plane == "xz" else ("fy", "fz", "mx"))}
    places = [key for key in ("position", "start", "end") if key in own]
    fields = {"pattern": kind.fields["pattern"], **{key: field for key, field in own.items() if key not in places}}
    if places:
        fields["measure"] = choice("Measured from end I as", ("fraction", "distance"), default="fraction")
        fields |= {key: replace(own[key], when=_BY_FRACTION) for key in places}
        fields |= {
            f"{key} distance": number(own[key].label, Quantity.LENGTH, low=0, when=_BY_DISTANCE) for key in places
        }

    def apply(values: Values) -> None:
        with document.edit(f"Assign {kind.noun}s") as model:
            hosts = job.hosts(values)
            job.make_room(model, values, hosts, values["pattern"])
            sizes = {key: values[key] for key in own}
            if not any(value for key, value in sizes.items() if own[key].quantity is not Quantity.NONE):
                return  # a load of zero only clears the old one
            for host in hosts:
                if values.get("measure") == "distance" and isinstance(host, Frame):
                    sizes |= {key: _fraction(document, host, values[f"{key} distance"]) for key in places}
                model.add_loads(kind, host, values["pattern"], **sizes)
        display.show_pattern(values["pattern"])

    title = {PointLoad: "Point Load", LineLoad: "Trapezoidal Load"}.get(kind, kind.noun.title())
    closing = job.closing | {"existing": replace(_EXISTING, default="replace" if kind is Settlement else "add-to")}
    return FormDialog(
        parent,
        document,
        title,
        fields | closing,
        {"pattern": shown_pattern(document, display)},
        apply,
        note=job.note + _NOTES.get(kind, ""),
    )


def wall_load_dialog(parent: QWidget, document: Document, display: Display, kind: type[WallLoad]) -> FormDialog:
    job = _LoadDialog(document, kind)

    def apply(values: Values) -> None:
        with document.edit("Assign wall loads") as model:
            job.make_room(model, values, job.selected, values["pattern"])
            if values["pressure"] or values["top_pressure"]:
                add = add_inward_pressure if values["way"] == "inwards" else Model.add_wall_load
                add(model, document.selected(Wall), values["pattern"], values["pressure"], values["top_pressure"])
        display.show_pattern(values["pattern"])

    fields = {key: replace(kind.fields[key], hint="") for key in ("pattern", "pressure", "top_pressure")}
    fields |= {"way": choice("Positive pushes", ("along-local-3", "inwards"), default="along-local-3")} | job.closing
    note = f"{job.note} It varies from the bottom of the lowest to the top of the highest. Local 3 is to the right, "
    note += "looking along a wall from its start. For soil round a basement, choose Inwards."
    return FormDialog(
        parent, document, "Wall Pressure", fields, {"pattern": shown_pattern(document, display)}, apply, note=note
    )


def temperature_dialog(parent: QWidget, document: Document, display: Display, kind: type[Load]) -> FormDialog:
    """For members, floors and walls at once."""
    _require_patterns(document)
    hosts = {load: document.selected(host) for host, load in TEMPERATURES.items()}

    def apply(values: Values) -> None:
        with document.edit("Assign temperatures") as model:
            for load, records in hosts.items():
                model.discard(_loads_on(model, load, records, values["pattern"]))
                model.add_temperature(records if values["change"] else [], values["pattern"], values["change"])
        display.show_pattern(values["pattern"])

    fields = {key: kind.fields[key] for key in ("pattern", "change")}
    counts = (count_of(len(records), records[0].noun) for records in hosts.values() if records)
    note = f"{', '.join(counts)} selected. Cooling is negative. It replaces the pattern's earlier temperature."
    return FormDialog(
        parent, document, "Temperature", fields, {"pattern": shown_pattern(document, display)}, apply, note=note
    )


def _fraction(document: Document, member: Frame, distance: float) -> float:
    if distance > (length := document.model.length(member)) + 1e-3:
        raise member.refuse(
            f"it is only {document.format(length, Quantity.LENGTH, unit=True)} long. Give a shorter distance."
        )
    return min(1.0, distance / length)


def clear_loads_dialog(parent: QWidget, document: Document) -> FormDialog:
    def apply(values: Values) -> None:
        with document.edit("Delete loads") as model:
            for kind, key in LOAD_HOSTS.items():
                hosts = [
                    record for record in document.selected(Record) if record.collection in kind.fields[key].targets
                ]
                model.discard(_loads_on(model, kind, hosts, values["pattern"]))

    fields = {"pattern": reference("Pattern", "patterns", default=None, empty="all")}
    return FormDialog(
        parent,
        document,
        "Delete Loads",
        fields,
        {},
        apply,
        note="From the selection.",
    )
