"""The office's corrections: split calls out, join cases, change a match, take calls back."""

from django.db import transaction
from django.db.models import QuerySet

from codes.errors import Refused
from codes.wording import phrase
from screening.buildings.models import Building, Response
from screening.fieldwork.calls import cases
from screening.fieldwork.calls.grouping import exact_point
from screening.fieldwork.calls.intake import locate, lock_open, new_case
from screening.fieldwork.models import Call, Case

_TICK_CALLS = phrase(
    "calls.tick_calls", "Tick the calls that are about another building, but not all of them."
)
_TICK_TWO = phrase("calls.tick_two", "Choose at least two cases to join.")
_TWO_BUILDINGS = phrase(
    "calls.two_buildings",
    "These cases are matched to different buildings. Change a match first, or merge the buildings.",
)


@transaction.atomic
def split(case: Case, calls: QuerySet[Call]) -> Case:
    """The calls get a case of their own, which waits even if this one was inspected."""
    lock_open(case.response)
    case.refresh_from_db()
    moving = list(calls.filter(case=case))
    if not moving or not (case.building_id or case.calls.count() > len(moving)):
        raise Refused.field("calls", _TICK_CALLS())
    return _move_out(case, moving)


@transaction.atomic
def join(response: Response, chosen: list[Case]) -> Case:
    lock_open(response)
    keys = {cases.surviving(case).pk for case in response.cases.filter(pk__in=[each.pk for each in chosen])}
    found = list(cases.locked(response.cases.filter(pk__in=keys)))
    if len(found) < 2:
        raise Refused.field("cases", _TICK_TWO())
    if len({case.building_id for case in found} - {None}) > 1:
        raise Refused.field("cases", _TWO_BUILDINGS())
    kept, *others = sorted(found, key=lambda case: (not case.building_id, case.unsure, not case.name))
    for other in others:
        cases.absorb(kept, other)
    cases.refresh(response, [kept.pk])
    return kept


@transaction.atomic
def match(case: Case, building: Building | None) -> Case:
    """Says which building the calls are about. An inspection stays with the building that it was of."""
    response = case.response
    lock_open(response)
    case.refresh_from_db()
    case = cases.surviving(case)
    if case.building_id == (building.pk if building else None):
        return case
    if case.building_id:
        if not (calls := list(case.calls.all())):
            return case
        inspector, case = case.inspector if case.waiting_since else None, _move_out(case, calls)
        cases.give([case.pk], inspector)
    return join(response, [case, cases.only_case(response, building)]) if building else case


@transaction.atomic
def move(case: Case, said: Call) -> None:
    """Corrects a case's whereabouts. For a matched case the inventory still has the last word."""
    lock_open(case.response)
    locate(said)
    told = {key: getattr(said, key) for key in (*cases.PLACE, "address")}
    Case.objects.filter(pk=case.pk).update(**told, unsure=False)
    cases.refresh(case.response, [case.pk])


@transaction.atomic
def correct_collapse(case: Case, collapse: bool) -> None:
    """A later call can raise it again."""
    lock_open(case.response)
    if not collapse:
        case.calls.update(collapse=False)
    elif latest := case.calls.order_by("answered", "-called_at").first():
        case.calls.filter(pk=latest.pk).update(collapse=True, answered=False)
    cases.refresh(case.response, [case.pk])


def take_back(response: Response, calls: QuerySet[Call]) -> int:
    """Deletes calls, and the cases that nothing else is left of. Call it with the response locked."""
    keys = set(calls.values_list("case", flat=True))
    removed = calls.delete()[1].get(Call._meta.label, 0)
    cases.refresh(response, keys)
    # One that a phone may hold is kept, so that its inspection can still arrive.
    empty = response.cases.current().filter(calls=None, sent_at=None, inspected_at=None, inspector=None)
    empty.filter(given_to=None).exclude(joined__given_to__isnull=False).delete()
    return removed


def _move_out(case: Case, calls: list[Call]) -> Case:
    other = new_case(case.response, _fullest(calls))
    if other.reference == case.reference or case.building_id:
        other.reference = ""
    other.save()
    Call.objects.filter(pk__in=[call.pk for call in calls]).update(case=other, came_from=None, answered=False)
    # What the case knew of its whereabouts may have come from the calls that left.
    staying = list(case.calls.all())
    told = new_case(case.response, _fullest(staying)) if staying else Case()
    for key in ("address",) if case.building_id else (*cases.PLACE, "address", "block"):
        setattr(case, key, getattr(told, key))
    case.save()
    # So that a spelling which was joined by mistake leads to the new case from now on.
    mistaken = {call.came_from_id for call in calls} - {call.came_from_id for call in staying}
    case.joined.filter(pk__in=[key for key in mistaken if key], building=None).update(joined_to=other)
    cases.refresh(case.response, [case.pk, other.pk])
    other.refresh_from_db()
    return other


def _fullest(calls: list[Call]) -> Call:
    return min(calls, key=lambda call: (not call.name, not exact_point(call), not call.address, call.pk))
