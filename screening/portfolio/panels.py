"""Reports and follow-up, on a building's page and on the list."""

from typing import Any

from django import template

from codes.ranking import FORMULA, shown_score
from screening.buildings.models import FollowUp
from screening.buildings.record import Record
from screening.core.language import current_language
from screening.core.registry import Panel
from screening.portfolio.dashboard.ranking import reasons_for


def follow_up_panel(context: template.Context, record: Record) -> dict[str, Any]:
    building = record.building
    if record.is_current:
        building.result = record.result  # already unpacked
    return {
        "building": building,
        "can": context["can"],
        "steps": list(FollowUp.objects.visible_to(context["request"].user).about(building)),
        "reasons": reasons_for(building, current_language()) if record.is_current else [],
        "score": shown_score(building.rank_score),
        "formula": FORMULA,
    }


PANELS = [
    Panel("building.menu", 10, "portfolio/reports/links.html"),
    Panel("building.work", 40, "portfolio/dashboard/panel.html", follow_up_panel),
    Panel("buildings.actions", 10, "portfolio/reports/area/link.html"),
]
