"""Square cells of the map, counted from longitude and latitude 0."""

import math
from typing import NamedTuple

from screening.buildings.totals import Totals
from screening.core.area import Area


class Cell(NamedTuple):
    column: int
    row: int
    totals: Totals
    edges: Area  # holds its buildings
    centre: tuple[float, float]  # their mean longitude and latitude
    alone: int | None  # the id of its building, if it has only one


class Window(NamedTuple):
    """Columns and rows of cells, ends included."""

    west: int
    south: int
    east: int
    north: int

    @classmethod
    def over(cls, view: Area, size: float) -> "Window":
        """Whole cells, so that a group's count stays the same while the map is dragged."""
        return cls(*(math.floor(edge / size) for edge in view))

    def area(self, size: float) -> Area:
        """It stops just short of the next cells."""
        east, north = (math.nextafter((edge + 1) * size, -math.inf) for edge in (self.east, self.north))
        return Area(self.west * size, self.south * size, east, north)
