"""The equivalent static design spectrum of DPT 1301/1302-61 at 5% damping. Periods in s, Sa in g."""

from collections.abc import Mapping
from math import exp, log
from typing import Any

from codes.errors import Refused
from codes.facts import FACTS, Fact, read_facts, read_inputs
from codes.thailand.hazard import BASIN_SPECTRA, interpolate, site_for
from codes.wording import phrase

# The periods of the standard's own basin tables.
DEFAULT_PERIODS = tuple(BASIN_SPECTRA[1])

INPUTS: tuple[Fact, ...] = (
    *(FACTS[key] for key in ("province", "district", "ss", "s1", "basin_zone", "soil")),
    Fact(
        "periods_s",
        "numbers",
        "site",
        label=phrase("spectrum.periods", "Periods"),
        help=phrase("spectrum.periods_help", "Leave empty for nine periods from 0.01 to 6 s."),
        unit=phrase("spectrum.seconds", "s"),
        minimum=0,
        maximum=1000,
    ),
)

_NO_SITE = phrase("spectrum.no_site", "Give a province or district, or ss with s1, or a basin_zone.")
_SOIL_F = phrase("spectrum.soil_f", "Soil F has no standard spectrum: it needs a site study.")


def spectrum(raw: Mapping[str, Any]) -> dict[str, Any]:
    """The site, with `sa` at each of `periods_s`."""
    inputs = read_inputs(raw, INPUTS)
    periods = inputs.pop("periods_s", DEFAULT_PERIODS)
    site = site_for(read_facts(inputs).facts)
    if site is None:
        raise Refused.field("province", _NO_SITE())
    if site["soil"] == "F":
        raise Refused.field("soil", _SOIL_F())
    zone = site["basin_zone"]
    sa = [
        acceleration(period, site["sds"], site["sd1"]) if zone is None else basin_acceleration(period, zone)
        for period in periods
    ]
    return {"periods_s": list(periods), "sa": sa, **site}


def acceleration(period: float, sds: float, sd1: float) -> float:
    """Sa outside the Bangkok basin."""
    if sd1 <= sds:
        return sds if period * sds <= sd1 else sd1 / period
    return interpolate(period, (0.2, 1.0), (sds, sd1)) if period <= 1 else sd1 / period


def basin_acceleration(period: float, zone: int) -> float:
    """Sa from the zone's table, interpolated on log-log axes and held at its ends."""
    table = BASIN_SPECTRA[zone]
    held = min(max(period, min(table)), max(table))
    if held in table:
        return table[held]
    return exp(interpolate(log(held), [log(each) for each in table], [log(sa) for sa in table.values()]))
