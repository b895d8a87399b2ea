"""Opening, changing and closing a response."""

from uuid import UUID

from django.contrib import messages
from django.db import transaction
from django.db.models import F
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from screening.accounts.access import Action, SignedInRequest, requires
from screening.buildings.models import Response
from screening.core.shortcuts import posted
from screening.fieldwork.calls.erasing import erase_callers
from screening.fieldwork.models.volunteers import JoinCode
from screening.fieldwork.responses.forms import ResponseForm
from screening.fieldwork.responses.roster import erase_phones


def find_response(request: SignedInRequest, uid: UUID, lock: bool = False) -> Response:
    responses = Response.objects.visible_to(request.user, Action.RESPOND)
    return get_object_or_404(responses.select_for_update(no_key=True) if lock else responses, uid=uid)


@requires(Action.OVERSEE)
@require_safe
def response_list(request: SignedInRequest) -> HttpResponse:
    open_first = F("closed_at").desc(nulls_first=True)
    responses = Response.objects.visible_to(request.user).order_by(open_first, "-struck_at")
    return render(request, "fieldwork/responses/list.html", {"responses": responses})


@requires(Action.RESPOND)
def open_response(request: SignedInRequest) -> HttpResponse:
    form = ResponseForm(request.user, posted(request))
    if form.is_valid() and (response := form.save()):
        return redirect("responses:volunteers", response.uid)
    return render(request, "fieldwork/responses/new.html", {"form": form})


@requires(Action.RESPOND)
def settings(request: SignedInRequest, uid: UUID) -> HttpResponse:
    response = find_response(request, uid)
    form = ResponseForm(request.user, posted(request), response)
    if form.is_valid() and form.save():
        messages.success(request, _("The response is saved."))
        return redirect("responses:settings", uid)
    context = {
        "response": response,
        "form": form,
        "waiting": response.cases.waiting().count(),
        # People may have joined since, if it was reopened.
        "is_erased": response.callers_erased_at and not response.volunteers.exclude(phone="").exists(),
    }
    return render(request, "fieldwork/responses/settings.html", context)


@requires(Action.RESPOND)
@require_POST
@transaction.atomic
def close(request: SignedInRequest, uid: UUID) -> HttpResponse:
    response = find_response(request, uid, lock=True)
    if not response.closed_at:
        response.closed_at, response.closed_by_name = timezone.now(), str(request.user)
        response.save()
        JoinCode.objects.filter(response=response).delete()
    messages.success(request, _("The response is closed."))
    return redirect("responses:settings", uid)


@requires(Action.RESPOND)
@require_POST
@transaction.atomic
def reopen(request: SignedInRequest, uid: UUID) -> HttpResponse:
    response = find_response(request, uid, lock=True)
    response.closed_at, response.closed_by_name = None, ""
    response.save()
    messages.success(request, _("The response is open again."))
    return redirect("responses:settings", uid)


@requires(Action.RESPOND)
@transaction.atomic
def erase(request: SignedInRequest, uid: UUID) -> HttpResponse:
    response = find_response(request, uid, lock=True)
    if not response.closed_at:
        messages.error(request, _("Nothing was erased: close the response first."))
    elif request.method != "POST":
        return render(request, "fieldwork/responses/erase.html", {"response": response})
    else:
        erase_callers(response)
        erase_phones(response)
        messages.success(request, _("The personal details are erased."))
    return redirect("responses:settings", uid)
