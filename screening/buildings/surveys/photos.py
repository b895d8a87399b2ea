"""Add, relabel and remove a survey's photos. A revision that was approved keeps its photos as they were."""

import hashlib
from contextlib import suppress
from typing import IO
from uuid import UUID, uuid4

from django.core.files.base import ContentFile
from django.db import IntegrityError, transaction

from codes.facts import Reading
from config.storage import StorageUnavailable
from screening.buildings.models import InspectionPhoto, Photo, Revision, State, Survey
from screening.buildings.summaries import refresh_building
from screening.buildings.surveys.images import prepare_photo
from screening.buildings.surveys.recording import lock_building_of, store_revision

ANSWERS = ("form_version", "members", "position", "extra_columns", "whole_campus")


def add_photo(
    survey: Survey, upload: IO[bytes], uid: UUID | None = None, author_name: str = "", **labels: str
) -> Photo:
    """`labels` are tag and caption. The author is the surveyor, unless another is named."""
    photo = Photo(uid=uid or uuid4(), survey=survey, **labels)
    store_files(photo, upload)  # before the row, so that a row always has its files
    try:
        with transaction.atomic():
            lock_building_of(survey)
            revision = survey.latest_revision()
            # A phone sends photos after the answers, so they join any revision that is not yet approved.
            if survey.state == State.APPROVED:
                revision = _revise(revision, author_name or survey.surveyor_name)
            # A removed photo gives up its uid, and stays in its revisions under another.
            survey.photos.filter(uid=photo.uid).exclude(removed_in=None).update(uid=uuid4())
            photo.added_in = revision.number
            photo.save()
    except IntegrityError:  # a simultaneous send of the same photo won
        erase_files(photo)
        return survey.photos.get(uid=photo.uid)
    return photo


@transaction.atomic
def relabel_photo(survey: Survey, uid: UUID, author_name: str, **labels: str) -> Photo | None:
    """None if the survey has no such photo. Sending the labels that it already has changes nothing."""
    lock_building_of(survey)
    photo = survey.photos.current().filter(uid=uid).first()
    if photo is None or all(getattr(photo, name) == text for name, text in labels.items()):
        return photo
    previous = _revision_to_change(survey, author_name).number - 1
    if photo.is_in(previous) and all(each["until"] != previous for each in photo.earlier_labels):
        photo.earlier_labels.append({"until": previous, "tag": photo.tag, "caption": photo.caption})
    for name, text in labels.items():
        setattr(photo, name, text)
    photo.save()
    return photo


def remove_photo(survey: Survey, uid: UUID, author_name: str) -> None:
    """Erases it only if no earlier revision has it: an author may take back what nobody has reviewed."""
    with transaction.atomic():
        lock_building_of(survey)
        if (photo := survey.photos.current().filter(uid=uid).first()) is None:
            return
        photo.removed_in = _revision_to_change(survey, author_name).number
        if photo.added_in < photo.removed_in:
            photo.save()
            return
        photo.delete()
    erase_files(photo)


def _revision_to_change(survey: Survey, author_name: str) -> Revision:
    """The latest revision, if it is the author's own and nobody has reviewed it. Otherwise a new one."""
    latest = survey.latest_revision()
    is_own = author_name == (latest.author_name or survey.surveyor_name)
    return latest if is_own and not latest.reviews.exists() else _revise(latest, author_name)


def _revise(latest: Revision, author_name: str) -> Revision:
    """An approved survey goes back for review. One that was sent back still waits for its correction."""
    survey = latest.survey
    if survey.state == State.APPROVED:
        survey.state = State.SUBMITTED
        survey.save(update_fields=["state"])
    revision = store_revision(
        survey,
        Reading(latest.facts, latest.warnings),
        number=latest.number + 1,
        photos_only=True,
        author_name=author_name,
        **{name: getattr(latest, name) for name in ANSWERS},
    )
    refresh_building(survey.building)
    return revision


def store_files(photo: Photo | InspectionPhoto, upload: IO[bytes]) -> None:
    prepared = prepare_photo(upload)
    photo.width, photo.height = prepared.width, prepared.height
    photo.sha256 = hashlib.sha256(prepared.image).hexdigest()
    # A name per attempt: two sends of one photo never write, or clean up, the same file.
    stem = f"photos/{photo.uid.hex[:2]}/{photo.uid.hex}-{uuid4().hex[:8]}"
    photo.image.save(f"{stem}.jpg", ContentFile(prepared.image), save=False)
    try:
        photo.thumbnail.save(f"{stem}-small.jpg", ContentFile(prepared.thumbnail), save=False)
    except StorageUnavailable:
        with suppress(OSError):  # a folder that has failed says so in its own way
            photo.image.delete(save=False)
        raise


def erase_files(photo: Photo | InspectionPhoto) -> None:
    photo.image.delete(save=False)
    photo.thumbnail.delete(save=False)
