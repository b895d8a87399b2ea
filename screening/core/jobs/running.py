"""Claim waiting jobs and run them."""

import logging
import threading
import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from django.db import Error, connection
from django.db.models import F
from django.db.models.functions import Now

from codes.errors import Refused
from screening.accounts.access import may
from screening.core.jobs import wording
from screening.core.jobs.kinds import Context, Outcome, Stopped, kinds, update_held
from screening.core.jobs.timing import BEAT
from screening.core.models import Job, State
from screening.core.operations.logs import Impersonal

logger = logging.getLogger(__name__)


def claim(queues: Sequence[str], slot: uuid.UUID) -> Job | None:
    """The oldest waiting job of the first queue that has one."""
    for queue in queues:
        waiting = Job.objects.filter(state=State.WAITING, queue=queue)
        while pk := waiting.order_by("id").values_list("pk", flat=True).first():
            token = uuid.uuid4()
            waiting.filter(pk=pk).update(
                state=State.RUNNING,
                token=token,
                slot=slot,
                attempts=F("attempts") + 1,
                done=0,
                started_at=Now(),
                heartbeat_at=Now(),
            )
            if job := Job.objects.select_related("user").filter(pk=pk, token=token).first():
                return job
    return None


def run(job: Job) -> None:
    with suppress(Stopped), _heartbeat(job):
        ending = _attempt(job)
        update_held(job, token=None, finished_at=Now(), **ending)


def _attempt(job: Job) -> dict[str, Any]:
    try:
        outcome = _call(job)
        problems = list(outcome.problems)
        return {"state": State.DONE, "summary": outcome.summary, "link": outcome.link, "problems": problems}
    except Refused as refusal:
        reasons = [why for each in refusal.errors.values() for why in each]
        return {"state": State.FAILED, "summary": wording.REASONS(reasons=reasons)}
    except Exception:
        logger.exception("Job %s crashed", job.uid)
        return {"state": State.FAILED, "summary": wording.CRASHED(uid=str(job.uid)), "crashed": True}


def _call(job: Job) -> Outcome:
    kind = kinds().get(job.kind)
    if kind is None:
        raise Refused.field("kind", wording.UNKNOWN_KIND())
    if job.user is None or not may(job.user, kind.action):
        raise Refused.field("user", wording.NOT_ALLOWED())
    return kind.run(Context(job, job.user))


@contextmanager
def _heartbeat(job: Job) -> Iterator[None]:
    ended = threading.Event()

    def beat() -> None:
        with suppress(Stopped):
            while not ended.wait(BEAT.total_seconds()):
                try:
                    update_held(job)
                except Error as error:
                    logger.warning("Job %s missed a heartbeat: %s", job.uid, Impersonal(type(error).__name__))
                finally:
                    connection.close()

    threading.Thread(target=beat, daemon=True).start()
    try:
        yield
    finally:
        ended.set()
