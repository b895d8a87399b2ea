"""Who is calling the API, whether they may, and how often."""

from datetime import timedelta
from typing import Any

from django.conf import settings
from django.utils import timezone
from django.utils.translation import gettext as _
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed, PermissionDenied, Throttled
from rest_framework.permissions import BasePermission
from rest_framework.request import Request

from screening.accounts.access import Action, may
from screening.accounts.models import User
from screening.accounts.throttle import seconds_to_wait
from screening.core.models import ApiToken, RequestCount

# Spares a write on most requests.
LAST_USE_PRECISION = timedelta(minutes=1)


class TokenAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, ApiToken] | None:
        if (secret := _secret(request)) is None:
            return None
        if (token := ApiToken.objects.find(secret)) is None:
            raise AuthenticationFailed(
                _("This token is unknown, expired or revoked, or its account was disabled.")
            )
        now = timezone.now()
        if token.last_used_at is None or now - token.last_used_at >= LAST_USE_PRECISION:
            ApiToken.objects.filter(pk=token.pk).update(last_used_at=now)
        return token.user, token

    def authenticate_header(self, request: Request) -> str | None:
        """A bad token is a 401. A browser that is signed out gets a 403."""
        return None if _secret(request) is None else "Bearer"


def _secret(request: Request) -> str | None:
    """The bearer token, if any. Other schemes, such as a proxy's Basic, are ignored."""
    scheme, _space, secret = request.headers.get("Authorization", "").strip().partition(" ")
    return secret.strip() if scheme.lower() in ("bearer", "token") else None


class RoleAllows(BasePermission):
    """A view maps each HTTP method to an action in `actions_by_method`; an unlisted method is refused."""

    def has_permission(self, request: Request, view: Any) -> bool:
        method = "GET" if request.method == "HEAD" else request.method
        action = getattr(view, "actions_by_method", {}).get(method)
        if action is None or not may(request.user, action):
            return False
        writes = method != "GET" and action != Action.READ
        if writes and isinstance(request.auth, ApiToken) and not request.auth.may_write:
            raise PermissionDenied(_("This token can only read. Make one that may send surveys."))
        return True


def count_request(user: User) -> None:
    """Raises Throttled past the limit. DRF's own throttles read and then write, and so lose counts."""
    limit = settings.API_REQUESTS_PER_MINUTE
    if limit and (seconds := seconds_to_wait(RequestCount, limit, user=user)):
        why = _("The limit is %(limit)s requests a minute. Try again in %(seconds)s s.")
        refusal: Any = Throttled(detail=why % {"limit": limit, "seconds": seconds})
        refusal.wait = seconds  # given to the constructor, it would add a sentence of its own
        raise refusal
