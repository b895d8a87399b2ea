"""Store a bridge's photos, checked and shrunk as a survey's are."""

import hashlib
from contextlib import suppress
from typing import IO

from django.core.files.base import ContentFile

from config.storage import StorageUnavailable
from screening.bridges.models import Bridge, BridgePhoto
from screening.buildings.surveys.images import prepare_photo


def add_photo(bridge: Bridge, upload: IO[bytes], caption: str = "") -> BridgePhoto:
    """Raises `Refused`. The files are written before the row, so a row always has its files."""
    prepared = prepare_photo(upload)
    sha256 = hashlib.sha256(prepared.image).hexdigest()
    if sent_before := bridge.photos.filter(sha256=sha256, caption=caption).first():
        return sent_before
    photo = BridgePhoto(bridge=bridge, caption=caption, sha256=sha256)
    stem = f"photos/{photo.uid.hex[:2]}/{photo.uid.hex}"
    try:
        photo.image.save(f"{stem}.jpg", ContentFile(prepared.image), save=False)
        photo.thumbnail.save(f"{stem}-small.jpg", ContentFile(prepared.thumbnail), save=False)
        photo.save()
    except Exception:
        remove_files(photo)
        raise
    return photo


def remove_files(photo: BridgePhoto) -> None:
    # With its row gone, a file left behind is never served.
    with suppress(StorageUnavailable):
        photo.image.delete(save=False)
        photo.thumbnail.delete(save=False)
