import uuid
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from threading import Barrier
from unittest.mock import ANY

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart
from django.utils import timezone

from screening.buildings.curation.merging import merge, unmerge
from screening.buildings.curation.removals import delete
from screening.buildings.models import Building, Danger, ImportBatch, Inspection, InspectionPhoto
from screening.fieldwork.calls.cases import give
from screening.fieldwork.inspections import receiving
from screening.fieldwork.inspections.receiving import receive_inspection
from screening.fieldwork.models import Case, Volunteer
from tests.cast import jpeg, make_building
from tests.inspecting import inspect, inspection_body, make_response, make_volunteer


def send(client, body, uid=None):
    return client.put(f"/api/v1/inspections/{uid or uuid.uuid4()}/", body, content_type="application/json")


def send_photo(client, inspection, uid, content):
    form = {"image": SimpleUploadedFile("crack.jpg", content), "caption": "A crack", "tag": ""}
    address = f"/api/v1/inspections/{inspection.uid}/photos/{uid}/"
    return client.put(address, encode_multipart(BOUNDARY, form), content_type=MULTIPART_CONTENT)


def new_place(**changes):
    return {"uid": str(uuid.uuid4()), "name": "ตึกแถว", "latitude": 13.75, "longitude": 100.52} | changes


def case_for(user, response, building=None, **details):
    now = timezone.now() - timedelta(hours=1)
    case = Case.objects.create(
        response=response, building=building, waiting_since=now, sent_at=now, **details
    )
    give([case.pk], user)
    return case


def test_sending_again_stores_once_and_other_answers_are_refused(
    client_of, surveyor, engineer, response, building
):
    uid, body, client = uuid.uuid4(), inspection_body(response, building, "red"), client_of(surveyor)
    first, again = send(client, body, uid), send(client, body, uid)
    assert (first.status_code, again.status_code) == (201, 200)
    standing = {
        "notice": "red",
        "disputed": False,
        "seen": [str(uid)],
        "restrictions": "",
        "inspected_at": ANY,
    }
    receipt = {"uid": str(uid), "building": str(building.uid), "notice": "red", "standing": standing}
    assert first.json() == again.json() == receipt
    assert send(client, body | {"note": "changed"}, uid).status_code == 409
    assert send(client_of(engineer), body, uid).status_code == 409
    assert list(send(client, body).json()["errors"]) == ["code"]
    assert Inspection.objects.count() == 1


def test_a_refusal_names_the_field(client_of, surveyor, response, building):
    client, severe = client_of(surveyor), dict.fromkeys(Danger.values, "severe")
    for field, change in [
        ("restrictions", {"restrictions": " "}),
        ("reason", {"ratings": severe}),
        ("ratings", {"ratings": {"collapse": "minor"}}),
        ("notice", {"notice": "blue"}),
        ("code", {"code": "short"}),
        ("inspected_at", {"inspected_at": "2025-03-28T14:00"}),
        ("note", {"note": "a\0b"}),
        ("seen", {"seen": ["one"]}),
        ("building", {"building": new_place(latitude=91)}),
        ("building", {"building": {"uid": str(uuid.uuid4())}}),
    ]:
        reply = send(client, inspection_body(response, building, "yellow") | change)
        assert (reply.status_code, list(reply.json()["errors"])) == (400, [field])
    assert not Inspection.objects.exists()
    excused = inspection_body(response, building, "yellow", ratings=severe, reason="Only the shed")
    assert send(client, excused).status_code == 201


def test_only_the_organisations_inspectors_may_send(client_of, manager, outsider, response, building):
    body = inspection_body(response, building, "red")
    assert send(client_of(manager), body).status_code == 403
    assert send(client_of(make_volunteer(response, admitted_at=None)), body).status_code == 403
    assert send(client_of(outsider), body).status_code == 404
    theirs = inspection_body(make_response(outsider.organisation), building, "red")
    assert send(client_of(outsider), theirs).status_code == 404
    assert not Inspection.objects.exists()


def test_a_volunteer_inspects_their_cases_and_new_buildings_only(
    client_of, volunteer, officer, response, building
):
    client, other = client_of(volunteer), make_building(response.organisation, name="Another")
    case = case_for(volunteer, response, building)
    give([case.pk], officer)  # reassigned while the phone had no signal
    assert send(client, inspection_body(response, building, "red", case=str(case.uid))).status_code == 201
    case.refresh_from_db()
    assert case.waiting_since is None

    not_theirs = case_for(officer, response, name="Not theirs")
    for place, named in [(other, None), (other, case), (new_place(uid=str(not_theirs.uid)), not_theirs)]:
        body = inspection_body(response, place, "green", case=named and str(named.uid))
        assert send(client, body).status_code == 404

    place = new_place()
    mistake = inspect(volunteer, response, place, "red")
    corrected = inspect(volunteer, response, place, "green", seen=[mistake]).building
    assert (corrected.name, corrected.latitude, corrected.notice) == ("ตึกแถว", 13.75, "green")
    assert (corrected.source, corrected.risk_level) == ("desk", "unknown")

    uploaded, _ = receive_inspection(
        volunteer, uuid.uuid4(), inspection_body(response, other, "green"), officer
    )
    assert (uploaded.held, uploaded.uploader_name, uploaded.building.notice) == (True, "officer", "")


def test_a_case_with_no_building_makes_one_unless_the_office_has_matched_it(volunteer, response, building):
    case = case_for(volunteer, response, name="คอนโด", province="10", district="1030")
    made = inspect(volunteer, response, {"uid": str(case.uid)}, "red", case=str(case.uid)).building
    assert (made.uid, made.name, made.district, made.risk_level) == (case.uid, "คอนโด", "1030", "high")
    assert made.cases.get() == case

    matched = case_for(volunteer, response, building)
    assert inspect(volunteer, response, {"uid": str(matched.uid)}, "red").building == building


def test_a_position_in_the_ocean_does_not_cost_the_inspection(surveyor, response):
    made = inspect(surveyor, response, new_place(latitude=0, longitude=0), "red").building
    assert (made.name, made.latitude, made.notice) == ("ตึกแถว", None, "red")


def test_a_building_that_went_while_the_phone_was_offline_loses_nothing(
    surveyor, officer, response, building
):
    duplicate, deleted, undone = (make_building(response.organisation, source="desk") for _ in range(3))
    merge(building, duplicate, officer)
    assert inspect(surveyor, response, duplicate, "red").building == building
    unmerge(duplicate, officer)
    assert [each.notice for each in Building.objects.order_by("pk")[:2]] == ["", "red"]

    delete(deleted, officer, "A mistake")
    undone.import_batch = ImportBatch.objects.create(organisation=response.organisation, shown=False)
    undone.save()
    for gone in (deleted, undone):
        inspect(surveyor, response, gone, "yellow")
        assert Building.objects.shown().get(pk=gone.pk).notice == "yellow"


@pytest.mark.parametrize("days_ago", [-400, 20_000])
def test_a_wrong_clock_is_accepted_and_wins_nothing(surveyor, engineer, response, building, days_ago):
    green = inspect(surveyor, response, building, "green", days_ago=days_ago)
    assert abs(green.inspected_at - timezone.now()) < timedelta(minutes=1)
    assert abs(green.wrong_clock - timezone.now()) > timedelta(days=399)
    red = inspect(engineer, response, building, "red", days_ago=1)
    assert (building.notice, building.notice_disputed) == ("red", True)
    inspect(engineer, response, building, "yellow", seen=[green, red], days_ago=2)
    assert (building.notice, building.notice_disputed) == ("yellow", False)


@pytest.mark.parametrize("why", ["removed", "closed", "closed, with a slow clock"])
def test_a_late_arrival_can_only_make_a_notice_stricter(volunteer, response, building, why):
    case_for(volunteer, response, building)
    yellow = inspect(volunteer, response, building, "yellow", days_ago=3)
    if why == "removed":
        Volunteer.objects.update(removed_at=timezone.now())
    else:
        response.closed_at = timezone.now() - timedelta(days=1)
        response.save()
    late = {"days_ago": 9000 if "slow" in why else 0}
    green = inspect(volunteer, response, building, "green", seen=[yellow], **late)
    assert (building.notice, building.notice_disputed) == ("yellow", True)
    inspect(volunteer, response, building, "red", seen=[yellow, green], **late)
    assert (building.notice, building.notice_disputed) == ("red", False)
    first = inspect(volunteer, response, new_place(), "green", **late).building
    assert (first.notice, first.notice_disputed) == ("", True)


def test_one_made_before_the_closing_counts_in_full(surveyor, response, building):
    red = inspect(surveyor, response, building, "red", days_ago=3)
    response.closed_at = timezone.now() - timedelta(days=1)
    response.save()
    inspect(surveyor, response, building, "green", seen=[red], days_ago=2)
    assert (building.notice, building.notice_disputed) == ("green", False)


def test_photos_are_stored_once_and_only_by_the_inspector(
    client_of, volunteer, officer, response, monkeypatch
):
    inspection, uid = inspect(volunteer, response, new_place(), "red"), uuid.uuid4()
    Volunteer.objects.update(removed_at=timezone.now())
    delete(inspection.building, officer, "A mistake")
    client = client_of(volunteer)
    assert list(send_photo(client, inspection, uid, b"no picture").json()["errors"]) == ["image"]
    assert [send_photo(client, inspection, uid, jpeg()).status_code for _ in "12"] == [201, 200]
    assert send_photo(client_of(officer), inspection, uuid.uuid4(), jpeg()).status_code == 404
    assert (
        send_photo(client, inspect(volunteer, response, new_place(), "red"), uid, jpeg()).status_code == 404
    )
    monkeypatch.setattr(receiving, "MOST_PHOTOS", 1)
    assert send_photo(client, inspection, uuid.uuid4(), jpeg()).status_code == 400
    photo = InspectionPhoto.objects.get()
    assert (photo.caption, photo.width, photo.image.read(2)) == ("A crack", 400, b"\xff\xd8")


@pytest.mark.services
@pytest.mark.django_db(transaction=True)
def test_simultaneous_sends_store_each_inspection_and_their_building_once(surveyor, response):
    case = case_for(surveyor, response, name="คอนโด")
    place, start = {"uid": str(case.uid)}, Barrier(6)
    sends = [
        (uuid.uuid4(), inspection_body(response, place, notice, case=str(case.uid)))
        for notice in ("green", "red", "yellow")
    ]

    def send_at_once(sent):
        start.wait()
        try:
            return receive_inspection(surveyor, *sent)[1]
        finally:
            connection.close()

    with ThreadPoolExecutor(6) as pool:
        assert sum(pool.map(send_at_once, sends * 2)) == 3
    building = Building.objects.get()
    assert (building.notice, building.notice_disputed, building.inspections.count()) == ("red", True, 3)
    assert Inspection.objects.get(stands=True) == building.inspection
    assert Case.objects.get().building == building
