from typing import Any

from django import forms
from django.conf import settings
from django.http import HttpResponse, JsonResponse
from django.shortcuts import render
from django.urls import reverse

from codes.thailand.places import DISTRICTS, PROVINCES
from screening.accounts.access import Action, SignedInRequest, requires
from screening.buildings.area import AreaField
from screening.buildings.filters import NOT_GIVEN, BuildingFilter, alphabetical
from screening.buildings.totals import LEVELS_WORST_FIRST, Totals, totals_by
from screening.common.language import current_language
from screening.maps.grouping import MAX_ZOOM, extent_of, grouped_points
from screening.maps.provinces import ProvinceRow, province_rows

PLACE_FILTERS = {"province", "district"}
# Someone who filters by one of these is looking for buildings, not for provinces.
CLOSE_UP_FILTERS = PLACE_FILTERS | {"q", "campus", "area"}


class PointsFilter(BuildingFilter):
    bbox = AreaField()
    zoom = forms.IntegerField(min_value=0, max_value=MAX_ZOOM)


@requires(Action.READ)
def risk_map(request: SignedInRequest) -> HttpResponse:
    filters = BuildingFilter(request.GET, request.user)
    if not filters.is_valid():
        return render(request, "maps/map.html", {"filters": filters}, status=400)
    chosen, buildings = filters.chosen, filters.buildings()
    rows = province_rows(buildings, current_language())
    province = DISTRICTS[chosen["district"]].province_code if "district" in chosen else chosen.get("province")
    close_up = bool(CLOSE_UP_FILTERS & chosen.keys())
    totals = sum((row.totals for row in rows), Totals())
    context = {
        "filters": filters,
        "totals": totals,
        "districts": _districts(filters) if province in PROVINCES else [],
        "provinces": [_shown(row, filters, province) for row in rows],
        "chosen_province": next((row for row in rows if row.code == province), None),
        "country_query": filters.query(**dict.fromkeys(CLOSE_UP_FILTERS)),
        "no_position_query": filters.query(position=NOT_GIVEN),
        "no_province_query": filters.query(province=NOT_GIVEN),
        "is_narrowed": bool(chosen.keys() - {"province"}),
        "close_up": close_up,
        "risk_wordings": [(level, call) for level in LEVELS_WORST_FIRST for call in (True, False, None)],
        "leaflet_settings": _leaflet_settings(),
        "map_data": {
            "pointsUrl": f"{reverse('maps:points')}?{filters.query()}",
            "listUrl": f"{reverse('buildings:list')}?{filters.query()}",
            "province": province,
            "onlyProvince": chosen.keys() & CLOSE_UP_FILTERS == {"province"},
            "closeUp": close_up,
            "nonePlaced": 0 < totals.buildings == totals.no_position,
            "extent": extent_of(buildings) if close_up else None,
        },
    }
    return render(request, "maps/map.html", context)


@requires(Action.READ)
def points(request: SignedInRequest) -> HttpResponse:
    filters = PointsFilter(request.GET, request.user)
    if not filters.is_valid():
        return JsonResponse({"errors": filters.errors}, status=400)
    features = grouped_points(filters.buildings(), filters.cleaned_data["bbox"], filters.cleaned_data["zoom"])
    return JsonResponse(
        {"type": "FeatureCollection", "features": features},
        content_type="application/geo+json",
        json_dumps_params={"ensure_ascii": False, "separators": (",", ":")},
    )


def _districts(filters: BuildingFilter) -> list[dict[str, Any]]:
    """Where records with no position are seen. Those with no district either come last."""
    rows: list[dict[str, Any]] = [
        {
            "name": DISTRICTS[code].name(current_language()) if code else "",
            "totals": totals,
            "query": filters.query(district=code),
        }
        for code, totals in totals_by(filters.buildings(), "district").items()
    ]
    return sorted(rows, key=lambda row: (not row["name"], -row["totals"].high, alphabetical(row["name"])))


def _shown(row: ProvinceRow, filters: BuildingFilter, chosen_province: str | None) -> dict[str, Any]:
    is_outside = chosen_province not in (None, row.code)
    changes = {"province": row.code} | (dict.fromkeys(["district", "campus", "area"]) if is_outside else {})
    return {"row": row, "shade": "outside" if is_outside else row.shade, "query": filters.query(**changes)}


def _leaflet_settings() -> dict[str, Any]:
    # Tile services ask who is calling; they are told the site, never the page or its filter.
    options = {"attribution": settings.TILE_ATTRIBUTION, "referrerPolicy": "strict-origin"}
    return {
        "TILES": [("streets", settings.TILE_URL, options)] if settings.TILE_URL else [],
        "MIN_ZOOM": 2,
        "MAX_ZOOM": MAX_ZOOM,
        "SPATIAL_EXTENT": None,
        "ATTRIBUTION_PREFIX": "Leaflet",
    }
