"""Apply an upload, or go back from it."""

from django.db import transaction
from django.utils import timezone

from codes.errors import Refused
from codes.wording import phrase
from screening.accounts.models import Organisation, User
from screening.jobs.models import ACTIVE, Job
from screening.tables.editions import editions_around
from screening.tables.models import Switch, Upload

CHANGED_MEANWHILE = phrase(
    "tables.changed_meanwhile",
    "The tables changed after you opened this page. Check the effect again.",
    "ตารางถูกเปลี่ยนหลังจากที่ท่านเปิดหน้านี้ โปรดตรวจผลกระทบอีกครั้ง",
)
IMPORTING = phrase(
    "tables.importing",
    "An import is under way with the present tables. Try again when it has ended.",
    "กำลังนำเข้าข้อมูลด้วยตารางปัจจุบัน โปรดลองอีกครั้งเมื่อนำเข้าเสร็จ",
)


@transaction.atomic
def switch(upload: Upload, by: User, seen: list[str]) -> None:
    """`seen` names the editions before and after, as the admin was shown them. Raises Refused."""
    Organisation.objects.select_for_update(no_key=True).get(pk=upload.organisation_id)
    upload.refresh_from_db()
    now, then = editions_around(upload)
    if seen != [now.name, then.name]:
        raise Refused.field("seen", CHANGED_MEANWHILE())
    jobs = Job.objects.filter(organisation=upload.organisation_id, state__in=ACTIVE)
    if jobs.filter(kind__in=("import", "undo_import")).exists():
        raise Refused.field("seen", IMPORTING())
    upload.applied_at = None if upload.applied_at else timezone.now()
    upload.effect = {}
    upload.save(update_fields=["applied_at", "effect"])
    Switch.objects.create(
        upload=upload, applied=bool(upload.applied_at), edition=then.name, user_name=str(by)
    )
