"""Runs inside the app: compares what is stored with the devices' ledger, and names every difference."""

import hashlib
from collections import Counter
from collections.abc import Iterator
from typing import Any

from django.core.files.storage import default_storage
from django.db.models import F

from benchmarks.fleet.ledger import Ledger
from benchmarks.fleet.material import is_photo
from codes.screen import screen
from codes.wording import localise
from screening.buildings.models import Building, ConflictingVersion, Photo, Result, Revision, Survey
from screening.core.jobs.kinds import kinds
from screening.core.models import Job, State


def audit(noted: dict[str, Any], jobs_have_ended: bool = True) -> dict[str, Any]:
    ledger = Ledger(**noted)
    problems = [
        *_revisions(ledger),
        *_buildings(),
        *photo_faults(ledger),
        *job_faults(ledger, jobs_have_ended),
    ]
    endings = Counter(Job.objects.values_list("state", flat=True))
    return {
        "problems": problems,
        "revisions": Revision.objects.count(),
        "photos": Photo.objects.count(),
        "jobs": endings,
        "jobs_run_again": Job.objects.filter(attempts__gt=1).count(),
    }


def _revisions(ledger: Ledger) -> Iterator[str]:
    """A uid is unique, so a second copy would show as a revision that no device sent."""
    levels: dict[int, list[str]] = {}
    for key, level in Result.objects.values_list("revision", "risk_level"):
        levels.setdefault(key, []).append(level)
    stored = set()
    rows = Revision.objects.values_list("pk", "uid", "survey__uid", "survey__building__uid", "facts")
    for key, uid, survey, building, facts in rows:
        stored.add(uid := str(uid))
        if (sent := ledger.revisions.get(uid)) is None:
            yield f"Revision {uid} is stored, but no device sent it"
        elif (str(survey), str(building), facts) != (sent["uid"], sent["building"], sent["facts"]):
            yield f"Revision {uid} is not as it was sent"
        else:
            level = screen(facts)["risk"]["level"]
            if levels.get(key) != [level] or ledger.acknowledged_revisions.get(uid, level) != level:
                yield f"Revision {uid} does not have exactly one result, rating it {level} as reported"
    for uid in ledger.acknowledged_revisions.keys() - stored:
        yield f"Revision {uid} was acknowledged, but is lost"
    for uid in Survey.objects.filter(revisions=None).values_list("uid", flat=True):
        yield f"Survey {uid} has no revision"
    for uid in ConflictingVersion.objects.values_list("revision_uid", flat=True):
        yield f"Revision {uid} was taken for a conflict"


def _buildings() -> Iterator[str]:
    """All visits share a date and none is reviewed, so a building shows its last survey's last revision."""
    results = Result.objects.order_by("revision__survey", "revision__number", "pk")
    columns = (
        F("revision__survey__building"),
        "revision__survey",
        "pk",
        "risk_level",
        "revision__facts__name",
    )
    newest = {building: rest for building, *rest in results.values_list(*columns)}
    for uid, key, *shown in Building.objects.values_list(
        "uid", "pk", "survey", "result", "risk_level", "name"
    ):
        if newest.get(key) != shown:
            yield f"Building {uid} does not show its newest survey"


def photo_faults(ledger: Ledger, model: Any = Photo, owner: str = "survey") -> Iterator[str]:
    stored = set()
    for photo in model.objects.select_related(owner):
        stored.add(uid := str(photo.uid))
        image, thumbnail = _content(photo.image.name), _content(photo.thumbnail.name)
        checksums = {photo.sha256, ledger.acknowledged_photos.get(uid, photo.sha256)}
        if ledger.photos.get(uid) != str(getattr(photo, owner).uid):
            yield f"Photo {uid} is stored, but no device sent it for that {owner}"
        elif checksums != {hashlib.sha256(image).hexdigest()}:
            yield f"Photo {uid} has lost its file, or the file has another checksum"
        elif not (is_photo(uid, image) and is_photo(uid, thumbnail)):
            yield f"Photo {uid} or its thumbnail is not the picture that was sent"
    for uid in ledger.acknowledged_photos.keys() - stored:
        yield f"Photo {uid} was acknowledged, but is lost"


def job_faults(ledger: Ledger, have_ended: bool) -> Iterator[str]:
    kinds()  # declares the phrases of their messages
    jobs = {str(job.uid): job for job in Job.objects.all()}
    for uid in set(ledger.acknowledged_jobs) - jobs.keys():
        yield f"Job {uid} was acknowledged, but is lost"
    for uid, job in jobs.items():
        if job.state not in (State.DONE, State.FAILED):
            if have_ended:
                yield f"Job {uid} is still {job.state}"
        elif not (job.summary and localise(job.summary, "en")):
            yield f"Job {uid} is {job.state}, and does not say why"
        elif job.state == State.DONE and job.kind == "archive" and not _content(job.output.name):
            yield f"Job {uid} is done, but its file is lost"


def _content(name: str) -> bytes:
    if not (name and default_storage.exists(name)):
        return b""
    with default_storage.open(name) as file:
        return file.read()
