from datetime import date
from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from screening.accounts.access import Action, SignedInRequest, may, requires
from screening.buildings.issuing import document
from screening.buildings.models import Response
from screening.core.area import AreaField
from screening.core.language import current_language, local_date
from screening.core.maps import base_map
from screening.portfolio.board.counting import Board
from screening.portfolio.board.documents import FORMATS
from screening.portfolio.board.evening import Evening
from screening.portfolio.board.marks import COLLAPSE, LAYER, WAITING, features_in
from screening.portfolio.maps.grouping import MAX_ZOOM, collection
from screening.portfolio.maps.layers.features import view_of

WORK = {
    "collapse": COLLAPSE.label,
    "waiting": WAITING.label,
    "unassigned": _("Waiting, unassigned"),
    "disputed": _("Disputes for an officer"),
    "due": _("Reinspections due"),
    "joining": _("Volunteers to admit"),
}


class ViewForm(forms.Form):
    bbox = AreaField()
    zoom = forms.IntegerField(min_value=0, max_value=MAX_ZOOM)


class ReportForm(forms.Form):
    day = forms.DateField(label=_("Day"), required=False)
    format = forms.ChoiceField(label=_("Format"), required=False, choices=[(each, each) for each in FORMATS])

    def __init__(self, response: Response, query: Any = None) -> None:
        super().__init__(query)
        self.first, self.last = timezone.localdate(response.struck_at), timezone.localdate()

    def clean_day(self) -> date:
        day = self.cleaned_data["day"] or self.last
        if not min(self.first, self.last) <= day <= self.last:
            first = local_date(self.first)
            raise forms.ValidationError(gettext("Choose a day from %(first)s to today.") % {"first": first})
        return day


def _response(request: SignedInRequest, uid: UUID) -> Response:
    return get_object_or_404(Response.objects.visible_to(request.user, Action.OVERSEE), uid=uid)


def _figures(request: SignedInRequest, response: Response) -> dict[str, Any]:
    counted = Board(response, request.user)
    totals = counted.totals()
    work = [(label, totals[name]) for name, label in WORK.items()]
    return {"response": response, "board": counted, "totals": totals, "work": work}


@requires(Action.OVERSEE)
@require_safe
@never_cache
def board(request: SignedInRequest, uid: UUID) -> HttpResponse:
    response = _response(request, uid)
    context = {
        "base_map": base_map(),
        "shown": {"layer": LAYER, "url": reverse("board:points", args=[uid])},
        "form": ReportForm(response),
    }
    return render(request, "portfolio/board/board.html", context | _figures(request, response))


@requires(Action.OVERSEE)
@require_safe
@never_cache
def figures(request: SignedInRequest, uid: UUID) -> HttpResponse:
    return render(request, "portfolio/board/refresh.html", _figures(request, _response(request, uid)))


@requires(Action.OVERSEE)
@require_safe
@never_cache
def points(request: SignedInRequest, uid: UUID) -> HttpResponse:
    response, form = _response(request, uid), ViewForm(request.GET)
    if not form.is_valid():
        return JsonResponse({"errors": form.errors}, status=400)
    view = view_of(form.cleaned_data["bbox"], form.cleaned_data["zoom"])
    return collection(features_in(response, view, link_cases=may(request.user, Action.RESPOND)))


@requires(Action.OVERSEE)
@require_safe
@never_cache
def report(request: SignedInRequest, uid: UUID) -> HttpResponse:
    response = _response(request, uid)
    form = ReportForm(response, request.GET)
    if not form.is_valid():
        for field in form:
            for error in field.errors:
                messages.error(request, f"{field.label}: {error}")
        return redirect("board:board", uid)
    day, ending = form.cleaned_data["day"], form.cleaned_data["format"] or "pdf"
    content_type, write = FORMATS[ending]
    name = f"quakescreen-inspections-{day}-{current_language()}.{ending}"
    return document(write(Evening(response, day)), name, content_type)
