"""Give a building or a campus to a surveyor, and end an assignment."""

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from codes.errors import Refused
from codes.wording import phrase
from screening.accounts.access import ROLES_ALLOWED, Action, may
from screening.accounts.models import User
from screening.assignments.models import Assignment, AssignmentQuerySet, Ending
from screening.buildings.models import Building, Campus

CANNOT_SURVEY = phrase(
    "assignment.cannot_survey",
    "Choose someone in your organisation who can survey.",
    "โปรดเลือกคนในหน่วยงานของคุณที่มีสิทธิ์สำรวจ",
)


def possible_surveyors(organisation_id: int) -> QuerySet[User]:
    people = User.objects.filter(organisation=organisation_id, is_active=True)
    return people.filter(role__in=ROLES_ALLOWED[Action.SURVEY]).order_by("name", "id")


@transaction.atomic
def assign(target: Building | Campus, surveyor: User, by: User, note: str = "") -> Assignment:
    """Replaces the target's open assignment, if it has one."""
    if not may(by, Action.ASSIGN) or by.organisation_id != target.organisation_id:
        raise PermissionDenied
    if not may(surveyor, Action.SURVEY) or surveyor.organisation_id != target.organisation_id:
        raise Refused.field("surveyor", CANNOT_SURVEY())
    type(target).objects.select_for_update().get(pk=target.pk)
    where = {"building" if isinstance(target, Building) else "campus": target}
    _end(Assignment.objects.filter(**where), Ending.REPLACED, str(by))
    return Assignment.objects.create(
        organisation_id=target.organisation_id,
        surveyor=surveyor,
        note=note,
        assigned_by_name=str(by),
        **where,
    )


def may_close(user: User, assignment: Assignment) -> bool:
    """Only the surveyor knows when a campus is finished; a building's assignment ends with a visit."""
    if user.organisation_id != assignment.organisation_id:
        return False
    own_campus = assignment.campus_id is not None and assignment.surveyor_id == user.pk
    return may(user, Action.ASSIGN) or (own_campus and may(user, Action.SURVEY))


def close(assignment: Assignment, by: User) -> None:
    if not may_close(by, assignment):
        raise PermissionDenied
    _end(Assignment.objects.filter(pk=assignment.pk), Ending.CLOSED, str(by))


def close_on_visit(building: Building, visitor_name: str) -> None:
    _end(Assignment.objects.filter(building=building), Ending.VISITED, visitor_name)


def _end(assignments: AssignmentQuerySet, ending: Ending, name: str) -> None:
    assignments.open().update(closed_at=timezone.now(), ending=ending, closed_by_name=name)
