import socket
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from threading import Barrier

import pytest
from django.db import connection
from django.db.models import F
from django.test import Client

from screening.accounts import links
from screening.accounts.forms import NewAccountForm
from screening.accounts.models import OneTimeLink, Role, User
from tests.screening.accounts.filling import NEW_PASSWORD, account, is_signed_in

INVITE = "/accounts/people/invite/"


@pytest.fixture
def link(organisation):
    return links.invite(organisation, Role.SURVEYOR).path


def test_invitation_gives_its_role_and_organisation_once(client, client_of, admin, outsider):
    url = client_of(admin).post(INVITE, {"role": "engineer"}).context["url"]
    client.post(url, account(role="admin", organisation=outsider.organisation_id))
    newcomer = User.objects.get(username="newcomer")
    assert (newcomer.role, newcomer.organisation) == (Role.ENGINEER, admin.organisation)
    assert is_signed_in(client)
    assert Client().post(url, account("second")).status_code == 404


def test_secret_is_shown_once_and_stored_nowhere(client_of, admin):
    client = client_of(admin)
    response = client.post(INVITE, {"role": "surveyor"})
    token = response.context["url"].split("/")[-2]
    assert token in response.text
    assert "no-store" in response["Cache-Control"]
    assert token not in client.get("/accounts/people/").text
    assert token not in str([*OneTimeLink.objects.values(), *client.session.items()])


def test_previews_do_not_use_the_link_up(client, link):
    assert [visit(link).status_code for visit in (client.get, client.head, client.get)] == [200] * 3
    assert client.post(link, account()).status_code == 302


@pytest.mark.parametrize(
    ("field", "value"),
    [("username", "ADMIN"), ("username", "two words"), ("name", " "), ("email", "x"), ("new_password2", "x")],
)
def test_mistake_names_its_field_and_keeps_the_link(client, admin, link, field, value):
    assert list(client.post(link, account(**{field: value})).context["form"].errors) == [field]
    assert client.post(link, account()).status_code == 302


def test_thai_username_with_vowel_and_tone_marks_can_sign_in(client, link):
    Client().post(link, account("ผู้สำรวจ1"))
    client.post("/accounts/sign-in/", {"username": "ผู้สำรวจ1", "password": NEW_PASSWORD})
    assert is_signed_in(client)


@pytest.mark.parametrize(("days", "status"), [(6, 200), (7, 404)])
def test_invitation_lasts_seven_days(client, link, days, status):
    OneTimeLink.objects.update(expires_at=F("expires_at") - timedelta(days=days))
    assert client.get(link).status_code == status


@pytest.mark.parametrize("page", ["setup", "reset"])
def test_invitation_opens_no_other_kind_of_page(client, link, page):
    assert client.get(link.replace("join", page)).status_code == 404


def test_only_its_own_organisation_sees_and_revokes_it(client, client_of, admin, outsider, link):
    revoke = f"/accounts/people/invitations/{OneTimeLink.objects.get().uid}/revoke/"
    assert revoke not in client_of(outsider).get("/accounts/people/").text
    assert client_of(outsider).post(revoke).status_code == 404
    assert client.get(link).status_code == 200
    assert revoke in client_of(admin).get("/accounts/people/").text
    client_of(admin).post(revoke)
    assert client.post(link, account()).status_code == 404


def post_together(monkeypatch, posts):
    """Holds each request after its checks, so that all are past them before any writes."""
    barrier, validate = Barrier(len(posts), timeout=60), NewAccountForm.is_valid

    def validate_then_wait(form):
        valid = validate(form)
        barrier.wait()
        return valid

    def post(arguments):
        try:
            return Client().post(*arguments).status_code
        finally:
            connection.close()

    monkeypatch.setattr(NewAccountForm, "is_valid", validate_then_wait)
    with ThreadPoolExecutor(len(posts)) as pool:
        return sorted(pool.map(post, posts))


@pytest.mark.django_db(transaction=True)
def test_two_simultaneous_uses_create_one_account(monkeypatch, link):
    assert post_together(monkeypatch, [(link, account("one")), (link, account("two"))]) == [302, 404]
    assert User.objects.count() == 1


@pytest.mark.django_db(transaction=True)
def test_loser_of_a_race_for_a_username_keeps_their_link(monkeypatch, organisation, link):
    other = links.invite(organisation, Role.SURVEYOR).path
    assert post_together(monkeypatch, [(link, account()), (other, account())]) == [200, 302]
    assert OneTimeLink.objects.usable().count() == 1


def test_invitation_is_emailed_only_when_there_is_an_address(client_of, admin, with_mail):
    client_of(admin).post(INVITE, {"role": "officer"})
    response = client_of(admin, "th").post(INVITE, {"role": "officer", "email": "officer@example.org"})
    (message,) = with_mail
    assert message.to == ["officer@example.org"]
    assert response.context["url"] in message.body
    assert "ในบทบาทเจ้าหน้าที่" in message.body


def test_nothing_is_emailed_without_a_mail_server(client_of, admin, mailoutbox):
    response = client_of(admin).post(INVITE, {"role": "officer", "email": "officer@example.org"})
    assert response.context["url"] in response.text
    assert mailoutbox == []


def test_link_is_still_shown_when_the_mail_server_is_down(client_of, admin, settings):
    with socket.socket() as not_listening:
        not_listening.bind(("127.0.0.1", 0))
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = not_listening.getsockname()
        response = client_of(admin).post(INVITE, {"role": "officer", "email": "officer@example.org"})
    assert "could not be sent" in response.text
    assert Client().get(response.context["url"]).status_code == 200


def test_reloading_the_page_shows_the_same_invitation(admin, client_of):
    client, url = client_of(admin), "/accounts/people/invite/"
    sent = {"role": Role.OFFICER, "nonce": client.get(url).context["nonce"]}
    first, second = (client.post(url, sent).context["url"] for _ in range(2))
    assert (first, OneTimeLink.objects.count()) == (second, 1)
    assert client.post(url, sent | {"nonce": client.get(url).context["nonce"]}).context["url"] != first
