"""How often a site shakes, and so how often a building reaches a state. Periods in s, accelerations in g."""

from collections.abc import Callable
from functools import lru_cache
from math import exp, log, sqrt

from codes.thailand.hazard import Site, design_accelerations, interpolate
from codes.thailand.spectrum import acceleration
from codes.thailand.tables import read_table

BETA = 0.55  # of every curve
MCE_OVER_DBE = 1.5
RETURN_YEARS = 2475
# H(s) = exp(−SLOPE ln s − BEND ln² s) / 2475, our own decision: half the shaking comes once in 475 years.
SLOPE, BEND = 2.55, 0.25
# H(s) turns back below this ln s.
LEAST_LOG = -5.0
_P = 1 / (1 + 2 * BEND * BETA**2)
_LEAST_G = 1e-9

Spectrum = Callable[[float], float]


def spectrum_of(site: Site) -> Spectrum:
    """The design spectrum. Soft soil never helps: on E or F it is at least soil D's."""
    ss, s1, sds, sd1 = site["ss"], site["s1"], site["sds"], site["sd1"]
    if ss is None or s1 is None or site["soil"] not in "EF":
        return own_spectrum(site)
    on_d = design_accelerations(ss, s1, "D")
    return lambda period: max(acceleration(period, sds, sd1), acceleration(period, *on_d))


def own_spectrum(site: Site) -> Spectrum:
    """The design spectrum on the site's own soil, which simulations scale their records to."""
    if site["basin_zone"] is not None:
        return _basin_spectrum(site["basin_zone"])
    return lambda period: acceleration(period, site["sds"], site["sd1"])


def site_acceleration(site: Site, period_s: float) -> float:
    return spectrum_of(site)(period_s)


def shaking_rate(site: Site, period_s: float, sa_g: float) -> float:
    """The yearly rate at which the site's shaking at this period exceeds `sa_g`."""
    x = _log_multiple(sa_g, site_acceleration(site, period_s))
    return exp(-SLOPE * x - BEND * x * x) / RETURN_YEARS


def reaching_rate(median_g: float, design_g: float) -> float:
    """The hazard curve integrated over a lognormal curve, in closed form (Vamvatsikos 2013, recalled)."""
    x = _log_multiple(median_g, design_g)
    return sqrt(_P) / RETURN_YEARS * exp(_P * (-SLOPE * x - BEND * x * x + (SLOPE * BETA) ** 2 / 2))


def _log_multiple(sa_g: float, design_g: float) -> float:
    return max(log(max(sa_g, _LEAST_G) / (MCE_OVER_DBE * max(design_g, _LEAST_G))), LEAST_LOG)


@lru_cache
def _basin_spectrum(zone: int) -> Spectrum:
    """The table for dynamic analysis, on log-log axes and held at its ends."""
    rows = sorted(
        (log(float(row["period_s"])), log(float(row["sa_g"])))
        for row in read_table("bangkok_basin_spectra.csv")
        if (row["method"], row["damping_percent"], row["basin_zone"]) == ("dynamic", "5", str(zone))
    )
    periods, values = zip(*rows, strict=True)
    return lambda period: exp(interpolate(log(max(period, _LEAST_G)), periods, values))
