"""What merging and deleting share: the record of it, and what becomes of the open assignment."""

from django.utils import timezone

from screening.accounts.models import User
from screening.assignments.models import Assignment, Ending
from screening.buildings.models import Building
from screening.curation.models import Removal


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
