"""Store an inventory's rows as desk records."""

import uuid
from collections import Counter
from collections.abc import Iterable

from django.db import transaction

from codes.facts import Facts, Reading
from screening.accounts.models import Organisation
from screening.buildings.models import Building
from screening.exchange.reading import Row
from screening.surveys.models import Source, State, Survey
from screening.surveys.recording import add_revision, made_up_reference

IDENTIFYING_FACTS = ("name", "province", "district", "subdistrict")


@transaction.atomic
def import_rows(organisation: Organisation, rows: Iterable[Row]) -> Counter[str]:
    """Counts the rows `added`, `updated`, `unchanged` and `refused`."""
    outcomes: Counter[str] = Counter()
    namesakes: Counter[str] = Counter()
    for row in rows:
        if row.reading is None:
            outcomes["refused"] += 1
        else:
            reference = row.reference or _stable_reference(row.reading.facts, namesakes)
            outcomes[_store(organisation, reference, row.reading, row.extra_columns)] += 1
    return outcomes


def _stable_reference(facts: Facts, namesakes: Counter[str]) -> str:
    """The same row gets the same reference next time, so importing again never duplicates it."""
    identity = "|".join(facts.get(key, "") for key in IDENTIFYING_FACTS)
    namesakes[identity] += 1
    return made_up_reference(uuid.uuid5(uuid.NAMESPACE_OID, f"{identity}|{namesakes[identity]}"))


def _store(organisation: Organisation, reference: str, reading: Reading, extra: dict[str, str]) -> str:
    building, added = Building.objects.get_or_create(organisation=organisation, reference=reference)
    survey, is_new = Survey.objects.get_or_create(
        organisation=organisation, building=building, source=Source.DESK, state=State.RECORDED
    )
    if not is_new:
        latest = survey.latest_revision()
        if (latest.facts, latest.extra_columns) == (reading.facts, extra):
            return "unchanged"
    add_revision(survey, reading, extra_columns=extra)
    return "added" if added else "updated"
