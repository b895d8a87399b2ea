"""Store what was said of a building, scored."""

import base64
import uuid
from typing import Any

from django.db import transaction
from django.db.models import Max

from codes.facts import Reading
from codes.screen import screen
from screening.buildings.models import Building
from screening.surveys.current import refresh_building
from screening.surveys.match_key import match_key
from screening.surveys.models import Result, Revision, Survey
from screening.tables.editions import edition_of


def made_up_reference(building_uid: uuid.UUID) -> str:
    """A reference for a building that was given none: short enough to read out, and needing no counter."""
    letters = base64.b32encode(building_uid.bytes[-7:]).decode()
    return f"QS-{letters[:5]}-{letters[5:10]}"


def add_revision(survey: Survey, reading: Reading, **details: Any) -> Revision:
    """Add a scored revision and bring the building up to date. `details` are further Revision fields."""
    with transaction.atomic():
        building = Building.objects.select_for_update().get(pk=survey.building_id)
        result = store_scored(survey, reading, number=next_number(survey), **details)
        refresh_building(building, added=result)
    return result.revision


def next_number(survey: Survey) -> int:
    return survey.revisions.aggregate(last=Max("number", default=0))["last"] + 1


def store_scored(survey: Survey, reading: Reading, **details: Any) -> Result:
    """A new revision and its result. Lock the building first, and refresh it in the same transaction."""
    revision = Revision(
        survey=survey, outcome=survey.outcome, facts=reading.facts, warnings=reading.warnings, **details
    )
    revision.match_key = match_key(reading.facts)
    screened = screen(revision.scored_facts, edition_of(survey.organisation_id), reading.warnings)
    revision.save()
    result = Result.holding(screened, revision)
    result.save()
    return result
