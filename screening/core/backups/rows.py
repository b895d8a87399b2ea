"""A table's rows as compressed JSON lines, the same on every database."""

import base64
import io
import json
from datetime import date, time, timedelta
from decimal import Decimal
from itertools import islice
from typing import IO, Any
from uuid import UUID

import zstandard
from django.db import DEFAULT_DB_ALIAS, connection, connections
from django.db.models import Field, JSONField, Model, QuerySet, TextField
from django.db.models.functions import Cast
from django.utils.duration import duration_iso_string

from screening.core.backups.archive import BackupError, Table
from screening.core.backups.schema import quoted_table

BATCH = 500


def stored_fields(model: type[Model]) -> dict[str, Field]:
    return {
        field.column: field
        for field in model._meta.local_fields
        if field.column and not getattr(field, "generated", False)
    }


def _as_text(value: object) -> str:
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        return duration_iso_string(value)
    if isinstance(value, UUID | Decimal):
        return str(value)
    raise BackupError(f"A value of type {type(value).__name__} cannot be saved.")


def dump_rows(model: type[Model], output: IO[bytes]) -> Table:
    fields = stored_fields(model)
    # JSON travels as its text, which keeps JSON's null apart from SQL's.
    selected = [
        Cast(field.attname, TextField()) if isinstance(field, JSONField) else field.attname
        for field in fields.values()
    ]
    encode = json.JSONEncoder(default=_as_text, separators=(",", ":")).encode
    count = 0
    with zstandard.ZstdCompressor().stream_writer(output, closefd=False) as lines:
        for row in QuerySet(model).order_by("pk").values_list(*selected).iterator(BATCH):
            lines.write(f"{encode(row)}\n".encode())
            count += 1
    return Table(columns=list(fields), rows=count)


def load_rows(model: type[Model], table: Table, content: IO[bytes]) -> None:
    """Plain INSERTs, because the ORM would stamp `auto_now` fields afresh."""
    by_column = stored_fields(model)
    fields = [by_column[column] for column in table.columns]
    columns = ", ".join(map(connection.ops.quote_name, table.columns))
    insert = f"INSERT INTO {quoted_table(model)} ({columns}) VALUES ({', '.join(['%s'] * len(fields))})"
    database = connections[DEFAULT_DB_ALIAS]  # the `connection` proxy is slow once per value

    def prepared(field: Field, value: Any) -> Any:
        if value is None or isinstance(field, JSONField):
            return value
        return field.get_db_prep_save(field.to_python(value), database)

    lines = io.TextIOWrapper(zstandard.ZstdDecompressor().stream_reader(content), "utf-8")
    rows = ([prepared(*pair) for pair in zip(fields, json.loads(line), strict=True)] for line in lines)
    with database.cursor() as cursor:
        while batch := list(islice(rows, BATCH)):
            cursor.executemany(insert, batch)
    if (count := QuerySet(model).count()) != table.rows:
        raise BackupError(f"{model._meta.label_lower} has {count} rows, but the manifest says {table.rows}.")
