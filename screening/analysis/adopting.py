"""Adopt a run's curves for its building."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from screening.accounts.access import Action, SignedInRequest, requires
from screening.analysis.fragility.current import is_stale
from screening.analysis.frames.presenter import summary
from screening.analysis.models import FrameRun
from screening.buildings.curation.adopting import adopt
from screening.buildings.models import Building
from screening.core.shortcuts import refusal_as_message


@requires(Action.OVERRULE)
@require_POST
def adopt_run(request: SignedInRequest, uid: UUID, run_uid: UUID, source: str) -> HttpResponse:
    building = get_object_or_404(Building.objects.visible_to(request.user, Action.OVERRULE), uid=uid)
    if source == "frame":
        finished = FrameRun.objects.filter(version__building=building, finished_at__isnull=False)
        frame = get_object_or_404(finished, uid=run_uid)
        back, output, stale = frame.get_absolute_url(), frame.output, summary(frame, building)["frame_stale"]
    else:
        run = get_object_or_404(building.fragility_runs, uid=run_uid)
        back, output, stale = run.get_absolute_url(), run.simulation.output, is_stale(run, building)
    if stale:
        messages.error(request, _("These curves are stale. Run the building again, then adopt the new ones."))
        return redirect(back)
    with refusal_as_message(request):
        adopt(building, request.user, source, run_uid, [curve["median"] for curve in output["curves"]])
        messages.success(request, _("The building's risk now follows from these curves."))
        return redirect(building)
    return redirect(back)
