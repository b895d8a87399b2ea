"""Photos, made small enough to print and to send."""

import io
import logging
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from PIL import Image

from config.storage import StorageUnavailable
from screening.surveys.models import Photo

LONGEST_SIDE = 800  # pixels: 230 dpi at half the page's width
QUALITIES = (78, 60, 40, 20)
MOST_BYTES = 250_000

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class PrintedPhoto:
    photo: Photo
    jpeg: bytes | None  # None when the stored file cannot be read: the report then says so

    @property
    def path(self) -> str:
        return f"photos/{self.photo.uid}.jpg"


def printed_photos(photos: list[Photo]) -> list[PrintedPhoto]:
    """Storage and Pillow both let other threads run, so photos are read together."""
    with ThreadPoolExecutor(max_workers=4) as pool:
        return list(map(PrintedPhoto, photos, pool.map(_downscaled, photos)))


def _downscaled(photo: Photo) -> bytes | None:
    try:
        with photo.image.open("rb") as file, Image.open(file) as image:
            image.thumbnail((LONGEST_SIDE, LONGEST_SIDE), Image.Resampling.HAMMING, reducing_gap=1)
            small = image.convert("RGB")
    except StorageUnavailable:
        raise  # The photo is not lost, so a report without it would mislead.
    except OSError:
        logger.exception("Photo %s cannot be read", photo.uid)
        return None
    for quality in QUALITIES:
        output = io.BytesIO()
        small.save(output, "JPEG", quality=quality)
        if output.tell() <= MOST_BYTES:
            break
    return output.getvalue()
