"""Optional layers: their part of the map's page, and the view that gives their features."""

from typing import Any

from django.http import Http404, HttpResponse, JsonResponse
from django.urls import reverse

from screening.accounts.access import Action, SignedInRequest, requires
from screening.portfolio.maps.filters import MapFilter, PointsFilter
from screening.portfolio.maps.grouping import collection
from screening.portfolio.maps.layers.base import ON, Asked
from screening.portfolio.maps.layers.features import features_of, view_of


@requires(Action.READ)
def features(request: SignedInRequest, name: str) -> HttpResponse:
    filters = PointsFilter(request.GET, request.user)
    if (layer := filters.layers.get(name)) is None:
        raise Http404
    if not filters.is_valid():
        return JsonResponse({"errors": filters.errors}, status=400)
    choice = filters.cleaned_data[layer.parameter] or (layer.choices[0][0] if layer.choices else ON)
    view = view_of(filters.cleaned_data["bbox"], filters.cleaned_data["zoom"])
    found, left_out = features_of(layer, layer.marks(Asked(filters, choice), view), view)
    return collection(found, left_out=left_out)


def layer_context(filters: MapFilter) -> dict[str, Any]:
    offered = [(layer, filters.cleaned_data[layer.parameter]) for layer in filters.layers.values()]
    return {
        "offered_layers": offered,
        "shown_layers": [
            {
                "layer": layer,
                "choice": dict(layer.choices).get(choice),
                "url": f"{reverse('maps:layer', args=[layer.name])}?{filters.query()}",
                "tables": layer.tables(Asked(filters, choice)),
            }
            for layer, choice in offered
            if choice
        ],
    }
