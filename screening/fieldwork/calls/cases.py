"""Keep each case true to its calls, its building and its inspections."""

import uuid
from collections import defaultdict
from collections.abc import Iterable
from datetime import datetime, time
from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models import Max, QuerySet
from django.utils import timezone, translation

from codes.thailand.places import DISTRICTS
from screening.accounts.models import User
from screening.buildings.inspections.locking import lock_queues
from screening.buildings.models import Building, Campus, Inspection, Notice, Response
from screening.fieldwork.calls import ranking
from screening.fieldwork.models import Call, Case

BATCH = 2000
CALLS_ON_A_CARD = 50
PLACE = ("name", "province", "district", "latitude", "longitude")
_WORKED_OUT = (*PLACE, "block", "waiting_since", "inspector", "collapse_reported", "grounds", "priority")


def cards(cases: Iterable[Case]) -> list[dict[str, Any]]:
    """What an inspector's phone shows of each case, with the worst calls that await a visit first."""
    keys = [case.pk for case in cases]
    calls = defaultdict(list)
    said = ("complaint", "caller_name", "caller_phone", "called_at")
    worst_first = ("answered", "-collapse", "-severity", "-called_at", "-pk")
    for call in Call.objects.filter(case__in=keys).order_by(*worst_first).values("case", *said):
        calls[call.pop("case")].append(call | {"called_at": call["called_at"].isoformat()})
    found = Case.objects.select_related("response", "building__campus").in_bulk(keys)
    for case in found.values():
        if case.building:
            take_place(case, case.building)  # which may have been corrected since
    return [
        {
            "uid": str(case.uid),
            "response": str(case.response.uid),
            "building": str(case.building.uid) if case.building else None,
            "name": case.title,
            "address": full_address(case),
            "latitude": case.latitude,
            "longitude": case.longitude,
            "collapse_reported": case.collapse_reported,
            "calls": calls[case.pk][:CALLS_ON_A_CARD],
        }
        for case in (found[key] for key in keys if key in found)
    ]


def full_address(case: Case) -> str:
    """With the district, since a lane's name may be found in several."""
    district = DISTRICTS[case.district].name_th if case.district in DISTRICTS else ""
    return case.address if district in case.address else f"{case.address} {district}".strip()


def link_case(inspection: Inspection, case_uid: uuid.UUID | str | None) -> None:
    """Gives the case the inspected building, unless the office has meanwhile matched it to another."""
    cases = Case.objects.filter(response=inspection.response_id)
    if case_uid and (named := cases.filter(uid=case_uid).first()) and not surviving(named).building_id:
        cases.filter(pk=surviving(named).pk, building=None).update(building=inspection.building_id)


@transaction.atomic(savepoint=False)
def note_inspection(
    inspection: Inspection, case_uid: uuid.UUID | str | None, knew_of_collapse: bool = False
) -> None:
    """Ends the wait of the building's case, unless a call came after the visit.

    Only red answers a report of collapse that the inspector never saw: it may be about the building behind.
    """
    link_case(inspection, case_uid)
    case = only_case(inspection.response, inspection.building)
    visited = inspection.inspected_at
    case.inspected_at = max(visited, case.inspected_at or visited)
    if case.sent_at and case.sent_at <= visited:
        case.sent_at = None
    case.save(update_fields=["inspected_at", "sent_at"])
    earlier = case.calls.filter(called_at__lte=visited)
    answers_all = knew_of_collapse or inspection.notice == Notice.RED
    (earlier if answers_all else earlier.filter(collapse=False)).update(answered=True)
    refresh(inspection.response, [case.pk])


@transaction.atomic
def rerank(response: Response) -> None:
    """Call it when the response's scenario changes."""
    lock_queues(response.organisation_id)
    refresh(response, response.cases.waiting().values_list("pk", flat=True))


@transaction.atomic
def give(keys: list[int], inspector: User | None) -> int:
    """Assigns those of the cases that still wait, or with None unassigns them."""
    cases = Case.objects.waiting().filter(pk__in=keys)
    given = Case.given_to.through
    held = list(locked(cases).values_list("pk", "inspector"))
    pairs = {(key, user) for key, earlier in held for user in (earlier, inspector and inspector.pk) if user}
    given.objects.bulk_create(
        [given(case_id=key, user_id=user) for key, user in pairs], ignore_conflicts=True
    )
    return cases.update(inspector=inspector)


def surviving(case: Case) -> Case:
    while case.joined_to:
        case = case.joined_to
    return case


def is_answered(call: Call, inspected_at: datetime | None) -> bool:
    """Whether a call that reaches a case after its inspection needs no further visit.

    The inspector never saw it, so it must be surely older than the visit, and no report of collapse.
    """
    if not inspected_at or call.collapse:
        return False
    called = timezone.localtime(call.called_at)
    latest = called.replace(hour=23, minute=59) if called.time() == time() else called  # a date alone
    return latest < inspected_at


def absorb(kept: Case, other: Case) -> None:
    """Moves all of `other` to `kept`. Call `refresh` afterwards."""
    calls = [*kept.calls.filter(answered=False), *other.calls.filter(answered=False)]
    seen_by = {kept.pk: other.inspected_at, other.pk: kept.inspected_at}
    answered = [call.pk for call in calls if is_answered(call, seen_by[call.case_id])]
    Call.objects.filter(pk__in=answered).update(answered=True)
    other.calls.filter(came_from=None).update(came_from=other)
    other.calls.update(case=kept)
    kept.inspected_at = max(filter(None, (kept.inspected_at, other.inspected_at)), default=None)
    kept.sent_at = kept.sent_at or other.sent_at
    if other.inspector_id:
        other.given_to.add(other.inspector_id)
        if other.waiting_since and not (kept.waiting_since and kept.inspector_id):
            kept.inspector_id, kept.waiting_since = other.inspector_id, other.waiting_since
    kept.address, kept.name = kept.address or other.address, kept.name or other.name
    if kept.latitude is None and kept.district in ("", other.district):
        kept.latitude, kept.longitude = other.latitude, other.longitude
        kept.province, kept.district = other.province or kept.province, other.district
    other.joined_to, other.waiting_since, other.inspector, other.collapse_reported = kept, None, None, False
    kept.save()
    other.save()


def follow_building(building: Building) -> None:
    """After a merge a building has one case in each response, and after its undoing each has its own."""
    for case in building.cases.exclude(joined_to=None).order_by("pk"):
        if case.joined_to and case.joined_to.building_id != building.pk:
            _part(case, surviving(case))
    for response in Response.objects.filter(cases__building=building).distinct():
        refresh(response, [only_case(response, building).pk])


@transaction.atomic(savepoint=False)
def refresh(response: Response, keys: Iterable[int]) -> None:
    """Works out again whether each case waits, and its place in the queue."""
    keys = sorted(keys)
    for start in range(0, len(keys), BATCH):
        _refresh(response, keys[start : start + BATCH])


def _refresh(response: Response, keys: list[int]) -> None:
    cases = list(locked(Case.objects.current().filter(pk__in=keys)))
    calls = defaultdict(list)
    weighed = ("case", "called_at", "answered", "collapse", "severity", "people", "use")
    for row in Call.objects.filter(case__in=keys).values_list(*weighed, named=True):
        calls[row.case].append(row)
    buildings = (
        Building.objects.select_related("campus")
        .only(*PLACE, "occupants", "people", "use", "campus__name")
        .in_bulk({case.building_id for case in cases if case.building_id})
    )
    unanswered = {key: [call for call in each if not call.answered] for key, each in calls.items()}
    ranked = [
        case.building_id for case in cases if case.building_id and (case.sent_at or unanswered.get(case.pk))
    ]
    chances = response.scenario.extensive_chances(ranked) if ranked and response.scenario else {}
    for case in cases:
        building, open_calls = buildings.get(case.building_id), unanswered.get(case.pk, [])
        since = min(filter(None, [case.sent_at, *(call.called_at for call in open_calls)]), default=None)
        if since and not case.waiting_since:
            case.inspector = None  # whoever went last time may have gone home
        case.waiting_since = since
        counted: list[Any] = open_calls if since else calls[case.pk]
        case.collapse_reported = any(call.collapse for call in counted)
        case.grounds = ranking.grounds_of(counted, building, chances.get(case.building_id or 0))
        case.priority = ranking.priority(case.grounds)
        if building:
            take_place(case, building)
    # An upsert, because bulk_update takes many times as long to build its query.
    Case.objects.bulk_create(cases, update_conflicts=True, unique_fields=["pk"], update_fields=_WORKED_OUT)


def full_name(name: str, campus: Campus | str | None) -> str:
    """Every school has an อาคาร 1."""
    return f"{campus} {name}".strip() if campus and str(campus) not in name else name


def take_place(case: Case, building: Building) -> None:
    """What the inventory knows replaces what callers said."""
    if (name := full_name(building.name, building.campus)) and not _is_stand_in(name, case):
        case.name, case.block = name, ""
    if building.district:
        case.province, case.district = building.province, building.district
    if building.latitude is not None:
        case.latitude, case.longitude = building.latitude, building.longitude


def _is_stand_in(name: str, case: Case) -> bool:
    """A nameless case lends its title to its new building. Read as a name, that would match no later call."""
    if name == case.name:
        return False
    nameless = Case(address=case.address, reference=case.reference, block=case.block)
    for language, _ in settings.LANGUAGES:
        with translation.override(language):
            if name == nameless.title:
                return True
    return False


def locked(cases: QuerySet[Case]) -> QuerySet[Case]:
    return cases.select_for_update(no_key=True).order_by("pk")


def only_case(response: Response, building: Building) -> Case:
    cases = list(locked(response.cases.current().filter(building=building)))
    if not cases:
        return Case.objects.create(response=response, building=building)
    kept, *others = sorted(cases, key=lambda case: case.made_for_id is not None)
    for other in others:
        absorb(kept, other)
    return kept


def _part(case: Case, host: Case) -> None:
    family, newest = [case.pk], [case.pk]
    while newest := list(Case.objects.filter(joined_to__in=newest).values_list("pk", flat=True)):
        family += newest
    host.calls.filter(came_from__in=family).update(case=case)
    case.calls.filter(came_from=case).update(came_from=None)
    case.joined_to = None
    for each in (case, host):
        visits = Inspection.objects.filter(response=each.response_id, building=each.building_id or 0)
        each.inspected_at = visits.aggregate(last=Max("inspected_at"))["last"]
        if each.inspected_at and each.sent_at and each.sent_at <= each.inspected_at:
            each.sent_at = None
        each.save()
        later = each.calls.filter(called_at__gt=each.inspected_at) if each.inspected_at else each.calls
        later.update(answered=False)
    refresh(case.response, [case.pk, host.pk])
