import logging
from datetime import timedelta

import pytest
from axes.models import AccessAttempt, AccessLog
from django.db.models import F
from django.test import Client

from screening.accounts import links
from screening.core.backups import schema
from tests.cast import PASSWORD
from tests.screening.accounts.filling import PASSWORDS, is_signed_in

pytestmark = [pytest.mark.django_db, pytest.mark.both_databases]
# Addresses set aside for documentation; nothing connects to them.
OFFICE, ELSEWHERE = "192.0.2.1", "198.51.100.7"


def sign_in(username, password=PASSWORD, address=OFFICE, **headers):
    fields = {"username": username, "password": password}
    return Client(REMOTE_ADDR=address).post("/accounts/sign-in/", fields, headers=headers)


def guess(username, times=5, **options):
    return [sign_in(username, "a wrong guess", **options).status_code for _ in range(times)]


def minutes_pass(minutes):
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=minutes))


def test_five_failures_lock_for_five_minutes_however_often_one_tries(surveyor):
    assert guess(surveyor.username) == [200, 200, 200, 200, 429]
    minutes_pass(4)
    refusal = sign_in(surveyor.username)
    assert (refusal.status_code, refusal["Retry-After"]) == (429, "300")
    assert "Wait 5 minutes" in refusal.text
    assert "sessionid" not in refusal.cookies
    assert "5 นาที" in sign_in(surveyor.username, accept_language="th").text
    minutes_pass(1)
    assert sign_in(surveyor.username).status_code == 302


def test_a_lock_touches_no_colleague_other_address_or_open_session(surveyor, officer, client_of):
    phone = client_of(surveyor)
    guess(surveyor.username)
    assert sign_in(officer.username).status_code == 302
    assert sign_in(surveyor.username, address=ELSEWHERE).status_code == 302
    assert is_signed_in(phone)
    assert sign_in(surveyor.username).status_code == 429


def test_a_success_clears_the_count_and_a_reset_link_ends_a_lock(surveyor):
    guess(surveyor.username, 4)
    sign_in(surveyor.username)
    assert guess(surveyor.username) == [200, 200, 200, 200, 429]
    Client(REMOTE_ADDR=OFFICE).post(links.reset_link(surveyor).path, PASSWORDS)
    assert sign_in(surveyor.username, PASSWORDS["new_password1"]).status_code == 302


def test_spellings_of_a_name_share_a_count_and_an_unknown_name_locks_alike():
    spellings = ["nobody", "NOBODY", " Nobody ", "\uff4eobody", "noBody"]
    assert [guess(name, 1)[0] for name in spellings] == [200, 200, 200, 200, 429]


def test_without_a_proxy_its_header_is_ignored(surveyor):
    guess(surveyor.username)
    assert sign_in(surveyor.username, x_forwarded_for=ELSEWHERE).status_code == 429


def test_behind_the_proxy_only_its_own_entry_counts(surveyor, settings):
    settings.BEHIND_PROXY = True
    guess(surveyor.username, x_forwarded_for=f"{OFFICE}, {ELSEWHERE}")
    assert sign_in(surveyor.username, x_forwarded_for=f"192.0.2.9, {ELSEWHERE}").status_code == 429
    assert sign_in(surveyor.username, x_forwarded_for=OFFICE).status_code == 302


def test_an_ipv6_network_is_one_address(surveyor):
    guess(surveyor.username, address="2001:db8::1")
    assert sign_in(surveyor.username, address="2001:db8::2").status_code == 429
    assert sign_in(surveyor.username, address="2001:db8:0:1::1").status_code == 302


@pytest.mark.parametrize(
    ("path", "field", "others"),
    [
        ("/accounts/profile/password/", "old_password", PASSWORDS),
        ("/accounts/profile/", "password", {"name": "A", "email": "a@example.org"}),
        ("/accounts/profile/two-step/", "password", {"code": "123456"}),
    ],
)
def test_pages_that_ask_for_the_password_count_too(client_of, surveyor, path, field, others):
    phone, before = client_of(surveyor), (surveyor.password, surveyor.email)
    statuses = [phone.post(path, others | {field: word}).status_code for word in ["wrong"] * 5 + [PASSWORD]]
    assert statuses == [200, 200, 200, 200, 429, 429]
    surveyor.refresh_from_db()
    assert (surveyor.password, surveyor.email) == before


@pytest.mark.parametrize(("email", "sent"), [("a@example.org", 5), ("unknown@example.org", 0)])
def test_reset_emails_are_limited_and_do_not_lock_signing_in(surveyor, with_mail, email, sent):
    surveyor.username = surveyor.email = "a@example.org"
    surveyor.save()
    visitor = Client(REMOTE_ADDR=OFFICE)
    statuses = [visitor.post("/accounts/forgotten/", {"email": email}).status_code for _ in range(7)]
    assert (statuses, len(with_mail)) == ([302] * 5 + [429] * 2, sent)
    assert sign_in(surveyor.username).status_code == 302


def test_nothing_personal_is_logged_stored_or_backed_up(surveyor, caplog):
    caplog.set_level(logging.DEBUG)
    sign_in(surveyor.username)
    guess(surveyor.username, user_agent="Private phone")
    kept = caplog.text + str(AccessAttempt.objects.values().get())
    assert [text for text in (surveyor.username, OFFICE, "wrong guess", "Private") if text in kept] == []
    assert not AccessLog.objects.exists()
    assert AccessAttempt._meta.label_lower in schema.TRANSIENT
