"""Signing in and out, and one's own account."""

from typing import Any
from urllib.parse import urlsplit

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import Resolver404, resolve
from django.utils.translation import gettext as _

from screening.accounts import authenticator, sessions
from screening.accounts.access import Action, SignedInRequest, may, requires
from screening.accounts.forms import ChangePasswordForm, ProfileForm, SignInForm
from screening.accounts.links import an_admin_exists
from screening.accounts.models import Role, User
from screening.accounts.sessions import enter, start_page


class SignIn(auth_views.LoginView):
    def form_valid(self, form: Any) -> HttpResponse:
        user, asked = form.get_user(), self.get_redirect_url()
        if user.role == Role.VOLUNTEER and not _may_open(user, asked):
            asked = ""
        return enter(self.request, user, asked or start_page(user))


def _may_open(user: User, url: str) -> bool:
    try:
        action = getattr(resolve(urlsplit(url).path).func, "action", None)
    except Resolver404:
        return False
    return action is not None and may(user, action)


sign_in = SignIn.as_view(
    template_name="accounts/sign_in.html",
    form_class=SignInForm,
    extra_context={"an_admin_exists": an_admin_exists},
)


# Someone whose session has already ended is not asked to sign in so that they can sign out.
@login_not_required
def sign_out(request: HttpRequest) -> HttpResponseBase:
    response = auth_views.LogoutView.as_view()(request)
    if request.method == "POST":
        response.delete_cookie(sessions.COOKIE, samesite="Lax")
    return response


@requires(Action.OWN_ACCOUNT)
def profile(request: SignedInRequest) -> HttpResponse:
    if request.user.role == Role.VOLUNTEER:
        if request.method == "POST":  # the officer admitted them under this name, which is on their notices
            raise PermissionDenied
        return render(request, "accounts/profile.html")
    form = ProfileForm(request.user, request.POST if request.method == "POST" else None, request=request)
    if form.is_valid():
        form.save()
        messages.success(request, _("Your details are saved."))
        return redirect("accounts:profile")
    context = {"form": form, "has_two_steps": authenticator.is_on(request.user)}
    return render(request, "accounts/profile.html", context)


@requires(Action.OWN_ACCOUNT)
def change_password(request: SignedInRequest) -> HttpResponse:
    form = ChangePasswordForm(
        request.user, request.POST if request.method == "POST" else None, request=request
    )
    if form.is_valid():
        update_session_auth_hash(request, form.save())
        messages.success(request, _("Your password is changed, and your other devices are signed out."))
        return redirect("accounts:profile")
    return render(request, "accounts/change_password.html", {"form": form})
