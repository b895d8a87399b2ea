"""A cookie that tells offline pages whose work to show. It outlasts the login; the server never trusts it."""

import json
from collections.abc import Callable
from datetime import timedelta
from urllib.parse import quote

from django.conf import settings
from django.contrib.auth import logout
from django.http import HttpRequest
from django.http.response import HttpResponseBase

from screening.accounts.access import Action, may
from screening.accounts.models import User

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
        # A reply that did not look at the session, or that reports an outage, should not start to.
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
