"""The buildings that have a detailed frame."""

from django.db.models import Max
from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from screening.accounts.access import Action, SignedInRequest, requires
from screening.analysis.models import FrameVersion
from screening.buildings.models import Building
from screening.core.shortcuts import page_of


@requires(Action.READ)
@require_safe
def frame_list(request: SignedInRequest) -> HttpResponse:
    described = Building.objects.visible_to(request.user).filter(
        pk__in=FrameVersion.objects.values("building")
    )
    buildings = described.annotate(
        saved_at=Max("frames__created_at"), run_at=Max("frames__runs__finished_at")
    )
    page = page_of(request, buildings.order_by("-saved_at", "pk"))
    return render(request, "analysis/frames/list.html", {"page": page})
