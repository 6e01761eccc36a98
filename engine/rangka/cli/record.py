"""The work of `rangka record`."""

import json
import re
from collections.abc import Sequence

from rangka.cli.app import tell
from rangka.errors import InputError, list_names
from rangka.language import local_number, tr
from rangka.motions.measures import motion_measures
from rangka.motions.motion import GroundMotion
from rangka.motions.spectra import response_spectrum
from rangka.units.typed import format_number

_PERIODS = (0.1, 0.2, 0.3, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 4.0, 6.0)
_LABELS = {
    "points": ("Points", ""),
    "dt": ("Time step", "s"),
    "duration": ("Duration", "s"),
    "pga_g": ("Peak acceleration", "g"),
    "pga_time": ("Time of that peak", "s"),
    "pgv": ("Peak velocity", "m/s"),
    "pgd": ("Peak displacement", "m"),
    "arias_intensity": ("Arias intensity", "m/s"),
    "significant_duration": ("Duration, 5 to 95%", "s"),
    "final_velocity": ("Final velocity", "m/s"),
    "final_displacement": ("Final displacement", "m"),
}


def print_record(
    motions: Sequence[GroundMotion], channel: int | None, periods: str | None, damping: float, *, as_json: bool
) -> None:
    motion, wanted = _chosen(motions, channel), _periods(periods)
    if not 0 <= damping < 1:
        raise InputError("Give --damping as a fraction of critical, such as 0.05 for 5%.")
    spectrum = response_spectrum(motion, wanted, damping).tolist()
    figures = {"dt": motion.step, "points": len(motion.samples), "duration": motion.duration}
    figures |= motion_measures(motion)._asdict()
    if as_json:
        words = {"name": motion.name, "source": motion.source}
        print(json.dumps(figures | {"damping": damping, "periods": wanted, "psa_g": spectrum} | words))
        return
    print(f"{motion.name}: {motion.source}")
    width = max(len(tr(label)) for label, _ in _LABELS.values()) + 2
    for key, (label, unit) in _LABELS.items():
        print(f"{tr(label):{width}}{local_number(format_number(figures[key], 5)):>12} {unit}".rstrip())
    print("\n  T (s)  PSA (g),", tr(f"{damping * 100:g}% damping"))
    for period, acceleration in zip(wanted, spectrum, strict=True):
        print(local_number(f"{period:7.3f}  {format_number(acceleration, 4)}"))


def _chosen(motions: Sequence[GroundMotion], channel: int | None) -> GroundMotion:
    names = list_names(f"{number} ({motion.name})" for number, motion in enumerate(motions, 1))
    if channel is None:
        if len(motions) > 1:
            tell(f"The file has {len(motions)} channels: {names}. This is the first; see --channel.")
        return motions[0]
    if not 1 <= channel <= len(motions):
        raise InputError(f"The file has no channel {channel}. Give --channel as one of: {names}.")
    return motions[channel - 1]


def _periods(text: str | None) -> list[float]:
    if text is None:
        return list(_PERIODS)
    try:
        return [float(part) for part in re.split(r"\s*,\s*|\s+", text.strip())]
    except ValueError:
        raise InputError(f"Give --periods in seconds, with decimal points, as in 0.2,1.0; not '{text}'.") from None
