"""Take a survey from a device. Sending the same revision again changes nothing."""

import hashlib
import json
from collections.abc import Iterable, Sequence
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
from screening.accounts.access import Row
from screening.accounts.models import User
from screening.buildings.assigning import close_on_visit
from screening.buildings.curation.kinship import ever_joined, kept_for
from screening.buildings.curation.removals import restore_for_survey
from screening.buildings.curation.wording import why_removed
from screening.buildings.models import (
    Building,
    Campus,
    ConflictingVersion,
    Outcome,
    Result,
    Revision,
    Source,
    State,
    Survey,
)
from screening.buildings.summaries import refresh_for_arrival
from screening.buildings.surveys.recording import (
    lock_building_of,
    made_up_reference,
    may_correct,
    reserve_keys,
    store_revision,
)
from screening.buildings.surveys.versions import check_findable, check_required, check_version

REFERENCE_TAKEN = phrase("survey.reference_taken", "Another building already has the reference {reference}.")
OTHER_BUILDING = phrase("survey.other_building", "This survey belongs to another building.")
ALREADY_SCORED = phrase(
    "survey.already_scored",
    "This survey is already scored. To report a visit with no survey, start a new one for the building.",
)
REVISION_TAKEN = phrase("survey.revision_taken", "This revision belongs to another survey.")
_BUILDING_KEYS = Building.objects.values_list("pk")


class Conflict(Exception):
    """The survey changed after the device last saw it. The version sent has been kept aside."""


@dataclass(frozen=True)
class Attribution:
    """Whose work a survey is, and who uploaded it if it came in a file. The account may be gone."""

    surveyor: User | None
    name: str
    uploader_name: str = ""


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
    outcome: str = Outcome.SURVEYED
    campus: UUID | None = None
    # Sent from the same device since `base_revision`, with no reply.
    earlier_revisions: Sequence[UUID] = ()

    def read(self) -> Reading:
        check_version(self.form_version)
        counted = sum_members(self.members) if self.members else {}
        reading = read_facts({**self.facts, **counted})
        if self.outcome == Outcome.SURVEYED:
            check_required(self.form_version, reading.facts)
        return reading

    def content(self, reading: Reading) -> dict[str, Any]:
        return {
            "form_version": self.form_version,
            "surveyed_on": self.surveyed_on.isoformat(),
            "outcome": str(self.outcome),
            "campus": self.campus and str(self.campus),
            "facts": reading.facts,
            "members": self.members,
            "position": self.position if "latitude" in reading.facts else {},
        }


def submit(user: User, submission: Submission, credit: Attribution | None = None) -> tuple[Survey, bool]:
    """The survey, and whether this call added a revision. Rights are `user`'s, whoever has the credit."""
    survey, result = receive(user, submission, credit)
    return survey, result is not None


def receive(
    user: User, submission: Submission, credit: Attribution | None = None
) -> tuple[Survey, Result | None]:
    """As `submit`, but with the result of the revision that was added."""
    reading = submission.read()
    credit = credit or Attribution(user, str(user))
    try:
        try:
            return _store(user, submission, reading, credit)
        except IntegrityError:
            if Revision.objects.filter(uid=submission.revision).exclude(survey__uid=submission.uid).exists():
                raise Refused.field("revision", REVISION_TAKEN()) from None
            # A simultaneous send won an insert and its rows are visible now, or the survey is not new.
            return _store(user, submission, reading, credit, is_retry=True)
    except Conflict:
        _keep_aside(submission, reading, credit)
        raise


@transaction.atomic
def _store(
    user: User, submission: Submission, reading: Reading, credit: Attribution, is_retry: bool = False
) -> tuple[Survey, Result | None]:
    named, is_new_building = _locked_building(user, submission)
    if is_new_building:
        check_findable(submission.form_version, reading.facts)
    building = kept_for(named, lock=True)
    # A new building's survey is new too, or its insert fails.
    survey = _only(Survey.objects.filter(uid=submission.uid)) if is_retry or not is_new_building else None
    is_new = survey is None
    if survey:
        _check_correctable(user, survey, building)
        if survey.building_id != building.pk:  # a merge was undone since the device last heard
            named = building = Building.objects.select_for_update().get(pk=survey.building_id)
    is_surveyed = submission.outcome == Outcome.SURVEYED
    revisions = list(survey.revisions.order_by("number")) if survey else []
    campus = _named_campus(user, submission, reading, revisions)
    if survey is None:
        survey = Survey(
            uid=submission.uid,
            organisation_id=user.organisation_id,
            building=building,
            made_for=named if named != building else None,
            source=Source.FIELD,
            surveyor=credit.surveyor,
            surveyor_name=credit.name,
        )
    elif _is_stored(revisions, submission, reading, moves_campus=campus not in (None, survey.campus)):
        return survey, None
    elif survey.outcome == Outcome.SURVEYED and not is_surveyed:
        raise Refused.field("outcome", ALREADY_SCORED())

    restore_for_survey(building, credit.name)
    survey.state, survey.outcome = State.SUBMITTED, submission.outcome
    survey.building, survey.surveyed_on = building, submission.surveyed_on
    survey.campus = campus or _kept_campus(survey, building, reading)
    survey.save()
    if is_new and not is_new_building:
        close_on_visit(building, credit.name)
    if is_surveyed or not building.surveys.filter(outcome=Outcome.SURVEYED).exists():
        _take_reference(named, reading)
    revision = store_revision(
        survey,
        reading,
        number=revisions[-1].number + 1 if revisions else 1,
        # The form does not show an imported survey's extra columns, so a correction cannot restate them.
        extra_columns=revisions[-1].extra_columns if revisions else {},
        uid=submission.revision,
        form_version=submission.form_version,
        members=submission.members,
        position=submission.content(reading)["position"],
        author_name=credit.name,
        uploader_name=credit.uploader_name,
        supersedes=[str(uid) for uid in submission.earlier_revisions],
    )
    result = refresh_for_arrival(building, revision)
    result.revision = revision
    return survey, result


def _is_stored(
    revisions: list[Revision], submission: Submission, reading: Reading, moves_campus: bool
) -> bool:
    """Whether this version is stored already. Raises Conflict if it was based on an outdated revision."""
    sent = submission.content(reading)
    answered = max(each.number for each in revisions if not each.photos_only)
    # The revisions that hold the survey's present answers: a change of photos outdates no device.
    present = [each for each in revisions if each.number >= answered]

    def holds_it(revision: Revision) -> bool:
        if revision in present and (moves_campus or revision.survey.surveyed_on != submission.surveyed_on):
            return False
        return all(getattr(revision, key) == sent[key] for key in ("outcome", "facts", "members", "position"))

    if sent_before := next((each for each in revisions if each.uid == submission.revision), None):
        if not holds_it(sent_before):
            raise Conflict
        return True
    if any(str(submission.revision) in each.supersedes for each in revisions):
        return True
    if any(each.uid in (submission.base_revision, *submission.earlier_revisions) for each in present):
        return False
    if not holds_it(present[-1]):
        raise Conflict
    return True


@transaction.atomic
def _keep_aside(submission: Submission, reading: Reading, credit: Attribution) -> None:
    content, survey = submission.content(reading), Survey.objects.get(uid=submission.uid)
    building = lock_building_of(survey)
    campuses = Campus.objects.filter(organisation=survey.organisation_id)
    campus = campuses.filter(uid=submission.campus).first() if submission.campus else None
    _, is_new = ConflictingVersion.objects.get_or_create(
        survey=survey,
        digest=hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest(),
        defaults={
            "revision_uid": submission.revision,
            "content": content | ({"campus_name": campus.name} if campus else {}),
            "author_name": credit.name,
            "uploader_name": credit.uploader_name,
        },
    )
    if is_new:
        restore_for_survey(building, credit.name)


def _named_campus(
    user: User, submission: Submission, reading: Reading, revisions: list[Revision]
) -> Campus | None:
    """The campus that the phone chose. An unknown uid is ignored, since a surveyor could not correct it."""
    if not submission.campus:
        return None
    campus = Campus.objects.filter(organisation=user.organisation_id, uid=submission.campus).first()
    if campus and revisions and campus.name == revisions[0].campus_name:
        # The form sends the uid that it began with, even after the surveyor has typed another campus.
        typed = reading.facts.get("campus")
        return campus if typed in (campus.name, revisions[0].facts.get("campus")) else None
    return campus


def _kept_campus(survey: Survey, building: Building, reading: Reading) -> Campus | None:
    current = survey if building.survey_id == survey.pk else building.survey
    joined = survey.campus or (current.campus if current else None)
    return joined if joined and reading.facts.get("campus", joined.name) == joined.name else None


def _locked_building(user: User, submission: Submission) -> tuple[Building, bool]:
    """The submission's building, locked, and whether it is new. A new one is saved with its summary."""
    uid = submission.building
    # Most buildings are new, and asking for a key costs far less than asking for every column.
    is_known = submission.base_revision or _BUILDING_KEYS.filter(uid=uid)
    if not (is_known and (building := _only(Building.objects.filter(uid=uid).select_for_update()))):
        [key], reference = reserve_keys(Building, 1), made_up_reference(uid)
        return Building(pk=key, uid=uid, organisation_id=user.organisation_id, reference=reference), True
    if building.organisation_id != user.organisation_id:
        raise Http404
    return building, False


def _only(rows: Iterable[Row]) -> Row | None:
    """Quicker than `first`, which sorts."""
    return next(iter(rows), None)


def _check_correctable(user: User, survey: Survey, building: Building) -> None:
    if survey.organisation_id != user.organisation_id:
        raise Http404
    if not may_correct(user, survey):
        raise PermissionDenied
    if survey.building_id != building.pk and survey.building_id not in ever_joined(building):
        raise Refused.field("building", OTHER_BUILDING())


def _take_reference(building: Building, reading: Reading) -> None:
    reference = reading.facts.get("reference", building.reference)
    if reference == building.reference:
        return
    if holder := Building.objects.filter(organisation=building.organisation_id, reference=reference).first():
        if holder.pk in ever_joined(building):
            return
        raise Refused.field("reference", why_removed(holder) or REFERENCE_TAKEN(reference=reference))
    building.reference = reference
    if not building._state.adding:
        building.save(update_fields=["reference"])
