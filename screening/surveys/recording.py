"""Store what was said of a building."""

import base64
import uuid
from typing import Any

from django.db.models import Max

from codes.facts import Reading
from screening.surveys.match_key import match_key
from screening.surveys.models import Revision, Survey


def made_up_reference(building_uid: uuid.UUID) -> str:
    """A reference for a building that was given none: short enough to read out, and needing no counter."""
    letters = base64.b32encode(building_uid.bytes[-7:]).decode()
    return f"QS-{letters[:5]}-{letters[5:10]}"


def next_number(survey: Survey) -> int:
    return survey.revisions.aggregate(last=Max("number", default=0))["last"] + 1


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
