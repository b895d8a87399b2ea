"""Reports and follow-up, on a building's page and on the list."""

from typing import Any

from django import template

from screening.buildings.models import FollowUp
from screening.buildings.record import Record
from screening.core.registry import Panel


def follow_up_panel(context: template.Context, record: Record) -> dict[str, Any]:
    building = record.building
    return {
        "building": building,
        "can": context["can"],
        "steps": list(FollowUp.objects.visible_to(context["request"].user).about(building)),
    }


PANELS = [
    Panel("building.menu", 10, "portfolio/reports/links.html"),
    Panel("building.work", 40, "portfolio/dashboard/panel.html", follow_up_panel),
    Panel("buildings.actions", 10, "portfolio/reports/area/link.html"),
]
