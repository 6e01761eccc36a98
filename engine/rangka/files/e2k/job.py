"""What every step of an import shares: the file, its units, the model so far and the report."""

import re
from collections import defaultdict
from typing import TypeVar

from rangka.errors import list_names
from rangka.files.e2k.text import Entry, Line, LineError, Source, clean_name
from rangka.model.kinds import NAMESPACES
from rangka.model.model import Model
from rangka.model.notes import ImportNote
from rangka.records import Record
from rangka.units import GRAVITY

T = TypeVar("T")
_POUND = 0.45359237e-3 * GRAVITY
_FORCES = {
    "N": 1e-3,
    "KN": 1.0,
    "KGF": GRAVITY / 1e3,
    "TON": GRAVITY,
    "TONF": GRAVITY,
    "LB": _POUND,
    "KIP": 1e3 * _POUND,
}
_LENGTHS = {"MICRON": 1e-6, "MM": 1e-3, "CM": 1e-2, "M": 1.0, "IN": 0.0254, "FT": 0.3048}
_MOST_LINES = 12
# Kinds of line, and keys, that bear on design or display only.
_HARMLESS_KINDS = re.compile(
    r".*(PREFERENCE|OVERWRITE|DATA|TABLE|HINGE|REBAR|DIMLINE|DIMENSIONLINE|NAME|TENDONSECTION|SECTIONCUT|DESIGN).*"
    r"|CONCRETESECTION|BRBSECTION|RLLF|TITLE\d|PROJECTINFO|ELEVATION|PREFERENCE|REFERENCE.*|STRIP.*|SDSECTION"
)
_HARMLESS_KEYS = re.compile(
    r"DESIGN.*|COMBOTYPE|NOTES|GUID|COLOR|M(IN|AX)NUMSTA|MAXSTASPC|USERJOINT|INCLUDEINANALYSISMESH|FLOORMESH.*|BUBBLE.*"
    r"|VISIBLE|GRIDTYPE|GRIDHIDE|MASTERSTORY|SPLICE.*|HINGE.*|RDISTANCE|NOTIONAL.*|FILE|TOL.*|MAXITER|EIGEN.*|MINMODES"
    r"|MODALCASE|MESHTYPE|LOCALIZED.*|MESHAT|LINECONSTRAINT|STUD.*|SHEARSTUD.*|[SRZ](22|33).*|AUTOSELECT.*|RLLF"
    r"|INCLUDEAUTORIGIDZONEAREA|ANALYSISMETHOD|AUTO"
)


class Job:
    def __init__(self, source: Source) -> None:
        self.source, self.model = source, Model()
        self._notes: dict[tuple[str, str, bool, str], list[Entry]] = defaultdict(list)
        program, units = source.single("PROGRAM"), source.lines("UNITS")
        version = re.match(r"\d+", program.text("VERSION", ""))
        program.skip()
        self.old = int(version[0]) < 13 if version else "LOADPATTERN" not in source.unread
        if not units:
            raise LineError("Line 1: there is no UNITS line, so this is not an ETABS text model. Export it again.")
        given = [[token.text.upper() for token in line.tokens] for line in units]
        force, length, degrees = [*given[0], "", "", ""][:3]
        if force not in _FORCES or length not in _LENGTHS:
            raise LineError(f"Line {units[0].number}: these units are not known. Export the model in kN and m.")
        for line, others in zip(units, given, strict=True):
            if others[:2] != [force, length]:
                raise LineError(
                    f"Line {line.number}: a second UNITS line differs from the first. Delete the wrong one."
                )
        self.force, self.length = _FORCES[force], _LENGTHS[length]
        self.degree = 5 / 9 if degrees == "F" or (not degrees and length in ("IN", "FT")) else 1.0

    def value(self, entry: Entry, key: str, forces: int, lengths: int, default: float | None = None) -> float:
        """A value of dimension force^forces × length^lengths, in kN and m."""
        return float(f"{entry.number(key, default) * self.force**forces * self.length**lengths:.13g}")

    def unused_name(self, kind: type[Record], text: str) -> str:
        name = clean_name(text)
        if self.model.find(NAMESPACES.get(kind.collection, (kind.collection,)), name):
            return self.model.free_name(kind, f"{name}-")
        return name

    def approximated(self, entry: Entry, subject: str, detail: str, *, matters: bool = True) -> None:
        self._notes["approximated", subject, matters, detail].append(entry)

    def left_out(self, entry: Entry, subject: str, detail: str, *, matters: bool = True) -> None:
        self._notes["left-out", subject, matters, detail].append(entry)

    def write_report(self, counts: dict[str, int]) -> None:
        """Note all that no step read, and keep the report in the model."""
        for kind, lines in self.source.unread.items():
            matters = not _HARMLESS_KINDS.fullmatch(kind)
            for line in lines:
                if matters:
                    self.left_out(Entry(kind, (), line.number), f"{kind:.40} lines", "Rangka does not read them.")
                else:
                    why = "They serve design, display or nonlinear cases."
                    self.left_out(Entry(kind, (kind,), line.number), "Other kinds of line", why, matters=False)
        for entry in self.source.entries:
            for key, number in {key: number for key, _, number in entry.pairs if key not in entry.read}.items():
                if _HARMLESS_KEYS.fullmatch(key):
                    why = "They serve design, display or the solver."
                    self.left_out(Entry(entry.kind, (key,), number), "Minor settings", why, matters=False)
                else:
                    subject = f"{key or 'A value':.40} on {entry.kind}"
                    self.left_out(Entry(entry.kind, (), number), subject, "Rangka does not read this setting.")
        rows: list[dict[str, object]] = []
        for (outcome, subject, matters, detail), entries in sorted(
            self._notes.items(), key=lambda note: not note[0][2]
        ):
            numbers = sorted({entry.line for entry in entries if entry.line})
            names = list(dict.fromkeys(clean_name(" at ".join(entry.names)) for entry in entries if entry.names))
            rows.append(
                {
                    "outcome": outcome,
                    "subject": clean_name(subject),
                    "count": len(names or numbers or entries),
                    "changes_results": matters,
                    "lines": ", ".join(map(str, numbers[:_MOST_LINES])) + (", …" if numbers[_MOST_LINES:] else ""),
                    "detail": f"{list_names(names)}: {detail}" if names else detail,
                }
            )
        for row in rows + [{"subject": subject, "count": count} for subject, count in counts.items()]:
            self.model.insert(ImportNote(self.model.free_name(ImportNote), **row))  # type: ignore[arg-type]


def define_once(templates: dict[str, T], line: Line, template: T) -> None:
    if templates.setdefault(line.tokens[0].text, template) != template:
        raise LineError(f"Line {line.number}: this {line.kind} is defined already, and differently. Delete one.")


def defined(entry: Entry, among: dict[str, T], name: str, noun: str) -> T:
    """What a name refers to. ETABS ignores the case of names."""
    if name in among:
        return among[name]
    for other, found in among.items():
        if other.strip().upper() == name.strip().upper():
            return found
    raise entry.refuse(f"the file defines no {noun} '{name:.60}'. Define it, or export the model again.")
