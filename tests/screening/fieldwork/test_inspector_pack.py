import pytest
from django.utils import timezone

from screening.buildings.assigning import assign
from screening.fieldwork.models import Call, Case, Volunteer
from tests.cast import make_building
from tests.inspecting import inspect, make_response, make_volunteer

PACK, AROUND = "/api/v1/field/inspections/", "/api/v1/field/inspections/around/"


@pytest.fixture
def response(organisation):
    return make_response(organisation)


def give(response, inspector, name, **details):
    now = timezone.now()
    case = Case.objects.create(
        response=response, name=name, inspector=inspector, waiting_since=now, **details
    )
    Call.objects.create(case=case, called_at=now, caller_name=f"Caller of {name}")


def test_a_volunteer_gets_only_their_own_and_only_while_admitted(client_of, response, building, engineer):
    volunteer = make_volunteer(response)
    other = make_building(response.organisation, name="Not theirs")
    give(response, engineer, "Not theirs", building=other)
    red = inspect(engineer, response, building, "red")
    Case.objects.filter(building=building).delete()
    give(response, volunteer, "Known", building=building)
    give(response, volunteer, "Fallen", collapse_reported=True)
    client = client_of(volunteer)
    reply = client.get(PACK)
    fallen, known = reply.json()["cards"]
    assert (fallen["standing"], fallen["calls"][0]["caller_name"]) == (None, "Caller of Fallen")
    assert (known["standing"]["notice"], known["standing"]["seen"]) == ("red", [str(red.uid)])
    assert reply.json()["user"]["licence"] == "TEST 1" and "Not theirs" not in reply.text
    assert client.get(PACK, headers={"If-None-Match": reply["ETag"]}).status_code == 304
    assert client.get(AROUND, {"latitude": 19.912, "longitude": 99.826}).status_code == 403

    Volunteer.objects.update(removed_at=timezone.now())
    after = client.get(PACK, headers={"If-None-Match": reply["ETag"]}).json()
    assert after["cards"] == after["responses"] == after["buildings"] == []


def test_staff_get_their_assigned_buildings_and_those_around(
    client_of, response, building, surveyor, officer, outsider, manager
):
    near = make_building(response.organisation, name="Near", latitude=19.9125)
    make_building(response.organisation, name="Far", latitude=19.92)
    assign(near, surveyor, officer, "")
    client, here = client_of(surveyor), {"latitude": 19.9126, "longitude": 99.826}
    assert [each["name"] for each in client.get(PACK).json()["buildings"]] == ["Near"]
    assert [each["name"] for each in client.get(AROUND, here).json()] == ["Near", building.name]
    assert client.get(AROUND, {"latitude": 90, "longitude": 180}).json() == []
    assert client.get("/api/v1/field/").json()["responding"] is True
    assert (
        client_of(outsider).get(AROUND, here).json()
        == client_of(outsider).get(PACK).json()["responses"]
        == []
    )
    assert client_of(manager).get(PACK).status_code == 403


def test_the_queries_do_not_grow_with_the_cards(client_of, response, surveyor, django_assert_max_num_queries):
    for number in range(12):
        give(response, surveyor, str(number), building=make_building(response.organisation))
    client = client_of(surveyor)
    with django_assert_max_num_queries(16):
        assert len(client.get(PACK).json()["cards"]) == 12
