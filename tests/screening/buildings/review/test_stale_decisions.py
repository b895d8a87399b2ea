import cProfile
import pstats
import re
from html import unescape

import pytest

from codes.errors import Refused
from screening.buildings.models import Building, Survey
from screening.buildings.review.duplicates import likely_duplicates
from screening.buildings.review.queue import entries
from screening.buildings.surveys.review import approve, send_back, withdraw_send_back
from tests.cast import jpeg, make_building
from tests.device import send_photo


def hidden_inputs(page, form_holding):
    [form] = [each for each in re.findall(r"<form.*?</form>", page.text, re.DOTALL) if form_holding in each]
    return {name: unescape(value) for name, value in re.findall(r'name="(\w+)" value="([^"]*)"', form)}


def state():
    return Survey.objects.get().state


def test_sending_back_from_a_stale_building_page_asks_first(client_of, building, officer, engineer):
    desk, url = client_of(officer), f"/surveys/{building.survey.uid}/send-back/"
    form = hidden_inputs(desk.get(building.get_absolute_url()), url) | {"comment": "Count again"}
    approve(building.survey, engineer)
    asked = desk.post(url, form)
    assert (asked.status_code, state()) == (409, "approved")
    assert "Approved · engineer" in asked.text and "Count again" in asked.text
    desk.post(url, form | hidden_inputs(asked, "Send back anyway"))
    assert state() == "returned"


def test_taking_back_an_approval_that_was_shown_asks_nothing(client_of, building, officer, engineer):
    desk, url = client_of(officer), f"/surveys/{building.survey.uid}/send-back/"
    approve(building.survey, engineer)
    desk.post(url, hidden_inputs(desk.get(building.get_absolute_url()), url) | {"comment": "Count again"})
    assert state() == "returned"


@pytest.mark.parametrize("page", ["/review/", "/review/{}/"])
@pytest.mark.parametrize(("theirs", "mine"), [("approved", "returned"), ("returned", "approved")])
def test_deciding_from_a_stale_review_page_asks_first(
    client_of, building, officer, engineer, page, theirs, mine
):
    desk, url = client_of(officer), page.format(building.survey.uid)
    comment = 'Say "which"' if mine == "returned" else ""
    form = hidden_inputs(desk.get(url), 'id="decision"') | {"decision": mine, "comment": comment}
    if theirs == "approved":
        approve(building.survey, engineer)
    else:
        send_back(building.survey, engineer, "Wrong building")
    asked = desk.post(url, form)
    assert (asked.status_code, state()) == (409, theirs)
    assert " · engineer · " in asked.text
    assert desk.post(url, hidden_inputs(asked, " anyway")).status_code == 302
    assert (state(), building.survey.reviews.last().comment) == (mine, comment)


def test_a_second_approval_says_who_was_first(client_of, building, officer, engineer):
    desk = client_of(officer)
    form = hidden_inputs(desk.get("/review/"), 'id="decision"') | {"decision": "approved"}
    approve(building.survey, engineer)
    assert "engineer has already approved" in desk.post("/review/", form, follow=True).text
    assert building.survey.reviews.count() == 1


def test_an_approval_never_covers_a_photo_that_was_not_shown(client_of, building, officer, surveyor):
    desk = client_of(officer)
    form = hidden_inputs(desk.get("/review/"), 'id="decision"') | {"decision": "approved"}
    send_photo(client_of(surveyor), building.survey.uid, jpeg())
    assert "Its photos changed" in desk.post("/review/", form).text
    assert state() == "submitted"


def test_sending_back_to_a_disabled_surveyor_says_so_and_can_be_withdrawn(
    client_of, building, officer, surveyor
):
    surveyor.is_active = False
    surveyor.save()
    desk = client_of(officer)
    with pytest.raises(Refused):
        withdraw_send_back(building.survey, officer)
    form = hidden_inputs(desk.get("/review/"), 'id="decision"') | {"decision": "returned", "comment": "Why?"}
    assert "surveyor has no working account" in desk.post("/review/", form, follow=True).text
    withdraw_send_back(building.survey, officer)
    assert state() == "submitted"
    assert "Send-back withdrawn" in desk.get(f"/review/history/{building.uid}/").text


def test_work_on_namesakes_grows_in_step_with_their_number(organisation):
    def calls_with(more):
        for _ in range(more):
            last = make_building(organisation)
        shown = entries([last.survey_id])
        with cProfile.Profile() as profile:
            likely_duplicates(shown, Building.objects.all())
        return pstats.Stats(profile).total_calls

    calls_with(1)
    few, more, most = (calls_with(30) for _ in range(3))
    assert most - more < 1.1 * (more - few)
