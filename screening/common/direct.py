"""Plain reads and writes of one table, with their SQL written once.

The ORM takes longer to write such a statement than the database takes to run it, and every survey that
arrives runs a dozen. Nothing here hides rows or checks access, and saving sends no signals.
"""

from functools import cache
from typing import Any, TypeVar

from django.db import DEFAULT_DB_ALIAS, connection, connections, models, transaction

Row = TypeVar("Row", bound=models.Model)


def rows_where(model: type[Row], *, lock: bool = False, **equal: Any) -> list[Row]:
    """`model.objects.filter(**equal)` in order of key. Give a related row by its key, and never None."""
    database, field = connections[DEFAULT_DB_ALIAS], model._meta.get_field
    values = [field(name).get_db_prep_value(value, database) for name, value in equal.items()]  # type: ignore[union-attr]
    locking = " FOR UPDATE" if lock and database.features.has_select_for_update else ""
    return list(model._default_manager.raw(_select(model, tuple(equal)) + locking, values))


def row_where(model: type[Row], *, lock: bool = False, **equal: Any) -> Row | None:
    return next(iter(rows_where(model, lock=lock, **equal)), None)


class SavedDirectly(models.Model):
    """For a model of one table whose key the database gives. Anything unusual is left to the ORM."""

    class Meta:
        abstract = True

    def save(self, *args: Any, **options: Any) -> None:
        if args or any(value is not None for value in options.values()) or not self._saved_directly():
            super().save(*args, **options)

    def _saved_directly(self) -> bool:
        fields, is_new, held = _fields(type(self)), self.pk is None, vars(self)
        if is_new != self._state.adding or any(field.attname not in held for field in fields):
            return False
        self._prepare_related_fields_for_save("save")  # type: ignore[attr-defined]
        values = [field.pre_save(self, is_new) for field in fields]
        if any(hasattr(value, "resolve_expression") for value in values):
            return False
        database = connections[DEFAULT_DB_ALIAS]
        prepared = [
            field.get_db_prep_save(each, database) for field, each in zip(fields, values, strict=True)
        ]
        with transaction.mark_for_rollback_on_error(), database.cursor() as cursor:
            if not is_new:
                cursor.execute(_update(type(self)), [*prepared, self.pk])
                return bool(cursor.rowcount)
            cursor.execute(_insert(type(self)), prepared)
            [(self.pk,)] = cursor.fetchall()
        self._state.adding, self._state.db = False, DEFAULT_DB_ALIAS
        return True


@cache
def _fields(model: type[models.Model]) -> list[Any]:
    return [field for field in model._meta.concrete_fields if not field.primary_key]


def _columns(model: type[models.Model]) -> dict[str, str]:
    return {field.name: connection.ops.quote_name(field.column) for field in _fields(model)}


@cache
def _select(model: type[models.Model], names: tuple[str, ...]) -> str:
    columns = _columns(model)
    condition = " AND ".join(f"{columns[name]} = %s" for name in names)
    return (
        f"SELECT id, {', '.join(columns.values())} FROM {model._meta.db_table} WHERE {condition} ORDER BY id"
    )


@cache
def _insert(model: type[models.Model]) -> str:
    columns = _columns(model).values()
    places = ", ".join(["%s"] * len(columns))
    return f"INSERT INTO {model._meta.db_table} ({', '.join(columns)}) VALUES ({places}) RETURNING id"


@cache
def _update(model: type[models.Model]) -> str:
    changes = ", ".join(f"{column} = %s" for column in _columns(model).values())
    return f"UPDATE {model._meta.db_table} SET {changes} WHERE id = %s"
