import random

import pytest
from django.db import connection

from screening.buildings.models import Building
from tests.cast import make_building
from tests.rows import add_rows

COUNTRY = {"bbox": "97,5,106,21", "zoom": 6}
NEW_UID = {"sqlite": "printf('%016x%016x', n, id)", "postgresql": "gen_random_uuid()"}


def points(client, **query):
    return [each["properties"] for each in client.get("/map/points/", COUNTRY | query).json()["features"]]


def listed(client, group, **query):
    return client.get("/buildings/", {"area": ",".join(map(str, group["area"])), **query}).context["page"]


def spread_north(copies):
    """Repeats every row up the country. In SQL, because the ORM takes many seconds over so many."""
    changed = {
        "uid": NEW_UID[connection.vendor],
        "reference": "id || '-' || n",
        "latitude": f"6 + 14.0 * n / {copies}",
    }
    columns = [field.column for field in Building._meta.concrete_fields if not field.primary_key]
    quoted = connection.ops.quote_name
    connection.check_constraints()  # PostgreSQL alters no table while checks are pending
    with connection.cursor() as cursor:
        # Filling indexes is most of the cost. The test's rollback brings them back.
        for name, kind in connection.introspection.get_constraints(cursor, "buildings_building").items():
            if kind["index"] and not kind["unique"]:
                cursor.execute(f"DROP INDEX {quoted(name)}")
        cursor.execute(
            f"WITH RECURSIVE copies(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM copies WHERE n < {copies}) "
            f"INSERT INTO buildings_building ({', '.join(map(quoted, columns))}) "
            f"SELECT {', '.join(changed.get(column) or quoted(column) for column in columns)} "
            "FROM copies CROSS JOIN buildings_building"
        )


def test_longitude_comes_first(organisation, manager, client_of):
    building = make_building(organisation, latitude=19.91, longitude=99.83)
    (feature,) = client_of(manager).get("/map/points/", COUNTRY).json()["features"]
    assert feature["geometry"] == {"type": "Point", "coordinates": [99.83, 19.91]}
    assert feature["properties"]["url"] == building.get_absolute_url()
    assert feature["properties"]["level"] == building.risk_level


def test_the_oldest_of_20_000_is_found_and_totals_match_the_list(organisation, manager, client_of):
    add_rows(organisation, 200, year_built=1990)
    spread_north(99)
    Building.objects.filter(pk=Building.objects.latest("pk").pk).update(name="The oldest", year_built=1932)
    client = client_of(manager)
    assert [point["name"] for point in points(client, built_to=1950)] == ["The oldest"]
    assert client.get("/buildings/?built_to=1950").context["totals"].buildings == 1
    assert sum(point["count"] for point in points(client)) == 20_000
    assert client.get("/buildings/").context["totals"].buildings == 20_000


def test_100_000_points_come_back_grouped_at_any_zoom(organisation, manager, client_of):
    add_rows(organisation, 200, longitude=lambda n: 97.5 + n / 25)
    spread_north(499)
    client = client_of(manager)
    for zoom in (6, 19):
        response = client.get("/map/points/", COUNTRY | {"zoom": zoom})
        assert sum(each["properties"]["count"] for each in response.json()["features"]) == 100_000
        assert len(response.content) < 200_000
    assert client.get("/map/").context["totals"].buildings == 100_000


def test_2_000_at_one_spot_lead_to_a_paged_list(organisation, manager, client_of):
    add_rows(organisation, 2000)
    add_rows(organisation, latitude=19.92)
    client = client_of(manager)
    (group,) = points(client, bbox="99.829,19.909,99.831,19.911", zoom=19)
    last = listed(client, group, page=40)
    assert (group["count"], last.paginator.count, len(last), last.has_next()) == (2000, 2000, 50, False)


def test_each_group_lists_exactly_its_own_buildings(organisation, manager, client_of):
    chance = random.Random(1)
    add_rows(
        organisation,
        200,
        latitude=lambda _: chance.uniform(17, 20),
        longitude=lambda _: chance.uniform(98, 101),
    )
    client = client_of(manager)
    groups = [point for point in points(client) if point["count"] > 1]
    assert len(groups) > 4
    assert [listed(client, group).paginator.count for group in groups] == [group["count"] for group in groups]


def test_a_group_with_an_unknown_building_is_not_low(organisation, manager, client_of):
    add_rows(organisation, 9, risk_level="low")
    add_rows(organisation, risk_level="unknown")
    (group,) = points(client_of(manager))
    assert (group["level"], group["levels"]) == ("unknown", {"high": 0, "medium": 0, "low": 9, "unknown": 1})


def test_markers_follow_the_method_and_count_unreviewed_buildings(organisation, manager, client_of):
    add_rows(organisation, state="approved", risk_level="medium", level_nrc="low")
    client = client_of(manager)
    assert [(each["level"], each["risk"]) for each in points(client, colour="nrc")] == [("low", "medium")]
    add_rows(organisation, state="submitted", level_nrc="low")
    (group,) = points(client)
    assert (group["level"], group["levels"]["high"], group["unreviewed"]) == ("high", 1, 1)
    assert points(client, colour="nrc")[0]["level"] == "low"


def test_only_the_organisation_sees_its_points(building, surveyor, officer, outsider, client_of, client):
    assert [len(points(client_of(user))) for user in (surveyor, officer, outsider)] == [1, 1, 0]
    assert client.get("/map/points/", COUNTRY).status_code == 302


@pytest.mark.parametrize(
    ("name", "value"),
    [("bbox", ""), ("bbox", "1,2,3"), ("bbox", "nan,5,106,21"), ("zoom", 99), ("zoom", "x"), ("risk", "red")],
)
def test_a_bad_request_names_its_field(manager, client_of, name, value):
    response = client_of(manager).get("/map/points/", COUNTRY | {name: value})
    assert (response.status_code, list(response.json()["errors"])) == (400, [name])
