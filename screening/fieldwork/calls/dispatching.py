"""Put buildings in the queue that nobody called about, and share the queue among inspectors."""

import numpy as np
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from codes.thailand.outlines import district_centre
from screening.accounts.models import User
from screening.buildings.dividing import Site, divide_by_area
from screening.buildings.models import Building, Response
from screening.fieldwork.calls import cases
from screening.fieldwork.calls.intake import lock_open
from screening.fieldwork.models import Case
from screening.fieldwork.responses.inspectors import inspectors_of

MOST_ADDED = 2000


def inventory_of(response: Response) -> QuerySet[Building]:
    return Building.objects.shown().filter(organisation=response.organisation_id)


def reinspections_due(response: Response) -> QuerySet[Building]:
    """Those that are not in the queue already."""
    queued = response.cases.waiting().exclude(building=None).values("building")
    due = inventory_of(response).filter(inspection__isnull=False, reinspect_by__lte=timezone.localdate())
    return due.exclude(pk__in=queued)


def scenario_worst(response: Response, count: int) -> list[int]:
    """The buildings likeliest to be damaged that are neither waiting nor inspected in this response."""
    chances = response.scenario.extensive_chances() if response.scenario else {}
    dealt_with = set(response.cases.in_play().values_list("building", flat=True))
    ranked = sorted(chances.keys() - dealt_with, key=lambda key: (-chances[key], key))
    worst: list[int] = []
    for start in range(0, len(ranked), cases.BATCH):
        batch = ranked[start : start + cases.BATCH]
        ours = set(inventory_of(response).filter(pk__in=batch, left_out="").values_list("pk", flat=True))
        worst += [key for key in batch if key in ours]
        if len(worst) >= count:
            break
    return worst[:count]


@transaction.atomic
def send_to(response: Response, buildings: list[int]) -> list[Case]:
    """Asks for a visit to each building, and returns their cases."""
    lock_open(response)
    theirs = response.cases.current().filter(building__in=buildings)
    lacking = set(buildings) - set(theirs.values_list("building", flat=True))
    Case.objects.bulk_create(Case(response=response, building_id=key) for key in sorted(lacking))
    theirs.filter(waiting_since=None).update(sent_at=timezone.now())
    cases.refresh(response, theirs.values_list("pk", flat=True))
    return list(theirs)


@transaction.atomic
def withdraw(case: Case) -> None:
    """Takes a case out of the queue with no visit. A new call brings it back."""
    lock_open(case.response)
    case.calls.update(answered=True)
    Case.objects.filter(pk=case.pk).update(sent_at=None)
    cases.refresh(case.response, [case.pk])


@transaction.atomic
def bring_back(case: Case) -> None:
    lock_open(case.response)
    if case.inspected_at or not case.calls.update(answered=False):
        Case.objects.filter(pk=case.pk, waiting_since=None).update(sent_at=timezone.now())
    cases.refresh(case.response, [case.pk])


@transaction.atomic
def divide(response: Response, chosen: QuerySet[Case], people: list[User]) -> dict[User, int]:
    """Shares out the unassigned cases and these people's own, and says how many each now has of them.

    Others keep theirs while they can still inspect. Each area goes to whoever already holds most of it, so
    that few cases change hands.
    """
    from scipy.optimize import linear_sum_assignment

    lock_open(response)
    people = sorted(people, key=lambda person: person.pk)
    columns = ("pk", "building__campus", "province", "district", "longitude", "latitude", "inspector")
    seats = {person.pk: seat for seat, person in enumerate(people)}
    others = set(inspectors_of(response).values_list("pk", flat=True)) - seats.keys()
    waiting = chosen.exclude(waiting_since=None)
    rows = [row for row in waiting.values_list(*columns) if row[-1] not in others]
    holders = {row[0]: row[-1] for row in rows}
    shares = divide_by_area([_placed(Site(*row[:-1])) for row in rows], len(people))
    held = np.zeros((len(people), len(people)))
    for share, keys in enumerate(shares):
        for key in keys:
            if holders[key] in seats:
                held[share, seats[holders[key]]] += 1
    given = {}
    for share, seat in zip(*linear_sum_assignment(held, maximize=True), strict=True):
        person = people[seat]
        cases.give([key for key in shares[share] if holders[key] != person.pk], person)
        given[person] = len(shares[share])
    return given


def _placed(site: Site) -> Site:
    """A case with only a district stands at its centre."""
    if site.latitude is not None or not site.district:
        return site
    latitude, longitude = district_centre(site.district)
    return site._replace(latitude=latitude, longitude=longitude)
