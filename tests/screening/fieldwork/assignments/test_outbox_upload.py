import base64
import io
import json
import tracemalloc
from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from codes.errors import Refused
from screening.accounts.membership import disable
from screening.buildings.models import ConflictingVersion, Inspection, Photo, Revision, Survey
from screening.fieldwork.assignments import outbox_file
from screening.fieldwork.models import OutboxUpload
from tests.cast import jpeg
from tests.device import corrected, new_survey, send, send_photo
from tests.inspecting import inspection_body, make_response, make_volunteer


def photo(content=None):
    return {
        "uid": str(uuid4()),
        "tag": "front",
        "caption": "",
        "data": base64.b64encode(content or jpeg()).decode(),
    }


def entry(survey, **more):
    return {
        "uid": survey["uid"],
        "body": survey,
        "earlier_revisions": [],
        "finished": True,
        "photos": [],
    } | more


def outbox(owner, *entries):
    header = {
        "format": "quakescreen-outbox",
        "version": 1,
        "owner": {"uid": str(owner.uid), "name": str(owner)},
    }
    return json.dumps(header | {"surveys": entries}).encode()


def upload(client, content):
    return client.post("/assignments/outbox/", {"file": SimpleUploadedFile("o.json", content)}, follow=True)


def test_uploading_twice_and_then_syncing_stores_once(client_of, surveyor):
    client, survey, photos = client_of(surveyor), new_survey(), [photo(), photo(jpeg("red"))]
    content = outbox(surveyor, entry(survey, photos=photos))
    assert "Everything in the file" in upload(client, content).text
    assert upload(client, b"\xef\xbb\xbf" + content).text.count("Already on the server") == 3
    assert send(client, survey).status_code == 200
    assert send_photo(client, survey["uid"], jpeg(), photos[0]["uid"]).status_code == 200
    assert (Revision.objects.count(), len({each.sha256 for each in Photo.objects.all()})) == (1, 2)


@pytest.mark.parametrize("arrived", [True, False])
def test_an_earlier_revision_with_no_reply_is_no_conflict(client_of, surveyor, arrived):
    client, first = client_of(surveyor), new_survey()
    second = corrected(first, storeys=3) | {"base_revision": None}
    if arrived:
        send(client, first)
    upload(client, outbox(surveyor, entry(second, earlier_revisions=[first["revision"]])))
    for late in (first, second, second | {"revision": str(uuid4())}):
        assert send(client, late).status_code == 200
    assert Survey.objects.get().building.storeys == 3
    assert not ConflictingVersion.objects.exists()


@pytest.mark.parametrize("gone", [False, True])
def test_an_officer_uploads_only_for_a_closed_account(client_of, surveyor, officer, engineer, outsider, gone):
    content = outbox(surveyor, entry(new_survey(), photos=[photo()]))
    assert upload(client_of(officer), content).status_code == 400
    disable(surveyor)
    assert "another organisation" in upload(client_of(outsider), content).text
    if gone:
        surveyor.delete()
    assert upload(client_of(engineer), content).status_code == 400
    assert not Survey.objects.exists()
    upload(client_of(officer), content)
    survey = Survey.objects.get()
    assert (survey.surveyor, survey.surveyor_name) == (None if gone else surveyor, "surveyor")
    assert (survey.latest_revision().uploader_name, survey.photos.count()) == ("officer", 1)


def test_what_is_not_taken_is_reported_and_the_file_kept(client_of, surveyor, engineer, outsider):
    theirs = new_survey()
    send(client_of(outsider), theirs)
    content = outbox(
        surveyor,
        entry(new_survey(), photos=[photo(b"no picture"), photo() | {"data": "!"}, 7, photo()]),
        entry(new_survey(), finished=False, body=None, draft={"answers": {"name": "Half\0 done"}}),
        entry(new_survey(storeys=-1), photos=[photo()]),
        entry(corrected(theirs, storeys=9)),
        None,
    )
    page = upload(client_of(surveyor), content).text
    kept = OutboxUpload.objects.get()
    assert [line["taken"] for line in kept.report] == ["added", "unfinished", *["refused"] * 3]
    assert [line["taken"] for line in kept.report[0]["photos"]] == [*["refused"] * 3, "added"]
    assert "Half done" in page and "may not change" in page
    url = f"/assignments/outbox/{kept.uid}.json"
    assert client_of(surveyor).get(url).getvalue() == content
    assert [client_of(user).get(url).status_code for user in (engineer, outsider)] == [404, 404]


def test_a_broken_file_is_refused_whole(client_of, surveyor):
    client, good = client_of(surveyor), outbox(surveyor, entry(new_survey()), entry(new_survey()))
    for content in (good[:-30], good + b"{}", b"[]", b"{}", jpeg(), b'{"surveys":' + b"[" * 100_000):
        assert "damaged or cut short" in upload(client, content).text
    assert not Survey.objects.exists()


def test_memory_does_not_grow_with_the_file(surveyor, monkeypatch):
    monkeypatch.setattr(outbox_file, "MAX_VALUE_MEGABYTES", 2)
    many = io.BytesIO(outbox(surveyor, entry(new_survey(), photos=[photo(bytes(300_000))] * 60)))
    endless = io.BytesIO(b'{"format": "' + b"a" * 24_000_000)
    tracemalloc.start()
    try:
        assert outbox_file.read_header(many)["version"] == 1
        with pytest.raises(Refused, match="too large"):
            outbox_file.read_header(endless)
        assert tracemalloc.get_traced_memory()[1] < 6_000_000
    finally:
        tracemalloc.stop()


def test_a_removed_volunteers_inspections_are_taken_once(client_of, organisation, officer, engineer):
    response = make_response(organisation)
    volunteer = make_volunteer(response, removed_at=timezone.now())
    red = inspection_body(response, {"uid": str(uuid4()), "name": "Shed"}, "red")
    sent = {"kind": "inspection", "uid": str(uuid4()), "body": red, "finished": True, "photos": [photo()]}
    content = outbox(
        volunteer,
        sent,
        sent,
        sent | {"body": red | {"note": "changed"}},
        sent | {"uid": str(uuid4()), "body": red | {"ratings": 7}},
        {"kind": "inspection", "finished": False, "draft": {"target": {"name": "Begun"}}},
    )
    assert upload(client_of(engineer), content).status_code == 400
    assert "Begun" in upload(client_of(officer), content).text
    kept = OutboxUpload.objects.get()
    assert [line["taken"] for line in kept.report] == ["added", "already", "refused", "refused", "unfinished"]
    stored = Inspection.objects.get()
    assert (stored.inspector, stored.building.notice, stored.photos.count()) == (volunteer, "red", 1)
    assert kept.file
