"""Slows guessing, with django-axes, and limits how often an address may ask for a public page.

Failures count for one name from one address, so a stranger elsewhere locks no one out, and one person's
mistakes do not lock out the office that shares their address. Names and addresses are kept only as keyed
hashes, so neither the table nor a log line holds them.
"""

import copy
import math
import unicodedata
from collections.abc import Callable
from datetime import timedelta
from functools import wraps
from ipaddress import IPv6Address, ip_address
from typing import Any

from axes.handlers.database import AxesDatabaseHandler
from axes.handlers.proxy import AxesProxyHandler
from django.conf import settings
from django.contrib.auth import authenticate
from django.db.models import Case, F, Q, Value, When
from django.http import HttpRequest, HttpResponse, QueryDict
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils import timezone
from django.utils.crypto import salted_hmac

from screening.accounts.access import View
from screening.accounts.models import VisitCount
from screening.accounts.phones import read_phone

WINDOW = timedelta(minutes=1)


def client_address(request: HttpRequest) -> str:
    given = request.META.get("REMOTE_ADDR", "")
    if settings.BEHIND_PROXY:
        # The proxy writes the last entry; any before it are the visitor's own claims.
        given = request.META.get("HTTP_X_FORWARDED_FOR", given).rpartition(",")[2]
    try:
        address = ip_address(given.strip())
    except ValueError:
        return "unknown"
    if isinstance(address, IPv6Address):
        # One subscriber holds a whole /64.
        return str(address.ipv4_mapped or address.packed[:8].hex())
    return str(address)


def hashed_address(request: HttpRequest) -> str:
    """A hash of the client's address, written as an address because axes' column takes nothing else."""
    return str(IPv6Address(_hash(client_address(request))[:16]))


def hashed_name(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    """A hash of the username, equal for every spelling that signs in to one account."""
    given = credentials or {}
    name = unicodedata.normalize("NFKC", given.get("username") or "").upper()
    name = read_phone(name) or name
    return _hash(f"{given.get('purpose', 'password')}:{name}").hex()


def _hash(text: str) -> bytes:
    return salted_hmac("accounts.throttle", text, algorithm="sha256").digest()


class CountOnly(AxesDatabaseHandler):
    """Store only the count of failures. By default axes also stores the form's data and the user agent."""

    def user_login_failed(
        self, sender: Any, credentials: dict[str, Any], request: Any = None, **_: Any
    ) -> None:
        bare = copy.copy(request)
        bare.GET = bare.POST = QueryDict()
        bare.axes_user_agent = bare.axes_http_accept = bare.axes_path_info = ""
        super().user_login_failed(sender, credentials, bare)
        request.axes_locked_out = bare.axes_locked_out


def too_many_attempts(request: HttpRequest, *_: Any) -> HttpResponse:
    seconds = int(settings.AXES_COOLOFF_TIME.total_seconds())
    response = render(request, "accounts/too_many_attempts.html", {"minutes": seconds // 60}, status=429)
    response["Retry-After"] = seconds
    response["Cache-Control"] = "no-store"
    return response


def is_own_password(request: HttpRequest, password: str) -> bool:
    """Check a password. A failure counts towards the lock-out, or a borrowed phone would allow any number."""
    return authenticate(request, username=request.user.get_username(), password=password) is not None


def is_locked_out(request: HttpRequest, name: str) -> bool:
    return not AxesProxyHandler.is_allowed(request, {"username": name})


def count_wrong_password(request: HttpRequest, name: str) -> None:
    """Past the limit, axes' middleware replaces the reply with `too_many_attempts`."""
    AxesProxyHandler.user_login_failed(None, {"username": name}, request)


def take_reset_email(request: HttpRequest, email: str) -> bool:
    """Counts one request for a reset email. False once there have been too many."""
    credentials = {"username": email, "purpose": "reset"}
    if not AxesProxyHandler.is_allowed(request, credentials):
        return False
    # On a copy: the request that reaches the limit is still served, so must not be marked as locked out.
    AxesProxyHandler.user_login_failed(None, credentials, copy.copy(request))
    return True


def limited(purpose: str, per_minute: int) -> Callable[[View], View]:
    """Answer 429 to an address that asks too often. A hall's Wi-Fi or a mobile network is one address."""

    def decorate(view: View) -> View:
        @wraps(view)
        def counted(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            key = _hash(f"{purpose}:{client_address(request)}").hex()
            if seconds := seconds_to_wait(VisitCount, per_minute, key=key):
                response = render(request, "accounts/too_many_requests.html", status=429)
                response["Retry-After"] = seconds
                response["Cache-Control"] = "no-store"
                return response
            return view(request, *args, **kwargs)

        return counted

    return decorate


def seconds_to_wait(counts: Any, per_minute: int, **whose: Any) -> int:
    """Count one request in `counts`, a model with `count` and `ends_at`. Zero means that it may go ahead."""
    now = timezone.now()
    # A window that ends far ahead was opened before the clock was set back.
    is_over = Q(ends_at__lte=now) | Q(ends_at__gt=now + 2 * WINDOW)

    def take_one() -> int:
        # One conditional update, so that simultaneous requests cannot both take the last place.
        return counts.objects.filter(is_over | Q(count__lt=per_minute), **whose).update(
            count=Case(When(is_over, then=1), default=F("count") + 1),
            ends_at=Case(When(is_over, then=Value(now + WINDOW)), default=F("ends_at")),
        )

    if take_one():
        return 0
    counted, is_new = counts.objects.get_or_create(**whose, defaults={"ends_at": now + WINDOW})
    if is_new:
        counts.objects.filter(ends_at__lt=now - WINDOW).delete()
    return 0 if take_one() else max(1, math.ceil((counted.ends_at - now).total_seconds()))
