"""Turn an uploaded picture into an upright JPEG and its thumbnail."""

import io
import re
import struct
from dataclasses import dataclass
from typing import IO, TYPE_CHECKING

from codes.errors import Refused
from codes.wording import phrase

if TYPE_CHECKING:
    from PIL.Image import Image as Picture

FORMATS = ("JPEG", "PNG", "WEBP", "HEIF")
MAX_MEGABYTES = 40
MAX_MEGAPIXELS = 120
# A plain JPEG is scaled as it is read. Any other picture is first held whole, at up to 8 bytes a pixel.
MAX_MEGAPIXELS_HELD_WHOLE = 52
# JPEG's own limit. Each row costs memory too, however narrow.
MAX_SIDE_PX = 65_535
LONG_SIDE_PX = 2048
THUMBNAIL_SIDE_PX = 480

# Among a JPEG's pixels, any marker but a restart ends them.
_MARKER = re.compile(rb"\xff[^\x00\xd0-\xd7]")

UNREADABLE = phrase("photo.unreadable", "This is not a whole JPEG, PNG, WebP or HEIC picture.")
TOO_LARGE = phrase("photo.too_large", "A photo may be at most {megabytes} MB and {megapixels} megapixels.")(
    megabytes=MAX_MEGABYTES, megapixels=MAX_MEGAPIXELS
)
TOO_LARGE_FOR_KIND = phrase(
    "photo.too_large_for_kind",
    "A picture of this kind may be at most {megapixels} megapixels, and {side:,} pixels on a side. "
    "Send a smaller copy.",
)(megapixels=MAX_MEGAPIXELS_HELD_WHOLE, side=MAX_SIDE_PX)


@dataclass(frozen=True)
class Prepared:
    image: bytes
    thumbnail: bytes
    width: int
    height: int


def prepare_photo(upload: IO[bytes]) -> Prepared:
    """The kind is read from the content, never the name. Metadata is dropped: it can identify a person."""
    from PIL import Image

    if upload.seek(0, io.SEEK_END) > MAX_MEGABYTES * 2**20:
        raise Refused.field("image", TOO_LARGE)
    upload.seek(0)
    try:
        picture = _whole_picture(upload)
    except Refused:
        raise
    except Image.DecompressionBombError as error:
        raise Refused.field("image", TOO_LARGE) from error
    except (OSError, ValueError, SyntaxError, EOFError, RuntimeError, TypeError, struct.error) as error:
        raise Refused.field("image", UNREADABLE()) from error
    small = picture.copy()
    small.thumbnail((THUMBNAIL_SIDE_PX, THUMBNAIL_SIDE_PX))
    return Prepared(_as_jpeg(picture), _as_jpeg(small), *picture.size)


def _whole_picture(upload: IO[bytes]) -> "Picture":
    """Some phones omit a JPEG's end marker. It is whole if no pixel depends on the bytes that follow."""
    from PIL import Image

    try:
        return _decode(upload)
    except OSError:
        upload.seek(0)
        with Image.open(upload, formats=["JPEG"]) as opened:
            if opened.info.get("progressive"):  # a missing pass would not show
                raise
            pixels_start = upload.tell()
        upload.seek(0)
        content = upload.read()
        if trailer := _MARKER.search(content, pixels_start):
            content = content[: trailer.start()]
        first, second = (_decode(io.BytesIO(content + _ending(filler))) for filler in (b"\x00", b"\xaa"))
        if first.tobytes() != second.tobytes():
            raise
        return first


def _ending(filler: bytes) -> bytes:
    """Filler behind each restart marker, wherever the decoder resumes, and then the end marker."""
    return b"".join(filler * 64 + bytes((0xFF, marker)) for marker in (*range(0xD0, 0xD8), 0xD0, 0xD9))


def _decode(upload: IO[bytes]) -> "Picture":
    from pi_heif import register_heif_opener
    from PIL import Image, ImageFile, ImageOps

    register_heif_opener()
    # Importing WeasyPrint turns this on for the whole process, and half a photo would pass as whole.
    ImageFile.LOAD_TRUNCATED_IMAGES = False
    with Image.open(upload, formats=FORMATS) as opened:
        _check_size(opened)
        opened.thumbnail((LONG_SIDE_PX, LONG_SIDE_PX))
        upright = ImageOps.exif_transpose(opened).convert("RGBA")
    flat = Image.new("RGB", upright.size, "white")
    flat.paste(upright, mask=upright)
    return flat


def _check_size(opened: "Picture") -> None:
    """From the header, before any pixel is decoded."""
    megapixels = opened.width * opened.height / 10**6
    if megapixels > MAX_MEGAPIXELS:
        raise Refused.field("image", TOO_LARGE)
    is_plain_jpeg = opened.format in ("JPEG", "MPO") and not opened.info.get("progressive")
    if max(opened.size) > MAX_SIDE_PX or (megapixels > MAX_MEGAPIXELS_HELD_WHOLE and not is_plain_jpeg):
        raise Refused.field("image", TOO_LARGE_FOR_KIND)


def _as_jpeg(picture: "Picture") -> bytes:
    buffer = io.BytesIO()
    picture.save(buffer, "JPEG", quality=85)
    return buffer.getvalue()
