"""A reviewer's decisions on a survey."""

import zlib
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.db import transaction

from codes.errors import Refused
from codes.wording import phrase
from screening.accounts.access import Action, may
from screening.accounts.models import User
from screening.buildings.audit import record_change
from screening.buildings.models import AuditKind, Building, Photo, Review, Source, State, Survey
from screening.buildings.summaries import refresh_building
from screening.buildings.surveys.recording import lock_building_of

NO_COMMENT = phrase("review.no_comment", "Say what needs correcting.")
DESK_RECORD = phrase("review.desk_record", "A desk record has no surveyor to go back to.")
CHANGED = phrase(
    "review.changed", "The survey was corrected while you were reading it. Read the new revision first."
)
PHOTOS_CHANGED = phrase(
    "review.photos_changed", "Its photos changed while you were reading it. Look at them first."
)
NOT_A_VISIT = phrase("review.not_a_visit", "A desk record cannot be approved: it needs a visit.")
NOT_SENT_BACK = phrase("review.not_sent_back", "This survey is not sent back now.")
SENT_BACK = phrase(
    "review.sent_back", "This survey has been sent back. It can be approved once it is corrected."
)


@dataclass(frozen=True)
class Seen:
    """What was on the reviewer's page. A decision never lands on anything newer."""

    revision: UUID
    review: int = 0  # the key of the revision's last review
    photos: int | None = None  # see `checksum_of`


class AlreadyDecided(Exception):
    """Someone decided on the revision after the reviewer's page was made."""

    def __init__(self, review: Review) -> None:
        self.review = review


def checksum_of(photos: Iterable[Photo]) -> int:
    return zlib.crc32(repr([(each.pk, each.tag, each.caption) for each in photos]).encode())


def approve(survey: Survey, by: User, seen: Seen | None = None) -> Review:
    _check_reviewer(survey, by)
    if survey.source != Source.FIELD:
        raise Refused.field("survey", NOT_A_VISIT())
    return _decide(survey, by, State.APPROVED, "", seen)


def send_back(survey: Survey, by: User, comment: str, seen: Seen | None = None) -> Review:
    _check_reviewer(survey, by)
    if survey.source != Source.FIELD:
        raise Refused.field("survey", DESK_RECORD())
    if not (comment := comment.strip()):
        raise Refused.field("comment", NO_COMMENT())
    return _decide(survey, by, State.RETURNED, comment, seen)


def withdraw_send_back(survey: Survey, by: User) -> Review:
    """The survey leaves its surveyor's phone and awaits review again."""
    _check_reviewer(survey, by)
    return _decide(survey, by, State.SUBMITTED, "", None)


def _check_reviewer(survey: Survey, by: User) -> None:
    if not may(by, Action.REVIEW) or by.organisation_id != survey.organisation_id:
        raise PermissionDenied


@transaction.atomic
def _decide(survey: Survey, by: User, state: State, comment: str, seen: Seen | None) -> Review:
    building = lock_building_of(survey)
    revision = survey.latest_revision()
    if seen and seen.revision != revision.uid:
        raise Refused.field("revision", CHANGED())
    last = revision.reviews.last()
    if last and (last.decision, last.comment, last.reviewer_id) == (state, comment, by.pk):
        return last  # a second press of the button
    if seen and last and last.pk != seen.review:
        raise AlreadyDecided(last)
    if seen and seen.photos not in (None, checksum_of(survey.photos_in(revision.number))):
        raise Refused.field("revision", PHOTOS_CHANGED())
    if (survey.state, state) == (State.RETURNED, State.APPROVED) and not (seen and last):
        raise Refused.field("survey", SENT_BACK())
    if state == State.SUBMITTED and survey.state != State.RETURNED:
        raise Refused.field("survey", NOT_SENT_BACK())
    survey.state = state
    survey.save(update_fields=["state"])
    review = survey.reviews.create(
        revision=revision, decision=state, comment=comment, reviewer=by, reviewer_name=str(by)
    )
    counted, before = building.result_id, _verdict(building)
    refresh_building(building)
    if building.result_id != counted:
        record_change(building, by, AuditKind.CURRENT, before, _verdict(building))
    return review


def _verdict(building: Building) -> dict[str, Any]:
    return {"risk_level": building.risk_level, "detailed_evaluation": building.detailed_evaluation}
