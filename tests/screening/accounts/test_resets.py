import re

import pytest
from django.test import Client

from screening.accounts import links, membership
from tests.screening.accounts.filling import NEW_PASSWORD, PASSWORDS, is_signed_in

FORGOTTEN = "/accounts/forgotten/"


@pytest.fixture
def emailed_link(surveyor, with_mail):
    surveyor.email = "surveyor@example.org"
    surveyor.save()
    Client().post(FORGOTTEN, {"email": "Surveyor@example.org"})
    return re.search(r"http://\S+", with_mail[0].body)[0]


def test_admins_link_sets_the_password_once_and_ends_old_sessions(client, client_of, admin, surveyor):
    lost_phone = client_of(surveyor)
    url = client_of(admin).post(f"/accounts/people/{surveyor.uid}/reset-link/").context["url"]
    assert Client().get(url).status_code == 200
    client.post(url, PASSWORDS)
    surveyor.refresh_from_db()
    assert surveyor.check_password(NEW_PASSWORD)
    assert is_signed_in(client)
    assert not is_signed_in(lost_phone)
    assert Client().post(url, PASSWORDS).status_code == 404


def change_password(user):
    user.set_password("chosen since then")
    user.save()


def disable_then_enable(user):
    membership.disable(user)
    membership.enable(user)


@pytest.mark.parametrize(
    "event", [links.reset_link, change_password, membership.disable, disable_then_enable]
)
def test_link_is_ended_by_later_events(client, surveyor, event):
    link = links.reset_link(surveyor)
    event(surveyor)
    assert client.post(link.path, PASSWORDS).status_code == 404


def test_emailed_link_survives_a_preview_and_works_once(client, surveyor, emailed_link):
    Client().get(emailed_link, follow=True)
    client.post(client.get(emailed_link).url, PASSWORDS)
    surveyor.refresh_from_db()
    assert surveyor.check_password(NEW_PASSWORD)
    assert is_signed_in(client)
    assert Client().get(emailed_link).status_code == 404


@pytest.mark.parametrize("event", [membership.disable, disable_then_enable])
def test_disabling_ends_an_emailed_link(client, surveyor, emailed_link, event):
    event(surveyor)
    assert client.get(emailed_link).status_code == 404


def test_unknown_address_gets_the_same_page_and_no_mail(client, db, with_mail):
    assert "Check your email" in client.post(FORGOTTEN, {"email": "nobody@example.org"}, follow=True).text
    assert with_mail == []


def test_without_mail_the_page_says_to_ask_an_admin(client, surveyor, mailoutbox):
    surveyor.email = "surveyor@example.org"
    surveyor.save()
    for response in (client.get(FORGOTTEN), client.post(FORGOTTEN, {"email": surveyor.email})):
        assert "admin for a reset link" in response.text
        assert 'name="email"' not in response.text
    assert mailoutbox == []
