from datetime import date

import pytest

from codes.facts import read_facts
from screening.buildings.models import Source, State, Survey
from tests.cast import SCHOOL, add_revision, make_building


def add_survey(building, state, day, name):
    survey = Survey.objects.create(
        organisation=building.organisation,
        building=building,
        source=Source.DESK if state == State.RECORDED else Source.FIELD,
        state=state,
        surveyed_on=day and date(2025, 1, day),
    )
    add_revision(survey, read_facts(SCHOOL | {"name": name}))
    building.refresh_from_db()
    return building.name


def test_approved_beats_submitted_which_beats_a_desk_record(organisation):
    building = make_building(organisation, source=Source.DESK, name="desk")
    assert add_survey(building, State.RETURNED, 9, "returned") == "desk"
    assert add_survey(building, State.SUBMITTED, 5, "submitted") == "submitted"
    assert add_survey(building, State.SUBMITTED, 4, "older, sent late") == "submitted"
    assert add_survey(building, State.RECORDED, None, "new desk") == "submitted"
    assert add_survey(building, State.APPROVED, 1, "approved") == "approved"
    assert add_survey(building, State.SUBMITTED, 8, "newer") == "approved"


def test_results_and_revisions_cannot_be_changed(building):
    for row in (building.result, building.result.revision):
        with pytest.raises(TypeError):
            row.save()
