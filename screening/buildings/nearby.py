"""Surveyed buildings so close to a position that they may be the same one."""

import math

from django.db.models import QuerySet

from screening.buildings.area import Area
from screening.buildings.models import Building
from screening.surveys.models import Source

NEAR_M = 15
METRES_PER_DEGREE = 111_195  # on a sphere of the Earth's mean radius


def surveyed_near(
    buildings: QuerySet[Building], latitude: float, longitude: float
) -> list[tuple[Building, float]]:
    """Each with its distance in metres, nearest first."""
    squeeze = math.cos(math.radians(latitude))
    north = NEAR_M / METRES_PER_DEGREE
    east = north / squeeze
    box = Area(longitude - east, latitude - north, longitude + east, latitude + north)
    found = []
    for building in buildings.filter(box.condition(), source=Source.FIELD):
        assert building.latitude is not None and building.longitude is not None
        degrees = math.hypot(building.latitude - latitude, (building.longitude - longitude) * squeeze)
        if (metres := degrees * METRES_PER_DEGREE) <= NEAR_M:
            found.append((building, metres))
    return sorted(found, key=lambda pair: pair[1])
