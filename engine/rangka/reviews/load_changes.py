"""Changes in loads, told on the objects that carry them."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import TypeVar

from rangka.model.areas import Wall
from rangka.model.geometry import Frame
from rangka.model.kinds import KINDS
from rangka.model.links import Link
from rangka.model.loads import LOAD_HOSTS, LineLoad, Load, PointLoad, WallLoad
from rangka.records import Record
from rangka.reviews.matching import Matching, points_of
from rangka.reviews.wording import label_of, value_text
from rangka.units import UnitSystem

R = TypeVar("R", bound=Record)
_SIZES = ("intensity", "pressure", "force", "change")  # these need no label


def turned_round(old: R, matching: Matching) -> R | None:
    """If its partner runs the other way: the record as it would be described from that end."""
    if old in matching.moved or (new := matching.partner(old)) is None:
        return None
    (a, b), (c, d) = points_of(matching.old, old)[:2], points_of(matching.new, new)[:2]
    if math.fsum((b[axis] - a[axis]) * (d[axis] - c[axis]) for axis in range(3)) >= 0:
        return None
    swapped = {"i": "j", "j": "i"}
    values = {"_".join(swapped.get(word, word) for word in key.split("_")): value for key, value in vars(old).items()}
    return type(old)(**values)


def _from_other_end(load: Load) -> Load:
    if isinstance(load, PointLoad):
        return load.changed(position=1 - load.position)
    if isinstance(load, LineLoad):
        last = None if load.end_intensity is None else load.intensity
        return load.changed(start=1 - load.end, end=1 - load.start, intensity=load.last_intensity, end_intensity=last)
    if isinstance(load, WallLoad):
        return load.changed(pressure=-load.pressure, top_pressure=load.top_pressure and -load.top_pressure)
    return load


def load_changes(matching: Matching, units: UnitSystem) -> Iterator[tuple[Record, Record, str]]:
    """The host in each model, and what changed. Loads on an object that was added or removed go with it."""
    patterns = matching.names["patterns"]
    for kind, key in LOAD_HOSTS.items():
        host_kind = KINDS[kind.fields[key].targets[0]]
        hosts = matching.names[host_kind.collection]
        former = {new: old for old, new in hosts.items()}
        loads: dict[tuple[str, str], tuple[list[Load], list[Load]]] = defaultdict(lambda: ([], []))
        for load in matching.old.all(kind).values():
            if (name := getattr(load, key)) in hosts:
                loads[hosts[name], patterns.get(load.pattern, load.pattern)][0].append(load)
        for load in matching.new.all(kind).values():
            if (name := getattr(load, key)) in former:
                loads[name, load.pattern][1].append(load)
        for (name, pattern), (olds, news) in loads.items():
            host, gone, remark = matching.old.get(host_kind, former[name]), [], ""
            turned = isinstance(host, (Frame, Link, Wall)) and turned_round(host, matching) is not None
            for load in map(_from_other_end, olds) if turned else olds:
                if turned and getattr(load, "direction", "").startswith("local"):
                    remark = ", on a member drawn the other way round"
                twins = (
                    other for other in news if not remark and not matching.differing(load, other, (key, "pattern"))
                )
                if twin := next(twins, None):
                    news.remove(twin)
                else:
                    gone.append(load)
            if gone or news:
                before, after = (" and ".join(_text(load, key, units) for load in some) for some in (gone, news))
                what = (
                    f"{before} to {after}"
                    if gone and news
                    else f"of {before or after} {'removed' if gone else 'added'}"
                )
                yield host, matching.new.get(host_kind, name), f"{pattern} {kind.noun} {what}{remark}"


def _text(load: Load, host: str, units: UnitSystem) -> str:
    keys = [key for key in load.fields if key in vars(load) and key not in ("name", "pattern", host)]
    keys.sort(key=lambda key: load.fields[key].kind != "number")
    parts = [(f"{label_of(load, key)} " if key not in _SIZES else "") + value_text(load, key, units, 6) for key in keys]
    return (parts[0] + (f" ({', '.join(parts[1:])})" if len(parts) > 1 else "")) if parts else "0"
