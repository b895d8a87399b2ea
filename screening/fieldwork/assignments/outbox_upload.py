"""Take an outbox file's surveys and inspections as their phone would have sent them, and report on each."""

import io
from collections.abc import Callable
from functools import partial
from typing import IO, Any
from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.core.files import File
from django.http import Http404
from rest_framework import serializers

from codes.errors import Refused
from codes.wording import phrase
from screening.accounts.access import Action, may
from screening.accounts.models import User
from screening.buildings.api.photos import PhotoUploadSerializer
from screening.buildings.api.surveys import SubmissionSerializer
from screening.buildings.models import Inspection, Photo, Survey
from screening.buildings.surveys.photos import add_photo
from screening.buildings.surveys.submission import Attribution, Conflict, Submission, submit
from screening.core.api.errors import reasons_by_field
from screening.fieldwork.assignments.outbox_file import PhotoData, broken, read_header, read_surveys
from screening.fieldwork.inspections import receiving
from screening.fieldwork.models import OutboxUpload, Taken

OTHER_ORGANISATION = phrase("outbox.other_organisation", "This file belongs to another organisation.")
NOT_YOURS = phrase(
    "outbox.not_yours",
    "This is someone else's file. They upload it themselves; an officer can once their account is disabled.",
)
NOT_ALLOWED = phrase("outbox.not_allowed", "It belongs to a survey or building that you may not change.")
UNREADABLE = phrase("outbox.unreadable", "This part of the file is damaged.")
NO_INSPECTOR = phrase(
    "outbox.no_inspector", "The inspector's account was deleted. Inspect the building again."
)
OTHER_ANSWERS = phrase("outbox.other_answers", "This inspection is already stored with other answers.")

NOT_TAKEN = (Refused, serializers.ValidationError, PermissionDenied, Http404)


class OwnerSerializer(serializers.Serializer):
    uid = serializers.UUIDField()
    name = serializers.CharField(max_length=200)


class EntrySerializer(serializers.Serializer):
    uid = serializers.UUIDField()
    body = serializers.DictField()
    earlier_revisions = serializers.ListField(default=list)


class PhotoEntrySerializer(PhotoUploadSerializer):
    uid = serializers.UUIDField()


def take_outbox(user: User, file: IO[bytes]) -> OutboxUpload:
    """Raises Refused, with nothing stored, for a file that is damaged or not the user's to upload."""
    credit = _credit(user, read_header(file).get("owner"))
    upload = OutboxUpload(
        organisation_id=user.organisation_id, owner_name=credit.name, uploader=user, uploader_name=str(user)
    )
    upload.report = [_take(user, credit, entry) for entry in read_surveys(file)]
    lines = (line for survey in upload.report for line in (survey, *survey["photos"]))
    if any(line["taken"] in (Taken.UNFINISHED, Taken.REFUSED) for line in lines):
        file.seek(0)
        upload.file.save(f"outboxes/{upload.uid.hex}.json", File(file), save=False)
    upload.save()
    return upload


def _credit(user: User, stated: Any) -> Attribution:
    named = OwnerSerializer(data=stated)
    if not named.is_valid():
        raise broken()
    owner = User.objects.filter(uid=named.validated_data["uid"]).first()
    if owner and owner.organisation_id != user.organisation_id:
        raise Refused.field("file", OTHER_ORGANISATION())
    owner_can = owner is not None and may(owner, Action.SURVEY)
    if owner != user and (owner_can or not may(user, Action.RECOVER_OUTBOX)):
        raise Refused.field("file", NOT_YOURS())
    return Attribution(owner, str(owner or named.validated_data["name"]), str(user))


def _take(user: User, credit: Attribution, entry: Any) -> dict[str, Any]:
    photos = _within(entry, "photos") or []
    names = (("body", "facts"), ("body", "building"), ("draft", "target"), ("draft", "answers"))
    line: dict[str, Any] = {
        "name": _label(next(filter(None, (_within(entry, *at, "name") for at in names)), ""))
    }
    add = None
    try:
        if _within(entry, "finished") is False:
            line["taken"] = Taken.UNFINISHED
        elif not isinstance(photos, list):
            raise Refused.field("photos", UNREADABLE())
        elif _within(entry, "kind") == "inspection":
            inspection, line["taken"] = _receive(user, credit.surveyor, entry)
            line["url"] = inspection.building.get_absolute_url()
            add = partial(_add_to_inspection, inspection)
        else:
            survey, line["taken"] = _submit(user, credit, entry)
            line["url"] = f"{survey.building.get_absolute_url()}?survey={survey.uid}"
            add = partial(_add_to_survey, survey)
    except NOT_TAKEN as error:
        line |= _refusal(error)
    listed = photos if isinstance(photos, list) else []
    return line | {"photos": [_take_photo(add, photo) for photo in listed]}


def _receive(user: User, inspector: User | None, entry: Any) -> tuple[Inspection, Taken]:
    outer = _validated(EntrySerializer, entry)
    if inspector is None:
        raise Refused.field("file", NO_INSPECTOR())
    uploader = None if user == inspector else user
    try:
        inspection, added = receiving.receive_inspection(inspector, outer["uid"], outer["body"], uploader)
    except receiving.Conflict:
        raise Refused.field("file", OTHER_ANSWERS()) from None
    return inspection, Taken.ADDED if added else Taken.ALREADY


def _submit(user: User, credit: Attribution, entry: Any) -> tuple[Survey, Taken]:
    outer = _validated(EntrySerializer, entry)
    body = _validated(SubmissionSerializer, outer["body"] | {"earlier_revisions": outer["earlier_revisions"]})
    try:
        survey, added = submit(user, Submission(uid=outer["uid"], **body), credit)
    except Conflict:
        return Survey.objects.get(uid=outer["uid"]), Taken.CONFLICT
    return survey, Taken.ADDED if added else Taken.ALREADY


def _take_photo(add: Callable[..., bool] | None, entry: Any) -> dict[str, Any]:
    """`add` stores the photo, and says whether it is new."""
    line = {"name": _label(_within(entry, "caption"))}
    if add is None:
        return line | {"taken": Taken.REFUSED}
    try:
        labels = _validated(PhotoEntrySerializer, entry)
        added = add(entry.get("data"), **labels)
    except NOT_TAKEN as error:
        return line | _refusal(error)
    return line | {"taken": Taken.ADDED if added else Taken.ALREADY}


def _add_to_survey(survey: Survey, data: Any, uid: UUID, **labels: Any) -> bool:
    # A stored photo keeps its caption: the phone may have changed it since the file was saved.
    if stored := Photo.objects.filter(uid=uid).first():
        if stored.survey_id != survey.pk:
            raise PermissionDenied
        return False
    add_photo(survey, _picture(data), uid, **labels)
    return True


def _add_to_inspection(inspection: Inspection, data: Any, uid: UUID, caption: str = "", **_: Any) -> bool:
    assert inspection.inspector is not None
    return receiving.receive_photo(inspection.inspector, inspection.uid, uid, _picture(data), caption)[1]


def _picture(data: Any) -> IO[bytes]:
    if isinstance(data, PhotoData):
        try:
            return io.BytesIO(data.decode())
        except ValueError:
            pass
    raise Refused.field("image", UNREADABLE())


def _validated(kind: type[serializers.Serializer], data: Any) -> dict[str, Any]:
    if not isinstance(data, dict):
        raise Refused.field("file", UNREADABLE())
    serializer = kind(data=data)
    serializer.is_valid(raise_exception=True)
    return dict(serializer.validated_data)


def _refusal(error: Exception) -> dict[str, Any]:
    reasons = reasons_by_field(error) or reasons_by_field(Refused.field("file", NOT_ALLOWED())) or {}
    shown = [{"field": _label(field), "why": _label(" ".join(why))} for field, why in reasons.items()]
    return {"taken": Taken.REFUSED, "reasons": shown[:20]}


def _within(value: Any, *keys: str) -> Any:
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    return value


def _label(text: Any) -> str:
    """Unchecked text, made short and storable."""
    return text[:300].replace("\0", "").encode(errors="replace").decode() if isinstance(text, str) else ""
