"""Outcomes, reviews, conflicts, form versions and the pack."""

from datetime import timedelta
from uuid import uuid4

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from screening.buildings.assigning import assign
from screening.buildings.models import Building, ConflictingVersion, Review, Source, Survey
from screening.buildings.surveys import versions
from screening.buildings.surveys.review import send_back
from tests.cast import make_building
from tests.device import corrected, new_survey, send

PACK = "/api/v1/field/"


def page_of(client, survey):
    return client.get(f"/buildings/{survey['building']}/").text


def test_another_persons_outbox_is_never_sent_as_ours(client_of, surveyor, officer):
    client = client_of(officer)
    client.defaults["HTTP_X_SURVEY_OWNER"] = str(surveyor.uid)
    reply = send(client, new_survey())
    assert (reply.status_code, reply.json()["code"], Survey.objects.count()) == (403, "other_user", 0)
    client.defaults["HTTP_X_SURVEY_OWNER"] = str(officer.uid)
    assert send(client, new_survey()).status_code == 201


def test_an_ended_visit_keeps_what_was_known(client_of, surveyor, building):
    client, before = client_of(surveyor), (building.survey_id, building.name, building.risk_level)
    visit = new_survey() | {"building": str(building.uid), "outcome": "demolished", "facts": {}}
    assert send(client, visit).json()["outcome"] == "demolished"
    building.refresh_from_db()
    assert (building.survey_id, building.name, building.risk_level) == before
    assert "Reported demolished" in page_of(client, visit)
    assert "Reported demolished" in client.get("/buildings/").text
    send(client, new_survey() | {"building": str(building.uid)})
    assert "Reported demolished" not in client.get("/buildings/").text


def test_a_building_with_only_an_ended_visit_opens_and_is_unknown(client_of, surveyor):
    client, visit = client_of(surveyor), new_survey() | {"outcome": "refused"}
    assert send(client, visit).json()["risk"]["level"] == "unknown"
    building = Building.objects.get()
    assert (building.name, building.district, building.storeys) == ("อาคารเรียน 1", "5701", None)
    assert (building.survey, building.risk_level) == (None, "unknown")
    assert "Entry refused" in page_of(client, visit)
    for url in (
        "/map/",
        f"/reports/buildings/{building.uid}.pdf",
        f"/api/v1/buildings/{building.uid}/",
        PACK,
    ):
        assert client.get(url).status_code == 200, url


def test_a_correction_cannot_turn_a_scored_survey_into_an_ended_visit(client_of, surveyor):
    client, first = client_of(surveyor), new_survey()
    send(client, first)
    assert list(send(client, corrected(first) | {"outcome": "refused"}).json()["errors"]) == ["outcome"]


def test_a_survey_sent_back_returns_and_is_corrected(client_of, surveyor, engineer, outsider):
    client, first = client_of(surveyor), new_survey()
    send(client, first)
    url, form = (
        f"/surveys/{first['uid']}/send-back/",
        {"revision": first["revision"], "comment": "Count <again>"},
    )
    assert url in page_of(client_of(engineer), first)
    assert [client_of(user).post(url, form).status_code for user in (surveyor, outsider)] == [403, 404]
    assert client_of(engineer).post(url, form | {"comment": " "}).status_code == 400
    assert [client_of(engineer).post(url, form).status_code for _ in range(2)] == [302, 302]
    review = Review.objects.get()
    assert (review.reviewer, str(review.revision.uid)) == (engineer, first["revision"])
    assert [each["comment"] for each in client.get(PACK).json()["returned"]] == ["Count <again>"]
    page = page_of(client, first)
    assert "was sent back" in page and "Count &lt;again&gt;" in page and "no survey that counts" in page
    assert send(client, first).json()["state"] == "returned"  # a late resend is no correction

    answer = send(client, corrected(first, storeys=3)).json()
    assert (answer["number"], answer["state"], answer["comment"]) == (2, "submitted", "")
    assert client.get(PACK).json()["returned"] == []
    assert client_of(engineer).post(url, form).status_code == 400  # of a revision no longer the last


def test_a_conflict_keeps_the_losing_version_once_and_shows_it(client_of, surveyor):
    client, first = client_of(surveyor), new_survey(storeys=3)
    send(client, first)
    other = first | {"revision": str(uuid4()), "facts": first["facts"] | {"storeys": 4}}
    assert [send(client, other).status_code for _ in range(2)] == [409, 409]
    stored = Survey.objects.get().latest_revision().facts
    assert ConflictingVersion.objects.get().content["facts"] == stored | {"storeys": 4}
    assert '>3</td><td class="text-break">4</td>' in page_of(client, first)


def test_a_survey_is_judged_by_its_own_form_version(client_of, surveyor, monkeypatch):
    client, queued = client_of(surveyor), new_survey() | {"form_version": 1}
    assert "form_version" in send(client, queued | {"form_version": 99}).json()["errors"]
    monkeypatch.setitem(versions.REQUIRED, 99, (*versions.REQUIRED[1], ("height_m",)))
    assert list(send(client, queued | {"form_version": 99}).json()["errors"]) == ["height_m"]
    answer = send(client, queued).json()
    assert answer["form_version"] == 1 and answer["risk"]["level"] != "unknown"


def test_a_wrong_clock_is_refused_and_can_be_corrected(client_of, surveyor):
    survey, later = new_survey(), timezone.localdate() + timedelta(days=30)
    reply = send(client_of(surveyor), survey | {"surveyed_on": later.isoformat()})
    assert "phone's clock" in reply.json()["errors"]["surveyed_on"][0]
    assert send(client_of(surveyor), survey).status_code == 201


def test_the_pack_takes_the_same_queries_at_any_size(client_of, organisation, surveyor, officer, outsider):
    client, counts = client_of(surveyor), []
    make_building(outsider.organisation)
    for number in range(3):
        desk = make_building(organisation, source=Source.DESK, campus=f"School {number}", agency="OBEC")
        assign(desk, surveyor, officer)
        assign(desk.campus, surveyor, officer)
        send_back(make_building(organisation, surveyor=surveyor).survey, officer, "Again")
        make_building(organisation, surveyor=officer)
        with CaptureQueriesContext(connection) as queries:
            reply = client.get(PACK)
        counts.append(len(queries))
    assert len(set(counts)) == 1
    pack = reply.json()
    assert [len(pack[key]) for key in ("assignments", "returned", "own", "surveyed")] == [6, 3, 3, 6]
    assert pack["assignments"][0]["building"]["survey"]["facts"]["storeys"] == 2
    assert pack["assignments"][1]["campus"]["facts"]["agency"] == "OBEC"
    assert client.get(PACK, headers={"if-none-match": reply["ETag"]}).status_code == 304
    assert client_of(officer).get(PACK).json()["assignments"] == []


@pytest.mark.parametrize(
    ("north", "east", "found"), [(0.00013, 0, [14.5]), (0, 0.00014, [14.6]), (1e-4, 1.1e-4, [])]
)
def test_nearby_is_within_15_metres(client_of, surveyor, outsider, building, north, east, found):
    url, point = f"{PACK}nearby/", {"latitude": 19.912 + north, "longitude": 99.826 + east}
    assert [each["distance_m"] for each in client_of(surveyor).get(url, point).json()] == found
    assert client_of(outsider).get(url, point).json() == []
    assert client_of(surveyor).get(url, point | {"latitude": "nan"}).status_code == 400
