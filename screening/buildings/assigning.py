"""Give a building or a campus to a surveyor, and end an assignment."""

from typing import NamedTuple

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from codes.errors import Refused
from codes.wording import phrase
from screening.accounts.access import ROLES_ALLOWED, Action, may
from screening.accounts.models import User
from screening.buildings.models import Assignment, AssignmentQuerySet, Building, Campus, Ending

CANNOT_SURVEY = phrase("assignment.cannot_survey", "Choose someone in your organisation who can survey.")
TOO_MANY = phrase(
    "assignment.too_many", "At most {most:,} records can go to one person at a time. Narrow the filter."
)
# Every assignment is stored on the surveyor's phone.
MOST_AT_ONCE = 5_000


class Assigned(NamedTuple):
    records: int
    taken_from_others: int


def possible_surveyors(organisation_id: int) -> QuerySet[User]:
    people = User.objects.filter(organisation=organisation_id, is_active=True)
    return people.filter(role__in=ROLES_ALLOWED[Action.SURVEY]).order_by("name", "id")


@transaction.atomic
def assign(target: Building | Campus, surveyor: User, by: User, note: str = "") -> Assignment:
    """Replaces the target's open assignment, if it has one. A whole-campus record stands for its campus."""
    if by.organisation_id != target.organisation_id:
        raise PermissionDenied
    _check_people(surveyor, by)
    if isinstance(target, Building) and target.whole_campus and target.campus:
        target = target.campus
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


@transaction.atomic
def assign_all(records: QuerySet[Building], surveyor: User, by: User, note: str = "") -> Assigned:
    """As `assign`, for many. What the surveyor holds already is left alone, unless there is a new note."""
    _check_people(surveyor, by)
    # Read once: the records may have been chosen by the assignments that are about to change.
    locked = Building.objects.filter(organisation=by.organisation_id, pk__in=records.values("pk"))
    rows = locked.select_for_update().order_by("pk").values_list("pk", "campus", "whole_campus")
    if len(found := list(rows[: MOST_AT_ONCE + 1])) > MOST_AT_ONCE:
        raise Refused.field("surveyor", TOO_MANY(most=MOST_AT_ONCE))
    targets = [(None, campus) if whole and campus else (pk, None) for pk, campus, whole in found]
    campuses = Campus.objects.filter(pk__in=[campus for _, campus in targets])
    list(campuses.select_for_update().order_by("pk").values_list("pk"))

    held = Assignment.objects.open().filter(
        Q(building__in=[pk for pk, _ in targets]) | Q(campus__in=campuses)
    )
    moved = _end(held.exclude(surveyor=surveyor), Ending.REPLACED, str(by))
    if note:
        _end(held.exclude(note=note), Ending.REPLACED, str(by))
    kept = set(held.values_list("building", "campus"))
    Assignment.objects.bulk_create(
        Assignment(
            organisation_id=by.organisation_id,
            building_id=building,
            campus_id=campus,
            surveyor=surveyor,
            note=note,
            assigned_by_name=str(by),
        )
        for building, campus in dict.fromkeys(targets)
        if (building, campus) not in kept
    )
    return Assigned(len(found), moved)


def unassign_all(records: QuerySet[Building], by: User) -> int:
    """Returns how many assignments ended. The records stay in the queue."""
    campuses = records.filter(whole_campus=True).values("campus")
    return withdraw(
        Assignment.objects.filter(Q(building__in=records.values("pk")) | Q(campus__in=campuses)), by
    )


def withdraw(assignments: AssignmentQuerySet, by: User) -> int:
    if not may(by, Action.ASSIGN):
        raise PermissionDenied
    return _end(assignments.visible_to(by), Ending.WITHDRAWN, str(by))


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


def _check_people(surveyor: User, by: User) -> None:
    if not may(by, Action.ASSIGN):
        raise PermissionDenied
    if not may(surveyor, Action.SURVEY) or surveyor.organisation_id != by.organisation_id:
        raise Refused.field("surveyor", CANNOT_SURVEY())


def _end(assignments: AssignmentQuerySet, ending: Ending, name: str) -> int:
    return assignments.open().update(closed_at=timezone.now(), ending=ending, closed_by_name=name)
