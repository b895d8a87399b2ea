"""The only way into a session. Until its second step is passed, a browser is not signed in at all."""

import time

from django.contrib.auth import login, logout
from django.http import HttpRequest, HttpResponseRedirect
from django.urls import reverse

from screening.accounts import authenticator
from screening.accounts.models import User

BACKEND = "django.contrib.auth.backends.ModelBackend"
WAITING = "awaiting_second_step"
SECONDS_TO_FINISH = 600


def enter(request: HttpRequest, user: User, destination: str) -> HttpResponseRedirect:
    """For someone who has shown a password or a one-time link."""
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
