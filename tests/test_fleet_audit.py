"""The audit behind the load, faults and restore benchmarks must be able to fail."""

import random
from dataclasses import asdict
from pathlib import Path
from uuid import uuid4

import pytest

from benchmarks.fleet import material
from benchmarks.fleet.audit import audit
from benchmarks.fleet.ledger import Ledger
from screening.buildings.jobs import RESCORE
from screening.buildings.models import Building, Photo, Result, Revision
from screening.core.jobs.control import submit
from screening.core.models import Job, State
from tests.device import send, send_photo
from tests.workers import run_here


@pytest.fixture
def ledger(client_of, surveyor, admin):
    client, ledger = client_of(surveyor), Ledger()
    body, photo = material.survey(0, random.Random(1), None), str(uuid4())
    ledger.revisions[body["revision"]], ledger.photos[photo] = body, body["uid"]
    ledger.acknowledged_revisions[body["revision"]] = send(client, body).json()["risk"]["level"]
    reply = send_photo(client, body["uid"], material.photo(photo), photo)
    ledger.acknowledged_photos[photo] = reply.json()["sha256"]
    ledger.acknowledged_jobs.append(str(run_here(submit(RESCORE, admin, {"query": ""}, 1)).uid))
    assert audit(asdict(ledger))["problems"] == []
    return ledger


def file(field):
    return Path(getattr(Photo.objects.get(), field).path)


@pytest.mark.parametrize(
    ("damage", "record", "finding"),
    [
        (lambda: Building.objects.all().delete(), "Revision", "acknowledged, but is lost"),
        (lambda: Revision.objects.update(facts={"name": "other"}), "Revision", "not as it was sent"),
        (lambda: Revision.objects.update(uid=uuid4()), "Revision", "no device sent it"),
        (lambda: Result.objects.update(risk_level="wrong"), "Revision", "exactly one result"),
        (lambda: Building.objects.update(survey=None), "Building", "does not show its newest survey"),
        (lambda: Photo.objects.all().delete(), "Photo", "acknowledged, but is lost"),
        (lambda: file("image").unlink(), "Photo", "lost its file"),
        (lambda: file("thumbnail").write_bytes(file("thumbnail").read_bytes()[:2000]), "Photo", "thumbnail"),
        (lambda: Job.objects.update(state=State.RUNNING), "Job", "still running"),
        (lambda: Job.objects.update(state=State.FAILED, summary={}), "Job", "does not say why"),
    ],
)
def test_damage_is_found(ledger, damage, record, finding):
    damage()
    assert any(each.startswith(record) and finding in each for each in audit(asdict(ledger))["problems"])
