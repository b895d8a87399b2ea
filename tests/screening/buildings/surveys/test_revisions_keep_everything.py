"""Photos, dates and campuses stay in the revisions that had them."""

from datetime import date
from importlib import import_module
from types import SimpleNamespace
from uuid import uuid4

import pytest
from django.apps import apps
from django.db import connection

from screening.buildings.models import Building, Campus, ConflictingVersion, Photo, Revision, Survey
from screening.buildings.surveys.review import approve, send_back
from tests.cast import jpeg
from tests.device import corrected, new_survey, send, send_photo


@pytest.fixture
def phone(client_of, surveyor):
    return client_of(surveyor)


@pytest.fixture
def sent(phone):
    """A survey and then its photo, as a phone sends them."""
    send(phone, survey := new_survey())
    send_photo(phone, survey["uid"], jpeg(), photo := uuid4(), tag="defect", caption="Crack")
    return survey | {"photo": str(photo)}


@pytest.fixture
def approved(sent, officer):
    approve(Survey.objects.get(), officer)
    return sent


def remove(client, survey):
    assert client.delete(f"/api/v1/surveys/{survey['uid']}/photos/{survey['photo']}/").status_code == 204


def standing(client, survey):
    now = client.get(f"/api/v1/surveys/{survey['uid']}/").json()
    return now["state"], now["number"], [photo["caption"] for photo in now["photos"]]


def captions_in(client, survey, number):
    page = client.get(
        Building.objects.get().get_absolute_url(), {"survey": survey["uid"], "revision": number}
    )
    return [photo.caption for photo in page.context["photos"]]


def last_event(client, survey):
    return client.get(f"/review/history/{survey['building']}/").context["events"][0]


@pytest.mark.both_databases
def test_removing_an_approved_photo_erases_nothing(phone, approved, client_of, officer):
    remove(phone, approved)
    remove(phone, approved)
    assert standing(phone, approved) == ("submitted", 2, [])
    assert Building.objects.get().state == "submitted"
    assert [captions_in(phone, approved, number) for number in (1, 2)] == [["Crack"], []]
    assert phone.get("/api/v1/photos/").json()["results"] == []
    picture = f"/surveys/photos/{approved['photo']}.jpg"
    assert phone.get(picture).getvalue() == Photo.objects.get().image.read()
    for page in (f"/review/{approved['uid']}/", f"/review/history/{approved['building']}/"):
        text = client_of(officer).get(page).text
        assert "Photo removed" in text and picture in text
    event = last_event(phone, approved)
    assert (event.title, event.who, event.differences) == ("Photos changed", "surveyor", [])


def test_late_photos_and_new_labels_share_one_revision(phone, approved):
    send_photo(phone, approved["uid"], jpeg("red"), caption="Late")
    for caption in ("Paint", "Plaster"):
        send_photo(phone, approved["uid"], None, approved["photo"], caption=caption)
    assert standing(phone, approved) == ("submitted", 2, ["Plaster", "Late"])
    assert captions_in(phone, approved, 1) == ["Crack"]
    changes = last_event(phone, approved).photo_changes
    assert [(each.title, *(side and side.caption for side in each.sides)) for each in changes] == [
        ("Photo relabelled", "Crack", "Plaster"),
        ("Photo added", None, "Late"),
    ]


def test_retries_after_approval_change_nothing(phone, approved):
    assert send(phone, approved).status_code == 200
    again = send_photo(phone, approved["uid"], jpeg(), approved["photo"], tag="defect", caption="Crack")
    assert again.status_code == 200
    remove(phone, approved | {"photo": uuid4()})
    assert standing(phone, approved) == ("approved", 1, ["Crack"])


@pytest.mark.parametrize("reply_was_lost", [False, True])
def test_a_phone_need_not_know_of_the_revision_that_its_photo_made(phone, approved, reply_was_lost):
    send_photo(phone, approved["uid"], jpeg("red"), caption="Late")
    assert send(phone, approved).status_code == 200
    correction = corrected(approved, storeys=3)
    if reply_was_lost:
        correction |= {"base_revision": None, "earlier_revisions": [approved["revision"]]}
    assert send(phone, correction).status_code == 201
    remove(phone, approved)
    assert standing(phone, approved) == ("submitted", 3, ["Late"])
    assert captions_in(phone, approved, 2) == ["Crack", "Late"]
    assert not ConflictingVersion.objects.exists()
    assert send(phone, corrected(approved, storeys=4)).status_code == 409


def test_photos_do_not_cancel_a_send_back(phone, sent, officer):
    send_back(Survey.objects.get(), officer, "Count the storeys")
    send_photo(phone, sent["uid"], jpeg("red"), caption="Late")
    assert standing(phone, sent) == ("returned", 1, ["Crack", "Late"])
    remove(phone, sent)
    assert standing(phone, sent) == ("returned", 2, ["Late"])
    assert phone.get(f"/api/v1/surveys/{sent['uid']}/").json()["comment"] == "Count the storeys"
    assert send(phone, corrected(sent, storeys=3)).json()["state"] == "submitted"


def test_nobody_erases_someone_elses_photo(phone, sent, client_of, officer):
    remove(client_of(officer), sent)
    assert (last_event(phone, sent).who, captions_in(phone, sent, 1)) == ("officer", ["Crack"])


def test_a_removed_photos_uid_can_take_another_picture(phone, approved):
    remove(phone, approved)
    assert (
        send_photo(phone, approved["uid"], jpeg("red"), approved["photo"], caption="New").status_code == 201
    )
    assert [captions_in(phone, approved, number) for number in (1, 2)] == [["Crack"], ["New"]]


def test_a_corrected_date_is_in_the_revision_and_the_history(phone, sent):
    send(phone, corrected(sent) | {"surveyed_on": "2025-04-02"})
    days = Revision.objects.order_by("number").values_list("surveyed_on", flat=True)
    assert list(days) == [date(2025, 3, 28), date(2025, 4, 2)]
    first = phone.get(Building.objects.get().get_absolute_url(), {"survey": sent["uid"], "revision": 1})
    assert '<span class="quiet">28 Mar' in first.text
    [(label, before, after)] = last_event(phone, sent).differences
    assert label == "Survey date" and "28" in before and "Apr" in after


def test_a_changed_campus_is_in_the_history_and_a_rival_one_is_kept(phone, organisation):
    hill, valley, lake = (
        {"campus": str(Campus.objects.create(organisation=organisation, name=name).uid)}
        for name in ("Hill", "Valley", "Lake")
    )
    send(phone, first := new_survey() | hill)
    send(phone, corrected(first) | valley)
    assert [row[1:] for row in last_event(phone, first).differences] == [("Hill", "Valley")]
    assert send(phone, corrected(first) | lake).status_code == 409
    [conflict] = phone.get(Building.objects.get().get_absolute_url()).context["conflicts"]
    assert [row[1:] for row in conflict["differences"]] == [("Valley", "Lake")]


def test_a_campus_typed_in_a_correction_beats_the_uid_that_the_form_began_with(phone, organisation):
    hill = Campus.objects.create(organisation=organisation, name="Hill")
    send(phone, survey := new_survey(campus="Hill") | {"campus": str(hill.uid)})
    for storeys in (2, 3):
        send(phone, survey := corrected(survey, campus="Valley", storeys=storeys))
        assert Building.objects.get().campus.name == "Valley"


def test_a_correction_keeps_imported_extra_columns(phone, sent):
    Revision.objects.update(extra_columns={"kobo photo": "front.jpg"})
    send(phone, corrected(sent, storeys=3))
    assert Survey.objects.get().latest_revision().extra_columns == {"kobo photo": "front.jpg"}


@pytest.mark.both_databases
def test_the_upgrade_dates_revisions_and_places_photos_by_arrival(phone, sent):
    send(phone, corrected(sent, storeys=3))
    send_photo(phone, sent["uid"], jpeg("red"))
    Revision.objects.update(surveyed_on=None)
    Photo.objects.update(added_in=9)
    migration = import_module("screening.retired.surveys.0007_whole_revisions")
    moved = SimpleNamespace(get_model=lambda _label, name: apps.get_model("buildings", name))
    migration.fill(moved, SimpleNamespace(connection=connection))
    assert set(Revision.objects.values_list("surveyed_on", flat=True)) == {date(2025, 3, 28)}
    assert list(Photo.objects.values_list("added_in", flat=True)) == [1, 2]


def test_an_ended_visit_must_say_which_new_building_it_was_to(phone, sent):
    visit = {"outcome": "refused", "facts": {}}
    assert list(send(phone, new_survey() | visit).json()["errors"]) == ["name"]
    assert Building.objects.count() == 1
    for allowed in ({"form_version": 1}, {"building": sent["building"]}, {"facts": {"name": "Hall"}}):
        assert send(phone, new_survey() | visit | allowed).status_code == 201


def test_a_late_photo_does_not_bring_back_an_older_survey(phone, approved, officer):
    later = new_survey(storeys=5) | {"building": approved["building"], "surveyed_on": "2025-05-01"}
    send(phone, later)
    approve(Survey.objects.get(uid=later["uid"]), officer)
    send_photo(phone, later["uid"], jpeg())
    assert Building.objects.values_list("storeys", "state").get() == (5, "submitted")
