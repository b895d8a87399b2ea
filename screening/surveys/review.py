"""A reviewer's decisions on a survey."""

from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.db import transaction

from codes.errors import Refused
from codes.wording import phrase
from screening.accounts.access import Action, may
from screening.accounts.models import User
from screening.buildings.models import Building
from screening.surveys.current import refresh_building
from screening.surveys.models import Review, Source, State, Survey

NO_COMMENT = phrase("review.no_comment", "Say what needs correcting.", "โปรดระบุสิ่งที่ต้องแก้ไข")
DESK_RECORD = phrase(
    "review.desk_record", "A desk record has no surveyor to go back to.", "ข้อมูลจากเอกสารไม่มีผู้สำรวจให้ส่งกลับ"
)
CHANGED = phrase(
    "review.changed",
    "The survey was corrected while you were reading it. Read the new revision first.",
    "แบบสำรวจถูกแก้ไขระหว่างที่คุณอ่าน โปรดอ่านฉบับใหม่ก่อน",
)


@transaction.atomic
def send_back(survey: Survey, by: User, comment: str, seen: UUID | None = None) -> Review:
    """`seen` is the revision that the reviewer read; a decision never lands on a later one."""
    if not may(by, Action.REVIEW) or by.organisation_id != survey.organisation_id:
        raise PermissionDenied
    if survey.source != Source.FIELD:
        raise Refused.field("survey", DESK_RECORD())
    if not (comment := comment.strip()):
        raise Refused.field("comment", NO_COMMENT())
    building = Building.objects.select_for_update().get(pk=survey.building_id)
    revision = survey.latest_revision()
    if seen not in (None, revision.uid):
        raise Refused.field("revision", CHANGED())
    survey.state = State.RETURNED
    survey.save(update_fields=["state"])
    refresh_building(building)
    decision = {"revision": revision, "decision": State.RETURNED, "comment": comment, "reviewer": by}
    # A second press of the button is the same decision.
    return survey.reviews.filter(**decision).last() or survey.reviews.create(
        **decision, reviewer_name=str(by)
    )
