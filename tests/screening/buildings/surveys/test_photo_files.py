import io
import random
import struct
import zlib

import pytest
from django.urls import reverse
from PIL import Image

from codes.errors import Refused
from codes.wording import render
from screening.buildings.surveys.images import prepare_photo
from screening.buildings.surveys.photos import add_photo
from tests.cast import jpeg
from tests.pictures import SIDEWAYS_HEIC, is_upright


def test_a_sideways_heic_becomes_an_upright_jpeg():
    prepared = prepare_photo(io.BytesIO(SIDEWAYS_HEIC))
    for content in (prepared.image, prepared.thumbnail):
        picture = Image.open(io.BytesIO(content))
        assert (picture.format, picture.size) == ("JPEG", (96, 128))
        assert is_upright(picture)


@pytest.mark.parametrize("length", [20, 200, -10])
def test_a_heic_cut_short_is_refused(length):
    with pytest.raises(Refused):
        prepare_photo(io.BytesIO(SIDEWAYS_HEIC[:length]))


@pytest.mark.parametrize(("view", "field"), [("surveys:photo", "image"), ("surveys:thumbnail", "thumbnail")])
def test_a_missing_file_is_named_and_not_cached(client_of, surveyor, outsider, building, view, field):
    photo = add_photo(building.survey, io.BytesIO(jpeg()))
    url, stored = reverse(view, args=[photo.uid]), getattr(photo, field)
    stored.storage.delete(stored.name)

    response = client_of(surveyor).get(url)
    assert response.status_code == 410
    assert "missing from the server" in response.text
    assert "no-store" in response["Cache-Control"]
    assert client_of(outsider).get(url).status_code == 404


def saved(kind, **options):
    buffer = io.BytesIO()
    Image.radial_gradient("L").resize((32, 24)).convert("RGB").save(buffer, kind, **options)
    return buffer.getvalue()


def reason(content):
    with pytest.raises(Refused) as refusal:
        prepare_photo(io.BytesIO(content))
    return render(refusal.value.errors["image"][0], "en")


def png_claiming(width, height):
    content = saved("PNG")
    header = b"IHDR" + struct.pack(">II", width, height) + content[24:29]
    return content[:12] + header + struct.pack(">I", zlib.crc32(header)) + content[33:]


def progressive_jpeg_claiming(width, height):
    content = saved("JPEG", progressive=True)
    at = content.index(b"\xff\xc2") + 5
    return content[:at] + struct.pack(">HH", height, width) + content[at + 4 :]


@pytest.mark.filterwarnings("ignore::PIL.Image.DecompressionBombWarning")
@pytest.mark.parametrize(
    ("content", "limit"),
    [
        (png_claiming(60_000, 60_000), "120 megapixels"),
        (png_claiming(11_000, 11_000), "120 megapixels"),
        (png_claiming(8_000, 8_000), "52 megapixels"),
        (png_claiming(1, 40_000_000), "65,535 pixels"),
        (progressive_jpeg_claiming(8_000, 8_000), "52 megapixels"),
    ],
    ids=range(5),
)
def test_a_small_file_of_many_pixels_is_refused_by_its_header(content, limit):
    assert limit in reason(content)


@pytest.mark.parametrize("kind", ["GIF", "TIFF", "BMP", "EPS", "PDF"])
def test_other_kinds_of_picture_are_refused(kind):
    assert "not a whole JPEG" in reason(saved(kind))


def test_only_the_pixels_of_an_upload_are_kept():
    markup = b"<script>alert(1)</script>"
    assert "not a whole JPEG" in reason(b'<svg xmlns="http://www.w3.org/2000/svg">' + markup + b"</svg>")
    prepared = prepare_photo(io.BytesIO(saved("JPEG", comment=markup) + markup))
    assert markup not in prepared.image + prepared.thumbnail


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP"])
def test_a_damaged_picture_gives_a_photo_or_a_refusal(kind):
    exif = Image.Exif()
    exif.update({0x0112: 6, 0x010F: "Maker", 0x011A: 72.0})
    whole, dice, outcomes = saved(kind, exif=exif), random.Random(1), set()
    for _ in range(300):
        content = bytearray(whole)
        content[dice.randrange(len(content))] = dice.randrange(13)
        try:
            outcomes.add(Image.open(io.BytesIO(prepare_photo(io.BytesIO(content)).image)).format)
        except Refused:
            outcomes.add("refused")
    assert outcomes == {"JPEG", "refused"}
