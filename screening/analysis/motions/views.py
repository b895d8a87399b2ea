from typing import Any
from uuid import UUID

from django.contrib import messages
from django.db.models import Count, F
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext
from django.views.decorators.http import require_POST

from codes.fragility.fit import OVERALL
from screening.accounts.access import Action, SignedInRequest, requires
from screening.analysis.models import MotionSuite
from screening.analysis.motions.fitting import curves_plot, why_no_curve, write_curves
from screening.analysis.motions.forms import CountsForm, SiteForm, SuiteForm
from screening.analysis.motions.spectra import compare, summaries
from screening.core.shortcuts import attachment, posted


@requires(Action.ANALYSE)
def suites(request: SignedInRequest) -> HttpResponse:
    form = SuiteForm(request.POST, request.FILES) if request.method == "POST" else SuiteForm()
    context: dict[str, Any] = {"form": form}
    if form.is_valid():
        suite, is_new = MotionSuite.store(request.user, form.cleaned_data["name"], form.reading.records)
        if not is_new:
            messages.info(request, gettext("These records were already stored, under the name below."))
        if not form.reading.problems:
            return redirect(suite)
        context["stored"] = suite
    ours = MotionSuite.objects.visible_to(request.user, Action.ANALYSE).select_related("uploaded_by")
    context["suites"] = ours.annotate(size=Count("motions")).order_by(
        F("retired_at").desc(nulls_first=True), "-id"
    )
    return render(request, "analysis/motions/list.html", context, status=400 if form.errors else 200)


@requires(Action.ANALYSE)
def detail(request: SignedInRequest, uid: UUID) -> HttpResponse:
    suite = get_object_or_404(MotionSuite.objects.visible_to(request.user, Action.ANALYSE), uid=uid)
    form = SiteForm(request.GET, request.user)
    design = form.design if form.is_valid() else None
    period = form.cleaned_data["period"] if design else None
    comparison = compare(summaries(suite), design["sa"] if design else None, period)
    context = {"suite": suite, "form": form, "design": design, "period": period, "comparison": comparison}
    return render(request, "analysis/motions/detail.html", context, status=400 if form.errors else 200)


@requires(Action.ANALYSE)
@require_POST
def retire(request: SignedInRequest, uid: UUID, retired: bool) -> HttpResponse:
    suite = get_object_or_404(MotionSuite.objects.visible_to(request.user, Action.ANALYSE), uid=uid)
    suite.retired_at = (suite.retired_at or timezone.now()) if retired else None
    suite.save(update_fields=["retired_at"])
    return redirect(suite)


@requires(Action.ANALYSE)
def fit(request: SignedInRequest) -> HttpResponseBase:
    form = CountsForm(posted(request))
    if not form.is_valid():
        return render(
            request, "analysis/motions/fit.html", {"form": form}, status=400 if form.errors else 200
        )
    stripes, curves = form.pasted.stripes, form.fit["curves"]
    if "csv" in request.POST:
        method = form.fit["method"]
        return attachment("fragility-curves.csv", lambda out: write_curves(out, curves, stripes, method))
    verdicts: list[Any] = [OVERALL[name] for name in form.fit.get("overall", [])] or [None] * len(stripes)
    context = {
        "form": form,
        "plot": curves_plot(stripes, curves),
        "curves": [
            (curve, "" if curve["identifiable"] else why_no_curve(stripes, curve["state"]))
            for curve in curves
        ],
        "stripes": list(zip(stripes, verdicts, strict=True)),
        "totals_differ": len({sum(each["counts"]) for each in stripes}) > 1,
    }
    return render(request, "analysis/motions/fit.html", context)
