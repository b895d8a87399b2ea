import pytest
from django.db import connection
from django.http import QueryDict
from django.test.utils import CaptureQueriesContext

from codes.thailand.places import alphabetical
from screening.buildings.filters import BuildingFilter
from screening.buildings.models import Campus
from tests.cast import make_building
from tests.rows import add_rows


def names(client, query=""):
    return [building.name for building in client.get(f"/buildings/?{query}").context["page"]]


def test_only_the_organisation_sees_its_buildings(building, surveyor, manager, outsider, client_of, client):
    assert [names(client_of(user)) for user in (surveyor, manager, outsider)] == [[building.name]] * 2 + [[]]
    assert client.get("/buildings/").status_code == 302


def test_highest_risk_comes_first_and_unknown_before_low(organisation, manager, client_of):
    for level in ("low", "unknown", "high", "medium"):
        add_rows(organisation, name=level, risk_level=level, detailed_evaluation=False)
    add_rows(organisation, name="medium, flagged", risk_level="medium")
    assert names(client_of(manager)) == ["high", "medium, flagged", "medium", "unknown", "low"]


@pytest.mark.parametrize("sort", ["", "name", "surveyed"])
def test_look_alikes_are_each_on_exactly_one_page(organisation, manager, client_of, sort):
    made = add_rows(organisation, 120, name="อาคารเรียน")
    client = client_of(manager)
    pages = [
        client.get("/buildings/", {"sort": sort, "page": number}).context["page"] for number in (1, 2, 3)
    ]
    assert sorted(building.uid for page in pages for building in page) == sorted(each.uid for each in made)


@pytest.mark.parametrize("words", ["น้ำ", "๒", "CHIANG rai", "เชียงราย ถัง", "100%25"])
def test_search_takes_words_in_any_order_case_or_digits(organisation, manager, client_of, words):
    make_building(organisation, name="ถังน้ำ 2 100%", reference="A")
    make_building(organisation, name="Hall 1000", reference="B", province="ภูเก็ต", district=None)
    assert names(client_of(manager), f"q={words}") == ["ถังน้ำ 2 100%"]


@pytest.mark.parametrize(
    ("query", "columns"),
    [
        ("province=50", {"province": "50"}),
        ("province=none", {"province": ""}),
        ("district=5702", {"district": "5702"}),
        ("risk=unknown", {"risk_level": "unknown"}),
        ("evaluation=no", {"detailed_evaluation": False}),
        ("evaluation=unknown", {"detailed_evaluation": None}),
        ("use=hospital", {"use": "hospital"}),
        ("use=none", {"use": ""}),
        ("source=desk", {"source": "desk"}),
        ("position=none", {"longitude": None}),
        ("area=100,13,101,14", {"latitude": 14, "longitude": 100}),
    ],
)
def test_each_filter_narrows_the_list(organisation, manager, client_of, query, columns):
    add_rows(organisation, name="other")
    add_rows(organisation, name="wanted", **columns)
    assert names(client_of(manager), query) == ["wanted"]


def test_a_campus_filter_works_only_inside_its_organisation(organisation, manager, outsider, client_of):
    campus = make_building(organisation, name="wanted", campus="Hill school").campus
    make_building(organisation, campus="River school")
    assert names(client_of(manager), f"campus={campus.uid}") == ["wanted"]
    assert "River school" in client_of(manager).get(f"/buildings/?district=5701&campus={campus.uid}").text
    refused = client_of(outsider).get(f"/buildings/?district=5701&campus={campus.uid}")
    assert refused.status_code == 400
    assert "Hill school" not in refused.text


@pytest.mark.parametrize(
    ("query", "field"),
    [
        ("province=99", "province"),
        ("district=9999", "district"),
        ("province=50&district=5701", "district"),
        ("risk=HIGH", "risk"),
        ("risk=high&risk=low", "risk"),
        ("evaluation=1", "evaluation"),
        ("use=castle", "use"),
        ("source=x", "source"),
        ("campus=x", "campus"),
        ("area=101,13,100,14", "area"),
        ("q=%00", "q"),
        ("sort=x", "sort"),
    ],
)
def test_a_bad_filter_is_named_and_shows_no_rows(organisation, manager, client_of, query, field):
    add_rows(organisation, name="Town hall")
    response = client_of(manager).get(f"/buildings/?{query}")
    assert (response.status_code, list(response.context["filters"].errors)) == (400, [field])
    assert "Town hall" not in response.text


def test_a_caller_that_forgets_to_check_the_filter_gets_no_rows(manager):
    with pytest.raises(ValueError, match="risk"):
        BuildingFilter(QueryDict("risk=red"), manager).buildings()


def test_links_keep_the_filter(organisation, manager, client_of):
    add_rows(organisation, 51)
    text = client_of(manager).get("/buildings/?province=57&risk=high").text
    assert 'href="/map/?province=57&amp;risk=high"' in text
    assert 'href="?province=57&amp;risk=high&amp;page=2"' in text


def test_an_empty_list_says_why(organisation, surveyor, client_of):
    client = client_of(surveyor)
    assert "Survey your first building" in client.get("/buildings/").text
    add_rows(organisation)
    assert "No building matches" in client.get("/buildings/?risk=low").text


def test_names_stay_text(organisation, manager, client_of):
    add_rows(organisation, name="<b>Hall</b>")
    text = client_of(manager).get("/buildings/?q=<b>").text
    assert "&lt;b&gt;Hall" in text
    assert "<b>" not in text


def test_thai_names_are_filed_under_their_first_consonant():
    assert sorted(["ตาก", "เชียงราย", "กระบี่", "แพร่"], key=alphabetical) == ["กระบี่", "เชียงราย", "ตาก", "แพร่"]


def test_queries_do_not_grow_with_rows(organisation, manager, client_of, django_assert_num_queries):
    client = client_of(manager)
    add_rows(organisation)
    with CaptureQueriesContext(connection) as few:
        client.get("/buildings/")
    expected = len(few)
    add_rows(organisation, 20, campus=lambda n: Campus.objects.create(organisation=organisation, name=str(n)))
    with django_assert_num_queries(expected):
        client.get("/buildings/")
