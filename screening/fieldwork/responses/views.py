"""Opening, changing and closing a response."""

from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from screening.accounts.access import Action, SignedInRequest, requires
from screening.buildings.models import Response


@requires(Action.OVERSEE)
@require_safe
def response_list(request: SignedInRequest) -> HttpResponse:
    responses = Response.objects.visible_to(request.user).order_by("-struck_at")
    return render(request, "fieldwork/responses/list.html", {"responses": responses})
