"""A building's page."""

import uuid
from itertools import groupby
from typing import Any

from django.db.models import F, OuterRef, Q, QuerySet, Subquery
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from screening.accounts.access import Action, SignedInRequest, may, requires
from screening.accounts.models import User
from screening.buildings.conflicts import conflicts_of
from screening.buildings.contacts import readable_contacts
from screening.buildings.inspections.showing import inspections_of
from screening.buildings.models import Assignment, Building, Result, Revision, State
from screening.buildings.presenter import present
from screening.buildings.record import Record, requested_record
from screening.buildings.surveys.recording import may_correct
from screening.buildings.surveys.views import SendBackForm

NEIGHBOURS_SHOWN = 12
# Each is a template in buildings/tabs.
TABS = (
    ("summary", _("Summary")),
    ("inspections", _("Inspections")),
    ("survey", _("Survey")),
    ("working", _("Working")),
    ("law", _("Law")),
    ("curves", _("Curves and checks")),
    ("work", _("Follow-up")),
    ("history", _("History")),
)


@requires(Action.READ)
def building_detail(request: SignedInRequest, uid: uuid.UUID) -> HttpResponse:
    record = requested_record(request, uid)
    building = record.building
    assignments = _assignments(building, request.user)
    inspections = inspections_of(building, request.user)
    context = {
        **present(record),
        "tabs": [tab for tab in TABS if inspections or tab[0] != "inspections"],
        "inspections": inspections,
        "adopted": building.adopted_curves.filter(withdrawn_at=None).exists(),
        "extra_columns": _extra_columns(record, request.user),
        "photos": record.photos(),
        "may_correct": may_correct(request.user, record.survey),
        "history": _history(building),
        "conflicts": conflicts_of(building),
        "assignments": assignments,
        "adds_buildings": any(each.campus_id and each.surveyor_id == request.user.pk for each in assignments),
        "send_back_form": SendBackForm() if _may_send_back(request.user, record) else None,
        "neighbours": _neighbours(building),
    }
    return render(request, "buildings/detail.html", context)


def _assignments(building: Building, user: User) -> QuerySet[Assignment]:
    targets = Q(building=building) | Q(campus__in=[building.campus_id] if building.campus_id else [])
    assignments = Assignment.objects.visible_to(user).open().filter(targets)
    return assignments.select_related("surveyor").order_by("id")


def _may_send_back(user: User, record: Record) -> bool:
    survey = record.survey
    reviewable = may(user, Action.REVIEW) and survey.state in (State.SUBMITTED, State.APPROVED)
    return reviewable and record.revision == survey.latest_revision()


def _extra_columns(record: Record, reader: User) -> list[dict[str, Any]]:
    columns = record.revision.extra_columns
    if not columns or not readable_contacts([record.building.pk], reader):
        return []
    return [{"label": header, "value": value, "known": True} for header, value in columns.items()]


def _history(building: Building) -> list[dict[str, Any]]:
    """Every survey, newest first, with its revisions and the risk that each was given."""
    results = Result.objects.filter(revision=OuterRef("pk")).order_by("-id")
    revisions = (
        Revision.objects.filter(survey__building=building)
        .select_related("survey")
        .only("survey", "number", "author_name", "uploader_name", "created_at")
        .prefetch_related("reviews")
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
    others = Building.objects.shown().filter(campus=building.campus).exclude(pk=building.pk)
    return list(others.order_by("name", "reference")[:NEIGHBOURS_SHOWN])
