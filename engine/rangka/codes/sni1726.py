"""The design spectrum of SNI 1726:2012 and 2019 (clauses 6.2 to 6.4)."""

import math
import tomllib
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from rangka.arrays import Array
from rangka.errors import InputError
from rangka_resources import resource

EDITIONS = ("sni1726-2019", "sni1726-2012")
SITE_CLASSES = ("SA", "SB", "SC", "SD", "SE")
_LARGEST_MAPPED = 5.0  # g; well above any map, and below a value typed in percent or m/s2 for most sites


@dataclass(frozen=True)
class DesignSpectrum:
    """The 5%-damped spectrum of a site. Accelerations are in g."""

    code: str
    site: str
    ss: float
    s1: float
    fa: float
    fv: float
    sms: float
    sm1: float
    sds: float
    sd1: float
    t0: float
    ts: float
    tl: float | None

    def acceleration(self, periods: ArrayLike) -> Array:
        period = np.asarray(periods, float)
        rising = self.sds * (0.4 + 0.6 * period / self.t0)
        beyond = np.maximum(period, self.ts)
        falling = self.sd1 / beyond * np.minimum(1.0, (self.tl or math.inf) / beyond)
        return np.asarray(np.where(period < self.t0, rising, falling))


@cache
def _tables() -> dict[str, Any]:
    return tomllib.loads(resource("codes", "sni1726.toml").read_text("utf-8"))


def design_spectrum(code: str, site: str, ss: float, s1: float, tl: float | None = None) -> DesignSpectrum:
    """The spectrum from mapped accelerations. Without `tl`, SD1/T continues, which errs on the safe side."""
    if code not in EDITIONS:
        raise InputError(f"'{code}' is not a code Rangka knows. Choose one of {', '.join(EDITIONS)}.")
    table, site = _tables()[code], site.upper()
    if site == "SF":
        raise InputError("Site class SF needs a site-specific study. Enter its spectrum as a table.")
    if site not in SITE_CLASSES:
        raise InputError(f"'{site}' is not a site class. Choose one of {', '.join(SITE_CLASSES)}.")
    for label, value in (("Ss", ss), ("S1", s1)):
        if not 0 < value <= _LARGEST_MAPPED:
            raise InputError(f"{label} is {value:g}. Give it in g, above 0 and at most {_LARGEST_MAPPED:g}.")
    fa = float(np.interp(ss, table["ss"], table["fa"][site]))
    fv = float(np.interp(s1, table["s1"], table["fv"][site]))
    sds, sd1 = 2 / 3 * fa * ss, 2 / 3 * fv * s1
    ts = sd1 / sds
    if tl is not None and not table["long_period_branch"]:
        raise InputError(f"{table['title']} has no long-period transition. Leave TL empty.")
    if tl is not None and not ts < tl < math.inf:
        raise InputError(f"TL is {tl:g} s, but must be longer than Ts = {ts:.3f} s. Read it from the code's map.")
    return DesignSpectrum(code, site, ss, s1, fa, fv, fa * ss, fv * s1, sds, sd1, 0.2 * ts, ts, tl)
