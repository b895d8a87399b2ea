"""The parts of a building's page that tell how field work on it stands."""

from typing import Any

from django import template
from django.template import Context

from screening.accounts.access import Action, may
from screening.assignments.campuses import visits_to
from screening.assignments.models import Assignment, Ending
from screening.buildings.models import Building
from screening.surveys.send_backs import unanswered

register = template.Library()


@register.inclusion_tag("assignments/campus_visits.html", takes_context=True)
def campus_visits(context: Context, building: Building) -> dict[str, Any]:
    if not (building.whole_campus and building.campus):
        return {}
    assignments = Assignment.objects.visible_to(context["request"].user).filter(campus=building.campus)
    return {
        "visits": visits_to([building.campus]).select_related("building"),
        "finished": assignments.filter(ending=Ending.CLOSED).order_by("id"),
    }


@register.inclusion_tag("assignments/send_backs.html", takes_context=True)
def open_send_backs(context: Context, building: Building) -> dict[str, Any]:
    user = context["request"].user
    if not may(user, Action.REVIEW) or user.organisation_id != building.organisation_id:
        return {}
    surveys = unanswered(building.surveys.select_related("surveyor")).order_by("id")
    return {"surveys": [(each, each.surveyor and may(each.surveyor, Action.SURVEY)) for each in surveys]}
