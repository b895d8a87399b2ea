"""One survey as a filled form on one page. The questions are FEMA's and the DPT's; the layout is ours."""

from typing import Any

from django.template.loader import render_to_string
from django.utils import translation

from codes.facts import FACTS, GROUPS, Facts
from screening.accounts.models import User
from screening.buildings.issuing import Stamp
from screening.buildings.models import IssuedReport, PhotoTag, ReportKind
from screening.buildings.presenter import present
from screening.buildings.record import Record
from screening.portfolio.reports.of_record import (
    PrintedPhoto,
    issue_of_record,
    overruled_level,
    printed_photos,
)

# Each is named after the method whose score it shows.
SHEETS = (ReportKind.FEMA_SHEET, ReportKind.DPT_SHEET)
PARTICULARS = (
    "use",
    "occupants",
    "storeys",
    "height_m",
    "floor_area_m2",
    "year_built",
    "seismic_design",
    "building_type",
    "soil",
    "vertical_irregularity",
)
# Left blank, these follow from the other answers, so they are not shown as unknown.
SUMMARIES = ("vertical_irregularity", "plan_irregularity")
CHECKLISTS = ("elevation", "plan", "condition", "site")


def data_sheet(record: Record, kind: str, language: str, by: User | None = None) -> IssuedReport:
    photos = record.photos()
    views = [photo for photo in photos if photo.tag != PhotoTag.SKETCH]
    sketches = [photo for photo in photos if photo.tag == PhotoTag.SKETCH]
    printed = printed_photos(views[:1] + sketches[-1:])
    return issue_of_record(
        record,
        kind,
        language,
        lambda stamp: sheet_html(record, kind, printed, language, stamp),
        printed,
        by=by,
        one_page=True,
    )


def sheet_html(record: Record, kind: str, photos: list[PrintedPhoto], language: str, stamp: Stamp) -> str:
    facts = record.result.facts
    with translation.override(language):
        context = present(record)
        method = next(each for each in context["methods"] if each["name"] == kind)
        context |= {
            "language": language,
            "stamp": stamp,
            "title": ReportKind(kind).label,
            "method": method,
            "sources": _sources(method.get("steps", [])),
            "overruled": overruled_level(record),
            "view": next((each for each in photos if each.photo.tag != PhotoTag.SKETCH), None),
            "sketch": next((each for each in photos if each.photo.tag == PhotoTag.SKETCH), None),
            "particulars": [(key, facts.get(key)) for key in PARTICULARS if _is_shown(key, facts)],
            "checklists": [_checklist(group, facts) for group in CHECKLISTS],
        }
        return render_to_string("portfolio/reports/sheet.html", context)


def _sources(steps: list[dict[str, Any]]) -> list[str]:
    """Most lines cite one column of one table, which is named once."""
    return list(dict.fromkeys(f"{step['source']} ({step['provenance']})" for step in steps))


def _checklist(group: str, facts: Facts) -> dict[str, Any]:
    questions = [fact for fact in FACTS.values() if fact.group == group and fact.kind == "boolean"]
    answers = [(fact.label, facts.get(fact.key)) for fact in questions if _is_shown(fact.key, facts)]
    return {"title": GROUPS[group], "answers": answers}


def _is_shown(key: str, facts: Facts) -> bool:
    return key in facts or key not in SUMMARIES
