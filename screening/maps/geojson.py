"""GeoJSON as the map's scripts fetch it. Longitude comes first."""

from typing import Any

from django.http import JsonResponse

Feature = dict[str, Any]


def feature(kind: str, coordinates: Any, **properties: Any) -> Feature:
    return {
        "type": "Feature",
        "geometry": {"type": kind, "coordinates": coordinates},
        "properties": properties,
    }


def collection(features: list[Feature], **members: Any) -> JsonResponse:
    return JsonResponse(
        {"type": "FeatureCollection", "features": features, **members},
        content_type="application/geo+json",
        json_dumps_params={"ensure_ascii": False, "separators": (",", ":")},
    )
