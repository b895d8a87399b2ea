import re

import pytest

PAGES = ["/field/", "/field/work/", "/field/guide/", "/field/pages/th/offline.html"]


def test_a_surveyor_gets_the_form_in_their_language(client_of, surveyor):
    page = client_of(surveyor, "th").get("/field/").text
    assert "/field/description/th.json" in page
    assert "สำรวจอาคาร" in page


@pytest.mark.parametrize("url", [*PAGES, "/field/description/en.json"])
def test_managers_and_strangers_are_refused(client, client_of, manager, url):
    assert client_of(manager).get(url).status_code == 403
    assert client.get(url).url.startswith("/accounts/sign-in/")


@pytest.mark.parametrize("url", PAGES)
def test_a_page_is_the_same_for_every_user_and_building(client_of, surveyor, outsider, building, url):
    ours = client_of(surveyor).get(url, {"building": building.uid, "survey": building.survey.uid})
    assert ours.status_code == 200
    assert ours.content == client_of(outsider).get(url).content


def test_the_form_asks_at_once_for_its_scripts_but_not_for_those_loaded_on_demand(client_of, surveyor):
    page = client_of(surveyor).get("/field/").text
    asked = re.findall(r'rel="modulepreload" href="/static/([^"]+)"', page)
    assert {"field/steps.js", "field/sketch.js", "common/language.js"} <= set(asked)
    assert not [name for name in asked if re.search("pin_map|scoring|inspection", name)]
    assert len(asked) == len(set(asked))
