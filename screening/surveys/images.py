"""Turn an uploaded picture into an upright JPEG and its thumbnail."""

import io
from dataclasses import dataclass
from typing import IO

from pi_heif import register_heif_opener
from PIL import Image, ImageFile, ImageOps

from codes.errors import Refused
from codes.wording import phrase

register_heif_opener()

FORMATS = ("JPEG", "PNG", "WEBP", "HEIF")
MAX_MEGABYTES = 40
MAX_MEGAPIXELS = 120
LONG_SIDE_PX = 2048
THUMBNAIL_SIDE_PX = 480

UNREADABLE = phrase(
    "photo.unreadable",
    "This is not a whole JPEG, PNG, WebP or HEIC picture.",
    "ไฟล์นี้ไม่ใช่รูป JPEG, PNG, WebP หรือ HEIC ที่สมบูรณ์",
)
TOO_LARGE = phrase(
    "photo.too_large",
    "A photo may be at most {megabytes} MB and {megapixels} megapixels.",
    "รูปต้องมีขนาดไม่เกิน {megabytes} MB และ {megapixels} ล้านพิกเซล",
)(megabytes=MAX_MEGABYTES, megapixels=MAX_MEGAPIXELS)


@dataclass(frozen=True)
class Prepared:
    image: bytes
    thumbnail: bytes
    width: int
    height: int


def prepare_photo(upload: IO[bytes]) -> Prepared:
    """The kind is read from the content, never the name. Metadata is dropped: it can identify a person."""
    if upload.seek(0, io.SEEK_END) > MAX_MEGABYTES * 2**20:
        raise Refused.field("image", TOO_LARGE)
    upload.seek(0)
    try:
        picture = _decode(upload)
    except Image.DecompressionBombError as error:
        raise Refused.field("image", TOO_LARGE) from error
    except (OSError, ValueError, SyntaxError, EOFError, RuntimeError) as error:
        raise Refused.field("image", UNREADABLE()) from error
    small = picture.copy()
    small.thumbnail((THUMBNAIL_SIDE_PX, THUMBNAIL_SIDE_PX))
    return Prepared(_as_jpeg(picture), _as_jpeg(small), *picture.size)


def _decode(upload: IO[bytes]) -> Image.Image:
    # Importing WeasyPrint turns this on for the whole process, and half a photo would pass as whole.
    ImageFile.LOAD_TRUNCATED_IMAGES = False
    with Image.open(upload, formats=FORMATS) as opened:
        if opened.width * opened.height > MAX_MEGAPIXELS * 10**6:
            raise Image.DecompressionBombError
        opened.thumbnail((LONG_SIDE_PX, LONG_SIDE_PX))
        upright = ImageOps.exif_transpose(opened).convert("RGBA")
    flat = Image.new("RGB", upright.size, "white")
    flat.paste(upright, mask=upright)
    return flat


def _as_jpeg(picture: Image.Image) -> bytes:
    buffer = io.BytesIO()
    picture.save(buffer, "JPEG", quality=85)
    return buffer.getvalue()
