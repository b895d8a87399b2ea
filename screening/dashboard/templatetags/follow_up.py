from typing import Any

from django import template

from codes.ranking import FORMULA, shown_score
from screening.buildings.record import Record
from screening.common.language import current_language
from screening.dashboard.models import FollowUp
from screening.dashboard.ranking import reasons_for

register = template.Library()


@register.inclusion_tag("dashboard/panel.html", takes_context=True)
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
