import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from screening.buildings.totals import Totals
from screening.portfolio.maps.bands import risk_band, share
from tests.rows import add_rows


@pytest.mark.parametrize(
    ("high", "medium", "low", "unknown", "shade"),
    [
        (0, 0, 0, 714, "unknown"),
        (0, 0, 1, 714, "unknown"),
        (0, 0, 5, 5, "unknown"),
        (0, 0, 6, 5, "low"),
        (0, 1, 4, 0, "low"),
        (0, 2, 6, 0, "medium"),
        (1, 0, 999, 0, "medium"),
        (1, 0, 4, 0, "medium"),
        (2, 0, 6, 0, "high"),
        (1, 0, 3, 0, "few"),
        (1, 0, 0, 0, "few"),
        (1, 0, 0, 714, "few"),
    ],
)
def test_the_rule_that_the_legend_states(high, medium, low, unknown, shade):
    assert risk_band(Totals(high + medium + low + unknown, high, medium, low, unknown)).shade == shade


def test_a_share_is_never_rounded_to_none_or_all():
    assert [share(part, 1000) for part in (0, 1, 250, 999, 1000)] == ["", "<1%", "25%", ">99%", "100%"]


def shades(response):
    return {each.code: each.band.shade for each in response.context["provinces"]}


def test_no_buildings_and_unknown_buildings_are_told_apart(organisation, manager, client_of):
    add_rows(organisation, 3, province="50", risk_level="unknown", source="desk")
    add_rows(organisation)
    response = client_of(manager).get("/map/")
    shown = shades(response)
    assert (len(shown), shown["57"], shown["50"], shown["10"]) == (77, "few", "unknown", "empty")
    assert "Not surveyed</span> (75)" in " ".join(response.text.split()).replace(" </span>", "</span>")
    assert "1 of 1 (100%)" in response.text


def test_each_colouring_gives_its_shade_and_count_to_provinces_and_districts(
    organisation, manager, client_of
):
    approved = {"state": "approved", "hazard": "moderately_high", "level_nrc": "low"}
    add_rows(organisation, 3, occupants=400, regulation_gap="yes", **approved)
    add_rows(organisation, 5, risk_level="low", regulation_gap="no", **approved)
    add_rows(organisation, 2, state="recorded", source="desk", hazard="high", occupants=9000)
    client = client_of(manager)
    for colour, expected in {
        "risk": ("high", "5 of 10 (50%)"),
        "nrc": ("low", "0 of 8"),
        "fema": ("unknown", "–"),
        "surveyed": ("step4", "8 of 10 (80%)"),
        "people": ("step3", "19,200"),
        "hazard": ("step2", "10 of 10 (100%)"),
        "gap": ("step2", "3 of 8 (38%)"),
    }.items():
        page = client.get(f"/map/?province=57&use=school&colour={colour}").context
        province, district = page["provinces"][0], page["districts"][0]
        assert {(each.band.shade, each.reading.figure) for each in (province, district)} == {expected}, colour
        assert district.query == f"province=57&use=school&colour={colour}&district=5701"
    assert client.get("/map/?colour=red").status_code == 400


def test_unknown_occupants_are_not_nobody(organisation, manager, client_of):
    add_rows(organisation, 6)
    page = client_of(manager).get("/map/?colour=people")
    assert shades(page)["57"] == "unknown"
    assert "occupants unknown: 6" in page.text


@pytest.mark.parametrize("query", ["risk=low", "province=57", "district=5701"])
def test_a_province_that_the_filter_hides_is_not_called_unsurveyed(organisation, manager, client_of, query):
    add_rows(organisation)
    add_rows(organisation, province="50", district="5001")
    response = client_of(manager).get(f"/map/?{query}")
    assert "Not surveyed" not in [place.band.name for place in response.context["provinces"]]


def test_buildings_without_a_place_are_counted_and_can_be_listed(organisation, manager, client_of):
    add_rows(organisation, 2, province="", district="")
    add_rows(organisation, 3, latitude=None, longitude=None)
    client = client_of(manager)
    response = client.get("/map/")
    assert response.context["totals"].buildings == 5
    assert "no province to colour: 2" in response.text
    assert "no position to draw: 3" in response.text
    for link, count in (("no_province_query", 2), ("no_position_query", 3)):
        assert client.get(f"/buildings/?{response.context[link]}").context["totals"].buildings == count


@pytest.mark.parametrize("query", ["", "risk=high", "province=50", "province=none", "source=desk&q=1"])
def test_totals_match_the_list(organisation, manager, client_of, query):
    add_rows(
        organisation,
        60,
        name=str,
        province=lambda n: ("57", "50", "")[n % 3],
        risk_level=lambda n: ("high", "medium", "low", "unknown")[n % 4],
        source=lambda n: "desk" if n % 5 else "field",
    )
    client = client_of(manager)
    on_map, in_list = (client.get(f"{path}?{query}").context["totals"] for path in ("/map/", "/buildings/"))
    assert on_map == in_list
    assert on_map.buildings


def test_only_the_organisation_sees_its_buildings(building, officer, outsider, client_of, client):
    assert client_of(officer).get("/map/").context["totals"].buildings == 1
    assert set(shades(client_of(outsider).get("/map/")).values()) == {"empty"}
    assert client_of(outsider).get("/map/?q=school").context["map_data"]["extent"] is None
    districts = [client_of(user).get("/map/districts/?province=57").json() for user in (officer, outsider)]
    assert [each[building.district]["shade"] == "empty" for each in districts] == [False, True]
    assert client.get("/map/").status_code == 302


def test_a_bad_filter_draws_no_map(manager, client_of):
    response = client_of(manager).get("/map/?province=99")
    assert response.status_code == 400
    assert "Province: “99” is not one of the choices." in response.text
    assert 'id="map"' not in response.text


def test_street_tiles_are_used_only_when_set(manager, client_of, settings):
    client = client_of(manager)
    assert "{z}" not in client.get("/map/").text
    settings.TILE_URL = "/tiles/{z}/{x}/{y}.png"
    assert settings.TILE_URL in client.get("/map/").text


@pytest.mark.parametrize("url", ["/map/", "/map/points/?bbox=97,5,106,21&zoom=7"])
def test_queries_do_not_grow_with_rows(organisation, manager, client_of, django_assert_num_queries, url):
    client = client_of(manager)
    add_rows(organisation, 2, province=lambda n: f"5{n}", latitude=lambda n: 10 + n)
    client.get(url)
    with CaptureQueriesContext(connection) as few:
        client.get(url)
    expected = len(few)
    add_rows(organisation, 8, province=lambda n: f"5{n}", latitude=lambda n: 10 + n)
    client.get(url)
    with django_assert_num_queries(expected):
        client.get(url)


def test_a_search_that_finds_very_many_opens_on_their_provinces(building, officer, client_of, monkeypatch):
    def opening():
        data = client_of(officer).get("/map/?q=เชียงราย").context["map_data"]
        return data["extent"], data["fit"]

    assert opening() == ((building.longitude, building.latitude) * 2, ["57"])
    monkeypatch.setattr("screening.portfolio.maps.views.MOST_BY_ID", 0)
    assert opening() == (None, ["57"])
