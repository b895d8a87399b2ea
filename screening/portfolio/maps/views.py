"""The Overview: the map with its panel, and what its script fetches."""

from typing import Any
from uuid import UUID

from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from codes.thailand.places import DISTRICTS, PROVINCES
from screening.accounts.access import Action, SignedInRequest, requires
from screening.buildings.figures.selection import MOST_BY_ID
from screening.buildings.filters import NOT_GIVEN
from screening.buildings.models import Building
from screening.buildings.orders import STRENGTHEN
from screening.core.language import current_language
from screening.core.maps import base_map
from screening.portfolio.dashboard.ranking import ranked_rows
from screening.portfolio.maps import places
from screening.portfolio.maps.colourings import COLOURINGS, DEFAULT
from screening.portfolio.maps.filters import MapFilter, PointsFilter
from screening.portfolio.maps.grouping import collection, grouped_points
from screening.portfolio.maps.layers.views import layer_context

PLACE_FILTERS = ("province", "district", "campus", "area")
# Someone who filters by one of these is looking for buildings, wherever they are.
SEARCHES = {"campus", "area", "q"}
FIRST_SHOWN = 10
FEW_MARKERS = 30


@requires(Action.READ)
def risk_map(request: SignedInRequest) -> HttpResponse:
    filters = MapFilter(request.GET, request.user)
    if not filters.is_valid():
        return render(request, "portfolio/maps/refused.html", {"filters": filters}, status=400)
    chosen, colouring = filters.chosen, COLOURINGS[filters.colour_name]
    province = DISTRICTS[chosen["district"]].province_code if "district" in chosen else chosen.get("province")
    provinces = places.provinces(filters, colouring, province)
    occupied = [place.code for place in provinces if place.reading and place.name]
    # An organisation that works in one province starts there.
    opened = province if province in PROVINCES else occupied[0] if len(occupied) == 1 else None
    districts = places.districts(filters, colouring, opened) if opened else []
    totals = filters.figures().totals()
    is_search = bool(chosen.keys() & SEARCHES) or (totals.buildings > 0 and not occupied)
    # The map fits the provinces of a search that finds very many, which saves reading them all again.
    needs_extent = is_search and (totals.buildings <= MOST_BY_ID or not occupied)
    shaded_districts = sum(1 for place in districts if place.reading and place.name)
    shown = {place.band for place in (*provinces, *districts)} - {places.OUTSIDE}
    trail = _trail(filters, province)
    context = {
        "filters": filters,
        "totals": totals,
        "first": ranked_rows(filters, STRENGTHEN, FIRST_SHOWN),
        "colouring": colouring,
        "colourings": COLOURINGS,
        "legend": [*colouring.bands, *(band for band in places.BLANK_BANDS if band in shown)],
        "provinces": provinces,
        "districts": districts,
        "no_district": next((place.reading for place in districts if not place.name), None),
        "trail": trail,
        "heading": provinces[0].name
        if opened and len(trail) == 1 and not totals.no_province
        else trail[-1][0],
        "plain_query": filters.plain_query(),
        "high_query": filters.plain_query(risk="high"),
        "no_position_query": filters.plain_query(position=NOT_GIVEN),
        "no_province_query": filters.plain_query(province=NOT_GIVEN),
        **layer_context(filters),
        **(_card(request, request.GET["building"]) if request.GET.get("building") else {}),
        "map_data": base_map()
        | {
            "pointsUrl": f"{reverse('maps:points')}?{filters.query()}",
            "districtsUrl": f"{reverse('maps:districts')}?{filters.query()}",
            "cardsUrl": reverse("maps:building", args=[UUID(int=0)]).replace(str(UUID(int=0)), "{uid}"),
            "listUrl": f"{reverse('buildings:list')}?{filters.plain_query()}",
            "method": None if colouring.level == "risk_level" else colouring.label,
            "provinces": places.described(provinces, colouring),
            "opened": opened,
            "chosen": chosen.get("district", ""),
            "fit": [chosen["district"]] if "district" in chosen else [opened] if opened else occupied,
            "extent": filters.figures().extent() if needs_extent else None,
            # Markers replace the shades where there is little to choose between.
            "closeUp": is_search
            or bool(opened and (shaded_districts < 2 or totals.buildings <= FEW_MARKERS)),
        },
    }
    return render(request, "portfolio/maps/map.html", context)


@requires(Action.READ)
def districts(request: SignedInRequest) -> HttpResponse:
    """The shades of the districts of the filter's province."""
    filters = MapFilter(request.GET, request.user)
    if not filters.is_valid():
        return JsonResponse({"errors": filters.errors}, status=400)
    colouring = COLOURINGS[filters.colour_name]
    found = places.districts(filters, colouring, filters.chosen.get("province", ""))
    return JsonResponse(places.described(found, colouring))


@requires(Action.READ)
def points(request: SignedInRequest) -> HttpResponse:
    filters = PointsFilter(request.GET, request.user)
    if not filters.is_valid():
        return JsonResponse({"errors": filters.errors}, status=400)
    view, zoom = filters.cleaned_data["bbox"], filters.cleaned_data["zoom"]
    return collection(grouped_points(filters.figures(), view, zoom, COLOURINGS[filters.colour_name].level))


@requires(Action.READ)
def building_card(request: SignedInRequest, uid: UUID) -> HttpResponse:
    return render(request, "portfolio/maps/building.html", _card(request, str(uid)))


def _card(request: SignedInRequest, uid: str) -> dict[str, Any]:
    try:
        building = get_object_or_404(Building.objects.visible_to(request.user), uid=UUID(uid))
    except ValueError as error:
        raise Http404 from error
    colouring = COLOURINGS.get(request.GET.get("colour", ""), COLOURINGS[DEFAULT])
    return {
        "building": building,
        "method": None if colouring.level == "risk_level" else colouring.label,
        "method_level": getattr(building, colouring.level) or "unknown",
    }


def _trail(filters: MapFilter, province: str | None) -> list[tuple[Any, str]]:
    """The way down from the country: each step's name, and the query that leads back to it."""
    chosen, language = filters.chosen, current_language()
    lifted = dict.fromkeys(PLACE_FILTERS)
    trail: list[tuple[Any, str]] = [(_("All areas"), filters.query(**lifted))]
    if province in PROVINCES:
        lifted["province"] = province
        trail.append((PROVINCES[province].name(language), filters.query(**lifted)))
    if district := chosen.get("district"):
        trail.append((DISTRICTS[district].name(language), filters.query(**lifted | {"district": district})))
    if campus := chosen.get("campus"):
        trail.append((campus.name, filters.query(area=None)))
    return trail
