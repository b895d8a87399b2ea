"""A country of buildings, made by spreading copies of a few scored ones over every district."""

import random
from datetime import date, timedelta

from django.db import connection, transaction

from codes.thailand.places import DISTRICTS
from screening.buildings.models import Building, Campus
from screening.buildings.search import search_text
from screening.buildings.stamps import blocks_of, stamp
from screening.imports.bulk import insert, ordered_uid, reserve_keys

BATCH, ON_A_CAMPUS = 20_000, 5
STATES = ["approved"] * 6 + ["submitted"] * 2 + ["recorded"] * 2


def multiply(total: int) -> None:
    """Copies share their original's survey and result, which no page under test reads in bulk."""
    draw, originals = random.Random(1), list(Building.objects.values())
    for original in originals:
        del original["id"], original["created_at"]
    owner = {"organisation_id": originals[0]["organisation_id"], "intake_id": None}
    centres = {code: (draw.uniform(6, 20), draw.uniform(98, 105)) for code in DISTRICTS}
    codes = list(centres)
    for start in range(len(originals), total, BATCH):
        numbers, buildings = range(start, min(start + BATCH, total)), []
        with transaction.atomic():
            campuses = []
            for key in reserve_keys(Campus, len(numbers) // ON_A_CAMPUS + 1):
                code = draw.choice(codes)
                place = {"province": code[:2], "district": code}
                campuses.append(
                    {"id": key, "uid": ordered_uid().hex, "name": f"โรงเรียน {key}", **place, **owner}
                )
            for number in numbers:
                campus, original = campuses[(number - start) // ON_A_CAMPUS], draw.choice(originals)
                place = {"province": campus["province"], "district": campus["district"]}
                (north, east), state = centres[campus["district"]], draw.choice(STATES)
                reference, name, visited = f"C{number:07}", f"อาคาร {number}", state != "recorded"
                own = {
                    "uid": ordered_uid().hex,
                    "reference": reference,
                    "name": name,
                    "search_text": search_text(reference, {"name": name, "campus": campus["name"], **place}),
                    "campus_id": campus["id"],
                    "latitude": draw.gauss(north, 0.1),
                    "longitude": draw.gauss(east, 0.1),
                    "state": state,
                    "source": "field" if visited else "desk",
                    "surveyor_name": f"surveyor {draw.randrange(2000)}" if visited else "",
                    "surveyed_on": str(date(2025, 1, 1) + timedelta(number % 365)) if visited else None,
                    "rank_score": original["rank_score"] * draw.randint(1, 100) / 50,
                }
                buildings.append(original | owner | place | own)
            insert(Campus, campuses)
            insert(Building, buildings)
    stamp(blocks_of(Building.objects.all()))
    if connection.vendor == "postgresql":  # as autovacuum soon would
        with connection.cursor() as cursor:
            cursor.execute("VACUUM ANALYZE")
