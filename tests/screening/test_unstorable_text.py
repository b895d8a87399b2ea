"""PostgreSQL refuses a NUL in any text, where SQLite takes it: neither may end in a crash."""

import pytest

from screening.buildings.filters import BuildingFilter
from tests.cast import jpeg
from tests.device import new_survey, send, send_photo

NUL = "a\0b"


@pytest.mark.parametrize("page", ["/buildings/", "/map/", "/map/points/"])
def test_a_filter_with_a_nul(client_of, manager, building, page):
    client = client_of(manager)
    for name in BuildingFilter.base_fields:
        assert client.get(page, {name: NUL}).status_code in (200, 400), name


def test_a_sign_in_with_a_nul(client, db):
    assert client.post("/accounts/sign-in/", {"username": NUL, "password": NUL}).status_code == 200


def test_a_survey_or_caption_with_a_nul(client_of, surveyor, building):
    client = client_of(surveyor)
    for facts in ({"name": NUL}, {"notes": NUL}, {NUL: "unknown fact"}):
        assert send(client, new_survey(**facts)).status_code in (201, 400)
    assert send_photo(client, building.survey.uid, jpeg(), caption=NUL).status_code == 400
