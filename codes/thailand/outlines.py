"""District outlines, from the Royal Thai Survey Department through OCHA (CC BY 3.0 IGO), simplified.

Each province has one GeoJSON file in districts/, which the app also serves. shapely is slow to import,
so it and the files are loaded only when a position is looked up.
"""

import json
import math
from functools import cache
from pathlib import Path
from typing import Any

from codes.thailand.places import PROVINCES

CREDIT = "Royal Thai Survey Department, OCHA (CC BY 3.0 IGO)"
FOLDER = Path(__file__).with_name("districts")
# The outlines are simplified, so a position this close to one counts as inside it (our own decision).
BORDER_KM = 1.0
_KM_PER_DEGREE = 111.2


def district_geometries(province: str) -> dict[str, dict[str, Any]]:
    """A province's districts by code, as GeoJSON polygons or multipolygons."""
    features = json.loads((FOLDER / f"{province}.json").read_bytes())["features"]
    return {feature["properties"]["code"]: feature["geometry"] for feature in features}


def district_at(latitude: float, longitude: float, province: str | None = None) -> str | None:
    """The code of the district at a position, or of the nearest within BORDER_KM. `province` limits it."""
    import shapely

    codes, tree = _index(province)
    around = 2 * BORDER_KM / _KM_PER_DEGREE
    box = shapely.box(longitude - around, latitude - around, longitude + around, latitude + around)
    near = sorted(codes[each] for each in tree.query(box))
    for code in near:
        if shapely.intersects_xy(_shape(code), longitude, latitude):
            return code
    distances = [(km_outside(code, latitude, longitude), code) for code in near]
    return min(distances)[1] if distances and min(distances)[0] <= BORDER_KM else None


def km_outside(place: str, latitude: float, longitude: float) -> float:
    """How far a position is from the district or province with this code; 0 inside it."""
    import shapely

    shape = _shape(place)
    if shapely.intersects_xy(shape, longitude, latitude):
        return 0.0
    line = shapely.shortest_line(shape, shapely.Point(longitude, latitude))
    edge_longitude, edge_latitude = shapely.get_coordinates(line)[0]
    east = (longitude - edge_longitude) * math.cos(math.radians((latitude + edge_latitude) / 2))
    return _KM_PER_DEGREE * math.hypot(east, latitude - edge_latitude)


@cache
def district_centre(district: str) -> tuple[float, float]:
    """Latitude and longitude of the centroid, or of a point inside where the centroid falls outside."""
    shape = _shape(district)
    centre = shape.centroid if shape.contains(shape.centroid) else shape.representative_point()
    return round(centre.y, 4), round(centre.x, 4)


@cache
def _shape(place: str) -> Any:
    import shapely

    districts = _shapes(place[:2])
    shape = shapely.union_all(list(districts.values())) if place in PROVINCES else districts[place]
    shapely.prepare(shape)
    return shape


@cache
def _shapes(province: str) -> dict[str, Any]:
    from shapely.geometry import shape

    return {code: shape(geometry) for code, geometry in district_geometries(province).items()}


@cache
def _index(province: str | None) -> tuple[list[str], Any]:
    import shapely

    provinces = [province] if province else PROVINCES
    shapes = {code: shape for each in provinces for code, shape in _shapes(each).items()}
    return list(shapes), shapely.STRtree(list(shapes.values()))
