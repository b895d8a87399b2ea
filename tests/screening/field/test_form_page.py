import pytest

from screening.accounts.models import Role
from tests.cast import make_user


def test_a_surveyor_gets_the_form_in_their_language(client_of, surveyor):
    response = client_of(surveyor, "th").get("/field/")
    assert response.context["setup"]["description_url"] == "/field/description/th.json"
    assert "สำรวจอาคาร" in response.text


@pytest.mark.parametrize("url", ["/field/", "/field/description/en.json"])
def test_managers_and_strangers_are_refused(client, client_of, manager, url):
    assert client_of(manager).get(url).status_code == 403
    assert client.get(url).url.startswith("/accounts/sign-in/")


def test_a_teammate_may_survey_the_building_but_not_correct_the_survey(client_of, surveyor, building):
    teammate = client_of(make_user(building.organisation, Role.SURVEYOR, "teammate"))
    assert teammate.get("/field/", {"building": building.uid}).status_code == 200
    assert teammate.get("/field/", {"survey": building.survey.uid}).status_code == 403
    assert client_of(surveyor).get("/field/", {"survey": building.survey.uid}).status_code == 200


def test_an_outsider_finds_neither_building_nor_survey(client_of, outsider, building):
    client = client_of(outsider)
    assert client.get("/field/", {"building": building.uid}).status_code == 404
    assert client.get("/field/", {"survey": building.survey.uid}).status_code == 404


@pytest.mark.parametrize("query", ["building=12", "survey=", "survey=อาคาร"])
def test_a_malformed_id_is_not_found(client_of, surveyor, query):
    assert client_of(surveyor).get(f"/field/?{query}").status_code == 404
