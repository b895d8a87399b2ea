"""Shaking from an earthquake's size and place, or from a recorded spectrum."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from codes.errors import Refused
from codes.facts import Choice, Fact, read_inputs
from codes.shaking.ground_motion import GREATEST_MAGNITUDE, LEAST_MAGNITUDE, REACH_KM, ground_motion
from codes.shaking.ruptures import Rupture, length_km_of, projected
from codes.shaking.spectra import PGA_STANDS_AT_S, VS30, Array, PeriodScale, Shaking, Sites, read_columns
from codes.thailand.places import PROVINCES
from codes.wording import phrase

# Our own decisions: the shared scatter of measured shaking, and how the basin raises long periods.
MEASURED_TAU = 0.3
BASIN_PERIODS_S, BASIN_FACTORS = np.array([0.3, 1.0]), np.array([1.0, 2.0])
BASIN = "basin"

_ONE_SOURCE = phrase("shaking.one_source", "Give either an earthquake or a spectrum.")
_NO_PLACE = phrase("shaking.no_place", "Give a latitude and a longitude, or a geometry.")
_UNEQUAL = phrase("shaking.unequal", "Give one acceleration for each period.")
_NOT_RISING = phrase("shaking.not_rising", "Give at least one period, each longer than the one before.")
_NO_AREA = phrase("shaking.no_area", "Give “basin” or a province's code, such as “57”.")


def _fact(key: str, kind: str, label: str, **details: Any) -> Fact:
    return Fact(key, kind, "shaking", phrase(f"shaking.{key}", label), **details)


MAGNITUDE = _fact(
    "magnitude", "number", "Magnitude", minimum=LEAST_MAGNITUDE, maximum=GREATEST_MAGNITUDE, required=True
)
MECHANISM = _fact(
    "mechanism",
    "choice",
    "Type of faulting",
    default="unknown",
    choices=(
        Choice("unknown", phrase("shaking.unknown", "Unknown")),
        Choice("strike_slip", phrase("shaking.strike_slip", "Strike-slip")),
        Choice("normal", phrase("shaking.normal", "Normal faulting")),
        Choice("reverse", phrase("shaking.reverse", "Reverse faulting")),
    ),
)
PERIODS = _fact(
    "periods_s", "numbers", "Periods (s); 0 is PGA", minimum=0, maximum=10, required=True, most_items=500
)
EARTHQUAKE = _fact(
    "earthquake",
    "object",
    "Earthquake",
    fields=(
        MAGNITUDE,
        MECHANISM,
        _fact("latitude", "number", "Epicentre's latitude", minimum=-90, maximum=90),
        _fact("longitude", "number", "Epicentre's longitude", minimum=-180, maximum=180),
        _fact("geometry", "file", "Rupture in GeoJSON, as an object or as text", maximum=500_000),
    ),
)
SPECTRUM = _fact(
    "spectrum",
    "object",
    "Recorded spectrum",
    fields=(
        replace(PERIODS, maximum=100),
        _fact(
            "sa_g", "numbers", "Accelerations (g)", minimum=1e-9, maximum=20, required=True, most_items=500
        ),
        _fact("sigma", "number", "Scatter, in natural logarithms", minimum=0, maximum=2, default=0),
        _fact("scale", "number", "Multiply by", minimum=0.01, maximum=100, default=1),
        _fact("area", "text", "Only in: “basin”, or a province's code"),
    ),
)

MAE_LAO_2014 = {"magnitude": 6.1, "mechanism": "strike_slip", "latitude": 19.6557, "longitude": 99.6696}


def bangkok_2025() -> dict[str, Any]:
    """The mean of five basin stations on 28 March 2025, at 5% damping.

    From figure 12 of Ornthammarath and others (2025), doi:10.1007/s10518-025-02295-7, as a third party
    digitised it.
    """
    table = read_columns("bangkok_2025_spectrum.csv")
    return {"periods_s": table["period_s"].tolist(), "sa_g": table["mean_g"].tolist(), "area": BASIN}


@dataclass(frozen=True)
class Earthquake:
    magnitude: float
    mechanism: str
    place: Rupture | Array  # or the epicentre's longitude and latitude

    def distance_km(self, sites: Sites) -> Array:
        if isinstance(self.place, Rupture):
            return self.place.distance_km(sites.longitude, sites.latitude, REACH_KM)
        to_epicentre = np.hypot(*projected(self.place, sites.longitude, sites.latitude).T)
        return np.maximum(to_epicentre - length_km_of(self.magnitude) / 4, 0)

    def at(self, sites: Sites, periods_s: Array) -> Shaking:
        distance = self.distance_km(sites)
        near = distance <= REACH_KM
        rjb, vs30, periods = distance[near], sites.vs30[near], periods_s[near]
        log_sa, sigma, tau = ground_motion(self.magnitude, self.mechanism, rjb, vs30, periods)
        if (soft := vs30 < VS30["D"]).any():  # soft soil never helps
            firmer = np.full(soft.sum(), VS30["D"])
            on_d = ground_motion(self.magnitude, self.mechanism, rjb[soft], firmer, periods[soft])
            log_sa[soft] = np.maximum(log_sa[soft], on_d.log_sa)
        basin = sites.in_basin[near]
        log_sa[basin] += PeriodScale(BASIN_PERIODS_S, periods[basin]).read(np.log(BASIN_FACTORS))
        everywhere = np.full((3, *periods_s.shape), np.nan)
        everywhere[:, near] = log_sa, sigma, tau
        return Shaking(*everywhere)


@dataclass(frozen=True)
class Recording:
    periods_s: Array
    sa_g: Array
    sigma: float
    area: str | None

    def at(self, sites: Sites, periods_s: Array) -> Shaking:
        log_sa = PeriodScale(self.periods_s, periods_s).read(np.log(self.sa_g))
        if self.area:
            log_sa[~sites.in_basin if self.area == BASIN else sites.province != int(self.area)] = np.nan
        return Shaking(log_sa, np.full_like(log_sa, self.sigma), np.full_like(log_sa, MEASURED_TAU))


def read_shaking(raw: Mapping[str, Any]) -> dict[str, Any]:
    """The clean `earthquake` or `spectrum`, under its key. Raises `Refused`."""
    earthquake = raw.get("earthquake")
    if isinstance(earthquake, Mapping) and isinstance(earthquake.get("geometry"), dict):
        try:
            raw = {**raw, "earthquake": {**earthquake, "geometry": json.dumps(earthquake["geometry"])}}
        except RecursionError:
            raise Refused.field("earthquake.geometry", _NO_PLACE()) from None
    clean = read_inputs(raw, (EARTHQUAKE, SPECTRUM))
    if len(clean) != 1:
        raise Refused.field("earthquake", _ONE_SOURCE())
    if "geometry" in clean.get("earthquake", ()):
        try:
            clean["earthquake"]["geometry"] = json.loads(clean["earthquake"]["geometry"])
        except (ValueError, RecursionError):
            raise Refused.field("earthquake.geometry", _NO_PLACE()) from None
    source_of(clean)
    return clean


def source_of(clean: Mapping[str, Any]) -> Earthquake | Recording:
    if "spectrum" in clean:
        return _recording(**clean["spectrum"])
    given = clean["earthquake"]
    place: Rupture | Array
    if "geometry" in given:
        try:
            place = Rupture(given["geometry"])
        except Refused as refused:
            raise refused.within("earthquake") from None
    elif "latitude" in given and "longitude" in given:
        place = np.array([given["longitude"], given["latitude"]], float)
    else:
        raise Refused.field("earthquake", _NO_PLACE())
    return Earthquake(given["magnitude"], given["mechanism"], place)


def _recording(
    periods_s: list[float], sa_g: list[float], sigma: float, scale: float, area: str | None = None
) -> Recording:
    if not periods_s or (np.diff(periods_s) <= 0).any():
        raise Refused.field("spectrum.periods_s", _NOT_RISING())
    if len(periods_s) != len(sa_g):
        raise Refused.field("spectrum.sa_g", _UNEQUAL())
    if area not in (None, BASIN, *PROVINCES):
        raise Refused.field("spectrum.area", _NO_AREA())
    # Of several periods up to 0.01 s, which all stand at that one, the first is kept.
    periods, kept = np.unique(np.maximum(periods_s, PGA_STANDS_AT_S), return_index=True)
    return Recording(periods, scale * np.array(sa_g, float)[kept], sigma, area)
