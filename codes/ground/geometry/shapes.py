"""A feature's geometry, checked and in WGS 84. A broken one is refused: a repair can move an edge."""

from typing import Any

import numpy as np
import shapely

from codes.ground.geometry import wording
from codes.ground.geometry.attributes import FAULTS
from codes.ground.geometry.geodesics import Floats, in_short_pieces, length_m
from codes.ground.geometry.projections import check_range, to_degrees
from codes.ground.geometry.wording import refusal
from codes.wording import Message

LONGEST_TRACE_KM = 8_000


class NothingToDraw(Exception):
    """A feature with no line or area. The layer loses nothing without it."""

    def __init__(self, why: Message) -> None:
        self.why = why


def shape_of(geometry: Any, kind: str, projection: str) -> shapely.Geometry:
    if kind == FAULTS:
        lines = [_line(each, projection) for each in _parts(geometry, "LineString")]
        if length_m(trace := shapely.MultiLineString(lines)) > LONGEST_TRACE_KM * 1000:
            raise refusal(wording.LONG_LINE(most=LONGEST_TRACE_KM))
        return in_short_pieces(trace)
    polygons = [_polygon(each, projection) for each in _parts(geometry, "Polygon")]
    return polygons[0] if len(polygons) == 1 else shapely.union_all(polygons)


def _parts(geometry: Any, wanted: str) -> list[Any]:
    """The coordinates of each line or polygon."""
    parts, waiting, why_none = [], [geometry], wording.NO_GEOMETRY
    while waiting:
        match waiting.pop():
            case None | {"coordinates": []}:
                pass
            case {"type": "Point" | "MultiPoint"}:
                why_none = wording.ONLY_A_POINT
            case {"type": "GeometryCollection", "geometries": list(members)}:
                waiting += reversed(members)
            case {"type": name, "coordinates": coordinates} if name == wanted:
                parts.append(coordinates)
            case {"type": name, "coordinates": [*several]} if name == f"Multi{wanted}":
                parts += several
            case {"type": str(name)} if name not in (wanted, f"Multi{wanted}"):
                raise refusal(wording.NOT_POLYGON() if wanted == "Polygon" else wording.NOT_LINE())
            case _:
                raise refusal(wording.BAD_COORDINATES())
    if not parts:
        raise NothingToDraw(why_none())
    return parts


def _corners(coordinates: Any, projection: str) -> Floats:
    try:
        corners = np.array([corner[:2] for corner in coordinates])
    except (TypeError, ValueError, KeyError):
        raise refusal(wording.BAD_COORDINATES()) from None
    if not len(corners):
        raise refusal(wording.NO_GEOMETRY())
    if corners.shape[1:] != (2,) or corners.dtype.kind not in "if":
        raise refusal(wording.BAD_COORDINATES())
    check_range(corners, projection)
    return to_degrees(corners.astype(float), projection)


def _line(coordinates: Any, projection: str) -> Floats:
    corners = _corners(coordinates, projection)
    if (corners == corners[0]).all():
        raise refusal(wording.SHORT_LINE())
    return corners


def _polygon(coordinates: Any, projection: str) -> shapely.Polygon:
    if not isinstance(coordinates, list | tuple) or not coordinates:
        raise refusal(wording.BAD_COORDINATES())
    rings = [_corners(each, projection) for each in coordinates]
    if any(len(ring) < 4 or (ring[0] != ring[-1]).any() for ring in rings):
        raise refusal(wording.OPEN_RING())
    polygon = shapely.Polygon(rings[0], rings[1:])
    if polygon.is_valid:
        return polygon
    # A shapefile may draw a hole as an outline that touches itself, which leaves no doubt about the area.
    why = shapely.is_valid_reason(polygon)
    if why.startswith("Ring Self-intersection"):
        same = shapely.make_valid(polygon)
        if isinstance(same, shapely.Polygon | shapely.MultiPolygon) and np.isclose(
            same.area, polygon.area, atol=0
        ):
            return same
    raise refusal(wording.INVALID_POLYGON(detail=why))
