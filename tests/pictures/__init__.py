"""Pictures stored on their side. Upright, each is red above blue."""

import io
from pathlib import Path

from PIL import Image

# 128 by 96 pixels, with a quarter turn in both its `irot` box and its EXIF, as an iPhone writes.
SIDEWAYS_HEIC = (Path(__file__).parent / "sideways.heic").read_bytes()


def sideways_jpeg(width=400, height=300):
    picture = Image.new("RGB", (width, height), "blue")
    picture.paste("red", (0, 0, width // 2, height))
    exif = Image.Exif()
    exif[0x0112] = 6
    buffer = io.BytesIO()
    picture.save(buffer, "JPEG", exif=exif)
    return buffer.getvalue()


def is_upright(picture):
    x, height = picture.width // 4, picture.height
    top, bottom = (picture.convert("RGB").getpixel((x, y)) for y in (height // 4, height * 3 // 4))
    return top[0] > 200 > top[2] and bottom[2] > 200 > bottom[0]
