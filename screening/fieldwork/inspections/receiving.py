"""Take an inspection and its photos from a phone. Sending either again changes nothing."""

import hashlib
import json
from datetime import datetime, timedelta
from typing import IO, Any
from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, transaction
from django.db.models import Q
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.utils import timezone

from codes.errors import Refused
from codes.facts import Reading, read_facts
from codes.facts.values import LONGEST_TEXT
from codes.wording import phrase
from screening.accounts.access import Action, may
from screening.accounts.models import Role, User
from screening.buildings.curation.kinship import ever_joined, kept_for
from screening.buildings.curation.removals import restore_for_inspection
from screening.buildings.inspections.locking import lock_queues
from screening.buildings.inspections.standing import mark_standing
from screening.buildings.models import (
    Building,
    Campus,
    Inspection,
    InspectionPhoto,
    Response,
    Source,
    State,
    Survey,
)
from screening.buildings.summaries import refresh_building
from screening.buildings.surveys.photos import erase_files, store_files
from screening.buildings.surveys.recording import made_up_reference, store_revision
from screening.fieldwork.calls.cases import follow_building, link_case, note_inspection, surviving
from screening.fieldwork.inspections.sent import SentInspectionSerializer
from screening.fieldwork.models import Case, Volunteer

MOST_PHOTOS = 30
POSITION = {"latitude", "longitude"}
CLOCK_GRACE = timedelta(minutes=10)

CODE_TAKEN = phrase("inspection.code_taken", "Another inspection already has this code.")()
NAMELESS = phrase("inspection.nameless", "Give a new building a name or a position.")()
TOO_MANY_PHOTOS = phrase("inspection.too_many_photos", "An inspection may have at most {most} photos.")(
    most=MOST_PHOTOS
)
NO_PICTURE = phrase("inspection.no_picture", "No picture was sent.")()


class Conflict(Exception):
    """Another inspection is stored under this uid."""


def receive_inspection(
    user: User, uid: UUID, body: Any, uploader: User | None = None
) -> tuple[Inspection, bool]:
    """`user` made it, and `uploader` sent it for them in an outbox file. Also says whether it is new."""
    form = SentInspectionSerializer(data=body)
    form.is_valid(raise_exception=True)
    sent = dict(form.validated_data)
    digest = hashlib.sha256(json.dumps(sent, sort_keys=True, default=str).encode()).hexdigest()
    tries_left = 2  # a simultaneous send may store its new building first, and another the inspection
    while not (stored := Inspection.objects.filter(uid=uid).first()):
        try:
            return _store(user, uid, sent | {"digest": digest}, uploader), True
        except IntegrityError:
            if Inspection.objects.filter(code=sent["code"]).exclude(uid=uid).exists():
                raise Refused.field("code", CODE_TAKEN) from None
            if not tries_left:
                raise
            tries_left -= 1
    if stored.organisation_id != user.organisation_id:
        raise Http404
    if (stored.inspector_id, stored.digest) != (user.pk, digest):
        raise Conflict
    return stored, False


def receive_photo(
    user: User, inspection_uid: UUID, uid: UUID, upload: IO[bytes] | None, caption: str = ""
) -> tuple[InspectionPhoto, bool]:
    """For the inspector's own inspection, whatever has since become of its building or of them."""
    inspection = get_object_or_404(Inspection.objects.only("uid"), uid=inspection_uid, inspector=user)
    if not (stored := InspectionPhoto.objects.filter(uid=uid).first()):
        if upload is None:
            raise Refused.field("image", NO_PICTURE)
        if inspection.photos.count() >= MOST_PHOTOS:
            raise Refused.field("image", TOO_MANY_PHOTOS)
        photo = InspectionPhoto(uid=uid, inspection=inspection, caption=caption)
        store_files(photo, upload)  # before the row, so that a row always has its files
        try:
            with transaction.atomic():
                photo.save()
            return photo, True
        except IntegrityError:  # a simultaneous send of the same photo won
            erase_files(photo)
            stored = InspectionPhoto.objects.get(uid=uid)
    if stored.inspection_id != inspection.pk:
        raise Http404
    return stored, False


@transaction.atomic
def _store(user: User, uid: UUID, sent: dict[str, Any], uploader: User | None) -> Inspection:
    response = get_object_or_404(Response, organisation=user.organisation_id, uid=sent.pop("response"))
    lock_queues(response.organisation_id, shared=True)
    is_trusted, place = _is_trusted(user, response, uploader), sent.pop("building")
    case = _case(user, response, sent.pop("case") or place["uid"])
    if named := _locked_building(place["uid"], case):
        if named.organisation_id != user.organisation_id:
            raise Http404
        if user.role == Role.VOLUNTEER and not _was_sent_to(user, response, case, named):
            if uploader is None:
                raise Http404
            is_trusted = False
    elif case is None and Case.objects.filter(uid=place["uid"]).exists():
        raise Http404  # the uid is kept for the building of someone else's case
    else:
        named = _new_building(user, place, case)
    building = kept_for(named, lock=True)
    sent |= _dated(sent["inspected_at"], response)
    knew_of_collapse = sent.pop("collapse_reported")
    inspection = Inspection.objects.create(
        uid=uid,
        organisation_id=user.organisation_id,
        response=response,
        building=building,
        made_for=named if named != building else None,
        inspector=user,
        inspector_name=str(user),
        uploader_name=str(uploader or ""),
        held=not is_trusted or _is_after_closing(sent, response),
        **sent,
    )
    restore_for_inspection(building, str(user))
    if building.import_batch_id:  # its import may have been undone while the phone had no signal
        building.import_batch = None
        Campus.objects.filter(pk=building.campus_id or 0).exclude(import_batch=None).update(import_batch=None)
    refresh_building(building)
    mark_standing(building)
    if not inspection.held or inspection.notice == building.notice:
        note_inspection(inspection, case.uid if case else None, knew_of_collapse)
    elif case:  # it goes on waiting, and its next inspector must see this one
        link_case(inspection, case.uid)
        follow_building(building)
    return inspection


def _is_trusted(user: User, response: Response, uploader: User | None) -> bool:
    """Whether their notice may be milder than the last. Raises if they could never inspect here."""
    if user.role != Role.VOLUNTEER:
        if not (uploader or may(user, Action.INSPECT)):
            raise PermissionDenied
        return may(user, Action.INSPECT)
    volunteer = Volunteer.objects.filter(user=user, response=response, admitted_at__isnull=False).first()
    if volunteer is None:
        raise PermissionDenied
    return volunteer.removed_at is None and user.is_active


def _dated(said: datetime, response: Response) -> dict[str, Any]:
    """A time before the earthquake or in the future is a wrong clock. The time of arrival replaces it."""
    now = timezone.now()
    if response.struck_at <= said <= now + CLOCK_GRACE:
        return {"inspected_at": min(said, now)}
    return {"inspected_at": now, "wrong_clock": said}


def _is_after_closing(sent: dict[str, Any], response: Response) -> bool:
    """Whatever its clock says, an inspection is later than those that it has seen."""
    if response.closed_at is None:
        return False
    later = Inspection.objects.filter(uid__in=sent["seen"], inspected_at__gt=response.closed_at)
    return sent["inspected_at"] > response.closed_at or later.exists()


def _case(user: User, response: Response, uid: UUID) -> Case | None:
    """None if there is no such case any more, or it was never this volunteer's."""
    cases = Case.objects.filter(response=response, uid=uid)
    return (cases.ever_given_to(user) if user.role == Role.VOLUNTEER else cases).first()


def _locked_building(uid: UUID, case: Case | None) -> Building | None:
    rows = Building.objects.select_for_update()
    if (building := rows.filter(uid=uid).first()) or case is None or case.uid != uid:
        return building
    # The card had no building, but the office may since have matched the case or joined it to another.
    kept = surviving(case)
    if kept.building_id:
        return rows.filter(pk=kept.building_id).first()
    return None if kept == case else rows.filter(uid=kept.uid).first()


def _was_sent_to(user: User, response: Response, case: Case | None, building: Building) -> bool:
    """Whether it is the building of a case ever given to the volunteer, or one that they added."""
    for each in (case, surviving(case)) if case else ():
        if each.building_id == building.pk or each.uid == building.uid:
            return True
    joined = ever_joined(building)
    theirs = Q(building__in=joined) | Q(joined_to__building__in=joined)
    return (
        Case.objects.ever_given_to(user).filter(theirs, response=response).exists()
        or user.inspections.filter(response=response, building__in=joined).exists()
    )


def _new_building(user: User, place: dict[str, Any], case: Case | None) -> Building:
    uid, facts = place["uid"], {"name": place["name"]}
    if case:
        uid = surviving(case).uid if uid == case.uid else uid
        facts = {key: getattr(case, key) for key in ("address", "province", "district")}
        facts["name"] = place["name"] or case.title
    for source in (place, vars(case) if case else place):
        if "latitude" not in facts and None not in (source["latitude"], source["longitude"]):
            facts |= {"latitude": source["latitude"], "longitude": source["longitude"]}
    reading = _readable(facts)
    if not reading.facts:
        raise Refused.field("building", NAMELESS)
    building = Building.objects.create(
        uid=uid, organisation_id=user.organisation_id, reference=made_up_reference(uid)
    )
    record = Survey.objects.create(
        organisation_id=user.organisation_id, building=building, source=Source.DESK, state=State.RECORDED
    )
    store_revision(record, reading, number=1, author_name=str(user))
    return building


def _readable(facts: dict[str, Any]) -> Reading:
    """A position in the ocean is left out, and does not cost the inspection."""
    facts = {
        key: value[:LONGEST_TEXT] if isinstance(value, str) else value
        for key, value in facts.items()
        if value != ""
    }
    try:
        return read_facts(facts)
    except Refused as refusal:
        if not (unread := facts.keys() & refusal.errors):
            raise
        unread |= POSITION if unread & POSITION else set()
        return _readable({key: value for key, value in facts.items() if key not in unread})
