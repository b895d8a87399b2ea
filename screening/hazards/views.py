from pathlib import PurePosixPath
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.views.decorators.http import require_POST

from codes.ground.geometry.projections import PROJECTIONS
from screening.accounts.access import Action, SignedInRequest, requires
from screening.core.models import ACTIVE, Job
from screening.hazards import jobs
from screening.hazards.forms import ColumnsForm, UploadForm, preview
from screening.hazards.jobs import MEASURE, start_measuring
from screening.hazards.measuring import Ground
from screening.hazards.models import HazardLayer
from screening.hazards.remeasuring import placed_rows, unmeasured


@requires(Action.ADMINISTER)
def layers(request: SignedInRequest) -> HttpResponse:
    user = request.user
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        name = PurePosixPath(form.cleaned_data["file"].name).stem
        return redirect(jobs.store_draft(user, form.cleaned_data["kind"], name, form.reading))
    lacking = unmeasured(Ground(user.organisation_id))
    tables = placed_rows(user.organisation_id)
    context = {
        "form": form,
        "layers": HazardLayer.objects.visible_to(user).order_by("kind", "-pk"),
        "job": Job.objects.visible_to(user).filter(kind=MEASURE.name, state__in=ACTIVE).order_by("pk").last(),
        "unmeasured": sum(rows.visible_to(user).filter(lacking).count() for rows in tables),
    }
    return render(request, "hazards/list.html", context, status=400 if form.errors else 200)


@requires(Action.ADMINISTER)
def layer(request: SignedInRequest, uid: UUID) -> HttpResponse:
    shown = get_object_or_404(HazardLayer.objects.visible_to(request.user), uid=uid)
    form = ColumnsForm(request.POST if request.method == "POST" else None, shown)
    if form.is_valid() and "load" in request.POST:
        shown.name = form.cleaned_data["name"]
        jobs.load(request.user, shown, form.columns, form.cleaned_data.get("replaces"))
        messages.success(request, gettext("The layer is in use."))
        return redirect("hazards:list")
    shown.columns = form.columns
    context = {"layer": shown, "form": form, "projection": PROJECTIONS[shown.projection], **preview(shown)}
    return render(request, "hazards/layer.html", context, status=400 if form.errors else 200)


@requires(Action.ADMINISTER)
@require_POST
def remove(request: SignedInRequest, uid: UUID) -> HttpResponse:
    jobs.remove(request.user, get_object_or_404(HazardLayer.objects.visible_to(request.user), uid=uid))
    messages.success(request, gettext("The layer is removed."))
    return redirect("hazards:list")


@requires(Action.ADMINISTER)
@require_POST
def measure(request: SignedInRequest) -> HttpResponse:
    return redirect(start_measuring(request.user))
