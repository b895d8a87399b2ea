"""Store calls, each once, in the case of the building that it is about."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from codes.errors import Refused
from codes.thailand.position import place_of
from codes.wording import phrase
from screening.buildings.curation.kinship import kept_for
from screening.buildings.inspections.locking import lock_queues
from screening.buildings.models import Building, Campus, Response
from screening.fieldwork.calls import cases
from screening.fieldwork.calls.complaints import read_complaint, use_in
from screening.fieldwork.calls.grouping import Place, Places, contradicts, exact_point
from screening.fieldwork.calls.naming import block_in, read_address, read_name
from screening.fieldwork.models import Call, Case

CLOSED = phrase("calls.closed", "This response is closed. Reopen it first.")
WHEREABOUTS = ("reference", "name", "block", "address", "province", "district", "latitude", "longitude")


def lock_open(response: Response) -> None:
    """One change to a response's grouping at a time, or two calls at once would make two cases."""
    if Response.objects.select_for_update(no_key=True).get(pk=response.pk).closed_at:
        raise Refused.field("response", CLOSED())
    lock_queues(response.organisation_id)


def stored_uids(calls: Iterable[Call]) -> dict[Any, int]:
    """The key of each of these calls that is stored already, by uid."""
    uids, found = [call.uid for call in calls], dict[Any, int]()
    for start in range(0, len(uids), cases.BATCH):
        found.update(Call.objects.filter(uid__in=uids[start : start + cases.BATCH]).values_list("uid", "pk"))
    return found


@transaction.atomic
def receive_calls(response: Response, calls: list[Call]) -> list[Call]:
    """Takes unsaved calls, and returns those that were new. Raises Refused if the response is closed."""
    lock_open(response)
    known = stored_uids(calls)
    new = list({call.uid: call for call in calls if call.uid not in known}.values())
    if not new:
        return []
    for call in new:
        _interpret(call)
    grouper = _Grouper(response, new)
    # The fullest first, so that a vague call meets every building that it could be about.
    ordered = sorted(
        new, key=lambda call: (not call.reference, not exact_point(call), not call.name, not call.address)
    )
    placed = [(call, grouper.case_for(call)) for call in ordered]
    touched = list({id(case): case for _, case in placed}.values())
    Case.objects.bulk_update(grouper.filled_in.values(), WHEREABOUTS, batch_size=100)
    Case.objects.bulk_create([case for case in touched if not case.pk], cases.BATCH)
    for call, case in placed:
        call.case, call.answered = case, cases.is_answered(call, case.inspected_at)
    Call.objects.bulk_create(new, cases.BATCH)
    cases.refresh(response, [case.pk for case in touched])
    Response.objects.filter(pk=response.pk).exclude(callers_erased_at=None).update(callers_erased_at=None)
    return new


def new_case(response: Response, call: Call, **values: Any) -> Case:
    case = Case(response=response, **{key: getattr(call, key) for key in WHEREABOUTS}, **values)
    if not exact_point(call) and (call.name or call.address):
        case.latitude = case.longitude = None  # directions to the middle of a district would mislead
    return case


def _interpret(call: Call) -> None:
    report = read_complaint(call.complaint)
    call.collapse, call.severity = call.collapse or report.collapse, report.severity
    call.use = call.use or use_in(call.name)
    call.block = block_in(f"{call.address}, {call.complaint}", call.name)
    call.called_at = call.called_at or timezone.now()
    locate(call)


def locate(call: Call) -> None:
    """Fills in the district from the position, and the province from the district."""
    stated = {key: getattr(call, key) or None for key in ("province", "district", "latitude", "longitude")}
    call.province, call.district = (code or "" for code in place_of(stated))


@dataclass(eq=False)
class _Target:
    """A case, or a building of the inventory that may not have one yet."""

    case: Case | None = None
    building_id: int | None = None


class _Grouper:
    def __init__(self, response: Response, calls: list[Call]) -> None:
        self.response = response
        self.filled_in: dict[int, Case] = {}  # stored cases that learnt more of their whereabouts
        self._sure, self._unsure = Places(), Places()
        self._of_building: dict[int, _Target] = {}
        inventory = Building.objects.filter(organisation=response.organisation_id)
        references = {call.reference for call in calls} - {""}
        named = inventory.published().filter(reference__in=references).select_related("campus")
        self._referred = {each.reference: kept_for(each) for each in named}
        for call in calls:
            self._take_campus(call)
        districts = {call.district for call in calls}
        nearby = inventory.shown().filter(district__in=districts - {""}, whole_campus=False, left_out="")
        if len(calls) == 1 and (point := exact_point(calls[0])):
            nearby = nearby.filter(Q(latitude=None) | Q(latitude__range=(point[0] - 0.001, point[0] + 0.001)))
        wanted = {read_name(call.name).words for call in calls} - {""}
        columns = ("pk", "name", "campus__name", "district", "latitude", "longitude")
        for row in nearby.values_list(*columns, named=True).iterator() if wanted else ():
            if read_name(cases.full_name(row.name, row.campus__name)).words in wanted:
                self._sure.add(_place_of(row, row.campus__name), self._building(row.pk), by_name_only=True)
        relevant = Q(district__in=districts) | Q(reference__in=references)
        relevant |= Q(building__in=[each.pk for each in self._referred.values()])
        self._add_cases(list(response.cases.filter(relevant).order_by("pk")))

    def case_for(self, call: Call) -> Case:
        place = Place.of(call)
        building = self._referred.get(call.reference)
        if (
            building
            and not building.deleted_at
            and not contradicts(place, _place_of(building, building.campus))
        ):
            fitting = [self._building(building.pk)]
        else:
            fitting = self._sure.fitting(place)
        is_unsure = len(fitting) > 1
        if len(fitting) != 1:
            # Calls that could be about several buildings gather in a case of their own.
            fitting = self._unsure.fitting(place)
        target = fitting[0] if len(fitting) == 1 else _Target()
        if not target.case:
            target.case = new_case(self.response, call, building_id=target.building_id, unsure=is_unsure)
        elif not self._fill_in(target.case, call):
            return target.case
        (self._unsure if target.case.unsure else self._sure).add(Place.of(target.case), target)
        return target.case

    def _fill_in(self, case: Case, call: Call) -> bool:
        keys = [
            key for key in ("reference", "name", "address") if getattr(call, key) and not getattr(case, key)
        ]
        if case.latitude is None and exact_point(call):
            keys += ["latitude", "longitude"]
        if read_address(call.address).number and not read_address(case.address).number:
            keys.append("address")
        for key in keys:
            setattr(case, key, getattr(call, key))
        if keys and case.pk:
            self.filled_in[case.pk] = case
        return bool(keys)

    def _building(self, key: int) -> _Target:
        return self._of_building.setdefault(key, _Target(building_id=key))

    def _add_cases(self, found: list[Case]) -> None:
        """A joined case still answers to its own spelling, on behalf of the case that it joined."""
        by_key, targets = {case.pk: case for case in found}, dict[int, _Target]()
        for case in found:
            kept = cases.surviving(case)
            kept = by_key.setdefault(kept.pk, kept)
            own = self._building(kept.building_id) if kept.building_id else _Target()
            target = targets.setdefault(kept.pk, own)
            target.case = kept
            (self._unsure if case.unsure else self._sure).add(Place.of(case), target)

    def _take_campus(self, call: Call) -> None:
        """The record of a whole school says where to go, but one building's notice must not stand for all."""
        record = self._referred.get(call.reference)
        if record and record.whole_campus:
            call.reference, call.use = "", call.use or record.use
            call.name = cases.full_name(call.name, record.name)
            if not call.district:
                call.province, call.district = record.province, record.district
            if call.latitude is None:
                call.latitude, call.longitude = record.latitude, record.longitude


def _place_of(building: Any, campus: Campus | str | None) -> Place:
    name = read_name(cases.full_name(building.name, campus))
    return Place("", name, read_address(""), building.district, exact_point(building))
