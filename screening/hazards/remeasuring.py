"""Measure all of an organisation's buildings and bridges, a batch at a time."""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from typing import Any

from django.db import connection, transaction
from django.db.models import Q

from codes.ground.geometry.attributes import FAULTS
from screening.accounts.access import OwnedQuerySet
from screening.hazards.measuring import UNKNOWN, Ground, wait_for_writers
from screening.hazards.mixin import GroundHazardMixin

BATCH = 4_000
Writing = Callable[[], AbstractContextManager[Any]]

# A row that was moved meanwhile has been measured by whoever moved it.
STORE_ONE = """
    UPDATE {table} SET fault_distance_m = %s, landslide_zone = %s
    WHERE id = %s AND longitude = %s AND latitude = %s
"""
STORE_MANY = """
    UPDATE {table} SET fault_distance_m = new.metres, landslide_zone = new.zone
    FROM unnest(%s::float8[], %s::text[], %s::bigint[], %s::float8[], %s::float8[])
        AS new(metres, zone, key, east, north)
    WHERE id BETWEEN %s AND %s AND id = new.key AND longitude = new.east AND latitude = new.north
"""


def placed_rows(organisation_id: int) -> list[OwnedQuerySet[Any]]:
    """Buildings and bridges with a position, including hidden and deleted ones, which may come back."""
    placed = Q(organisation=organisation_id, latitude__isnull=False, longitude__isnull=False)
    models: list[Any] = GroundHazardMixin.__subclasses__()
    return [model.objects.filter(placed) for model in models]


def unmeasured(ground: Ground) -> Q:
    lacking = Q(pk__in=[])
    if ground.faults:
        lacking |= Q(fault_distance_m=None)
    if ground.zones:
        lacking |= Q(landslide_zone=UNKNOWN)
    return lacking


def forget(organisation_id: int, kind: str) -> None:
    """Call in the transaction that changes the layers, so that no filter reads what the old ones said."""
    unknown: dict[str, Any] = {"fault_distance_m": None} if kind == FAULTS else {"landslide_zone": UNKNOWN}
    for rows in placed_rows(organisation_id):
        rows.exclude(**unknown).update(**unknown)


def measure_all(organisation_id: int, writing: Writing, progress: Callable[[int, int], None]) -> int:
    """Returns how many positions there were."""
    wait_for_writers(organisation_id)
    return _measure(organisation_id, placed_rows(organisation_id), writing, progress)


def measure_new(organisation_id: int) -> None:
    """For rows that were written in bulk. With no layers, it reads none of them."""
    ground = Ground(organisation_id)
    if ground.layers:
        tables = [rows.filter(unmeasured(ground)) for rows in placed_rows(organisation_id)]
        _measure(organisation_id, tables, transaction.atomic, lambda done, total: None)


def _measure(
    organisation_id: int,
    tables: list[OwnedQuerySet[Any]],
    writing: Writing,
    progress: Callable[[int, int], None],
) -> int:
    listed = [(rows.model, list(rows.values_list("pk", "longitude", "latitude"))) for rows in tables]
    done, total = 0, sum(len(rows) for _, rows in listed)
    for model, rows in listed:
        rows.sort()  # neighbours in the table are written together, and locked in the usual order
        for start in range(0, len(rows), BATCH):
            batch = rows[start : start + BATCH]
            while not _stored(organisation_id, model, batch, writing):
                pass
            done += len(batch)
            progress(done, total)
    return total


def _stored(
    organisation_id: int, model: type[GroundHazardMixin], batch: Sequence[Any], writing: Writing
) -> bool:
    """False if the layers changed while it measured, which it does outside the transaction."""
    ground = Ground(organisation_id)
    measured = ground.columns([row[1:] for row in batch])
    values = [
        (columns["fault_distance_m"], columns["landslide_zone"], *row)
        for row, columns in zip(batch, measured, strict=True)
    ]
    table, keys = model._meta.db_table, [row[0] for row in batch]
    with writing(), connection.cursor() as cursor:
        if Ground.for_writing(organisation_id).layers.keys() != ground.layers.keys():
            return False
        if connection.vendor == "postgresql":
            arrays: list[Any] = [list(column) for column in zip(*values, strict=True)]
            cursor.execute(STORE_MANY.format(table=table), [*arrays, keys[0], keys[-1]])
        else:
            cursor.executemany(STORE_ONE.format(table=table), values)
    return True
