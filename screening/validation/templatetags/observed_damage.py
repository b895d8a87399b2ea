from datetime import date
from typing import Any

from django import template
from django.db.models import Prefetch

from codes.facts import display_value
from screening.buildings.models import Building
from screening.common.language import current_language
from screening.surveys.models import Photo, PhotoTag
from screening.validation.observed import damage_records

register = template.Library()


@register.inclusion_tag("validation/panel.html")
def damage_panel(building: Building) -> dict[str, Any]:
    photos = Prefetch("survey__photos", Photo.objects.current().filter(tag=PhotoTag.DEFECT).order_by("pk"))
    revisions = damage_records(building.surveys.all()).select_related("survey").prefetch_related(photos)
    records = [
        {
            "revision": each,
            "state": display_value("damage_state", each.facts.get("damage_state"), current_language()),
            "day": "damage_date" in each.facts and date.fromisoformat(each.facts["damage_date"]),
        }
        for each in revisions.order_by("-survey_id")
    ]
    return {"building": building, "records": records}
