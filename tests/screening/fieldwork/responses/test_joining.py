from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.db.models import F
from django.utils import timezone

from screening.accounts.models import Role, User, VisitCount
from screening.accounts.phones import read_phone
from screening.fieldwork.models import Case, Volunteer
from screening.fieldwork.models.volunteers import JoinCode
from screening.fieldwork.responses import joining
from tests.cast import make_user
from tests.screening.fieldwork.responses.hall import PHONE, Hall, sign_in, signed_in_as, stranger

OTHER_PASSWORD = "some other long words"
POLL = {"HX-Request": "true"}


def test_phone_numbers_as_people_type_them():
    mobile = [
        "081-234-5678",
        "๐๘๑ ๒๓๔ ๕๖๗๘",
        "+66 81 234 5678",
        "+66 (0)81–234–5678",
        "66812345678",
        "812345678",
    ]
    assert {read_phone(each) for each in mobile} == {"0812345678"}
    others = {"02 123 4567": "021234567", "066 123 4567": "0661234567", "+81 90 1234 5678": "+819012345678"}
    assert {each: read_phone(each) for each in others} == others
    assert not any(map(read_phone, ["", "081234567", "08123456789", "+6681234567", "1669", "081234567x"]))


def test_a_code_is_shown_again_until_it_expires_or_is_revoked(hall):
    assert hall.make_code(hours=72) == hall.code
    assert hall.code in hall.office.get(f"{hall.url}code/").text
    JoinCode.objects.update(expires_at=F("expires_at") - timedelta(hours=4))
    assert hall.join().status_code == 404
    assert "Choose how long" in hall.post("code/make/", hours=10_000).text

    expired, hall.code = hall.code, hall.make_code()
    assert stranger().get(expired).status_code == 404
    browser = hall.volunteer().browser
    hall.post("code/revoke/")
    assert hall.join(phone="0800000002").status_code == 404
    assert "Wait for an officer" in browser.get("/", follow=True).text


def test_bad_details_name_their_field_and_store_nothing(hall):
    for field, typed in (("name", " "), ("phone", "08123"), ("licence", "x" * 41), ("password", "12345")):
        assert list(hall.join(**{field: typed}).context["form"].errors) == [field]
    assert not User.objects.filter(role=Role.VOLUNTEER).exists()


def test_scanning_again_or_on_another_phone_finds_the_same_account(hall):
    first = hall.volunteer("admit")
    assert first.browser.get(hall.code).url == "/volunteer/"
    assert (
        signed_in_as(hall.join(phone="+๖๖ ๘๐-๐๐๐-๐๐๐๑", name="Changed", licence="Changed")) == first.user_id
    )
    assert [(str(each), each.licence) for each in Volunteer.objects.admitted()] == [("Volunteer 1", "สย.1")]
    assert Volunteer.objects.count() == 1
    for asked, given in (("/buildings/", "/volunteer/"), ("/field/inspections/", "/field/inspections/")):
        reply = sign_in("080 000 0001", next=asked)
        assert (signed_in_as(reply), reply.url) == (first.user_id, given)


@pytest.mark.both_databases
@pytest.mark.django_db(transaction=True)
def test_a_double_tap_makes_one_volunteer(hall):
    def tap(_):
        try:
            return signed_in_as(hall.join())
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(tap, range(4))) == {Volunteer.objects.get().user_id}


def test_typing_someones_number_neither_takes_their_account_nor_keeps_them_out(hall):
    first = hall.volunteer("admit")
    reply = hall.join(password=OTHER_PASSWORD)
    assert "joined before" in reply.text
    assert not signed_in_as(reply)
    second = hall.volunteer(password=OTHER_PASSWORD, is_new="on", licence="สย ๑")
    assert not second.admitted_at
    assert [signed_in_as(sign_in()), signed_in_as(sign_in(password=OTHER_PASSWORD))] == [
        first.user_id,
        second.user_id,
    ]
    assert hall.office.get(f"{hall.url}volunteers/").text.count("Repeated") == 4


def test_refusing_impostors_makes_room_for_a_numbers_owner(hall, monkeypatch):
    monkeypatch.setattr(joining, "MOST_ACCOUNTS", 1)
    impostor = hall.volunteer(password=OTHER_PASSWORD)
    assert "too many accounts" in hall.join(is_new="on").text
    hall.post("volunteers/decide/", refuse=impostor.uid)
    assert hall.volunteer(is_new="on") != impostor


def test_wrong_passwords_count_together_on_both_pages_in_any_spelling(hall):
    volunteer = hall.volunteer()
    for phone in (PHONE, "080-000-0001"):
        assert hall.join(phone=phone, password="wrong").status_code == 200
        assert sign_in(f"+66{phone}", "wrong").status_code == 200
    fifth = hall.join(password=OTHER_PASSWORD, is_new="on")
    for reply in (fifth, hall.join(), sign_in()):
        assert (reply.status_code, signed_in_as(reply)) == (429, None)
    assert signed_in_as(sign_in(address="192.0.2.1")) == volunteer.user_id


def test_an_officers_link_replaces_a_forgotten_password_and_signs_out_the_lost_phone(hall):
    volunteer = hall.volunteer("admit")
    link = hall.post(f"volunteers/{volunteer.uid}/reset-link/").context["url"]
    passwords = dict.fromkeys(("new_password1", "new_password2"), OTHER_PASSWORD)
    reply = stranger().post(link, passwords, follow=True)
    assert (reply.status_code, signed_in_as(reply)) == (200, volunteer.user_id)
    assert volunteer.browser.get("/volunteer/").url.startswith("/accounts/sign-in/")
    assert signed_in_as(sign_in(password=OTHER_PASSWORD)) == volunteer.user_id


def test_a_later_response_keeps_the_account_but_must_admit_them_again(hall, officer):
    earlier = hall.volunteer("admit")
    hall.post("close/")
    later = Hall(officer, name="Second")
    assert f'value="{PHONE}"' in earlier.browser.get(later.code).text
    again = later.volunteer(browser=earlier.browser, name="Corrected")
    assert str(again) == "Corrected"
    assert (again.user, again.admitted_at) == (earlier.user, None)
    page = again.browser.get("/volunteer/").text
    assert "Wait for an officer" in page
    assert "Send any inspections left" in page


def test_a_volunteer_of_two_organisations_reaches_either_account(hall, outsider):
    both = [hall.volunteer().user, Hall(outsider).volunteer().user]
    assert "Other municipality" in sign_in().text
    assert [signed_in_as(sign_in(account=user.uid)) for user in both] == [user.pk for user in both]


def test_staff_whose_username_is_a_phone_number_still_sign_in(hall, organisation):
    staff = make_user(organisation, Role.SURVEYOR, PHONE)
    hall.volunteer(password=OTHER_PASSWORD)
    assert signed_in_as(sign_in()) == staff.pk


def test_staff_who_scan_are_told_what_to_do(hall, client_of, surveyor, manager, outsider):
    for user, advice in (
        (surveyor, "need not join"),
        (manager, "sign out first"),
        (outsider, "sign out first"),
    ):
        assert advice in hall.join(client_of(user)).text
    assert not Volunteer.objects.exists()
    assert client_of(manager).post("/accounts/sign-out/", {"next": hall.code}).url == hall.code


@pytest.mark.both_databases
def test_300_on_one_network_get_in_and_are_admitted_at_once(hall, monkeypatch):
    browser = stranger()
    for number in range(300):
        browser.cookies.clear()
        assert hall.join(browser, phone=f"081{number:07}").status_code == 302
    monkeypatch.setattr(joining, "MOST_WAITING", 300)
    assert "Too many people are waiting" in hall.join().text
    assert hall.join(phone="0810000000").status_code == 302

    assert browser.get("/volunteer/", headers=POLL).status_code == 204
    assert "arrivals: 300" in hall.office.get(f"{hall.url}volunteers/?after=0", headers=POLL).text
    ticked = list(Volunteer.objects.values_list("uid", flat=True))
    assert "Admitted: 300" in hall.post("volunteers/decide/", admit="", ticked=ticked).text
    assert browser.get("/volunteer/", headers=POLL)["HX-Refresh"] == "true"
    assert hall.join().status_code == 302


@pytest.mark.both_databases
def test_an_address_past_the_limit_waits_a_minute_and_others_do_not(hall):
    stranger().get("/volunteer/guessed/")
    VisitCount.objects.update(count=joining.REQUESTS_PER_MINUTE - 1)
    assert stranger().get(hall.code).status_code == 200
    refusal = hall.join()
    assert refusal.status_code == 429
    assert 0 < int(refusal["Retry-After"]) <= 60
    assert stranger("192.0.2.1").get(hall.code).status_code == 200
    VisitCount.objects.update(ends_at=timezone.now() - timedelta(minutes=2))
    assert hall.join().status_code == 302
    stranger("192.0.2.2").get(hall.code)
    assert VisitCount.objects.count() == 2  # the lapsed one is gone


@pytest.mark.both_databases
def test_removing_returns_only_this_responses_waiting_cases_and_can_be_undone(hall, officer):
    volunteer, other = hall.volunteer("admit"), Hall(officer, name="Second")
    assert str(other.volunteer("admit", name="Changed at work")) == "Volunteer 1"
    now = timezone.now()
    for response, since in ((hall.response, now), (hall.response, None), (other.response, now)):
        Case.objects.create(response=response, inspector=volunteer.user, waiting_since=since)
    hall.post("volunteers/decide/", remove=volunteer.uid)
    assert [bool(case.inspector) for case in Case.objects.order_by("pk")] == [False, True, True]

    # A colleague's page from before the removal.
    assert "Admitted: 0" in hall.post("volunteers/decide/", admit=volunteer.uid).text
    hall.join()
    assert not hall.response.volunteers.filter(removed_at=None).exists()
    assert "Tick at least one" in hall.post("volunteers/decide/", admit="", ticked="nobody").text
    hall.post("volunteers/decide/", readmit=volunteer.uid)
    assert Volunteer.objects.admitted().get(response=hall.response).admitted_at == volunteer.admitted_at


def test_a_volunteer_is_never_staff(hall, admin, client_of):
    volunteer, office = hall.volunteer("admit"), client_of(admin)
    assert "Volunteer 1" not in office.get("/accounts/people/").text
    for path in ("", "disable/", "enable/", "reset-link/", "reset-two-step/"):
        address = f"/accounts/people/{volunteer.user.uid}/{path}"
        assert office.post(address, {"role": Role.OFFICER}).status_code == 404
    for address in ("/accounts/people/invite/", f"/accounts/people/{admin.uid}/"):
        assert "role" in office.post(address, {"role": Role.VOLUNTEER}).context["form"].errors
    with pytest.raises(CommandError, match="invalid choice"):
        call_command("invite", "--role", "volunteer")
    volunteer.browser.post("/accounts/profile/", {"name": "Someone else"})
    assert str(Volunteer.objects.get()) == "Volunteer 1"
