"""The officer's pages for a response's volunteers and the code that they join by."""

import secrets
from collections import Counter
from datetime import timedelta
from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from codes.facts.folding import fold_word
from screening.accounts import links
from screening.accounts.access import Action, SignedInRequest, requires
from screening.buildings.models import Response
from screening.fieldwork.models import Case, Volunteer
from screening.fieldwork.models.volunteers import JoinCode
from screening.fieldwork.responses import roster
from screening.fieldwork.responses.forms import JoinCodeForm
from screening.fieldwork.responses.joining import MOST_WAITING
from screening.fieldwork.responses.views import find_response


@requires(Action.RESPOND)
@require_safe
@never_cache
def volunteers(request: SignedInRequest, uid: UUID) -> HttpResponse:
    response = find_response(request, uid)
    if request.headers.get("HX-Request"):
        # Only a count: rows that moved under the officer's hand could admit the wrong person.
        shown = request.GET.get("after", "")
        after = int(shown) if shown.isdecimal() and len(shown) < 18 else 0
        arrived = Volunteer.objects.waiting().filter(response=response, pk__gt=after).count()
        return render(request, "fieldwork/responses/arrived.html", {"arrived": arrived})
    rows = _rows(response)
    waiting = [row for row in rows if not row.admitted_at and not row.removed_at]
    rows.sort(key=str)
    context = {
        "response": response,
        "code": JoinCode.objects.usable().filter(response=response).first(),
        "code_form": JoinCodeForm(),
        "newest": max((row.pk for row in rows), default=0),
        "waiting": waiting,
        "is_full": len(waiting) >= MOST_WAITING,
        "admitted": [row for row in rows if row.admitted_at and not row.removed_at],
        "removed": [row for row in rows if row.removed_at],
    }
    return render(request, "fieldwork/responses/volunteers.html", context)


def _rows(response: Response) -> list[Any]:
    rows: list[Any] = list(response.volunteers.select_related("user").order_by("pk"))
    phones = Counter(row.phone for row in rows if row.phone)
    licences = Counter(fold_word(row.licence) for row in rows)
    held = dict(
        Case.objects.waiting().filter(response=response).values_list("inspector").annotate(Count("pk"))
    )
    for row in rows:
        row.phone_repeats = phones[row.phone] > 1
        row.licence_repeats = licences[fold_word(row.licence)] > 1
        row.held = held.get(row.user_id, 0)
    return rows


@requires(Action.RESPOND)
@require_POST
@transaction.atomic
def decide(request: SignedInRequest, uid: UUID) -> HttpResponse:
    """A button's name is the decision, and its value is one volunteer, or empty for those ticked.

    Each decision applies only to people in the state that the page showed, so none undoes a colleague's.
    """
    response = find_response(request, uid, lock=True)
    wish = next((each for each in ("admit", "refuse", "remove", "readmit") if each in request.POST), "")
    named = [request.POST[wish]] if request.POST.get(wish) else request.POST.getlist("ticked")
    try:
        uids = [forms.UUIDField().clean(each) for each in named]
    except ValidationError:
        uids = []
    chosen = Volunteer.objects.filter(response=response, uid__in=uids)
    if not (wish and uids):
        messages.warning(request, _("Tick at least one volunteer."))
    elif wish in ("refuse", "remove"):
        count = roster.remove(response, chosen.waiting() if wish == "refuse" else chosen.admitted())
        messages.success(request, _("Refused or removed: %(count)s.") % {"count": count})
    elif response.closed_at:
        messages.error(request, _("The response is closed."))
    else:
        chosen = chosen.waiting() if wish == "admit" else chosen.exclude(removed_at=None)
        messages.success(request, _("Admitted: %(count)s.") % {"count": roster.admit(chosen, request.user)})
    return redirect("responses:volunteers", uid)


@requires(Action.RESPOND)
@never_cache
def reset_link(request: SignedInRequest, uid: UUID, volunteer_uid: UUID) -> HttpResponse:
    response = find_response(request, uid)
    volunteer = get_object_or_404(response.volunteers, uid=volunteer_uid)
    if request.method != "POST":  # switching language on the link's page
        return redirect("responses:volunteers", uid)
    shown = links.reset_link(volunteer.user, by=request.user).shown(request)
    context = {**shown, "qr": links.qr_code(shown["url"]), "person": volunteer.user, "response": response}
    return render(request, "fieldwork/responses/reset_link.html", context)


@requires(Action.RESPOND)
@require_safe
@never_cache
def show_code(request: SignedInRequest, uid: UUID) -> HttpResponse:
    response = find_response(request, uid)
    if not (code := JoinCode.objects.usable().filter(response=response).first()):
        return redirect("responses:volunteers", uid)
    url = links.address_for_others(request, reverse("responses:join", args=[code.token]))
    context = {"response": response, "code": code, "url": url, "qr": links.qr_code(url)}
    return render(request, "fieldwork/responses/code.html", context)


@requires(Action.RESPOND)
@require_POST
@transaction.atomic
def make_code(request: SignedInRequest, uid: UUID) -> HttpResponse:
    """A code that works is kept: it may be on a wall, and only revoking ends it early."""
    response, form = find_response(request, uid, lock=True), JoinCodeForm(request.POST)
    if response.closed_at:
        messages.error(request, _("The response is closed."))
    elif not form.is_valid():
        messages.error(request, _("Choose how long the code works."))
    elif not JoinCode.objects.usable().filter(response=response).exists():
        until = timezone.now() + timedelta(hours=form.cleaned_data["hours"])
        JoinCode.objects.update_or_create(
            response=response, defaults={"token": secrets.token_hex(12), "expires_at": until}
        )
    return redirect("responses:code", uid)


@requires(Action.RESPOND)
@require_POST
def revoke_code(request: SignedInRequest, uid: UUID) -> HttpResponse:
    JoinCode.objects.filter(response=find_response(request, uid)).delete()
    messages.success(request, _("The code is revoked. Those who have joined are not affected."))
    return redirect("responses:volunteers", uid)
