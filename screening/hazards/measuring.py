"""Positions against an organisation's layers."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any
from uuid import UUID

import numpy as np
import shapely
from django.db import connection

from codes.ground.geometry.attributes import FAULTS, ZONES
from codes.ground.geometry.nearest import NONE, TraceIndex, ZoneIndex
from screening.hazards.models import HazardFeature, HazardLayer

Position = tuple[float, float]  # longitude, latitude
Columns = dict[str, Any]
INSIDE, OUTSIDE, UNKNOWN = "inside", "outside", ""
UNMEASURED: Columns = {"fault_distance_m": None, "landslide_zone": UNKNOWN}
LOCK_FAMILY = 0x48415A  # any number that no other advisory lock uses


def _shapes(layers: tuple[UUID, ...]) -> tuple[list[int], list[shapely.Geometry]]:
    rows = list(HazardFeature.objects.filter(layer__uid__in=layers).order_by("pk").values_list("pk", "shape"))
    return [key for key, _ in rows], list(shapely.from_wkb([bytes(shape) for _, shape in rows]))


# A layer's shapes never change, so an index is good for as long as the same layers are in use.
@lru_cache(maxsize=8)
def _traces(layers: tuple[UUID, ...]) -> tuple[list[int], TraceIndex | None]:
    keys, shapes = _shapes(layers)
    return keys, TraceIndex(shapes) if keys else None  # none, if the layers were removed just now


@lru_cache(maxsize=2)
def _zones(layers: tuple[UUID, ...]) -> ZoneIndex:
    return ZoneIndex(_shapes(layers)[1])


_LOADED = HazardLayer.objects.in_use().values_list("pk", "uid", "kind")


class Ground:
    """The layers that an organisation has in use now."""

    def __init__(self, organisation_id: int) -> None:
        rows = sorted(_LOADED.filter(organisation=organisation_id))
        self.layers = {key: kind for key, _, kind in rows}
        self.faults, self.zones = (
            tuple(uid for _, uid, kind in rows if kind == wanted) for wanted in (FAULTS, ZONES)
        )

    @classmethod
    def for_writing(cls, organisation_id: int) -> "Ground":
        """Call in the transaction that stores what is measured. See `wait_for_writers`."""
        _lock("pg_advisory_xact_lock_shared", organisation_id)
        return cls(organisation_id)

    def nearest_traces(self, positions: Sequence[Position]) -> list[tuple[int, float]]:
        """Each position's nearest feature and its distance. Empty if there are no traces."""
        keys, index = _traces(self.faults) if self.faults else ([], None)
        if index is None:
            return []
        places, metres = index.nearest(np.array(positions, float))
        return list(zip(np.take(keys, places).tolist(), metres.round(1).tolist(), strict=True))

    def zones_at(self, position: Position) -> list[HazardFeature]:
        """Asks the database, so that one building never waits for an index of all the zones."""
        layers = [key for key, kind in self.layers.items() if kind == ZONES]
        near = HazardFeature.objects.filter(layer__in=layers).within((*position, *position))
        holding = (each for each in near if shapely.intersects_xy(each.geometry, *position))
        return sorted(holding, key=lambda each: each.pk)

    def columns(self, positions: Sequence[Position]) -> list[Columns]:
        """What is stored for each position."""
        measured = [dict(UNMEASURED) for _ in positions]
        if not positions:
            return measured
        for columns, (_, metres) in zip(measured, self.nearest_traces(positions), strict=False):
            columns["fault_distance_m"] = metres
        if self.zones:
            for columns, inside in zip(measured, self._in_zones(positions), strict=True):
                columns["landslide_zone"] = INSIDE if inside else OUTSIDE
        return measured

    def _in_zones(self, positions: Sequence[Position]) -> list[bool]:
        if len(positions) == 1:
            return [bool(self.zones_at(positions[0]))]
        return list(_zones(self.zones).holding(np.array(positions, float)) != NONE)


def wait_for_writers(organisation_id: int) -> None:
    """Returns once every transaction that may have measured against earlier layers has ended."""
    _lock("pg_advisory_xact_lock", organisation_id)


def _lock(function: str, organisation_id: int) -> None:
    if connection.vendor == "postgresql":  # SQLite has one writer at a time
        with connection.cursor() as cursor:
            cursor.execute(f"SELECT {function}(%s, %s)", [LOCK_FAMILY, organisation_id])
