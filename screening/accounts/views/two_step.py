"""Two-step sign-in: the step itself, and turning it on and off."""

from base64 import b32encode
from textwrap import wrap

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django_otp.plugins.otp_totp.models import TOTPDevice, default_key

from screening.accounts import authenticator, links, sessions
from screening.accounts.access import Action, SignedInRequest, requires
from screening.accounts.forms import CodeForm, PasswordForm, TurnOnForm

# In the session, so that the code on the screen survives a trip to the authenticator app.
OFFERED_KEY = "offered_authenticator_key"


@login_not_required
@never_cache
@sensitive_post_parameters()
def second_step(request: HttpRequest) -> HttpResponse:
    user = sessions.waiting_user(request)
    if user is None:
        if request.user.is_authenticated:
            return redirect("core:home")
        if request.method == "POST":
            messages.warning(request, _("That took too long. Sign in again."))
        return redirect("accounts:sign_in")
    form = CodeForm(user, request.POST if request.method == "POST" else None)
    if form.is_valid():
        return sessions.finish(request, user)
    return render(request, "accounts/second_step.html", {"form": form})


@requires(Action.READ)
@never_cache
@sensitive_post_parameters()
def two_step(request: SignedInRequest) -> HttpResponse:
    return _manage(request) if authenticator.is_on(request.user) else _turn_on(request)


def _turn_on(request: SignedInRequest) -> HttpResponse:
    user, key = request.user, request.session.setdefault(OFFERED_KEY, default_key())
    form = TurnOnForm(request, key)
    if not form.is_valid():
        offered = TOTPDevice(user=user, key=key)
        context = {
            "form": form,
            "app_link": offered.config_url,
            "qr": links.qr_code(offered.config_url),
            "key": " ".join(wrap(b32encode(offered.bin_key).decode(), 4)),
        }
        return render(request, "accounts/two_step_off.html", context)
    with transaction.atomic():
        codes = authenticator.turn_on(user, key, used_step=form.cleaned_data["code"])
        # A fresh salt ends the other sessions, none of which passed a second step.
        user.set_password(form.cleaned_data["password"])
        user.save(update_fields=["password"])
    del request.session[OFFERED_KEY]
    update_session_auth_hash(request, user)
    messages.success(request, _("Two-step sign-in is on, and your other devices are signed out."))
    return render(request, "accounts/recovery_codes.html", {"codes": codes})


def _manage(request: SignedInRequest) -> HttpResponse:
    wish, form = request.POST.get("wish"), PasswordForm(request)
    if wish == "new_codes" and form.is_valid():
        codes = authenticator.new_recovery_codes(request.user)
        return render(request, "accounts/recovery_codes.html", {"codes": codes})
    if wish == "turn_off" and form.is_valid():
        authenticator.turn_off(request.user)
        messages.success(request, _("Two-step sign-in is off."))
        return redirect("accounts:profile")
    context = {"form": form, "codes_left": authenticator.recovery_codes_left(request.user)}
    return render(request, "accounts/two_step_on.html", context)
