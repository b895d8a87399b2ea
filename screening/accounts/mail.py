"""Email is optional: every link can also be copied by hand."""

import logging
from typing import Any

from django.conf import settings
from django.core.mail import send_mail
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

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
