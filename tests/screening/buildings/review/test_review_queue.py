import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone, translation

from screening.buildings.audit import record_change
from screening.buildings.models import Building, Review, Source, State, Survey
from screening.buildings.review.flags import flags_of
from screening.buildings.review.forms import QueueFilter
from screening.buildings.review.queue import entries, waiting
from screening.buildings.surveys.review import approve, send_back
from tests.cast import jpeg, make_building
from tests.device import corrected, new_survey, send, send_photo

QUEUE = "/review/"


def choices(client, query=""):
    return [entry.choice for entry, _ in client.get(QUEUE + query).context["rows"]]


def decide(client, chosen, decision="approved", comment="", url=QUEUE):
    return client.post(url, {"chosen": chosen, "decision": decision, "comment": comment})


def flags(survey, user):
    return flags_of(entries([survey.pk]), user)[0]


def queries(client, url):
    with CaptureQueriesContext(connection) as captured:
        assert client.get(url).status_code == 200
    return len(captured)


@pytest.mark.both_databases
def test_a_bulk_decision_skips_what_changed_since_it_was_shown(client_of, surveyor, officer, engineer):
    phone, desk = client_of(surveyor), client_of(officer)
    sent = [new_survey(name=name) for name in ("Plain", "Corrected", "Returned", "Deleted")]
    for each in sent:
        send(phone, each)
    shown = choices(desk)
    send(phone, corrected(sent[1], storeys=5))
    send_back(Survey.objects.get(uid=sent[2]["uid"]), engineer, "Wrong building")
    Building.objects.filter(name="Deleted").update(deleted_at=timezone.now())

    reply = decide(desk, shown)
    assert reply.status_code == 409
    for told in ("Approved: Plain", "Not decided: Corrected", "Returned: Sent back", "no longer there: 1"):
        assert told in reply.text
    assert " checked" not in reply.text.partition("review-rows")[2].partition("</table>")[0]
    states = list(Survey.objects.order_by("id").values_list("state", flat=True))
    assert states == ["approved", "submitted", "returned", "submitted"]

    assert decide(desk, shown[:1]).status_code == 302
    assert Review.objects.filter(decision=State.APPROVED).count() == 1
    [waiting] = choices(desk)
    for bad in ([], ["nonsense"], [waiting.partition(":")[0] + ":"]):
        assert decide(desk, bad).status_code == 400
    assert "Say what needs correcting" in decide(desk, [waiting], "returned", " ").text
    assert "Typed with care" in decide(desk, [waiting], "approved", "Typed with care").text
    assert decide(desk, [waiting], "returned", "Count again").status_code == 302
    assert "Nothing is waiting" in desk.get(QUEUE).text


def test_resurveys_and_ended_visits_wait_too_and_history_tells_it_all(client_of, surveyor, officer, manager):
    phone, desk = client_of(surveyor), client_of(officer)
    send(phone, first := new_survey())
    approve(Survey.objects.get(), officer)
    again = new_survey(storeys=3) | {"building": first["building"], "surveyed_on": "2025-04-01"}
    send(phone, again)
    send(phone, refused := new_survey(name="Locked", latitude=19.95) | {"outcome": "refused"})
    listed = desk.get(QUEUE).text
    assert "Re-survey of an approved building" in listed and "Entry refused" in listed
    assert (len(choices(desk, "?q=LOCKED")), len(choices(desk, "?province=10"))) == (1, 0)
    assert "It changes no risk" in desk.get(f"{QUEUE}{refused['uid']}/").text

    page = f"{QUEUE}{again['uid']}/"
    assert ("2", "3") in [row[1:] for row in desk.get(page).context["differences"]]
    assert (
        decide(desk, choices(desk)[:1], "returned", "<b>Type?</b>", page).url == f"{QUEUE}{refused['uid']}/"
    )
    send(phone, corrected(again, building_type="W1", short_columns=False))
    assert "&lt;b&gt;Type?" in desk.get(page).text
    decide(desk, choices(desk))
    building = Building.objects.get(uid=first["building"])
    assert (building.storeys, building.state, choices(desk)) == (3, "approved", [])

    record_change(building, officer, "overruled", {"risk_level": "low"}, {"risk_level": "high"}, "Cracks")
    step = {"stage": "budget", "owner": "Director", "date": "2026-01-05", "author_name": "manager"}
    building.follow_ups.create(organisation=building.organisation, **step)
    followed, *events = client_of(manager).get(f"{QUEUE}history/{building.uid}/").context["events"]
    assert (followed.who, followed.differences[0]) == ("manager", ("Stage", "–", "Seeking a budget"))
    assert [(event.title, event.who) for event in reversed(events)] == [
        ("Survey submitted", "surveyor"),
        ("Approved", "officer"),
        ("Survey submitted", "surveyor"),
        ("Sent back", "officer"),
        ("Survey corrected", "surveyor"),
        ("Approved", "officer"),
        ("The survey that counts changed", "officer"),
        ("Risk overruled", "officer"),
    ]
    assert (events[0].differences, events[0].comment) == (
        [("Overall risk", "Low risk", "High risk")],
        "Cracks",
    )
    replaced, correction = ({row[0]: row[1] for row in events[at].differences} for at in (1, 3))
    assert (correction["Short columns"], correction["Overall risk"]) == ("Yes", "High risk")
    assert replaced["Overall risk"] == "High risk"


@pytest.mark.both_databases
def test_flags(client_of, organisation, surveyor, officer, outsider):
    def kinds(**facts):
        found = flags(make_building(organisation, **facts).survey, officer)
        return {flag.kind for flag in found} - {"no_photo", "disagreement"}

    make_building(outsider.organisation)
    assert kinds(campus="Hill", height_m=7) == set()
    assert kinds(campus="Valley", latitude=19.913) == set()
    assert kinds(campus="Hill", latitude=19.911) == {"duplicate"}
    assert kinds(name="Next door", latitude=19.9121) == {"duplicate"}
    assert kinds(campus="Hill", latitude=19.93) == set()
    assert kinds(latitude=18.79, longitude=98.98) == {"position"}
    assert kinds(name="Low", latitude=19.8, height_m=4) == {"height"}
    assert kinds(name="Tall", latitude=19.81, height_m=30) == {"height"}
    assert kinds(name="Hall", latitude=19.82, height_m=8, storeys=1) == set()
    assert kinds(name="Thai year", latitude=19.83, year_built=2533) == set()
    assert kinds(name="Mezzanine", latitude=19.84, storeys=2.5) == {"doubt"}

    listed = make_building(organisation, source=Source.DESK, name="Clinic", latitude=None, longitude=None)
    phone = client_of(surveyor)
    send(phone, sent := new_survey(name="clinic", latitude=19.85, building_type="W1"))
    survey = Survey.objects.get(uid=sent["uid"])
    assert [flag.kind for flag in flags(survey, officer)] == ["duplicate", "disagreement", "no_photo"]
    send_photo(phone, sent["uid"], jpeg())
    page = client_of(officer).get(f"{QUEUE}{survey.uid}/").text
    assert f"?keep={listed.uid}&amp;merge={survey.building.uid}" in page and "No photo" not in page


def test_only_the_organisations_reviewers_decide(client_of, building, surveyor, manager, officer, outsider):
    chosen, page = choices(client_of(officer)), f"{QUEUE}{building.survey.uid}/"
    for user in (surveyor, manager):
        client = client_of(user)
        assert {client.get(QUEUE).status_code, client.get(page).status_code} == {403}
        assert decide(client, chosen).status_code == 403
    stranger = client_of(outsider)
    assert (choices(stranger), decide(stranger, chosen).status_code) == ([], 409)
    assert {stranger.get(url).status_code for url in (page, f"{QUEUE}history/{building.uid}/")} == {404}
    assert not Review.objects.exists()


def test_query_counts_do_not_grow_with_rows(client_of, organisation, surveyor, officer):
    phone, desk = client_of(surveyor), client_of(officer)
    send(phone, sent := new_survey())
    urls = (QUEUE, f"{QUEUE}{sent['uid']}/", f"{QUEUE}history/{sent['building']}/")
    counts = []
    for more in (1, 5):
        for _ in range(more):
            make_building(organisation)
            send_back(Survey.objects.get(uid=sent["uid"]), officer, "Again")
            send(phone, sent := corrected(sent, occupants=sent["facts"]["occupants"] + 1))
            send_photo(phone, sent["uid"], jpeg(size=(8, 8)))
        desk.get(QUEUE)
        counts.append([queries(desk, url) for url in urls])
    assert counts[0] == counts[1]


@pytest.mark.sqlite_only  # PostgreSQL reads a small table whole
def test_the_queue_is_found_without_walking_the_desk_records(officer):
    assert "survey_review_queue" in waiting(officer).explain()


def test_thai_provinces_are_listed_as_a_dictionary_lists_them():
    with translation.override("th"):
        names = [name for _code, name in QueueFilter().fields["province"].choices]
    assert names.index("ชลบุรี") < names.index("เชียงราย") < names.index("ตรัง") < names.index("แพร่")
