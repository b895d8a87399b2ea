"""Send-backs and campus visits, as the phone's pack and the officer's pages tell them."""

import pytest
from django.db.models.signals import post_init

from screening.accounts.models import User
from screening.buildings.assigning import assign
from screening.buildings.models import Revision, Source, State, Survey
from screening.buildings.surveys.review import approve, send_back
from tests.cast import jpeg, make_building, make_campus_record
from tests.device import corrected, new_survey, send, send_photo

PACK = "/api/v1/field/"


@pytest.fixture
def sent_back(client_of, surveyor, officer):
    first = new_survey()
    send(client_of(surveyor), first)
    send_back(survey := Survey.objects.get(), officer, "Count again")
    return survey


def cards(client):
    return [each["comment"] for each in client.get(PACK).json()["returned"]]


@pytest.mark.parametrize("visitor", ["surveyor", "engineer"])
def test_a_later_visit_by_anyone_answers_a_send_back(
    request, client_of, surveyor, officer, sent_back, visitor
):
    assert cards(client_of(surveyor)) == ["Count again"]
    send(
        client_of(request.getfixturevalue(visitor)), new_survey() | {"building": str(sent_back.building.uid)}
    )
    assert cards(client_of(surveyor)) == []
    assert (
        "Waiting for a correction" not in client_of(officer).get(sent_back.building.get_absolute_url()).text
    )

    send_back(sent_back, officer, "This one too")
    assert cards(client_of(surveyor)) == ["This one too"]


def test_an_officer_sees_that_the_surveyor_is_disabled_and_withdraws(client_of, surveyor, officer, sent_back):
    desk, page = client_of(officer), sent_back.building.get_absolute_url()
    url = f"/assignments/send-backs/{sent_back.uid}/withdraw/"
    assert url in desk.get(page).text and "account is disabled" not in desk.get(page).text
    User.objects.filter(pk=surveyor.pk).update(is_active=False)
    assert "account is disabled" in desk.get(page).text
    User.objects.filter(pk=surveyor.pk).update(is_active=True)

    assert [desk.post(url).status_code for _ in range(2)] == [302, 302]
    assert (Survey.objects.get().state, cards(client_of(surveyor))) == (State.SUBMITTED, [])


def test_a_campus_page_lists_its_visits_and_who_finished_it(client_of, organisation, surveyor, officer):
    record, phone = make_campus_record(organisation, "Hill school"), client_of(surveyor)
    assignment = assign(record, surveyor, officer)
    on_campus = {"campus": str(record.campus.uid)}
    send(phone, new_survey(name="Canteen") | on_campus)
    send(phone, new_survey(name="Dormitory") | on_campus | {"outcome": "refused"})
    assert phone.delete(f"/api/v1/assignments/{assignment.uid}/").status_code == 204

    page = client_of(officer).get(record.get_absolute_url()).text
    panel = page.partition("Visits to the campus")[2].partition("</section>")[0]
    assert all(text in panel for text in ("Canteen", "Dormitory", "Entry refused", "Marked as finished"))


def test_an_unchanged_pack_is_not_built(client_of, organisation, surveyor, officer):
    assign(make_building(organisation, source=Source.DESK), surveyor, officer)
    phone, loaded = client_of(surveyor), []
    etag = phone.get(PACK)["ETag"]
    make_building(organisation, surveyor=officer, district="พาน")

    def note(instance, **_):
        loaded.append(instance)

    post_init.connect(note, sender=Revision)
    assert phone.get(PACK, headers={"if-none-match": f"W/{etag}"}).status_code == 304
    post_init.disconnect(note, sender=Revision)
    assert loaded == []


def test_whatever_changes_the_pack_changes_its_etag(client_of, organisation, surveyor, officer):
    phone, desk, first = client_of(surveyor), client_of(officer), new_survey()
    record = make_campus_record(organisation, "Hill school")
    send(desk, first)
    survey = Survey.objects.get(uid=first["uid"])
    changes = [
        lambda: assign(survey.building, surveyor, officer),
        lambda: assign(survey.building, surveyor, officer, "Ask for the caretaker"),
        lambda: send(desk, corrected(first, height_m=9)),
        lambda: send_photo(desk, survey.uid, jpeg()),
        lambda: approve(survey, officer),
        lambda: send_back(survey, officer, "Again"),
        lambda: send_back(survey, officer, "And the roof"),
        lambda: assign(record, surveyor, officer),
        lambda: make_building(organisation, source=Source.DESK, campus="Hill school", district="พาน"),
        lambda: send(desk, new_survey() | {"campus": str(record.campus.uid), "outcome": "refused"}),
        lambda: send(phone, new_survey()),
    ]
    before = phone.get(PACK)
    for number, change in enumerate(changes):
        change()
        after = phone.get(PACK, headers={"if-none-match": before["ETag"]})
        assert after.status_code == 200 and after.json() != before.json(), number
        before = after
