"""A building's notice and its inspections, arranged for its page and its report."""

from typing import Any

from screening.accounts.models import User
from screening.buildings.inspections.notices import HEADINGS, MEANINGS, REINSPECT_AFTER_DAYS, Standing
from screening.buildings.inspections.standing import standing_on
from screening.buildings.models import Building, Danger, Inspection, Rating


def placard_of(standing: Standing) -> dict[str, Any]:
    """Only what is posted on the door, so anyone who may see the building may see it."""
    if not standing.leading:
        return {}
    return {
        "heading": HEADINGS[standing.notice],
        "meaning": MEANINGS[standing.notice],
        "restrictions": standing.restrictions,
        "inspected_at": standing.leading.inspected_at,
        "days": REINSPECT_AFTER_DAYS,
    }


def inspections_of(building: Building, reader: User) -> list[dict[str, Any]]:
    """Those that nothing has replaced, then the newest first. Another organisation reads none."""
    inspections = Inspection.objects.visible_to(reader).filter(building=building)
    standing = standing_on(building)
    states = {each.pk: "rival" for each in standing.rivals} | {each.pk: "posted" for each in standing.posted}
    rows = [
        {"inspection": each, "state": states.get(each.pk, ""), "dangers": _dangers(each)}
        for each in inspections.select_related("response")
        .prefetch_related("photos", "decisions")
        .order_by("-inspected_at", "-pk")
    ]
    return sorted(rows, key=lambda row: ("posted", "rival", "").index(str(row["state"])))


def _dangers(inspection: Inspection) -> list[dict[str, Any]]:
    return [{"label": each.label, "rating": Rating(inspection.ratings[each])} for each in Danger]
