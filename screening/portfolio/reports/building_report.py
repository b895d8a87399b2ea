"""One building's report."""

from typing import Any

from django.template.loader import render_to_string
from django.utils import translation

from codes.facts import FACTS, Facts
from screening.accounts.models import User
from screening.buildings.issuing import Stamp
from screening.buildings.models import FollowUp, IssuedReport, PhotoTag, ReportKind
from screening.buildings.presenter import present
from screening.buildings.record import Record
from screening.portfolio.reports.location import location_map
from screening.portfolio.reports.of_record import (
    PrintedPhoto,
    approval_of,
    is_outsider,
    issue_of_record,
    overruled_level,
    printed_photos,
)

# Yes is the bad answer to each of these, and its help text says in lay words what it is.
WEAKNESSES = (
    "soft_storey",
    "short_columns",
    "deterioration",
    "fault_rupture",
    "landslide",
    "liquefaction",
    "out_of_plane_setback",
    "torsion",
    "pounding",
    "falling_hazards",
    "modified",
    "in_plane_setback",
    "split_level",
    "cripple_wall",
    "sloping_site",
    "non_parallel",
    "reentrant_corner",
    "diaphragm_opening",
    "beams_off_columns",
    "vital_equipment_hazards",
)
MOST_PHOTOS = 24
EXPLAINED = 3  # the rest are only named


def building_report(record: Record, language: str, by: User | None = None) -> IssuedReport:
    # Defects come before other views, so that the limit drops the least telling.
    taken = record.photos()
    chosen = taken[:1] + sorted(taken[1:], key=lambda photo: photo.tag != PhotoTag.DEFECT)
    photos = printed_photos(chosen[:MOST_PHOTOS])
    return issue_of_record(
        record,
        ReportKind.BUILDING,
        language,
        lambda stamp: report_html(record, photos, language, stamp, by),
        photos,
        by=by,
    )


def report_html(
    record: Record,
    photos: list[PrintedPhoto],
    language: str,
    stamp: Stamp | None = None,
    reader: User | None = None,
) -> str:
    approval, outsider = approval_of(record), is_outsider(record, reader)
    with translation.override(language):
        context = {
            **present(record),
            **_weaknesses(record.result.facts),
            "language": language,
            "stamp": stamp,
            "overruled": overruled_level(record),
            "scored_after_review": approval and approval.created_at < record.result.created_at,
            "user": reader,
            "outsider": outsider,
            "follow_up": None if outsider else FollowUp.objects.about(record.building).first(),
            "photos": photos,
            "photos_left_out": len(record.photos()) - len(photos),
            "lead_photo": next((each for each in photos if each.jpeg), None),
            "location": location_map(record.result.facts),
        }
        return render_to_string("portfolio/reports/building.html", context)


def _weaknesses(facts: Facts) -> dict[str, Any]:
    found = [FACTS[key] for key in WEAKNESSES if facts.get(key)]
    return {"explained_weaknesses": found[:EXPLAINED], "other_weaknesses": found[EXPLAINED:]}
