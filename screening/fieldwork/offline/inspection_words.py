"""The words of the inspection form and of the printed notice, which is in Thai and English at once."""

from typing import Any

from django.conf import settings
from django.utils import translation
from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _

from screening.buildings.inspections.notices import HEADINGS, MEANINGS
from screening.buildings.models import Danger, Inspection, Notice, Rating
from screening.fieldwork.calls.cases import full_name
from screening.fieldwork.inspections.sent import InspectedBuildingSerializer, SentInspectionSerializer

COMMON_RESTRICTIONS = (
    _("Keep out of the marked areas."),
    _("Enter only briefly, to fetch belongings."),
    _("Use the ground floor only."),
    _("Do not use the lifts."),
    _("Keep away from outer walls and balconies."),
    _("Keep gas and power off."),
)
ON_THE_SHEET = {
    "title": _("Inspection after an earthquake"),
    "building": _("Building"),
    "restrictions": _("Restrictions"),
    "barricades": _("Barricades are needed."),
    "detailed_evaluation": _("An engineer must evaluate it in detail."),
    "outside": _("Inspected from outside only."),
    "inspected_at": _("Inspected on"),
    "inspector": _("Inspector"),
    "licence": _("Licence"),
    "authority": _("Authority"),
    "scan": _("Scan for the present notice."),
    "caution": _("A rapid visual inspection. Report any new damage. Do not remove this notice."),
}


def _both(text: str | Promise) -> list[str]:
    both = []
    for language in ("th", "en"):
        with translation.override(language):
            both.append(str(text))
    return both


def inspection_words() -> dict[str, Any]:
    """The form's labels are in the active language."""
    fields = {**SentInspectionSerializer().fields, **InspectedBuildingSerializer().fields}
    return {
        "dangers": [{"value": value, "label": str(label)} for value, label in Danger.choices],
        "ratings": [{"value": value, "label": str(label)} for value, label in Rating.choices],
        "notices": {
            value: {
                "colour": _both(label),
                "heading": _both(HEADINGS[value]),
                "meaning": _both(MEANINGS[value]),
            }
            for value, label in Notice.choices
        },
        "restrictions": [_both(text) for text in COMMON_RESTRICTIONS],
        "sheet": {key: _both(text) for key, text in ON_THE_SHEET.items()},
        "limits": {
            key: most for key, field in fields.items() if (most := getattr(field, "max_length", None))
        },
        "time_zone": settings.TIME_ZONE,
    }


def reprint_context(inspection: Inspection) -> dict[str, Any]:
    """For fieldwork/offline/reprint.html, which draws the sheet as the phone does."""
    building = inspection.building
    printed = ("notice", "code", "inspected_at", "inspector_name", "licence", "restrictions")
    ticked = ("went_inside", "barricades", "detailed_evaluation")
    data = {key: getattr(inspection, key) for key in (*printed, *ticked)} | {
        "authority": inspection.response.authority,
        "building": {
            "name": full_name(building.name, building.campus and building.campus.name) or str(building)
        },
    }
    return {"inspection": inspection, "sheet": {"data": data, "words": inspection_words()}}
