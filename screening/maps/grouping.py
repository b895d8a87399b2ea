"""Buildings as GeoJSON points, grouped on a grid so that an answer is small and leaves nobody out."""

import math
from typing import Any

from django.db.models import Count, F, Max, Min, QuerySet
from django.db.models.functions import Floor

from screening.buildings.area import Area
from screening.buildings.filters import NO_POSITION
from screening.buildings.models import Building
from screening.buildings.totals import COUNTS, LEVEL_COUNTS

MAX_ZOOM = 19
CELL_PIXELS = 64
TILE_PIXELS = 256
MOST_CELLS_ACROSS = 32
EDGES = {
    "west": Min("longitude"),
    "south": Min("latitude"),
    "east": Max("longitude"),
    "north": Max("latitude"),
}
DESK_COUNTS = {name: COUNTS[name] for name in ("desk", "whole_campuses")}

Feature = dict[str, Any]


def extent_of(buildings: QuerySet[Building]) -> Area | None:
    edges = buildings.exclude(NO_POSITION).aggregate(**EDGES)
    return None if edges["west"] is None else Area(**edges)


def cell_degrees(view: Area, zoom: int) -> float:
    """A view too wide for its zoom gets larger cells, not fewer buildings."""
    size = math.ldexp(360 * CELL_PIXELS / TILE_PIXELS, -zoom)
    while max(view.east - view.west, view.north - view.south) > size * MOST_CELLS_ACROSS:
        size *= 2
    return size


def grouped_points(buildings: QuerySet[Building], view: Area, zoom: int) -> list[Feature]:
    """One feature for each occupied cell that the view touches: the building, or its group's counts."""
    size = cell_degrees(view, zoom)
    # Whole cells, so that a group's count stays the same while the map is dragged.
    west, south, east, north = (math.floor(edge / size) * size for edge in view)
    in_view = buildings.filter(
        longitude__gte=west, longitude__lt=east + size, latitude__gte=south, latitude__lt=north + size
    )
    cells: list[Any] = list(
        in_view.values(column=Floor(F("longitude") / size), row=Floor(F("latitude") / size))
        .annotate(count=Count("id"), first=Min("id"), **LEVEL_COUNTS, **DESK_COUNTS, **EDGES)
        .order_by("-row", "column")
    )
    alone = Building.objects.select_related("campus").in_bulk([c["first"] for c in cells if c["count"] == 1])
    return [
        _building(alone[cell["first"]], cell) if cell["count"] == 1 else _group(cell, size) for cell in cells
    ]


def _building(building: Building, cell: dict[str, Any]) -> Feature:
    return _point(
        cell["west"],
        cell["south"],
        count=1,
        name=str(building),
        reference=building.reference,
        campus=str(building.campus or ""),
        level=building.risk_level,
        detailed_evaluation=building.detailed_evaluation,
        source=building.source,
        whole_campus=building.whole_campus,
        url=building.get_absolute_url(),
    )


def _group(cell: dict[str, Any], size: float) -> Feature:
    area = Area(*(cell[edge] for edge in EDGES))
    # As near the cell's middle as its buildings reach, which keeps neighbouring markers apart.
    return _point(
        min(max((cell["column"] + 0.5) * size, area.west), area.east),
        min(max((cell["row"] + 0.5) * size, area.south), area.north),
        count=cell["count"],
        level=next(level for level in LEVEL_COUNTS if cell[level]),
        levels={level: cell[level] for level in LEVEL_COUNTS},
        area=area,
        **{name: cell[name] for name in DESK_COUNTS},
    )


def _point(longitude: float, latitude: float, **properties: Any) -> Feature:
    geometry = {"type": "Point", "coordinates": [longitude, latitude]}
    return {"type": "Feature", "geometry": geometry, "properties": properties}
