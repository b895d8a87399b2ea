"""A country of buildings, made by spreading copies of a few scored ones over every district."""

import random
from datetime import date, timedelta

from django.db import connection, transaction

from codes.thailand.places import DISTRICTS
from screening.buildings.figures import tallies
from screening.buildings.models import Building, Campus
from screening.buildings.search import search_text

ON_A_CAMPUS, DAYS = 5, 365
COUNTRY = (6, 98, 20, 105)  # south, west, north, east
BUILDINGS, CAMPUSES = Building._meta.db_table, Campus._meta.db_table
NUMBERS = "WITH RECURSIVE numbers(n) AS (SELECT {} UNION ALL SELECT n + 1 FROM numbers WHERE n < {})"


def scattered(number: str, seed: int, below: int) -> str:
    """SQL for a number that looks random, and is the same on both databases."""
    mixed = f"((CAST({number} AS bigint) * {7919 * seed} + {seed}) % 1000003)"
    return f"({mixed} * {mixed} % 999983 % {below})"


def multiply(total: int, area: tuple[float, ...] = COUNTRY) -> None:
    """Copies share their original's survey and result, which no page under test reads in bulk."""
    originals, is_sqlite = Building.objects.count(), connection.vendor == "sqlite"
    first, owner = Building.objects.earliest("pk").pk, Building.objects.earliest("pk").organisation_id
    uid = "printf('%032x', n)" if is_sqlite else "CAST(lpad(to_hex(n), 32, '0') AS uuid)"
    campus, state = f"(n / {ON_A_CAMPUS} + 1000000)", scattered("n", 2, 10)
    own = {
        "uid": uid,
        "import_batch_id": "NULL",
        "reference": "'C' || n",
        "name": "'อาคาร ' || n",
        "search_text": f"'c' || n || ' อาคาร ' || n || ' โรงเรียน ' || {campus} || place.words",
        "campus_id": campus,
        "province": "place.province",
        "district": "place.district",
        "latitude": f"place.north + ({scattered('n', 3, 2000)} - {scattered('n', 4, 2000)}) / 8000.0",
        "longitude": f"place.east + ({scattered('n', 5, 2000)} - {scattered('n', 6, 2000)}) / 8000.0",
        "state": f"CASE {state} / 2 WHEN 4 THEN 'recorded' WHEN 3 THEN 'submitted' ELSE 'approved' END",
        "source": f"CASE WHEN {state} < 8 THEN 'field' ELSE 'desk' END",
        "surveyor_name": f"CASE WHEN {state} < 8 THEN 'surveyor ' || {scattered('n', 7, 2000)} ELSE '' END",
        "surveyed_on": f"CASE WHEN {state} < 8 THEN visit.made_on END",
        "notice": f"CASE {scattered('n', 10, 200)} WHEN 0 THEN 'red' WHEN 1 THEN 'green' ELSE '' END",
        "deaths_50y": f"original.deaths_50y * (1 + {scattered('n', 8, 100)}) / 50",
    }
    columns = [str(field.column) for field in Building._meta.fields if not field.primary_key]
    values = [own.get(name, f'original."{name}"') for name in columns]
    copies = total - originals
    tallies.remove()
    with transaction.atomic(), connection.cursor() as cursor:
        _make_places_and_days(*area)
        cursor.execute(f"CREATE TEMPORARY TABLE original AS SELECT * FROM {BUILDINGS}")
        cursor.execute("CREATE INDEX original_id ON original (id)")
        cursor.execute(f"""
            {NUMBERS.format(1000000, 1000000 + copies // ON_A_CAMPUS)}
            INSERT INTO {CAMPUSES} (id, uid, organisation_id, name, province, district)
            SELECT n, {uid}, {owner}, 'โรงเรียน ' || n, province, district
            FROM numbers JOIN place ON place.id = {scattered("n", 1, len(DISTRICTS))}
        """)
        if not is_sqlite:  # it alters no table while checks are pending
            connection.check_constraints()
        restoring = _drop_indexes()
        cursor.execute(f"""
            {NUMBERS.format(1, copies)}
            INSERT INTO {BUILDINGS} ({", ".join(map(connection.ops.quote_name, columns))})
            SELECT {", ".join(values)} FROM numbers
            JOIN place ON place.id = {scattered(campus, 1, len(DISTRICTS))}
            JOIN original ON original.id = {first} + {scattered("n", 9, originals)}
            JOIN visit ON visit.id = n % {DAYS}
        """)
        for statement in restoring:
            cursor.execute(statement)
    tallies.rebuild()
    if not is_sqlite:  # as autovacuum soon would
        with connection.cursor() as cursor:
            cursor.execute("VACUUM ANALYZE")
    if Building.objects.count() != total:
        raise RuntimeError(f"Made {Building.objects.count()} buildings, not {total}.")


def _make_places_and_days(south: float, west: float, north: float, east: float) -> None:
    draw = random.Random(1)
    places = []
    for at, code in enumerate(DISTRICTS):
        words = search_text("", {"province": code[:2], "district": code})
        places.append((at, code[:2], code, words, draw.uniform(south, north), draw.uniform(west, east)))
    with connection.cursor() as cursor:
        cursor.execute(
            "CREATE TEMPORARY TABLE place "
            "(id integer PRIMARY KEY, province text, district text, words text, north float, east float)"
        )
        cursor.executemany("INSERT INTO place VALUES (%s, %s, %s, %s, %s, %s)", places)
        cursor.execute("CREATE TEMPORARY TABLE visit (id integer PRIMARY KEY, made_on date)")
        days = [(at, date(2025, 1, 1) + timedelta(at)) for at in range(DAYS)]
        cursor.executemany("INSERT INTO visit VALUES (%s, %s)", days)


def _drop_indexes() -> list[str]:
    """Returns the SQL that makes them again, which is far quicker than keeping them up row by row."""
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute(f"""
                SELECT 'DROP INDEX ' || name, sql FROM sqlite_master
                WHERE type = 'index' AND tbl_name = '{BUILDINGS}' AND sql IS NOT NULL
            """)
        else:
            cursor.execute(f"""
                SELECT 'DROP INDEX ' || indexname, indexdef FROM pg_indexes
                WHERE tablename = '{BUILDINGS}' AND indexdef NOT LIKE 'CREATE UNIQUE%'
                UNION ALL
                SELECT 'ALTER TABLE {BUILDINGS} DROP CONSTRAINT ' || conname,
                    'ALTER TABLE {BUILDINGS} ADD CONSTRAINT ' || conname || ' ' || pg_get_constraintdef(oid)
                FROM pg_constraint WHERE contype = 'f' AND conrelid = to_regclass('{BUILDINGS}')
            """)
        pairs = cursor.fetchall()
        for drop, _ in pairs:
            cursor.execute(drop)
    return [make for _, make in pairs]
