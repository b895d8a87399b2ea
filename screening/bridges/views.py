"""Pages that read bridges."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from screening.accounts.access import Action, SignedInRequest, requires
from screening.bridges import presenter
from screening.bridges.filters import BridgeFilter
from screening.bridges.inventory.standing import totals
from screening.bridges.models import Bridge, Pier
from screening.bridges.report import bridge_report, pier_report
from screening.buildings.issuing import download
from screening.core.shortcuts import asked_language, page_of


@requires(Action.READ)
def bridge_list(request: SignedInRequest) -> HttpResponse:
    filters = BridgeFilter(request.GET, request.user)
    valid = filters.is_valid()
    bridges = filters.bridges() if valid else Bridge.objects.none()
    context = {
        "filters": filters,
        "query": filters.query() if valid else "",
        "is_first_visit": valid and not Bridge.objects.visible_to(request.user).exists(),
        "page": page_of(request, bridges.order_by("reference", "pk")),
        "totals": totals(bridges),
    }
    return render(request, "bridges/list.html", context, status=200 if valid else 400)


@requires(Action.READ)
def bridge_detail(request: SignedInRequest, uid: UUID) -> HttpResponse:
    bridge = get_object_or_404(Bridge.objects.visible_to(request.user), uid=uid)
    context = {**presenter.of_bridge(bridge), "photos": bridge.photos.all()}
    return render(request, "bridges/detail.html", context)


@requires(Action.READ)
def bridge_pdf(request: SignedInRequest, uid: UUID) -> HttpResponse:
    bridge = get_object_or_404(Bridge.objects.visible_to(request.user), uid=uid)
    assessed = list(Pier.objects.filter(bridge=bridge).current().select_related("result"))
    if not all(map(presenter.is_reproduced, assessed)):
        messages.warning(
            request, _("The method has changed since these piers were assessed. Assess them again.")
        )
        return redirect(bridge)
    return download(bridge_report(bridge, assessed, asked_language(request), request.user))


def _visible_pier(request: SignedInRequest, uid: UUID) -> Pier:
    return get_object_or_404(
        Pier.objects.visible_to(request.user).select_related("bridge", "result"), uid=uid
    )


@requires(Action.READ)
def pier_detail(request: SignedInRequest, uid: UUID) -> HttpResponse:
    return render(request, "bridges/pier.html", presenter.of_pier(_visible_pier(request, uid)))


@requires(Action.READ)
def pier_pdf(request: SignedInRequest, uid: UUID) -> HttpResponse:
    pier = _visible_pier(request, uid)
    if not presenter.is_reproduced(pier):
        messages.warning(request, _("Assess this pier first: it has no current result to print."))
        return redirect(pier)
    return download(pier_report(pier, asked_language(request), request.user))
