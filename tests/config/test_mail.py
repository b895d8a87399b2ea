"""Invitations and resets, through a real SMTP server that demands TLS and a password."""

import email
import email.policy
import os
import re
import runpy
import ssl

import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult
from django.test import Client

from screening.accounts.models import User
from tests.cast import ROOT
from tests.certificates import certificate_for
from tests.processes import free_port
from tests.screening.accounts.filling import NEW_PASSWORD, PASSWORDS, account, is_signed_in

pytestmark = [
    pytest.mark.sqlite_only,
    pytest.mark.parametrize("port", [587, 465]),
    pytest.mark.filterwarnings("ignore:Session.login_data"),
]
INVITE = "/accounts/people/invite/"


class Inbox(list):
    async def handle_DATA(self, server, session, envelope):
        if not session.authenticated:
            return "530 Sign in first"
        self.append((envelope.rcpt_tos, email.message_from_bytes(envelope.content, policy=email.policy.SMTP)))
        return "250 OK"


def check_password(server, session, envelope, mechanism, given):
    return AuthResult(success=(given.login, given.password) == (b"office", b"mail password"), handled=False)


@pytest.fixture
def inbox(port, settings, monkeypatch, tmp_path):
    """The settings are read with the operator's port. Only then are they pointed at a free one."""
    given = {"EMAIL_HOST": "127.0.0.1", "EMAIL_PORT": str(port), "EMAIL_FROM": "quake@example.org"}
    given |= {"EMAIL_USER": "office", "EMAIL_PASSWORD": "mail password"}
    with monkeypatch.context() as patch:
        patch.setattr(os, "environ", {"QUAKESCREEN_DATA": str(tmp_path)} | given)
        for name, value in runpy.run_path(str(ROOT / "config/settings.py")).items():
            if "EMAIL" in name:
                setattr(settings, name, value)
    settings.EMAIL_BACKEND, settings.EMAIL_PORT = "django.core.mail.backends.smtp.EmailBackend", free_port()

    authority, certificate = certificate_for("127.0.0.1", tmp_path)
    monkeypatch.setenv("SSL_CERT_FILE", str(authority))
    tls = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    tls.load_cert_chain(certificate)
    if port == 465:
        options = {"ssl_context": tls, "auth_require_tls": False}  # aiosmtpd counts only STARTTLS as TLS
    else:
        options = {"tls_context": tls, "require_starttls": True}
    received = Inbox()
    server = Controller(
        received, "127.0.0.1", settings.EMAIL_PORT, ready_timeout=30, authenticator=check_password, **options
    )
    server.start()
    yield received
    server.stop()


def link_in(message):
    return re.search(r"/accounts/\S+", message.get_content())[0]


def test_a_thai_invitation_arrives_and_its_link_makes_the_account(inbox, client_of, admin, client):
    client_of(admin, "th").post(INVITE, {"role": "officer", "email": "new@example.org"})
    [(recipients, message)] = inbox
    assert (recipients, message["From"]) == (["new@example.org"], "quake@example.org")
    assert "เชิญ" in message["Subject"] and "ในบทบาทเจ้าหน้าที่" in message.get_content()
    client.post(link_in(message), account())
    assert User.objects.get(username="newcomer").role == "officer"


def test_a_reset_arrives_and_its_link_sets_the_password(inbox, surveyor, client):
    User.objects.update(email="me@example.org")
    Client().post("/accounts/forgotten/", {"email": "me@example.org"})
    [(recipients, message)] = inbox
    client.post(client.get(link_in(message)).url, PASSWORDS)
    surveyor.refresh_from_db()
    assert recipients == ["me@example.org"]
    assert surveyor.check_password(NEW_PASSWORD) and is_signed_in(client)


@pytest.mark.parametrize("fault", ["wrong password", "unknown certificate"])
def test_a_failure_is_said_and_sends_nothing(inbox, fault, client_of, admin, settings, monkeypatch):
    if fault == "wrong password":
        settings.EMAIL_HOST_PASSWORD = "mistyped"
    else:
        monkeypatch.delenv("SSL_CERT_FILE")
    page = client_of(admin).post(INVITE, {"role": "officer", "email": "new@example.org"})
    assert ("could not be sent" in page.text, inbox) == (True, [])
