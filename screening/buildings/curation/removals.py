"""Delete a building and bring it back, and what merging shares with that. No row is destroyed."""

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from codes.errors import Refused
from screening.accounts.access import Action, may
from screening.accounts.models import User
from screening.buildings.audit import record_change
from screening.buildings.curation import wording
from screening.buildings.inspections.locking import lock_queues
from screening.buildings.models import Assignment, AuditKind, Building, Ending, Removal
from screening.buildings.summaries import refresh_building


def locked(by: User, action: Action, *buildings: Building) -> list[Building]:
    """Check the user's right, then lock and reread the buildings, in the order given."""
    if not may(by, action) or any(each.organisation_id != by.organisation_id for each in buildings):
        raise PermissionDenied
    lock_queues(by.organisation_id, shared=True)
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


def record_removal(building: Building, by: User, reason: str, kept: Building | None = None) -> Removal:
    """The assignment goes to `kept`. It ends if that has its own, or there is no such building."""
    removal = Removal(building=building, kept=kept, reason=reason, author_name=str(by))
    if not _shares_target(building) and (assignment := _open_assignment(building)):
        if kept and not _open_assignment(kept):
            _point(assignment, kept)
        else:
            assignment.closed_at, assignment.closed_by_name = timezone.now(), str(by)
            assignment.ending, removal.assignment_ended = Ending.WITHDRAWN, True
            assignment.save()
        removal.assignment = assignment
    removal.save()
    return removal


def undo_removal(building: Building) -> None:
    """Gives the assignment back, unless it has since been done or replaced."""
    for removal in building.removals.filter(undone_at=None):
        assignment = removal.assignment
        is_due = assignment and (removal.assignment_ended or not assignment.closed_at)
        if assignment and is_due and not _open_assignment(building):
            assignment.closed_at, assignment.closed_by_name, assignment.ending = None, "", ""
            _point(assignment, building)
        removal.undone_at = timezone.now()
        removal.save()


def _target(building: Building) -> dict[str, int | None]:
    if building.whole_campus and building.campus_id:
        return {"building_id": None, "campus_id": building.campus_id}
    return {"building_id": building.pk, "campus_id": None}


def _shares_target(building: Building) -> bool:
    """Another record of the same whole campus still needs the campus's assignment."""
    campus = _target(building)["campus_id"]
    others = Building.objects.shown().filter(campus=campus, whole_campus=True).exclude(pk=building.pk)
    return campus is not None and others.exists()


def _open_assignment(building: Building) -> Assignment | None:
    return Assignment.objects.open().filter(**_target(building)).first()


def _point(assignment: Assignment, building: Building) -> None:
    for name, key in _target(building).items():
        setattr(assignment, name, key)
    assignment.save()


# Take a building out of every list and figure, and bring it back. Nothing is erased.


@transaction.atomic
def delete(building: Building, by: User, reason: str) -> None:
    [building] = locked(by, Action.CURATE, building)
    check_listed(building)
    removal = record_removal(building, by, given_reason(reason))
    building.deleted_at = timezone.now()
    refresh_building(building)
    record_change(building, by, AuditKind.DELETED, {"deleted": False}, {"deleted": True}, removal.reason)


@transaction.atomic
def restore(building: Building, by: User) -> None:
    [building] = locked(by, Action.CURATE, building)
    _bring_back(building, str(by), AuditKind.RESTORED)


def restore_for_survey(building: Building, surveyor_name: str) -> None:
    """Restore a deleted building because a survey of it has arrived. Call with the row locked."""
    _bring_back(building, surveyor_name, AuditKind.RESTORED_BY_SURVEY)


def restore_for_inspection(building: Building, inspector_name: str) -> None:
    _bring_back(building, inspector_name, AuditKind.RESTORED_BY_INSPECTION)


def _bring_back(building: Building, name: str, kind: AuditKind) -> None:
    if building.deleted_at:
        undo_removal(building)
        building.deleted_at = None
        refresh_building(building)
        record_change(building, name, kind, {"deleted": True}, {"deleted": False})
