import json
import re

import pytest
from drf_spectacular.drainage import GENERATOR_STATS
from drf_spectacular.validation import validate_schema
from jsonschema import Draft202012Validator

from codes.calculators import CALCULATORS
from screening.buildings.assigning import assign
from screening.buildings.models import Source
from tests.cast import SCHOOL, jpeg, make_building
from tests.device import corrected, new_survey, send, send_photo
from tests.screening.analysis.scenarios.runs import call_every_scenario_route
from tests.screening.exchange.bridge_files.lists import call_every_route
from tests.screening.fieldwork.inspections.routes import call_every_response_route


@pytest.fixture
def schema(program_of, manager):
    GENERATOR_STATS.reset()
    return program_of(manager).get("/api/v1/schema/").json()


def closed(node):
    """A client should allow new keys; this test does not, so that none goes undescribed."""
    if isinstance(node, dict):
        strict = {"additionalProperties": False} if "properties" in node else {}
        return {key: closed(value) for key, value in node.items()} | strict
    return [closed(each) for each in node] if isinstance(node, list) else node


def check(schema, described, value):
    whole = closed(described["schema"] | {"components": schema["components"]})
    Draft202012Validator(whole, format_checker=Draft202012Validator.FORMAT_CHECKER).validate(value)


def operation_of(schema, reply):
    method = reply.request["REQUEST_METHOD"].lower()
    (operation,) = (
        operations[method]
        for path, operations in schema["paths"].items()
        if method in operations
        and re.fullmatch(re.sub(r"\{\w+\}", "[^/]+", path), reply.request["PATH_INFO"])
    )
    return operation


def test_the_schema_is_valid_and_takes_what_the_server_takes(schema):
    validate_schema(schema)
    assert not GENERATOR_STATS
    assert all(
        name in schema["components"]["schemas"] for name in re.findall(r'schemas/(\w+)"', json.dumps(schema))
    )
    submission = new_survey(year_built=2533, occupants=None)
    del submission["uid"]
    sent = schema["paths"]["/api/v1/surveys/{uid}/"]["put"]["requestBody"]["content"]
    check(schema, sent["application/json"], submission)
    for name, calculator in CALCULATORS.items():
        declared = schema["components"]["schemas"][f"{name.title().replace('-', '')}Input"]["properties"]
        assert list(declared) == [fact.key for fact in calculator.inputs]


def test_real_replies_of_every_operation_match_it(
    schema, program_of, client, officer, organisation, settings
):
    api = program_of(officer, may_write=True)
    bare = make_building(organisation, {"name": "Hall"}, source=Source.DESK)
    on_campus = make_building(organisation, campus="Hill school", source=Source.DESK)
    assignment, _ = (assign(target, officer, officer) for target in (bare, on_campus.campus))
    survey = new_survey(storeys=2.5)
    replies = [send(api, survey), send(api, survey), send(api, survey | {"facts": SCHOOL | {"storeys": 5}})]
    replies += [send(api, corrected(survey, storeys=-1)), send_photo(api, survey["uid"], jpeg())]
    photo = replies[-1].json()["uid"]
    for address in (
        *("buildings/?page_size=2", f"buildings/{bare.uid}/", f"buildings/{photo}/", "buildings/?x=1"),
        f"buildings/{bare.uid}/fragility/",
        *("surveys/", f"surveys/{survey['uid']}/", "results/", f"results/{bare.result_id}/"),
        *("photos/", f"photos/{photo}/", f"photos/{photo}/image.jpg", f"photos/{photo}/small.jpg"),
        *(
            "calculators/",
            "calculators/spectrum/",
            "field/",
            f"field/buildings/{bare.uid}/",
            "field/nearby/?latitude=19.912&longitude=99.826",
        ),
    ):
        replies.append(api.get(f"/api/v1/{address}"))
    for name, calculator in CALCULATORS.items():
        # The frame's example would start OpenSees, which its own tests do.
        sent = [SCHOOL, {"x": 1}] if name == "screen" else [{}] if name == "frame" else calculator.example()
        replies.append(api.post(f"/api/v1/calculators/{name}/", sent, content_type="application/json"))
    replies += [
        api.delete(f"/api/v1/surveys/{survey['uid']}/photos/{photo}/"),
        api.delete(f"/api/v1/assignments/{assignment.uid}/"),
        client.get("/api/v1/surveys/"),
        client.get("/api/v1/surveys/", headers={"authorization": "Bearer wrong"}),
    ]
    replies += call_every_route(api)
    replies += call_every_scenario_route(api)
    replies += call_every_response_route(api, officer, make_building(organisation))
    replies.append(api.post("/api/v1/plans/", {"budget_baht": 10**7}, content_type="application/json"))
    replies += [api.get(replies[-1].json()["url"]), api.get("/api/v1/plans/")]
    settings.API_REQUESTS_PER_MINUTE = 1
    replies.append(api.get("/api/v1/surveys/"))

    succeeded = set()
    for reply in replies:
        operation = operation_of(schema, reply)
        described = operation["responses"][str(reply.status_code)]
        if reply.status_code != 204:
            content = described["content"][reply["Content-Type"]]
            if reply["Content-Type"] == "application/json":
                check(schema, content, reply.json())
        if reply.status_code < 300:
            succeeded.add(operation["operationId"])
    assert succeeded == {each["operationId"] for path in schema["paths"].values() for each in path.values()}
    assert {reply.status_code for reply in replies} == {200, 201, 202, 204, 400, 401, 403, 404, 409, 429}
