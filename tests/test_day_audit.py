"""The audit behind the day benchmark must be able to fail."""

import random
from dataclasses import asdict
from uuid import uuid4

import pytest
from django.db import transaction

from benchmarks.fleet import material
from benchmarks.fleet.ledger import Ledger
from benchmarks.fleet.response import audit, prepare
from screening.accounts.models import Role
from screening.buildings.models import Building, Inspection
from screening.fieldwork.inspections.receiving import receive_inspection
from screening.fieldwork.models import Call, Case
from tests.cast import make_building, make_user


@pytest.mark.sqlite_only
def test_damage_is_found(organisation, officer, client_of):
    volunteer, office = make_user(organisation, Role.VOLUNTEER, "Volunteer 1"), client_of(officer)
    response, calls = prepare(2)
    ledger, case = Ledger(acknowledged_calls=calls), calls["0"]
    for seed in (2, 1):  # red, and then a green that never saw it
        uid = str(uuid4())
        body = material.inspection(
            random.Random(seed), response=response, case=case, building={"uid": case}, seen=[]
        )
        receive_inspection(volunteer, uid, body)
        ledger.inspections[uid] = body | {"inspector": str(volunteer.uid)}
        ledger.acknowledged_inspections.append(uid)

    def problems():
        return audit(asdict(ledger), office.get(f"/responses/{response}/").text)["problems"]

    assert problems() == []
    green, done = Inspection.objects.filter(notice="green"), Case.objects.get(uid=case)
    for damage, finding in [
        (green.delete, "acknowledged, but is lost"),
        (lambda: green.update(uid=uuid4()), "no phone sent it"),
        (lambda: green.update(note="other"), "not as it was sent: ['note']"),
        (lambda: Building.objects.update(notice="green"), "shows ['green', True], not ('red', True)"),
        (lambda: make_building(organisation), "no phone inspected it"),
        (lambda: Case.objects.create(response=done.response, building=done.building), "exists 2 times"),
        (lambda: Case.objects.update(waiting_since=None), "left the queue with no inspection"),
        (lambda: Call.objects.update(case=done), "Call 1 is lost, or is not in its building's case"),
        (lambda: Inspection.objects.update(stands=True), "Board shows 1 for green, not 0"),
    ]:
        with transaction.atomic():
            damage()
            assert any(finding in each for each in problems()), finding
            transaction.set_rollback(True)
