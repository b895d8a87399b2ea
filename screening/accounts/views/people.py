"""An admin's pages for the people of their own organisation."""

from uuid import UUID, uuid4

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from screening.accounts import authenticator, links, membership
from screening.accounts.access import Action, SignedInRequest, requires
from screening.accounts.forms import InvitationForm, RoleForm
from screening.accounts.links import mail_is_configured, send_invitation
from screening.accounts.models import OneTimeLink, Role, User


@requires(Action.ADMINISTER)
def people(request: SignedInRequest) -> HttpResponse:
    organisation = request.user.organisation
    context = {
        "people": organisation.staff().order_by("-is_active", "name", "username"),
        "invitations": OneTimeLink.objects.usable().filter(organisation=organisation).order_by("-created_at"),
    }
    return render(request, "accounts/people.html", context)


@requires(Action.ADMINISTER)
@never_cache
def invite(request: SignedInRequest) -> HttpResponse:
    form = InvitationForm(request.POST if request.method == "POST" else None)
    if not mail_is_configured():
        del form.fields["email"]
    if not form.is_valid():
        return render(request, "accounts/invite.html", {"form": form, "nonce": uuid4().hex})
    organisation = request.user.organisation
    try:
        link, is_new = links.invite_once(
            request.user, request.POST.get("nonce") or uuid4().hex, **form.cleaned_data
        )
    except links.DeadLinkError:
        messages.warning(request, _("That invitation was already used or ended. Check the list of people."))
        return redirect("accounts:people")
    context = {
        **link.shown(request),
        **form.cleaned_data,
        "organisation": organisation,
        "role": Role(form.cleaned_data["role"]).label,
    }
    if is_new and (address := form.cleaned_data.get("email")):
        context["emailed"] = send_invitation(address, context)
    # Not a redirect, which would need the secret stored somewhere.
    return render(request, "accounts/link.html", context)


@requires(Action.ADMINISTER)
@require_POST
def revoke(request: SignedInRequest, uid: UUID) -> HttpResponse:
    invitation = get_object_or_404(request.user.organisation.invitations, uid=uid)
    if OneTimeLink.objects.filter(pk=invitation.pk).close():
        messages.success(request, _("The invitation is revoked."))
    else:
        messages.warning(request, _("That invitation was already used or ended. Check the list of people."))
    return redirect("accounts:people")


@requires(Action.ADMINISTER)
def person(request: SignedInRequest, uid: UUID) -> HttpResponse:
    colleague = _managed(request, uid) if request.method == "POST" else _colleague(request, uid)
    form = RoleForm(request.POST if request.method == "POST" else None, initial={"role": colleague.role})
    if not form.is_valid():
        context = {
            "person": colleague,
            "form": form,
            "is_last_admin": membership.is_last_admin(colleague),
            "has_two_steps": authenticator.is_on(colleague),
        }
        return render(request, "accounts/person.html", context)
    try:
        membership.change_role(colleague, form.cleaned_data["role"])
    except membership.LastAdminError:
        return _refuse_for_last_admin(request, colleague)
    return _changed(request, colleague, _("The role of %(name)s is now %(role)s."))


@requires(Action.ADMINISTER)
@require_POST
def disable(request: SignedInRequest, uid: UUID) -> HttpResponse:
    colleague = _colleague(request, uid)
    try:
        membership.disable(colleague)
    except membership.LastAdminError:
        return _refuse_for_last_admin(request, colleague)
    return _changed(request, colleague, _("%(name)s is disabled and signed out."))


@requires(Action.ADMINISTER)
@require_POST
def enable(request: SignedInRequest, uid: UUID) -> HttpResponse:
    colleague = _managed(request, uid)
    membership.enable(colleague)
    return _changed(request, colleague, _("%(name)s can sign in again."))


@requires(Action.ADMINISTER)
@never_cache
def make_reset_link(request: SignedInRequest, uid: UUID) -> HttpResponse:
    colleague = _managed(request, uid)
    # Switching language on the link's page comes back here by GET.
    if request.method != "POST" or not colleague.is_active:
        return redirect("accounts:person", uid)
    link = links.reset_link(colleague, by=request.user)
    return render(request, "accounts/link.html", {**link.shown(request), "person": colleague})


@requires(Action.ADMINISTER)
@require_POST
def reset_two_step(request: SignedInRequest, uid: UUID) -> HttpResponse:
    colleague = _managed(request, uid)
    if colleague == request.user:  # turning off one's own needs the password
        return redirect("accounts:two_step")
    authenticator.turn_off(colleague)
    return _changed(request, colleague, _("%(name)s now signs in with a password alone."))


def _colleague(request: SignedInRequest, uid: UUID) -> User:
    return get_object_or_404(request.user.organisation.staff(), uid=uid)


def _managed(request: SignedInRequest, uid: UUID) -> User:
    """A national reader's account reaches beyond the organisation, so an admin may only disable it."""
    colleague = _colleague(request, uid)
    if colleague.role == Role.NATIONAL:
        raise PermissionDenied
    return colleague


def _changed(request: SignedInRequest, colleague: User, news: str) -> HttpResponse:
    messages.success(request, news % {"name": colleague, "role": colleague.get_role_display()})
    # An admin who has just stepped down can no longer open the People page.
    return redirect("accounts:profile" if colleague == request.user else "accounts:people")


def _refuse_for_last_admin(request: SignedInRequest, colleague: User) -> HttpResponse:
    messages.error(request, _("Nothing was changed: the organisation needs at least one admin."))
    return redirect("accounts:person", colleague.uid)
