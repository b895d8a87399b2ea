import io
from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import ProtectedError
from django.http import FileResponse, Http404, HttpResponse, QueryDict
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from codes.errors import Refused
from screening.accounts.access import Action, SignedInRequest, may, requires
from screening.accounts.models import User
from screening.analysis.scenarios import jobs
from screening.analysis.scenarios.brief import brief
from screening.analysis.scenarios.exporting import TABLES
from screening.analysis.scenarios.forms import (
    EarthquakeForm,
    ShakeMapForm,
    SourceForm,
    SpectrumForm,
    example,
    faults_near,
    proposed,
    trace_of,
    traces,
)
from screening.analysis.scenarios.presenter import described, many, outline, present
from screening.buildings.filters import BuildingFilter
from screening.buildings.models import Plan
from screening.core.jobs.control import cancel, submit
from screening.core.language import current_language
from screening.core.maps import Shaded, small_map
from screening.core.models import Worker
from screening.core.shortcuts import attachment, page_of, refusal_as_message
from screening.hazards.models import Scenario

FORMS: dict[str, type[SourceForm]] = {
    "map": EarthquakeForm,
    "shakemap": ShakeMapForm,
    "spectrum": SpectrumForm,
}
PAGE_SIZE, FIRST_SHOWN, MOST_SHOWN = 25, 15, 1000
MOST_WRITTEN_AT_ONCE = 10_000  # buildings; more go to a job


@requires(Action.OVERSEE)
@require_safe
def scenario_list(request: SignedInRequest) -> HttpResponse:
    scenarios = Scenario.objects.visible_to(request.user)
    page = page_of(request, scenarios.values_list("pk", "results__totals"), PAGE_SIZE)
    found = scenarios.defer("results").in_bulk([pk for pk, _totals in page])
    rows = [
        {"scenario": found[pk], "described": described(found[pk], request.user)}
        | {key: many(totals[key]) for key in ("extensive", "deaths_day") if totals and totals["estimated"]}
        for pk, totals in page
    ]
    return render(request, "analysis/scenarios/list.html", {"page": page, "rows": rows})


@requires(Action.OVERSEE)
@require_http_methods(["GET", "HEAD", "POST"])
def new(request: SignedInRequest, source: str) -> HttpResponse:
    user, fault = request.user, None
    if source == "map" and (chosen := request.GET.get("fault")):
        fault = get_object_or_404(traces(user), pk=_cleaned(forms.IntegerField(), chosen))
    if request.method == "POST":
        form = FORMS[source](user, request.POST, request.FILES)
        if form.is_valid():
            try:
                return redirect(jobs.start(form.scenario, user))
            except Refused as refused:
                form.refuse(refused)
    else:
        form = FORMS[source](user, initial=proposed(fault) if fault else example(request.GET.get("like", "")))
    context: dict[str, Any] = {"form": form, "source": source, "fault": fault and proposed(fault)}
    if fault:
        context["map"] = small_map(_("Fault trace"), line=outline(trace_of(fault)))
    elif source == "map":
        counts = BuildingFilter(QueryDict(), user).figures().counts("province")
        context["map"] = small_map(
            _("Where it strikes"),
            {"step0": _("Has your buildings")},
            {code: Shaded("step0") for (code,) in counts if code},
            position_fields=("id_latitude", "id_longitude"),
            line_field="id_line",
        )
    return render(request, "analysis/scenarios/new.html", context, status=400 if form.errors else 200)


@requires(Action.OVERSEE)
@require_safe
def near_faults(request: SignedInRequest) -> HttpResponse:
    fields = EarthquakeForm.base_fields
    latitude, longitude = (_cleaned(fields[key], request.GET.get(key)) for key in ("latitude", "longitude"))
    faults = [] if None in (latitude, longitude) else faults_near(request.user, latitude, longitude)
    return render(request, "analysis/scenarios/faults.html", {"faults": faults})


@requires(Action.OVERSEE)
@require_safe
def detail(request: SignedInRequest, uid: UUID) -> HttpResponse:
    user, scenario = request.user, _scenario(request, uid)
    context: dict[str, Any] = {"scenario": scenario, "may_delete": _may_delete(user, scenario)}
    if scenario.finished_at is None:
        found = list(jobs.jobs_of(scenario))
        waiting = any(job.is_active for job in found)
        scenario.refresh_from_db(fields=["results", "finished_at"])  # its last job may just have ended
        if scenario.finished_at is None:
            no_worker = waiting and not Worker.objects.alive().filter(queue=jobs.RUN.queue).exists()
            context |= {"jobs": found, "waiting": waiting, "no_worker": no_worker}
            return render(request, "analysis/scenarios/waiting.html", context)
    if "HX-Request" in request.headers:  # the waiting page asks, and needs the map's scripts
        return HttpResponse(headers={"HX-Refresh": "true"})
    context["plans"] = Plan.objects.visible_to(user, Action.PLAN).only("uid", "name")[:PAGE_SIZE]
    context |= present(scenario, user, MOST_SHOWN if "all" in request.GET else FIRST_SHOWN)
    tabs = {
        "first": _("Inspect first"),
        "essential": _("Hospitals and schools"),
        "districts": _("Districts"),
        "totals": _("Totals"),
    }
    if context["bridges"] or context["bridges_not_estimated"]:
        tabs["bridges"] = _("Bridges")
    context |= {"tabs": tabs, "tab": tab if (tab := request.GET.get("tab")) in tabs else "first"}
    return render(request, "analysis/scenarios/detail.html", context)


@requires(Action.OVERSEE)
@require_POST
def again(request: SignedInRequest, uid: UUID) -> HttpResponse:
    """The same shaking on today's buildings, with a plan if one is named."""
    old = _scenario(request, uid)
    scenario = Scenario(name=old.name, shaking=old.shaking, grid=old.grid, query=old.query)
    if chosen := request.POST.get("plan"):
        plans = Plan.objects.visible_to(request.user, Action.PLAN)
        plan = get_object_or_404(plans, uid=_cleaned(forms.UUIDField(), chosen))
        scenario.plan_uid, scenario.plan_name = plan.uid, plan.name
    with refusal_as_message(request):
        return redirect(jobs.start(scenario, request.user))
    return redirect(old)


@requires(Action.OVERSEE)
@require_POST
def delete(request: SignedInRequest, uid: UUID) -> HttpResponse:
    scenario = _scenario(request, uid)
    if not _may_delete(request.user, scenario):
        raise PermissionDenied
    try:
        with transaction.atomic():
            for job in jobs.jobs_of(scenario):
                cancel(job)
            scenario.delete()
    except ProtectedError:
        messages.error(request, _("This scenario is in use, so it cannot be deleted."))
        return redirect(scenario)
    return redirect("scenarios:list")


@requires(Action.OVERSEE)
@require_safe
@never_cache
def download_brief(request: SignedInRequest, uid: UUID) -> FileResponse:
    return FileResponse(io.BytesIO(brief(_finished(request, uid), request.user)), filename="scenario.pdf")


@requires(Action.OVERSEE)
@require_POST
def export(request: SignedInRequest, uid: UUID, format: str) -> HttpResponseBase:
    scenario, language = _finished(request, uid), current_language()
    if format not in TABLES:
        raise Http404
    if (size := scenario.results["totals"]["buildings"]) > MOST_WRITTEN_AT_ONCE:
        params = {"scenario": str(uid), "format": format, "language": language}
        return redirect(submit(jobs.EXPORT, request.user, params, size))
    write, parts = TABLES[format], jobs.stored_parts(scenario)
    return attachment(
        f"scenario.{format}", lambda out: write(out, scenario, parts, request.user, "day", language)
    )


def _scenario(request: SignedInRequest, uid: UUID) -> Scenario:
    return get_object_or_404(Scenario.objects.visible_to(request.user), uid=uid)


def _finished(request: SignedInRequest, uid: UUID) -> Scenario:
    return get_object_or_404(Scenario.objects.visible_to(request.user).exclude(finished_at=None), uid=uid)


def _may_delete(user: User, scenario: Scenario) -> bool:
    return scenario.author_id == user.pk or may(user, Action.ADMINISTER)


def _cleaned(field: forms.Field, value: Any) -> Any:
    """None for a value that the field refuses."""
    try:
        return field.clean(value)
    except ValidationError:
        return None
