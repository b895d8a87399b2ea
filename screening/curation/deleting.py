"""Take a building out of every list and figure, and bring it back. Nothing is erased."""

from django.db import transaction
from django.utils import timezone

from screening.accounts.access import Action
from screening.accounts.models import User
from screening.buildings.models import Building
from screening.buildings.summaries import refresh_building
from screening.curation.guards import check_listed, given_reason, locked
from screening.curation.removals import record_removal, undo_removal
from screening.review.audit import record_change
from screening.review.models import Kind


@transaction.atomic
def delete(building: Building, by: User, reason: str) -> None:
    [building] = locked(by, Action.CURATE, building)
    check_listed(building)
    removal = record_removal(building, by, given_reason(reason))
    building.deleted_at = timezone.now()
    refresh_building(building)
    record_change(building, by, Kind.DELETED, {"deleted": False}, {"deleted": True}, removal.reason)


@transaction.atomic
def restore(building: Building, by: User) -> None:
    [building] = locked(by, Action.CURATE, building)
    _bring_back(building, str(by), Kind.RESTORED)


def restore_for_survey(building: Building, surveyor_name: str) -> None:
    """Whoever deleted it had not seen the survey now arriving. Call with the row locked."""
    _bring_back(building, surveyor_name, Kind.RESTORED_BY_SURVEY)


def _bring_back(building: Building, name: str, kind: Kind) -> None:
    if building.deleted_at:
        undo_removal(building)
        building.deleted_at = None
        refresh_building(building)
        record_change(building, name, kind, {"deleted": True}, {"deleted": False})
