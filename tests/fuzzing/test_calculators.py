"""What every calculator in the registry must do."""

from dataclasses import replace

import pytest

from codes.calculators import CALCULATORS, run
from screening.analysis import api
from screening.core.api.fields import declared
from tests.fuzzing.calculators import IN_PROCESS, calculator_target, example_of
from tests.fuzzing.campaign import assert_survives


def nodes(schema):
    yield schema
    for child in schema.values() if isinstance(schema, dict) else schema:
        if isinstance(child, dict | list):
            yield from nodes(child)


def without_years(facts):
    """A year's schema has no bounds, since either era is taken."""
    return tuple(replace(fact, fields=without_years(fact.fields)) for fact in facts if fact.kind != "year")


def oversized(inputs, usual):
    """For each stated size: the input's path, the size, and inputs that pass it by one."""
    for each in inputs:
        key, kind, most = each["key"], each["kind"], each["size_limit"]
        if kind in ("text", "file", "province", "district"):
            yield key, most, usual | {key: "x" * (most + 1)}
        elif kind in ("numbers", "pairs", "choices", "objects"):
            yield key, most, usual | {key: [None] * (most + 1)}
        if kind == "object":
            for path, size, inner in oversized(each["fields"], usual.get(key, {})):
                yield f"{key}.{path}", size, usual | {key: inner}
        elif kind == "objects":
            for path, size, inner in oversized(each["fields"], usual.get(key, [{}])[0]):
                yield f"{key}.1.{path}", size, usual | {key: [inner]}


@pytest.mark.parametrize("name", CALCULATORS)
def test_the_schema_bounds_every_list_text_and_count(name):
    bounds = {"array": "maxItems", "string": "maxLength", "integer": "maximum"}
    for node in nodes(declared(without_years(CALCULATORS[name].inputs))):
        if isinstance(node, dict) and "enum" not in node:
            assert all(node.get(bound) for kind, bound in bounds.items() if kind in node.get("type", "")), (
                node
            )


@pytest.mark.parametrize("name", CALCULATORS)
def test_past_a_stated_size_it_refuses_before_reading_the_content(name, client_of, engineer):
    client, address = client_of(engineer), f"/api/v1/calculators/{name}/"
    described = client.get(address).json()
    for path, most, raw in oversized(described["inputs"], example_of(name)):
        errors = run(name, raw)["errors"]
        assert f"{most:,}" in " ".join(errors[path]), path
    reply = client.post(address, [{}] * (described["most_at_once"] + 1), "application/json")
    assert (reply.status_code, list(reply.json()["errors"])) == (400, ["input"])


@pytest.mark.parametrize("name", IN_PROCESS)
def test_extreme_inputs_give_plain_json_or_a_refusal(name):
    tally = assert_survives(calculator_target(name), name, 10 if name == "fragility" else 80)
    assert tally.accepted and tally.refused


def test_a_list_that_outlasts_its_time_is_answered_as_far_as_it_got(client_of, engineer, monkeypatch):
    monkeypatch.setattr(api, "SECONDS_FOR_A_LIST", 0)
    sent = [example_of("spectrum")] * 2
    first, second = client_of(engineer).post("/api/v1/calculators/spectrum/", sent, "application/json").json()
    assert first["sa"] and "Send it again" in second["errors"]["input"][0]


def test_a_model_that_would_run_for_minutes_is_left_to_a_job():
    spring = {"points": [[0.001, 1e5], [0.04, 2e5], [0.1, 2e5]]}
    limits = {"ds1": 0.002, "ds2": 0.005, "ds3": 0.01, "ds4": 0.02}
    way = {"storeys": [{"height_m": 3, "mass_t": 100, "springs": [spring] * 12}] * 5}
    model = dict.fromkeys("xy", way | {"drift_limits": [limits] * 5})
    refusal = run("fragility", example_of("fragility") | {"model": model})
    assert "while you wait" in refusal["errors"]["model"][0]
