"""Buildings as GeoJSON points, grouped on a grid so that an answer is small and leaves nobody out."""

import math

from screening.buildings.area import Area
from screening.buildings.models import Building
from screening.buildings.totals import LEVELS_WORST_FIRST, Totals
from screening.figures import Cell, Figures
from screening.maps.geojson import Feature, feature

MAX_ZOOM = 19
CELL_PIXELS = 64
TILE_PIXELS = 256
MOST_CELLS_ACROSS = 32
MOST_CELLS = 420  # at most about 400 bytes each


def cell_degrees(view: Area, zoom: int) -> float:
    """A view too wide for its zoom gets larger cells, not fewer buildings."""
    size = math.ldexp(360 * CELL_PIXELS / TILE_PIXELS, -zoom)
    width, height = view.east - view.west, view.north - view.south
    while (
        max(width, height) > size * MOST_CELLS_ACROSS or (width / size + 2) * (height / size + 2) > MOST_CELLS
    ):
        size *= 2
    return size


def grouped_points(figures: Figures, view: Area, zoom: int, level: str) -> list[Feature]:
    """One feature for each occupied cell that the view touches: the building, or its group's counts."""
    size = cell_degrees(view, zoom)
    cells = figures.cells(view, size, level)
    lone_ids = [cell.first for cell in cells if cell.totals.buildings == 1]
    alone = Building.objects.select_related("campus").in_bulk(lone_ids)
    return [
        _building(alone[cell.first], cell, level) if cell.first in alone else _group(cell, size)
        for cell in cells
    ]


def _building(building: Building, cell: Cell, level: str) -> Feature:
    return feature(
        "Point",
        [cell.edges.west, cell.edges.south],
        count=1,
        name=str(building),
        reference=building.reference,
        campus=str(building.campus or ""),
        level=getattr(building, level) or "unknown",
        risk=building.risk_level,
        counted=not cell.totals.uncounted,
        detailed_evaluation=building.detailed_evaluation,
        source=building.source,
        whole_campus=building.whole_campus,
        url=building.get_absolute_url(),
    )


def _group(cell: Cell, size: float) -> Feature:
    area, totals = cell.edges, cell.totals
    # As near the cell's middle as its buildings reach, which keeps neighbouring markers apart.
    position = [
        min(max((cell.column + 0.5) * size, area.west), area.east),
        min(max((cell.row + 0.5) * size, area.south), area.north),
    ]
    return feature(
        "Point",
        position,
        count=totals.buildings,
        level=_worst(totals),
        levels={level: getattr(totals, level) for level in LEVELS_WORST_FIRST},
        area=area,
        **{name: getattr(totals, name) for name in ("uncounted", "uncounted_high", "desk", "whole_campuses")},
    )


def _worst(totals: Totals) -> str:
    """A building that is not counted never passes for safe."""
    if totals.high or totals.uncounted_high:
        return "high"
    return "medium" if totals.medium else "unknown" if totals.unknown or totals.uncounted else "low"
