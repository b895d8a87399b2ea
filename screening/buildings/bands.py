"""The few classes that hazard, regulation gap and age are counted in."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext_lazy as _

from codes.methods.fema import REGIONS
from codes.thailand.hazard import Site

# Our own decision. The last three begin with the first full year of each ministerial regulation.
AGE_STARTS = (1980, 1998, 2008, 2022)
AGES = {
    "to_1979": _("1979 or earlier"),
    "1980_1997": _("1980–1997"),
    "1998_2007": _("1998–2007"),
    "2008_2021": _("2008–2021"),
    "from_2022": _("2022 or later"),
    "": _("Unknown"),
}
AGE_SQL = "CASE {} WHEN year_built IS NOT NULL THEN 'from_2022' ELSE '' END".format(
    " ".join(f"WHEN year_built < {start} THEN '{age}'" for start, age in zip(AGE_STARTS, AGES, strict=False))
)


def hazard_of(site: Site | None) -> str:
    """FEMA's seismicity region, whether or not FEMA could score the building."""
    return REGIONS.of(site)[0] if site else ""


def gap_of(regulation: Mapping[str, Any] | None) -> str:
    if regulation is None or regulation["gap"] is None:
        return ""
    return "yes" if regulation["gap"] else "no"
