"""The bridges that a scenario shakes, with their piers checked against that shaking."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
from django.db.models import QuerySet

from codes.bridges.pier import assess
from codes.errors import Refused
from codes.shaking.spectra import Sites, Source, one_site
from codes.thailand.hazard import site_for
from codes.thailand.outlines import district_centre
from screening.bridges.models import Bridge

# Our own decisions: a bridge is shaken from this acceleration at any of these periods.
SHAKEN_FROM_G, PERIODS_S = 0.02, (0.3, 1.0, 3.0)
MOST_CHECKED = 500


def check_bridges(source: Source, bridges: QuerySet[Bridge]) -> dict[str, Any]:
    """The most strongly shaken are checked. Those with no DCR come first, then the highest."""
    sites = {bridge.pk: _site(bridge) for bridge in bridges.iterator()}
    if not sites:
        return {"bridges": [], "bridges_shaken": 0, "bridges_not_estimated": 0}
    everywhere = Sites(*map(np.concatenate, zip(*sites.values(), strict=True)))
    strongest = np.exp(source.at(everywhere, np.tile(PERIODS_S, (len(sites), 1))).log_sa).max(axis=1)
    order = np.argsort(-strongest)
    shaken = np.array(list(sites))[order][strongest[order] >= SHAKEN_FROM_G].tolist()
    chosen = bridges.filter(pk__in=shaken[:MOST_CHECKED]).prefetch_related("piers")
    rows = [_checked(bridge, _spectrum(source, sites[bridge.pk])) for bridge in chosen]
    return {
        "bridges": sorted(rows, key=lambda row: (row["dcr"] is not None, -(row["dcr"] or 0))),
        "bridges_shaken": len(shaken),
        "bridges_not_estimated": int(np.isnan(strongest).sum()),
    }


def _lacks_position(bridge: Bridge) -> bool:
    return bridge.latitude is None or bridge.longitude is None


def _site(bridge: Bridge) -> Sites:
    position = bridge.latitude, bridge.longitude
    if bridge.district and _lacks_position(bridge):
        position = district_centre(bridge.district)
    site = site_for(bridge.site)
    return one_site(*position, bridge.soil, bool(site and site["basin_zone"]), bridge.province)


def _spectrum(source: Source, site: Sites) -> Callable[[float], float]:
    return lambda period: float(np.exp(source.at(site, np.array([[period]])).log_sa.item()))


def _checked(bridge: Bridge, spectrum: Callable[[float], float]) -> dict[str, Any]:
    piers, results = bridge.piers.all(), []
    for pier in piers:
        with suppress(Refused, ArithmeticError):  # it is counted as unchecked
            results.append(assess(pier.calculator_input, spectrum))
    return {
        "id": bridge.pk,
        "pga_g": spectrum(0),
        "dcr": max((each["dcr"] for each in results), default=None),
        "brittle": any(each["shear_critical"] for each in results),
        # With any, the DCR is only a lower bound.
        "piers_unchecked": len(piers)
        - len(results)
        + bridge.left_out_count
        + sum(each.held for each in piers),
        "at_district_centre": _lacks_position(bridge),
    }
