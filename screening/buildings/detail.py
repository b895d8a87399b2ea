"""A building's page."""

import uuid
from itertools import groupby
from typing import Any

from django.db.models import F, OuterRef, Subquery
from django.http import HttpResponse
from django.shortcuts import render

from screening.accounts.access import Action, SignedInRequest, requires
from screening.buildings.models import Building
from screening.buildings.presenter import present
from screening.buildings.record import requested_record
from screening.surveys.editing import may_correct
from screening.surveys.models import Result, Revision

NEIGHBOURS_SHOWN = 12


@requires(Action.READ)
def building_detail(request: SignedInRequest, uid: uuid.UUID) -> HttpResponse:
    record = requested_record(request, uid)
    building = record.building
    context = {
        **present(record),
        "photos": record.photos(),
        "may_correct": may_correct(request.user, record.survey),
        "history": _history(building),
        "neighbours": _neighbours(building),
    }
    return render(request, "buildings/detail.html", context)


def _history(building: Building) -> list[dict[str, Any]]:
    """Every survey, newest first, with its revisions and the risk that each was given."""
    results = Result.objects.filter(revision=OuterRef("pk")).order_by("-id")
    revisions = (
        Revision.objects.filter(survey__building=building)
        .select_related("survey")
        .only("survey", "number", "author_name", "created_at")
        .annotate(
            risk_level=Subquery(results.values("risk_level")[:1]),
            detailed_evaluation=Subquery(results.values("detailed_evaluation")[:1]),
        )
        .order_by(F("survey__surveyed_on").desc(nulls_last=True), "-survey_id", "-number")
    )
    return [
        {"survey": survey, "revisions": list(its_revisions)}
        for survey, its_revisions in groupby(revisions, lambda revision: revision.survey)
    ]


def _neighbours(building: Building) -> list[Building]:
    if building.campus is None:
        return []
    others = building.campus.buildings.exclude(pk=building.pk)
    return list(others.order_by("name", "reference")[:NEIGHBOURS_SHOWN])
