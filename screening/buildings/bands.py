"""The few classes that hazard, regulation gap and age are counted in. The limits are our own decision."""

from bisect import bisect_right
from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext_lazy as _

SDS_LIMITS = (0.167, 0.33, 0.5)  # g
HAZARDS = {
    "low": _("Low (SDS under 0.167 g)"),
    "moderate": _("Moderate (SDS 0.167–0.33 g)"),
    "high": _("High (SDS 0.33–0.5 g)"),
    "very_high": _("Very high (SDS 0.5 g or more)"),
    "basin": _("Bangkok basin"),
    "": _("Unknown"),
}
GAPS = {"yes": _("Regulation gap"), "no": _("No regulation gap"), "": _("Unknown")}
# The last three begin with the first full year of each ministerial regulation.
AGE_STARTS = (1980, 1998, 2008, 2022)
AGES = {
    "to_1979": _("1979 or earlier"),
    "1980_1997": _("1980–1997"),
    "1998_2007": _("1998–2007"),
    "2008_2021": _("2008–2021"),
    "from_2022": _("2022 or later"),
    "": _("Unknown"),
}


def hazard_of(site: Mapping[str, Any] | None) -> str:
    if site is None:
        return ""
    return "basin" if site["basin_zone"] is not None else list(HAZARDS)[bisect_right(SDS_LIMITS, site["sds"])]


def gap_of(regulation: Mapping[str, Any] | None) -> str:
    if regulation is None or regulation["gap"] is None:
        return ""
    return "yes" if regulation["gap"] else "no"
