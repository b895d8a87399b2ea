"""Entering a session, the cookie that says whose it is, and where each person starts."""

import json
import time
from collections.abc import Callable
from datetime import timedelta
from urllib.parse import quote

from django.conf import settings
from django.contrib.auth import login, logout
from django.contrib.auth.models import AnonymousUser
from django.http import HttpRequest, HttpResponseRedirect
from django.http.response import HttpResponseBase
from django.urls import reverse

from screening.accounts import authenticator
from screening.accounts.access import Action, may
from screening.accounts.models import Role, User

# The only way into a session. Until its second step is passed, a browser is not signed in at all.

BACKEND = "django.contrib.auth.backends.ModelBackend"
WAITING = "awaiting_second_step"
SECONDS_TO_FINISH = 600


def enter(request: HttpRequest, user: User, destination: str) -> HttpResponseRedirect:
    """Sign in after a password or a one-time link, asking for the second step if it is on."""
    if not authenticator.is_on(user):
        return _admit(request, user, destination)
    logout(request)
    request.session[WAITING] = {
        "user": user.pk,
        "account_state": user.get_session_auth_hash(),
        "until": time.time() + SECONDS_TO_FINISH,
        "destination": destination,
    }
    return HttpResponseRedirect(reverse("accounts:second_step"))


def waiting_user(request: HttpRequest) -> User | None:
    """Who passed the first step here, unless it was long ago or their password has since changed."""
    waiting = request.session.get(WAITING)
    if not waiting or time.time() > waiting["until"]:
        return None
    user = User.objects.filter(pk=waiting["user"], is_active=True).first()
    return user if user and user.get_session_auth_hash() == waiting["account_state"] else None


def finish(request: HttpRequest, user: User) -> HttpResponseRedirect:
    return _admit(request, user, request.session[WAITING]["destination"])


def _admit(request: HttpRequest, user: User, destination: str) -> HttpResponseRedirect:
    request.session.pop(WAITING, None)
    login(request, user, BACKEND)
    return HttpResponseRedirect(destination)


# A cookie that tells offline pages whose work to show. It outlasts the login; the server never trusts it.

COOKIE = "quakescreen_identity"
# Written by field/identity.js. With no signal a page cannot end the session, so the next request does.
SIGNED_OUT = "signed-out"
LIFETIME = timedelta(days=400)  # the most that browsers allow
Handler = Callable[[HttpRequest], HttpResponseBase]


def remember_identity(get_response: Handler) -> Handler:
    """Middleware, so that every way of signing in is covered. Only signing out removes the cookie."""

    def respond(request: HttpRequest) -> HttpResponseBase:
        if signed_out := request.COOKIES.get(COOKIE) == SIGNED_OUT:
            logout(request)
        response = get_response(request)
        if signed_out:
            response.delete_cookie(COOKIE, samesite="Lax")
        if getattr(request, "auth", None):  # an API token's owner is not who is using this browser
            return response
        # Reading the session needs the database, so skip replies that did not use it, and outages.
        if response.status_code < 500 and request.session.accessed and isinstance(request.user, User):
            value = _identity(request.user)
            if request.session.modified or request.COOKIES.get(COOKIE) != value:
                secure = settings.SESSION_COOKIE_SECURE
                response.cookies.pop(COOKIE, None)
                response.set_cookie(COOKIE, value, max_age=LIFETIME, secure=secure, samesite="Lax")
        return response

    return respond


def _identity(user: User) -> str:
    actions = [action.value for action in Action if may(user, action)]
    fields = {"uid": str(user.uid), "name": str(user), "can": actions}
    return quote(json.dumps(fields, ensure_ascii=False, separators=(",", ":")), safe="")


HOMES: dict[str, str] = {
    Role.SURVEYOR: "field:work",
    Role.OFFICER: "review:queue",
    Role.ENGINEER: "fragility:list",
    Role.VOLUNTEER: "responses:standing",
}


def start_page(user: User | AnonymousUser) -> str:
    return reverse(HOMES.get(user.role, "maps:map") if isinstance(user, User) else "maps:map")
