"""The office changes its mind while a volunteer's phone has no signal. Then the phone sends."""

import uuid

import pytest
from django.core.management import call_command

from screening.buildings.curation.merging import merge, unmerge
from screening.buildings.models import Building
from screening.core.backups.restoring import restore
from screening.core.backups.saving import back_up
from screening.fieldwork.calls import cases, dispatching, regrouping
from screening.fieldwork.models import Call, Case
from screening.fieldwork.responses import roster
from screening.portfolio.board.counting import Board
from tests.inspecting import inspection_body, make_volunteer

TOWER = {"name": "Example Tower", "latitude": 13.8123, "longitude": 100.5567, "caller_phone": "0800000011"}
MARKET = {"name": "Example Market", "latitude": 13.82, "longitude": 100.56}


class Phone:
    def __init__(self, client, user, response):
        self.client, self.user, self.response = client, user, response

    def cards(self):
        return self.client.get("/api/v1/field/inspections/").json()["cards"]

    def take(self, case):
        cases.give([case.pk], self.user)
        return next(card for card in self.cards() if card["uid"] == str(case.uid))

    def inspect(self, card, notice, **changes):
        """Returns the function that sends it, which gives the receipt."""
        place = {key: card[key] for key in ("name", "latitude", "longitude")}
        place["uid"], seen = card["building"] or card["uid"], (card["standing"] or {}).get("seen", [])
        body, uid = inspection_body(self.response, place, notice, seen, case=card["uid"]), uuid.uuid4()
        body |= {"collapse_reported": card["collapse_reported"], **changes}

        def send():
            reply = self.client.put(f"/api/v1/inspections/{uid}/", body, content_type="application/json")
            assert reply.status_code in (200, 201), reply.text
            return reply.json()

        return send


@pytest.fixture
def phones(response, client_of):
    people = [make_volunteer(response, f"Volunteer {number}") for number in (1, 2)]
    return [Phone(client_of(user), user, response) for user in people]


@pytest.fixture
def board(response, officer):
    """The board's figures that are not zero."""
    return lambda: {
        name: each.value for name, each in Board(response, officer).totals().items() if each.value
    }


def test_a_card_names_the_district_and_leads_with_the_worst_call_that_awaits_a_visit(phones, call):
    phone, place = phones[0], {"address": "9/1 ซอยตัวอย่าง", "district": "ดุสิต"}
    phone.inspect(phone.take(call(**place, complaint="It has collapsed")), "green")()
    for complaint in ("The columns are cracked", "Please come", "The wall has cracks"):
        case = call(**place, complaint=complaint)
    card = phone.take(case)
    assert card["address"] == "9/1 ซอยตัวอย่าง ดุสิต"
    assert [each["complaint"].split()[1] for each in card["calls"]] == ["columns", "wall", "come", "has"]


@pytest.mark.parametrize(
    ("first", "later"),
    [
        ({"address": "9/1 ซอยตัวอย่าง"}, {}),
        ({"address": "9 ซอยตัวอย่าง"}, {"name": "Example Place"}),
        ({"address": "9 ซอยตัวอย่าง", "complaint": "tower B has cracks"}, {}),
        ({"name": "Example Place", "complaint": "tower B has cracks"}, {}),
        ({"latitude": 13.7771, "longitude": 100.5201}, {"latitude": 13.77712, "name": "Example Place"}),
    ],
)
def test_later_calls_find_the_case_after_its_inspection_has_made_a_building(phones, call, first, later):
    case = call(district="ดุสิต", **first)
    phones[0].inspect(phones[0].take(case), "red")()
    assert [call(district="ดุสิต", **first | later) for _ in range(2)] == [case, case]


def test_a_cases_page_gives_every_restriction_and_the_dispute(phones, call, client_of, officer):
    case, phone = call(**TOWER), phones[0]
    card = phone.take(case)
    for notice, restrictions in (("yellow", "No lifts"), ("yellow", "No roof"), ("green", "")):
        phone.inspect(card, notice, restrictions=restrictions)()
    page = client_of(officer).get(case.get_absolute_url()).text
    assert "No lifts" in page and "No roof" in page and "Waiting for an officer" in page
    assert "Not yet visited" not in client_of(officer).get(Building.objects.get().get_absolute_url()).text


def test_a_reassigned_case_leaves_the_second_phone_and_the_stricter_stands(phones, call, board):
    case, (one, other) = call(**TOWER), phones
    red, green = one.inspect(one.take(case), "red"), other.inspect(other.take(case), "green")
    red()
    assert (other.cards(), board()) == ([], {"red": 1})
    assert green()["standing"]["notice"] == "red"
    assert board() == {"red": 1, "disputed": 1}


def test_an_outbox_arrives_after_closing_and_erasing(phones, call, board, response, officer, client_of):
    send = phones[0].inspect(phones[0].take(call(**TOWER)), "green")
    for step in ("close", "erase"):
        client_of(officer).post(f"/responses/{response.uid}/{step}/")
    assert Call.objects.get().caller_phone == ""
    send()
    assert board() == {"green": 1}


@pytest.mark.parametrize(
    ("notice", "figures"), [("red", {"red": 1}), ("green", {"disputed": 1, "waiting": 1, "unassigned": 1})]
)
def test_a_removed_volunteers_outbox_can_only_warn(phones, call, board, response, notice, figures):
    case, (removed, other) = call(**TOWER), phones
    send = removed.inspect(removed.take(case), notice)
    roster.remove(response, response.volunteers.filter(user=removed.user))
    send()
    assert board() == figures
    dispatching.bring_back(Case.objects.get())
    other.inspect(other.take(case), "yellow")()
    assert (board(), Building.objects.count(), Case.objects.count()) == ({"yellow": 1}, 1, 1)


def test_a_reinspection_made_during_a_merge_survives_its_undoing(phones, call, board, officer, response):
    tower, market, phone = call(**TOWER), call(**MARKET), phones[0]
    phone.inspect(phone.take(tower), "red")()
    phone.inspect(phone.take(market), "green")()
    kept, duplicate = (Building.objects.get(uid=each.uid) for each in (market, tower))
    [again] = dispatching.send_to(response, [duplicate.pk])
    send = phone.inspect(phone.take(again), "yellow")
    merge(kept, duplicate, officer)
    assert board() == {"red": 1, "disputed": 1, "waiting": 1}
    send()
    assert board() == {"yellow": 1, "disputed": 1}
    unmerge(duplicate, officer)
    assert board() == {"yellow": 1, "green": 1}


def test_a_call_split_out_meanwhile_still_waits(phones, call, board):
    case, _ = call(**TOWER), call(**TOWER, complaint="The annex has collapsed")
    send = phones[0].inspect(phones[0].take(case), "green")
    regrouping.split(case, case.calls.filter(collapse=True))
    send()
    assert board() == {"green": 1, "waiting": 1, "collapse": 1, "unassigned": 1}


def test_a_collapse_joined_to_the_card_meanwhile_still_waits(phones, call, board, response):
    case, other = call(**TOWER), call(**MARKET, complaint="It has collapsed")
    send = phones[0].inspect(phones[0].take(case), "green")
    regrouping.join(response, [case, other])
    send()
    assert board() == {"green": 1, "waiting": 1, "collapse": 1}


@pytest.mark.parametrize("notice", ["green", "yellow", "red"])
def test_only_red_answers_a_collapse_that_the_card_never_showed(phones, call, board, notice):
    phone = phones[0]
    card = phone.take(call(**TOWER))
    call(**TOWER, complaint="It has collapsed")
    phone.inspect(card, notice)()
    if notice != "red":
        assert board() == {notice: 1, "waiting": 1, "collapse": 1}
        phone.inspect(*phone.cards(), notice)()
    assert board() == {notice: 1}


def test_two_cards_joined_meanwhile_make_one_building(phones, call, board, response):
    both = call(**TOWER), call(**MARKET)
    sends = [phone.inspect(phone.take(case), "yellow") for phone, case in zip(phones, both, strict=True)]
    regrouping.join(response, list(both))
    assert len({send()["building"] for send in reversed(sends)}) == 1
    assert board() == {"yellow": 1}


def test_calls_taken_back_and_imported_again_find_the_inspected_case(phones, call, board, response):
    send = phones[0].inspect(phones[0].take(call(**TOWER)), "red")
    regrouping.take_back(response, Call.objects.all())
    assert (phones[0].cards(), board()) == ([], {})
    send()
    call(**TOWER, called_at=response.struck_at.isoformat())
    assert (board(), Case.objects.count()) == ({"red": 1}, 1)


@pytest.mark.django_db(transaction=True)
def test_an_outbox_is_sent_to_a_restored_backup(phones, call, board, tmp_path):
    phone = phones[0]
    sends = [phone.inspect(phone.take(call(**place)), "red") for place in (TOWER, MARKET)]
    sends[0]()
    back_up(tmp_path / "backup.tar")
    call_command("flush", interactive=False)
    restore(tmp_path / "backup.tar")
    phone.client.force_login(phone.user)
    assert (board(), len(phone.cards())) == ({"red": 1, "waiting": 1}, 1)
    for send in sends:
        send()
    assert board() == {"red": 2}
