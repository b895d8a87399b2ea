from typing import Any

from django import template
from django.template.loader import render_to_string

from screening.buildings.record import Record
from screening.tools.catalogue import tool_named
from screening.tools.models import SavedCheck
from screening.tools.presenters import outcome_label
from screening.tools.saving import is_stale
from screening.tools.sheets import described
from screening.tools.subject import offered_checks

register = template.Library()


def _speaks_for_building(record: Record) -> bool:
    if record.is_current:
        record.building.result = record.result  # already fetched
    return record.is_current or not record.building.result_id


@register.inclusion_tag("tools/panel.html", takes_context=True)
def checks_panel(context: template.Context, record: Record) -> dict[str, Any]:
    if not _speaks_for_building(record):
        return {}
    building, user = record.building, context["request"].user
    checks = SavedCheck.objects.visible_to(user).filter(building=building)
    counting = set(checks.counting().values_list("pk", flat=True))
    rows = [
        {
            "check": check,
            "tool": tool_named(check.tool),
            "label": outcome_label(check.result),
            "counts": check.pk in counting,
            "stale": is_stale(check, building),
        }
        for check in checks.defer("inputs", "notes").reverse()
    ]
    return {
        "building": building,
        "current": [row for row in rows if row["counts"]],
        "earlier": [row for row in rows if not row["counts"]],
        "offered": offered_checks(
            building, record.result.facts, building.organisation_id == user.organisation_id
        ),
    }


@register.simple_tag
def checks_in_report(record: Record, outsider: bool) -> str:
    if outsider or not _speaks_for_building(record):
        return ""
    checks = SavedCheck.objects.counting().filter(building=record.building)
    return render_to_string(
        "tools/report.html", {"checks": [described(each, record.building) for each in checks]}
    )
