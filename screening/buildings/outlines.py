"""Outlines to draw with: an organisation's own, else the built-in ones.

Built-in provinces are from Natural Earth (public domain), made by scripts/province_outlines.py.
Built-in districts are those of `codes.thailand.outlines`.
"""

import json
from functools import cache
from typing import Any

from django.conf import settings
from django.db.models import QuerySet

from codes.thailand import outlines as districts
from codes.thailand.places import PROVINCES, districts_of
from screening.buildings.models import Outline, OutlineLevel

OUTLINES = settings.STATIC_SOURCE / "common/provinces.json"
BUILT_IN_CREDIT = "Natural Earth"

Ring = list[tuple[float, float]]
Polygons = list[list[Ring]]


def outlines_for(organisation_id: int, level: str, province: str = "") -> dict[str, list[Ring]]:
    """Closed rings of (longitude, latitude), islands and holes included, by "province" or "district" code."""
    return _rings(polygons_for(organisation_id, level, province))


def polygons_for(organisation_id: int, level: str, province: str = "") -> dict[str, Polygons]:
    built_in = _built_in() if level == OutlineLevel.PROVINCE else _built_in_districts(province)
    loaded = dict(loaded_outlines(organisation_id, level, province).values_list("code", "polygons"))
    return {code: polygons for code, polygons in built_in.items() if code.startswith(province)} | loaded


def credits_for(organisation_id: int, level: str, province: str = "") -> list[str]:
    """Whom to name beside a map drawn with those outlines."""
    credits = list(loaded_outlines(organisation_id, level, province).values_list("credit", flat=True))
    if level == OutlineLevel.PROVINCE and len(credits) < (1 if province else len(PROVINCES)):
        credits.append(BUILT_IN_CREDIT)
    if level == OutlineLevel.DISTRICT and len(credits) < len(districts_of(province)):
        credits.append(districts.CREDIT)
    return sorted(set(credits))


def loaded_outlines(organisation_id: int, level: str, province: str = "") -> QuerySet[Outline]:
    return Outline.objects.filter(organisation=organisation_id, level=level, code__startswith=province)


@cache
def province_outlines() -> dict[str, list[Ring]]:
    """The built-in outlines, which need no database."""
    return _rings(_built_in())


@cache
def _built_in() -> dict[str, Polygons]:
    features = json.loads(OUTLINES.read_bytes())["features"]
    return {feature["properties"]["code"]: _polygons(feature["geometry"]) for feature in features}


def _built_in_districts(province: str) -> dict[str, Polygons]:
    """They are drawn a province at a time."""
    geometries = districts.district_geometries(province) if province in PROVINCES else {}
    return {code: _polygons(geometry) for code, geometry in geometries.items()}


def _polygons(geometry: dict[str, Any]) -> Polygons:
    return [geometry["coordinates"]] if geometry["type"] == "Polygon" else geometry["coordinates"]


def _rings(outlines: dict[str, Polygons]) -> dict[str, list[Ring]]:
    return {
        code: [
            [(longitude, latitude) for longitude, latitude in ring] for rings in polygons for ring in rings
        ]
        for code, polygons in outlines.items()
    }
