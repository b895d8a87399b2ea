"""Totals kept ready in one table, so that a page about a whole country need not read every building.

Database triggers update it in the transaction of each write to a building, so no writer has to know of it.
It is derived data: in no migration and no backup, and rebuilt after either.
"""

import hashlib
import re
from collections.abc import Iterable
from typing import Any

from django.apps.registry import Apps
from django.db import connection, models, transaction

from screening.buildings.bands import AGE_SQL
from screening.buildings.models import METHOD_LEVELS, Building
from screening.buildings.totals import MEASURES

TABLE, BUILDINGS = "figures_tally", Building._meta.db_table
COUNTS = "deleted_at IS NULL AND merged_into_id IS NULL AND left_out = ''"
MILLIONTHS = 1_000_000
# With these, a map cell knows its mean position, and its building if it has only one.
CELL_SUMS = {
    "id_sum": "id",
    "east_sum": f"CAST(floor(longitude * {MILLIONTHS}) AS bigint)",
    "north_sum": f"CAST(floor(latitude * {MILLIONTHS}) AS bigint)",
}
SUMS = MEASURES | CELL_SUMS
# In degrees: the map's cells at zooms 8 and 11. Larger cells are made of these.
CELL_SIZES = {"large_cell": 90 / 2**8, "small_cell": 90 / 2**11}


def cell_sql(column: str, size: float) -> str:
    return f"CAST(floor({column} / {float(size)!r}) AS integer)"


def _by(*columns: str, **derived: str) -> dict[str, str]:
    # An import appears and vanishes with no write to its buildings, so its totals are kept apart.
    return {
        "organisation": "organisation_id",
        "import_batch": "import_batch_id",
        **{c: c for c in columns},
        **derived,
    }


# What each tally is grouped by. A question is answered by the first that has all the columns it names.
TALLIES = {
    "kind": _by("use", "source", "state", "risk_level", "detailed_evaluation", age=AGE_SQL),
    "ground": _by("province", "hazard", "regulation_gap"),
    "district": _by("province", "district", "state", "risk_level"),
    "method": _by("province", *METHOD_LEVELS),
    "surveyor": _by("surveyor_name"),
    **{
        name: _by(cell_x=cell_sql("longitude", size), cell_y=cell_sql("latitude", size))
        for name, size in CELL_SIZES.items()
    },
}
GROUPS = list(dict.fromkeys(name for groups in TALLIES.values() for name in groups))
_FIELD_TYPES: dict[str, Any] = {
    **dict.fromkeys(("organisation", "import_batch", "cell_x", "cell_y", *SUMS), models.BigIntegerField),
    "detailed_evaluation": models.BooleanField,
}
_FIELDS = {name: _FIELD_TYPES.get(name, models.TextField)(null=True) for name in ("tally", *GROUPS, *SUMS)}
# A registry of its own keeps it out of migrations and backups.
Tally: Any = type(
    "Tally",
    (models.Model,),
    {
        "__module__": __name__,
        "Meta": type("Meta", (), {"apps": Apps(), "app_label": "figures", "db_table": TABLE}),
        **_FIELDS,
    },
)
_KEY_AND_GROUPS = ", ".join(["key", "tally", *GROUPS])
_COLUMNS = f"{_KEY_AND_GROUPS}, {', '.join(SUMS)}"


def tally_with(columns: Iterable[str]) -> str | None:
    wanted = set(columns)
    return next((name for name, groups in TALLIES.items() if wanted <= groups.keys()), None)


def rebuild() -> None:
    with transaction.atomic(), connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(f"LOCK TABLE {BUILDINGS} IN ACCESS EXCLUSIVE MODE")
        remove()
        for statement in _definition(_trigger_name()):
            cursor.execute(statement)
        for name in TALLIES:
            cursor.execute(f"INSERT INTO {TABLE} ({_COLUMNS}) {_totalled(name, _signed(BUILDINGS, 1))}")
        if connection.vendor == "postgresql":
            cursor.execute(f"ANALYZE {TABLE}")


def remove() -> None:
    with transaction.atomic(), connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            for name in _triggers():
                cursor.execute(f"DROP FUNCTION {name} CASCADE")
        else:
            for name in _triggers():
                cursor.execute(f"DROP TRIGGER {name}")
        cursor.execute(f"DROP TABLE IF EXISTS {TABLE}")


def are_installed() -> bool:
    """As this version of the code defines them."""
    return f"{_trigger_name()}_update" in _triggers()


def are_right() -> bool:
    """Whether they equal a fresh count. Each is compared in one statement, so writers may carry on."""
    if not are_installed():
        return False
    with connection.cursor() as cursor:
        for name in TALLIES:
            kept = f"SELECT {_COLUMNS} FROM {TABLE} WHERE tally = '{name}'"
            cursor.execute(
                f"{_merged(f'{kept} UNION ALL {_totalled(name, _signed(BUILDINGS, -1))}')} LIMIT 1"
            )
            if cursor.fetchone():
                return False
    return True


def _triggers() -> list[str]:
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            names = f"SELECT tgname AS name FROM pg_trigger WHERE tgrelid = to_regclass('{BUILDINGS}')"
        else:
            names = "SELECT name FROM sqlite_master WHERE type = 'trigger'"
        cursor.execute(names)
        return [name for (name,) in cursor.fetchall() if name.startswith(TABLE)]


def _trigger_name() -> str:
    """It changes with the definition, so that a new total is noticed and counted."""
    return f"{TABLE}_{hashlib.sha256(''.join(_definition('')).encode()).hexdigest()[:8]}"


def _columns_read() -> list[str]:
    sql = " ".join([COUNTS, *SUMS.values(), *(each for by in TALLIES.values() for each in by.values())])
    words = set(re.findall(r"\w+", sql))
    return [str(field.column) for field in Building._meta.fields if field.column in words]


def _signed(table: str, sign: int) -> str:
    return f"SELECT {sign} AS sign, {', '.join(_columns_read())} FROM {table}"


def _totalled(name: str, rows: str, one_row: bool = False) -> str:
    """The rows that one tally has for these buildings. Those whose `sign` is -1 are taken away."""
    select = f"SELECT {_groups(name)}, {_sums('' if one_row else 'sum')}"
    grouping = "" if one_row else f"GROUP BY {', '.join(TALLIES[name].values())}"
    return f"{select} FROM ({rows}) AS building WHERE {COUNTS} {grouping}"


def _groups(name: str) -> str:
    by = TALLIES[name]
    key = " || '|' || ".join([f"'{name}'", *(f"coalesce(CAST({sql} AS text), '')" for sql in by.values())])
    groups = (
        f"{by.get(each) or f'CAST(NULL AS {_FIELDS[each].db_type(connection)})'} AS {each}" for each in GROUPS
    )
    return f"{key} AS key, '{name}' AS tally, {', '.join(groups)}"


def _sums(total: str = "") -> str:
    return ", ".join(f"coalesce({total}(sign * ({sql})), 0) AS {each}" for each, sql in SUMS.items())


def _merged(rows: str) -> str:
    """One row for each key, unless its sums cancel out."""
    sums = ", ".join(f"sum({each}) AS {each}" for each in SUMS)
    is_left = " OR ".join(f"sum({each}) <> 0" for each in SUMS)
    return (
        f"SELECT {_KEY_AND_GROUPS}, {sums} FROM ({rows}) AS parts GROUP BY {_KEY_AND_GROUPS} HAVING {is_left}"
    )


def _definition(trigger: str) -> list[str]:
    columns = ", ".join(f"{name} {field.db_type(connection)}" for name, field in _FIELDS.items())
    return [
        f"CREATE TABLE {TABLE} (key text NOT NULL, {columns})",
        f"CREATE INDEX {TABLE}_tally ON {TABLE} (tally, cell_x, cell_y)",
        *(_postgresql_triggers if connection.vendor == "postgresql" else _sqlite_triggers)(trigger),
    ]


_EVENTS = {"insert": {"new": 1}, "update": {"new": 1, "old": -1}, "delete": {"old": -1}}


def _sqlite_triggers(trigger: str) -> Iterable[str]:
    yield f"CREATE UNIQUE INDEX {TABLE}_key ON {TABLE} (key)"
    yield f"CREATE INDEX {TABLE}_empty ON {TABLE} (buildings) WHERE buildings = 0"
    columns = _columns_read()
    add = ", ".join(f"{each} = {each} + excluded.{each}" for each in SUMS)
    for event, versions in _EVENTS.items():
        body = ""
        for version, sign in versions.items():
            row = f"SELECT {sign} AS sign, {', '.join(f'{version}.{each} AS {each}' for each in columns)}"
            for name in TALLIES:
                change = _totalled(name, row, one_row=True)
                body += f"INSERT INTO {TABLE} ({_COLUMNS}) {change} ON CONFLICT (key) DO UPDATE SET {add};"
        when = f"{event} ON {BUILDINGS}"
        if event == "update":
            changed = " OR ".join(f"old.{each} IS NOT new.{each}" for each in columns)
            when = f"UPDATE OF {', '.join(columns)} ON {BUILDINGS} WHEN {changed}"
        tidy = f"DELETE FROM {TABLE} WHERE buildings = 0;"
        yield f"CREATE TRIGGER {trigger}_{event} AFTER {when} BEGIN {body} {tidy} END"


def _postgresql_triggers(trigger: str) -> Iterable[str]:
    """Writers never wait for each other: one that finds a total locked adds a second row with its key.

    Readers sum the rows, and the next writer merges them.
    """
    yield f"CREATE INDEX {TABLE}_key ON {TABLE} USING hash (key)"
    for event, versions in _EVENTS.items():
        rows = " UNION ALL ".join(_signed(f"{version}_rows", sign) for version, sign in versions.items())
        changes = f"""
            SELECT groups.*, sums.* FROM ({rows}) AS building,
                LATERAL (SELECT {_sums()}) AS sums,
                LATERAL ({" UNION ALL ".join(f"SELECT {_groups(name)}" for name in TALLIES)}) AS groups
            WHERE {COUNTS}
        """
        tables = " ".join(f"{version} TABLE AS {version}_rows" for version in versions)
        # The plan is kept, and one made while the table was small must not scan it once it is large.
        yield f"""
            CREATE OR REPLACE FUNCTION {trigger}_{event}() RETURNS trigger LANGUAGE plpgsql
            SET enable_seqscan = off SET jit = off AS $$ BEGIN
                WITH change AS ({_merged(changes)}), taken AS (
                    DELETE FROM {TABLE} WHERE ctid = ANY(ARRAY(
                        SELECT ctid FROM {TABLE} WHERE key = ANY(ARRAY(SELECT key FROM change))
                        FOR UPDATE SKIP LOCKED
                    )) RETURNING {_COLUMNS}
                )
                INSERT INTO {TABLE} ({_COLUMNS})
                {_merged("SELECT * FROM change UNION ALL SELECT * FROM taken")};
                RETURN NULL;
            END $$
        """
        yield f"""
            CREATE TRIGGER {trigger}_{event} AFTER {event} ON {BUILDINGS} REFERENCING {tables}
            FOR EACH STATEMENT EXECUTE FUNCTION {trigger}_{event}()
        """
    yield f"""
        CREATE OR REPLACE FUNCTION {trigger}_truncate() RETURNS trigger LANGUAGE plpgsql
        AS $$ BEGIN DELETE FROM {TABLE}; RETURN NULL; END $$
    """
    yield f"""
        CREATE TRIGGER {trigger}_truncate AFTER TRUNCATE ON {BUILDINGS} EXECUTE FUNCTION {trigger}_truncate()
    """
