"""Store what was said of a building: who may change a survey, under which lock, and its revisions."""

import base64
import uuid
from collections.abc import Sequence
from typing import Any

from django.db import connection
from django.db.models import Model

from codes.facts import Reading
from screening.accounts.access import Action, may
from screening.accounts.models import Role, User
from screening.buildings.models import Building, Revision, Source, Survey
from screening.buildings.search import match_key


def made_up_reference(building_uid: uuid.UUID) -> str:
    """A reference for a building that was given none: short enough to read out, and needing no counter."""
    letters = base64.b32encode(building_uid.bytes[-7:]).decode()
    return f"QS-{letters[:5]}-{letters[5:10]}"


def reserve_keys(model: type[Model], count: int) -> Sequence[int]:
    """So that rows which point at each other are written once. Call in the transaction that inserts them."""
    table = model._meta.db_table
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            query = "SELECT nextval(pg_get_serial_sequence(%s, 'id')) FROM generate_series(1, %s)"
            cursor.execute(query, [table, count])
            return [key for (key,) in cursor.fetchall()]
        cursor.execute("SELECT coalesce(max(seq), 0) FROM sqlite_sequence WHERE name = %s", [table])
        last = cursor.fetchone()[0]
        return range(last + 1, last + 1 + count)


def store_revision(survey: Survey, reading: Reading, **details: Any) -> Revision:
    """Lock the building first. Refreshing it in the same transaction scores the revision."""
    return Revision.objects.create(
        survey=survey,
        outcome=survey.outcome,
        surveyed_on=survey.surveyed_on,
        campus_name=survey.campus.name if survey.campus else "",
        facts=reading.facts,
        warnings=reading.warnings,
        match_key=match_key(reading.facts),
        **details,
    )


def may_correct(user: User, survey: Survey) -> bool:
    """A surveyor corrects their own field surveys; the other roles that survey correct anyone's."""
    if survey.source != Source.FIELD or survey.organisation_id != user.organisation_id:
        return False
    return may(user, Action.SURVEY) and (user.role != Role.SURVEYOR or survey.surveyor_id == user.pk)


def lock_building_of(survey: Survey) -> Building:
    """Lock the survey's building and reread the survey, which then cannot change until the commit."""
    while True:
        building = Building.objects.select_for_update().get(pk=survey.building_id)
        survey.refresh_from_db()
        if survey.building_id == building.pk:  # otherwise a merge has just moved it
            survey.building = building
            return building
