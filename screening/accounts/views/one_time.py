"""The pages behind one-time links. Only a valid POST spends a link, so a chat's preview does not."""

from collections.abc import Callable
from functools import wraps

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.db import IntegrityError, transaction
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from screening.accounts import links
from screening.accounts.access import Action, View, may
from screening.accounts.command import FIRST_ORGANISATION
from screening.accounts.forms import USERNAME_TAKEN, FirstAdminForm, NewAccountForm, NewPasswordForm
from screening.accounts.models import OneTimeLink, Purpose, Role, User
from screening.accounts.sessions import enter
from screening.accounts.setup import name_first_organisation, waiting_organisation
from screening.accounts.signals import samples_wanted

LinkView = Callable[[HttpRequest, OneTimeLink], HttpResponse]


def dead_link(request: HttpRequest, purpose: Purpose | None = None) -> HttpResponse:
    not_set_up = purpose == Purpose.FIRST_ADMIN and not links.an_admin_exists()
    return render(request, "accounts/dead_link.html", {"not_set_up": not_set_up}, status=404)


def opened_by(purpose: Purpose) -> Callable[[LinkView], View]:
    def decorate(view: LinkView) -> View:
        @wraps(view)
        def checked(request: HttpRequest, token: str) -> HttpResponse:
            try:
                return view(request, links.find(purpose, token))
            except links.DeadLinkError:
                return dead_link(request, purpose)

        return login_not_required(never_cache(sensitive_post_parameters()(checked)))

    return decorate


@opened_by(Purpose.FIRST_ADMIN)
def first_admin(request: HttpRequest, link: OneTimeLink) -> HttpResponse:
    waiting = waiting_organisation()
    initial = {"organisation": waiting.name} if waiting and waiting.name != FIRST_ORGANISATION else {}
    form = FirstAdminForm(User(role=Role.ADMIN), _posted(request), initial=initial)
    if not form.is_valid():
        return render(request, "accounts/first_admin.html", {"form": form})
    with transaction.atomic():
        links.spend(link)
        form.user.organisation = name_first_organisation(form.cleaned_data["organisation"])
        admin = form.save()
        if form.cleaned_data["samples"]:
            samples_wanted.send(None, admin=admin)
    return _enter(request, admin, _("quakescreen is ready. Invite your colleagues from the People page."))


@opened_by(Purpose.INVITATION)
def invitation(request: HttpRequest, link: OneTimeLink) -> HttpResponse:
    newcomer = User(organisation=link.organisation, role=link.role)
    form = NewAccountForm(newcomer, _posted(request), initial={"name": link.name, "email": link.email})
    if form.is_valid():
        try:
            with transaction.atomic():
                links.spend(link)
                form.save()
        except IntegrityError:
            form.add_error("username", USERNAME_TAKEN)
        else:
            return _enter(request, newcomer, _("Your account is ready."))
    return render(request, "accounts/invitation.html", {"form": form, "link": link})


@opened_by(Purpose.RESET)
def reset(request: HttpRequest, link: OneTimeLink) -> HttpResponse:
    assert link.user
    form = NewPasswordForm(link.user, _posted(request))
    if not form.is_valid():
        return render(request, "accounts/reset.html", {"form": form})
    with transaction.atomic():
        links.spend(link)
        form.save()
    return _enter(request, link.user, _("Your password is changed, and your other devices are signed out."))


def _posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def _enter(request: HttpRequest, user: User, greeting: str) -> HttpResponse:
    messages.success(request, greeting)
    # Not the surveyor's start page, which is the same for everyone and so cannot show the greeting.
    return enter(request, user, reverse("buildings:list" if may(user, Action.READ) else "accounts:profile"))
