"""A reviewer's decisions on a survey."""

from typing import Any
from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.db import transaction

from codes.errors import Refused
from codes.wording import phrase
from screening.accounts.access import Action, may
from screening.accounts.models import User
from screening.buildings.models import Building
from screening.buildings.summaries import refresh_building
from screening.review.audit import record_change
from screening.review.models import Kind
from screening.surveys.models import Review, Revision, Source, State, Survey

NO_COMMENT = phrase("review.no_comment", "Say what needs correcting.", "โปรดระบุสิ่งที่ต้องแก้ไข")
DESK_RECORD = phrase(
    "review.desk_record", "A desk record has no surveyor to go back to.", "ข้อมูลจากเอกสารไม่มีผู้สำรวจให้ส่งกลับ"
)
CHANGED = phrase(
    "review.changed",
    "The survey was corrected while you were reading it. Read the new revision first.",
    "แบบสำรวจถูกแก้ไขระหว่างที่คุณอ่าน โปรดอ่านฉบับใหม่ก่อน",
)
NOT_A_VISIT = phrase(
    "review.not_a_visit",
    "A desk record cannot be approved: it needs a visit.",
    "อนุมัติข้อมูลจากเอกสารไม่ได้ ต้องไปสำรวจก่อน",
)
SENT_BACK = phrase(
    "review.sent_back",
    "This survey has been sent back. It can be approved once it is corrected.",
    "แบบสำรวจนี้ถูกส่งกลับแล้ว จะอนุมัติได้เมื่อแก้ไขแล้ว",
)


@transaction.atomic
def approve(survey: Survey, by: User, seen: UUID | None = None) -> Review:
    """`seen` is the revision that the reviewer read; a decision never lands on a later one."""
    _check_reviewer(survey, by)
    if survey.source != Source.FIELD:
        raise Refused.field("survey", NOT_A_VISIT())
    building, revision = _lock(survey, seen)
    if survey.state == State.RETURNED:
        raise Refused.field("survey", SENT_BACK())
    return _decide(building, revision, by, State.APPROVED)


@transaction.atomic
def send_back(survey: Survey, by: User, comment: str, seen: UUID | None = None) -> Review:
    """`seen` is as for `approve`."""
    _check_reviewer(survey, by)
    if survey.source != Source.FIELD:
        raise Refused.field("survey", DESK_RECORD())
    if not (comment := comment.strip()):
        raise Refused.field("comment", NO_COMMENT())
    building, revision = _lock(survey, seen)
    return _decide(building, revision, by, State.RETURNED, comment)


def _check_reviewer(survey: Survey, by: User) -> None:
    if not may(by, Action.REVIEW) or by.organisation_id != survey.organisation_id:
        raise PermissionDenied


def _lock(survey: Survey, seen: UUID | None) -> tuple[Building, Revision]:
    """Corrections and merges take the same lock, so what is read after it stays true."""
    building = Building.objects.select_for_update().get(pk=survey.building_id)
    survey.refresh_from_db(fields=["state", "building"])
    revision = survey.latest_revision()
    if seen not in (None, revision.uid) or survey.building_id != building.pk:
        raise Refused.field("revision", CHANGED())
    return building, revision


def _decide(building: Building, revision: Revision, by: User, state: State, comment: str = "") -> Review:
    survey = revision.survey
    decision = {"revision": revision, "decision": state, "comment": comment, "reviewer": by}
    # A second press of the button is the same decision.
    if survey.state == state and (same := survey.reviews.filter(**decision).last()):
        return same
    survey.state = state
    survey.save(update_fields=["state"])
    review = survey.reviews.create(**decision, reviewer_name=str(by))
    counted, before = building.result_id, _verdict(building)
    refresh_building(building)
    if building.result_id != counted:
        record_change(building, by, Kind.CURRENT, before, _verdict(building))
    return review


def _verdict(building: Building) -> dict[str, Any]:
    return {"risk_level": building.risk_level, "detailed_evaluation": building.detailed_evaluation}
