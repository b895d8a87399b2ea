"""How merged buildings lead to one another, and how old links follow them."""

from collections.abc import Callable
from uuid import UUID

from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from screening.accounts.access import readable_organisations
from screening.buildings.models import Building, Removal


def kept_for(building: Building, lock: bool = False) -> Building:
    """The building that holds this one's surveys: itself, or the last of a chain of merges."""
    rows = Building.objects.select_for_update() if lock else Building.objects.all()
    while building.merged_into_id:
        building = rows.get(pk=building.merged_into_id)
    return building


def family(building: Building) -> set[int]:
    """The keys of this building and of every building merged into it, directly or not."""
    found = newest = {building.pk}
    while newest := set(Building.objects.filter(merged_into__in=newest).values_list("pk", flat=True)):
        found = found | newest
    return found


def ever_joined(building: Building) -> set[int]:
    """The keys of every building ever merged with this one, undone or not: a phone may remember either."""
    found: set[int] = set()
    newest = {building.pk}
    while newest:
        found |= newest
        merges = Removal.objects.filter(Q(building__in=newest) | Q(kept__in=newest)).exclude(kept=None)
        newest = {key for pair in merges.values_list("building", "kept") for key in pair} - found
    return found


Handler = Callable[[HttpRequest], HttpResponse]


def follow_removed_buildings(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        route = request.resolver_match
        if response.status_code != 404 or request.method not in ("GET", "HEAD") or route is None:
            return response
        uid = route.kwargs.get("uid")
        if not isinstance(uid, UUID) or not (removal := _readable_removal(request, uid)):
            return response
        if removal.kept_id:
            kept = kept_for(removal.building)
            return redirect(request.get_full_path().replace(str(uid), str(kept.uid), 1))
        if route.view_name == "buildings:detail":
            return render(request, "buildings/curation/deleted.html", {"removal": removal}, status=404)
        return response

    return middleware


def _readable_removal(request: HttpRequest, uid: UUID) -> Removal | None:
    removals = Removal.objects.filter(building__uid=uid, undone_at=None).select_related("building")
    if (organisations := readable_organisations(request.user)) is not None:
        removals = removals.filter(building__organisation__in=organisations)
    return removals.first()
