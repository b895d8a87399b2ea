"""The office and the phones at the same instant. Only PostgreSQL has more than one writer at a time."""

import time
import uuid
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection, transaction

from screening.buildings.curation.merging import merge
from screening.buildings.models import Building, Inspection
from screening.fieldwork.calls import dispatching, regrouping
from screening.fieldwork.models import Case
from tests.cast import make_building
from tests.inspecting import inspect as inspect_building
from tests.inspecting import make_volunteer

pytestmark = [pytest.mark.services, pytest.mark.django_db(transaction=True)]
either_first = pytest.mark.parametrize("order", [1, -1], ids=["queue first", "building first"])
PLACE = {"name": "Example Place", "latitude": 13.75, "longitude": 100.52}


def overlap(first, second):
    """`first` commits only when `second` has ended or waits for a lock. A deadlock raises in one of them."""

    def elsewhere():
        try:
            second()
        finally:
            connection.close()

    with ThreadPoolExecutor(1) as pool:
        with transaction.atomic(), connection.cursor() as cursor:
            first()
            other = pool.submit(elsewhere)
            waits = "SELECT FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY(pg_blocking_pids(pid))"
            while not (other.done() or cursor.execute(waits).rowcount):
                time.sleep(0.01)
        other.result()


@either_first
def test_a_call_and_an_inspection_of_an_uncalled_building_make_one_case(
    order, response, engineer, building, call
):
    def office():
        call(building_reference=building.reference, complaint="It has collapsed")

    overlap(*[office, lambda: inspect_building(engineer, response, building, "green", days_ago=1)][::order])
    case = Case.objects.get()
    assert case.inspected_at and case.waiting_since and case.collapse_reported


@either_first
@pytest.mark.parametrize("is_known", [True, False])
def test_a_call_that_adds_an_address_does_not_undo_or_block_an_inspection(order, is_known, call, inspect):
    case = call(**PLACE)
    if is_known:
        inspect(case)
    overlap(*[lambda: call(**PLACE, address="1 Example Road"), lambda: inspect(case)][::order])
    stored = Case.objects.get()
    assert (stored.address, stored.calls.count()) == ("1 Example Road", 2)
    assert stored.building.inspections.count() == 1 + is_known


@either_first
def test_joining_cases_keeps_an_inspection_of_either(order, response, call, inspect):
    kept, other = call(**PLACE), call(name="Annex", district="1030")
    overlap(*[lambda: regrouping.join(response, [kept, other]), lambda: inspect(other)][::order])
    case = Case.objects.current().get()
    assert case.building == Inspection.objects.get().building and case.inspected_at


@either_first
def test_splitting_a_case_keeps_its_inspection(order, call, inspect):
    case, _ = call(**PLACE), call(**PLACE)
    held = Case.objects.get()
    overlap(
        *[lambda: regrouping.split(case, case.calls.filter(pk=case.calls.last().pk)), lambda: inspect(held)][
            ::order
        ]
    )
    assert Case.objects.get(pk=case.pk).building == Building.objects.get()
    assert Case.objects.waiting().get() != case


@either_first
def test_dividing_leaves_an_inspected_case_done(order, response, building, call, inspect):
    done, left = call(building_reference=building.reference), call(**PLACE)
    people = [make_volunteer(response, f"Volunteer {number}") for number in (1, 2)]

    def office():
        dispatching.divide(response, response.cases.all(), people)
        dispatching.divide(response, response.cases.all(), people[::-1])

    overlap(*[office, lambda: inspect(done)][::order])
    assert Case.objects.waiting().get(inspector__in=people) == left


@either_first
def test_a_call_follows_a_merge_of_its_building(order, officer, building, call):
    duplicate = make_building(building.organisation)
    for each in (building, duplicate):
        call(building_reference=each.reference)

    def office():
        call(building_reference=duplicate.reference, address="1 Example Road")

    overlap(*[office, lambda: merge(building, duplicate, officer)][::order])
    case = Case.objects.current().get()
    assert (case.building, case.calls.count()) == (building, 3)


@pytest.mark.parametrize("notices", [("red", "green"), ("green", "red")])
def test_two_phones_make_a_new_building_once(notices, response, engineer, surveyor):
    place = PLACE | {"uid": str(uuid.uuid4())}
    overlap(
        lambda: inspect_building(engineer, response, place, notices[0]),
        lambda: inspect_building(surveyor, response, place, notices[1]),
    )
    building = Case.objects.get().building
    assert (building.notice, building.notice_disputed, Building.objects.count()) == ("red", True, 1)
