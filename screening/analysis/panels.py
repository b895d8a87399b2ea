"""Observed damage, curves and checks, on a building's page and in its report."""

from datetime import date
from typing import Any

from django import template
from django.db.models import Prefetch

from codes.facts import display_value
from screening.analysis.fragility import presenter
from screening.analysis.fragility.current import why_not_covered
from screening.analysis.models import FragilityRun
from screening.analysis.tools.catalogue import tool_named
from screening.analysis.tools.presenters import outcome_label
from screening.analysis.tools.saving import is_stale
from screening.analysis.tools.sheets import described
from screening.analysis.tools.subject import offered_checks
from screening.analysis.validation.observed import damage_records
from screening.buildings.models import Building, Photo, PhotoTag, SavedCheck
from screening.buildings.record import Record
from screening.core.language import current_language
from screening.core.registry import Panel


def damage_panel(context: template.Context, building: Building) -> dict[str, Any]:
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


def _latest(record: Record) -> dict[str, Any]:
    building = record.building
    if record.is_current:
        building.result = record.result  # already fetched, with its revision
    run = FragilityRun.objects.filter(building=building, is_latest=True).select_related("simulation").first()
    return presenter.summary(run, building) if run else {}


def fragility_panel(context: template.Context, record: Record) -> dict[str, Any]:
    building = record.building
    if not record.is_current and building.result_id:
        return {}  # the curves are not those of an earlier survey
    latest = _latest(record)
    reasons = why_not_covered(building) if not latest or latest["stale"] else []
    return {"building": building, "can": context["can"], "reasons": reasons, **latest}


def fragility_in_report(context: template.Context, record: Record) -> dict[str, Any]:
    return {"building": record.building, **_latest(record)} if record.is_current else {}


def _speaks_for_building(record: Record) -> bool:
    if record.is_current:
        record.building.result = record.result  # already fetched
    return record.is_current or not record.building.result_id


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


def checks_in_report(context: template.Context, record: Record) -> dict[str, Any]:
    if context["outsider"] or not _speaks_for_building(record):
        return {}
    checks = SavedCheck.objects.counting().filter(building=record.building)
    return {"checks": [described(each, record.building) for each in checks]}


PANELS = [
    Panel("building.actions", 10, "analysis/whatif/link.html"),
    Panel("building.findings", 10, "analysis/validation/panel.html", damage_panel),
    Panel("building.scores", 10, "analysis/validation/link.html"),
    Panel("building.analysis", 10, "analysis/fragility/panel.html", fragility_panel),
    Panel("building.analysis", 20, "analysis/tools/panel.html", checks_panel),
    Panel("report.curves", 10, "analysis/fragility/report.html", fragility_in_report),
    Panel("report.checks", 10, "analysis/tools/report.html", checks_in_report),
]
