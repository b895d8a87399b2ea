from typing import Any
from urllib.parse import parse_qsl

from django.conf import settings
from django.http import HttpResponse, JsonResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from codes.thailand.places import DISTRICTS, PROVINCES
from screening.accounts.access import Action, SignedInRequest, requires
from screening.buildings.filters import NOT_GIVEN
from screening.buildings.models import OutlineLevel
from screening.buildings.outlines import credits_for
from screening.buildings.totals import LEVELS_WORST_FIRST
from screening.core.language import current_language
from screening.portfolio.maps import places
from screening.portfolio.maps.colourings import COLOURINGS
from screening.portfolio.maps.filters import MapFilter, PointsFilter
from screening.portfolio.maps.grouping import MAX_ZOOM, collection, grouped_points
from screening.portfolio.maps.layers.views import layer_context

# Widest first. Someone who filters by one of these is looking for buildings, not for provinces.
CLOSE_UP_FILTERS = ("province", "district", "campus", "area", "q")


@requires(Action.READ)
def risk_map(request: SignedInRequest) -> HttpResponse:
    filters = MapFilter(request.GET, request.user)
    if not filters.is_valid():
        return render(request, "portfolio/maps/map.html", {"filters": filters}, status=400)
    chosen, colouring = filters.chosen, COLOURINGS[filters.colour_name]
    province = DISTRICTS[chosen["district"]].province_code if "district" in chosen else chosen.get("province")
    provinces = places.provinces(filters, colouring, province)
    districts = places.districts(filters, colouring, province) if province in PROVINCES else []
    totals = filters.figures().totals()
    close_up = chosen.keys() & CLOSE_UP_FILTERS
    shown = {place.band for place in (*provinces, *districts)}
    plain_query = filters.plain_query()
    context = {
        "filters": filters,
        "totals": totals,
        "colouring": colouring,
        "colourings": COLOURINGS,
        "legend": [*colouring.bands, *(band for band in places.BLANK_BANDS if band in shown)],
        "provinces": provinces,
        "districts": districts,
        "trail": _trail(filters, province),
        "plain_query": plain_query,
        "kept_fields": parse_qsl(filters.query(colour=None)),
        "no_position_query": filters.plain_query(position=NOT_GIVEN),
        "no_province_query": filters.plain_query(province=NOT_GIVEN),
        "is_narrowed": bool(chosen.keys() - {"province"}),
        "close_up": bool(close_up),
        "risk_wordings": [(level, call) for level in LEVELS_WORST_FIRST for call in (True, False, None)],
        "leaflet_settings": _leaflet_settings(),
        **layer_context(filters),
        "map_data": {
            "pointsUrl": f"{reverse('maps:points')}?{filters.query()}",
            "listUrl": f"{reverse('buildings:list')}?{plain_query}",
            "method": None if colouring.level == "risk_level" else colouring.label,
            "province": province,
            "district": chosen.get("district"),
            "onlyPlace": close_up <= {"province", "district"},
            "centres": places.district_centres(filters) if districts and close_up == {"province"} else {},
            "closeUp": bool(close_up),
            "nonePlaced": 0 < totals.buildings == totals.no_position,
            "extent": filters.figures().extent() if close_up else None,
            **_outline_sources(request.user.organisation_id, province if districts else None),
        },
    }
    return render(request, "portfolio/maps/map.html", context)


@requires(Action.READ)
def points(request: SignedInRequest) -> HttpResponse:
    filters = PointsFilter(request.GET, request.user)
    if not filters.is_valid():
        return JsonResponse({"errors": filters.errors}, status=400)
    view, zoom = filters.cleaned_data["bbox"], filters.cleaned_data["zoom"]
    return collection(grouped_points(filters.figures(), view, zoom, COLOURINGS[filters.colour_name].level))


def _trail(filters: MapFilter, province: str | None) -> list[tuple[Any, str]]:
    """The way down from the country: each step's name, and the query that leads back to it."""
    chosen, language = filters.chosen, current_language()
    lifted = dict.fromkeys(CLOSE_UP_FILTERS)
    trail: list[tuple[Any, str]] = [(_("Whole country"), filters.query(**lifted))]
    if province in PROVINCES:
        lifted["province"] = province
        trail.append((PROVINCES[province].name(language), filters.query(**lifted)))
    if district := chosen.get("district"):
        trail.append((DISTRICTS[district].name(language), filters.query(**lifted | {"district": district})))
    return trail


def _outline_sources(organisation_id: int, province: str | None) -> dict[str, Any]:
    of_districts = credits_for(organisation_id, OutlineLevel.DISTRICT, province) if province else []
    return {
        "provincesUrl": reverse("maps:shapes"),
        "districtsUrl": reverse("maps:shapes", args=[province]) if of_districts else None,
        "credits": sorted({*credits_for(organisation_id, OutlineLevel.PROVINCE), *of_districts}),
    }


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
