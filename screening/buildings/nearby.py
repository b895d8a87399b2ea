"""Surveyed buildings so close to a position that they may be the same one."""

import math

from django.db.models import QuerySet

from screening.buildings.models import Building, Source
from screening.core.area import Area

NEAR_M = 15
METRES_PER_DEGREE = 111_195  # on a sphere of the Earth's mean radius


def box_round(latitude: float, longitude: float, reach_m: float = NEAR_M) -> Area:
    """A box that holds every point within reach of the position."""
    north = reach_m / METRES_PER_DEGREE
    east = north / math.cos(math.radians(latitude))
    return Area(longitude - east, latitude - north, longitude + east, latitude + north)


def metres(one: tuple[float, float], other: tuple[float, float]) -> float:
    """Between two nearby points, each a latitude and a longitude."""
    east = (one[1] - other[1]) * math.cos(math.radians(one[0]))
    return math.hypot(one[0] - other[0], east) * METRES_PER_DEGREE


def metres_to(building: Building, latitude: float, longitude: float) -> float:
    assert building.latitude is not None and building.longitude is not None
    return metres((latitude, longitude), (building.latitude, building.longitude))


def surveyed_near(
    buildings: QuerySet[Building], latitude: float, longitude: float
) -> list[tuple[Building, float]]:
    """Each with its distance in metres, nearest first."""
    boxed = buildings.filter(box_round(latitude, longitude).condition(), source=Source.FIELD)
    found = [(building, metres_to(building, latitude, longitude)) for building in boxed]
    return sorted((pair for pair in found if pair[1] <= NEAR_M), key=lambda pair: pair[1])
