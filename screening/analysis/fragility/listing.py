"""The curves of everything under a filter."""

from typing import Any

from django.contrib import messages
from django.db.models import Count, Sum
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from codes.errors import Refused
from screening.accounts.access import Action, SignedInRequest, may, requires
from screening.analysis.fragility.current import fresh_curves, is_stale, latest_runs
from screening.analysis.fragility.exporting import FORMATS
from screening.analysis.fragility.forms import ListForm
from screening.analysis.fragility.jobs import EXPORT, RUN_FILTER
from screening.buildings.filters import BuildingFilter
from screening.buildings.jobs import valid_filter
from screening.core.jobs.control import submit
from screening.core.jobs.kinds import Kind
from screening.core.shortcuts import page_of, refusal_as_message


@requires(Action.READ)
@require_safe
def curve_list(request: SignedInRequest) -> HttpResponse:
    filters = BuildingFilter(request.GET, request.user)
    if not filters.is_valid():
        return render(request, "analysis/fragility/list.html", {"filters": filters}, status=400)
    buildings = filters.buildings()
    runs = latest_runs(buildings).order_by("-dbe_ds3", "-mce_ds3", "id")
    runs = runs.select_related("building__result").prefetch_related("simulation")
    page = page_of(request, runs.defer("edited_model", "building__result__packed"))
    totals = fresh_curves(buildings).aggregate(fresh=Count("pk"), dbe=Sum("dbe_ds3"), mce=Sum("mce_ds3"))
    count, with_curves = buildings.count(), page.paginator.count
    context = {
        "filters": filters,
        "count": count,
        "totals": totals | {"stale": with_curves - totals["fresh"], "none": count - with_curves},
        "page": page,
        "rows": [(run, is_stale(run, run.building)) for run in page],
        "form": ListForm(request.user) if may(request.user, Action.ANALYSE) else None,
    }
    return render(request, "analysis/fragility/list.html", context)


@requires(Action.ANALYSE)
@require_POST
def run_list(request: SignedInRequest) -> HttpResponse:
    form = ListForm(request.user, request.POST)
    if form.is_valid():
        return _start(request, RUN_FILTER, {"suite": form.cleaned_data["suite"]})
    messages.error(request, _("Nothing was run: those records are no longer offered. Choose others."))
    return _back(request)


@requires(Action.READ)
@require_POST
def export_list(request: SignedInRequest, format: str) -> HttpResponse:
    if format not in FORMATS:
        raise Http404
    return _start(request, EXPORT, {"format": format})


def _start(request: SignedInRequest, kind: Kind, params: dict[str, Any]) -> HttpResponse:
    with refusal_as_message(request):
        filters = valid_filter(request.POST.get("query", ""), request.user)
        rows = latest_runs(filters.buildings()) if kind is EXPORT else filters.buildings()
        return redirect(submit(kind, request.user, params | {"query": filters.query()}, rows.count()))
    return _back(request)


def _back(request: SignedInRequest) -> HttpResponse:
    try:
        query = valid_filter(request.POST.get("query", ""), request.user).query()
    except Refused:
        query = ""
    return redirect(f"{reverse('fragility:list')}?{query}")
