"""How far a position lies outside its province. Outlines are coarse, so this may warn but never decide."""

import math

import shapely

from screening.buildings.nearby import METRES_PER_DEGREE
from screening.maps.outlines import Polygons


def kilometres_outside(polygons: Polygons, latitude: float, longitude: float) -> float:
    outline = shapely.MultiPolygon([(rings[0], rings[1:]) for rings in polygons])
    squeeze = math.cos(math.radians(latitude))
    flat = shapely.transform(outline, lambda points: points * (squeeze, 1))
    return flat.distance(shapely.Point(longitude * squeeze, latitude)) * METRES_PER_DEGREE / 1000
