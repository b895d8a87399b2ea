"""Imports and exports, on the pages of buildings and bridges."""

from typing import Any

from django.template import Context

from screening.buildings.models import Source
from screening.buildings.record import Record
from screening.core.registry import Panel
from screening.exchange.models import Import, ImportChange


def _import_of(record: Record) -> Import | None:
    """The import that wrote this revision."""
    if record.survey.source != Source.DESK and not record.revision.imported:
        return None
    change = ImportChange.objects.filter(revision=record.revision).first()
    added_by = record.building.import_batch_id if record.revision.number == 1 else None
    import_batch = change.import_batch_id if change else added_by
    return Import.objects.filter(import_batch=import_batch).first() if import_batch else None


def imported_from(context: Context, record: Record) -> dict[str, Any]:
    return {"imported": _import_of(record)}


PANELS = [
    Panel("building.origin", 10, "exchange/building_files/imported.html", imported_from),
    Panel("building.menu", 5, "exchange/building_files/correct_link.html"),
    Panel("buildings.export", 10, "exchange/exports/panel.html"),
    Panel("bridges.files", 10, "exchange/bridge_files/links.html"),
]
