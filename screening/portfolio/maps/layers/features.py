"""A layer's marks as GeoJSON of bounded size: points are grouped, shapes are clipped and simplified."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from heapq import nsmallest
from typing import Any

import shapely

from screening.buildings.figures.grid import Window
from screening.core.area import Area
from screening.portfolio.maps.grouping import CELL_PIXELS, Feature, cell_degrees, feature
from screening.portfolio.maps.layers.base import Layer, Mark, View

MOST_LISTED = 5
MOST_SHAPES = 1_500
MOST_CORNERS = 30_000
DECIMALS = 6


def view_of(visible: Area, zoom: int) -> View:
    """Whole cells, so that a group's count stays the same while the map is dragged."""
    size = cell_degrees(visible, zoom)
    west, south, east, north = Window.over(visible, size)
    return View(Area(west * size, south * size, (east + 1) * size, (north + 1) * size), zoom, size)


def cell_of(longitude: float, latitude: float, view: View) -> tuple[int, int]:
    return math.floor(longitude / view.cell_degrees), math.floor(latitude / view.cell_degrees)


def features_of(layer: Layer, marks: Iterable[Mark], view: View) -> tuple[list[Feature], int]:
    """The features, and how many shapes in view did not fit. The worst are the last to go."""
    ranks = {key.name: rank for rank, key in enumerate(layer.legend)}
    west, south, east, north = view.area
    cells: dict[tuple[int, int], list[Mark]] = defaultdict(list)
    shapes = []
    for mark in marks:
        if isinstance(mark.where, shapely.Point):
            mark = mark._replace(where=(mark.where.x, mark.where.y))
        if not isinstance(mark.where, tuple):
            shapes.append(mark)
        elif west <= mark.where[0] < east and south <= mark.where[1] < north:
            cells[cell_of(mark.where[0], mark.where[1], view)].append(mark)
    drawn, left_out = _shapes(sorted(shapes, key=lambda mark: ranks[mark.key]), view)
    points = [_point(members, cell, view, ranks) for cell, members in cells.items()]
    # The worst shape is painted last, on top.
    return [*reversed(drawn), *points], left_out


def _described(mark: Mark) -> dict[str, Any]:
    title, lines, url = mark.popup() if callable(mark.popup) else mark.popup
    return {"key": mark.key, "title": str(title), "lines": [str(line) for line in lines], "url": url}


def _point(members: list[Mark], cell: tuple[int, int], view: View, ranks: dict[str, int]) -> Feature:
    counts: Counter[str] = Counter()
    for mark in members:
        counts[mark.key] += mark.stands_for
    if counts.total() == 1:
        return feature("Point", members[0].where, count=1, **_described(members[0]))
    across, up = zip(*(mark.where for mark in members), strict=True)
    area = Area(min(across), min(up), max(across), max(up))
    # As near the cell's middle as its members reach, which keeps neighbouring markers apart.
    position = [
        min(max((cell[0] + 0.5) * view.cell_degrees, area.west), area.east),
        min(max((cell[1] + 0.5) * view.cell_degrees, area.south), area.north),
    ]
    worst = nsmallest(MOST_LISTED, members, key=lambda mark: ranks[mark.key])
    return feature(
        "Point",
        position,
        key=worst[0].key,
        count=counts.total(),
        counts=sorted(counts.items(), key=lambda pair: ranks[pair[0]]),
        members=[_described(mark) | {"lines": []} for mark in worst],
        unlisted=counts.total() - sum(mark.stands_for for mark in worst),
    )


def _shapes(marks: list[Mark], view: View) -> tuple[list[Feature], int]:
    pixel = view.cell_degrees / CELL_PIXELS
    features: list[Feature] = []
    corners = left_out = 0
    for mark in marks:
        if (seen := shapely.clip_by_rect(mark.where, *view.area)).is_empty:
            continue
        seen = shapely.simplify(seen, pixel)
        needed = int(shapely.get_num_coordinates(seen))
        if len(features) == MOST_SHAPES or corners + needed > MOST_CORNERS:
            left_out += 1
            continue
        corners += needed
        geometry = shapely.geometry.mapping(shapely.transform(seen, lambda each: each.round(DECIMALS)))
        features.append({"type": "Feature", "geometry": geometry, "properties": _described(mark)})
    return features, left_out
