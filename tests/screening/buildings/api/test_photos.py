import io
from uuid import uuid4

import pytest
from PIL import ExifTags, Image, ImageFile

from screening.buildings.models import Photo
from tests.cast import jpeg
from tests.device import send_photo


@pytest.fixture
def upload(client_of, surveyor, building):
    return lambda *args, **labels: send_photo(client_of(surveyor), building.survey.uid, *args, **labels)


def encoded(picture, kind):
    buffer = io.BytesIO()
    picture.save(buffer, kind)
    return buffer.getvalue()


def test_two_pictures_of_one_name_are_both_kept(upload):
    upload(jpeg("red"))
    upload(jpeg("blue"))
    assert len({photo.image.read() for photo in Photo.objects.all()}) == 2


def test_sending_a_photo_again_stores_it_once_and_may_relabel_it(upload):
    uid = uuid4()
    assert [upload(jpeg(), uid, tag="front").status_code for _ in range(2)] == [201, 200]
    upload(None, uid, caption="รอยร้าว")
    assert list(Photo.objects.values_list("tag", "caption")) == [("front", "รอยร้าว")]


def test_a_sideways_photo_is_served_upright_without_its_metadata(upload, client_of, manager):
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = 6
    stored = upload(jpeg(size=(400, 300), exif=exif)).json()
    for url in (stored["url"], stored["thumbnail_url"]):
        served = Image.open(io.BytesIO(client_of(manager).get(url).getvalue()))
        assert (served.size, dict(served.getexif())) == ((300, 400), {})


def test_a_transparent_picture_gets_a_white_ground(upload):
    upload(encoded(Image.new("RGBA", (20, 20)), "PNG"))
    assert Image.open(Photo.objects.get().image).getpixel((5, 5)) == (255, 255, 255)


@pytest.mark.parametrize(
    "content",
    [b"", b"<svg onload=alert(1)>", jpeg()[:900], encoded(Image.new("1", (12000, 12000)), "PNG"), None],
    ids=["empty", "markup", "cut short", "too many pixels", "absent"],
)
@pytest.mark.filterwarnings("ignore::PIL.Image.DecompressionBombWarning")
def test_what_is_not_a_usable_picture_is_refused(upload, content, monkeypatch):
    monkeypatch.setattr(ImageFile, "LOAD_TRUNCATED_IMAGES", True)  # as after printing a report
    assert list(upload(content).json()["errors"]) == ["image"]
    assert not Photo.objects.exists()


def test_a_photo_can_be_removed_twice(upload, client_of, surveyor, building):
    url = f"/api/v1/surveys/{building.survey.uid}/photos/{upload(jpeg()).json()['uid']}/"
    assert [client_of(surveyor).delete(url).status_code for _ in range(2)] == [204, 204]
    assert not Photo.objects.exists()
