"""Outlines to draw with: an organisation's own, else provinces from Natural Earth (public domain).

They are simplified: fit to draw or warn with, never to decide which province a building is in.
scripts/province_outlines.py makes the built-in ones.
"""

import json
from functools import cache

from django.conf import settings
from django.db.models import QuerySet

from codes.thailand.places import PROVINCES
from screening.buildings.models import Outline, OutlineLevel

OUTLINES = settings.STATIC_SOURCE / "common/provinces.json"
BUILT_IN_CREDIT = "Natural Earth"

Ring = list[tuple[float, float]]
Polygons = list[list[Ring]]


def outlines_for(organisation_id: int, level: str, province: str = "") -> dict[str, list[Ring]]:
    """Closed rings of (longitude, latitude), islands and holes included, by "province" or "district" code.

    Every province has an outline; a district has one only if it was loaded.
    """
    return _rings(polygons_for(organisation_id, level, province))


def polygons_for(organisation_id: int, level: str, province: str = "") -> dict[str, Polygons]:
    built_in = _built_in() if level == OutlineLevel.PROVINCE else {}
    loaded = dict(loaded_outlines(organisation_id, level, province).values_list("code", "polygons"))
    return {code: polygons for code, polygons in built_in.items() if code.startswith(province)} | loaded


def credits_for(organisation_id: int, level: str, province: str = "") -> list[str]:
    """Whom to name beside a map drawn with those outlines."""
    credits = list(loaded_outlines(organisation_id, level, province).values_list("credit", flat=True))
    if level == OutlineLevel.PROVINCE and len(credits) < (1 if province else len(PROVINCES)):
        credits.append(BUILT_IN_CREDIT)
    return sorted(set(credits))


def loaded_outlines(organisation_id: int, level: str, province: str = "") -> QuerySet[Outline]:
    return Outline.objects.filter(organisation=organisation_id, level=level, code__startswith=province)


@cache
def province_outlines() -> dict[str, list[Ring]]:
    """The built-in outlines, which need no database."""
    return _rings(_built_in())


@cache
def _built_in() -> dict[str, Polygons]:
    outlines = {}
    for feature in json.loads(OUTLINES.read_bytes())["features"]:
        kind, coordinates = feature["geometry"]["type"], feature["geometry"]["coordinates"]
        outlines[feature["properties"]["code"]] = [coordinates] if kind == "Polygon" else coordinates
    return outlines


def _rings(outlines: dict[str, Polygons]) -> dict[str, list[Ring]]:
    return {
        code: [
            [(longitude, latitude) for longitude, latitude in ring] for rings in polygons for ring in rings
        ]
        for code, polygons in outlines.items()
    }
