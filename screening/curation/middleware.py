"""Old links: any address of a merged building leads to the kept one, and a deleted one says so."""

from collections.abc import Callable
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from screening.accounts.access import readable_organisations
from screening.curation.kinship import kept_for
from screening.curation.models import Removal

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
            return render(request, "curation/deleted.html", {"removal": removal}, status=404)
        return response

    return middleware


def _readable_removal(request: HttpRequest, uid: UUID) -> Removal | None:
    removals = Removal.objects.filter(building__uid=uid, undone_at=None).select_related("building")
    if (organisations := readable_organisations(request.user)) is not None:
        removals = removals.filter(building__organisation__in=organisations)
    return removals.first()
