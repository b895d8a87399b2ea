from typing import Any

from django import template

from screening.buildings.record import Record
from screening.tables.editions import edition_of
from screening.tables.models import ChangedVerdict

register = template.Library()


@register.inclusion_tag("tables/notices.html", takes_context=True)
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
