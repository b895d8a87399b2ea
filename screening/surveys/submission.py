"""Take a survey from a device. Sending the same revision again changes nothing."""

from dataclasses import dataclass
from datetime import date
from typing import Any
from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, transaction
from django.http import Http404

from codes.errors import Refused
from codes.facts import Reading, read_facts
from codes.facts.members import sum_members
from codes.wording import phrase
from screening.accounts.models import User
from screening.buildings.models import Building
from screening.surveys.editing import may_correct
from screening.surveys.models import Revision, Source, State, Survey
from screening.surveys.recording import add_revision, made_up_reference

REFERENCE_TAKEN = phrase(
    "survey.reference_taken",
    "Another building already has the reference {reference}.",
    "มีอาคารอื่นใช้รหัส {reference} แล้ว",
)
OTHER_BUILDING = phrase(
    "survey.other_building", "This survey belongs to another building.", "แบบสำรวจนี้เป็นของอาคารอื่น"
)


class Conflict(Exception):
    """The survey changed after the device last saw it."""


@dataclass(frozen=True)
class Submission:
    uid: UUID
    revision: UUID
    base_revision: UUID | None
    building: UUID
    form_version: int
    surveyed_on: date
    facts: dict[str, Any]
    members: dict[str, Any]
    position: dict[str, Any]

    def read(self) -> Reading:
        counted = sum_members(self.members) if self.members else {}
        return read_facts({**self.facts, **counted})


def submit(user: User, submission: Submission) -> tuple[Survey, bool]:
    """The survey, and whether this call added a revision."""
    reading = submission.read()
    try:
        return _store(user, submission, reading)
    except IntegrityError:
        # A simultaneous send won the insert; its rows are visible now.
        return _store(user, submission, reading)


@transaction.atomic
def _store(user: User, submission: Submission, reading: Reading) -> tuple[Survey, bool]:
    building = _locked_building(user, submission)
    survey = Survey.objects.filter(uid=submission.uid).first()
    if survey:
        _check_correctable(user, survey, building)
    if sent_before := Revision.objects.filter(uid=submission.revision).first():
        if survey is None or not _same_content(sent_before, survey, submission, reading):
            raise Conflict
        return survey, False

    if survey is None:
        survey = Survey(
            uid=submission.uid,
            organisation_id=user.organisation_id,
            building=building,
            source=Source.FIELD,
            surveyor=user,
            surveyor_name=str(user),
        )
    elif survey.latest_revision().uid != submission.base_revision:
        raise Conflict
    survey.state = State.SUBMITTED
    survey.surveyed_on = submission.surveyed_on
    survey.save()
    _take_reference(building, reading)
    add_revision(
        survey,
        reading,
        uid=submission.revision,
        form_version=submission.form_version,
        members=submission.members,
        position=submission.position if "latitude" in reading.facts else {},
        author_name=str(user),
    )
    return survey, True


def _locked_building(user: User, submission: Submission) -> Building:
    building, _ = Building.objects.select_for_update().get_or_create(
        uid=submission.building,
        defaults={
            "organisation_id": user.organisation_id,
            "reference": made_up_reference(submission.building),
        },
    )
    if building.organisation_id != user.organisation_id:
        raise Http404
    return building


def _check_correctable(user: User, survey: Survey, building: Building) -> None:
    if survey.organisation_id != user.organisation_id:
        raise Http404
    if not may_correct(user, survey):
        raise PermissionDenied
    if survey.building_id != building.pk:
        raise Refused.field("building", OTHER_BUILDING())


def _same_content(revision: Revision, survey: Survey, submission: Submission, reading: Reading) -> bool:
    stored = (revision.survey_id, revision.facts, revision.members)
    return stored == (survey.pk, reading.facts, submission.members)


def _take_reference(building: Building, reading: Reading) -> None:
    reference = reading.facts.get("reference", building.reference)
    if reference == building.reference:
        return
    if Building.objects.filter(organisation_id=building.organisation_id, reference=reference).exists():
        raise Refused.field("reference", REFERENCE_TAKEN(reference=reference))
    building.reference = reference
    building.save(update_fields=["reference"])
