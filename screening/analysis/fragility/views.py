"""One building's curves."""

import io
from uuid import UUID

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import FileResponse, Http404, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from screening.accounts.access import Action, SignedInRequest, may, requires
from screening.analysis.fragility import presenter
from screening.analysis.fragility.current import answers_survey, is_stale, why_not_covered
from screening.analysis.fragility.exporting import FORMATS
from screening.analysis.fragility.forms import SuiteForm, last_records
from screening.analysis.fragility.jobs import RUN_BUILDING
from screening.analysis.fragility.model_form import ModelForm
from screening.analysis.models import FragilityRun, MotionSuite
from screening.buildings.issuing import file_name
from screening.buildings.models import Building, Revision
from screening.core.jobs.control import submit
from screening.core.shortcuts import posted
from screening.core.templatetags.display import say


@requires(Action.READ)
@require_safe
def building_curves(request: SignedInRequest, uid: UUID) -> HttpResponse:
    building = find_building(request, uid)
    runs = building.fragility_runs.defer("edited_model").order_by("-id")
    form = SuiteForm(request.user, initial=last_records(request.user, building))
    context = {
        "building": building,
        "reasons": why_not_covered(building),
        "form": form if may(request.user, Action.ANALYSE) else None,
        "history": [(each, is_stale(each, building)) for each in runs.prefetch_related("simulation")],
    }
    if run := _chosen_run(request, runs):
        context |= presenter.in_full(run, building)
    return render(request, "analysis/fragility/building.html", context)


@requires(Action.ANALYSE)
@require_POST
def run_building(request: SignedInRequest, uid: UUID) -> HttpResponse:
    building, form = find_building(request, uid), SuiteForm(request.user, request.POST)
    if why_not_covered(building):
        messages.error(request, _("Nothing was run: the model does not cover this building."))
    elif not form.is_valid():
        messages.error(request, _("Nothing was run: those records are no longer offered. Choose others."))
    else:
        return redirect(
            submit(RUN_BUILDING, request.user, {"building": str(uid), "suite": form.suite_uid()}, 1)
        )
    return redirect("fragility:building", uid)


@requires(Action.ANALYSE)
def edit_model(request: SignedInRequest, uid: UUID, run_uid: UUID) -> HttpResponse:
    building = find_building(request, uid)
    run = get_object_or_404(building.fragility_runs, uid=run_uid)
    if building.result is None:
        return redirect("fragility:building", uid)
    suite = MotionSuite.objects.visible_to(request.user).filter(digest=run.suite_digest).first()
    form = ModelForm(
        request.user,
        run.simulation.output["model"],
        posted(request),
        initial={"revision": building.result.revision.uid, "suite": suite and suite.uid},
    )
    if form.is_valid():
        revision = form.cleaned_data["revision"]
        if Revision.objects.filter(survey__building=building, uid=revision).exists():
            params = {"building": str(uid), "revision": str(revision), "suite": form.suite_uid()}
            edit = {"model": form.model, "editor": str(request.user)}
            return redirect(submit(RUN_BUILDING, request.user, params | edit, 1))
        form.add_error(None, _("The survey has been replaced. Check the model, then run it again."))
        form.data["revision"] = building.result.revision.uid  # type: ignore[index]
    context = {
        "building": building,
        "run": run,
        "form": form,
        "stale": not answers_survey(run, building),
    }
    return render(request, "analysis/fragility/edit.html", context)


@requires(Action.READ)
@require_safe
def export_run(request: SignedInRequest, uid: UUID, run_uid: UUID, format: str) -> HttpResponseBase:
    building = find_building(request, uid)
    run = get_object_or_404(building.fragility_runs, uid=run_uid)
    if format not in FORMATS:
        raise Http404
    file = io.BytesIO()
    _count, problems = FORMATS[format].write(
        file, FragilityRun.objects.filter(pk=run.pk), lambda done, total: None
    )
    if problems:
        messages.error(request, say(problems[0]))
        return redirect(run)
    file.seek(0)
    name = file_name(building.reference, "fragility", FORMATS[format].extension)
    return FileResponse(file, as_attachment=True, filename=name)


def find_building(request: SignedInRequest, uid: UUID) -> Building:
    buildings = Building.objects.visible_to(request.user).select_related("result__revision")
    return get_object_or_404(buildings.defer("result__packed"), uid=uid)


def _chosen_run(request: SignedInRequest, runs: QuerySet[FragilityRun]) -> FragilityRun | None:
    """The one that `?run=UID` names, else the latest."""
    runs = runs.select_related("simulation")
    if "run" not in request.GET:
        return runs.filter(is_latest=True).first()
    try:
        return get_object_or_404(runs, uid=request.GET["run"])
    except ValidationError:
        raise Http404 from None
