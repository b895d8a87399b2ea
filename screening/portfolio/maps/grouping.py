"""Buildings as GeoJSON points, grouped on a grid so that an answer is small and leaves nobody out."""

import math
from typing import Any

from django.http import JsonResponse

from screening.buildings.figures.grid import Cell
from screening.buildings.figures.selection import Figures
from screening.buildings.models import Building, State
from screening.buildings.totals import LEVELS_WORST_FIRST, Totals
from screening.core.area import Area
from screening.core.templatetags.display import as_fact

# GeoJSON as the map's scripts fetch it. Longitude comes first.

Feature = dict[str, Any]


def feature(kind: str, coordinates: Any, **properties: Any) -> Feature:
    return {
        "type": "Feature",
        "geometry": {"type": kind, "coordinates": coordinates},
        "properties": properties,
    }


def collection(features: list[Feature], **members: Any) -> JsonResponse:
    return JsonResponse(
        {"type": "FeatureCollection", "features": features, **members},
        content_type="application/geo+json",
        json_dumps_params={"ensure_ascii": False, "separators": (",", ":")},
    )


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
    cells = figures.cells(view, cell_degrees(view, zoom), level)
    alone = Building.objects.in_bulk([cell.alone for cell in cells if cell.alone])
    return [_building(alone[cell.alone], level) if cell.alone in alone else _group(cell) for cell in cells]


def _building(building: Building, level: str) -> Feature:
    damage = "" if building.damage_state == "none" else building.damage_state
    return feature(
        "Point",
        [building.longitude, building.latitude],
        count=1,
        name=str(building),
        uid=building.uid,
        level=getattr(building, level) or "unknown",
        risk=building.risk_level,
        damage=as_fact(damage, "damage_state"),
        reviewed=building.state == State.APPROVED,
        detailed_evaluation=building.detailed_evaluation,
        source=building.source,
        whole_campus=building.whole_campus,
        url=building.get_absolute_url(),
    )


def _group(cell: Cell) -> Feature:
    totals = cell.totals
    return feature(
        "Point",
        [round(degrees, 6) for degrees in cell.centre],
        count=totals.buildings,
        level=_worst(totals),
        levels={level: getattr(totals, level) for level in LEVELS_WORST_FIRST},
        area=cell.edges,
        **{name: getattr(totals, name) for name in ("unreviewed", "desk", "whole_campuses")},
    )


def _worst(totals: Totals) -> str:
    return next(level for level in LEVELS_WORST_FIRST if getattr(totals, level))
