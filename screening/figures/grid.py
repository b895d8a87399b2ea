"""Buildings grouped in square cells, counted from longitude and latitude 0."""

import math
from typing import NamedTuple

import numpy as np

from screening.buildings.area import Area
from screening.buildings.totals import Totals
from screening.figures.columns import Columns, Rows
from screening.figures.tally import tally, totals_at

SHEET = 32  # cells across


class Cell(NamedTuple):
    column: int
    row: int
    totals: Totals
    edges: Area  # of its buildings
    first: int  # the lowest building id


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

    def widened(self) -> "Window":
        """To whole sheets, so that nearby views share one answer."""
        west, south, east, north = (edge // SHEET * SHEET for edge in self)
        return Window(west, south, east + SHEET - 1, north + SHEET - 1)


def grid_of(rows: Rows, window: Window, size: float, level: str, counts_all: bool) -> dict[str, Columns]:
    """The occupied cells, north to south and west to east: their `places` and their `sums`."""
    x, y = rows["longitude"], rows["latitude"]
    # A cell wider all round, so that rounding at an edge loses nobody. Only `window` is ever read.
    west, south, east, north = window.west - 1, window.south - 1, window.east + 1, window.north + 1
    rows = rows.where(
        (x >= (west + 0.5) * size)
        & (x <= (east + 0.5) * size)
        & (y >= (south + 0.5) * size)
        & (y <= (north + 0.5) * size)
    )
    x, y, across = rows["longitude"], rows["latitude"], east - west + 1
    numbers = ((north - np.floor(y / size)) * across + (np.floor(x / size) - west)).astype(np.intp)
    is_occupied = np.bincount(numbers) > 0
    occupied, groups = np.flatnonzero(is_occupied), (is_occupied.cumsum() - 1).take(numbers)
    places = {"column": occupied % across + west, "row": north - occupied // across}
    for name, values, extreme in (
        ("west", x, np.minimum),
        ("south", y, np.minimum),
        ("east", x, np.maximum),
        ("north", y, np.maximum),
        ("first", rows["id"], np.minimum),
    ):
        start = np.iinfo(np.int64).max * (1 if extreme is np.minimum else -1)
        places[name] = np.full(len(occupied), start, values.dtype)
        extreme.at(places[name], groups, values)
    return {"places": places, "sums": tally(rows, groups, len(occupied), level, counts_all)}


def cells_in(grid: dict[str, Columns], window: Window) -> list[Cell]:
    column, row = grid["places"]["column"], grid["places"]["row"]
    seen = np.flatnonzero(
        (column >= window.west) & (column <= window.east) & (row >= window.south) & (row <= window.north)
    )
    places = zip(*(values[seen].tolist() for values in grid["places"].values()), strict=True)
    return [
        Cell(place[0], place[1], totals, Area(*place[2:6]), place[6])
        for place, totals in zip(places, totals_at(grid["sums"], seen), strict=True)
    ]
