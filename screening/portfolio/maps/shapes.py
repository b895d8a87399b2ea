"""Checks, repairs and simplifies borders."""

from collections import defaultdict
from functools import cache
from typing import Any

import shapely
from django.utils.translation import gettext
from shapely.errors import ShapelyError

from screening.buildings.models import OutlineLevel
from screening.buildings.outlines import Polygons, province_outlines

DECIMALS = 4  # about 10 m
FINEST_DEGREES = 0.0005
# For what one view draws: the country's provinces, or one province's districts.
MOST_CORNERS = {OutlineLevel.PROVINCE.value: 7_000, OutlineLevel.DISTRICT.value: 3_000}
# The built-in outlines are coarse and lack small islands.
SLACK_DEGREES = 0.6


class Unusable(Exception):
    """The message says why, in the reader's language."""


def shape_of(geometry: Any, code: str) -> shapely.Geometry:
    """A valid shape that lies where the place does. Open and self-crossing rings are repaired."""
    try:
        drawn = shapely.force_2d(shapely.geometry.shape(geometry))
        repaired = shapely.make_valid(drawn, method="structure", keep_collapsed=False)
    except (ShapelyError, AttributeError, LookupError, TypeError, ValueError) as error:
        raise Unusable(gettext("Its geometry is missing or broken.")) from error
    if not (polygons := _polygons(repaired)):
        raise Unusable(gettext("Its geometry is not a polygon with an area."))
    shape = shapely.MultiPolygon(polygons)
    expected = _surroundings(code[:2])
    if expected.covers(shapely.envelope(shape)):
        return shape
    west, south, east, north = shape.bounds
    if expected.covers(shapely.box(south, west, north, east)):
        raise Unusable(gettext("Its coordinates are latitude first. GeoJSON puts longitude first."))
    if max(map(abs, shape.bounds)) > 180:
        raise Unusable(gettext("Its coordinates are not degrees. Export the layer in WGS 84 (EPSG:4326)."))
    raise Unusable(gettext("It lies far from the place that it names (code %(code)s).") % {"code": code})


def simplified(parts: dict[str, list[shapely.Geometry]], level: str) -> dict[str, Polygons]:
    """Each place's parts as one shape, with no more corners than a phone should fetch."""
    views: dict[str, dict[str, shapely.Geometry]] = defaultdict(dict)
    for code, shapes in parts.items():
        views[code[:-2]][code] = shapes[0] if len(shapes) == 1 else shapely.union_all(shapes)
    outlines: dict[str, Polygons] = {}
    for view in views.values():
        # Provinces loaded a few at a time must still fit together.
        portion = max(len(view) / len(province_outlines()), 0.02) if level == OutlineLevel.PROVINCE else 1
        shapes = _within(list(view.values()), MOST_CORNERS[level] * portion)
        outlines |= dict(zip(view, map(_coordinates, shapes), strict=True))
    return outlines


def _within(shapes: list[shapely.Geometry], most_corners: float) -> list[shapely.Geometry]:
    """Each shared border is simplified once, so that neighbours still meet."""
    tolerance = FINEST_DEGREES
    while True:
        shapes = [_without_specks(shape, tolerance) for shape in shapes]
        shapes = list(shapely.coverage_simplify(shapes, tolerance))
        if shapely.get_num_coordinates(shapes).sum() <= most_corners or tolerance > SLACK_DEGREES:
            return shapes
        tolerance *= 1.5


def _without_specks(shape: shapely.Geometry, tolerance: float) -> shapely.Geometry:
    """Islands and holes too small to see go. The largest part always stays."""
    largest, *others = sorted(_polygons(shape), key=lambda polygon: -polygon.area)
    least = tolerance**2
    return shapely.MultiPolygon(
        [
            (polygon.exterior, [hole for hole in polygon.interiors if shapely.Polygon(hole).area > least])
            for polygon in (largest, *(other for other in others if other.area > least))
        ]
    )


def _polygons(shape: shapely.Geometry) -> list[shapely.Polygon]:
    parts = shapely.get_parts(shapely.get_parts(shape))
    return [part for part in parts if isinstance(part, shapely.Polygon) and not part.is_empty]


def _coordinates(shape: shapely.Geometry) -> Polygons:
    return [
        [shapely.get_coordinates(ring).round(DECIMALS).tolist() for ring in shapely.get_rings(polygon)]
        for polygon in shapely.get_parts(shapely.orient_polygons(shape))
    ]


@cache
def _surroundings(province: str) -> shapely.Geometry:
    corners = shapely.MultiPoint([corner for ring in province_outlines()[province] for corner in ring])
    return shapely.envelope(corners.envelope.buffer(SLACK_DEGREES))
