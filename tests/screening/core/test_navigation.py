import pytest

from screening.accounts.models import Role
from screening.core.navigation import navigation
from screening.core.templatetags.components import baht, one_in, rough
from tests.cast import make_user


def labels(links):
    return [str(link["label"]) for link in links]


def test_a_surveyor_sees_only_their_work_and_the_buildings(surveyor):
    shown = navigation(surveyor, "/field/work/", "")
    assert labels(shown["sections"]) == ["Buildings", "Fieldwork"]
    assert labels(shown["tabs"]) == ["My work", "My inspections", "Guide"]


@pytest.mark.parametrize("role", Role.values)
def test_every_link_that_a_role_is_shown_opens(role, organisation, client_of):
    user = make_user(organisation, role)
    client, first = client_of(user), navigation(user, "/", "")
    assert len(first["sections"]) <= 7
    urls = {link["url"] for link in first["own_menu"] + first["sections"]}
    for section in first["sections"]:
        urls |= {tab["url"] for tab in navigation(user, section["url"], "")["tabs"]}
    assert client.get("/").url in urls
    assert {url: code for url in urls if (code := client.get(url).status_code) != 200} == {}


def test_tabs_take_the_filter_along_and_count_what_waits(building, officer, client_of):
    client = client_of(officer)
    assert 'href="/map/?province=57"' in client.get("/dashboard/?province=57").text
    assert '<span class="count">1</span>' in client.get("/review/").text


def test_estimates_show_few_figures():
    assert [rough(each) for each in (0, 0.0004, 0.034, 2.5001, 960, 12_345)] == [
        "0",
        "<0.001",
        "0.03",
        "3",
        "1,000",
        "10,000",
    ]
    assert [baht(each) for each in (0, 84_321, 999_999, 52_340_000)] == [
        "0 baht",
        "84,000 baht",
        "1 million baht",
        "52 million baht",
    ]
    assert [one_in(each) for each in (0, 0.034, 0.9)] == ["under 1 in 10,000", "1 in 30", "over 1 in 2"]
