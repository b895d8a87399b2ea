"""Go over many buildings' summaries a batch at a time: after an upgrade, a change of tables, or to check."""

import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from itertools import groupby
from typing import Any

from django.db import connection, transaction
from django.db.models import QuerySet

from codes.screen import SCHEMA
from screening.accounts.command import has_pending_migrations
from screening.buildings.inspections.standing import mark_standing, wrongly_marked
from screening.buildings.models import Building
from screening.buildings.summaries import BATCH, Refreshed, refresh_buildings, stale_columns

# SQLite keeps no queue of writers: a waiting one looks again every 0.1 s.
SECONDS_FOR_OTHERS = 0.11


def rebuild(
    buildings: QuerySet[Building],
    score_all: bool = False,
    writing: Callable[[], AbstractContextManager[Any]] = transaction.atomic,
    report: Callable[[Refreshed], None] = lambda so_far: None,
) -> Refreshed:
    """`report` is called in each batch's transaction."""
    done = Refreshed()
    for keys in _batches(buildings):
        if done.checked and connection.vendor == "sqlite":
            time.sleep(SECONDS_FOR_OTHERS)
        with writing():
            done.add(refresh_buildings(keys, score_all))
            for building in Building.objects.filter(pk__in=wrongly_marked(keys)):  # locked by the refresh
                mark_standing(building)
            report(done)
    return done


def stale_summaries(buildings: QuerySet[Building]) -> Iterator[tuple[Building, list[str]]]:
    """Each building whose stored summary is not what its records give, with the columns that differ."""
    for keys in _batches(buildings):
        if batch := Building.objects.filter(merged_into=None).in_bulk(keys):
            stale = stale_columns(list(batch.values()))
            for key in wrongly_marked(batch.keys()):
                stale.setdefault(key, []).append("which inspection stands or is disputed")
            for key, columns in stale.items():
                yield batch[key], columns


def rebuild_after_upgrade() -> None:
    """After every migration and restore. If it is interrupted, the next one goes on from there."""
    behind = Building.objects.filter(schema__lt=SCHEMA, merged_into=None)
    if not has_pending_migrations() and (done := rebuild(behind)).checked:
        print(said(done))


def said(done: Refreshed) -> str:
    lines = [
        f"{reference} could not be scored, and keeps its earlier result." for reference in done.unscorable
    ]
    counts = f"Buildings checked: {done.checked:,}. With a new result: {done.rescored:,}."
    return "\n".join([*lines, f"{counts} With a changed risk level: {done.moved:,}."])


def _batches(buildings: QuerySet[Building]) -> Iterator[list[int]]:
    """Lists of keys, each list from one organisation."""
    rows = sorted(buildings.filter(merged_into=None).order_by().values_list("organisation", "pk"))
    for _, group in groupby(rows, lambda row: row[0]):
        keys = [key for _, key in group]
        for start in range(0, len(keys), BATCH):
            yield keys[start : start + BATCH]
