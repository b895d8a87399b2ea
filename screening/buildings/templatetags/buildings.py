from typing import Any

from django import template
from django.db.models import QuerySet

from codes.risk import CAVEAT
from codes.wording import render
from screening.buildings.curation.overruling import lapsed_overrulings
from screening.buildings.models import Building, ChangedVerdict, Removal
from screening.buildings.record import Record
from screening.buildings.tables.editions import edition_of
from screening.core.language import current_language

register = template.Library()
register.simple_tag(lapsed_overrulings)


@register.simple_tag
def risk_caveat() -> str:
    return render(CAVEAT, current_language())


@register.simple_tag
def merges_into(building: Building) -> QuerySet[Removal]:
    return Removal.objects.filter(kept=building, undone_at=None).select_related("building").order_by("pk")


@register.inclusion_tag("buildings/tables/notices.html", takes_context=True)
def table_notices(context: template.Context, record: Record) -> dict[str, Any]:
    """A verdict that changed after approval, and a result that the tables in use did not make."""
    if not record.is_current:
        return {}
    return {
        "flag": ChangedVerdict.objects.filter(after=record.result).select_related("before").first(),
        "result": record.result,
        "is_behind": record.result.edition != edition_of(record.building.organisation_id).name,
        "can": context.get("can"),
    }
