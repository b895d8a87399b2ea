import uuid

import pytest
from django.utils import timezone

from codes.facts import read_facts
from screening.analysis.validation.predictions import predictions_before
from screening.buildings.models import Building, Review, Source, State, Survey
from tests.cast import SCHOOL, add_revision, make_building
from tests.inspecting import inspect, make_response
from tests.screening.analysis.scenarios.runs import run_scenario

pytestmark = pytest.mark.both_databases
STRONG = {"year_built": 2022, "building_type": "C2", "short_columns": False}


def cells(table):
    return {row["title"]: row["cells"] for row in table["rows"]}


def test_nothing_learnt_after_the_earthquake_helps_a_prediction(officer, client_of):
    organisation = officer.organisation
    strong = make_building(organisation, **STRONG)
    wrecked = make_building(organisation, damage_state="severe")
    level, chance = strong.risk_level, run_scenario(officer).extensive_chances()[strong.pk]
    response = make_response(organisation, struck_at=timezone.now())

    add_revision(strong.survey, read_facts(SCHOOL | {"soft_storey": True, "soil": "E"}))
    new = {"uid": str(uuid.uuid4()), "name": "New", "latitude": 19.9, "longitude": 99.8}
    for building in (strong, wrecked, make_building(organisation), new):
        inspect(officer, response, building, "red")
    response.scenario = run_scenario(officer)
    response.save()
    assert (strong.risk_level, response.scenario.extensive_chances()[strong.pk]) == ("high", 1)
    assert level != "high" and 0.001 < chance < 0.5

    client, address = client_of(officer), f"/validation/responses/{response.uid}/"
    assert address in client.get("/validation/").text
    shown = client.get(address).context
    assert (shown["inspected"], shown["predicted"], shown["unpredicted"]) == (4, 1, 3)
    reds = {title.lower().split()[0]: counts[0] for title, counts in cells(shown["levels"]).items()}
    assert (reds[level], reds["high"], reds["no"]) == ("1", "0", "3")
    assert cells(shown["shares"][0])["All"] == ["1", f"{chance:.1%}", "100.0%"]
    assert cells(shown["rankings"])["Risk level"] == ["1", "Too few", "Too few"]


def test_the_prediction_is_that_of_the_survey_that_counted_then(organisation):
    building = make_building(organisation, source=Source.DESK, **STRONG)
    of_desk = building.collapse_50y
    visit = Survey.objects.create(
        organisation=organisation, building=building, source=Source.FIELD, state=State.SUBMITTED
    )
    moments = [timezone.now()]
    revision = add_revision(visit, read_facts(SCHOOL))
    moments.append(timezone.now())
    Review.objects.create(survey=visit, revision=revision, decision=State.RETURNED)
    moments.append(timezone.now())
    building.refresh_from_db()
    assert building.collapse_50y != of_desk
    found = [predictions_before(each, Building.objects.all())[building.pk].collapse_50y for each in moments]
    assert found == [of_desk, building.collapse_50y, of_desk]
