"""The checks that every change here starts with."""

from django.core.exceptions import PermissionDenied

from codes.errors import Refused
from screening.accounts.access import Action, may
from screening.accounts.models import User
from screening.buildings.models import Building
from screening.curation import wording


def locked(by: User, action: Action, *buildings: Building) -> list[Building]:
    """Fresh copies, in the order given. Call in a transaction."""
    if not may(by, action) or any(each.organisation_id != by.organisation_id for each in buildings):
        raise PermissionDenied
    rows = Building.objects.select_for_update().filter(pk__in=[each.pk for each in buildings])
    fresh = {row.pk: row for row in rows.order_by("pk")}
    return [fresh[each.pk] for each in buildings]


def check_listed(building: Building) -> None:
    if building.deleted_at or building.merged_into_id:
        raise Refused.field("building", wording.GONE(reference=building.reference))


def given_reason(reason: str) -> str:
    if not (reason := reason.strip()):
        raise Refused.field("reason", wording.NO_REASON())
    return reason
