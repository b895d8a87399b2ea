"""The page behind a notice's QR code. It tells a stranger the building's name and its present notice."""

import re
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from codes.facts.damage import DAMAGED
from screening.accounts.throttle import limited
from screening.buildings.inspections.notices import COUNTS_AS
from screening.buildings.inspections.showing import placard_of
from screening.buildings.inspections.standing import standing_on
from screening.buildings.models import Inspection, Response
from screening.fieldwork.calls.cases import full_name
from screening.fieldwork.inspections.sent import CODE

# For one address. They are counted apart, so that guessing does not lock out a crowd with real sheets.
KNOWN_PER_MINUTE = 1200
UNKNOWN_PER_MINUTE = 120
TEMPLATE = "fieldwork/inspections/public.html"
LANGUAGES = ("th", "en")


@login_not_required
@require_safe
@never_cache
def public_notice(request: HttpRequest, code: str) -> HttpResponseBase:
    inspections = Inspection.objects.select_related("building__campus")
    scanned = inspections.filter(code=code).first() if re.fullmatch(CODE, code) else None
    # Deleting a record takes no warning off the door, but nobody vouches for its green notice any more.
    if scanned and not (scanned.building.deleted_at and scanned.building.notice not in COUNTS_AS):
        page = _known(request, scanned)
    else:
        page = _unknown(request)
    page["X-Robots-Tag"] = "noindex, nofollow"
    return page


@limited("notice", KNOWN_PER_MINUTE)
def _known(request: HttpRequest, scanned: Inspection) -> HttpResponse:
    building = scanned.building
    standing = standing_on(building)
    is_damaged = building.damage_state in DAMAGED and building.damage_state != COUNTS_AS.get(building.notice)
    later_earthquakes = standing.leading and Response.objects.filter(
        organisation=building.organisation_id, struck_at__gt=standing.leading.inspected_at
    )
    context: dict[str, Any] = {
        "languages": LANGUAGES,
        "name": full_name(building.name, str(building.campus or "")) or building.reference,
        "notice": standing.notice,
        "placard": placard_of(standing),
        "is_outdated": scanned.pk not in {each.pk for each in standing.posted},
        "has_worse_damage": is_damaged and standing.notice != "red",
        "has_shaken_since": standing.notice != "red" and later_earthquakes,
    }
    return render(request, TEMPLATE, context)


@limited("unknown notice", UNKNOWN_PER_MINUTE)
def _unknown(request: HttpRequest) -> HttpResponse:
    return render(request, TEMPLATE, {"languages": LANGUAGES}, status=404)
