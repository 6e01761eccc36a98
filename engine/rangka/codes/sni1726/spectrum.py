"""The design spectrum: from mapped accelerations, from a zone, or from a site-specific study."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from rangka.arrays import Array
from rangka.codes.sni1726.editions import WITH_LONG_PERIOD, ZONED, edition, tables
from rangka.errors import InputError
from rangka.tables import Working
from rangka.units import Quantity as Q

SITE_CLASSES = ("SA", "SB", "SC", "SD", "SE")
SOILS = {"SC": "hard", "SD": "medium", "SE": "soft"}  # the 2002 edition's names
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

    @property
    def has_raised_shear(self) -> bool:
        """Whether ASCE 7-16 11.4.8 spares this site a study only if Cs is raised (its exception 2)."""
        return edition(self.code).site_studies and self.site == "SD" and self.s1 >= 0.2

    def with_design_values(self, sds: float, sd1: float) -> "DesignSpectrum":
        sms, sm1, ts = 1.5 * sds, 1.5 * sd1, sd1 / sds
        return replace(self, fa=sms / self.ss, fv=sm1 / self.s1, sms=sms, sm1=sm1, sds=sds, sd1=sd1, t0=0.2 * ts, ts=ts)

    def write(self, work: Working) -> None:
        clauses, g = edition(self.code).clauses, Q.ACCELERATION
        work.given("Ss", self.ss, "Mapped acceleration at short periods", g)
        work.given("S1", self.s1, "Mapped acceleration at 1 s", g)
        work.given(
            "Fa", self.fa, f"Site coefficient of class {self.site}, interpolated at Ss", clause=clauses["coefficients"]
        )
        work.given(
            "Fv", self.fv, f"Site coefficient of class {self.site}, interpolated at S1", clause=clauses["coefficients"]
        )
        work.step("SDS", "2/3 × {Fa} × {Ss}", self.sds, "Design acceleration, short", g, clauses["design_values"])
        work.step("SD1", "2/3 × {Fv} × {S1}", self.sd1, "Design acceleration at 1 s", g, clauses["design_values"])
        work.step("T0", "0.2 × {SD1}/{SDS}", self.t0, "Start of the plateau", Q.TIME, clauses["spectrum"])
        work.step("Ts", "{SD1}/{SDS}", self.ts, "End of the plateau", Q.TIME, clauses["spectrum"])
        if self.tl:
            work.given("TL", self.tl, "Long-period transition", Q.TIME, clauses["spectrum"])


@dataclass(frozen=True)
class ZoneSpectrum:
    """The spectrum of SNI 03-1726-2002. Its corner periods are named as in later editions."""

    code: str
    site: str
    zone: int
    a0: float
    am: float
    ar: float
    t0: float
    ts: float

    def acceleration(self, periods: ArrayLike) -> Array:
        period = np.asarray(periods, float)
        rising = np.interp(period, (0.0, self.t0), (self.a0, self.am))
        return np.asarray(np.where(period <= self.ts, rising, self.ar / np.maximum(period, self.ts)))

    def write(self, work: Working) -> None:
        clause, where = edition(self.code).clauses["spectrum"], f"zone {self.zone}, {SOILS[self.site]} soil"
        work.given("A0", self.a0, f"Peak ground acceleration, {where}", Q.ACCELERATION, clause)
        work.given("Am", self.am, "The plateau, from 0.2 s", Q.ACCELERATION, clause)
        work.given("Tc", self.ts, "End of the plateau", Q.TIME, clause)
        work.given("Ar", self.ar, "Beyond it, C = Ar/T", clause=clause)


def _site_class(code: str, site: str) -> str:
    """ASCE 7 names a class by its letter alone."""
    name = f"S{site.upper()}" if len(site) == 1 and edition(code).american else site.upper()
    if name == "SF":
        raise InputError("Site class SF needs a site-specific study. Enter its spectrum as a table.")
    if name not in SITE_CLASSES:
        raise InputError(f"'{site}' is not a site class. Choose one of {', '.join(SITE_CLASSES)}.")
    return name


def design_spectrum(code: str, site: str, ss: float, s1: float, tl: float | None = None) -> DesignSpectrum:
    """The spectrum from mapped accelerations. Without `tl`, SD1/T continues, which errs on the safe side."""
    spectrum = _mapped_spectrum(code, _site_class(code, site), ss, s1, tl)
    if edition(code).site_studies and spectrum.site == "SE" and (ss >= 1.0 or s1 >= 0.2):
        raise InputError(
            "ASCE 7-16 11.4.8 asks for a site-specific study of class E where Ss is 1.0 or more, or S1 is 0.2 or more. "
            "Enter its spectrum as a table."
        )
    return spectrum


def _mapped_spectrum(code: str, site: str, ss: float, s1: float, tl: float | None) -> DesignSpectrum:
    table = tables(code)
    if code == ZONED:
        raise InputError(f"{table['title']} maps zones, not Ss and S1. Give the zone, 1 to 6.")
    for label, value in (("Ss", ss), ("S1", s1)):
        if not 0 < value <= _LARGEST_MAPPED:
            raise InputError(f"{label} is {value:g}. Give it in g, above 0 and at most {_LARGEST_MAPPED:g}.")
    fa = float(np.interp(ss, table["ss"], table["fa"][site]))
    fv = float(np.interp(s1, table["s1"], table["fv"][site]))
    sds, sd1 = 2 / 3 * fa * ss, 2 / 3 * fv * s1
    ts = sd1 / sds
    if tl is not None and code not in WITH_LONG_PERIOD:
        raise InputError(f"{table['title']} has no long-period transition. Leave TL empty.")
    if tl is not None and not ts < tl < math.inf:
        raise InputError(f"TL is {tl:g} s, but must be longer than Ts = {ts:.3f} s. Read it from the code's map.")
    return DesignSpectrum(code, site, ss, s1, fa, fv, fa * ss, fv * s1, sds, sd1, 0.2 * ts, ts, tl)


def zone_spectrum(zone: int, site: str) -> ZoneSpectrum:
    """The spectrum of SNI 03-1726-2002. SC and rock are its hard soil, SD its medium and SE its soft."""
    soil, table = max(_site_class(ZONED, site), "SC"), tables(ZONED)
    if zone not in range(1, 7):
        raise InputError(f"There is no zone {zone}. Give one from 1 to 6.")
    a0, am, ar = table["zones"][soil][int(zone) - 1]
    return ZoneSpectrum(ZONED, soil, int(zone), a0, am, ar, 0.2, table["corner_periods"][soil])


def code_spectrum(
    code: str, site: str | None, ss: float | None, s1: float | None, tl: float | None, zone: int | None
) -> DesignSpectrum | ZoneSpectrum:
    """The spectrum of any edition, from those of the values that it uses."""
    if code == ZONED:
        if site is None or zone is None:
            raise InputError("give the site class and the zone.")
        return zone_spectrum(zone, site)
    if site is None or ss is None or s1 is None:
        raise InputError("give the site class, Ss and S1.")
    return design_spectrum(code, site, ss, s1, tl if code in WITH_LONG_PERIOD else None)


def study_floor(code: str, site: str, ss: float, s1: float, tl: float | None) -> DesignSpectrum:
    """The code's spectrum, of which a site-specific one must reach 80%. Class SF takes that of SE."""
    spectrum = _mapped_spectrum(code, min(site, "SE"), ss, s1, tl if code in WITH_LONG_PERIOD else None)
    if not edition(code).site_studies or site < "SD":
        return spectrum
    fv = (2.5 if s1 >= 0.2 else 2.4) if site == "SD" else (4.0 if s1 > 0.1 else 4.2)  # ASCE 7-16 21.3
    return spectrum.with_design_values(2 / 3 * ss * (1.0 if site == "SD" or ss >= 1 else spectrum.fa), 2 / 3 * fv * s1)


def study_spectrum(floor: DesignSpectrum, periods: Array, accelerations: Array) -> DesignSpectrum:
    """SDS and SD1 from a site-specific design spectrum, each at least 80% of the code's."""
    recent = edition(floor.code).recent
    longest = 5.0 if recent and floor.site >= "SD" else 2.0
    if periods[0] > 0.2 or periods[-1] < longest:
        raise InputError(f"the site-specific spectrum must cover 0.2 to {longest:g} s. Extend its table.")
    grid = np.union1d(periods, np.linspace(0.2, 5.0, 481))
    grid = grid[(grid >= 0.2) & (grid <= 5.0)]
    curve = np.interp(grid, periods, accelerations)
    if recent:
        sds, sd1 = 0.9 * curve.max(), (grid * curve)[(grid >= 1 - 1e-9) & (grid <= longest + 1e-9)].max()
    else:
        sds, sd1 = max(curve[0], 0.9 * curve.max()), (np.interp([1, 2], grid, curve) * [1, 2]).max()
    return floor.with_design_values(max(float(sds), 0.8 * floor.sds), max(float(sd1), 0.8 * floor.sd1))
