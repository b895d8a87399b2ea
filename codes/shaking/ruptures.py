"""A rupture seen from above, and the distance to it."""

from math import log10
from typing import Any

import numpy as np

from codes.errors import Refused
from codes.shaking.ground_motion import GREATEST_MAGNITUDE, LEAST_MAGNITUDE
from codes.shaking.spectra import Array
from codes.wording import phrase

EARTH_RADIUS_KM = 6371.0
MOST_CORNERS, WIDEST_KM = 2_000, 2_000
# Wells and Coppersmith's length of a strike-slip rupture, recalled: log10 L = 0.62 M − 2.57.
_SLOPE, _OFFSET = 0.62, 2.57

_BAD = phrase(
    "shaking.bad_geometry", "Give a GeoJSON point, line or polygon, with each longitude before its latitude."
)
_TOO_LARGE = phrase(
    "shaking.large_geometry", "A rupture may have at most {corners:,} corners, and span {km:,} km."
)


def length_km_of(magnitude: float) -> float:
    return 10 ** (_SLOPE * magnitude - _OFFSET)


def magnitude_of(length_km: float) -> float:
    """If the whole length breaks. Kept within the range of the ground-motion model."""
    magnitude = (log10(max(length_km, 0.01)) + _OFFSET) / _SLOPE
    return round(min(max(magnitude, LEAST_MAGNITUDE), GREATEST_MAGNITUDE), 1)


def projected(centre: Array, longitude: Array, latitude: Array) -> Array:
    """Km east and north of `centre` (longitude, latitude), true in distance and bearing from it."""
    origin, north, east = np.radians(centre[1]), np.radians(latitude), np.radians(longitude - centre[0])
    x = np.cos(north) * np.sin(east)
    y = np.cos(origin) * np.sin(north) - np.sin(origin) * np.cos(north) * np.cos(east)
    up = np.sin(origin) * np.sin(north) + np.cos(origin) * np.cos(north) * np.cos(east)
    angle = np.arctan2(np.hypot(x, y), up)
    return np.column_stack([x, y]) * (EARTH_RADIUS_KM / np.sinc(angle / np.pi))[:, None]


class Rupture:
    """From GeoJSON. Raises `Refused` on "geometry"."""

    def __init__(self, geojson: Any) -> None:
        import shapely

        try:
            self.parts = _parts(geojson)
            corners = np.concatenate([corners for corners, _ in self.parts])
        except (TypeError, ValueError, KeyError, OverflowError, RecursionError):
            raise Refused.field("geometry", _BAD()) from None
        self._centre = (corners.min(axis=0) + corners.max(axis=0)) / 2
        self._radius_km = np.hypot(*projected(self._centre, *corners.T).T).max()
        if len(corners) > MOST_CORNERS or 2 * self._radius_km > WIDEST_KM:
            raise Refused.field("geometry", _TOO_LARGE(corners=MOST_CORNERS, km=WIDEST_KM))
        shapes = []
        for part, is_ring in self.parts:
            kind = shapely.Polygon if is_ring else shapely.LineString if len(part) > 1 else shapely.Point
            shapes.append(kind(projected(self._centre, *part.T)))
        self._shape = shapely.GeometryCollection(shapes)

    @property
    def length_km(self) -> float:
        return float(self._shape.length)

    def distance_km(self, longitude: Array, latitude: Array, up_to_km: float) -> Array:
        """0 inside it. It may be infinite for a position that is unknown, or further than `up_to_km`."""
        import shapely

        places = projected(self._centre, longitude, latitude)
        near = np.hypot(*places.T) <= self._radius_km + up_to_km
        distance = np.full(len(places), np.inf)
        distance[near] = shapely.distance(self._shape, shapely.points(places[near]))
        return distance


def _parts(geojson: Any) -> list[tuple[Array, bool]]:
    """Each run of corners, and whether it is a ring. ShakeMap's further rings are segments, not holes."""
    match geojson:
        case {"features": list(members)} | {"geometries": list(members)}:
            return [part for each in members for part in _parts(each)]
        case {"type": "Feature", "geometry": geometry}:
            return _parts(geometry)
        case {
            "type": "MultiPoint" | "MultiLineString" | "MultiPolygon" as kind,
            "coordinates": list(several),
        }:
            return _parts({"geometries": [{"type": kind[5:], "coordinates": each} for each in several]})
        case {"type": "Point", "coordinates": corner}:
            return [(_corners([corner], 1), False)]
        case {"type": "LineString", "coordinates": line}:
            return [(_corners(line, 2), False)]
        case {"type": "Polygon", "coordinates": list(rings)}:
            return [(_corners(ring, 4), True) for ring in rings]
    raise ValueError("Not GeoJSON")


def _corners(coordinates: Any, fewest: int) -> Array:
    corners = np.array([corner[:2] for corner in coordinates])
    if corners.dtype.kind not in "if" or corners.shape[1:] != (2,) or len(corners) < fewest:
        raise ValueError("Not a list of positions")
    if not (abs(corners) <= (180, 90)).all():
        raise ValueError("Not in degrees")
    return corners.astype(float)
