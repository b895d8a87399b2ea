from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from codes.bridges.pier import assess
from screening.bridges.models import Bridge, Pier
from screening.core.models import ApiToken
from tests.screening.exchange.bridge_files.lists import add, call_every_route, facts, pier

JSON = "application/json"


def program(user, may_write=True):
    return Client(headers={"authorization": f"Bearer {ApiToken.objects.issue(user, 'test', may_write)}"})


def test_create_run_change_and_read(engineer):
    api = program(engineer)
    replies = call_every_route(api)
    assert [each.status_code for each in replies] == [201, 202, 200, 409, 200, 200, 200]
    bridge, page, one = (each.json() for each in replies[-3:])
    dcr = assess(Pier.objects.first().calculator_input)["dcr"]
    assert page["results"] == [bridge]
    assert [(each["state"], each["result"] and each["result"]["dcr"]) for each in bridge["piers"]] == [
        ("current", dcr),
        ("not_run", None),
    ]
    assert one["working"]["dcr"] == bridge["worst_dcr"] == dcr
    sent = {"facts": bridge["facts"] | {"soil": "C"}, "version": bridge["version"]}
    assert api.put(f"/api/v1/bridges/{bridge['uid']}/", sent, JSON).json()["worst_dcr"] is None
    stale = api.get(f"/api/v1/bridges/piers/{one['uid']}/").json()
    assert (stale["state"], stale["result"], stale["working"]) == ("stale", None, None)


def test_bad_input_is_refused_by_field(engineer, organisation):
    api, bridge = program(engineer), add(organisation)
    for sent, field in [
        ([], "body"),
        ({}, "facts"),
        ({"facts": 3}, "input"),
        ({"facts": facts(), "x": 1}, "x"),
        ({"facts": facts()}, "reference"),
        ({"facts": facts(pier(diameter_mm=1.5))}, "piers.1.section.diameter_mm"),
    ]:
        reply = api.post("/api/v1/bridges/", sent, JSON)
        assert (reply.status_code, list(reply.json()["errors"])) == (400, [field])
    assert (
        api.put(f"/api/v1/bridges/{bridge.uid}/", {"facts": facts(), "version": "1"}, JSON).status_code == 400
    )
    assert list(api.get("/api/v1/bridges/?provnce=57").json()["errors"]) == ["provnce"]
    assert Bridge.objects.get().version == 1


def test_who_may_do_what(engineer, manager, outsider, organisation):
    bridge = add(organisation)
    address = f"/api/v1/bridges/{bridge.uid}/"
    for api, expected in [
        (program(manager), [200, 200, 403, 403]),
        (program(engineer, may_write=False), [200, 200, 403, 403]),
        (program(outsider), [404] * 4),
    ]:
        replies = [
            api.get(address),
            api.get(f"/api/v1/bridges/piers/{bridge.piers.get().uid}/"),
            api.put(address, {"facts": facts(), "version": 1}, JSON),
            api.post(f"{address}run/"),
        ]
        assert [each.status_code for each in replies] == expected
    assert program(manager).post("/api/v1/bridges/", {"facts": facts()}, JSON).status_code == 403
    assert program(outsider).get("/api/v1/bridges/").json()["results"] == []


def test_a_longer_list_takes_no_more_queries(client_of, manager, organisation):
    client, counts = client_of(manager), []
    for number in range(3):
        add(organisation, reference=f"B{number}")
        with CaptureQueriesContext(connection) as queries:
            assert len(client.get("/api/v1/bridges/").json()["results"]) == number + 1
        counts.append(len(queries))
    assert counts[1] == counts[2]
