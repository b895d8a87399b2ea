"""Schemathesis sends every operation what its schema allows and forbids. FUZZ_API_EXAMPLES sends more."""

import os
from collections import defaultdict
from io import BytesIO
from uuid import uuid4

import pytest
from django.core import signals
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections, transaction

from codes.calculators import CALCULATORS
from codes.shaking.sources import MAE_LAO_2014
from screening.buildings.assigning import assign
from screening.buildings.surveys.photos import add_photo
from screening.core.models import ApiToken
from screening.fieldwork.inspections.receiving import receive_photo
from screening.portfolio.plans.jobs import request_plan
from screening.portfolio.plans.terms import Terms
from tests.cast import jpeg
from tests.device import new_survey
from tests.fuzzing.calculators import example_of
from tests.inspecting import inspect, inspection_body, make_response
from tests.screening.analysis.scenarios.runs import run_scenario
from tests.screening.exchange.bridge_files import lists
from tests.screening.fieldwork.inspections.routes import CALL
from tests.screening.fieldwork.responses.hall import EARTHQUAKE

EXAMPLES = int(os.environ.get("FUZZ_API_EXAMPLES", 4))
NEW_INSPECTION = "PUT /api/v1/inspections/{uid}/"  # one that is stored is never changed


@pytest.fixture
def application(settings):
    settings.API_REQUESTS_PER_MINUTE = 0
    settings.ALLOWED_HOSTS = ["localhost"]
    settings.DEBUG_PROPAGATE_EXCEPTIONS = True
    # As Django's own test client does, or each request would close the test's transaction.
    for signal in (signals.request_started, signals.request_finished):
        signal.disconnect(close_old_connections)
    yield get_wsgi_application()
    for signal in (signals.request_started, signals.request_finished):
        signal.connect(close_old_connections)


@pytest.fixture
def real_rows(admin, building):
    """Path parameters that exist, by the start of the path. The first that matches is used."""
    photo = add_photo(building.survey, BytesIO(jpeg()))
    bridge = lists.add(admin.organisation)
    response = make_response(admin.organisation)
    inspection = inspect(admin, response, building, "yellow")
    picture, _ = receive_photo(admin, inspection.uid, uuid4(), BytesIO(jpeg()))
    return {
        "responses/": {"uid": response.uid},
        "inspections/{inspection_uid}": {"inspection_uid": inspection.uid, "uid": picture.uid},
        "inspections/": {"uid": inspection.uid},
        "buildings/": {"uid": building.uid},
        "field/buildings/": {"uid": building.uid},
        "bridges/piers/": {"uid": bridge.piers.get().uid},
        "bridges/": {"uid": bridge.uid},
        "surveys/{survey_uid}": {"survey_uid": building.survey.uid, "uid": photo.uid},
        "surveys/": {"uid": building.survey.uid},
        "photos/": {"uid": photo.uid},
        "results/": {"id": building.result_id},
        "calculators/": {"name": "spectrum"},
        "assignments/": {"uid": assign(building, admin, admin).uid},
        "plans/": {"uid": request_plan(Terms(budget_baht=10_000_000), admin).uid},
        "scenarios/": {"uid": run_scenario(admin).uid},
    }


def valid_body(operation, building):
    """Generated bodies seldom pass every rule, so some are laid over one that does."""
    name = operation.path.split("/")[-2]
    if name in CALCULATORS and name != "frame":  # an accepted frame starts OpenSees
        return example_of(name)
    return {
        "PUT /api/v1/surveys/{uid}/": {key: value for key, value in new_survey().items() if key != "uid"}
        | {"building": str(building.uid)},
        "POST /api/v1/responses/": EARTHQUAKE,
        "POST /api/v1/responses/{uid}/calls/": CALL,
        NEW_INSPECTION: inspection_body(building.inspections.get().response, building, "red"),
        "POST /api/v1/plans/": {"budget_baht": 10_000_000},
        "POST /api/v1/scenarios/": {"name": "Drill", "earthquake": MAE_LAO_2014},
        "POST /api/v1/bridges/": {"facts": lists.facts(reference="B2")},
        "PUT /api/v1/bridges/{uid}/": {"facts": lists.facts(), "version": 1},
    }.get(operation.label)


def test_no_request_gets_a_server_error(application, admin, building, real_rows):
    # Imported here, since it takes seconds and every run collects this file.
    import hypothesis
    import schemathesis
    from hypothesis import strategies

    headers = {"Authorization": f"Bearer {ApiToken.objects.issue(admin, 'fuzz', may_write=True)}"}
    schema = schemathesis.openapi.from_wsgi("/api/v1/schema/", application, headers=headers)
    statuses, faults = defaultdict(set), {}

    def send(case):
        with transaction.atomic():
            status = case.call(headers=headers).status_code
            transaction.set_rollback(True)
        statuses[case.operation.label].add(status)
        assert status < 500

    def fuzz(operation):
        path = operation.path.removeprefix("/api/v1/")
        real = next((row for start, row in real_rows.items() if path.startswith(start) and "{" in path), {})
        real, valid = {name: str(value) for name, value in real.items()}, valid_body(operation, building)
        if operation.label == NEW_INSPECTION:
            real = {"uid": str(uuid4())}
        body = {"body": valid, "media_type": "application/json"} if valid else {}
        send(operation.Case(path_parameters=real, **body))

        @hypothesis.seed(1)
        @hypothesis.settings(
            max_examples=EXAMPLES,
            deadline=None,
            database=None,
            phases=[hypothesis.Phase.generate],
            suppress_health_check=list(hypothesis.HealthCheck),
        )
        @hypothesis.given(
            strategies.one_of([operation.as_strategy(mode) for mode in schemathesis.GenerationMode])
        )
        def generated(case):
            send(case)
            if real:
                case.path_parameters = real
                send(case)
            if valid and isinstance(case.body, dict):
                for key, value in list(case.body.items())[:3]:
                    case.body = valid | {key: value}
                    send(case)

        if operation.body or operation.query or operation.path_parameters:
            generated()

    for operation in (each.ok() for each in schema.get_all_operations()):
        try:
            fuzz(operation)
        except Exception as error:
            faults[operation.label] = error
    if faults:
        raise ExceptionGroup(", ".join(faults), list(faults.values()))
    assert len(statuses) > 30
    assert not {label for label, seen in statuses.items() if seen & {401, 403, 429}}
    never_accepted = {label for label, seen in statuses.items() if min(seen) >= 400}
    assert never_accepted <= {"POST /api/v1/calculators/frame/"}
