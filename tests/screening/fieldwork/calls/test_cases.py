"""The queue, through the office's pages."""

from datetime import timedelta

import numpy as np
import pytest
from django.urls import reverse
from django.utils import timezone

from screening.accounts.models import Role
from screening.buildings.curation.merging import merge, unmerge
from screening.buildings.curation.removals import delete
from screening.buildings.models import Building
from screening.fieldwork.calls.cases import cards, give, rerank
from screening.fieldwork.calls.intake import receive_calls
from screening.fieldwork.models import Call, Case
from screening.hazards.models import Scenario, ScenarioPart
from tests.cast import make_building, make_user
from tests.rows import add_rows

TOWER = {"name": "Example Place", "district": "จตุจักร"}


@pytest.fixture
def office(client_of, officer):
    return client_of(officer)


@pytest.fixture
def queue(response):
    return reverse("calls:queue", args=[response.uid])


@pytest.fixture
def press(office):
    """Presses a button on a case's page, and returns the case that is shown next."""

    def post(case, action="", **data):
        page = office.post(case.get_absolute_url(), {"action": action, **data}, follow=True)
        case.refresh_from_db()
        return page.context["case"]

    return post


def waiting():
    return list(Case.objects.waiting().in_queue_order())


def give_scenario(response, chances):
    rows = np.array(
        [(each.pk, chance) for each, chance in chances.items()], [("id", int), ("extensive", float)]
    )
    ranges = [[int(rows["id"].min()), int(rows["id"].max())]]
    response.scenario = Scenario.objects.create(
        organisation=response.organisation, shaking={}, id_ranges=ranges
    )
    response.scenario.parts.create(number=0, packed=ScenarioPart.pack({"buildings": rows}))
    response.save()


def test_collapse_leads_then_the_complaint_and_the_use(call, press, office, queue):
    cracks = call(name="Flats", complaint="ผนังร้าว")
    hospital = call(name="โรงพยาบาลตัวอย่าง", complaint="ผนังร้าว", occupants=900)
    columns = call(name="Shop", complaint="เสาแตก", caller_phone="800000001")
    hut = call(name="Hut", collapse=True, occupants=0)
    assert waiting() == [hut, columns, hospital, cracks]
    assert "Cracks · 900 people · Hospital" in office.get(queue).text
    assert office.get(queue, {"state": "collapse"}).context["page"][:] == [hut]
    assert office.get(queue, {"q": "080-000-0001", "district": "none"}).context["page"][:] == [columns]
    assert office.get(queue, {"district": "0"}).status_code == 400
    assert 'href="tel:0800000001"' in office.get(columns.get_absolute_url()).text
    press(hut, "no_collapse")
    press(cracks, "collapse")
    assert waiting() == [cracks, columns, hospital, hut]
    press(columns, "withdraw")
    assert office.get(queue, {"state": "withdrawn"}).context["page"][:] == [columns]
    assert columns not in waiting()
    press(columns, "bring_back")
    assert waiting()[1] == columns


def test_a_building_that_the_scenario_left_out_does_not_count_as_undamaged(response, call, office):
    safe, absent, worst, uncalled = add_rows(response.organisation, 4)
    for each in (safe, absent, worst):
        call(building_reference=each.reference)
    give_scenario(response, {safe: 0.01, worst: 0.9, uncalled: 0.5})
    rerank(response)
    assert [case.building for case in waiting()] == [worst, absent, safe]
    for _ in range(2):
        office.post(reverse("calls:add", args=[response.uid]), {"action": "worst", "count": 1})
    assert [case.building for case in waiting()] == [worst, uncalled, absent, safe]


def test_an_inspection_answers_the_calls_before_it_and_no_others(call, inspect):
    hour_ago = timezone.now() - timedelta(hours=1)
    early = (hour_ago - timedelta(hours=1)).isoformat()
    case = call(**TOWER, called_at=early, complaint="collapsed")
    assert inspect(case, hour_ago).building.uid == case.uid
    assert not call(**TOWER, called_at=early, complaint="cracks").waiting_since
    again = call(**TOWER, complaint="new cracks")
    assert (waiting(), again.collapse_reported) == ([case], False)
    inspect(case, hour_ago + timedelta(minutes=1))  # from a phone that had no signal
    assert waiting() == [case]
    inspect(case)
    assert waiting() == []
    assert call(**TOWER, called_at=early, complaint="collapsed") == waiting()[0]


def test_calls_split_from_an_inspected_case_wait_again_and_stay_apart(call, inspect, press):
    case = call(**TOWER, complaint="cracks")
    call(**TOWER, complaint="the annex collapsed")
    inspect(case)
    other = press(case, "split", calls=[Call.objects.get(collapse=True).uid])
    assert (waiting(), other.building, other.collapse_reported) == ([other], None, True)
    assert not case.collapse_reported
    assert call(**TOWER) not in (case, other)


def test_a_joined_case_lends_its_spelling_and_its_card(call, press, inspect, surveyor):
    kept, other = call(**TOWER), call(name="เอ็กแซมเปิล เพลส", district="จตุจักร", complaint="collapsed")
    press(other, "assign", person=surveyor.uid)
    held = Case.objects.get(pk=other.pk)
    assert press(kept, "join", cases=[other.uid]) == kept
    assert (list(Case.objects.assigned_to(surveyor)), kept.collapse_reported) == ([kept], True)
    assert call(name="เอ็กแซมเปิลเพลส", district="จตุจักร") == kept
    assert len(cards([kept])[0]["calls"]) == 3
    inspect(held)
    assert waiting() == []


def test_a_wrong_match_is_changed_and_the_inspection_stays_with_its_building(response, call, inspect, press):
    wrong, right = (make_building(response.organisation, name=name) for name in ("Wrong", "Right"))
    case = call(building_reference=wrong.reference, complaint="cracks")
    inspect(case)
    moved = press(case, building=right.uid)
    assert (waiting(), moved.building, moved.name, moved.calls.count()) == ([moved], right, "Right", 1)
    assert (case.building, case.calls.count()) == (wrong, 0)
    assert press(moved, "join", cases=[case.uid]) == moved
    assert Case.objects.current().count() == 2
    loose = press(moved, "unmatch")
    press(loose, "place", name="Annex", position="13.8123, 100.5567")
    assert (waiting(), loose.building, loose.name, loose.district) == ([loose], None, "Annex", "1030")


def test_cases_follow_a_merge_its_undoing_and_a_deletion(response, officer, call, inspect):
    kept, duplicate = (make_building(response.organisation, name=name) for name in ("Kept", "Duplicate"))
    first, second = (call(building_reference=each.reference) for each in (kept, duplicate))
    merge(kept, duplicate, officer)
    assert (waiting(), first.calls.count()) == ([first], 2)
    inspect(first)
    unmerge(duplicate, officer)
    assert [(case, case.building, case.calls.count()) for case in waiting()] == [(second, duplicate, 1)]
    delete(duplicate, officer, "A mistake")
    assert waiting() == [second]
    inspect(second)
    assert waiting() == []


def test_due_reinspections_and_single_buildings_are_queued_once(response, call, inspect, office, building):
    case, add = call(**TOWER), reverse("calls:add", args=[response.uid])
    inspect(case)
    Building.objects.filter(pk=case.building_id).update(reinspect_by=timezone.localdate())
    assert office.get(add, {"q": "อาคารเรียน"}).context["found"] == [building]
    for _ in range(2):
        office.post(add, {"action": "due"})
        office.post(add, {"building": building.uid})
    assert [each.building for each in waiting()] == [building, case.building]
    inspect(case)
    assert [each.building for each in waiting()] == [building]


def test_dividing_is_compact_repeatable_and_makes_room_for_latecomers(response, office, queue, outsider):
    places = [Call(name=f"Row {n}", latitude=13.7001 + n / 1000, longitude=100.5301) for n in range(60)]
    receive_calls(response, places)
    people = [make_user(response.organisation, Role.SURVEYOR, f"Volunteer {n}") for n in range(4)]

    def divide(*among):
        office.post(queue, {"action": "divide", "people": [person.uid for person in among]})
        return list(Case.objects.order_by("latitude").values_list("inspector", flat=True))

    one, two, late, other = people
    assert divide(one, outsider) == [None] * 60
    halves = divide(one, two)
    assert sorted([set(halves[:30]), set(halves[30:])], key=min) == [{one.pk}, {two.pk}]
    assert divide(two, one) == halves
    thirds = divide(late, one, two)
    assert thirds == [halves[0]] * 20 + [late.pk] * 20 + [halves[-1]] * 20
    assert divide(other) == thirds
    assert give(list(late.cases.values_list("pk", flat=True)), None) == 20
    assert divide(other).count(other.pk) == 20
    assert Case.objects.ever_given_to(late).count() == 20
    other.is_active = False
    other.save()
    assert divide(late) == thirds


def test_the_form_stays_ready_and_a_double_press_stores_one_call(response, office):
    address = reverse("calls:new", args=[response.uid])
    said = TOWER | {"token": office.get(address).context["form"]["token"].value(), "complaint": "cracks"}
    refused = office.post(address, said | {"position": "here"})
    assert (list(refused.context["form"].errors), Call.objects.count()) == (["position"], 0)
    for _ in range(2):
        form = office.post(address, said, follow=True).context["form"]
    assert (Call.objects.count(), form["name"].value(), form["province"].value()) == (1, None, "10")
    response.closed_at = timezone.now()
    response.save()
    assert "is closed" in office.post(address, said | {"complaint": "more"}).text


def test_the_api_stores_a_repeated_call_once(response, office):
    def send(body):
        return office.post(reverse("api:calls", args=[response.uid]), body, content_type="application/json")

    first, again = (send(TOWER | {"ticket": "T1", "complaint": "ตึกถล่ม"}) for _ in range(2))
    assert (first.status_code, again.status_code, again.json()) == (201, 200, first.json())
    assert (first.json()["collapse_reported"], first.json()["building"]) == (True, None)
    bad = ({"ticket": "T2"}, TOWER, TOWER | {"ticket": "T2", "phone": "1"}, TOWER | {"called_at": "x"}, [])
    assert [list(send(each).json()["errors"]) for each in bad] == [
        ["name"],
        ["ticket"],
        ["phone"],
        ["called_at"],
        ["input"],
    ]
    assert Call.objects.count() == 1


def test_only_the_organisations_own_office_reaches_calls(response, call, client_of, outsider):
    routes = ("calls:queue", "calls:new", "calls:add", "call_files:start")
    pages = [call(**TOWER).get_absolute_url(), *(reverse(route, args=[response.uid]) for route in routes)]
    others = [
        make_user(response.organisation, role, f"a {role}") for role in set(Role) - {"officer", "admin"}
    ]
    for user in (*others, outsider):
        client = client_of(user)
        replies = [*map(client.get, pages), client.post(pages[0], {"action": "withdraw"})]
        replies.append(client.post(reverse("api:calls", args=[response.uid]), {}, "application/json"))
        assert {each.status_code for each in replies} == {404 if user == outsider else 403}, user
    assert len(waiting()) == 1
