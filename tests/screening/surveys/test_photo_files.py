import io

import pytest
from django.urls import reverse
from PIL import Image

from codes.errors import Refused
from screening.surveys.images import prepare_photo
from screening.surveys.photos import add_photo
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
