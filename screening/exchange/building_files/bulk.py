"""Plain INSERTs under keys reserved beforehand, so that rows which point at each other are written once."""

import os
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connection, connections
from django.db.models import Model
from django.utils import timezone

from screening.exchange.imports.plan import batches

Columns = dict[str, Any]
SQLITE_VARIABLES = 8_000  # in one statement; it allows 32,766
SQLITE_CACHE_KB = 32_000


def ordered_uid() -> uuid.UUID:
    """A version 7 UUID. It starts with the time, so an index of them grows only at its end."""
    raw = bytearray((time.time_ns() // 1_000_000).to_bytes(6) + os.urandom(10))
    raw[6], raw[8] = raw[6] & 0x0F | 0x70, raw[8] & 0x3F | 0x80
    return uuid.UUID(bytes=bytes(raw))


@contextmanager
def larger_cache() -> Iterator[None]:
    """With its usual 2 MB, SQLite writes the same pages of an index many times in one transaction."""
    if connection.vendor != "sqlite":
        yield
        return
    with connection.cursor() as cursor:
        (usual,) = cursor.execute("PRAGMA cache_size").fetchone()
        cursor.execute(f"PRAGMA cache_size = -{SQLITE_CACHE_KB}")
    try:
        yield
    finally:
        if database := connection.connection:  # even in a transaction that has failed
            database.execute(f"PRAGMA cache_size = {usual}")


def insert(model: type[Model], rows: list[Columns]) -> None:
    """Rows share their columns' names and order, and hold JSON and UUIDs as text. The rest take defaults."""
    if not rows:
        return
    database = connections[DEFAULT_DB_ALIAS]
    defaults = {
        field.column: field.get_db_prep_save(
            timezone.now() if getattr(field, "auto_now_add", False) else field.get_default(), database
        )
        for field in model._meta.fields
        if field.column not in rows[0] and not field.primary_key
    }
    names = [*rows[0], *defaults]
    into = f"{model._meta.db_table} ({', '.join(map(database.ops.quote_name, map(str, names)))})"
    values = [(*row.values(), *defaults.values()) for row in rows]
    with database.cursor() as cursor, database.wrap_database_errors:
        if database.vendor == "postgresql":
            with cursor.copy(f"COPY {into} FROM STDIN") as copy:
                for row in values:
                    copy.write_row(row)
        else:
            # SQLite sets up the triggers and a journal on disk for each statement, so one takes many rows.
            marks = f"({', '.join(['?'] * len(names))})"
            for some in batches(values, SQLITE_VARIABLES // len(names)):
                query = f"INSERT INTO {into} VALUES {', '.join([marks] * len(some))}"
                database.connection.execute(query, list(chain.from_iterable(some)))
