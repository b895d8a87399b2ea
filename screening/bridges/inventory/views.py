from typing import Any

from django.db.models import Prefetch
from django.http import HttpResponse
from django.shortcuts import render

from codes.bridges.verdict import MODES
from screening.accounts.access import Action, SignedInRequest, requires
from screening.bridges.filters import BridgeFilter
from screening.bridges.inventory.comparison import compare
from screening.bridges.inventory.standing import ranked, totals, worst_text
from screening.bridges.models import Bridge, BridgeQuerySet, Pier
from screening.core.shortcuts import page_of


@requires(Action.READ)
def ranking(request: SignedInRequest) -> HttpResponse:
    filters = BridgeFilter(request.GET, request.user)
    context: dict[str, Any] = {"filters": filters}
    if filters.is_valid():
        bridges = filters.bridges()
        page = page_of(request, with_piers(ranked(bridges)))
        context |= {
            "totals": totals(bridges),
            "page": page,
            "lines": [line_of(rank, bridge) for rank, bridge in enumerate(page, page.start_index())],
            "pending_query": filters.query(status="pending"),
        }
    return render(request, "bridges/inventory/ranking.html", context, status=400 if filters.errors else 200)


@requires(Action.READ)
def comparison(request: SignedInRequest) -> HttpResponse:
    filters = BridgeFilter(request.GET, request.user)
    context = {"filters": filters, "comparison": compare(filters.bridges()) if filters.is_valid() else None}
    return render(
        request, "bridges/inventory/comparison.html", context, status=400 if filters.errors else 200
    )


def with_piers(bridges: BridgeQuerySet) -> BridgeQuerySet:
    piers = Pier.objects.current().with_results().order_by("-result__dcr", "position")
    return bridges.prefetch_related(Prefetch("piers", piers, to_attr="assessed"))


def line_of(rank: int, bridge: Bridge) -> dict[str, Any]:
    """One row of the ranking. The bridge may have been edited since `with_piers` read it."""
    piers = bridge.assessed  # type: ignore[attr-defined]
    return {
        "rank": rank,
        "bridge": bridge,
        "dcr": worst_text(bridge),
        "pier": piers[0] if piers else None,
        "mode": MODES[piers[0].result.governing] if piers else "",
        "brittle": [pier.name for pier in piers if pier.result.brittle],
    }
