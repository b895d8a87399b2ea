"""Inspections as a spreadsheet."""

from collections.abc import Iterator
from typing import IO, Any

from django.db.models import QuerySet
from django.utils import timezone

from codes.facts import display_value
from screening.buildings.models import Danger, Inspection
from screening.core.language import current_language
from screening.files.scores import ANSWERS
from screening.files.spreadsheets import write_rows, write_sheet

FORMATS = ("csv", "xlsx")
MOST_ROWS = 50_000

_OF_BUILDING = ("reference", "name", "province", "district", "latitude", "longitude")
_OWN = ("notice", "stands", "inspected_at", "restrictions", "barricades", "detailed_evaluation")
# Each header's column.
_COLUMNS = {
    **{name: f"building__{name}" for name in _OF_BUILDING},
    "campus": "building__campus__name",
    **{name: name for name in _OWN},
    "present_notice": "building__notice",
    "disputed": "building__notice_disputed",
    "reinspect_by": "building__reinspect_by",
    **{f"rating_{danger}": f"ratings__{danger}" for danger in Danger.values},
    "inspector": "inspector_name",
    **{name: name for name in ("licence", "went_inside", "reason", "note", "received_at", "uid")},
    "response": "response__name",
    "building_uid": "building__uid",
}


def write_inspections(out: IO[bytes], inspections: QuerySet[Inspection], format: str) -> None:
    if format == "csv":
        write_rows(out, _COLUMNS, _rows(inspections))
    else:
        write_sheet(out, "notices", list(_COLUMNS), _rows(inspections))


def _rows(inspections: QuerySet[Inspection]) -> Iterator[list[Any]]:
    language = current_language()
    for row in inspections.values_list(*_COLUMNS.values()).iterator():
        yield [_cell(header, value, language) for header, value in zip(_COLUMNS, row, strict=True)]


def _cell(header: str, value: Any, language: str) -> Any:
    if value is None or value == "":
        return None
    if isinstance(value, bool):
        return ANSWERS[value]
    if header in ("province", "district"):
        return display_value(header, value, language)
    if header.endswith("_at"):
        return f"{timezone.localtime(value):%Y-%m-%d %H:%M}"
    return value if isinstance(value, float) else str(value)
