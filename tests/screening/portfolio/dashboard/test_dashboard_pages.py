import html
import re
from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from screening.accounts.models import Role
from screening.buildings.curation.merging import merge
from screening.buildings.models import Building, FollowUp
from screening.buildings.surveys.review import approve
from screening.portfolio.dashboard.charts import share
from tests.cast import make_building, make_campus_record, make_user

PAGES = (
    "",
    "ranking/",
    "ranking/campuses/",
    "survey-next/",
    "follow-up/",
    "follow-up/budget/",
    "progress/campus/",
    "methods/",
)


@pytest.fixture
def schools(organisation, surveyor, officer):
    made = [
        make_building(organisation, surveyor=surveyor, name=name, campus=campus, **facts)
        for name, campus, facts in [
            ("Hall <b>", "North", {"occupants": 900}),
            ("Block A", "North", {"occupants": 400, "year_built": 1975}),
            ("Clinic", "South", {"occupants": 30, "use": "hospital", "year_built": 2023}),
            ("Unreviewed", "South", {"occupants": 2000}),
        ]
    ]
    for building in made[:3]:
        approve(building.survey, officer)
    make_campus_record(organisation, "East")
    return made


def step(client, building, days=30, **changes):
    url = f"/dashboard/follow-up/{building.uid}/"
    seen = client.get(url).context["form"].initial.get("seen", "")
    day = timezone.localdate() + timedelta(days)
    return client.post(url, {"stage": "evaluation", "owner": "Works", "date": day, "seen": seen} | changes)


def names(response):
    return [row.building.name for row in response.context["rows"]]


def test_the_ranking_follows_the_filter(schools, manager, client_of):
    client = client_of(manager)
    page = client.get("/dashboard/ranking/")
    assert names(page) == ["Unreviewed", "Hall <b>", "Block A", "Clinic"]
    assert "Hall &lt;b&gt;" in page.text
    assert "Not yet reviewed: 2 of 5" in page.text
    assert names(client.get("/dashboard/ranking/campuses/")) == ["Unreviewed", "Hall <b>"]
    assert names(client.get("/dashboard/ranking/?use=hospital&page=9")) == ["Clinic"]
    for path in PAGES:
        assert client.get(f"/dashboard/{path}?use=castle").status_code == 400


def test_records_with_no_facts_do_not_hide_known_high_risk(schools, organisation, manager, client_of):
    client = client_of(manager)
    for number in range(5):
        make_campus_record(organisation, f"Listed {number}")
    first = client.get("/dashboard/").context["first"]
    assert [row.building.risk_level for row in first] == ["high"] * 4


@pytest.mark.parametrize("query", ["", "built_from=1985"])
def test_each_linked_figure_is_the_length_of_its_list(schools, manager, client_of, query):
    client = client_of(manager)
    text = "".join(client.get(f"/dashboard/{path}?{query}").text for path in ("", "progress/district/"))
    links = set(re.findall(r'<td><a href="([^"]+)">(\d+)</a>', text))
    assert len(links) > 5
    for url, count in links:
        assert client.get(html.unescape(url)).context["filters"].buildings().count() == int(count), url
    counted = [Building.objects.get(pk=each.pk) for each in schools if query == ""]
    if counted:
        fema_and_dpt = client.get("/dashboard/methods/").context["agreement"][0][1][0]
        assert fema_and_dpt[:2] == (4, sum(each.level_fema == each.level_dpt for each in counted))


@pytest.mark.both_databases
def test_a_building_is_followed_to_the_end(schools, manager, officer, client_of):
    client, (hall, block, clinic, _) = client_of(manager), schools
    assert client.get("/dashboard/").context["waiting"] == 4
    step(client, hall, note="Ask <the> engineer")
    step(client, block, -5, stage="budget")
    step(client, clinic, -90, stage="closed")
    listed = client.get("/dashboard/follow-up/").context
    assert [each.building for each in listed["page"]] == [block, hall, clinic]
    assert (listed["overdue"], listed["waiting"]) == (1, 1)
    assert len(client.get("/dashboard/follow-up/budget/").context["page"]) == 1
    assert len(client.get("/dashboard/follow-up/?use=hospital").context["page"]) == 1
    assert "Overdue" in client.get("/dashboard/ranking/").text

    for field, changes in [
        ("owner", {"owner": " "}),
        ("date", {"date": "0202-01-01"}),
        ("date", {"stage": "retrofitted"}),
        ("__all__", {"seen": ""}),
    ]:
        refused = step(client, hall, note="Kept text", **changes)
        assert list(refused.context["form"].errors) == [field] and "Kept text" in refused.text
    step(client, hall, stage="retrofit", date="2575-03-01")
    assert hall.follow_ups.get(current=True).date.year == 2032
    text = client.get(hall.get_absolute_url()).text
    assert "Being retrofitted" in text and "Ask &lt;the&gt; engineer" in text

    merge(hall, block, officer)
    assert "Seeking a budget" in client.get(hall.get_absolute_url()).text
    assert client.get("/dashboard/follow-up/").context["overdue"] == 1
    step(client, hall, -1, stage="retrofitted")
    assert client.get("/dashboard/follow-up/").context["overdue"] == 0
    assert FollowUp.objects.count() == 5


def test_follow_ups_stay_in_their_organisation(building, manager, surveyor, outsider, client_of):
    step(client_of(manager), building, owner="Private owner")
    url = f"/dashboard/follow-up/{building.uid}/"
    national = make_user(outsider.organisation, Role.NATIONAL)
    for user, status in [(surveyor, 403), (outsider, 404), (national, 403)]:
        assert client_of(user).post(url, {}).status_code == status
    stranger, reader = client_of(outsider), client_of(national)
    for path in PAGES:
        assert building.name not in stranger.get(f"/dashboard/{path}").text
        assert "Private owner" not in reader.get(f"/dashboard/{path}").text
    assert names(reader.get("/dashboard/ranking/")) == [building.name]
    assert "Private owner" not in reader.get(building.get_absolute_url()).text
    assert "Private owner" in client_of(surveyor).get("/dashboard/follow-up/").text


def test_long_lists_are_paged_with_no_more_queries(organisation, manager, client_of):
    client = client_of(manager)

    def queries_after_adding(numbers):
        for number in numbers:
            building = make_building(organisation, campus=f"Campus {number}", occupants=number)
            FollowUp.objects.create(
                organisation=organisation, building=building, stage="budget", date=timezone.localdate()
            )
        client.get("/dashboard/")
        with CaptureQueriesContext(connection) as made:
            for path in PAGES:
                client.get(f"/dashboard/{path}")
        return len(made)

    assert queries_after_adding([1]) == queries_after_adding(range(2, 28))
    rows = client.get("/dashboard/ranking/?page=2").context["rows"]
    assert [(row.place, row.building.occupants) for row in rows] == [(26, 2), (27, 1)]
    last = client.get("/dashboard/progress/campus/?page=2").context["chart"]
    assert (len(last.rows), last.more) == (2, False)


def test_a_share_hides_neither_the_few_nor_the_exceptions():
    assert [share(part, 1000) for part in (0, 1, 500, 999, 1000)] == ["0%", "<1%", "50%", ">99%", "100%"]
