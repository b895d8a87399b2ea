"""No URL shows one organisation another's building, survey, photo or PDF."""

import io

import pytest
from django.test import Client

from screening.accounts.models import Role
from screening.buildings.surveys.photos import add_photo
from tests.cast import jpeg, make_building, make_user

SECRET = "Secret school"


@pytest.fixture
def ours(organisation, surveyor):
    building = make_building(organisation, surveyor=surveyor, name=SECRET, campus=SECRET)
    return building, add_photo(building.survey, io.BytesIO(jpeg()))


@pytest.fixture
def stranger(outsider, client_of):
    return client_of(make_user(outsider.organisation, Role.SURVEYOR, "stranger"))


def test_our_rows_are_404_to_others_and_need_a_sign_in(ours, stranger, client_of, surveyor):
    building, photo = ours
    for url in (
        f"/buildings/{building.uid}/",
        f"/reports/buildings/{building.uid}.pdf",
        f"/surveys/photos/{photo.uid}.jpg",
        f"/surveys/photos/{photo.uid}/small.jpg",
        f"/api/v1/buildings/{building.uid}/",
        f"/api/v1/surveys/{building.survey.uid}/",
    ):
        assert client_of(surveyor).get(url).status_code == 200, url
        assert stranger.get(url).status_code == 404, url
        assert Client().get(url).status_code in (302, 403), url


def test_our_ids_in_their_own_urls_show_nothing(ours, stranger, outsider):
    building, photo = ours
    theirs = make_building(outsider.organisation)
    for url in (
        "/buildings/",
        f"/buildings/?campus={building.campus.uid}",
        f"/buildings/{theirs.uid}/?survey={building.survey.uid}",
        f"/field/?building={building.uid}",
        f"/field/?survey={building.survey.uid}",
        f"/map/?campus={building.campus.uid}",
    ):
        assert SECRET not in stranger.get(url).text, url
    for prefix in ("/media/", "/static/", "/static/../media/"):
        assert stranger.get(prefix + photo.image.name).status_code == 404
