"""The parts of a building's page that tell how field work on it stands."""

from typing import Any

from django.template import Context

from screening.accounts.access import Action, may
from screening.buildings.assigning import may_close
from screening.buildings.models import Assignment, Ending
from screening.buildings.record import Record
from screening.buildings.surveys.send_backs import unanswered
from screening.core.registry import Panel
from screening.fieldwork.assignments.forms import AssignForm
from screening.fieldwork.assignments.queue import visits_to


def campus_visits(context: Context, record: Record) -> dict[str, Any]:
    building = record.building
    if not (building.whole_campus and building.campus):
        return {}
    assignments = Assignment.objects.visible_to(context["request"].user).filter(campus=building.campus)
    return {
        "visits": visits_to([building.campus]).select_related("building"),
        "finished": assignments.filter(ending=Ending.CLOSED).order_by("id"),
    }


def open_send_backs(context: Context, record: Record) -> dict[str, Any]:
    building = record.building
    user = context["request"].user
    if not may(user, Action.REVIEW) or user.organisation_id != building.organisation_id:
        return {}
    surveys = unanswered(building.surveys.select_related("surveyor")).order_by("id")
    return {"surveys": [(each, each.surveyor and may(each.surveyor, Action.SURVEY)) for each in surveys]}


def assignments_panel(context: Context, record: Record) -> dict[str, Any]:
    user = context["request"].user
    return {
        "building": record.building,
        "assignments": [(each, may_close(user, each)) for each in context["assignments"]],
        "assign_form": AssignForm(record.building) if may(user, Action.ASSIGN) else None,
    }


PANELS = [
    Panel("building.work", 10, "fieldwork/assignments/campus_visits.html", campus_visits),
    Panel("building.work", 20, "fieldwork/assignments/send_backs.html", open_send_backs),
    Panel("building.work", 30, "fieldwork/assignments/panel.html", assignments_panel),
    Panel("profile.notices", 10, "fieldwork/offline/unsent_work.html"),
]
