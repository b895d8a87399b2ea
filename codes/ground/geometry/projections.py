"""The projections that a file may be in. Never guessed: Indian 1975 looks the same, but lies far off."""

import re
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np

from codes.facts.values import printable
from codes.ground.geometry import wording
from codes.ground.geometry.geodesics import Floats
from codes.ground.geometry.wording import refusal

if TYPE_CHECKING:
    from pyproj import Transformer

DEGREES = "4326"
PROJECTIONS = {
    DEGREES: "WGS 84",
    "32647": "WGS 84 / UTM 47N",
    "32648": "WGS 84 / UTM 48N",
    "4240": "Indian 1975",
    "24047": "Indian 1975 / UTM 47N",
    "24048": "Indian 1975 / UTM 48N",
}
_IN_DEGREES = (DEGREES, "4240")
# Wider than a zone, since national files keep the whole country in one. The floor keeps degrees out.
UTM_LEAST, UTM_MOST = (-600_000, 1_000), (1_600_000, 4_000_000)


def of_geojson(crs: Any) -> str:
    details = crs.get("properties") if isinstance(crs, dict) else None
    name = details.get("name") or f"EPSG:{details.get('code')}" if isinstance(details, dict) else crs
    if re.search(r"CRS:?84h?$", name := str(name).strip(), re.IGNORECASE):
        return DEGREES
    if match := re.search(r"EPSG\b.*\b(\d+)$", name, re.IGNORECASE):
        return match[1] if match[1] in PROJECTIONS else _listed(f"EPSG:{match[1]}")
    raise refusal(wording.UNKNOWN_PROJECTION(name=printable(name)))


def of_prj(text: str) -> str:
    if not re.match(r"\w+\s*\[", text):  # pyproj would also take a place name, or a file to open
        raise refusal(wording.UNKNOWN_PROJECTION(name=printable(text)))
    return _listed(text)


@lru_cache(maxsize=32)
def _listed(definition: str) -> str:
    """The code in PROJECTIONS that means the same, heights aside."""
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    try:
        crs = CRS.from_user_input(definition)
        flat = crs.to_2d()
    except CRSError:
        raise refusal(wording.UNKNOWN_PROJECTION(name=printable(definition))) from None
    if flat.is_bound and flat.source_crs:
        flat = flat.source_crs
    for code in PROJECTIONS:
        if flat.equals(CRS.from_epsg(code), ignore_axis_order=True):
            return code
    raise refusal(wording.UNKNOWN_PROJECTION(name=printable(crs.name)))


def settle(stated: str, chosen: str) -> str:
    if stated and chosen and stated != chosen:
        raise refusal(wording.OTHER_PROJECTION(stated=PROJECTIONS[stated], chosen=PROJECTIONS[chosen]))
    return stated or chosen


def check_range(corners: Floats, projection: str) -> None:
    least, most = ((-180, -90), (180, 90)) if projection in _IN_DEGREES else (UTM_LEAST, UTM_MOST)
    if not (fits := ((corners >= least) & (corners <= most)).all(axis=1)).all():
        x, y = (f"{each:.10g}" for each in corners[~fits][0])
        if projection in _IN_DEGREES:
            raise refusal(wording.NOT_DEGREES(x=x, y=y))
        raise refusal(wording.NOT_UTM(x=x, y=y, projection=PROJECTIONS[projection]))


def to_degrees(corners: Floats, projection: str) -> Floats:
    return (
        corners if projection == DEGREES else np.column_stack(_transformer(projection).transform(*corners.T))
    )


@cache
def _transformer(projection: str) -> "Transformer":
    from pyproj import Transformer

    return Transformer.from_crs(int(projection), int(DEGREES), always_xy=True, allow_ballpark=False)
