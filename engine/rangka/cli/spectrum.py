"""The work of `rangka spectrum`."""

import json

from rangka.cli.app import tell
from rangka.codes.sni1726.editions import ZONED, edition
from rangka.codes.sni1726.spectrum import DesignSpectrum, ZoneSpectrum, design_spectrum, zone_spectrum
from rangka.errors import InputError
from rangka.language import local_number, tr

_LABELS = ("Ss", "S1", "Fa", "Fv", "SMS", "SM1", "SDS", "SD1", "A0", "Am", "Ar", "T0", "Ts", "TL")
_UNITS = {"S": "g", "A": "g", "T": "s"}


def print_spectrum(
    code: str, site: str, ss: float | None, s1: float | None, tl: float | None, zone: int | None, *, as_json: bool
) -> None:
    title = edition(code).title
    design: DesignSpectrum | ZoneSpectrum
    if code == ZONED:
        if zone is None or (ss, s1, tl) != (None, None, None):
            raise InputError(f"{title} maps zones. Give --zone, 1 to 6, and leave out --ss, --s1 and --tl.")
        design = zone_spectrum(zone, site)
    else:
        if ss is None or s1 is None or zone is not None:
            raise InputError(f"{title} maps accelerations. Give --ss and --s1; --zone is for --code {ZONED}.")
        design = design_spectrum(code, site, ss, s1, tl)
        if design.has_raised_shear:
            tell(
                f"Warning: {title} 11.4.8 asks for a site-specific study of class D where S1 is 0.2 or more, unless "
                "Cs is raised as its exception 2 says. This spectrum is not raised."
            )
    periods = sorted({0.0, design.t0, design.ts, *(step / 2 for step in range(1, 13)), 8.0, 10.0})
    accelerations = design.acceleration(periods).tolist()
    if as_json:
        print(json.dumps(vars(design) | {"periods": periods, "sa_g": accelerations}))
        return
    print(tr(f"{design.code}, site class {design.site}" + f", zone {zone}" * (zone is not None)))
    for label in _LABELS:
        if (value := getattr(design, label.lower(), None)) is not None:
            figure = local_number(f"{value:8.4f}")
            print(f"{label:4}{figure} {'g·s' if label == 'Ar' else _UNITS.get(label[0], '')}".rstrip())
    print("\n  T (s)  Sa (g)")
    for period, acceleration in zip(periods, accelerations, strict=True):
        print(local_number(f"{period:7.3f} {acceleration:7.4f}"))
