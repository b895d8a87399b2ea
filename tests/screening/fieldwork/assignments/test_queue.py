import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from screening.buildings import assigning
from screening.buildings.models import Assignment, Source
from tests.cast import make_building, make_campus_record
from tests.device import new_survey, send

QUEUE = "/assignments/queue/"


def desk(organisation, name, district="พาน", province="เชียงราย"):
    facts = {"name": name, "province": province, "district": district}
    return make_building(organisation, facts, source=Source.DESK)


def names(client, query=""):
    return [row["record"].name for row in client.get(f"{QUEUE}?{query}").context["rows"]]


def post(client, to=None, ticked=(), shown=None, query="", **more):
    form = {
        "action": "assign" if to else "unassign",
        "surveyor": to.uid if to else "",
        "scope": "ticked" if shown is None else "all",
        "records": [each.uid for each in ticked],
        "shown": shown or "",
    }
    return client.post(f"{QUEUE}?{query}", form | more)


def holders():
    return {str(each): each.surveyor for each in Assignment.objects.open()}


@pytest.fixture
def three(organisation):
    places = [("Calm", "พล", "ขอนแก่น"), ("Phan", "พาน"), ("Mae Chan", "แม่จัน")]
    return [desk(organisation, *place) for place in places]


@pytest.mark.both_databases
def test_an_officer_ranks_assigns_reassigns_and_unassigns(
    client_of, three, building, officer, surveyor, engineer
):
    client = client_of(officer)
    assert names(client) == ["Mae Chan", "Phan", "Calm"]
    page = client.get(QUEUE).text
    assert "factor of three" in page and "(estimate)" in page

    assert post(client, surveyor, three[:2], note="Ring first").status_code == 302
    assert names(client, "assigned=nobody") == ["Mae Chan"]
    assert names(client, f"assigned={surveyor.uid}&province=57") == ["Phan"]
    post(client, engineer, shown=1, query=f"assigned={surveyor.uid}&province=57")
    assert holders() == {"Calm": surveyor, "Phan": engineer}

    post(client, surveyor, shown=3)
    assert set(holders().values()) == {surveyor}
    pack = client_of(surveyor).get("/api/v1/field/").json()["assignments"]
    assert {each["name"]: each["note"] for each in pack} == {"Calm": "Ring first", "Phan": "", "Mae Chan": ""}

    post(client, shown=2, query="assigned=someone&province=57")
    assert names(client, "assigned=someone") == ["Calm"]
    for record, outcome in zip(three, ("surveyed", "refused", "demolished"), strict=True):
        send(client_of(surveyor), new_survey() | {"building": str(record.uid), "outcome": outcome})
    assert names(client) == ["Phan"]
    assert "Entry refused" in client.get(QUEUE).text


@pytest.mark.both_databases
def test_a_campus_leaves_only_when_finished_with_a_survey(client_of, organisation, officer, surveyor):
    record, client, phone = (
        make_campus_record(organisation, "School"),
        client_of(officer),
        client_of(surveyor),
    )

    def assigned():
        post(client, surveyor, [record])
        return Assignment.objects.open().get(campus=record.campus)

    phone.delete(f"/api/v1/assignments/{assigned().uid}/")
    assert names(client, "assigned=nobody") == ["School"]

    assignment = assigned()
    assert f"?campus={record.campus.uid}" in phone.get(record.get_absolute_url()).text
    send(phone, new_survey() | {"campus": str(record.campus.uid)})
    assert names(client, "assigned=someone&source=campus") == ["School"]
    withdraw = f"/assignments/buildings/{record.uid}/{assignment.uid}/withdraw/"
    assert [each.post(withdraw).status_code for each in (phone, client)] == [403, 302]
    assert names(client, "assigned=nobody") == ["School"]
    assigned()
    post(client, ticked=[record])
    assert names(client, "assigned=nobody") == ["School"]

    phone.delete(f"/api/v1/assignments/{assigned().uid}/")
    assert names(client) == []
    make_campus_record(organisation, "School", subdistrict="สันกลาง")
    assert client.get(QUEUE).text.count("has the same name") == 2


def test_refusals_change_nothing(client_of, three, officer, surveyor, manager, outsider, monkeypatch):
    client = client_of(officer)
    assert 'name="records"' not in client_of(manager).get(QUEUE).text
    assert post(client_of(surveyor), surveyor, three).status_code == 403
    assert names(client_of(outsider)) == []
    monkeypatch.setattr(assigning, "MOST_AT_ONCE", 2)
    for response, why in [
        (post(client_of(outsider), outsider, three[:1]), "has changed"),
        (post(client, outsider, three[:1]), "valid choice"),
        (post(client, manager, three[:1]), "valid choice"),
        (post(client, surveyor), "Tick at least one"),
        (post(client, ticked=three, action="assign"), "Choose who"),
        (post(client, surveyor, records="x"), "did not arrive whole"),
        (post(client, surveyor, shown=2), "has changed"),
        (post(client, surveyor, shown=3), "At most 2"),
        (post(client, surveyor, shown=3, query="province=nowhere"), "not valid"),
        (client.get(f"{QUEUE}?assigned={outsider.uid}"), "not valid"),
    ]:
        assert response.status_code == 400 and why in response.text, why
    assert not Assignment.objects.exists()


def test_queries_do_not_grow_with_the_rows(client_of, organisation, three, officer, surveyor, engineer):
    client = client_of(officer)
    make_campus_record(organisation, "First")

    def queries(shown):
        with CaptureQueriesContext(connection) as made:
            for to in (surveyor, engineer):
                assert post(client, to, shown=shown).status_code == 302
            assert len(names(client)) == Assignment.objects.open().count() == shown
            post(client, shown=shown)
        assert not holders()
        return len(made)

    few = queries(4)
    for number in range(6):
        desk(organisation, f"Building {number}")
        make_campus_record(organisation, f"Campus {number}")
    assert queries(16) == few
