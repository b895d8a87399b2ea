from datetime import UTC, datetime

import pytest
from django.utils import timezone

from screening.accounts.models import User
from screening.buildings.models import Response
from screening.fieldwork.models import Call, Case
from screening.fieldwork.responses import forms
from screening.hazards.models import Scenario
from tests.screening.fieldwork.responses.hall import EARTHQUAKE, PHONE, Hall, sign_in, signed_in_as

API = "/api/v1/responses/"
STRUCK = datetime(2025, 3, 28, 6, 20, tzinfo=UTC)


def scenario_of(organisation, **more):
    done = {"finished_at": timezone.now()} | more
    return Scenario.objects.create(organisation=organisation, name="Run", shaking={}, **done)


@pytest.mark.parametrize("typed", ["2025-03-28T13:20", "2568-03-28T13:20"])
def test_the_time_is_thai_time_in_either_era(officer, typed):
    hall = Hall(officer, struck_at=typed)
    assert hall.response.struck_at == STRUCK
    assert 'value="2025-03-28T13:20"' in hall.office.get(f"{hall.url}settings/").text


def test_what_cannot_open_a_response(hall, organisation, outsider):
    unseen = [
        scenario_of(outsider.organisation),
        scenario_of(organisation, national=True),
        scenario_of(organisation, finished_at=None),
    ]
    faults = [("name", "Drill"), ("name", " "), ("authority", "")]
    faults += [
        ("struck_at", f"{day}T00:00") for day in ("0001-01-01", "2400-01-01", "2568-02-29", "9999-12-31")
    ]
    for field, typed in faults + [("scenario", each.uid) for each in unseen]:
        reply = hall.office.post("/responses/new/", EARTHQUAKE | {"name": "Second", field: typed})
        assert list(reply.context["form"].errors) == [field], typed
    assert Response.objects.count() == 1


def test_tying_a_scenario_ranks_the_queue_again(hall, organisation, monkeypatch):
    ranked, scenario = [], scenario_of(organisation)
    monkeypatch.setattr(forms, "rerank", lambda response: ranked.append(response.scenario))
    assert (
        f'value="{scenario.uid}" selected' in hall.post("settings/", **EARTHQUAKE, scenario=scenario.uid).text
    )
    hall.post("settings/", **EARTHQUAKE)
    assert ranked == [scenario, None]


def test_closing_ends_the_code_and_the_work_and_reopening_restores_the_work(hall):
    browser = hall.volunteer("admit").browser
    assert "Closed by officer" in hall.post("close/").text
    closed_at = Response.objects.get().closed_at
    hall.post("close/")
    assert Response.objects.get().closed_at == closed_at
    assert "Send any inspections left on this phone" in browser.get("/volunteer/").text
    assert "url" not in hall.post("code/make/", hours=4).context

    hall.post("reopen/")
    assert browser.get("/volunteer/").url == "/field/inspections/"
    assert hall.join(phone="0800000002").status_code == 404


@pytest.mark.both_databases
def test_erasing_leaves_no_phone_number_yet_a_volunteer_can_still_sign_in(hall, officer):
    admitted, busy = hall.volunteer("admit"), hall.volunteer("admit", phone="0800000002")
    never = hall.volunteer("refuse", phone="0800000003")
    other = Hall(officer, name="Second")
    other.join(phone=busy.phone)
    case = Case.objects.create(response=hall.response)
    Call.objects.create(case=case, called_at=timezone.now(), caller_phone="0800000009")

    assert "Nothing was erased" in hall.post("erase/").text
    hall.post("close/")
    assert "cannot be undone" in hall.office.get(f"{hall.url}erase/").text
    assert Call.objects.get().caller_phone
    assert "Personal details were erased" in hall.post("erase/").text

    assert not Call.objects.get().caller_phone
    assert list(hall.response.volunteers.values_list("phone", "licence")) == [("", "สย.1")] * 2
    assert not User.objects.filter(username__contains=PHONE).exists()
    assert not User.objects.filter(pk=never.user_id).exists()
    assert other.response.volunteers.get().phone == busy.phone
    assert signed_in_as(sign_in()) == signed_in_as(other.join()) == admitted.user_id

    hall.post("reopen/")
    hall.code = hall.make_code()
    hall.volunteer(phone="0800000004")
    assert "are still stored" in hall.post("close/").text


def test_only_its_own_officers_run_a_response(hall, client_of, outsider, manager, engineer):
    volunteer = hall.volunteer()
    posts = ["settings/", "close/", "reopen/", "erase/", "volunteers/decide/", "code/make/", "code/revoke/"]
    posts.append(f"volunteers/{volunteer.uid}/reset-link/")
    for user, refusal in ((outsider, 404), (manager, 403), (engineer, 403)):
        client = client_of(user)
        assert {client.post(hall.url + path).status_code for path in posts} == {refusal}
        assert {client.get(hall.url + path).status_code for path in ("volunteers/", "code/")} == {refusal}
        assert ("Drill" in client.get("/responses/").text) == (user != outsider)
    theirs = Hall(outsider)
    assert theirs.post(f"volunteers/{volunteer.uid}/reset-link/").status_code == 404
    assert "Admitted: 0" in theirs.post("volunteers/decide/", admit=volunteer.uid).text


def test_a_program_opens_a_response_once_and_finds_it(program_of, officer, manager, outsider):
    api = program_of(officer, may_write=True)
    opened, again = (api.post(API, EARTHQUAKE, "application/json") for _ in range(2))
    assert (opened.status_code, again.status_code) == (201, 400)
    assert list(again.json()["errors"]) == ["name"]
    assert opened.json()["struck_at"] == "2025-03-28T06:20:00Z"
    assert api.post(API, [], "application/json").status_code == 400
    assert program_of(officer).post(API, EARTHQUAKE, "application/json").status_code == 403

    reader, address = program_of(manager), f"{API}{opened.json()['uid']}/"
    assert reader.get(f"{API}?open=true").json()["results"] == [reader.get(address).json()] == [opened.json()]
    assert reader.get(f"{API}?open=false").json()["results"] == []
    assert reader.get(f"{API}?open=maybe").status_code == 400
    assert program_of(outsider).get(address).status_code == 404
