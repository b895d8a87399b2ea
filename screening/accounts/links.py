"""One-time links: making, mailing, finding and spending them."""

import hashlib
import json
import logging
import secrets
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.core.mail import send_mail
from django.db import transaction
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from screening.accounts.models import OneTimeLink, Organisation, Purpose, Role, User

LIFETIMES = {
    Purpose.FIRST_ADMIN: timedelta(days=1),
    Purpose.INVITATION: timedelta(days=7),
    Purpose.RESET: timedelta(days=1),
}


class DeadLinkError(Exception):
    """The link is unknown, used, revoked or out of date."""


@dataclass(frozen=True)
class IssuedLink:
    """The only place where a link's secret exists."""

    path: str
    expires_at: datetime

    def public_url(self) -> str:
        return settings.PUBLIC_URL.rstrip("/") + self.path

    def shown(self, request: HttpRequest) -> dict[str, Any]:
        """The context of accounts/link.html."""
        return {"url": address_for_others(request, self.path), "expires_at": self.expires_at}


def address_for_others(request: HttpRequest, path: str) -> str:
    # In a Wi-Fi pilot the admin is at localhost, which a phone cannot open.
    is_published = settings.PUBLIC_URL.startswith("https:")
    return settings.PUBLIC_URL.rstrip("/") + path if is_published else request.build_absolute_uri(path)


def qr_code(text: str) -> str:
    """The `src` of an image."""
    import segno

    return segno.make_qr(text).svg_data_uri(scale=5, light="#fff")


def issue(purpose: Purpose, token: str = "", **details: Any) -> IssuedLink:
    # Hexadecimal, because chat apps drop a trailing - or _ from an address.
    token = token or secrets.token_hex(20)
    link = OneTimeLink.objects.create(
        purpose=purpose, token_hash=_hash(token), expires_at=timezone.now() + LIFETIMES[purpose], **details
    )
    return IssuedLink(reverse(f"accounts:{purpose}", args=[token]), link.expires_at)


def invite(
    organisation: Organisation, role: str, *, by: User | None = None, name: str = "", email: str = ""
) -> IssuedLink:
    return issue(
        Purpose.INVITATION, organisation=organisation, role=role, created_by=by, name=name, email=email
    )


def invite_once(by: User, nonce: str, **details: str) -> tuple[IssuedLink, bool]:
    """The link, and whether it is new. The secret derives from the form, so a reload gives the same link."""
    said = json.dumps([by.pk, nonce, details], sort_keys=True)
    token = salted_hmac("accounts.invitation", said, algorithm="sha256").hexdigest()[:40]
    if earlier := OneTimeLink.objects.filter(token_hash=_hash(token)).first():
        if earlier.closed_at or earlier.expires_at <= timezone.now():
            raise DeadLinkError
        return IssuedLink(reverse("accounts:invitation", args=[token]), earlier.expires_at), False
    return issue(Purpose.INVITATION, token, organisation=by.organisation, created_by=by, **details), True


@transaction.atomic
def reset_link(user: User, *, by: User | None = None) -> IssuedLink:
    OneTimeLink.objects.filter(user=user).close()
    return issue(Purpose.RESET, user=user, account_state=user.get_session_auth_hash(), created_by=by)


def an_admin_exists() -> bool:
    return User.objects.filter(role=Role.ADMIN, is_active=True).exists()


def find(purpose: Purpose, token: str) -> OneTimeLink:
    link = OneTimeLink.objects.usable().filter(purpose=purpose, token_hash=_hash(token)).first()
    if link is None or (purpose == Purpose.FIRST_ADMIN and an_admin_exists()):
        raise DeadLinkError
    if link.user and not (link.user.is_active and link.account_state == link.user.get_session_auth_hash()):
        raise DeadLinkError
    return link


def spend(link: OneTimeLink) -> None:
    """Call in the transaction that does the link's work. Of two simultaneous uses, one wins."""
    if not OneTimeLink.objects.filter(pk=link.pk).close():
        raise DeadLinkError


def _hash(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()


logger = logging.getLogger(__name__)


def mail_is_configured() -> bool:
    return bool(settings.EMAIL_HOST)


def send_invitation(address: str, context: dict[str, Any]) -> bool:
    """Whether the mail server accepted it."""
    body = render_to_string("accounts/invitation_email.txt", context)
    try:
        send_mail(_("Your invitation to quakescreen"), body, None, [address])
    except (OSError, ValueError):
        logger.exception("An invitation could not be emailed")
        return False
    return True
