"""A small map for any page: shaded places, coloured points, and a position or a line picked for a form."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from django.conf import settings
from django.urls import reverse
from django.utils.functional import Promise

MOST_POINTS = 3_000


class Shaded(NamedTuple):
    shade: str  # a class of core/maps/map.css, without "shade-"
    text: str = ""
    href: str = ""


class Point(NamedTuple):
    latitude: float
    longitude: float
    shade: str
    text: str = ""
    href: str = ""


def base_map() -> dict[str, str]:
    """What every map's script needs."""
    return {
        "shapesUrl": reverse("maps:shapes"),
        "tileUrl": settings.TILE_URL,
        "tileCredit": settings.TILE_ATTRIBUTION,
    }


def small_map(
    label: str | Promise,
    legend: Mapping[str, str | Promise] | None = None,
    places: Mapping[str, Shaded] | None = None,
    points: Sequence[Point] = (),
    line: Iterable[tuple[float, float]] = (),
    position_fields: tuple[str, str] | None = None,
    line_field: str = "",
) -> dict[str, Any]:
    """For core/maps/small.html. Give the worst points first: they are drawn on top, and never left out.

    `places` is by province or district code, and `line` is of (latitude, longitude). The fields are the ids
    of the inputs that a click fills.
    """
    return {
        "label": label,
        "legend": legend or {},
        "left_out": max(0, len(points) - MOST_POINTS),
        "data": base_map()
        | {
            "places": {
                code: {"shade": each.shade, "lines": [each.text], "href": each.href}
                for code, each in (places or {}).items()
            },
            "points": points[:MOST_POINTS],
            "line": list(line),
            "positionFields": position_fields,
            "lineField": line_field,
        },
    }
