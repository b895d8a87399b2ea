"""Store a survey's photos."""

import hashlib
from contextlib import suppress
from typing import IO
from uuid import UUID, uuid4

from django.core.files.base import ContentFile
from django.db import IntegrityError, transaction

from config.storage import StorageUnavailable
from screening.surveys.images import prepare_photo
from screening.surveys.models import Photo, Survey


def add_photo(survey: Survey, upload: IO[bytes], uid: UUID | None = None, **labels: str) -> Photo:
    """The files are written before the row, so a row always has its files. `labels` are tag and caption."""
    prepared = prepare_photo(upload)
    photo = Photo(
        uid=uid or uuid4(),
        survey=survey,
        width=prepared.width,
        height=prepared.height,
        sha256=hashlib.sha256(prepared.image).hexdigest(),
        **labels,
    )
    # A name per attempt: two sends of one photo never write, or clean up, the same file.
    stem = f"photos/{photo.uid.hex[:2]}/{photo.uid.hex}-{uuid4().hex[:8]}"
    photo.image.save(f"{stem}.jpg", ContentFile(prepared.image), save=False)
    try:
        photo.thumbnail.save(f"{stem}-small.jpg", ContentFile(prepared.thumbnail), save=False)
    except StorageUnavailable:
        with suppress(OSError):  # a folder that has failed says so in its own way
            photo.image.delete(save=False)
        raise
    try:
        with transaction.atomic():
            photo.save()
    except IntegrityError:
        photo.image.delete(save=False)
        photo.thumbnail.delete(save=False)
        return survey.photos.get(uid=photo.uid)
    return photo


def remove_photo(photo: Photo) -> None:
    photo.delete()
    photo.image.delete(save=False)
    photo.thumbnail.delete(save=False)
