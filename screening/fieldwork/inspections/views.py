"""The office's pages about notices."""

from itertools import chain
from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from screening.accounts.access import Action, SignedInRequest, requires
from screening.buildings.inspections.notices import REINSPECT_AFTER_DAYS
from screening.buildings.inspections.standing import standing_on
from screening.buildings.models import Building, Inspection, InspectionPhoto
from screening.buildings.surveys.views import serve_photo
from screening.core.shortcuts import attachment, page_of, refusal_as_message
from screening.fieldwork.inspections.deciding import decide
from screening.fieldwork.inspections.export import FORMATS, MOST_ROWS, write_inspections
from screening.fieldwork.inspections.filters import NoticeFilter
from screening.fieldwork.offline.inspection_words import reprint_context

NEWEST_FIRST = ("-inspected_at", "-pk")


@requires(Action.OVERSEE)
@require_safe
def notice_list(request: SignedInRequest) -> HttpResponse:
    filters, page = NoticeFilter(request.GET, request.user), None
    if filters.is_valid():
        rows = filters.listed().prefetch_related("building__campus", "building__inspection")
        page = page_of(request, rows.order_by(*NEWEST_FIRST))
    response = filters.cleaned_data.get("response")
    context = {
        "frame": "fieldwork/responses/page.html" if response else "fieldwork/inspections/frame.html",
        "response": response,
        "filters": filters,
        "page": page,
        "today": timezone.localdate(),
        "days": REINSPECT_AFTER_DAYS,
    }
    return render(request, "fieldwork/inspections/list.html", context, status=400 if filters.errors else 200)


@requires(Action.OVERSEE)
@require_safe
@never_cache
def export(request: SignedInRequest, format: str) -> HttpResponseBase:
    if format not in FORMATS:
        raise Http404
    filters, the_list = NoticeFilter(request.GET, request.user), reverse("notices:list")
    if not filters.is_valid():
        return redirect(f"{the_list}?{request.GET.urlencode()}")
    if filters.listed().count() > MOST_ROWS:
        why = _("One file holds at most %(most)s inspections. Choose a response, a district or a day.")
        messages.error(request, why % {"most": f"{MOST_ROWS:,}"})
        return redirect(f"{the_list}?{request.GET.urlencode()}")
    name, rows = (
        f"quakescreen-notices-{timezone.localdate()}.{format}",
        filters.listed().order_by(*NEWEST_FIRST),
    )
    return attachment(name, lambda out: write_inspections(out, rows, format))


class DecisionForm(forms.Form):
    choice = forms.CharField(required=False)
    reason = forms.CharField(label=gettext_lazy("Reason"), required=False, max_length=1000)


@requires(Action.RESPOND)
@require_POST
def decide_dispute(request: SignedInRequest, uid: UUID) -> HttpResponse:
    building = get_object_or_404(Building.objects.visible_to(request.user), uid=uid)
    form = DecisionForm(request.POST)
    if form.is_valid():
        with refusal_as_message(request):
            decide(building, request.user, seen=request.POST.getlist("seen"), **form.cleaned_data)
            messages.success(request, _("Decided. Check that the sheet on the building is the right one."))
    else:
        messages.error(request, " ".join(map(str, chain(*form.errors.values()))))
    return redirect(f"{building.get_absolute_url()}#tab-inspections")


@requires(Action.OVERSEE)
@require_safe
@never_cache
def reprint(request: SignedInRequest, uid: UUID) -> HttpResponse:
    """Only a notice that stands: a fresh copy of an outdated one could end up on the door."""
    inspection = get_object_or_404(Inspection.objects.visible_to(request.user), uid=uid)
    standing = standing_on(inspection.building)
    if inspection.pk not in {each.pk for each in standing.posted}:
        messages.error(request, _("That notice does not stand, so it cannot be printed."))
        return redirect(inspection.building)
    inspection.restrictions = standing.restrictions
    return render(request, "fieldwork/offline/reprint.html", reprint_context(inspection))


@requires(Action.READ)
@require_safe
def photo(request: SignedInRequest, uid: UUID, small: bool = False) -> HttpResponseBase:
    return serve_photo(get_object_or_404(InspectionPhoto.objects.visible_to(request.user), uid=uid), small)
