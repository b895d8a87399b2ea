from datetime import timedelta

from django.utils import timezone
from django.utils.translation import gettext as _
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request

from screening.accounts.models import User
from screening.api.models import Token

# Spares a write on most requests.
LAST_USE_PRECISION = timedelta(minutes=1)


class TokenAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, Token] | None:
        if (secret := _secret(request)) is None:
            return None
        if (token := Token.objects.find(secret)) is None:
            raise AuthenticationFailed(
                _("This token is unknown, expired or revoked, or its account was disabled.")
            )
        now = timezone.now()
        if token.last_used_at is None or now - token.last_used_at >= LAST_USE_PRECISION:
            Token.objects.filter(pk=token.pk).update(last_used_at=now)
        return token.user, token

    def authenticate_header(self, request: Request) -> str | None:
        """A bad token is a 401. A browser that is signed out gets a 403."""
        return None if _secret(request) is None else "Bearer"


def _secret(request: Request) -> str | None:
    """Another scheme, such as a proxy's Basic, is not ours to judge."""
    scheme, _space, secret = request.headers.get("Authorization", "").strip().partition(" ")
    return secret.strip() if scheme.lower() in ("bearer", "token") else None
